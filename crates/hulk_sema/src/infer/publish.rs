//! Hands the solver's last word to the checker, as inputs that are set only where they differ.

use hulk_source::Database;
use rustc_hash::FxHashMap;
use salsa::Setter;
use smallvec::SmallVec;

use super::Solver;
use super::cell::Cells;
use super::fact::default_type;
use crate::build::{Index, World};
use crate::def::{Def, Part, Slot};
use crate::name::NameSet;
use crate::ty::{Shape, Signature, Source, Ty};

/// The types of one declaration's slots, sorted, without those that have the default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Inferred(Vec<(Part, Ty)>);

impl Inferred {
    fn position(&self, slot: Slot) -> Result<usize, usize> {
        self.0.binary_search_by_key(&slot.part, |(part, _)| *part)
    }

    pub(crate) fn get(&self, slot: Slot) -> Ty {
        self.position(slot).map_or(default_type(slot), |index| self.0[index].1)
    }

    fn with(&self, changes: &[(Slot, Ty)]) -> Inferred {
        let changed =
            changes.iter().map(|&(slot, ty)| (slot.part, (ty != default_type(slot)).then_some(ty)));
        let mut parts: Vec<_> =
            changed.chain(self.0.iter().map(|&(part, ty)| (part, Some(ty)))).collect();
        parts.sort_by_key(|(part, _)| *part);
        parts.dedup_by_key(|(part, _)| *part);
        Inferred(parts.into_iter().filter_map(|(part, ty)| Some((part, ty?))).collect())
    }
}

impl Solver {
    /// Returns the top-level declarations in which a type has changed.
    pub(crate) fn publish(&mut self, db: &mut Database, index: Index) -> NameSet {
        let mut changes = FxHashMap::<(Def, bool), SmallVec<[(Slot, Ty); 2]>>::default();
        for (slot, ty) in self.changed_types(&World::new(db, index)) {
            changes.entry((slot.def, slot.is_in_lambda())).or_default().push((slot, ty));
        }
        for (&(def, is_in_lambda), changes) in &changes {
            let entry = index.entry(db, def);
            if is_in_lambda {
                let inferred = entry.inferred_lambdas(db).with(changes);
                entry.set_inferred_lambdas(db).to(inferred);
            } else {
                let inferred = entry.inferred_signature(db).with(changes);
                entry.set_inferred_signature(db).to(inferred);
            }
        }
        changes.keys().map(|(def, _)| def.top_level_name()).collect()
    }

    fn changed_types(&mut self, world: &World<'_>) -> Vec<(Slot, Ty)> {
        let mut touched = std::mem::take(&mut self.touched);
        if !touched.is_empty() {
            touched.extend(self.derived.drain());
        }
        touched.sort_unstable();
        touched.dedup();
        let mut closer = Closer { world, cells: &self.cells, closed: FxHashMap::default() };
        let types: Vec<Ty> =
            touched.iter().map(|&id| closer.published(self.cells[id].final_type())).collect();

        let mut changes = Vec::new();
        for (id, ty) in touched.into_iter().zip(types) {
            let cell = &mut self.cells[id];
            if std::mem::replace(&mut cell.published, ty) != ty {
                changes.push((cell.slot, ty));
            }
            if is_provisional(cell.final_type()) {
                self.derived.insert(id);
            }
            if cell.is_conflict || cell.is_stuck() {
                self.failed.insert(id);
            } else {
                self.failed.remove(&id);
            }
            if cell.is_unused() {
                self.cells.remove(id);
            }
        }
        changes
    }

    /// How the checker would spell a type that came up during inference.
    pub(super) fn closed(&self, world: &World<'_>, ty: Ty) -> Ty {
        Closer { world, cells: &self.cells, closed: FxHashMap::default() }.published(ty)
    }
}

/// Whether it is a form that only the solver knows.
fn is_provisional(ty: Ty) -> bool {
    match ty.innermost().0 {
        Ty::Callables(_) => true,
        Ty::Synthesised(protocol) => protocol.shape == Shape::Vector,
        _ => false,
    }
}

/// Turns provisional types into the language's own, by filling in the slots that they name.
struct Closer<'a> {
    world: &'a World<'a>,
    cells: &'a Cells,
    /// `None` while a type is being closed, and for good if that led back to such a type.
    closed: FxHashMap<Ty, Option<Ty>>,
}

impl Closer<'_> {
    fn published(&mut self, ty: Ty) -> Ty {
        self.close(ty).unwrap_or(match ty {
            // A function type that contains itself keeps its slots, for the checker to follow.
            Ty::Callables(callables) if callables.len() == 1 => Ty::Function(callables[0]),
            _ => Ty::Object,
        })
    }

    fn source(&mut self, source: Source) -> Option<Ty> {
        match source {
            Source::Known(ty) => self.close(ty),
            Source::Inferred(slot) => self.close(self.cells.final_type(slot)),
        }
    }

    fn close(&mut self, ty: Ty) -> Option<Ty> {
        if !is_provisional(ty) {
            return Some(ty);
        }
        if let Some(&known) = self.closed.get(&ty) {
            return known;
        }
        self.closed.insert(ty, None);
        let closed = match ty {
            Ty::Callables(callables) => self.function(callables.iter().map(|it| it.get())),
            _ => self.source(self.world.vector_element(ty).found()?).map(Ty::vector),
        };
        self.closed.insert(ty, closed);
        closed
    }

    /// The function type that all of `signatures` conform to, if there is one.
    fn function(
        &mut self,
        signatures: impl Iterator<Item = &'static Signature> + Clone,
    ) -> Option<Ty> {
        let mut params = Vec::new();
        for index in 0..signatures.clone().next()?.params.len() {
            let all = signatures.clone().map(|it| self.source(it.params[index]));
            let all: Vec<Ty> = all.collect::<Option<_>>()?;
            let sound = all.into_iter().filter(|ty| *ty != Ty::Error);
            params.push(self.world.most_specific(sound).first().copied().unwrap_or(Ty::Error));
        }
        let results: Vec<Ty> =
            signatures.map(|it| self.source(it.result)).collect::<Option<_>>()?;
        Some(Ty::function(params, self.world.join(results)))
    }
}

//! Hands the solver's last word to the checker, as inputs that are set only where they differ.

use hulk_source::{Database, par_map_to_the_end};
use rustc_hash::FxHashMap;
use salsa::Setter;
use smallvec::SmallVec;

use super::Solver;
use super::cells::Cells;
use super::fact::default_type;
use crate::build::{Index, World};
use crate::name::NameSet;
use crate::slot::Slot;
use crate::ty::{Shape, Signature, Source, Ty};

const SLOTS_PER_TASK: usize = 4096;

/// The types of one declaration's slots, sorted, without those that have the default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Inferred(Box<[(Slot, Ty)]>);

impl Inferred {
    pub(crate) fn get(&self, slot: Slot) -> Ty {
        let position = self.0.binary_search_by_key(&slot.number(), |(slot, _)| slot.number());
        position.map_or_else(|_| default_type(slot), |position| self.0[position].1)
    }

    fn with(&self, changes: impl Iterator<Item = (Slot, Ty)>) -> Inferred {
        let mut types: SmallVec<[(Slot, Ty); 8]> = changes.chain(self.0.iter().copied()).collect();
        types.sort_by_key(|(slot, _)| slot.number());
        types.dedup_by_key(|(slot, _)| *slot);
        types.retain(|(slot, ty)| *ty != default_type(*slot));
        Inferred(types[..].into())
    }
}

impl Solver {
    /// Returns the top-level declarations in which a type has changed.
    pub(crate) fn publish(&mut self, db: &mut Database, index: Index) -> NameSet {
        let changed = self.changed_types(&World::new(db, index));
        let tasks: Vec<&[(Slot, Ty)]> = changed.chunks(SLOTS_PER_TASK).collect();
        let placed = par_map_to_the_end(db, &tasks, |db, task| {
            let place = |slot: Slot| (index.entry(db, slot.def), slot.is_in_lambda());
            task.iter().map(|&(slot, ty)| (place(slot), (slot, ty))).collect::<Vec<_>>()
        });
        let mut placed = placed.concat();
        placed.sort_by_key(|(place, _)| *place);
        for group in placed.chunk_by(|a, b| a.0 == b.0) {
            let ((entry, is_in_lambda), changes) =
                (group[0].0, group.iter().map(|(_, change)| *change));
            if is_in_lambda {
                let inferred = entry.inferred_lambdas(db).with(changes);
                entry.set_inferred_lambdas(db).to(inferred);
            } else {
                let inferred = entry.inferred_signature(db).with(changes);
                entry.set_inferred_signature(db).to(inferred);
            }
        }
        changed.iter().map(|(slot, _)| slot.def.top_level_name()).collect()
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

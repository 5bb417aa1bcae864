//! Hands the solver's last word to the checker, as inputs that are set only where they differ.

use hulk_hir::build::{Entry, Index, World};
use hulk_hir::name::{Name, NameSet};
use hulk_hir::prefetch::prefetch;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Shape, Signature, Source, Ty};
use hulk_source::{Database, Db, par_map_to_the_end};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Solver;
use super::cell::Cell;
use super::cells::Cells;
use super::page::Page;
use super::solver::Work;

const PAGES_PER_TASK: usize = 16;

/// The top-level declarations that differ since the last publishing.
pub struct Published {
    /// Those in which an inferred type has changed.
    pub types: NameSet,
    /// Those with a slot that an [`Explainer`](super::Explainer) may explain differently now. It is
    /// empty the first time, when nothing has been explained yet.
    pub evidence: NameSet,
}

/// What the last word on some slots calls for.
#[derive(Default)]
struct Findings {
    changes: Vec<Change>,
    consulted: Vec<(Name, Work)>,
    /// A slot, and one whose published type is made from its type.
    parts: Vec<(Slot, Slot)>,
    failed: Vec<Slot>,
    mended: Vec<Slot>,
    unused: Vec<Slot>,
}

#[derive(Clone, Copy)]
struct Change {
    entry: Entry,
    owner: Name,
    slot: Slot,
    ty: Ty,
}

impl Change {
    fn place(&self) -> (Entry, bool) {
        (self.entry, self.slot.is_in_lambda())
    }

    /// Those for one entry's field after another.
    fn by_place(changes: &mut [Change]) -> impl Iterator<Item = &[Change]> {
        changes.sort_by_key(Change::place);
        changes.chunk_by(|a, b| a.place() == b.place())
    }
}

impl Solver {
    pub fn publish(&mut self, db: &mut Database, index: Index) -> Published {
        // The first time, every cell is marked already.
        if self.disturbed.is_some() {
            self.finish_types_with_finished_parts();
        }
        let pages: Vec<&Page> = self.cells.unpublished().collect();
        let tasks: Vec<&[&Page]> = pages.chunks(PAGES_PER_TASK).collect();
        let all_findings =
            par_map_to_the_end(db, &tasks, |db, task| self.findings(db, index, task));
        let mut disturbed = self.disturbed.replace(Vec::new());
        if let Some(slots) = &mut disturbed {
            slots.extend(pages.iter().flat_map(|page| page.finished_cells()).map(|cell| cell.slot));
        }
        let evidence = disturbed.iter().flatten().map(|it| it.def.top_level_name()).collect();
        self.cells.forget_finished();
        let mut changes = Vec::new();
        for findings in all_findings {
            changes.extend(findings.changes);
            self.consulted_by.record(findings.consulted);
            self.part_of.record(findings.parts);
            self.failed.extend(findings.failed);
            findings.mended.iter().for_each(|slot| _ = self.failed.remove(slot));
            findings.unused.into_iter().for_each(|slot| self.cells.remove(slot));
        }
        self.consulted_by.drop_repeats();

        let mut owners = Vec::new();
        for group in Change::by_place(&mut changes) {
            let Change { entry, owner, slot, .. } = group[0];
            let types = entry.inferred_for(db, slot).with(group.iter().map(|it| (it.slot, it.ty)));
            entry.set_inferred_for(db, slot, types);
            owners.push(owner);
        }
        Published { types: owners.into_iter().dedup().collect(), evidence }
    }

    /// A lambda's type is made from the types of its parameters and result, so it changes with them.
    fn finish_types_with_finished_parts(&mut self) {
        let finished = self.cells.unpublished().flat_map(Page::finished_cells);
        let mut pending: Vec<Slot> = finished.map(|cell| cell.slot).collect();
        while let Some(part) = pending.pop() {
            let wholes = self.part_of.take(part).into_iter();
            pending.extend(wholes.filter(|&whole| self.cells.finish(whole)));
        }
    }

    fn findings<'a>(&self, db: &dyn Db, index: Index, pages: &[&'a Page]) -> Findings {
        let world = World::new(db, index);
        let mut closer = Closer { world: &world, cells: &self.cells, closed: FxHashMap::default() };
        let mut findings = Findings::default();
        let prefetched = |page: &&'a Page| {
            page.finished_cells().for_each(prefetch);
            page.finished_cells().for_each(Cell::prefetch_parts);
            page.finished_cells()
        };
        for cell in pages.iter().flat_map(prefetched) {
            let (slot, ty) = (cell.slot, closer.published(cell.final_type()));
            let entry = index.entry(db, slot.def);
            if entry.inferred_for(db, slot).get(slot) != ty {
                findings.changes.push(Change { entry, owner: slot.def.top_level_name(), slot, ty });
            }
            match (cell.is_conflict || cell.is_stuck(), self.failed.contains(&slot)) {
                (true, false) => findings.failed.push(slot),
                (false, true) => findings.mended.push(slot),
                _ => {}
            }
            if is_provisional(cell.final_type()) {
                let parts = slots_in(&world, cell.final_type());
                findings.parts.extend(parts.into_iter().map(|part| (part, slot)));
                let consulted = world.take_consulted();
                findings.consulted.extend(consulted.iter().map(|it| (it, Work::Publish(slot))));
            }
            findings.unused.extend(cell.is_unused().then_some(slot));
        }
        findings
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

/// The slots that a provisional type names.
fn slots_in(world: &World<'_>, ty: Ty) -> Vec<Slot> {
    match ty.innermost().0 {
        Ty::Callables(callables) => callables.iter().flat_map(|it| it.get().slots()).collect(),
        other => world.vector_element(other).found().and_then(Source::slot).into_iter().collect(),
    }
}

/// Turns provisional types into the language's own, by filling in the slots that they name.
struct Closer<'a> {
    world: &'a World<'a>,
    cells: &'a Cells,
    /// `None` while a type is being closed, and for good if that led back to such a type.
    /// With it are the declarations that closing it looked at.
    closed: FxHashMap<Ty, (Option<Ty>, NameSet)>,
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
        if let Some((known, consulted)) = self.closed.get(&ty) {
            self.world.note_all(consulted);
            return *known;
        }
        self.closed.insert(ty, (None, NameSet::EMPTY));
        let consulted_before = self.world.take_consulted();
        let closed = match ty {
            Ty::Callables(callables) => self.function(callables.iter().map(|it| it.get())),
            // The element has the error type where an argument is no vector, which must be reported.
            _ => (self.world.vector_element(ty).found().and_then(|it| self.source(it)))
                .map(|element| Ty::vector(if element == Ty::Error { Ty::Object } else { element })),
        };
        let consulted = self.world.take_consulted();
        self.world.note_all(&consulted_before);
        self.world.note_all(&consulted);
        self.closed.insert(ty, (closed, consulted));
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

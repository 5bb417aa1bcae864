//! Hands the final types to the checker, as salsa inputs.
//!
//! The first time, all of them go into one table. After that only the cells that a replay has
//! touched are looked at, and a type is set only if it differs. So an edit whose replay ends with the
//! same types makes no other body be checked again.

use hulk_hir::build::{Entry, Index, World};
use hulk_hir::name::{Name, NameSet};
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::{Database, Db, par_map_to_the_end};

use super::cell::Cell;
use super::evaluation::LinkKind;
use super::{Solver, Work};
use crate::infer::rules::{TypeFinaliser, is_implementers_slot, is_provisional, slots_in};

const CELLS_PER_TASK: usize = 4096;

/// The top-level declarations that differ since the last publishing. Both sets are empty the first
/// time, when nothing can have relied on an inferred type yet.
#[derive(Default)]
pub struct Published {
    /// Those in which an inferred type has changed.
    pub types: NameSet,
    /// Those with a slot that an [`Explainer`](super::Explainer) may explain differently now.
    pub evidence: NameSet,
}

/// What one thread has found out about its share of the changed cells.
#[derive(Default)]
struct Findings {
    /// The slots whose types differ from the published ones.
    types: Vec<(Slot, Ty)>,
    consulted: Vec<(Name, Work)>,
    /// A slot, and one whose type is made from its type.
    parts: Vec<(Slot, Slot)>,
    failed: Vec<Slot>,
    mended: Vec<Slot>,
    unused: Vec<Slot>,
}

impl Solver {
    /// Only after [`Solver::solve`] has run to its end.
    pub fn publish(&mut self, db: &mut Database, index: Index) -> Published {
        let mut evidence = NameSet::EMPTY;
        if self.has_published {
            self.mark_types_with_changed_parts();
            evidence = self.take_disturbed_declarations();
        }
        let changed: Vec<&Cell> = self.cells.changed().collect();
        let tasks: Vec<&[&Cell]> = changed.chunks(CELLS_PER_TASK).collect();
        let all_findings = par_map_to_the_end(db, &tasks, |db, task| self.inspect(db, index, task));
        self.cells.clear_marks();

        let mut types = Vec::new();
        for findings in all_findings {
            types.extend(findings.types);
            self.consulted_by.record(findings.consulted);
            self.part_of.record(findings.parts);
            self.failed.extend(findings.failed);
            for slot in findings.mended {
                self.failed.remove(&slot);
            }
            for slot in findings.unused {
                self.cells.remove(slot);
            }
        }
        self.consulted_by.drop_repeats();

        if !std::mem::replace(&mut self.has_published, true) {
            index.set_first_types(db, types);
            return Published::default();
        }
        Published { types: set_changed_types(db, index, &types), evidence }
    }

    /// A lambda's type is made from the types of its parameters and result, so it changes with them.
    fn mark_types_with_changed_parts(&mut self) {
        let mut pending: Vec<Slot> = self.cells.changed().map(|cell| cell.slot).collect();
        while let Some(part) = pending.pop() {
            let wholes = self.part_of.take(part).into_iter();
            pending.extend(wholes.filter(|&whole| self.cells.mark_changed(whole)));
        }
    }

    fn take_disturbed_declarations(&mut self) -> NameSet {
        let mut slots = std::mem::take(&mut self.disturbed);
        slots.extend(self.cells.changed().map(|cell| cell.slot));
        slots.sort_unstable_by_key(|slot| slot.number());
        slots.dedup();
        // What a protocol states for its implementers is explained by the places that use them.
        let gatherers = slots.iter().filter(|slot| is_implementers_slot(**slot));
        let protocols = (gatherers.filter_map(|&slot| self.cells.get(slot)))
            .flat_map(|cell| self.units.users_of(cell))
            .filter(|&(_, kind)| kind == LinkKind::ReadsWants);
        let spoken_for = protocols.flat_map(|(id, _)| self.units.get(id).linked_slots());
        slots.iter().copied().chain(spoken_for).map(|slot| slot.def.top_level_name()).collect()
    }

    fn inspect(&self, db: &dyn Db, index: Index, cells: &[&Cell]) -> Findings {
        let (world, type_of_slot) = (World::new(db, index), |slot| self.cells.final_type(slot));
        let mut finaliser = TypeFinaliser::new(&world, &type_of_slot);
        let mut findings = Findings::default();
        for cell in cells {
            let (slot, inferred) = (cell.slot, cell.final_type());
            let ty = finaliser.finalise(inferred);
            if !self.has_published || index.entry(db, slot.def).inferred_type(db, index, slot) != ty
            {
                findings.types.push((slot, ty));
            }
            if is_provisional(inferred) {
                let parts = slots_in(&world, inferred);
                findings.parts.extend(parts.into_iter().map(|part| (part, slot)));
                let consulted = world.take_consulted();
                findings.consulted.extend(consulted.iter().map(|it| (it, Work::Publish(slot))));
            }
            match (cell.is_conflict || cell.is_stuck(), self.failed.contains(&slot)) {
                (true, false) => findings.failed.push(slot),
                (false, true) => findings.mended.push(slot),
                _ => {}
            }
            findings.unused.extend(cell.is_unused().then_some(slot));
        }
        findings
    }
}

/// Sets each input once, however many of its slots have changed. Returns their declarations' names.
fn set_changed_types(db: &mut Database, index: Index, types: &[(Slot, Ty)]) -> NameSet {
    let input_of = |slot: Slot| (index.entry(db, slot.def), slot.is_in_lambda());
    let mut changes: Vec<((Entry, bool), Slot, Ty)> =
        types.iter().map(|&(slot, ty)| (input_of(slot), slot, ty)).collect();
    changes.sort_by_key(|(input, ..)| *input);
    for group in changes.chunk_by(|a, b| a.0 == b.0) {
        let ((entry, _), first, _) = group[0];
        let revised = entry.revised_types(db, first).with(group.iter().map(|it| (it.1, it.2)));
        entry.set_revised_types(db, first, revised);
    }
    types.iter().map(|(slot, _)| slot.def.top_level_name()).collect()
}

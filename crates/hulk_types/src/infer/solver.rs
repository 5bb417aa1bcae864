//! Runs units and cells in rounds to a fixpoint, and after an edit replays only what it changes.
//!
//! In a round every unit sees the same state, and what it states counts from the next round. So
//! the outcome is a function of the summaries alone, whatever their order, threads or past. An
//! edit puts its unit on the agenda at the start of time; from there a unit or cell is visited only
//! at the times at which its inputs, or its recorded history, change.

use std::sync::Arc;

use hulk_hir::build::{Index, World};
use hulk_hir::name::{Name, NameSet};
use hulk_hir::prefetch::{GROUP, prefetch};
use hulk_hir::slot::Slot;
use hulk_source::{Db, Interrupted, par_map_mut};
use rustc_hash::FxHashSet;

use super::cells::Cells;
use super::dependents::Dependents;
use super::evaluate::evaluate;
use super::evaluation::Evaluation;
use super::page::{Message, Outbox};
use super::time::{Time, earliest};
use super::unit::{Delta, Revisions, Unit, UnitId};
use super::units::Units;

/// How many one thread takes at a time. A round with no more than that is not worth sharing.
const UNITS_PER_TASK: usize = 256;

/// Something that is done again when a declaration that it has looked at changes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Work {
    Evaluate(UnitId),
    Settle(Slot),
    Publish(Slot),
}

#[derive(Default)]
pub struct Solver {
    pub(super) cells: Cells,
    pub(super) units: Units,
    /// The work that has looked at each top-level declaration.
    pub(super) consulted_by: Dependents<Name, Work>,
    /// For each slot, those whose published type is made from its type.
    pub(super) part_of: Dependents<Slot, Slot>,
    /// Slots with a conflict or no type.
    pub(super) failed: FxHashSet<Slot>,
    /// The slots of the units that have changed or been evaluated since the last publishing. `None`
    /// before the first.
    pub(super) disturbed: Option<Vec<Slot>>,
}

impl Solver {
    /// Makes room for this many units in all.
    pub fn reserve(&mut self, count: usize) {
        self.units.reserve(count);
    }

    pub fn add_unit(&mut self, unit: Unit) -> UnitId {
        let id = self.units.add(unit);
        self.units.schedule_at_start(id);
        id
    }

    /// Keeps the history, and takes the rest from `new`.
    pub fn update_unit(&mut self, id: UnitId, new: Unit) {
        let unit = self.units.get_mut(id);
        // Evidence is shown in order of position, which an equal summary does not vouch for.
        if let Some(disturbed) = &mut self.disturbed
            && (unit.declaration != new.declaration || !Arc::ptr_eq(&unit.summary, &new.summary))
        {
            disturbed.extend(unit.links.iter().map(|link| link.slot()));
        }
        unit.declaration = new.declaration;
        if std::mem::replace(&mut unit.summary, new.summary) != unit.summary {
            // Its history is dated in rounds that it may no longer be evaluated in.
            if std::mem::replace(&mut unit.period, new.period) != new.period {
                self.retract_all(id);
            }
            self.restart(id);
        }
    }

    pub fn remove_unit(&mut self, id: UnitId) {
        self.retract_all(id);
        self.unlink(id);
        self.units.remove(id);
    }

    /// Replays whatever looked at one of these declarations.
    pub fn invalidate(&mut self, changed: &NameSet) {
        let outdated: FxHashSet<Work> =
            changed.iter().flat_map(|name| self.consulted_by.take(name)).collect();
        let mut replays = Vec::new();
        for work in outdated {
            match work {
                Work::Evaluate(id) if self.units.contains(id) => self.restart(id),
                Work::Evaluate(_) => {}
                Work::Settle(slot) => replays.push(Message::Replay(slot)),
                Work::Publish(slot) => _ = self.cells.finish(slot),
            }
        }
        self.post_at_start(replays);
    }

    /// Runs the agenda dry. If it is interrupted, a later call goes on, even after more edits.
    pub fn solve(&mut self, db: &dyn Db, index: Index) -> Result<(), Interrupted> {
        while let Some(time) = earliest(self.cells.next_time(), self.units.next_time()) {
            db.interrupt().check()?;
            // Cells go first, since they put their readers on this same round.
            let readers = self.cells.advance(db, index, &self.units, time, &mut self.consulted_by);
            for reader in readers {
                self.units.schedule(reader, time);
            }
            self.evaluate_units(db, index, time);
        }
        Ok(())
    }

    fn evaluate_units(&mut self, db: &dyn Db, index: Index, time: Time) {
        let (mut due, cells) = (self.units.take_due(time), &self.cells);
        let mut tasks: Vec<_> = due.chunks_mut(UNITS_PER_TASK).collect();
        let outcomes = par_map_mut(db, &mut tasks, |db, task| {
            let world = World::new(db, index);
            let (mut evaluation, mut revisions) = (Evaluation::default(), Revisions::default());
            let (mut next, mut consulted) = (Vec::new(), Vec::new());
            for group in task.chunks_mut(GROUP) {
                group.iter().for_each(|(_, unit)| prefetch(&**unit));
                Unit::prefetch_all(group.iter().filter_map(|(_, unit)| unit.as_ref()), cells);
                for (id, unit) in group.iter_mut().filter_map(|(id, it)| Some((*id, it.as_mut()?)))
                {
                    evaluate(&world, &unit.summary, cells, time, &mut evaluation);
                    consulted
                        .extend(world.take_consulted().iter().map(|it| (it, Work::Evaluate(id))));
                    next.extend(
                        revisions.revise(id, unit, time, &mut evaluation).map(|it| (id, it)),
                    );
                }
            }
            (next, consulted, revisions.outbox)
        });
        if let Some(disturbed) = &mut self.disturbed {
            let units = due.iter().filter_map(|(_, unit)| unit.as_ref());
            disturbed.extend(units.flat_map(|unit| unit.links.iter().map(|link| link.slot())));
        }
        for (next, consulted, outbox) in outcomes {
            self.consulted_by.record(consulted);
            next.into_iter().for_each(|(id, next)| self.units.schedule(id, next));
            self.cells.post(outbox, time.next());
        }
    }

    /// Puts a unit at the start of time. What it has stated stands until it is corrected.
    fn restart(&mut self, id: UnitId) {
        self.unlink(id);
        self.units.schedule_at_start(id);
    }

    fn retract_all(&mut self, id: UnitId) {
        let deltas = std::mem::take(&mut self.units.get_mut(id).deltas);
        self.post_at_start(
            deltas.iter().map(|&it| Message::Tally(Delta { count: -it.count, ..it })).collect(),
        );
    }

    fn unlink(&mut self, id: UnitId) {
        let links = std::mem::take(&mut self.units.get_mut(id).links);
        if let Some(disturbed) = &mut self.disturbed {
            disturbed.extend(links.iter().map(|link| link.slot()));
        }
        self.post_at_start(links.iter().map(|it| Message::Unlink(it.slot())).collect());
    }

    fn post_at_start(&mut self, messages: Vec<Message>) {
        let mut outbox = Outbox::default();
        messages.into_iter().for_each(|message| outbox.send(message));
        self.cells.post(outbox, Time::START);
    }
}

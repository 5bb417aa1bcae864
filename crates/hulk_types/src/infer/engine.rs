//! Applies the rules in rounds until nothing changes, and after an edit replays what that changes.
//!
//! The engine has a [`Unit`] for each summary and a `Cell` for each slot. In a round, first the cells
//! whose facts have changed are settled, and then the units that read a changed cell are evaluated.
//! What a unit states counts from the next round. So all units of a round see the same types, they
//! can run on any core, and the outcome depends on no order.
//!
//! The rules are not monotone: a new demand can take back a type that callers had given. An edit can
//! therefore not just add its facts to the last result. Instead, every unit and cell keeps a dated
//! *record* of what it stated or became, and an edited unit starts again at the first round:
//!
//! ```text
//! function same(y) => y;    same(1);        the edit makes that same(2 > 1)
//!
//!                   record                         replay
//! Callers, round 0  main: `y` is given Number      differs: it is given Boolean, so `y` is due
//! Callers, round 1  `y` becomes Number             differs, so its reader `same` is due
//!                   same: result is given Number   differs ...
//! ```
//!
//! Where the replay agrees with the record, nothing else becomes due, and the rest of the program is
//! never looked at. The record after an edit is the very one that a fresh start would make.

mod cell;
mod cells;
mod dependents;
mod evaluation;
mod explain;
mod history;
mod pace;
mod prefetch;
mod publish;
mod time;
mod unit;
mod units;

use std::sync::Arc;

use cell::Message;
use cells::{Cells, Outbox};
use dependents::Dependents;
use evaluation::Evaluation;
pub use explain::{Evidence, Explainer, FailedSlots, Reason, SlotEvidence, UnsettledCycle};
pub use history::History;
pub(super) use history::{Change, Event};
use hulk_hir::build::{Index, World};
use hulk_hir::name::{Name, NameSet};
use hulk_hir::slot::Slot;
use hulk_source::{Db, Interrupted, par_map_mut};
pub use publish::Published;
use rustc_hash::{FxHashMap, FxHashSet};
pub(super) use time::Time;
use time::earliest;
pub use unit::{Unit, UnitId};
use units::Units;

/// How many units a thread takes at a time. A round with no more than that runs on one thread.
const UNITS_PER_TASK: usize = 256;

#[derive(Default)]
pub struct Solver {
    cells: Cells,
    units: Units,
    /// The work that has looked at each top-level declaration.
    consulted_by: Dependents<Name, Work>,
    /// For each slot, those whose published type is made from its type.
    part_of: Dependents<Slot, Slot>,
    /// Slots with a conflict or no type.
    failed: FxHashSet<Slot>,
    has_published: bool,
    /// The slots of the units that have changed, moved or been evaluated since the last publishing.
    /// Their types may be explained differently now.
    disturbed: Vec<Slot>,
    /// Each evaluation, while a trace asks for them.
    evaluations: Option<Vec<(Time, UnitId)>>,
}

/// Something that is done again when a declaration that it has looked at changes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Work {
    Evaluate(UnitId),
    Settle(Slot),
    Publish(Slot),
}

/// What one thread's share of a round leaves for the solver to do.
#[derive(Default)]
struct Aftermath {
    /// Units, and when each must be evaluated.
    due: Vec<(UnitId, Time)>,
    consulted: Vec<(Name, Work)>,
}

impl Aftermath {
    /// Notes the declarations that `world` has been asked about since the last call.
    fn note_consulted(&mut self, world: &World<'_>, work: Work) {
        self.consulted.extend(world.take_consulted().iter().map(|name| (name, work)));
    }
}

/// Rounds.
impl Solver {
    /// Runs rounds until nothing is due. If it is interrupted, a later call goes on, even after more
    /// edits.
    pub fn solve(&mut self, db: &dyn Db, index: Index) -> Result<(), Interrupted> {
        while let Some(time) = earliest(self.cells.next_time(), self.units.next_time()) {
            db.interrupt().check()?;
            for aftermath in self.cells.settle_due(db, index, &self.units, time) {
                self.follow_up(aftermath);
            }
            for (aftermath, outbox) in self.evaluate_due(db, index, time) {
                self.follow_up(aftermath);
                self.cells.post(outbox, time.next());
            }
        }
        Ok(())
    }

    fn evaluate_due(&mut self, db: &dyn Db, index: Index, time: Time) -> Vec<(Aftermath, Outbox)> {
        let (mut due, cells) = (self.units.take_due(time), &self.cells);
        let mut tasks: Vec<_> = due.chunks_mut(UNITS_PER_TASK).collect();
        let outcomes = par_map_mut(db, &mut tasks, |db, task| {
            let (world, mut evaluation) = (World::new(db, index), Evaluation::new(cells, time));
            let (mut aftermath, mut outbox) = (Aftermath::default(), Outbox::default());
            for (id, unit) in prefetch::units(task, cells) {
                let next = unit.evaluate(*id, &world, &mut evaluation, &mut outbox);
                aftermath.due.extend(next.map(|next| (*id, next)));
                aftermath.note_consulted(&world, Work::Evaluate(*id));
            }
            (aftermath, outbox)
        });
        if self.has_published {
            self.disturbed.extend(due.iter().flat_map(|(_, unit)| unit.linked_slots()));
        }
        if let Some(evaluations) = &mut self.evaluations {
            evaluations.extend(due.iter().map(|&(id, _)| (time, id)));
        }
        outcomes
    }

    fn follow_up(&mut self, Aftermath { due, consulted }: Aftermath) {
        for (id, time) in due {
            self.units.schedule(id, time);
        }
        self.consulted_by.record(consulted);
    }
}

/// Edits. They only make work due, for the next [`Solver::solve`].
impl Solver {
    /// Replaces the `old` units of a file, and returns the ids of the `new` ones. A declaration that
    /// is among both keeps its record, so that only what its new summary changes is replayed.
    pub fn replace_units(&mut self, old: &[UnitId], new: Vec<Unit>) -> Vec<UnitId> {
        let mut unclaimed = FxHashMap::default();
        for &id in old {
            // Two units have one key if their declaration is repeated.
            if let Some(repeated) = unclaimed.insert(self.units.get(id).key(), id) {
                self.remove_unit(repeated);
            }
        }
        let mut ids = Vec::with_capacity(new.len());
        for unit in new {
            let kept = (!unclaimed.is_empty()).then(|| unclaimed.remove(&unit.key())).flatten();
            ids.push(match kept {
                Some(id) => self.update_unit(id, unit),
                None => self.units.add(unit),
            });
        }
        for id in unclaimed.into_values() {
            self.remove_unit(id);
        }
        ids
    }

    /// Replays whatever has looked at one of these declarations.
    pub fn invalidate(&mut self, changed: &NameSet) {
        let outdated: FxHashSet<Work> =
            changed.iter().flat_map(|name| self.consulted_by.take(name)).collect();
        let mut outbox = Outbox::default();
        for work in outdated {
            match work {
                Work::Evaluate(id) if self.units.contains(id) => self.restart(id),
                Work::Evaluate(_) => {}
                Work::Settle(slot) => outbox.send(slot, Message::Replay),
                Work::Publish(slot) => _ = self.cells.mark_changed(slot),
            }
        }
        self.cells.post(outbox, Time::START);
    }

    fn update_unit(&mut self, id: UnitId, new: Unit) -> UnitId {
        let unit = self.units.get_mut(id);
        // Evidence is shown in order of position, which can change while the summary stays equal.
        if unit.declaration != new.declaration || !Arc::ptr_eq(&unit.summary, &new.summary) {
            self.disturbed.extend(unit.linked_slots());
        }
        unit.declaration = new.declaration;
        if std::mem::replace(&mut unit.summary, new.summary) != unit.summary {
            // Its record is dated in rounds that it may no longer be evaluated in.
            if std::mem::replace(&mut unit.pace, new.pace) != new.pace {
                self.cells.post(unit.withdraw_all(), Time::START);
            }
            self.restart(id);
        }
        id
    }

    fn remove_unit(&mut self, id: UnitId) {
        self.cells.post(self.units.get_mut(id).withdraw_all(), Time::START);
        self.unlink(id);
        self.units.remove(id);
    }

    /// Makes a unit due in the first round. What it has stated stands until it is corrected.
    fn restart(&mut self, id: UnitId) {
        self.unlink(id);
        self.units.schedule(id, Time::START);
    }

    fn unlink(&mut self, id: UnitId) {
        let unit = self.units.get_mut(id);
        self.disturbed.extend(unit.linked_slots());
        self.cells.post(unit.unlink_all(), Time::START);
    }
}

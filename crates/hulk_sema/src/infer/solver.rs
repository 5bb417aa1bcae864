//! Runs units and cells in rounds to a fixpoint, and after an edit replays only what it changes.
//!
//! In a round every unit sees the same state, and what it states counts from the next round. So
//! the outcome is a function of the summaries alone, whatever their order, threads or past. An
//! edit puts its unit on the agenda at the start of time; from there a unit or cell is visited only
//! at the times at which its inputs, or its recorded history, change.

use std::collections::BTreeMap;
use std::sync::Arc;

use hulk_source::{Db, Interrupted, par_map};
use rustc_hash::FxHashSet;

use super::Summary;
use super::cell::{Advance, Cell};
use super::cells::{CellId, Cells};
use super::evaluate::{Evaluation, evaluate};
use super::time::Time;
use super::unit::{Delta, Home, Link, Revisions, Unit, UnitId};
use crate::build::{Index, World};
use crate::name::NameSet;

/// How many one thread takes at a time. A round with no more than that is not worth sharing.
const UNITS_PER_TASK: usize = 256;
const CELLS_PER_TASK: usize = 1024;

#[derive(Default)]
pub(crate) struct Solver {
    pub(super) cells: Cells,
    units: Vec<Option<Unit>>,
    /// One for each unit. Apart from them, since waking the readers of a cell needs nothing else.
    alarms: Vec<Option<Alarm>>,
    free_units: Vec<UnitId>,
    agenda: BTreeMap<Time, Round>,
    /// Cells to look at when publishing.
    pub(super) touched: Vec<CellId>,
    /// Cells whose published type is made from those of other cells.
    pub(super) derived: FxHashSet<CellId>,
    /// Cells with a conflict or no type.
    pub(super) failed: FxHashSet<CellId>,
}

#[derive(Clone, Copy)]
struct Alarm {
    period: u32,
    /// When the unit is next on the agenda.
    due: Option<Time>,
}

/// An entry whose unit or cell is not due at this time any more is skipped.
#[derive(Default)]
struct Round {
    cells: Vec<CellId>,
    units: Vec<UnitId>,
}

impl Solver {
    pub(super) fn unit(&self, id: UnitId) -> &Unit {
        self.units[id.0 as usize].as_ref().expect("the unit exists")
    }

    fn unit_mut(&mut self, id: UnitId) -> &mut Unit {
        self.units[id.0 as usize].as_mut().expect("the unit exists")
    }

    /// The units that read a cell or speak of it, sorted.
    pub(super) fn users(&self, cell: &Cell) -> Vec<(UnitId, Link)> {
        let is_live = |&(id, link): &(UnitId, Link)| {
            self.units[id.0 as usize].as_ref().is_some_and(|unit| unit.has_link(cell.slot, link))
        };
        let mut users: Vec<_> = cell.users.iter().copied().filter(is_live).collect();
        users.sort_unstable();
        users.dedup();
        users
    }

    pub(crate) fn add_unit(&mut self, summary: Arc<Summary>, home: Home) -> UnitId {
        let id = self.free_units.pop().unwrap_or_else(|| {
            self.units.push(None);
            self.alarms.push(None);
            UnitId(self.units.len() as u32 - 1)
        });
        self.units[id.0 as usize] = Some(Unit::new(summary, home));
        self.restart(id);
        id
    }

    pub(crate) fn update_unit(&mut self, id: UnitId, summary: &Arc<Summary>, home: Home) {
        let unit = self.unit_mut(id);
        unit.home = home;
        let old_period = unit.period();
        if std::mem::replace(&mut unit.summary, Arc::clone(summary)) != *summary {
            // Its history is dated in rounds that it may no longer be evaluated in.
            if unit.period() != old_period {
                self.retract_all(id);
            }
            self.restart(id);
        }
    }

    pub(crate) fn remove_unit(&mut self, id: UnitId) {
        self.retract_all(id);
        self.unlink(id);
        (self.units[id.0 as usize], self.alarms[id.0 as usize]) = (None, None);
        self.free_units.push(id);
    }

    /// Replays whatever looked at one of these declarations.
    pub(crate) fn invalidate(&mut self, changed: &NameSet) {
        for id in (0..self.units.len() as u32).map(UnitId) {
            if self.units[id.0 as usize].as_ref().is_some_and(|it| it.consulted.intersects(changed))
            {
                self.restart(id);
            }
        }
        let cells = self.cells.iter().filter(|(_, cell)| cell.consulted.intersects(changed));
        for id in cells.map(|(id, _)| id).collect::<Vec<_>>() {
            self.schedule_cell(id, Time::START);
        }
        // Publishing them joins types, which looks at the hierarchy too.
        self.touched.extend(&self.derived);
    }

    /// Runs the agenda dry. If it is interrupted, a later call goes on, even after more edits.
    pub(crate) fn solve(&mut self, db: &dyn Db, index: Index) -> Result<(), Interrupted> {
        if self.cells.iter().next().is_none() {
            self.cells.reserve(2 * self.units.len());
        }
        while let Some(&time) = self.agenda.keys().next() {
            db.interrupt().check()?;
            // Cells go first, since they put their readers on this same round.
            self.advance_cells(db, index, time)?;
            self.evaluate_units(db, index, time)?;
            self.agenda.remove(&time);
        }
        Ok(())
    }

    fn advance_cells(&mut self, db: &dyn Db, index: Index, time: Time) -> Result<(), Interrupted> {
        let mut due = self.agenda[&time].cells.clone();
        due.sort_unstable();
        due.dedup();
        let tasks: Vec<&[CellId]> = due.chunks(CELLS_PER_TASK).collect();
        let advances = par_map(db, &tasks, |db, task| {
            let world = World::new(db, index);
            let due = task.iter().filter(|&&id| self.cells[id].due == Some(time));
            due.map(|&id| (id, self.cells[id].advance(&world, time))).collect::<Vec<_>>()
        })?;
        advances
            .into_iter()
            .flatten()
            .for_each(|(id, advance)| self.commit_cell(id, time, advance));
        Ok(())
    }

    fn commit_cell(&mut self, id: CellId, time: Time, advance: Advance) {
        let ([seen, value], next) = self.cells.commit(id, time, advance);
        let cell = &mut self.cells[id];
        cell.due = None;
        if seen != value {
            let has_new_type = (seen.ty, seen.is_firm()) != (value.ty, value.is_firm());
            let has_new_wants = seen.for_givers() != value.for_givers();
            let is_outdated = |link| match link {
                Link::ReadsType => has_new_type,
                Link::ReadsWants => has_new_wants,
                Link::Writes => false,
            };
            let users = std::mem::take(&mut cell.users);
            for &(unit, _) in users.iter().filter(|(_, link)| is_outdated(*link)) {
                self.schedule_unit(unit, time);
            }
            self.cells[id].users = users;
        }
        match next {
            Some(next) => self.schedule_cell(id, next),
            None => self.touched.push(id),
        }
    }

    fn evaluate_units(&mut self, db: &dyn Db, index: Index, time: Time) -> Result<(), Interrupted> {
        let mut due = self.agenda[&time].units.clone();
        due.retain(|id| self.alarms[id.0 as usize].is_some_and(|alarm| alarm.due == Some(time)));
        due.sort_unstable();
        due.dedup();
        let tasks: Vec<&[UnitId]> = due.chunks(UNITS_PER_TASK).collect();
        let revisions = par_map(db, &tasks, |db, task| {
            let world = World::new(db, index);
            let (mut evaluation, mut revisions) = (Evaluation::default(), Revisions::default());
            for unit in task.iter().map(|&id| self.unit(id)) {
                evaluate(&world, &unit.summary, &self.cells, time, &mut evaluation);
                revisions.add(unit, time, &mut evaluation, world.take_consulted());
            }
            revisions
        })?;
        tasks
            .into_iter()
            .zip(revisions)
            .for_each(|(task, revisions)| self.commit_units(task, revisions));
        Ok(())
    }

    fn commit_units(&mut self, ids: &[UnitId], revisions: Revisions) {
        let (mut corrections, mut new_links) =
            (revisions.corrections.iter(), revisions.new_links.iter());
        for (&id, revision) in ids.iter().zip(revisions.units) {
            let unit = self.unit_mut(id);
            revision.deltas.into_iter().for_each(|deltas| unit.deltas = deltas);
            revision.links.into_iter().for_each(|links| unit.links = links);
            revision.consulted.into_iter().for_each(|consulted| unit.consulted = consulted);
            self.alarms[id.0 as usize].iter_mut().for_each(|alarm| alarm.due = None);
            revision.next.into_iter().for_each(|next| self.schedule_unit(id, next));
            for &(slot, link) in new_links.by_ref().take(revision.new_links) {
                let cell = self.cells.find_or_add(slot);
                self.cells[cell].users.push((id, link));
                self.cells[cell].live_users += 1;
            }
            corrections.by_ref().take(revision.corrections).for_each(|&delta| self.apply(delta));
        }
    }

    /// Puts a unit at the start of time. What it has stated stands until it is corrected.
    fn restart(&mut self, id: UnitId) {
        self.unlink(id);
        self.unit_mut(id).consulted = NameSet::default();
        let due = self.alarms[id.0 as usize].and_then(|alarm| alarm.due);
        self.alarms[id.0 as usize] = Some(Alarm { period: self.unit(id).period(), due });
        self.schedule_unit(id, Time::START);
    }

    fn schedule_unit(&mut self, id: UnitId, time: Time) {
        let Some(alarm) = &mut self.alarms[id.0 as usize] else { return };
        let time = time.aligned_to(alarm.period);
        if alarm.due.is_none_or(|due| time < due) {
            alarm.due = Some(time);
            self.agenda.entry(time).or_default().units.push(id);
        }
    }

    fn schedule_cell(&mut self, id: CellId, time: Time) {
        let cell = &mut self.cells[id];
        if cell.due.is_none_or(|due| time < due) {
            cell.due = Some(time);
            self.agenda.entry(time).or_default().cells.push(id);
        }
    }

    fn apply(&mut self, delta: Delta) {
        let cell = self.cells.find_or_add(delta.slot);
        self.cells[cell].tally(delta.fact, delta.time.next(), delta.count);
        self.schedule_cell(cell, delta.time.next());
    }

    fn retract_all(&mut self, id: UnitId) {
        for delta in std::mem::take(&mut self.unit_mut(id).deltas) {
            self.apply(Delta { count: -delta.count, ..delta });
        }
    }

    fn unlink(&mut self, unit: UnitId) {
        for (slot, _) in std::mem::take(&mut self.unit_mut(unit).links) {
            let id = self.cells.find_or_add(slot);
            self.cells[id].live_users -= 1;
            let cell = &self.cells[id];
            if cell.live_users == 0 {
                self.touched.push(id);
            }
            if cell.users.len() > 2 * cell.live_users as usize {
                self.cells[id].users = self.users(cell).into();
            }
        }
    }
}

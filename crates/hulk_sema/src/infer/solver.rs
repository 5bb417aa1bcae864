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
use super::cell::{CellId, Cells, Link};
use super::evaluate::{Evaluation, evaluate};
use super::time::{Time, earliest};
use super::unit::{Delta, Home, Unit, UnitId};
use crate::build::{Index, World};
use crate::name::NameSet;

/// How many units one thread takes at a time. A round with no more than that is not worth sharing.
const UNITS_PER_TASK: usize = 256;

#[derive(Default)]
pub(crate) struct Solver {
    pub(super) cells: Cells,
    units: Vec<Option<Unit>>,
    free_units: Vec<UnitId>,
    agenda: BTreeMap<Time, Round>,
    /// Cells to look at when publishing.
    pub(super) touched: Vec<CellId>,
    /// Cells whose published type is made from those of other cells.
    pub(super) derived: FxHashSet<CellId>,
    /// Cells with a conflict or no type.
    pub(super) failed: FxHashSet<CellId>,
}

/// An entry whose unit or cell is not `due` at this time any more is skipped.
#[derive(Default)]
struct Round {
    cells: Vec<CellId>,
    units: Vec<UnitId>,
}

impl Solver {
    pub(super) fn unit(&self, id: UnitId) -> &Unit {
        self.units[id.0 as usize].as_ref().expect("a linked unit exists")
    }

    fn unit_mut(&mut self, id: UnitId) -> &mut Unit {
        self.units[id.0 as usize].as_mut().expect("a linked unit exists")
    }

    pub(crate) fn add_unit(&mut self, summary: Arc<Summary>, home: Home) -> UnitId {
        let id = self.free_units.pop().unwrap_or_else(|| {
            self.units.push(None);
            UnitId(self.units.len() as u32 - 1)
        });
        self.units[id.0 as usize] = Some(Unit::new(summary, home));
        self.schedule_unit(id, Time::START);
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
            self.schedule_unit(id, Time::START);
        }
    }

    pub(crate) fn remove_unit(&mut self, id: UnitId) {
        self.retract_all(id);
        self.unlink(id);
        self.units[id.0 as usize] = None;
        self.free_units.push(id);
    }

    /// Replays whatever looked at one of these declarations.
    pub(crate) fn invalidate(&mut self, changed: &NameSet) {
        let is_stale = |unit: &Unit| unit.consulted.intersects(changed);
        let units =
            (0..).map(UnitId).zip(&self.units).filter(|it| it.1.as_ref().is_some_and(is_stale));
        for id in units.map(|(id, _)| id).collect::<Vec<_>>() {
            self.schedule_unit(id, Time::START);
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
        let world = World::new(db, index);
        while let Some(mut entry) = self.agenda.first_entry() {
            db.interrupt().check()?;
            let time = *entry.key();
            // Cells go first, since they put their readers on this same round.
            for id in std::mem::take(&mut entry.get_mut().cells) {
                self.advance_cell(&world, id, time);
            }
            let mut due = self.agenda[&time].units.clone();
            due.retain(|id| {
                self.units[id.0 as usize].as_ref().is_some_and(|it| it.due == Some(time))
            });
            due.sort_unstable();
            due.dedup();
            let tasks: Vec<&[UnitId]> = due.chunks(UNITS_PER_TASK).collect();
            let outcomes = par_map(db, &tasks, |db, task| {
                let world = World::new(db, index);
                let evaluate = |&id| {
                    let evaluation = evaluate(&world, &self.unit(id).summary, &self.cells, time);
                    (evaluation, world.take_consulted())
                };
                task.iter().map(evaluate).collect::<Vec<_>>()
            })?;
            self.agenda.remove(&time);
            for (id, (evaluation, consulted)) in due.into_iter().zip(outcomes.into_iter().flatten())
            {
                self.record(id, time, evaluation, consulted);
            }
        }
        Ok(())
    }

    fn schedule_unit(&mut self, id: UnitId, time: Time) {
        let unit = self.unit_mut(id);
        let time = time.aligned_to(unit.period());
        if unit.due.is_none_or(|due| time < due) {
            unit.due = Some(time);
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

    fn advance_cell(&mut self, world: &World<'_>, id: CellId, time: Time) {
        let cell = &mut self.cells[id];
        if cell.due.take_if(|due| *due == time).is_none() {
            return;
        }
        let advance = cell.advance(world, time);
        if advance.has_changed {
            let links = std::mem::take(&mut cell.links);
            for (&unit, _) in links.iter().filter(|(_, link)| **link == Link::Reads) {
                self.schedule_unit(unit, time);
            }
            self.cells[id].links = links;
        }
        match advance.next {
            Some(next) => self.schedule_cell(id, next),
            None => self.touched.push(id),
        }
    }

    fn record(&mut self, id: UnitId, time: Time, evaluation: Evaluation, consulted: NameSet) {
        if time == Time::START {
            self.unlink(id);
            self.unit_mut(id).consulted = NameSet::default();
        }
        for (slot, cell) in evaluation.reads {
            let cell = cell.unwrap_or_else(|| self.cells.find_or_add(slot));
            self.link(id, cell, Link::Reads);
        }
        let stated = evaluation.statements.iter().map(|statement| {
            let cell = self.cells.find_or_add(statement.slot);
            self.link(id, cell, Link::Writes);
            (cell, statement.fact)
        });
        let stated = stated.collect();

        let unit = self.unit_mut(id);
        unit.due = None;
        unit.consulted.add_all(consulted);
        let corrections = unit.restate(time, stated);
        if let Some(next) = earliest(evaluation.expires, unit.next_delta_after(time)) {
            self.schedule_unit(id, next);
        }
        corrections.into_iter().for_each(|delta| self.apply(delta));
    }

    fn apply(&mut self, delta: Delta) {
        self.cells[delta.cell].tally(delta.fact, delta.time.next(), delta.count);
        self.schedule_cell(delta.cell, delta.time.next());
    }

    fn retract_all(&mut self, id: UnitId) {
        for delta in std::mem::take(&mut self.unit_mut(id).deltas) {
            self.apply(Delta { count: -delta.count, ..delta });
        }
    }

    fn link(&mut self, unit: UnitId, cell: CellId, link: Link) {
        let mut is_new = false;
        let known = self.cells[cell].links.entry(unit).or_insert_with(|| {
            is_new = true;
            link
        });
        if link == Link::Reads {
            *known = link;
        }
        if is_new {
            self.unit_mut(unit).links.push(cell);
        }
    }

    fn unlink(&mut self, unit: UnitId) {
        for cell in std::mem::take(&mut self.unit_mut(unit).links) {
            self.cells[cell].links.remove(&unit);
            if self.cells[cell].links.is_empty() {
                self.touched.push(cell);
            }
        }
    }
}

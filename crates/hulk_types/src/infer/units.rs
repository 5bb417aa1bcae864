//! All the units of one program, and when each is next to be evaluated.

use std::collections::BTreeMap;

use hulk_hir::prefetch::prefetch;

use super::cell::Cell;
use super::time::Time;
use super::unit::{Link, Unit, UnitId};

#[derive(Default)]
pub(super) struct Units {
    units: Vec<Option<Unit>>,
    /// One for each unit. Apart from them, since waking the readers of a cell needs nothing else.
    alarms: Vec<Option<Alarm>>,
    free: Vec<UnitId>,
    /// A unit that is not due at that time any more is skipped.
    agenda: BTreeMap<Time, Vec<UnitId>>,
}

#[derive(Clone, Copy)]
struct Alarm {
    period: u32,
    due: Option<Time>,
}

impl Units {
    pub(super) fn get(&self, id: UnitId) -> &Unit {
        self.units[id.0 as usize].as_ref().expect("the unit exists")
    }

    pub(super) fn get_mut(&mut self, id: UnitId) -> &mut Unit {
        self.units[id.0 as usize].as_mut().expect("the unit exists")
    }

    pub(super) fn contains(&self, id: UnitId) -> bool {
        self.units[id.0 as usize].is_some()
    }

    /// For this many units in all, or more.
    pub(super) fn reserve(&mut self, count: usize) {
        let more = count.saturating_sub(self.units.len());
        self.units.reserve(more);
        self.alarms.reserve(more);
    }

    pub(super) fn add(&mut self, unit: Unit) -> UnitId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.units.push(None);
            self.alarms.push(None);
            UnitId(self.units.len() as u32 - 1)
        });
        self.units[id.0 as usize] = Some(unit);
        id
    }

    pub(super) fn remove(&mut self, id: UnitId) {
        (self.units[id.0 as usize], self.alarms[id.0 as usize]) = (None, None);
        self.free.push(id);
    }

    /// The units that read a cell or speak of it, sorted.
    pub(super) fn users_of(&self, cell: &Cell) -> Vec<(UnitId, Link)> {
        let is_live = |&(id, link): &(UnitId, Link)| {
            self.units[id.0 as usize].as_ref().is_some_and(|unit| unit.has_link(cell.slot, link))
        };
        let mut users: Vec<_> = cell.users.iter().copied().filter(is_live).collect();
        users.sort_unstable();
        users.dedup();
        users
    }

    /// The units that have ever stated a fact about a cell, sorted.
    pub(super) fn speakers_of(&self, cell: &Cell) -> Vec<UnitId> {
        let mut ids: Vec<UnitId> = cell.users.iter().map(|&(id, _)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        let unit = |id: UnitId| self.units[id.0 as usize].as_ref();
        ids.iter().for_each(|id| prefetch(&self.units[id.0 as usize]));
        ids.iter().filter_map(|&id| unit(id)).for_each(|unit| prefetch(&*unit.deltas));
        ids.retain(|&id| unit(id).is_some_and(|unit| unit.has_spoken_of(cell.slot)));
        ids
    }

    pub(super) fn schedule_at_start(&mut self, id: UnitId) {
        self.alarms[id.0 as usize] = Some(Alarm { period: self.get(id).period, due: None });
        self.schedule(id, Time::START);
    }

    /// Does nothing if the unit is gone, or due before then.
    pub(super) fn schedule(&mut self, id: UnitId, time: Time) {
        let Some(alarm) = &mut self.alarms[id.0 as usize] else { return };
        let time = time.aligned_to(alarm.period);
        if alarm.due.is_none_or(|due| time < due) {
            alarm.due = Some(time);
            self.agenda.entry(time).or_default().push(id);
        }
    }

    pub(super) fn next_time(&self) -> Option<Time> {
        self.agenda.keys().next().copied()
    }

    /// Takes the units that are due off the agenda. They all exist, but to look would fetch each.
    pub(super) fn take_due(&mut self, time: Time) -> Vec<(UnitId, &mut Option<Unit>)> {
        let mut due = self.agenda.remove(&time).unwrap_or_default();
        due.retain(|id| {
            self.alarms[id.0 as usize]
                .as_mut()
                .and_then(|alarm| alarm.due.take_if(|due| *due == time))
                .is_some()
        });
        due.sort_unstable();
        let (mut rest, mut position) = (self.units.iter_mut(), 0);
        let borrow = |id: UnitId| {
            let skipped = id.0 - std::mem::replace(&mut position, id.0 + 1);
            Some((id, rest.nth(skipped as usize)?))
        };
        due.into_iter().filter_map(borrow).collect()
    }
}

//! All the units of one program, and when each is next to be evaluated.

use std::collections::BTreeMap;

use super::cell::Cell;
use super::evaluation::{Link, LinkKind};
use super::time::Time;
use super::unit::{Unit, UnitId};

#[derive(Default)]
pub(super) struct Units {
    /// By id. A removed unit leaves a gap, whose id is then in `free`.
    units: Vec<Option<Scheduled>>,
    free: Vec<UnitId>,
    /// When a unit becomes due sooner, its old entry stays here and is skipped.
    agenda: BTreeMap<Time, Vec<UnitId>>,
}

struct Scheduled {
    unit: Unit,
    due: Option<Time>,
}

impl Units {
    fn find(&self, id: UnitId) -> Option<&Unit> {
        self.units[id.0 as usize].as_ref().map(|it| &it.unit)
    }

    pub(super) fn contains(&self, id: UnitId) -> bool {
        self.find(id).is_some()
    }

    pub(super) fn get(&self, id: UnitId) -> &Unit {
        self.find(id).expect("the unit exists")
    }

    pub(super) fn get_mut(&mut self, id: UnitId) -> &mut Unit {
        &mut self.units[id.0 as usize].as_mut().expect("the unit exists").unit
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Unit> {
        self.units.iter().flatten().map(|it| &it.unit)
    }

    /// The unit is due in the first round.
    pub(super) fn add(&mut self, unit: Unit) -> UnitId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.units.push(None);
            UnitId(self.units.len() as u32 - 1)
        });
        self.units[id.0 as usize] = Some(Scheduled { unit, due: None });
        self.schedule(id, Time::START);
        id
    }

    pub(super) fn remove(&mut self, id: UnitId) {
        self.units[id.0 as usize] = None;
        self.free.push(id);
    }

    /// The units that read a cell or speak of it, sorted, and without the cell's stale entries.
    pub(super) fn users_of(&self, cell: &Cell) -> Vec<(UnitId, LinkKind)> {
        let is_live = |&(id, kind): &(UnitId, LinkKind)| {
            self.find(id).is_some_and(|unit| unit.has_link(Link { slot: cell.slot, kind }))
        };
        let mut users: Vec<_> = cell.users.iter().copied().filter(is_live).collect();
        users.sort_unstable();
        users.dedup();
        users
    }

    /// The units that have stated a fact about a cell in any round, sorted.
    pub(super) fn speakers_of(&self, cell: &Cell) -> Vec<UnitId> {
        let mut ids: Vec<UnitId> = cell.users.iter().map(|&(id, _)| id).collect();
        ids.sort_unstable();
        ids.dedup();
        ids.retain(|&id| self.find(id).is_some_and(|unit| unit.has_spoken_of(cell.slot)));
        ids
    }

    /// Makes a unit due at its first turn from `time` on, unless it is gone or due before then.
    pub(super) fn schedule(&mut self, id: UnitId, time: Time) {
        let Some(Scheduled { unit, due }) = &mut self.units[id.0 as usize] else { return };
        let time = unit.pace.next_turn(time);
        if due.is_none_or(|due| time < due) {
            *due = Some(time);
            self.agenda.entry(time).or_default().push(id);
        }
    }

    pub(super) fn next_time(&self) -> Option<Time> {
        self.agenda.keys().next().copied()
    }

    /// Takes the units that are due at `time` off the agenda.
    pub(super) fn take_due(&mut self, time: Time) -> Vec<(UnitId, &mut Unit)> {
        let mut ids = self.agenda.remove(&time).unwrap_or_default();
        ids.sort_unstable();
        ids.dedup();
        // One iterator that skips from id to id can lend out many units at once.
        let (mut rest, mut position) = (self.units.iter_mut(), 0);
        let take = |id: UnitId| {
            let skipped = id.0 - std::mem::replace(&mut position, id.0 + 1);
            let Scheduled { unit, due } = rest.nth(skipped as usize)?.as_mut()?;
            due.take_if(|due| *due == time).map(|_| (id, unit))
        };
        ids.into_iter().filter_map(take).collect()
    }
}

//! One slot as the solver sees it: when each fact about it held, and the values that followed.
//!
//! A cell does not know which unit states a fact, only how many do. A thousand calls that pass a
//! `Number` are one fact, which holds until the last of them is gone.

use hulk_hir::build::World;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use smallvec::SmallVec;

use super::evaluation::LinkKind;
use super::time::{Time, earliest};
use super::unit::UnitId;
use super::units::Units;
use crate::infer::rules::{Epoch, Fact, Settled, Value, settle};

/// After this many changes a cell keeps every fact that it gets. Its type can then only widen, so
/// rules that undo each other cannot go on for ever.
const CHANGES_BEFORE_FREEZING: usize = 16;

/// From `time` on, `count` more units state `fact`.
#[derive(Clone, Copy)]
pub(super) struct Tally {
    pub(super) fact: Fact,
    pub(super) time: Time,
    pub(super) count: i32,
}

/// What a cell can be told. Units only read cells while a round is under way.
#[derive(Clone, Copy)]
pub(super) enum Message {
    Tally(Tally),
    /// A unit has begun to read the cell or to speak of it.
    Link(UnitId, LinkKind),
    /// Some link has ended.
    Unlink,
    /// A declaration that settling the cell looked at has changed.
    Replay,
}

pub(super) struct Cell {
    pub(super) slot: Slot,
    /// Sorted by fact, and then by time.
    pub(super) tallies: SmallVec<[Tally; 2]>,
    /// Each change of its value, in order. Before the first, the value is the default.
    pub(super) record: SmallVec<[(Time, Value); 1]>,
    /// The units that read it or speak of it. Removing one would take a search, so ended links stay
    /// here until they outnumber the `live_users`. At worst they wake a unit for nothing.
    pub(super) users: SmallVec<[(UnitId, LinkKind); 2]>,
    live_users: u32,
    /// Whether its demands conflicted when it was last settled.
    pub(super) is_conflict: bool,
}

impl Cell {
    pub(super) fn new(slot: Slot) -> Cell {
        let (tallies, record, users) = Default::default();
        Cell { slot, tallies, record, users, live_users: 0, is_conflict: false }
    }

    /// The value at `time`, and when it next changes.
    pub(super) fn value_at(&self, time: Time) -> (Value, Option<Time>) {
        let count = self.record.partition_point(|entry| entry.0 <= time);
        let value = count.checked_sub(1).map(|last| self.record[last].1);
        (value.unwrap_or_default(), self.record.get(count).map(|entry| entry.0))
    }

    /// The type that uses and callers alone gave it, before any wish or default.
    pub(super) fn type_by_callers(&self) -> Option<Ty> {
        self.value_at(Time::end_of(Epoch::Callers)).0.ty
    }

    pub(super) fn final_type(&self) -> Ty {
        self.value_at(Time::END).0.ty.unwrap_or(self.slot.default_type())
    }

    /// Whether it is a result that still had no type when the solver gave up.
    pub(super) fn is_stuck(&self) -> bool {
        let end = Time::end_of(Epoch::Loops);
        let stuck = self.tallies.iter().filter(|it| it.fact == Fact::Stuck && it.time <= end);
        stuck.map(|it| it.count).sum::<i32>() > 0
    }

    pub(super) fn is_unused(&self) -> bool {
        self.live_users == 0 && self.tallies.is_empty()
    }

    /// Returns the time from which the cell must be settled again, if it must.
    pub(super) fn receive(&mut self, message: Message, units: &Units) -> Option<Time> {
        match message {
            Message::Tally(tally) => {
                self.count(tally);
                return Some(tally.time);
            }
            Message::Replay => return Some(Time::START),
            Message::Link(unit, kind) => {
                self.users.push((unit, kind));
                self.live_users += 1;
            }
            Message::Unlink => {
                self.live_users -= 1;
                if self.users.len() > 2 * self.live_users as usize {
                    self.users = units.users_of(self).into();
                }
            }
        }
        None
    }

    fn count(&mut self, new: Tally) {
        let order = |it: &Tally| it.fact.cmp(&new.fact).then(it.time.cmp(&new.time));
        match self.tallies.binary_search_by(order) {
            Ok(at) if self.tallies[at].count + new.count == 0 => _ = self.tallies.remove(at),
            Ok(at) => self.tallies[at].count += new.count,
            Err(at) => self.tallies.insert(at, new),
        }
    }

    /// Makes the record right for `time`, given that it is right before then. Readers for which the
    /// value is news become `due` in this same round. Returns when to settle the cell again.
    pub(super) fn settle(
        &mut self,
        world: &World<'_>,
        time: Time,
        due: &mut Vec<(UnitId, Time)>,
    ) -> Option<Time> {
        let frozen_since = self.record.get(CHANGES_BEFORE_FREEZING).map(|entry| entry.0.min(time));
        let facts = self.facts(frozen_since.unwrap_or(time), time);
        let Settled { value, is_conflict } = settle(world, self.slot, &facts, time.epoch());
        self.is_conflict = is_conflict;
        self.wake_readers(value, time, due);

        let position = self.record.partition_point(|entry| entry.0 < time);
        if self.record.get(position).is_some_and(|entry| entry.0 == time) {
            self.record.remove(position);
        }
        if value != self.value_at(time).0 {
            self.record.insert(position, (time, value));
        }

        let next_fact = self.tallies.iter().map(|it| it.time).filter(|it| *it > time).min();
        // Facts that do not settle a parameter in this epoch may do so in the next.
        let is_waiting = value.ty.is_none() && !facts.is_empty() && self.slot.is_parameter_like();
        let next_epoch = time.epoch().next().filter(|_| is_waiting).map(Time::start_of);
        earliest(earliest(next_fact, next_epoch), self.value_at(time).1)
    }

    /// The facts that held at any time from `since` to `until`, sorted.
    fn facts(&self, since: Time, until: Time) -> SmallVec<[Fact; 8]> {
        let holds = |tallies: &&[Tally]| {
            let (mut count, mut has_held) = (0, false);
            for tally in tallies.iter().take_while(|tally| tally.time <= until) {
                has_held |= tally.time > since && count > 0;
                count += tally.count;
            }
            has_held || count > 0
        };
        self.tallies.chunk_by(|a, b| a.fact == b.fact).filter(holds).map(|it| it[0].fact).collect()
    }

    /// Wakes those for which `value` differs from what the record has told them about `time`.
    fn wake_readers(&self, value: Value, time: Time, due: &mut Vec<(UnitId, Time)>) {
        let (seen, _) = self.value_at(time);
        let has_new_type = (seen.ty, seen.is_firm()) != (value.ty, value.is_firm());
        let has_new_wants = seen.for_arguments() != value.for_arguments();
        let is_outdated = |kind| match kind {
            LinkKind::ReadsType => has_new_type,
            LinkKind::ReadsWants => has_new_wants,
            LinkKind::Writes => false,
        };
        if has_new_type || has_new_wants {
            let outdated = self.users.iter().filter(|(_, kind)| is_outdated(*kind));
            due.extend(outdated.map(|&(unit, _)| (unit, time)));
        }
    }
}

//! The whole history of one slot: when each fact held, and the values that followed.

use hulk_hir::build::World;
use hulk_hir::prefetch::prefetch;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use smallvec::SmallVec;

use super::fact::{Fact, Value};
use super::settle::{Settled, settle};
use super::time::{Epoch, Time, earliest};
use super::unit::{Link, UnitId};

/// After this many changes a cell keeps every fact that it gets. Its type can then only widen, so
/// rules that undo each other cannot go on for ever.
const CHANGES_BEFORE_FREEZING: usize = 16;

/// From `time` on, `count` more units state `fact`.
#[derive(Clone, Copy)]
struct Tally {
    fact: Fact,
    time: Time,
    count: i32,
}

pub(super) struct Cell {
    pub(super) slot: Slot,
    /// Sorted by fact, then by time.
    tallies: SmallVec<[Tally; 2]>,
    /// Sorted by time. Before the first entry the value is the default.
    history: SmallVec<[(Time, Value); 1]>,
    /// The units that read it or speak of it. To remove one would take a search, so some may be
    /// stale or repeated, until they outnumber the `live_users`.
    pub(super) users: SmallVec<[(UnitId, Link); 2]>,
    pub(super) live_users: u32,
    /// As of the last time that it was settled.
    pub(super) is_conflict: bool,
}

impl Cell {
    pub(super) fn new(slot: Slot) -> Cell {
        Cell {
            slot,
            tallies: SmallVec::new(),
            history: SmallVec::new(),
            users: SmallVec::new(),
            live_users: 0,
            is_conflict: false,
        }
    }

    /// Its lists, where they have outgrown it.
    pub(super) fn prefetch_parts(&self) {
        prefetch(&*self.tallies);
        prefetch(&*self.history);
        self.users.last().into_iter().for_each(prefetch);
    }

    /// The value at `time`, and when it next changes.
    pub(super) fn value_at(&self, time: Time) -> (Value, Option<Time>) {
        let count = self.history.partition_point(|entry| entry.0 <= time);
        let value = count.checked_sub(1).map(|last| self.history[last].1);
        (value.unwrap_or_default(), self.history.get(count).map(|entry| entry.0))
    }

    /// The last change, and the value from then on.
    pub(super) fn latest(&self) -> (Time, Value) {
        self.history.last().copied().unwrap_or((Time::START, Value::default()))
    }

    /// What uses and callers alone made of it.
    pub(super) fn type_by_callers(&self) -> Option<Ty> {
        self.value_at(Epoch::Callers.end()).0.ty
    }

    pub(super) fn final_type(&self) -> Ty {
        self.value_at(Time::END).0.ty.unwrap_or(self.slot.default_type())
    }

    pub(super) fn is_stuck(&self) -> bool {
        let end = Epoch::Loops.end();
        let stuck = self.tallies.iter().filter(|it| it.fact == Fact::Stuck && it.time <= end);
        stuck.map(|it| it.count).sum::<i32>() > 0
    }

    pub(super) fn is_unused(&self) -> bool {
        self.live_users == 0 && self.tallies.is_empty()
    }

    pub(super) fn tally(&mut self, fact: Fact, time: Time, count: i32) {
        match self.tallies.binary_search_by(|it| it.fact.cmp(&fact).then(it.time.cmp(&time))) {
            Ok(index) if self.tallies[index].count + count == 0 => _ = self.tallies.remove(index),
            Ok(index) => self.tallies[index].count += count,
            Err(index) => self.tallies.insert(index, Tally { fact, time, count }),
        }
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

    /// Makes the history right up to `time`, given that it is right before then. Adds the readers
    /// for which that is news to `woken`, and returns when to advance again.
    pub(super) fn advance(
        &mut self,
        world: &World<'_>,
        time: Time,
        woken: &mut Vec<UnitId>,
    ) -> Option<Time> {
        let frozen = self.history.get(CHANGES_BEFORE_FREEZING).map(|entry| entry.0.min(time));
        let facts = self.facts(frozen.unwrap_or(time), time);
        let Settled { value, is_conflict } = settle(world, self.slot, &facts, time.epoch());
        self.is_conflict = is_conflict;
        self.wake_readers(self.value_at(time).0, value, woken);

        let earlier = self.history.partition_point(|entry| entry.0 < time);
        if self.history.get(earlier).is_some_and(|entry| entry.0 == time) {
            self.history.remove(earlier);
        }
        if value != self.value_at(time).0 {
            self.history.insert(earlier, (time, value));
        }

        let next_fact = self.tallies.iter().map(|it| it.time).filter(|it| *it > time).min();
        let is_waiting = value.ty.is_none() && !facts.is_empty() && self.slot.is_parameter_like();
        let next_epoch = time.epoch().next().filter(|_| is_waiting).map(Epoch::start);
        earliest(earliest(next_fact, next_epoch), self.value_at(time).1)
    }

    fn wake_readers(&self, seen: Value, value: Value, woken: &mut Vec<UnitId>) {
        let has_new_type = (seen.ty, seen.is_firm()) != (value.ty, value.is_firm());
        let has_new_wants = seen.for_givers() != value.for_givers();
        let is_outdated = |link| match link {
            Link::ReadsType => has_new_type,
            Link::ReadsWants => has_new_wants,
            Link::Writes => false,
        };
        if has_new_type || has_new_wants {
            woken.extend(
                self.users.iter().filter(|(_, link)| is_outdated(*link)).map(|(unit, _)| unit),
            );
        }
    }
}

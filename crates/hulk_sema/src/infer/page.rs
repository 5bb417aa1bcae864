//! The cells of a few hundred neighbouring slots, which one thread advances at a time.
//!
//! Inference waits for memory more than for anything else. So changes to cells are posted to their
//! page and applied together, and what units read most is kept small and apart.

use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::fact::Value;
use super::time::{Time, earliest};
use super::unit::{Delta, Link, UnitId};
use super::units::Units;
use crate::build::World;
use crate::prefetch::{prefetch, prefetch_list};
use crate::slot::Slot;

pub(super) const SLOTS_PER_PAGE: usize = 256;

#[derive(Clone, Copy)]
pub(super) enum Message {
    Tally(Delta),
    Link(Slot, UnitId, Link),
    Unlink(Slot),
    /// Something that the cell consulted has changed.
    Replay(Slot),
}

impl Message {
    fn slot(&self) -> Slot {
        match *self {
            Message::Tally(Delta { slot, .. })
            | Message::Link(slot, ..)
            | Message::Unlink(slot)
            | Message::Replay(slot) => slot,
        }
    }
}

/// Messages by the number of their page, in the order in which they were sent.
#[derive(Default)]
pub(super) struct Outbox(pub(super) FxHashMap<usize, Vec<Message>>);

impl Outbox {
    #[inline]
    pub(super) fn send(&mut self, message: Message) {
        self.0.entry(message.slot().number() / SLOTS_PER_PAGE).or_default().push(message);
    }
}

pub(super) struct Page {
    /// Where each slot is in the next three lists.
    positions: [Option<u8>; SLOTS_PER_PAGE],
    cells: Vec<Cell>,
    /// A copy of each cell's [`Cell::latest`].
    latest: Vec<(Time, Value)>,
    cells_due: Vec<Option<Time>>,
    pub(super) inbox: Vec<Vec<Message>>,
    /// When the page is next on the agenda.
    pub(super) due: Option<Time>,
}

#[derive(Default)]
pub(super) struct Advance {
    pub(super) woken: Vec<UnitId>,
    /// The slots that have come to the end of their history, or lost their last user.
    pub(super) finished: Vec<Slot>,
    pub(super) next: Option<Time>,
}

impl Page {
    pub(super) fn new() -> Page {
        let (cells, latest, cells_due, inbox) = Default::default();
        Page { positions: [None; SLOTS_PER_PAGE], cells, latest, cells_due, inbox, due: None }
    }

    fn position(&self, slot: Slot) -> Option<usize> {
        self.positions[slot.number() % SLOTS_PER_PAGE].map(usize::from)
    }

    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(super) fn unread_messages(&self) -> usize {
        self.inbox.iter().map(Vec::len).sum()
    }

    pub(super) fn get(&self, slot: Slot) -> Option<&Cell> {
        self.position(slot).map(|position| &self.cells[position])
    }

    pub(super) fn value_at(&self, slot: Slot, time: Time) -> Option<(Value, Option<Time>)> {
        let position = self.position(slot)?;
        let (since, value) = self.latest[position];
        Some(if since <= time { (value, None) } else { self.cells[position].value_at(time) })
    }

    pub(super) fn prefetch_value(&self, slot: Slot) {
        self.position(slot).into_iter().for_each(|position| prefetch(&self.latest[position]));
    }

    fn find_or_add(&mut self, slot: Slot) -> usize {
        self.position(slot).unwrap_or_else(|| {
            let cell = Cell::new(slot);
            self.positions[slot.number() % SLOTS_PER_PAGE] = Some(self.cells.len() as u8);
            self.latest.push(cell.latest());
            self.cells_due.push(None);
            self.cells.push(cell);
            self.cells.len() - 1
        })
    }

    pub(super) fn remove(&mut self, slot: Slot) {
        let Some(position) = self.positions[slot.number() % SLOTS_PER_PAGE].take() else { return };
        self.cells.swap_remove(position.into());
        self.latest.swap_remove(position.into());
        self.cells_due.swap_remove(position.into());
        if let Some(moved) = self.cells.get(usize::from(position)) {
            self.positions[moved.slot.number() % SLOTS_PER_PAGE] = Some(position);
        }
    }

    pub(super) fn advance(&mut self, world: &World<'_>, units: &Units, time: Time) -> Advance {
        let mut advance = Advance::default();
        if self.cells.is_empty() {
            let count = self.unread_messages().min(SLOTS_PER_PAGE);
            self.cells.reserve_exact(count);
            self.latest.reserve_exact(count);
            self.cells_due.reserve_exact(count);
        }
        let inbox = std::mem::take(&mut self.inbox);
        inbox.iter().for_each(|messages| prefetch_list(messages.iter()));
        let addressed = inbox.iter().flatten().filter_map(|message| self.get(message.slot()));
        addressed.for_each(prefetch);
        for &message in inbox.iter().flatten() {
            self.receive(message, units, &mut advance);
        }
        for (position, due) in self.cells_due.iter_mut().enumerate() {
            if *due == Some(time) {
                let cell = &mut self.cells[position];
                *due = cell.advance(world, time, &mut advance.woken);
                self.latest[position] = cell.latest();
                advance.finished.extend(due.is_none().then_some(cell.slot));
            }
            advance.next = earliest(advance.next, *due);
        }
        advance
    }

    fn receive(&mut self, message: Message, units: &Units, advance: &mut Advance) {
        let position = self.find_or_add(message.slot());
        let (cell, due) = (&mut self.cells[position], &mut self.cells_due[position]);
        match message {
            Message::Tally(Delta { fact, time, count, .. }) => {
                cell.tally(fact, time.next(), count);
                *due = earliest(*due, Some(time.next()));
            }
            Message::Link(_, unit, link) => {
                cell.users.push((unit, link));
                cell.live_users += 1;
            }
            Message::Unlink(slot) => {
                cell.live_users -= 1;
                advance.finished.extend((cell.live_users == 0).then_some(slot));
                if cell.users.len() > 2 * cell.live_users as usize {
                    cell.users = units.users_of(cell).into();
                }
            }
            Message::Replay(_) => *due = Some(Time::START),
        }
    }
}

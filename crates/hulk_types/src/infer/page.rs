//! The cells of a few hundred neighbouring slots, which one thread advances at a time.
//!
//! Inference waits for memory more than for anything else. So changes to cells are posted to their
//! page and applied together, and what units read most is kept small and apart.

use hulk_hir::build::World;
use hulk_hir::name::Name;
use hulk_hir::prefetch::prefetch;
use hulk_hir::slot::Slot;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::cell::Cell;
use super::fact::Value;
use super::solver::Work;
use super::time::{Time, earliest};
use super::unit::{Delta, Link, UnitId};
use super::units::Units;

const SLOTS_PER_PAGE: usize = 256;
/// Along a chain each round brings a page one or two, and the page is still in the cache.
const FEWEST_PREFETCHED_MESSAGES: usize = 8;

pub(super) fn page_of(slot: Slot) -> usize {
    slot.number() / SLOTS_PER_PAGE
}

fn place(slot: Slot) -> usize {
    slot.number() % SLOTS_PER_PAGE
}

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
        self.0.entry(page_of(message.slot())).or_default().push(message);
    }
}

pub(super) struct Page {
    /// Where each slot is in the next three lists.
    positions: [Option<u8>; SLOTS_PER_PAGE],
    cells: Vec<Cell>,
    /// A copy of each cell's [`Cell::latest`].
    latest: Vec<(Time, Value)>,
    cells_due: Vec<Option<Time>>,
    /// By the slot's place in the page, those to look at when publishing: they have come to the end
    /// of their history, or lost their last user.
    finished: [bool; SLOTS_PER_PAGE],
    pub(super) inbox: Vec<Vec<Message>>,
    /// When the page is next on the agenda.
    pub(super) due: Option<Time>,
}

#[derive(Default)]
pub(super) struct Advance {
    pub(super) woken: Vec<UnitId>,
    pub(super) consulted: Vec<(Name, Work)>,
    pub(super) next: Option<Time>,
}

impl Page {
    pub(super) fn new() -> Page {
        let (cells, latest, cells_due, inbox) = Default::default();
        let (positions, finished) = ([None; SLOTS_PER_PAGE], [false; SLOTS_PER_PAGE]);
        Page { positions, finished, cells, latest, cells_due, inbox, due: None }
    }

    fn position(&self, slot: Slot) -> Option<usize> {
        self.positions[place(slot)].map(usize::from)
    }

    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(super) fn finish(&mut self, slot: Slot) -> bool {
        !std::mem::replace(&mut self.finished[place(slot)], true)
    }

    pub(super) fn finished_cells(&self) -> impl Iterator<Item = &Cell> {
        let positions = self.positions.iter().zip(self.finished).filter(|it| it.1);
        positions.filter_map(|(&position, _)| Some(&self.cells[usize::from(position?)]))
    }

    pub(super) fn forget_finished(&mut self) {
        self.finished.fill(false);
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
            self.positions[place(slot)] = Some(self.cells.len() as u8);
            self.latest.push(cell.latest());
            self.cells_due.push(None);
            self.cells.push(cell);
            self.cells.len() - 1
        })
    }

    pub(super) fn remove(&mut self, slot: Slot) {
        let Some(position) = self.positions[place(slot)].take() else { return };
        self.cells.swap_remove(position.into());
        self.latest.swap_remove(position.into());
        self.cells_due.swap_remove(position.into());
        if let Some(moved) = self.cells.get(usize::from(position)) {
            self.positions[place(moved.slot)] = Some(position);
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
        if self.unread_messages() >= FEWEST_PREFETCHED_MESSAGES {
            self.prefetch(time);
        }
        for &message in std::mem::take(&mut self.inbox).iter().flatten() {
            self.receive(message, units);
        }
        for (position, due) in self.cells_due.iter_mut().enumerate() {
            if *due == Some(time) {
                let cell = &mut self.cells[position];
                *due = cell.advance(world, time, &mut advance.woken);
                let work = Work::Settle(cell.slot);
                advance.consulted.extend(world.take_consulted().iter().map(|name| (name, work)));
                self.latest[position] = cell.latest();
                self.finished[place(cell.slot)] |= due.is_none();
            }
            advance.next = earliest(advance.next, *due);
        }
        advance
    }

    /// Each step asks for what the one before has made it possible to find.
    fn prefetch(&self, time: Time) {
        let inbox = &self.inbox;
        prefetch(self);
        prefetch(&*self.cells_due);
        inbox.iter().for_each(|messages| prefetch(&**messages));
        let mut is_needed = [false; SLOTS_PER_PAGE];
        (is_needed.iter_mut().zip(&self.cells_due)).for_each(|(it, due)| *it = *due == Some(time));
        let addressed = inbox.iter().flatten().filter_map(|message| self.position(message.slot()));
        addressed.for_each(|position| is_needed[position] = true);
        let needed: Vec<usize> = is_needed.into_iter().positions(|it| it).collect();
        for &position in &needed {
            prefetch(&self.cells[position]);
            prefetch(&self.latest[position]);
        }
        needed.iter().for_each(|&position| self.cells[position].prefetch_parts());
    }

    fn receive(&mut self, message: Message, units: &Units) {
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
                self.finished[place(slot)] |= cell.live_users == 0;
                if cell.users.len() > 2 * cell.live_users as usize {
                    cell.users = units.users_of(cell).into();
                }
            }
            Message::Replay(_) => *due = Some(Time::START),
        }
    }
}

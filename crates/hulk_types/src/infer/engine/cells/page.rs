//! The cells of a few hundred neighbouring slots, which one thread works on at a time.

use hulk_hir::build::World;
use hulk_hir::slot::Slot;

use crate::infer::engine::cell::{Cell, Message};
use crate::infer::engine::time::{Time, earliest};
use crate::infer::engine::units::Units;
use crate::infer::engine::{Aftermath, Work};

const SLOTS_PER_PAGE: usize = 256;

pub(super) fn page_of(slot: Slot) -> usize {
    slot.number() / SLOTS_PER_PAGE
}

fn offset_of(slot: Slot) -> usize {
    slot.number() % SLOTS_PER_PAGE
}

pub(super) struct Page {
    /// By a slot's offset, where it is in the next two lists.
    positions: [Option<u8>; SLOTS_PER_PAGE],
    cells: Vec<Cell>,
    /// When each cell is to be settled next.
    cells_due: Vec<Option<Time>>,
    /// By a slot's offset, whether it is marked as changed.
    is_changed: [bool; SLOTS_PER_PAGE],
    pub(super) inbox: Vec<Vec<(Slot, Message)>>,
    /// When the page next has mail to read or a cell to settle.
    pub(super) due: Option<Time>,
}

impl Page {
    pub(super) fn new() -> Page {
        let (cells, cells_due, inbox) = Default::default();
        let (positions, is_changed) = ([None; SLOTS_PER_PAGE], [false; SLOTS_PER_PAGE]);
        Page { positions, cells, cells_due, is_changed, inbox, due: None }
    }

    fn position(&self, slot: Slot) -> Option<usize> {
        self.positions[offset_of(slot)].map(usize::from)
    }

    pub(super) fn get(&self, slot: Slot) -> Option<&Cell> {
        self.position(slot).map(|position| &self.cells[position])
    }

    pub(super) fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub(super) fn mark_changed(&mut self, slot: Slot) -> bool {
        !std::mem::replace(&mut self.is_changed[offset_of(slot)], true)
    }

    pub(super) fn changed(&self) -> impl Iterator<Item = &Cell> {
        let positions = self.positions.iter().zip(self.is_changed).filter(|it| it.1);
        positions.filter_map(|(&position, _)| Some(&self.cells[usize::from(position?)]))
    }

    pub(super) fn clear_marks(&mut self) {
        self.is_changed.fill(false);
    }

    pub(super) fn unread_messages(&self) -> usize {
        self.inbox.iter().map(Vec::len).sum()
    }

    fn find_or_add(&mut self, slot: Slot) -> usize {
        self.position(slot).unwrap_or_else(|| {
            self.positions[offset_of(slot)] = Some(self.cells.len() as u8);
            self.cells_due.push(None);
            self.cells.push(Cell::new(slot));
            self.cells.len() - 1
        })
    }

    pub(super) fn remove(&mut self, slot: Slot) {
        let Some(position) = self.positions[offset_of(slot)].take() else { return };
        self.cells.swap_remove(position.into());
        self.cells_due.swap_remove(position.into());
        if let Some(moved) = self.cells.get(usize::from(position)) {
            self.positions[offset_of(moved.slot)] = Some(position);
        }
    }

    /// Reads the mail, settles the cells that are due at `time`, and sets [`Page::due`] anew.
    pub(super) fn settle_due(&mut self, world: &World<'_>, units: &Units, time: Time) -> Aftermath {
        if self.cells.is_empty() {
            self.cells.reserve_exact(self.unread_messages().min(SLOTS_PER_PAGE));
        }
        for &(slot, message) in std::mem::take(&mut self.inbox).iter().flatten() {
            let position = self.find_or_add(slot);
            let (cell, due) = (&mut self.cells[position], &mut self.cells_due[position]);
            *due = earliest(*due, cell.receive(message, units));
            self.is_changed[offset_of(slot)] |= cell.is_unused();
        }

        let mut aftermath = Aftermath::default();
        self.due = None;
        for (cell, due) in self.cells.iter_mut().zip(&mut self.cells_due) {
            if *due == Some(time) {
                *due = cell.settle(world, time, &mut aftermath.due);
                aftermath.note_consulted(world, Work::Settle(cell.slot));
                self.is_changed[offset_of(cell.slot)] = true;
            }
            self.due = earliest(self.due, *due);
        }
        aftermath
    }
}

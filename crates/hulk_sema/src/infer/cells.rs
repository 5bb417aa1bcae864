//! The cells of one program. Inference waits for memory more than for anything else, so what it
//! reads most is kept small and apart.

use std::ops::{Index, IndexMut};

use super::cell::{Advance, Cell};
use super::fact::{Value, default_type};
use super::time::Time;
use crate::slot::Slot;
use crate::ty::Ty;

/// Slots are numbered across all programs, so one program's table has gaps.
const PAGE: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct CellId(u32);

/// A slot without a cell is like one that has no facts.
#[derive(Default)]
pub(super) struct Cells {
    cells: Vec<Cell>,
    /// A copy of each cell's [`Cell::latest`].
    latest: Vec<(Time, Value)>,
    /// By the slot's number.
    ids: Vec<Option<Box<[Option<CellId>; PAGE]>>>,
    free: Vec<CellId>,
}

impl Cells {
    pub(super) fn find(&self, slot: Slot) -> Option<CellId> {
        self.ids.get(slot.number() / PAGE)?.as_ref()?[slot.number() % PAGE]
    }

    pub(super) fn get(&self, slot: Slot) -> Option<&Cell> {
        self.find(slot).map(|id| &self[id])
    }

    /// The value at `time`, and when it next changes.
    pub(super) fn value_at(&self, slot: Slot, time: Time) -> (Value, Option<Time>) {
        match self.find(slot).map(|id| (id, self.latest[id.0 as usize])) {
            None => Default::default(),
            Some((_, (since, value))) if since <= time => (value, None),
            Some((id, _)) => self[id].value_at(time),
        }
    }

    pub(super) fn final_type(&self, slot: Slot) -> Ty {
        self.value_at(slot, Time::END).0.ty.unwrap_or(default_type(slot))
    }

    /// See [`Cell::commit`].
    pub(super) fn commit(
        &mut self,
        id: CellId,
        time: Time,
        advance: Advance,
    ) -> ([Value; 2], Option<Time>) {
        let outcome = self[id].commit(time, advance);
        self.latest[id.0 as usize] = self[id].latest();
        outcome
    }

    pub(super) fn reserve(&mut self, count: usize) {
        self.cells.reserve(count);
        self.latest.reserve(count);
    }

    fn id_of(&mut self, slot: Slot) -> &mut Option<CellId> {
        let page = slot.number() / PAGE;
        self.ids.resize(self.ids.len().max(page + 1), None);
        &mut self.ids[page].get_or_insert_with(|| Box::new([None; PAGE]))[slot.number() % PAGE]
    }

    pub(super) fn find_or_add(&mut self, slot: Slot) -> CellId {
        if let Some(id) = self.find(slot) {
            return id;
        }
        let id = self.free.pop().unwrap_or_else(|| {
            self.cells.push(Cell::new(slot));
            self.latest.push((Time::START, Value::default()));
            CellId(self.cells.len() as u32 - 1)
        });
        self[id].slot = slot;
        self[id].published = default_type(slot);
        *self.id_of(slot).insert(id)
    }

    /// Does nothing if the cell is already gone.
    pub(super) fn remove(&mut self, id: CellId) {
        let slot = self[id].slot;
        if self.id_of(slot).take_if(|known| *known == id).is_some() {
            self[id] = Cell::new(slot);
            self.latest[id.0 as usize] = self[id].latest();
            self.free.push(id);
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (CellId, &Cell)> {
        (0..).map(CellId).zip(&self.cells)
    }
}

impl Index<CellId> for Cells {
    type Output = Cell;

    fn index(&self, id: CellId) -> &Cell {
        &self.cells[id.0 as usize]
    }
}

impl IndexMut<CellId> for Cells {
    fn index_mut(&mut self, id: CellId) -> &mut Cell {
        &mut self.cells[id.0 as usize]
    }
}

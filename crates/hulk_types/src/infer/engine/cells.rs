//! All the cells of one program, and when each is next to be settled.
//!
//! To the rest of the engine this is a map from slots to cells, which takes [`Message`]s. Inside,
//! the cells lie in *pages* of neighbouring slots, and an [`Outbox`] sorts messages by page. A thread
//! can then take a page with all its mail, needs no lock, and finds the cells together in memory.
//! Only this module and `page` know that.

mod page;

use std::collections::{BTreeMap, BTreeSet};

use hulk_hir::build::{Index, World};
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::{Db, par_map_mut};
use page::{Page, page_of};
use rustc_hash::FxHashMap;

use super::Aftermath;
use super::cell::{Cell, Message};
use super::time::Time;
use super::units::Units;
use crate::infer::rules::Value;

/// A round with fewer pages and fewer messages than these runs on one thread.
const FEWEST_SHARED_PAGES: usize = 32;
const FEWEST_SHARED_MESSAGES: usize = 1000;

/// A slot without a cell is like one that has no facts.
#[derive(Default)]
pub(super) struct Cells {
    /// Slots are numbered across all programs, so there are gaps.
    pages: Vec<Option<Box<Page>>>,
    /// When a page becomes due sooner, its old entry stays here and is skipped.
    agenda: BTreeMap<Time, Vec<usize>>,
    /// The pages that may have cells which are marked as changed.
    changed: BTreeSet<usize>,
}

/// Messages on their way to cells. Those for one cell arrive in the order in which they were sent.
#[derive(Default)]
pub(super) struct Outbox {
    by_page: FxHashMap<usize, Vec<(Slot, Message)>>,
}

impl Outbox {
    #[inline]
    pub(super) fn send(&mut self, slot: Slot, message: Message) {
        self.by_page.entry(page_of(slot)).or_default().push((slot, message));
    }
}

impl Cells {
    fn page(&self, slot: Slot) -> Option<&Page> {
        self.pages.get(page_of(slot))?.as_deref()
    }

    pub(super) fn get(&self, slot: Slot) -> Option<&Cell> {
        self.page(slot)?.get(slot)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Cell> {
        self.pages.iter().flatten().flat_map(|page| page.cells())
    }

    /// The value at `time`, and when it next changes.
    pub(super) fn value_at(&self, slot: Slot, time: Time) -> (Value, Option<Time>) {
        self.get(slot).map(|cell| cell.value_at(time)).unwrap_or_default()
    }

    pub(super) fn final_type(&self, slot: Slot) -> Ty {
        self.get(slot).map_or(slot.default_type(), Cell::final_type)
    }

    /// Marks `slot` as changed, so that the next publishing compares its type again. Returns whether
    /// it was not marked yet. A cell that is settled, or loses its last user, is marked by itself.
    pub(super) fn mark_changed(&mut self, slot: Slot) -> bool {
        let Some(Some(page)) = self.pages.get_mut(page_of(slot)) else { return false };
        self.changed.insert(page_of(slot));
        page.mark_changed(slot)
    }

    pub(super) fn changed(&self) -> impl Iterator<Item = &Cell> {
        self.changed.iter().filter_map(|&it| self.pages[it].as_deref()).flat_map(Page::changed)
    }

    pub(super) fn clear_marks(&mut self) {
        for number in std::mem::take(&mut self.changed) {
            if let Some(page) = &mut self.pages[number] {
                page.clear_marks();
            }
        }
    }

    /// Only while nothing is due.
    pub(super) fn remove(&mut self, slot: Slot) {
        self.pages[page_of(slot)].take_if(|page| {
            page.remove(slot);
            page.cells().is_empty()
        });
    }

    /// The cells will have received the messages by the round at `time`.
    pub(super) fn post(&mut self, outbox: Outbox, time: Time) {
        for (number, messages) in outbox.by_page {
            self.pages.resize_with(self.pages.len().max(number + 1), || None);
            self.pages[number].get_or_insert_with(|| Box::new(Page::new())).inbox.push(messages);
            self.schedule(number, time);
        }
    }

    fn schedule(&mut self, number: usize, time: Time) {
        if let Some(page) = &mut self.pages[number]
            && page.due.is_none_or(|due| time < due)
        {
            page.due = Some(time);
            self.agenda.entry(time).or_default().push(number);
        }
    }

    pub(super) fn next_time(&self) -> Option<Time> {
        self.agenda.keys().next().copied()
    }

    /// Delivers the messages, and settles the cells that are due at `time`.
    pub(super) fn settle_due(
        &mut self,
        db: &dyn Db,
        index: Index,
        units: &Units,
        time: Time,
    ) -> Vec<Aftermath> {
        let numbers = self.agenda.remove(&time).unwrap_or_default().into_iter();
        let take = |number: usize| {
            Some((number, self.pages[number].take_if(|page| page.due == Some(time))?))
        };
        let mut due: Vec<(usize, Box<Page>)> = numbers.filter_map(take).collect();
        let work = |db: &dyn Db, (_, page): &mut (usize, Box<Page>)| {
            page.settle_due(&World::new(db, index), units, time)
        };
        let messages: usize = due.iter().map(|(_, page)| page.unread_messages()).sum();
        let aftermaths = if messages < FEWEST_SHARED_MESSAGES && due.len() < FEWEST_SHARED_PAGES {
            due.iter_mut().map(|page| work(db, page)).collect()
        } else {
            par_map_mut(db, &mut due, work)
        };
        for (number, page) in due {
            if let Some(next) = self.pages[number].insert(page).due.take() {
                self.schedule(number, next);
            }
            self.changed.insert(number);
        }
        aftermaths
    }
}

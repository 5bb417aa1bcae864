//! All the cells of one program, by pages, and when each page next has work.

use std::collections::{BTreeMap, BTreeSet};

use hulk_hir::build::{Index, World};
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::{Db, par_map_mut};

use super::cell::Cell;
use super::dependents::Dependents;
use super::fact::Value;
use super::page::{Outbox, Page, page_of};
use super::solver::Work;
use super::time::Time;
use super::unit::UnitId;
use super::units::Units;

/// A round with fewer messages and fewer pages is not worth sharing between threads.
const FEWEST_SHARED_PAGES: usize = 32;
const FEWEST_SHARED_MESSAGES: usize = 1000;

/// A slot without a cell is like one that has no facts.
#[derive(Default)]
pub(super) struct Cells {
    /// Slots are numbered across all programs, so there are gaps.
    pages: Vec<Option<Box<Page>>>,
    /// A page that is not due at that time any more is skipped.
    agenda: BTreeMap<Time, Vec<usize>>,
    /// The pages that may have finished cells.
    unpublished: BTreeSet<usize>,
}

impl Cells {
    fn page(&self, slot: Slot) -> Option<&Page> {
        self.pages.get(page_of(slot))?.as_deref()
    }

    pub(super) fn get(&self, slot: Slot) -> Option<&Cell> {
        self.page(slot)?.get(slot)
    }

    /// The value at `time`, and when it next changes.
    pub(super) fn value_at(&self, slot: Slot, time: Time) -> (Value, Option<Time>) {
        self.page(slot).and_then(|page| page.value_at(slot, time)).unwrap_or_default()
    }

    pub(super) fn prefetch_value(&self, slot: Slot) {
        self.page(slot).into_iter().for_each(|page| page.prefetch_value(slot));
    }

    pub(super) fn final_type(&self, slot: Slot) -> Ty {
        self.value_at(slot, Time::END).0.ty.unwrap_or(slot.default_type())
    }

    /// Marks `slot` for the next publishing to look at. Returns whether it was not marked yet.
    pub(super) fn finish(&mut self, slot: Slot) -> bool {
        let Some(Some(page)) = self.pages.get_mut(page_of(slot)) else { return false };
        self.unpublished.insert(page_of(slot));
        page.finish(slot)
    }

    pub(super) fn unpublished(&self) -> impl Iterator<Item = &Page> {
        self.unpublished.iter().filter_map(|&number| self.pages[number].as_deref())
    }

    pub(super) fn forget_finished(&mut self) {
        for number in std::mem::take(&mut self.unpublished) {
            self.pages[number].iter_mut().for_each(|page| page.forget_finished());
        }
    }

    /// Only while the agenda is empty.
    pub(super) fn remove(&mut self, slot: Slot) {
        let page = &mut self.pages[page_of(slot)];
        page.iter_mut().for_each(|page| page.remove(slot));
        page.take_if(|page| page.cells().is_empty());
    }

    /// The messages will be read at `time`, or before.
    pub(super) fn post(&mut self, outbox: Outbox, time: Time) {
        for (number, batch) in outbox.0 {
            self.pages.resize_with(self.pages.len().max(number + 1), || None);
            self.pages[number].get_or_insert_with(|| Box::new(Page::new())).inbox.push(batch);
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

    /// Advances the cells that are due, and returns the units that must look at them again.
    pub(super) fn advance(
        &mut self,
        db: &dyn Db,
        index: Index,
        units: &Units,
        time: Time,
        consulted_by: &mut Dependents<Name, Work>,
    ) -> Vec<UnitId> {
        let numbers = self.agenda.remove(&time).unwrap_or_default().into_iter();
        let take = |number: usize| {
            Some((number, self.pages[number].take_if(|page| page.due == Some(time))?))
        };
        let mut due: Vec<(usize, Box<Page>)> = numbers.filter_map(take).collect();
        let work = |db: &dyn Db, (_, page): &mut (usize, Box<Page>)| {
            page.advance(&World::new(db, index), units, time)
        };
        let messages: usize = due.iter().map(|(_, page)| page.unread_messages()).sum();
        let advances = if messages < FEWEST_SHARED_MESSAGES && due.len() < FEWEST_SHARED_PAGES {
            due.iter_mut().map(|page| work(db, page)).collect()
        } else {
            par_map_mut(db, &mut due, work)
        };

        let mut woken = Vec::new();
        for ((number, page), advance) in due.into_iter().zip(advances) {
            self.pages[number].insert(page).due = None;
            advance.next.into_iter().for_each(|next| self.schedule(number, next));
            self.unpublished.insert(number);
            woken.extend(advance.woken);
            consulted_by.record(advance.consulted);
        }
        woken
    }
}

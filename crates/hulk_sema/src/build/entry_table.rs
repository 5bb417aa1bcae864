//! Finds the [`Entry`] of a declaration, from any thread and mostly without a lock.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::Entry;
use crate::def::Def;

const RECENT_ENTRIES: usize = 2048;

#[derive(Clone, Copy)]
struct Recent {
    table: u64,
    def: Def,
    entry: Entry,
}

thread_local! {
    /// A declaration keeps its entry for as long as its table lives, so nothing here goes stale.
    static RECENT: RefCell<Vec<Option<Recent>>> = RefCell::new(vec![None; RECENT_ENTRIES]);
}

pub(crate) struct EntryTable {
    /// Unique in the process.
    id: u64,
    entries: DashMap<Def, Entry, FxBuildHasher>,
}

impl EntryTable {
    pub(super) fn with_capacity(capacity: usize) -> EntryTable {
        static TABLES: AtomicU64 = AtomicU64::new(0);
        let id = TABLES.fetch_add(1, Ordering::Relaxed);
        EntryTable { id, entries: DashMap::with_capacity_and_hasher(capacity, FxBuildHasher) }
    }

    pub(super) fn get(&self, def: Def) -> Option<Entry> {
        RECENT.with_borrow_mut(|recent| {
            let recent = &mut recent[FxBuildHasher.hash_one(def) as usize % RECENT_ENTRIES];
            if !recent.is_some_and(|it| it.table == self.id && it.def == def) {
                *recent = Some(Recent { table: self.id, def, entry: *self.entries.get(&def)? });
            }
            recent.map(|it| it.entry)
        })
    }

    pub(super) fn get_or_insert_with(&self, def: Def, make: impl FnOnce() -> Entry) -> Entry {
        *self.entries.entry(def).or_insert_with(make)
    }
}

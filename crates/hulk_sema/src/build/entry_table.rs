//! Finds the [`Entry`] of a declaration, from any thread and mostly without a lock.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::Entry;
use crate::def::Def;
use crate::def_map::DefMap;

const RECENT_ENTRIES: usize = 256;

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
    /// What the program declared at its first check, which is nearly all. It never changes, so
    /// threads share it without even a read lock passing between their caches.
    first: OnceLock<DefMap<Entry>>,
    later: DashMap<Def, Entry, FxBuildHasher>,
}

impl EntryTable {
    pub(super) fn new() -> EntryTable {
        static TABLES: AtomicU64 = AtomicU64::new(0);
        let id = TABLES.fetch_add(1, Ordering::Relaxed);
        EntryTable { id, first: OnceLock::new(), later: DashMap::default() }
    }

    /// It must come before any lookup.
    pub(super) fn start_with(&self, entries: DefMap<Entry>) {
        self.first.get_or_init(|| entries);
    }

    #[inline]
    pub(super) fn get(&self, def: Def) -> Option<Entry> {
        self.get_first(def).or_else(|| self.get_later(def))
    }

    /// Only of what the program declared at its first check. It is quicker to fail.
    #[inline]
    pub(super) fn get_first(&self, def: Def) -> Option<Entry> {
        self.first.get()?.get(def).copied()
    }

    pub(super) fn prefetch(&self, defs: impl Iterator<Item = Def>) {
        if let Some(first) = self.first.get() {
            first.prefetch(defs);
        }
    }

    #[inline(never)]
    fn get_later(&self, def: Def) -> Option<Entry> {
        RECENT.with_borrow_mut(|recent| {
            let recent = &mut recent[FxBuildHasher.hash_one(def) as usize % RECENT_ENTRIES];
            if !recent.is_some_and(|it| it.table == self.id && it.def == def) {
                *recent = Some(Recent { table: self.id, def, entry: *self.later.get(&def)? });
            }
            recent.map(|it| it.entry)
        })
    }

    /// For a declaration that [`EntryTable::get`] has not found.
    pub(super) fn get_or_insert_with(&self, def: Def, make: impl FnOnce() -> Entry) -> Entry {
        *self.later.entry(def).or_insert_with(make)
    }
}

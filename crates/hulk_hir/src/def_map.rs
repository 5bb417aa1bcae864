//! A map from declarations that keeps those of one file together in memory.
//!
//! One large hash table scatters them, so that nearly every lookup waits for main memory. Here the
//! few small tables that a file needs stay in the cache while it is worked on.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::def::Def;
use crate::prefetch::prefetch;

pub struct DefMap<V> {
    /// By [`Def::neighbourhood`].
    tables: Vec<FxHashMap<Def, V>>,
}

impl<V> Default for DefMap<V> {
    fn default() -> Self {
        DefMap { tables: Vec::new() }
    }
}

impl<V> DefMap<V> {
    /// An empty map with room for `defs`.
    pub(crate) fn with_room_for(defs: impl Iterator<Item = Def>) -> DefMap<V> {
        let mut counts = Vec::new();
        for index in defs.map(Def::neighbourhood) {
            counts.resize(counts.len().max(index + 1), 0);
            counts[index] += 1;
        }
        let table = |count| FxHashMap::with_capacity_and_hasher(count, FxBuildHasher);
        DefMap { tables: counts.into_iter().map(table).collect() }
    }

    #[inline]
    pub fn get(&self, def: Def) -> Option<&V> {
        self.tables.get(def.neighbourhood())?.get(&def)
    }

    /// Prefetches the whole of each table that has one of `defs`.
    pub fn prefetch(&self, defs: impl Iterator<Item = Def>) {
        let tables = defs.map(Def::neighbourhood).dedup().filter_map(|it| self.tables.get(it));
        for value in tables.flat_map(FxHashMap::values) {
            prefetch(value);
        }
    }

    pub fn entry(&mut self, def: Def) -> Entry<'_, Def, V> {
        self.table(def).entry(def)
    }

    pub fn insert(&mut self, def: Def, value: V) {
        self.table(def).insert(def, value);
    }

    pub fn remove(&mut self, def: Def) {
        self.table(def).remove(&def);
    }

    /// In no meaningful order.
    pub fn keys(&self) -> impl Iterator<Item = Def> {
        self.tables.iter().flat_map(FxHashMap::keys).copied()
    }

    fn table(&mut self, def: Def) -> &mut FxHashMap<Def, V> {
        let index = def.neighbourhood();
        if index >= self.tables.len() {
            self.tables.resize_with(index + 1, FxHashMap::default);
        }
        &mut self.tables[index]
    }
}

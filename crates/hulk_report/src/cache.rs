//! Shares one answer among the many findings of a check that ask for it.

use std::cell::RefCell;
use std::hash::Hash;

use hulk_sema::{Tracked, View};
use rustc_hash::FxHashMap;

/// Each who asks comes to depend on all that the answer does.
pub(crate) struct Cache<K, V>(RefCell<FxHashMap<K, Tracked<V>>>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Cache(RefCell::default())
    }
}

impl<K: Eq + Hash, V: Clone> Cache<K, V> {
    pub(crate) fn get(&self, view: &View<'_>, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(known) = self.0.borrow().get(&key) {
            return known.get(view).clone();
        }
        let computed = view.track(compute);
        self.0.borrow_mut().entry(key).or_insert(computed).get(view).clone()
    }
}

//! Keeps tracked values from one check to the next.

use std::cell::RefCell;
use std::hash::Hash;

use hulk_sema::{Changes, Tracked, View};
use rustc_hash::FxHashMap;

/// Tracked values by key. One is kept for as long as each round asks for it and finds it current.
pub(crate) struct Memo<K, V>(FxHashMap<K, Tracked<V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(FxHashMap::default())
    }
}

/// The use of a [`Memo`] during one check.
pub(crate) struct Round<'a, K, V> {
    view: &'a View<'a>,
    changes: &'a Changes,
    earlier: FxHashMap<K, Tracked<V>>,
    current: &'a mut FxHashMap<K, Tracked<V>>,
}

impl<K: Eq + Hash, V> Memo<K, V> {
    pub(crate) fn start_round<'a>(
        &'a mut self,
        view: &'a View<'a>,
        changes: &'a Changes,
    ) -> Round<'a, K, V> {
        let earlier = std::mem::take(&mut self.0);
        self.0.reserve(earlier.len());
        Round { view, changes, earlier, current: &mut self.0 }
    }
}

impl<K: Eq + Hash, V> Round<'_, K, V> {
    pub(crate) fn get_or_compute(&mut self, key: K, compute: impl FnOnce(&K) -> V) -> &V {
        let kept = self.earlier.remove(&key).filter(|it| !it.is_outdated(self.changes, self.view));
        let value = kept.unwrap_or_else(|| self.view.track(|| compute(&key)));
        self.current.entry(key).or_insert(value).get(self.view)
    }
}

/// Answers that many findings of one check ask for. Each who asks comes to depend on all that the
/// answer does.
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

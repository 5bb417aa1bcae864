//! Finds the work that a change outdates, without looking at the work that it does not.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

/// Remembers which `Dependent`s have read each `Key`.
///
/// A dependency is forgotten only when its key changes. So one may outlive its reason, which costs
/// one needless replay and never a wrong answer.
pub(super) struct Dependents<Key, Dependent> {
    by_key: FxHashMap<Key, FxHashSet<Dependent>>,
    /// Not yet sorted into `by_key`. That waits for the first change, which a batch check never has.
    log: Vec<(Key, Dependent)>,
    /// How long the log was after the first check.
    first_length: Option<usize>,
}

impl<Key, Dependent> Default for Dependents<Key, Dependent> {
    fn default() -> Self {
        Dependents { by_key: FxHashMap::default(), log: Vec::new(), first_length: None }
    }
}

impl<Key: Eq + Hash, Dependent: Eq + Hash> Dependents<Key, Dependent> {
    pub(super) fn record(&mut self, dependencies: impl IntoIterator<Item = (Key, Dependent)>) {
        self.log.extend(dependencies);
    }

    /// Those that have read `key`, in no order. They are forgotten, until they read it again.
    pub(super) fn take(&mut self, key: Key) -> FxHashSet<Dependent> {
        self.sort_log();
        self.by_key.remove(&key).unwrap_or_default()
    }

    /// Call it after each check. It keeps the log from growing for ever while no key changes.
    pub(super) fn drop_repeats(&mut self) {
        if self.log.len() > 2 * *self.first_length.get_or_insert(self.log.len()) {
            self.sort_log();
        }
    }

    fn sort_log(&mut self) {
        for (key, dependent) in std::mem::take(&mut self.log) {
            self.by_key.entry(key).or_default().insert(dependent);
        }
    }
}

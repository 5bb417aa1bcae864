//! Answers that a [`super::World`] keeps, so that it asks salsa only once.

use std::cell::RefCell;
use std::hash::Hash;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Global;
use crate::def::Def;
use crate::name::Name;
use crate::shared::Shared;
use crate::ty::{Signature, Ty};

/// It pays where one world serves many neighbouring bodies, as in a round of the solver.
#[derive(Default)]
pub(super) struct Memos {
    pub(super) globals: Memo<Name, Global>,
    pub(super) types: Memo<Name, Option<Ty>>,
    pub(super) signatures: Memo<Def, Option<Shared<Signature>>>,
    pub(super) methods: Memo<(Name, Name), Option<Def>>,
}

pub(super) struct Memo<K, V>(RefCell<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(RefCell::new(FxHashMap::with_capacity_and_hasher(200, FxBuildHasher)))
    }
}

impl<K: Eq + Hash, V: Copy> Memo<K, V> {
    pub(super) fn get_or(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some(&known) = self.0.borrow().get(&key) {
            return known;
        }
        let value = compute();
        self.0.borrow_mut().insert(key, value);
        value
    }
}

//! The types that inference has found, as the checker reads them.
//!
//! A body must depend on the inferred types that it reads, and on no others. That calls for an input
//! for each declaration, but setting 20,000 inputs would add a tenth to a cold check. So the types of
//! the first check go into one table that never changes, and a declaration's own input holds only the
//! types that have been revised since. A reader looks there first, and so depends on it.

use hulk_source::Db;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Entry, Index};
use crate::slot::Slot;
use crate::ty::Ty;

/// The types of all slots, as the first check found them.
#[derive(Default)]
pub struct FirstTypes {
    /// The slots of one file have neighbouring numbers. In blocks, their types lie together too.
    blocks: FxHashMap<usize, Box<[Option<Ty>; SLOTS_PER_BLOCK]>>,
}

const SLOTS_PER_BLOCK: usize = 32;

impl FirstTypes {
    pub(super) fn new(types: Vec<(Slot, Ty)>) -> FirstTypes {
        let mut first = FirstTypes::default();
        for (slot, ty) in types {
            let block = first.blocks.entry(slot.number() / SLOTS_PER_BLOCK).or_default();
            block[slot.number() % SLOTS_PER_BLOCK] = Some(ty);
        }
        first
    }

    fn get(&self, slot: Slot) -> Option<Ty> {
        self.blocks.get(&(slot.number() / SLOTS_PER_BLOCK))?[slot.number() % SLOTS_PER_BLOCK]
    }
}

/// The slots of one declaration whose types have changed since the first check, sorted by number.
#[derive(Default)]
pub struct RevisedTypes(SmallVec<[(Slot, Ty); 2]>);

impl RevisedTypes {
    fn get(&self, slot: Slot) -> Option<Ty> {
        let position = self.0.binary_search_by_key(&slot.number(), |(slot, _)| slot.number());
        position.ok().map(|position| self.0[position].1)
    }

    /// A copy in which the slots of `changes` have their new types.
    pub fn with(&self, changes: impl Iterator<Item = (Slot, Ty)>) -> RevisedTypes {
        let mut types: SmallVec<[_; 2]> = changes.chain(self.0.iter().copied()).collect();
        // The sort is stable, so the new type of a slot comes first and is the one that is kept.
        types.sort_by_key(|(slot, _)| slot.number());
        types.dedup_by_key(|(slot, _)| *slot);
        RevisedTypes(types)
    }
}

impl Entry {
    /// The type of one of this declaration's slots.
    pub fn inferred_type(self, db: &dyn Db, index: Index, slot: Slot) -> Ty {
        (self.revised_types(db, slot).get(slot))
            .or_else(|| index.first_inferred(db).get(slot))
            .unwrap_or(slot.default_type())
    }
}

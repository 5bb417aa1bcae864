//! The types that inference has found for one declaration, as the checker reads them.

use smallvec::SmallVec;

use crate::slot::Slot;
use crate::ty::Ty;

/// Sorted by slot number, and without the slots that have their [default](Slot::default_type).
#[derive(Default)]
pub struct InferredTypes(SmallVec<[(Slot, Ty); 2]>);

impl InferredTypes {
    pub fn get(&self, slot: Slot) -> Ty {
        let position = self.0.binary_search_by_key(&slot.number(), |(slot, _)| slot.number());
        position.map_or_else(|_| slot.default_type(), |position| self.0[position].1)
    }

    /// A copy in which the slots of `changes` have their new types.
    pub fn with(&self, changes: impl Iterator<Item = (Slot, Ty)>) -> InferredTypes {
        let mut types: SmallVec<[_; 2]> = changes.chain(self.0.iter().copied()).collect();
        // The sort is stable, so the new type of a slot comes first and is the one that is kept.
        types.sort_by_key(|(slot, _)| slot.number());
        types.dedup_by_key(|(slot, _)| *slot);
        types.retain(|(slot, ty)| *ty != slot.default_type());
        InferredTypes(types)
    }
}

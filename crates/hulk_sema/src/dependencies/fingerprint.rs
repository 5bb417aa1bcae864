//! A summary of a set in 256 bits, which can tell at once that two sets have nothing in common.
//!
//! Each member sets the bit that it hashes to. After a save, nearly every standing diagnostic has no
//! bit in common with the changes, and its full list of dependencies is not even fetched.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Default)]
pub(crate) struct Fingerprint([u64; 4]);

impl Fingerprint {
    /// It meets every other that is not empty.
    pub(crate) const FULL: Fingerprint = Fingerprint([u64::MAX; 4]);

    pub(crate) fn add_all(&mut self, members: impl IntoIterator<Item = impl Hash>) {
        for member in members {
            let bit = usize::from((FxBuildHasher.hash_one(member) >> 32) as u8);
            self.0[bit / 64] |= 1 << (bit % 64);
        }
    }

    pub(crate) fn merge(&mut self, other: Fingerprint) {
        self.0 = std::array::from_fn(|word| self.0[word] | other.0[word]);
    }

    /// False only if the two sets have no common member.
    pub(crate) fn may_meet(self, other: Fingerprint) -> bool {
        self.0.iter().zip(other.0).any(|(own, other)| own & other != 0)
    }
}

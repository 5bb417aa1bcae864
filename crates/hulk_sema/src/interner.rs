//! Gives equal values one number, from any thread, and keeps them for the life of the process.
//!
//! The caller picks the shard. Values of one shard get neighbouring numbers and lie together in
//! memory, which is what the interners on offer lack.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// How many numbers a shard takes at a time.
const BLOCK: usize = 32;

pub(crate) struct Interner<T, const SHARDS: usize> {
    blocks: boxcar::Vec<[OnceLock<T>; BLOCK]>,
    shards: [Mutex<Shard>; SHARDS],
}

struct Shard {
    numbers: HashTable<u32>,
    unused: Range<usize>,
}

impl<T, const SHARDS: usize> Interner<T, SHARDS> {
    pub(crate) const fn new() -> Self {
        let shards =
            [const { Mutex::new(Shard { numbers: HashTable::new(), unused: 0..0 }) }; SHARDS];
        Interner { blocks: boxcar::Vec::new(), shards }
    }

    #[inline]
    pub(crate) fn get(&self, number: u32) -> &T {
        self.place(number as usize).get().expect("the number was given out")
    }

    #[inline]
    fn place(&self, number: usize) -> &OnceLock<T> {
        &self.blocks[number / BLOCK][number % BLOCK]
    }

    /// Equal values must come with the same `shard`, which can be any number.
    pub(crate) fn intern(&self, shard: usize, value: T) -> u32
    where
        T: Hash + Eq,
    {
        let hash = FxBuildHasher.hash_one(&value);
        let mut shard = self.shards[shard % SHARDS].lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&number) = shard.numbers.find(hash, |&number| *self.get(number) == value) {
            return number;
        }
        let number = shard.unused.next().unwrap_or_else(|| {
            let first = self.blocks.push([const { OnceLock::new() }; BLOCK]) * BLOCK;
            shard.unused = first + 1..first + BLOCK;
            first
        });
        self.place(number).get_or_init(|| value);
        let rehash = |&number: &u32| FxBuildHasher.hash_one(self.get(number));
        *shard.numbers.insert_unique(hash, number as u32, rehash).get()
    }
}

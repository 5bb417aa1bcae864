//! Gives equal values one number, from any thread, and keeps them for the life of the process.
//!
//! The values are split into shards, each with its own lock. The caller may choose a value's shard,
//! and the values of one shard get neighbouring numbers and lie together in memory. No interner on
//! offer allows that, and a cold check is much slower without it.

use std::hash::{BuildHasher, Hash};
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// How many blocks of values a shard's hash table has room for at first. Growing it is slow, since
/// it stores only numbers and must hash each value again.
const BLOCKS_EXPECTED: usize = 14;

/// A shard reserves `BLOCK` consecutive numbers at a time.
pub struct Interner<T, const SHARDS: usize, const BLOCK: usize> {
    blocks: boxcar::Vec<[OnceLock<T>; BLOCK]>,
    shards: [Mutex<Shard>; SHARDS],
}

struct Shard {
    numbers: HashTable<u32>,
    /// What is left of the block that it reserved last.
    unused: Range<usize>,
}

impl<T: Hash, const SHARDS: usize, const BLOCK: usize> Interner<T, SHARDS, BLOCK> {
    pub const fn new() -> Self {
        let shards =
            [const { Mutex::new(Shard { numbers: HashTable::new(), unused: 0..0 }) }; SHARDS];
        Interner { blocks: boxcar::Vec::new(), shards }
    }

    #[inline]
    pub fn get(&self, number: u32) -> &T {
        self.place(number as usize).get().expect("the number was given out")
    }

    #[inline]
    fn place(&self, number: usize) -> &OnceLock<T> {
        &self.blocks[number / BLOCK][number % BLOCK]
    }

    /// Equal values must come with the same `shard`, which can be any number. Without one, values
    /// are spread evenly. `value` must hash as the `T` that it becomes does.
    pub fn intern<New>(&self, shard: Option<usize>, value: New) -> u32
    where
        New: Hash + Into<T>,
        T: PartialEq<New>,
    {
        let hash = FxBuildHasher.hash_one(&value);
        // The middle bits of the hash, since the shard's table uses those at both ends.
        let shard = &self.shards[shard.unwrap_or((hash >> 32) as usize) % SHARDS];
        let mut shard = shard.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&number) = shard.numbers.find(hash, |&number| *self.get(number) == value) {
            return number;
        }
        let number = shard.unused.next().unwrap_or_else(|| {
            let first = self.blocks.push([const { OnceLock::new() }; BLOCK]) * BLOCK;
            shard.unused = first + 1..first + BLOCK;
            first
        });
        self.place(number).get_or_init(|| value.into());
        let rehash = |&number: &u32| FxBuildHasher.hash_one(self.get(number));
        if shard.numbers.is_empty() {
            shard.numbers.reserve(BLOCKS_EXPECTED * BLOCK, rehash);
        }
        *shard.numbers.insert_unique(hash, number as u32, rehash).get()
    }
}

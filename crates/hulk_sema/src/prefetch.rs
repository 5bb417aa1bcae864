//! Asks for memory a little before it is needed.
//!
//! A large program does not fit the processor's cache, and each stage comes back to bodies that the
//! one before has left. Asking for those of a whole group at once makes the waits overlap.

use prefetch_index::prefetch_index;

/// Enough bodies to keep the memory bus busy, and few enough that they fit the nearest cache.
pub(crate) const GROUP: usize = 16;

const CACHE_LINE: usize = 64;
/// More would push the rest of the group out of the cache.
const MOST_BYTES: usize = 64 * CACHE_LINE;

/// Both ends of `value`.
#[inline]
pub(crate) fn prefetch<T>(value: &T) {
    prefetch_list(std::iter::once(value));
}

/// `values` must lie one after another. None of them is read.
#[inline]
pub(crate) fn prefetch_list<'a, T: 'a>(mut values: impl ExactSizeIterator<Item = &'a T>) {
    let (count, size) = (values.len(), size_of::<T>());
    let Some(first) = values.next().map(std::slice::from_ref) else { return };
    let end = count.min(MOST_BYTES.div_ceil(size));
    let mut index = 0;
    while index < end {
        prefetch_index(first, index);
        index += (CACHE_LINE / size).max(1);
    }
    prefetch_index(first, end);
}

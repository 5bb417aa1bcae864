//! Asks for memory a little before it is needed.
//!
//! A large program does not fit the processor's cache, and each stage comes back to bodies that the
//! one before has left. Asking for those of a whole group at once makes the waits overlap.

use branches::prefetch_read_data;

/// Enough bodies to keep the memory bus busy.
pub const GROUP: usize = 32;

const CACHE_LINE: usize = 64;
/// More would push the rest of the group out of the cache.
const MOST_BYTES: usize = 128 * CACHE_LINE;
/// Some processors drop most of a burst of requests that are meant for the first level.
const SECOND_LEVEL: i32 = 1;

#[inline]
pub fn prefetch<T: ?Sized>(value: &T) {
    prefetch_bytes(std::ptr::from_ref(value).cast(), size_of_val(value));
}

/// For values that lie one after another, but are not to be had as a slice.
#[inline]
pub fn prefetch_list<'a, T: 'a>(mut values: impl ExactSizeIterator<Item = &'a T>) {
    let length = values.len() * size_of::<T>();
    if let Some(first) = values.next() {
        prefetch_bytes(std::ptr::from_ref(first).cast(), length);
    }
}

#[inline]
fn prefetch_bytes(start: *const u8, length: usize) {
    let Some(last) = length.min(MOST_BYTES).checked_sub(1) else { return };
    let mut offset = 0;
    while offset < last {
        prefetch_read_data::<u8, SECOND_LEVEL>(start.wrapping_add(offset));
        offset += CACHE_LINE;
    }
    prefetch_read_data::<u8, SECOND_LEVEL>(start.wrapping_add(last));
}

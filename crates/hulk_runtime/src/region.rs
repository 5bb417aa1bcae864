//! A range of addresses that costs memory only where it is touched.

use std::ops::Range;

use memmap2::{MmapMut, MmapOptions};

/// A request is not cut below this.
const SMALLEST: usize = 1 << 20;

/// Zeroed, page-aligned memory that never moves.
pub struct Region {
    start: *mut u8,
    map: MmapMut,
}

impl Region {
    /// Reserves `bytes`, or fewer where the address space is limited.
    pub fn reserve(bytes: usize) -> Option<Region> {
        let reserve = |bytes| MmapOptions::new().len(bytes).no_reserve_swap().map_anon().ok();
        let mut map = reserve(bytes).or_else(|| {
            let halves = std::iter::successors(Some(bytes / 2), |size| Some(size / 2));
            let fitting = halves.take_while(|&size| size >= SMALLEST).find_map(reserve)?.len();
            // The rest of the process needs addresses too.
            reserve((fitting / 2) & !(SMALLEST / 2 - 1))
        })?;
        Some(Region { start: map.as_mut_ptr(), map })
    }

    pub fn start(&self) -> *mut u8 {
        self.start
    }

    pub fn size(&self) -> usize {
        self.map.len()
    }

    /// Fewer page faults and misses, at the price of touching memory in larger steps.
    pub(crate) fn prefer_huge_pages(&self) {
        // Without them the region works all the same.
        #[cfg(target_os = "linux")]
        let _ = self.map.advise(memmap2::Advice::HugePage);
    }

    /// Gives the memory behind a range back to the system, whose contents are then undefined. The
    /// range must start on a page.
    pub(crate) unsafe fn release(&self, range: Range<usize>) {
        // SAFETY: the caller has no more use for the contents. A refusal only costs memory.
        #[cfg(unix)]
        let _ = unsafe {
            let advice = memmap2::UncheckedAdvice::DontNeed;
            self.map.unchecked_advise_range(advice, range.start, range.len())
        };
        #[cfg(not(unix))]
        let _ = range;
    }
}

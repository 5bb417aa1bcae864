//! Allocation, and when to collect.
//!
//! Objects are born in a nursery, by bumping a pointer. A minor collection copies its survivors to
//! the old space, and a major one slides the old space's survivors together in place.

mod compact;
mod scavenge;

use crate::layout::{WATCHED, WORD};
use crate::object::{Kind, Object, Shapes};
use crate::{Any, Fault, Region};

const MEGABYTE: usize = 1 << 20;
/// The nursery starts small enough for the processor's second cache.
const SMALLEST_NURSERY: usize = MEGABYTE / 2;
const LARGEST_NURSERY: usize = 16 * MEGABYTE;
/// The nursery doubles after a minor collection that handled more than one part in this many of
/// its size, and halves after one that handled less than one in `SHRINK_BELOW`.
const GROW_ABOVE: usize = 24;
const SHRINK_BELOW: usize = 256;
/// Visiting a frame or a root costs about as much as copying this many bytes.
const ROOT_COST: usize = 16;
/// The old space may grow by what survived a major collection, and this, before the next.
const OLD_HEADROOM: usize = 16 * MEGABYTE;
/// A vector no longer than this is scanned whole after a store. A longer one logs the slot.
const SHORT_VECTOR: usize = 64;
/// When every allocation collects, an old space up to this size is compacted each time.
const ALWAYS_COMPACTED: usize = 16 << 10;
/// Fills what a collection has emptied, when every allocation collects.
const POISON: u8 = 0xDB;
/// The most bytes that one collection poisons. Few objects are larger.
const MOST_POISONED: usize = 256;

/// The values that an engine holds outside the heap.
pub trait Roots {
    /// Visits each live `Any` exactly once. The visitor may change it.
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Any));

    /// About how many frames `visit` walks. The deeper the stack, the rarer the collections.
    fn depth(&self) -> usize {
        0
    }
}

#[repr(C)]
pub(crate) struct Heap {
    pub(crate) top: u64,
    pub(crate) limit: u64,
    nursery: Space,
    /// How much of the nursery is filled between collections.
    nursery_size: usize,
    old: Space,
    old_top: u64,
    /// The size of the old space that starts a major collection.
    major_threshold: usize,
    /// The most that the old space may hold between collections.
    old_limit: usize,
    /// The most of the old space that has been touched since memory was last given back.
    old_peak: usize,
    /// Old objects that may refer to young ones. They are not `WATCHED`; all other old ones are.
    changed_objects: Vec<Object>,
    /// Elements of long old vectors that may refer to young objects.
    changed_slots: Vec<*mut Any>,
    /// The slots logged that have not yet paid for scanning a whole vector instead.
    slot_credit: usize,
    /// Whether the first nursery has proved too small. Until then, huge pages would cost more time
    /// than they save.
    is_busy: bool,
    collect_always: bool,
    pub(crate) shapes: Shapes,
    /// The nursery, then the old space, then room for one more nursery of survivors.
    region: Region,
}

#[derive(Clone, Copy)]
struct Space {
    start: u64,
    size: u64,
}

impl Space {
    /// False for every immediate value.
    #[inline]
    fn holds(self, value: Any) -> bool {
        value.0.wrapping_sub(self.start) < self.size
    }
}

impl Heap {
    pub(crate) fn new(shapes: Shapes, limit: usize, collect_always: bool) -> Result<Heap, Fault> {
        let nursery_for = |limit: usize| (limit / 8).min(LARGEST_NURSERY) & !(WORD - 1);
        let region = Region::reserve(limit + nursery_for(limit) + WORD);
        let region = region.ok_or(Fault::OutOfMemory)?;
        let nursery_capacity = nursery_for(limit.min(region.size()));
        let old_limit = region.size() - 2 * nursery_capacity;
        let start = region.start().expose_provenance() as u64;
        let nursery = Space { start, size: nursery_capacity as u64 };
        let old = Space { start: start + nursery.size, size: region.size() as u64 - nursery.size };
        let nursery_size = nursery_capacity.min(SMALLEST_NURSERY);
        Ok(Heap {
            top: start,
            limit: if collect_always { 0 } else { start + nursery_size as u64 },
            nursery,
            nursery_size,
            old,
            old_top: old.start,
            major_threshold: if collect_always { 0 } else { OLD_HEADROOM.min(old_limit) },
            old_limit,
            old_peak: 0,
            changed_objects: Vec::new(),
            changed_slots: Vec::new(),
            slot_credit: 0,
            is_busy: false,
            collect_always,
            shapes,
            region,
        })
    }

    /// No object can be larger.
    pub(crate) fn capacity(&self) -> usize {
        self.old_limit
    }

    /// Whether [`Heap::bump`] will find room.
    #[inline(always)]
    pub(crate) fn has_room(&self, size: usize) -> bool {
        self.top.checked_add(size as u64).is_some_and(|end| end <= self.limit)
    }

    /// Room in the nursery, if there is some. `size` is a multiple of a word.
    #[inline(always)]
    pub(crate) fn bump(&mut self, size: usize) -> Option<Object> {
        self.has_room(size).then(|| {
            self.top += size as u64;
            Object::at(self.top - size as u64)
        })
    }

    /// Makes room where [`Heap::bump`] found none. The object must be written in full before the
    /// next allocation, and those stores need no barrier.
    pub(crate) unsafe fn allocate_slowly(
        &mut self,
        size: usize,
        roots: &mut dyn Roots,
    ) -> Result<Object, Fault> {
        if size > self.old_limit {
            return Err(Fault::OutOfMemory);
        }
        if !self.collect_always && !std::mem::replace(&mut self.is_busy, true) {
            self.region.prefer_huge_pages();
        }
        let is_large = size > self.nursery_size / 2;
        let old_demand = if is_large { size } else { 0 };
        if !is_large || self.collect_always || self.old_size() + size > self.major_threshold {
            // SAFETY: the roots are complete.
            unsafe { self.collect(old_demand, roots)? };
        }
        let top = if is_large { &mut self.old_top } else { &mut self.top };
        let object = Object::at(*top);
        *top += size as u64;
        if is_large {
            self.changed_objects.push(object);
        }
        Ok(object)
    }

    fn old_size(&self) -> usize {
        (self.old_top - self.old.start) as usize
    }

    /// Empties the nursery, and leaves room for `demand` more bytes in the old space.
    unsafe fn collect(&mut self, demand: usize, roots: &mut dyn Roots) -> Result<(), Fault> {
        // SAFETY: the roots are complete.
        let work = unsafe { self.scavenge(roots) };
        self.restart_nursery(work + ROOT_COST * roots.depth());
        self.old_peak = self.old_peak.max(self.old_size());
        if self.old_size() + demand <= self.major_threshold {
            return Ok(());
        }
        // SAFETY: the roots are complete, and the nursery is empty.
        unsafe { self.compact(roots) };
        let needed = self.old_size() + demand;
        // A heap that is all but full would spend its time collecting.
        if needed > self.old_limit - self.old_limit / 32 {
            return Err(Fault::OutOfMemory);
        }
        let threshold = match self.collect_always {
            true if needed < ALWAYS_COMPACTED => 0,
            true => needed + needed / 16,
            false => 2 * needed + OLD_HEADROOM,
        };
        self.major_threshold = threshold.min(self.old_limit);
        self.release_unused();
        Ok(())
    }

    fn restart_nursery(&mut self, work: usize) {
        let capacity = self.nursery.size as usize;
        if self.collect_always {
            // New objects go on from here, so a stale reference finds poison and not its successor.
            let filled = (self.top - self.nursery.start) as usize;
            let fresh = filled.min(MOST_POISONED);
            // SAFETY: this is the end of the nursery's used part, which is now garbage.
            unsafe { self.region.start().add(filled - fresh).write_bytes(POISON, fresh) };
            if filled > self.nursery_size / 2 {
                self.top = self.nursery.start;
            }
            return;
        }
        let previous = self.nursery_size;
        if work > previous / GROW_ABOVE {
            self.nursery_size = (2 * previous).min(capacity);
        } else if work < previous / SHRINK_BELOW {
            self.nursery_size = (previous / 2).max(SMALLEST_NURSERY).min(capacity);
        }
        self.top = self.nursery.start;
        self.limit = self.top + self.nursery_size as u64;
    }

    /// Gives back the memory that a program needed once, and is not about to need again.
    fn release_unused(&mut self) {
        let kept = self.major_threshold.max(self.old_size()) + LARGEST_NURSERY;
        if self.old_peak > 2 * kept {
            let old_offset = self.nursery.size as usize;
            let from = (old_offset + kept).next_multiple_of(2 * MEGABYTE);
            // SAFETY: all objects lie below `kept`.
            unsafe { self.region.release(from..old_offset + self.old_peak) };
            self.old_peak = kept;
        }
    }

    /// The write barrier's slow path: `slot`, in the `WATCHED` object, has just been set.
    #[inline]
    pub(crate) unsafe fn remember(&mut self, object: Object, slot: *mut Any) {
        // SAFETY: the object is live, and the slot is in it.
        unsafe {
            if object.kind() == Kind::AnyVector && object.length() > SHORT_VECTOR {
                if !self.nursery.holds(*slot) {
                    return;
                }
                // The credit bounds both the log and the cost of scanning by the number of stores.
                let Some(credit) = self.slot_credit.checked_sub(object.length()) else {
                    self.slot_credit += 1;
                    return self.changed_slots.push(slot);
                };
                self.slot_credit = credit;
            }
            object.set_header(object.header() & !WATCHED);
        }
        self.changed_objects.push(object);
    }
}

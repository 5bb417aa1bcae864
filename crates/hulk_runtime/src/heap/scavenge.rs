//! The minor collection: Cheney's copy of the nursery's survivors to the end of the old space.

use super::{Heap, ROOT_COST, Roots, Space};
use crate::Any;
use crate::layout::{WATCHED, WORD};
use crate::object::{Object, Shapes};

/// Set in the header of an object that has been copied. The other bits are the copy's address.
const FORWARDED: u64 = 1 << 63;
/// Up to this size, a loop is quicker than a call to copy memory.
const SMALL_OBJECT: usize = 8 * WORD;

struct Scavenger<'a> {
    shapes: &'a Shapes,
    nursery: Space,
    top: u64,
}

impl Heap {
    /// Leaves nothing live in the nursery. Gives the cost, in bytes copied or their equivalent.
    pub(super) unsafe fn scavenge(&mut self, roots: &mut dyn Roots) -> usize {
        let shapes = &self.shapes;
        let mut scavenger = Scavenger { shapes, nursery: self.nursery, top: self.old_top };
        let mut work = 0;
        roots.visit(&mut |root| {
            work += ROOT_COST;
            // SAFETY: a root holds a live value.
            unsafe { scavenger.forward(root) }
        });
        // SAFETY: old objects stay in place until a major collection, which comes only after these
        // lists have been emptied. The copies lie one after another from `old_top` on.
        unsafe {
            self.changed_slots.drain(..).for_each(|slot| scavenger.forward(slot));
            for object in self.changed_objects.drain(..) {
                shapes.scan(object, |slot| scavenger.forward(slot));
                object.set_header(object.header() | WATCHED);
            }
            let mut scanned = self.old_top;
            while scanned < scavenger.top {
                scanned += shapes.scan(Object::at(scanned), |slot| scavenger.forward(slot)) as u64;
            }
        }
        self.slot_credit = 0;
        work += (scavenger.top - self.old_top) as usize;
        self.old_top = scavenger.top;
        work
    }
}

impl Scavenger<'_> {
    /// If the slot refers to a young object, makes it refer to that object's copy.
    #[inline(always)]
    unsafe fn forward(&mut self, slot: *mut Any) {
        // SAFETY: the slot holds a live value, and the old space has room for a whole nursery.
        unsafe {
            if !self.nursery.holds(*slot) {
                return;
            }
            let object = (*slot).object();
            let header = object.header();
            if header & FORWARDED != 0 {
                *slot = Any(header & !FORWARDED);
                return;
            }
            let (size, copy) = (self.shapes.size(object), Object::at(self.top));
            self.top += size as u64;
            if size <= SMALL_OBJECT {
                for offset in (WORD..SMALL_OBJECT).step_by(WORD).take_while(|&at| at < size) {
                    // Volatile, or the compiler makes this loop into that call.
                    copy.pointer::<u64>(offset).write_volatile(object.get(offset));
                }
            } else {
                copy.pointer::<u8>(0).copy_from_nonoverlapping(object.pointer(0), size);
            }
            copy.set_header(header | WATCHED);
            object.set_header(copy.0 | FORWARDED);
            *slot = copy.any();
        }
    }
}

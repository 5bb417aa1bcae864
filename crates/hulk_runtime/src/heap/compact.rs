//! The major collection: marks the old space in a bitmap, and slides the survivors down in order.
//!
//! The bitmap has a bit for every live word, so an object's new address is a count of bits. That
//! needs no forwarding pointers and no second space.

use super::{Heap, Roots, Space};
use crate::Any;
use crate::layout::WORD;
use crate::object::Object;

const BLOCK: usize = u64::BITS as usize;

struct LiveWords {
    space: Space,
    bits: Vec<u64>,
}

impl Heap {
    /// The nursery must be empty.
    pub(super) unsafe fn compact(&mut self, roots: &mut dyn Roots) {
        let space = Space { start: self.old.start, size: self.old_size() as u64 };
        // SAFETY: the roots are complete.
        let live = unsafe { self.mark(space, roots) };
        let mut total = 0;
        let count = |bits: &u64| {
            let after = total + u64::from(bits.count_ones());
            std::mem::replace(&mut total, after)
        };
        let live_before: Vec<u64> = live.bits.iter().map(count).collect();
        if total * WORD as u64 == space.size {
            return;
        }
        // What survives for long settles at the bottom, and then never moves.
        let settled = live.bits.iter().take_while(|&&bits| bits == u64::MAX).count() * BLOCK * WORD;
        let moving =
            Space { start: space.start + settled as u64, size: space.size - settled as u64 };
        let relocate = |value: &mut Any| {
            if moving.holds(*value) {
                let word = live.word_of(value.object());
                let earlier = live.bits[word / BLOCK] & !(u64::MAX << (word % BLOCK));
                let words = live_before[word / BLOCK] + u64::from(earlier.count_ones());
                *value = Any(space.start + words * WORD as u64);
            }
        };
        roots.visit(&mut |root| relocate(root));
        let (mut word, mut top) = (0, space.start);
        while let Some(run_start) = live.next(word, true) {
            let run_end = live.next(run_start, false).expect("the bitmap ends in a dead word");
            let start = space.start + (run_start * WORD) as u64;
            let size = (run_end - run_start) * WORD;
            // SAFETY: a run of live words is a row of whole objects. It moves down, over nothing
            // but garbage and objects that have already moved.
            unsafe {
                let mut object = start;
                while object < start + size as u64 {
                    object += self.shapes.scan(Object::at(object), |at| relocate(&mut *at)) as u64;
                }
                if top != start {
                    Object::at(top).pointer::<u8>(0).copy_from(Object::at(start).pointer(0), size);
                }
            }
            (word, top) = (run_end, top + size as u64);
        }
        self.old_top = top;
    }

    unsafe fn mark(&self, space: Space, roots: &mut dyn Roots) -> LiveWords {
        let mut live = LiveWords { space, bits: vec![0; space.size as usize / WORD / BLOCK + 1] };
        let mut pending = Vec::new();
        roots.visit(&mut |root| live.reach(*root, &mut pending));
        while let Some(object) = pending.pop() {
            // SAFETY: only live objects are reached, and `scan` gives their own slots.
            let size = unsafe { self.shapes.scan(object, |slot| live.reach(*slot, &mut pending)) };
            live.fill(live.word_of(object), size / WORD);
        }
        live
    }
}

impl LiveWords {
    #[inline(always)]
    fn word_of(&self, object: Object) -> usize {
        (object.0 - self.space.start) as usize / WORD
    }

    /// Marks the first word of an object not seen before, and queues the object.
    #[inline(always)]
    fn reach(&mut self, value: Any, pending: &mut Vec<Object>) {
        if self.space.holds(value) {
            let word = self.word_of(value.object());
            let (bits, bit) = (&mut self.bits[word / BLOCK], 1 << (word % BLOCK));
            if *bits & bit == 0 {
                *bits |= bit;
                pending.push(value.object());
            }
        }
    }

    #[inline(always)]
    fn fill(&mut self, mut word: usize, mut count: usize) {
        while count > 0 {
            let step = count.min(BLOCK - word % BLOCK);
            self.bits[word / BLOCK] |= u64::MAX >> (BLOCK - step) << (word % BLOCK);
            (word, count) = (word + step, count - step);
        }
    }

    /// The first word from `word` on that is live, or else dead.
    fn next(&self, word: usize, is_live: bool) -> Option<usize> {
        let flip = if is_live { 0 } else { u64::MAX };
        let mut block = word / BLOCK;
        let mut bits = (self.bits[block] ^ flip) & u64::MAX << (word % BLOCK);
        while bits == 0 {
            block += 1;
            bits = self.bits.get(block)? ^ flip;
        }
        Some(block * BLOCK + bits.trailing_zeros() as usize)
    }
}

//! Joins texts: measures the parts, allocates once, and copies each part straight to its place.

use super::{
    BUFFER, BUFFER_BYTES, FLAT_BYTES, NON_ASCII, SHARED_SIZE, START, USED_END, USED_START,
    bytes_of, encoding_flag, size,
};
use crate::layout::LENGTH;
use crate::object::{Kind, Object};
use crate::text::TextForms;
use crate::{Any, Fault, Roots, Runtime};

/// A string shorter than this is quicker to copy than to share.
const SHORTEST_SHARED: usize = 96;

/// A part long enough to build on, and how many bytes go before and after it.
#[derive(Clone, Copy)]
struct Base {
    position: usize,
    before: usize,
    after: usize,
}

/// Where the bytes of the result go.
#[derive(Clone, Copy)]
enum Plan {
    Flat,
    /// Around the base, in its buffer.
    InPlace(Base),
    NewBuffer {
        start: usize,
        capacity: usize,
    },
}

impl Runtime<'_> {
    /// The text forms of `parts`, joined.
    pub unsafe fn concatenate(
        &mut self,
        parts: &[Any],
        roots: &mut dyn Roots,
    ) -> Result<Any, Fault> {
        // SAFETY: the parts are live, and are held if the allocation can move them. It has the size
        // that the plan needs for text of this length.
        unsafe {
            let (length, encoding, base) = self.measure(parts)?;
            let plan = match base {
                None => Plan::Flat,
                Some(Base { position, before: 0, after: 0 }) => return Ok(parts[position]),
                Some(base) => self.plan_around(parts[base.position].object(), base, length),
            };
            let size = match plan {
                Plan::Flat => size(Kind::FlatString, length),
                Plan::InPlace(_) => SHARED_SIZE,
                Plan::NewBuffer { capacity, .. } => {
                    size(Kind::StringBuffer, capacity) + SHARED_SIZE
                }
            };
            let mut held;
            let (memory, parts) = match self.heap.bump(size) {
                Some(memory) => (memory, parts),
                None => {
                    held = parts.to_vec();
                    (self.allocate_holding(size, &mut held, roots)?, &held[..])
                }
            };
            let (string, text, skipped) = self.lay_out(plan, memory, parts, length);
            string.set_header(string.header() | encoding);
            self.copy_parts(parts, skipped, text);
            Ok(string.any())
        }
    }

    /// Gives the length and the encoding flag of the result, and its longest part if that is long.
    /// The text of each part that is not a string goes to the scratch memory.
    #[inline(always)]
    unsafe fn measure(&mut self, parts: &[Any]) -> Result<(usize, u64, Option<Base>), Fault> {
        self.clear_scratch();
        let (forms, limit) = (TextForms { classes: &self.classes }, self.heap.capacity());
        let (mut length, mut encoding) = (0, 0);
        let (mut base, mut longest) = (None, SHORTEST_SHARED - 1);
        for (position, &part) in parts.iter().enumerate() {
            // SAFETY: the parts are live.
            length += unsafe {
                if let Some(bytes) = bytes_of(part) {
                    encoding |= part.object().header() & NON_ASCII;
                    if bytes.len() > longest {
                        (base, longest) = (Some((position, length)), bytes.len());
                    }
                    bytes.len()
                } else {
                    let start = self.scratch.len();
                    forms.write_within(part, &mut self.scratch, limit)?;
                    self.scratch_ends.push(self.scratch.len());
                    if part.is_address() {
                        encoding |= encoding_flag(&self.scratch[start..]);
                    }
                    self.scratch.len() - start
                }
            };
            if length > limit {
                return Err(Fault::OutOfMemory);
            }
        }
        let base = base.map(|(position, before)| Base {
            position,
            before,
            after: length - before - longest,
        });
        Ok((length, encoding, base))
    }

    #[inline(always)]
    unsafe fn plan_around(&self, string: Object, base: Base, length: usize) -> Plan {
        // SAFETY: the string is live.
        let (room_before, room_after) = unsafe { room_around(string) };
        if base.before <= room_before && base.after <= room_after {
            return Plan::InPlace(base);
        }
        // An end that grows gets room to grow on. The other keeps what it had.
        let slack = (length / 2 + SHORTEST_SHARED).min(self.heap.capacity() / 16);
        let spare = |added, room: usize| if added > 0 { slack } else { room.min(slack) };
        let start = spare(base.before, room_before);
        Plan::NewBuffer { start, capacity: start + length + spare(base.after, room_after) }
    }

    /// Writes all but the text. Gives the string, where its text goes, and the position of a part
    /// that is already there.
    #[inline(always)]
    unsafe fn lay_out(
        &self,
        plan: Plan,
        memory: Object,
        parts: &[Any],
        length: usize,
    ) -> (Object, *mut u8, Option<usize>) {
        let tag = self.string_tag();
        // SAFETY: the memory has the plan's size, and a base with room around it is shared.
        unsafe {
            let (string, buffer, start, skipped) = match plan {
                Plan::Flat => {
                    memory.set_header(Kind::FlatString.header(tag));
                    memory.set(LENGTH, length as u64);
                    return (memory, memory.pointer(FLAT_BYTES), None);
                }
                Plan::InPlace(Base { position, before, after }) => {
                    let base = parts[position].object();
                    let (buffer, start) = (Object::at(base.get(BUFFER)), base.get(START) as usize);
                    buffer.set(USED_START, buffer.get(USED_START) - before as u64);
                    buffer.set(USED_END, buffer.get(USED_END) + after as u64);
                    (memory, buffer, start - before, Some(position))
                }
                Plan::NewBuffer { start, capacity } => {
                    memory.set_header(Kind::StringBuffer.header(tag));
                    memory.set(LENGTH, capacity as u64);
                    memory.set(USED_START, start as u64);
                    memory.set(USED_END, (start + length) as u64);
                    let string = Object::at(memory.0 + size(Kind::StringBuffer, capacity) as u64);
                    (string, memory, start, None)
                }
            };
            string.set_header(Kind::SharedString.header(tag));
            string.set(LENGTH, length as u64);
            string.set(BUFFER, buffer.0);
            string.set(START, start as u64);
            (string, buffer.pointer(BUFFER_BYTES + start), skipped)
        }
    }

    #[inline(always)]
    unsafe fn copy_parts(&self, parts: &[Any], skipped: Option<usize>, mut text: *mut u8) {
        let (mut start, mut ends) = (0, self.scratch_ends.iter().copied());
        for (position, &part) in parts.iter().enumerate() {
            // SAFETY: the parts are live, and the text has room for them all. But for the part that
            // is skipped, that room is no other string's.
            unsafe {
                let bytes = bytes_of(part).unwrap_or_else(|| {
                    let end = ends.next().unwrap_or(start);
                    &self.scratch[std::mem::replace(&mut start, end)..end]
                });
                if skipped != Some(position) {
                    copy(bytes, text);
                }
                text = text.add(bytes.len());
            }
        }
    }
}

/// Most parts are a few bytes, which two overlapping moves copy sooner than a call.
#[inline(always)]
unsafe fn copy(bytes: &[u8], to: *mut u8) {
    // SAFETY: `to` has room for the bytes, and each move lies within them.
    let both_ends = |width: usize| unsafe {
        let last = bytes.len() - width;
        to.copy_from_nonoverlapping(bytes.as_ptr(), width);
        to.add(last).copy_from_nonoverlapping(bytes.as_ptr().add(last), width);
    };
    match bytes.len() {
        1 => both_ends(1),
        2..4 => both_ends(2),
        4..8 => both_ends(4),
        8..=16 => both_ends(8),
        // SAFETY: as above.
        length => unsafe { to.copy_from_nonoverlapping(bytes.as_ptr(), length) },
    }
}

/// How many bytes a longer string can take before and after this one without a copy.
#[inline(always)]
unsafe fn room_around(string: Object) -> (usize, usize) {
    // SAFETY: the string is live, and so is the buffer of a shared one.
    unsafe {
        if string.kind() != Kind::SharedString {
            return (0, 0);
        }
        let (buffer, start) = (Object::at(string.get(BUFFER)), string.get(START) as usize);
        let end = start + string.length();
        let before = if buffer.get(USED_START) as usize == start { start } else { 0 };
        let after = if buffer.get(USED_END) as usize == end { buffer.length() - end } else { 0 };
        (before, after)
    }
}

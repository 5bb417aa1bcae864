//! Joins texts: measures the parts, allocates once, and copies each part straight to its place.

use super::split::{self, CONTESTED};
use super::{
    BUFFER, BUFFER_BYTES, FLAT_BYTES, NON_ASCII, SHARED_SIZE, START, USED_END, USED_START,
    bytes_of, encoding_flag, room_around, size,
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
    /// In a split string, but for the base, which stays in its buffer.
    Split(Base),
    NewBuffer {
        start: usize,
        capacity: usize,
        /// [`CONTESTED`] or nothing.
        flags: u64,
    },
}

/// A part that is not copied, and how many bytes of the result's text it stands for.
#[derive(Clone, Copy)]
struct Skipped {
    position: usize,
    length: usize,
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
                Plan::Split(base) => split::size_for(base.before + base.after),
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
    /// The text of each part that is not a string in one piece goes to the scratch memory.
    #[inline(always)]
    unsafe fn measure(&mut self, parts: &[Any]) -> Result<(usize, u64, Option<Base>), Fault> {
        self.clear_scratch();
        let (forms, limit) = (TextForms { classes: &self.classes }, self.heap.capacity());
        let (mut length, mut encoding) = (0, 0);
        let (mut base, mut longest) = (None, SHORTEST_SHARED - 1);
        for (position, &part) in parts.iter().enumerate() {
            // SAFETY: the parts are live.
            length += unsafe {
                if let Some(bytes) = bytes_of(part).or_else(|| split::join(split::as_split(part)?))
                {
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
                    let own = self.scratch.len() - start;
                    if own > longest && split::as_split(part).is_some() {
                        (base, longest) = (Some((position, length)), own);
                    }
                    own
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
        let slack = (length / 2 + SHORTEST_SHARED).min(self.heap.capacity() / 16);
        // SAFETY: the string is live, and so is the buffer of a shared one.
        let ((room_before, room_after), flags) = unsafe {
            match string.kind() {
                Kind::FlatString => ((0, 0), 0),
                // It could not be joined, and may have been growing at either end.
                Kind::SplitString => ((slack, slack), CONTESTED),
                _ => {
                    let (buffer, start) = (Object::at(string.get(BUFFER)), string.get(START));
                    let end = start + string.length() as u64;
                    let is_taken = (base.before > 0 && buffer.get(USED_START) != start)
                        || (base.after > 0 && buffer.get(USED_END) != end);
                    if is_taken || buffer.header() & CONTESTED != 0 {
                        buffer.set_header(buffer.header() | CONTESTED);
                        return Plan::Split(base);
                    }
                    let room = room_around(buffer, start as usize..end as usize);
                    if base.before <= room.0 && base.after <= room.1 {
                        return Plan::InPlace(base);
                    }
                    (room, 0)
                }
            }
        };
        // An end that grows gets room to grow on. The other keeps what it had.
        let spare = |added, room: usize| if added > 0 { slack } else { room.min(slack) };
        let start = spare(base.before, room_before);
        Plan::NewBuffer { start, capacity: start + length + spare(base.after, room_after), flags }
    }

    /// Writes all but the text. Gives the string, where its text goes, and a part that is already
    /// in its place.
    #[inline(always)]
    unsafe fn lay_out(
        &self,
        plan: Plan,
        memory: Object,
        parts: &[Any],
        length: usize,
    ) -> (Object, *mut u8, Option<Skipped>) {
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
                    let skipped = Skipped { position, length: base.length() };
                    (memory, buffer, start - before, Some(skipped))
                }
                Plan::Split(Base { position, before, after }) => {
                    let text = split::lay_out(memory, parts[position].object(), before, after);
                    return (memory, text, Some(Skipped { position, length: 0 }));
                }
                Plan::NewBuffer { start, capacity, flags } => {
                    memory.set_header(Kind::StringBuffer.header(tag) | flags);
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
    unsafe fn copy_parts(&self, parts: &[Any], skipped: Option<Skipped>, mut text: *mut u8) {
        let (mut start, mut ends) = (0, self.scratch_ends.iter().copied());
        for (position, &part) in parts.iter().enumerate() {
            // SAFETY: the parts are live, and the text has room for them all. But for the part that
            // is skipped, that room is no other string's.
            unsafe {
                let bytes = bytes_of(part).unwrap_or_else(|| {
                    let end = ends.next().unwrap_or(start);
                    &self.scratch[std::mem::replace(&mut start, end)..end]
                });
                match skipped.filter(|skipped| skipped.position == position) {
                    Some(skipped) => text = text.add(skipped.length),
                    None => {
                        copy(bytes, text);
                        text = text.add(bytes.len());
                    }
                }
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

//! Strings that keep their newest text to themselves, so that a string can be extended in two ways.
//!
//! Only one longer string can take the room beside a shared string. In this loop the test would
//! take it at every pass, and leave the assignment to copy all of `s`:
//!
//! ```text
//! while (s @ "!" != t) s := s @ "x";
//! ```
//!
//! So once a string finds the room taken, its buffer is *contested*, and extending a string there
//! gives a *split* string: the range in the buffer, with the new text held in the string itself.
//! That text moves to the buffer only when the split string is extended in turn. Above, that happens
//! to `s @ "x"` and never to `s @ "!"`.

use std::slice;

use super::{BUFFER, BUFFER_BYTES, START, USED_END, USED_START, bytes_of, room_around};
use crate::Any;
use crate::layout::{LENGTH, WORD};
use crate::object::{Kind, Object};
use crate::value::Unpacked;

/// Set in the header of a buffer whose room two strings have wanted.
pub(super) const CONTESTED: u64 = 1 << 34;

/// The lengths of the text before the range and after it. Up to here it is a shared string.
const BEFORE: usize = 4 * WORD;
const AFTER: usize = 5 * WORD;
const OWN_BYTES: usize = 6 * WORD;

/// The size of one that holds `own_length` bytes itself.
pub(super) fn size_for(own_length: usize) -> usize {
    OWN_BYTES + own_length.next_multiple_of(WORD)
}

pub(crate) unsafe fn size_of(string: Object) -> usize {
    // SAFETY: the string is live and split.
    size_for(unsafe { string.get(BEFORE) + string.get(AFTER) } as usize)
}

/// Makes `memory` a split string around the shared string `base`. Gives where its own text goes.
pub(super) unsafe fn lay_out(memory: Object, base: Object, before: usize, after: usize) -> *mut u8 {
    // SAFETY: the memory has the size for this text, and the base is live.
    unsafe {
        memory.set_header(Kind::SplitString.header(base.tag()));
        memory.set(LENGTH, (before + base.length() + after) as u64);
        memory.set(BUFFER, base.get(BUFFER));
        memory.set(START, base.get(START));
        memory.set(BEFORE, before as u64);
        memory.set(AFTER, after as u64);
    }
    memory.pointer(OWN_BYTES)
}

#[inline(always)]
pub(super) unsafe fn as_split(value: Any) -> Option<Object> {
    let Unpacked::Object(object) = value.unpack() else { return None };
    // SAFETY: the value is live.
    (unsafe { object.kind() } == Kind::SplitString).then_some(object)
}

/// The text before the range, the range, and the text after it.
pub(super) unsafe fn pieces<'a>(string: Object) -> [&'a [u8]; 3] {
    // SAFETY: the string is live and split, and so its buffer is live.
    unsafe {
        let (before, after) = (string.get(BEFORE) as usize, string.get(AFTER) as usize);
        let own = slice::from_raw_parts(string.pointer(OWN_BYTES), before + after);
        let start = BUFFER_BYTES + string.get(START) as usize;
        let range = Object::at(string.get(BUFFER)).pointer(start);
        [&own[..before], slice::from_raw_parts(range, string.length() - own.len()), &own[before..]]
    }
}

/// Moves a split string's own text to its buffer, if the room is free, and gives all its bytes. It
/// is a shared string from then on. That is smaller, and the collector reclaims the rest.
pub(super) unsafe fn join<'a>(string: Object) -> Option<&'a [u8]> {
    // SAFETY: the string is live and split, and no other string has the room that it takes.
    unsafe {
        let [before, range, after] = pieces(string);
        let (buffer, start) = (Object::at(string.get(BUFFER)), string.get(START) as usize);
        let end = start + range.len();
        let (room_before, room_after) = room_around(buffer, start..end);
        if before.len() > room_before || after.len() > room_after {
            return None;
        }
        for (text, position) in [(before, start - before.len()), (after, end)] {
            let room = buffer.pointer::<u8>(BUFFER_BYTES + position);
            room.copy_from_nonoverlapping(text.as_ptr(), text.len());
        }
        buffer.set(USED_START, buffer.get(USED_START) - before.len() as u64);
        buffer.set(USED_END, buffer.get(USED_END) + after.len() as u64);
        string.set(START, (start - before.len()) as u64);
        string.set_kind(Kind::SharedString);
        bytes_of(string.any())
    }
}

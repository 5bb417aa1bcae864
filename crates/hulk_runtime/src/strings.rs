//! Immutable UTF-8 strings that are cheap to extend at either end.
//!
//! A *flat* string holds its bytes. A *shared* string is a range of a buffer with room to spare. If
//! the range reaches the edge of what the buffer has handed out, a longer string takes the room
//! beside it and copies nothing old. So building a string piece by piece takes linear time. Where
//! two strings want the same room, they become [split] strings.

mod concatenate;
pub(crate) mod split;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use hulk_ir::ClassId;

use crate::layout::{LENGTH, WORD};
use crate::object::{Kind, Object};
use crate::value::Unpacked;
use crate::{Any, Fault, Roots, Runtime};

/// Set in a string's header unless each of its bytes is a character.
const NON_ASCII: u64 = 1 << 33;

const FLAT_BYTES: usize = 2 * WORD;

pub(crate) const BUFFER: usize = 2 * WORD;
const START: usize = 3 * WORD;
const SHARED_SIZE: usize = 4 * WORD;

/// The range of a buffer's bytes that strings use. Its length is its capacity.
const USED_START: usize = 2 * WORD;
const USED_END: usize = 3 * WORD;
const BUFFER_BYTES: usize = 4 * WORD;

/// After a longer text than this, the scratch memory is given back.
const SCRATCH_KEPT: usize = 1 << 20;

#[inline]
pub(crate) fn size(kind: Kind, length: usize) -> usize {
    match kind {
        Kind::FlatString => FLAT_BYTES + length.next_multiple_of(WORD),
        Kind::StringBuffer => BUFFER_BYTES + length.next_multiple_of(WORD),
        _ => SHARED_SIZE,
    }
}

/// The bytes of a flat or a shared string. They are valid until the next allocation.
#[inline(always)]
pub(crate) unsafe fn bytes_of<'a>(value: Any) -> Option<&'a [u8]> {
    let Unpacked::Object(string) = value.unpack() else { return None };
    // SAFETY: the value is live, and its kind says where its bytes are.
    unsafe {
        let start = match string.kind() {
            Kind::FlatString => string.pointer(FLAT_BYTES),
            Kind::SharedString => {
                Object::at(string.get(BUFFER)).pointer(BUFFER_BYTES + string.get(START) as usize)
            }
            _ => return None,
        };
        Some(std::slice::from_raw_parts(start, string.length()))
    }
}

/// The text of any string, in pieces that are valid until the next allocation. Any other value has
/// the empty text.
#[inline]
pub(crate) unsafe fn pieces_of<'a>(string: Any) -> [&'a str; 3] {
    // SAFETY: the value is live, and strings are only ever made of whole UTF-8 texts.
    unsafe {
        let pieces = match split::as_split(string) {
            Some(string) => split::pieces(string),
            None => [bytes_of(string).unwrap_or_default(), &[], &[]],
        };
        pieces.map(|piece| str::from_utf8_unchecked(piece))
    }
}

/// Like [`pieces_of`], in one piece.
pub(crate) unsafe fn text_of<'a>(string: Any) -> Cow<'a, str> {
    // SAFETY: the value is live.
    match unsafe { pieces_of(string) } {
        [whole, "", ""] => whole.into(),
        pieces => pieces.concat().into(),
    }
}

#[inline(always)]
unsafe fn is_string(value: Any) -> bool {
    // SAFETY: the value is live.
    matches!(value.unpack(), Unpacked::Object(object) if unsafe { object.kind() }.is_string())
}

/// Whether both are strings, with the same text.
#[inline]
pub(crate) unsafe fn have_same_text(left: Any, right: Any) -> bool {
    // SAFETY: both are live, and nothing moves while their bytes are borrowed.
    unsafe {
        is_string(left)
            && is_string(right)
            && left.object().length() == right.object().length()
            && match bytes_of(left).zip(bytes_of(right)) {
                Some((left, right)) => left == right,
                None => compare(left, right).is_eq(),
            }
    }
}

/// By character codes, whose order is that of their UTF-8 bytes.
pub(crate) unsafe fn compare(left: Any, right: Any) -> Ordering {
    let [mut lefts, mut rights] = [left, right].map(|string| {
        // SAFETY: both are live.
        unsafe { pieces_of(string) }.into_iter().map(str::as_bytes).filter(|each| !each.is_empty())
    });
    let (mut left, mut right): (&[u8], &[u8]) = (&[], &[]);
    loop {
        for (rest, pieces) in [(&mut left, &mut lefts), (&mut right, &mut rights)] {
            if rest.is_empty() {
                *rest = pieces.next().unwrap_or_default();
            }
        }
        let common = left.len().min(right.len());
        match left[..common].cmp(&right[..common]) {
            _ if common == 0 => return left.len().cmp(&right.len()),
            Ordering::Equal => (left, right) = (&left[common..], &right[common..]),
            order => return order,
        }
    }
}

/// Whether the positions of a string's characters are those of its bytes.
unsafe fn is_ascii(string: Any) -> bool {
    // SAFETY: a string is live in the heap.
    unsafe { !is_string(string) || string.object().header() & NON_ASCII == 0 }
}

pub(crate) unsafe fn character_count(string: Any) -> usize {
    // SAFETY: the string is live.
    let (pieces, is_ascii) = unsafe { (pieces_of(string), is_ascii(string)) };
    pieces.iter().map(|piece| if is_ascii { piece.len() } else { piece.chars().count() }).sum()
}

/// Splits a text after `count` characters, and takes those that it has off the count.
fn split_characters<'a>(text: &'a str, count: &mut usize, is_ascii: bool) -> (&'a str, &'a str) {
    let (characters, bytes) = if is_ascii {
        (text.len().min(*count), text.len().min(*count))
    } else {
        let taken = text.chars().take(*count);
        taken.fold((0, 0), |(characters, bytes), each| (characters + 1, bytes + each.len_utf8()))
    };
    *count -= characters;
    text.split_at(bytes)
}

/// How many bytes a longer string can take before and after a range of a buffer without a copy.
#[inline(always)]
unsafe fn room_around(buffer: Object, Range { start, end }: Range<usize>) -> (usize, usize) {
    // SAFETY: the buffer is live.
    unsafe {
        let before = if buffer.get(USED_START) as usize == start { start } else { 0 };
        let after = if buffer.get(USED_END) as usize == end { buffer.length() - end } else { 0 };
        (before, after)
    }
}

#[inline]
fn encoding_flag(text: &[u8]) -> u64 {
    if text.is_ascii() { 0 } else { NON_ASCII }
}

#[inline]
unsafe fn write_flat(string: Object, tag: u32, text: &[u8]) -> Any {
    // SAFETY: the caller has allocated a flat string of this length, apart from `text`.
    unsafe {
        string.set_header(Kind::FlatString.header(tag) | encoding_flag(text));
        string.set(LENGTH, text.len() as u64);
        string.pointer::<u8>(FLAT_BYTES).copy_from_nonoverlapping(text.as_ptr(), text.len());
    }
    string.any()
}

/// A module's strings, laid out as flat strings outside the heap, where the collector ignores them.
pub(crate) struct Constants {
    pub(crate) values: Vec<Any>,
    _words: Vec<u64>,
}

impl Constants {
    pub(crate) fn new(texts: &[Arc<str>], tag: u32) -> Constants {
        let size_of = |text: &Arc<str>| size(Kind::FlatString, text.len());
        let mut words = vec![0_u64; texts.iter().map(size_of).sum::<usize>() / WORD];
        let mut next = words.as_mut_ptr().expose_provenance() as u64;
        let place = |text: &Arc<str>| {
            let string = Object::at(next);
            next += size_of(text) as u64;
            // SAFETY: `words` has room for all the strings, one after another.
            unsafe { write_flat(string, tag, text.as_bytes()) }
        };
        Constants { values: texts.iter().map(place).collect(), _words: words }
    }
}

impl Runtime<'_> {
    #[inline]
    fn string_tag(&self) -> u32 {
        self.classes.hierarchy.tag(ClassId::STRING)
    }

    /// A string of the UTF-8 text in the scratch memory.
    #[inline]
    pub(crate) unsafe fn scratch_string(&mut self, roots: &mut dyn Roots) -> Result<Any, Fault> {
        let size = size(Kind::FlatString, self.scratch.len());
        // SAFETY: the roots are complete, and the string has the size for its text.
        unsafe {
            let string = self.allocate_holding(size, &mut [], roots)?;
            Ok(write_flat(string, self.string_tag(), &self.scratch))
        }
    }

    #[inline]
    pub(crate) fn clear_scratch(&mut self) {
        if self.scratch.capacity() > SCRATCH_KEPT {
            self.scratch = Vec::new();
        }
        self.scratch.clear();
        self.scratch_ends.clear();
    }

    /// `count` characters from the one at `start`.
    pub(crate) unsafe fn substring(
        &mut self,
        string: Any,
        start: i64,
        count: i64,
        roots: &mut dyn Roots,
    ) -> Result<Any, Fault> {
        // SAFETY: the string is live, and its text is copied before the allocation.
        unsafe {
            let is_ascii = is_ascii(string);
            // No string is as long as a negative number becomes.
            let [mut to_skip, mut to_take] =
                [start, count].map(|number| usize::try_from(number).unwrap_or(usize::MAX));
            self.clear_scratch();
            for piece in pieces_of(string) {
                let (_, rest) = split_characters(piece, &mut to_skip, is_ascii);
                let (part, _) = split_characters(rest, &mut to_take, is_ascii);
                self.scratch.extend_from_slice(part.as_bytes());
            }
            if to_skip > 0 || to_take > 0 {
                let length = character_count(string) as i64;
                return Err(Fault::BadSubstring { start, count, length });
            }
            self.scratch_string(roots)
        }
    }
}

//! Immutable UTF-8 strings that are cheap to extend at either end.
//!
//! A *flat* string holds its bytes. A *shared* string is a range of a buffer with room to spare. If
//! the range reaches the edge of what the buffer has handed out, a longer string takes the room
//! beside it and copies nothing old. So building a string piece by piece takes linear time.

mod concatenate;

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

/// The bytes of a value that is a string. They are valid until the next allocation.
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

/// The text of a string, valid until the next allocation. Any other value has the empty text.
pub(crate) unsafe fn text_of<'a>(string: Any) -> &'a str {
    // SAFETY: the value is live, and strings are only ever made of whole UTF-8 texts.
    unsafe { str::from_utf8_unchecked(bytes_of(string).unwrap_or_default()) }
}

/// Whether the positions of a string's characters are those of its bytes.
unsafe fn is_ascii(string: Any) -> bool {
    // SAFETY: a value that has bytes is live in the heap.
    unsafe { bytes_of(string).is_none() || string.object().header() & NON_ASCII == 0 }
}

pub(crate) unsafe fn character_count(string: Any) -> usize {
    // SAFETY: the string is live.
    let (text, is_ascii) = unsafe { (text_of(string), is_ascii(string)) };
    if is_ascii { text.len() } else { text.chars().count() }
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
            let split = |text: &'static str, characters: i64| {
                let characters = usize::try_from(characters).ok()?;
                let offsets = || text.char_indices().map(|(at, _)| at).chain([text.len()]);
                text.split_at_checked(if is_ascii {
                    characters
                } else {
                    offsets().nth(characters)?
                })
            };
            let part = split(text_of(string), start).and_then(|(_, rest)| split(rest, count));
            let Some((part, _)) = part else {
                let length = character_count(string) as i64;
                return Err(Fault::BadSubstring { start, count, length });
            };
            self.clear_scratch();
            self.scratch.extend_from_slice(part.as_bytes());
            self.scratch_string(roots)
        }
    }
}

//! Where every bit is: all that an engine must know to do an operation in line. Offsets are bytes.

use std::mem::offset_of;

use hulk_ir::Type;

use crate::Runtime;
use crate::heap::Heap;
use crate::object::Kind;

/// The size of a value, and the alignment of everything in the heap.
pub const WORD: usize = 8;

/// An `Any` below this is an address, or 0 for the unset value.
pub const IMMEDIATE_START: u64 = 1 << 48;
/// A boxed integer is this, with the integer in the low 32 bits.
pub const INT_TAG: u64 = IMMEDIATE_START;
/// A boxed boolean is this, plus 0 or 1.
pub const BOOL_TAG: u64 = IMMEDIATE_START | 1 << 32;
/// A boxed float is its bits plus this. No NaN that arithmetic makes is large enough to wrap.
pub const FLOAT_OFFSET: u64 = 1 << 49;

/// Set in the header of an old object whose next store of an `Any` the collector must hear of.
/// The low 32 bits of a header are the class's tag, and a new object's header is just that.
pub const WATCHED: u64 = 1 << 32;
/// The byte of a header whose lowest bit is [`WATCHED`].
pub const WATCHED_BYTE: usize = if cfg!(target_endian = "little") { 4 } else { 3 };

/// An object's fields, a word each.
pub const FIELDS: usize = WORD;
/// A vector's number of elements.
pub const LENGTH: usize = WORD;
pub const CURSOR: usize = 2 * WORD;
pub const ELEMENTS: usize = 3 * WORD;

/// In a [`Runtime`]: the address of the next allocation.
pub const TOP: usize = offset_of!(Runtime, heap) + offset_of!(Heap, top);
/// In a [`Runtime`]: the address past which no allocation may end.
pub const LIMIT: usize = offset_of!(Runtime, heap) + offset_of!(Heap, limit);
/// In a [`Runtime`]: a pointer to the globals, a word each.
pub const GLOBALS: usize = offset_of!(Runtime, globals);
/// In a [`Runtime`]: a pointer to the string constants, an `Any` each.
pub const STRINGS: usize = offset_of!(Runtime, strings);

pub const fn object_size(field_count: u32) -> usize {
    FIELDS + WORD * field_count as usize
}

pub const fn element_size(element: Type) -> usize {
    match element {
        Type::Bool => 1,
        Type::Float | Type::Int | Type::Any => WORD,
    }
}

/// Saturates, so that an absurd length is merely too large.
pub const fn vector_size(element: Type, length: usize) -> usize {
    length.saturating_mul(element_size(element)).saturating_add(ELEMENTS + WORD - 1) & !(WORD - 1)
}

pub const fn vector_header(tag: u32, element: Type) -> u64 {
    Kind::vector_of(element).header(tag)
}

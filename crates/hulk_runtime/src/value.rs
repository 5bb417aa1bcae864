//! The 64 bits of a value that knows its class.

use crate::layout::{BOOL_TAG, FLOAT_OFFSET, IMMEDIATE_START, INT_TAG};
use crate::object::Object;

/// Unset, a float, a 32-bit integer, a boolean, or the address of something in the heap. `==`
/// compares bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Any(pub u64);

pub(crate) enum Unpacked {
    Unset,
    Float(f64),
    Int(i64),
    Bool(bool),
    Object(Object),
}

impl Any {
    pub const UNSET: Any = Any(0);

    #[inline]
    pub fn from_float(number: f64) -> Any {
        Any(number.to_bits().wrapping_add(FLOAT_OFFSET))
    }

    /// Keeps the low 32 bits.
    #[inline]
    pub fn from_int(number: i64) -> Any {
        Any(INT_TAG | u64::from(number as u32))
    }

    #[inline]
    pub fn from_bool(truth: bool) -> Any {
        Any(BOOL_TAG | u64::from(truth))
    }

    #[inline]
    pub fn to_float(self) -> f64 {
        f64::from_bits(self.0.wrapping_sub(FLOAT_OFFSET))
    }

    #[inline]
    pub fn to_int(self) -> i64 {
        i64::from(self.0 as i32)
    }

    #[inline]
    pub fn to_bool(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline]
    pub(crate) fn is_address(self) -> bool {
        (1..IMMEDIATE_START).contains(&self.0)
    }

    #[inline]
    pub(crate) fn unpack(self) -> Unpacked {
        match self.0 {
            _ if self.is_address() => Unpacked::Object(self.object()),
            FLOAT_OFFSET.. => Unpacked::Float(self.to_float()),
            ..INT_TAG => Unpacked::Unset,
            INT_TAG..BOOL_TAG => Unpacked::Int(self.to_int()),
            BOOL_TAG.. => Unpacked::Bool(self.to_bool()),
        }
    }

    /// Takes it for an address.
    #[inline]
    pub(crate) fn object(self) -> Object {
        Object::at(self.0)
    }
}

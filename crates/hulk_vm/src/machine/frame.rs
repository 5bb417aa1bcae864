//! A function's registers on the stack, and the link to its caller just below them.

use hulk_runtime::Any;

use super::Position;
use crate::operand::{Call, Read, Write};
use crate::program::LINK_WORDS;

/// The address of register 0.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Frame(pub(super) *mut u64);

const _: () = assert!(size_of::<Position>() <= LINK_WORDS as usize * size_of::<u64>());

macro_rules! accessors {
    ($($get:ident, $set:ident: $ty:ty;)*) => {$(
        #[inline(always)]
        pub(super) unsafe fn $get(self, register: Read) -> $ty {
            // SAFETY: the register is in the frame, and any bits are valid for the type.
            unsafe { *self.0.add(register.0 as usize).cast() }
        }

        #[inline(always)]
        pub(super) unsafe fn $set(self, register: Write, value: $ty) {
            // SAFETY: the register is in the frame.
            unsafe { *self.0.add(register.0 as usize).cast() = value }
        }
    )*};
}

impl Frame {
    accessors! {
        bits, set_bits: u64;
        int, set_int: i64;
        float, set_float: f64;
        any, set_any: Any;
    }

    #[inline(always)]
    pub(super) unsafe fn set_bool(self, register: Write, truth: bool) {
        // SAFETY: the register is in the frame.
        unsafe { self.set_bits(register, truth.into()) }
    }

    /// The frame that a call from this one gets.
    #[inline(always)]
    pub(super) fn above(self, call: &Call) -> Frame {
        Frame(self.0.wrapping_add(call.shift as usize))
    }

    /// Gives a new frame its link and its first arguments.
    #[inline(always)]
    pub(super) unsafe fn enter(self, call: &Call, caller: Position) {
        // SAFETY: the stack has room for the frame, and the caller's shift left room for the link.
        unsafe {
            self.0.sub(LINK_WORDS as usize).cast::<Position>().write(caller);
            for (register, argument) in (0..).zip(call.arguments) {
                self.set_bits(Write(register), caller.frame.bits(argument));
            }
        }
    }

    /// The call that made this frame.
    #[inline(always)]
    pub(super) unsafe fn caller(self) -> Position {
        // SAFETY: `enter` wrote the link.
        unsafe { self.0.sub(LINK_WORDS as usize).cast::<Position>().read() }
    }
}

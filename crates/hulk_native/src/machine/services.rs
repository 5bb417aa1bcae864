//! The Rust functions that compiled code calls.
//!
//! Each `unsafe fn` here must be called as its [`Linkage`] says, with live operands of the types
//! that the IR gives them.

use std::slice;

use hulk_ir::Type::{self, Any as Word, Bool, Float, Int};
use hulk_ir::{Builtin, ClassId, ErrorCode, FieldId, SelectorId, UnsetUse, arithmetic};
use hulk_runtime::{Any, Failure, Fault, Runtime, helpers};

use super::frames::{FrameRecord, Frames};
use super::{Machine, switch};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Linkage {
    /// Called with its operands alone. It neither collects nor fails.
    Direct,
    /// Called through a stub, which passes the machine and its own frame first.
    Stub,
    /// Through a stub that takes its operands from the machine, leaves its result there, and saves
    /// every register. So a rare call costs the code around it nothing.
    Rare,
    /// Like `Rare`, for a service that does not return, and so saves nothing.
    Fatal,
}

macro_rules! services {
    ($($name:ident $linkage:ident ($($parameter:ident),*) -> $result:expr => $function:path;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) enum Service {
            $($name,)*
        }

        impl Service {
            pub(crate) const ALL: [Service; [$(Service::$name),*].len()] = [$(Service::$name),*];

            pub(crate) fn linkage(self) -> Linkage {
                match self { $(Service::$name => Linkage::$linkage,)* }
            }

            pub(crate) fn parameters(self) -> &'static [Type] {
                match self { $(Service::$name => &[$($parameter),*],)* }
            }

            pub(crate) fn result(self) -> Option<Type> {
                match self { $(Service::$name => $result.into(),)* }
            }

            pub(super) fn address(self) -> *const () {
                match self { $(Service::$name => $function as *const (),)* }
            }
        }
    };
}

services! {
    Power Direct (Float, Float) -> Float => arithmetic::power;
    Sin Direct (Float) -> Float => arithmetic::sin;
    Cos Direct (Float) -> Float => arithmetic::cos;
    Exp Direct (Float) -> Float => arithmetic::exp;
    Log Direct (Float, Float) -> Float => arithmetic::log;
    Equal Direct (Word, Word) -> Bool => helpers::equal;
    Random Direct (Word) -> Float => helpers::random;
    Remainder Rare (Float, Float) -> Float => remainder;
    Remember Rare (Word, Word) -> None => remember;
    Allocate Rare (Int) -> Word => allocate;
    NewVector Stub (Int, Int, Word) -> Word => new_vector;
    VectorOf Stub (Int, Word, Int) -> Word => vector_of;
    Concatenate Stub (Word, Int) -> Word => concatenate;
    Builtin Stub (Int, Word, Int) -> Word => builtin;
    FailFloatIndex Fatal (Float, Int) -> None => fail_float_index;
    FailIntIndex Fatal (Int, Int) -> None => fail_int_index;
    FailLength Fatal (Float) -> None => fail_length;
    FailUnset Fatal (Int) -> None => fail_unset;
    FailDepth Fatal () -> None => fail_depth;
    FailDivision Fatal () -> None => fail_division;
    FailOverflow Fatal () -> None => fail_overflow;
    Fail Fatal (Int, Word) -> None => fail;
}

type Frame = *mut FrameRecord;

/// Does work that may collect. If it fails, the run ends.
#[inline(always)]
unsafe fn serve<T>(
    machine: *mut Machine<'_>,
    frame: Frame,
    work: impl FnOnce(&mut Runtime<'_>, &mut Frames<'_>) -> Result<T, Fault>,
) -> T {
    // SAFETY: the program waits in the stub, so nothing else uses the machine or the frames.
    unsafe {
        let mut frames = Frames::new((*machine).code, frame);
        match Fault::catch(|| work(&mut (*machine).runtime, &mut frames)) {
            Ok(result) => result,
            Err(fault) => stop(machine, frame, fault),
        }
    }
}

#[cold]
unsafe fn stop(machine: *mut Machine<'_>, frame: Frame, fault: Fault) -> ! {
    // SAFETY: as in `serve`. Once the failure is stored, no frame on this stack owns anything.
    unsafe {
        (*machine).failure =
            Some(match Fault::catch(|| Ok(Frames::new((*machine).code, frame).sites())) {
                Ok(sites) => Failure { fault, sites },
                Err(panic) => Failure { fault: panic, sites: Vec::new() },
            });
        switch::leave(machine.cast())
    }
}

extern "C" fn remainder(_: *mut Machine<'_>, _: Frame, dividend: f64, divisor: f64) -> f64 {
    arithmetic::remainder(dividend, divisor)
}

unsafe extern "C" fn remember(machine: *mut Machine<'_>, _: Frame, object: Any, slot: *mut Any) {
    // SAFETY: the slot is in the object.
    unsafe { helpers::remember(&mut (*machine).runtime, object, slot) }
}

unsafe extern "C" fn allocate(machine: *mut Machine<'_>, frame: Frame, size: usize) -> Any {
    // SAFETY: the frames hold every live reference.
    unsafe { serve(machine, frame, |runtime, roots| runtime.allocate(size, roots)) }
}

unsafe extern "C" fn new_vector(
    machine: *mut Machine<'_>,
    frame: Frame,
    class: usize,
    length: i64,
    element: u64,
) -> Any {
    let class = ClassId::new(class);
    // SAFETY: the frames hold every live reference.
    unsafe {
        serve(machine, frame, |runtime, roots| runtime.new_vector(class, length, element, roots))
    }
}

unsafe extern "C" fn vector_of(
    machine: *mut Machine<'_>,
    frame: Frame,
    class: usize,
    elements: *const u64,
    count: usize,
) -> Any {
    // SAFETY: the elements are in the caller's frame, and the frames hold every live reference.
    unsafe {
        let (class, elements) = (ClassId::new(class), slice::from_raw_parts(elements, count));
        serve(machine, frame, |runtime, roots| runtime.vector_of(class, elements, roots))
    }
}

unsafe extern "C" fn concatenate(
    machine: *mut Machine<'_>,
    frame: Frame,
    parts: *const Any,
    count: usize,
) -> Any {
    // SAFETY: the parts are in the caller's frame, and the frames hold every live reference.
    unsafe {
        let parts = slice::from_raw_parts(parts, count);
        serve(machine, frame, |runtime, roots| runtime.concatenate(parts, roots))
    }
}

unsafe extern "C" fn builtin(
    machine: *mut Machine<'_>,
    frame: Frame,
    builtin: usize,
    operands: *const u64,
    count: usize,
) -> u64 {
    // SAFETY: the operands are in the caller's frame, and the frames hold every live reference.
    unsafe {
        let operands = slice::from_raw_parts(operands, count);
        serve(machine, frame, |runtime, roots| {
            runtime.builtin(Builtin::ALL[builtin], operands, roots)
        })
    }
}

unsafe extern "C" fn fail(machine: *mut Machine<'_>, frame: Frame, code: u64, message: Any) {
    // SAFETY: the message is live.
    unsafe {
        serve(machine, frame, |runtime, _| Err(runtime.raise(ErrorCode(code as u16), message)))
    }
}

unsafe extern "C" fn fail_depth(machine: *mut Machine<'_>, frame: Frame) {
    // SAFETY: the machine and the frame come from the stub.
    unsafe {
        let is_short = (*machine).is_stack_short;
        stop(machine, frame, if is_short { Fault::OutOfMemory } else { Fault::StackOverflow })
    }
}

macro_rules! failures {
    ($($name:ident($($operand:ident: $ty:ty),*) => $fault:expr;)*) => {$(
        unsafe extern "C" fn $name(machine: *mut Machine<'_>, frame: Frame, $($operand: $ty),*) {
            // SAFETY: the machine and the frame come from the stub.
            unsafe { stop(machine, frame, $fault) }
        }
    )*};
}

failures! {
    fail_float_index(index: f64, length: i64) => Fault::FloatIndex { index, length };
    fail_int_index(index: i64, length: i64) => Fault::IntIndex { index, length };
    fail_length(length: f64) => Fault::BadLength(length);
    fail_unset(usage: i64) => Fault::Unset(decode_unset_use(usage));
    fail_division() => Fault::DivisionByZero;
    fail_overflow() => Fault::IntegerOverflow;
}

/// The operand of [`Service::FailUnset`].
pub(crate) fn encode_unset_use(usage: UnsetUse) -> i64 {
    match usage {
        UnsetUse::Call(selector) => i64::from(selector.0) << 2,
        UnsetUse::Field(field) => i64::from(field.0) << 2 | 1,
        UnsetUse::Index => 2,
        UnsetUse::Other => 3,
    }
}

fn decode_unset_use(code: i64) -> UnsetUse {
    let id = (code >> 2) as u32;
    match code & 3 {
        0 => UnsetUse::Call(SelectorId(id)),
        1 => UnsetUse::Field(FieldId(id)),
        2 => UnsetUse::Index,
        _ => UnsetUse::Other,
    }
}

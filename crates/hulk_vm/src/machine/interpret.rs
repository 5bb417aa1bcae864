//! The interpreter's loop.

use std::hint::{black_box, cold_path, unreachable_unchecked};

use hulk_ir::{MAX_CALL_DEPTH, arithmetic};
use hulk_runtime::layout::{ELEMENTS, LENGTH, WORD};
use hulk_runtime::{Any, Failure, Fault, helpers};

use super::heap::inside;
use super::{Machine, Position};
use crate::instruction::Instruction;
use crate::operand::Write;

impl Machine<'_, '_> {
    /// Runs the program to its end.
    ///
    /// It is one function so that the instruction, the frame and the depth stay in the processor's
    /// registers. Whatever is rare or slow is a call.
    pub(super) unsafe fn interpret(&mut self) -> Result<(), Failure> {
        let (mut instruction, mut frame) = (self.program.code.as_ptr(), self.bottom);
        let mut depth_left = i64::from(MAX_CALL_DEPTH);

        macro_rules! here {
            () => {
                Position { instruction, frame }
            };
        }
        macro_rules! fail {
            ($fault:expr) => {{
                cold_path();
                return Err(self.failure($fault, here!()));
            }};
        }
        macro_rules! or_fail {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(fault) => fail!(fault),
                }
            };
        }
        macro_rules! branch {
            ($branch:expr, $condition:expr) => {{
                // A real branch lets the processor guess the next instruction. Without the black
                // box, the compiler computes the target, which makes it wait for the operands.
                if $condition {
                    instruction = instruction.byte_offset($branch.yes.0 as isize);
                } else {
                    black_box(());
                    instruction = instruction.byte_offset($branch.no.0 as isize);
                }
                continue;
            }};
        }
        macro_rules! call {
            ($call:expr, $entry:expr) => {{
                let (entry, callee) = ($entry, frame.above($call));
                depth_left -= i64::from($call.weight);
                if depth_left < 0 || callee > self.highest {
                    fail!(Fault::StackOverflow);
                }
                callee.enter($call, here!());
                (instruction, frame) = (entry, callee);
                continue;
            }};
        }
        macro_rules! leave {
            ($bits:expr) => {{
                let bits = $bits;
                Position { instruction, frame } = frame.caller();
                use Instruction::{CallFunction, CallMethod};
                let (CallFunction { call, .. } | CallMethod { call, .. }) = &*instruction else {
                    unreachable_unchecked()
                };
                depth_left += i64::from(call.weight);
                frame.set_bits(call.to, bits);
            }};
        }
        macro_rules! float {
            ($register:expr) => {
                frame.float($register)
            };
        }
        macro_rules! int {
            ($register:expr) => {
                frame.int($register)
            };
        }
        macro_rules! checked {
            ($to:expr, $result:expr) => {
                frame.set_int($to, or_fail!($result.ok_or(Fault::IntegerOverflow)))
            };
        }
        // These two give the checked index.
        macro_rules! int_index {
            ($vector:expr, $index:expr) => {{
                let (index, length) = (int!($index), *inside::<i64>(frame.any($vector), LENGTH));
                if index as u64 >= length as u64 {
                    fail!(Fault::IntIndex { index, length });
                }
                index as usize
            }};
        }
        macro_rules! float_index {
            ($vector:expr, $index:expr) => {{
                let (index, length) = (float!($index), *inside::<i64>(frame.any($vector), LENGTH));
                match arithmetic::small_natural(index) {
                    Some(whole) if whole < length as u64 => whole as usize,
                    _ => fail!(Fault::FloatIndex { index, length }),
                }
            }};
        }
        macro_rules! element {
            ($ty:ty, $vector:expr, $index:expr) => {
                inside::<$ty>(frame.any($vector), ELEMENTS).add($index)
            };
        }

        // SAFETY: see the module's comment. Each access to the heap is of the kind that the IR's
        // types promise, and the point of each instruction that allocates lists its roots.
        unsafe {
            loop {
                use Instruction::*;
                match *instruction {
                    Move { to, from } => frame.set_bits(to, frame.bits(from)),
                    Load { to, bits } => frame.set_bits(to, bits.0),
                    LoadString { to, string } => frame.set_any(to, self.runtime.string(string)),

                    FloatAdd { to, left, right } => {
                        frame.set_float(to, float!(left) + float!(right))
                    }
                    FloatSubtract { to, left, right } => {
                        frame.set_float(to, float!(left) - float!(right))
                    }
                    FloatMultiply { to, left, right } => {
                        frame.set_float(to, float!(left) * float!(right))
                    }
                    FloatDivide { to, left, right } => {
                        frame.set_float(to, float!(left) / float!(right))
                    }
                    FloatRemainder { to, left, right } => {
                        frame.set_float(to, arithmetic::remainder(float!(left), float!(right)))
                    }
                    FloatPower { to, left, right } => {
                        frame.set_float(to, arithmetic::power(float!(left), float!(right)))
                    }
                    FloatAddConstant { to, left, right } => {
                        frame.set_float(to, float!(left) + right)
                    }
                    FloatMultiplyConstant { to, left, right } => {
                        frame.set_float(to, float!(left) * right)
                    }
                    FloatDivideConstant { to, left, right } => {
                        frame.set_float(to, float!(left) / right)
                    }
                    FloatRemainderConstant { to, left, right } => {
                        frame.set_float(to, arithmetic::remainder(float!(left), right))
                    }
                    FloatMultiplyAdd { to, left, right, other } => {
                        frame.set_float(to, float!(left) * float!(right) + float!(other))
                    }
                    FloatMultiplySubtract { to, left, right, other } => {
                        frame.set_float(to, float!(left) * float!(right) - float!(other))
                    }
                    FloatSubtractProduct { to, left, right, other } => {
                        frame.set_float(to, float!(other) - float!(left) * float!(right))
                    }
                    FloatNegate { to, from } => frame.set_float(to, -float!(from)),
                    Sqrt { to, from } => frame.set_float(to, float!(from).sqrt()),
                    Sin { to, from } => frame.set_float(to, arithmetic::sin(float!(from))),
                    Cos { to, from } => frame.set_float(to, arithmetic::cos(float!(from))),
                    Exp { to, from } => frame.set_float(to, arithmetic::exp(float!(from))),
                    Log { to, left, right } => {
                        frame.set_float(to, arithmetic::log(float!(left), float!(right)))
                    }

                    IntAdd { to, left, right } => {
                        frame.set_int(to, int!(left).wrapping_add(int!(right)))
                    }
                    IntSubtract { to, left, right } => {
                        frame.set_int(to, int!(left).wrapping_sub(int!(right)))
                    }
                    IntMultiply { to, left, right } => {
                        frame.set_int(to, int!(left).wrapping_mul(int!(right)))
                    }
                    IntDivide { to, left, right } => match int!(right) {
                        0 => fail!(Fault::DivisionByZero),
                        right => frame.set_int(to, int!(left).wrapping_div(right)),
                    },
                    IntRemainder { to, left, right } => frame.set_int(to, int!(left) % int!(right)),
                    IntAddConstant { to, left, right } => {
                        frame.set_int(to, int!(left).wrapping_add(right))
                    }
                    IntMultiplyConstant { to, left, right } => {
                        frame.set_int(to, int!(left).wrapping_mul(right))
                    }
                    IntRemainderConstant { to, left, right } => {
                        frame.set_int(to, int!(left) % right)
                    }
                    Wrap32 { to, from } => frame.set_int(to, wrap(int!(from))),
                    Add32 { to, left, right } => {
                        frame.set_int(to, wrap(int!(left).wrapping_add(int!(right))))
                    }
                    Subtract32 { to, left, right } => {
                        frame.set_int(to, wrap(int!(left).wrapping_sub(int!(right))))
                    }
                    Multiply32 { to, left, right } => {
                        frame.set_int(to, wrap(int!(left).wrapping_mul(int!(right))))
                    }
                    AddConstant32 { to, left, right } => {
                        frame.set_int(to, wrap(int!(left).wrapping_add(right)))
                    }
                    CheckedAdd { to, left, right } => {
                        checked!(to, int!(left).checked_add(int!(right)))
                    }
                    CheckedSubtract { to, left, right } => {
                        checked!(to, int!(left).checked_sub(int!(right)))
                    }
                    CheckedMultiply { to, left, right } => {
                        checked!(to, int!(left).checked_mul(int!(right)))
                    }

                    FloatEqual { to, left, right } => {
                        frame.set_bool(to, float!(left) == float!(right))
                    }
                    FloatLess { to, left, right } => {
                        frame.set_bool(to, float!(left) < float!(right))
                    }
                    FloatLessEqual { to, left, right } => {
                        frame.set_bool(to, float!(left) <= float!(right))
                    }
                    IntLess { to, left, right } => frame.set_bool(to, int!(left) < int!(right)),
                    IntLessEqual { to, left, right } => {
                        frame.set_bool(to, int!(left) <= int!(right))
                    }
                    Same { to, left, right } => frame.set_bool(to, int!(left) == int!(right)),
                    IsZero { to, from } => frame.set_bool(to, int!(from) == 0),
                    Equal { to, left, right } => {
                        frame.set_bool(to, helpers::equal(frame.any(left), frame.any(right)))
                    }
                    And { to, left, right } => frame.set_int(to, int!(left) & int!(right)),
                    Or { to, left, right } => frame.set_int(to, int!(left) | int!(right)),
                    IsInstance { to, from, tags } => {
                        frame.set_bool(to, self.is_instance(frame.any(from), tags))
                    }

                    IntToFloat { to, from } => frame.set_float(to, int!(from) as f64),
                    FloatTruncate { to, from } => {
                        frame.set_int(to, arithmetic::truncate(float!(from)))
                    }
                    BoxFloat { to, from } => frame.set_any(to, Any::from_float(float!(from))),
                    BoxInt { to, from } => frame.set_any(to, Any::from_int(int!(from))),
                    BoxBool { to, from } => frame.set_any(to, Any::from_bool(int!(from) != 0)),
                    UnboxFloat { to, from } => frame.set_float(to, frame.any(from).to_float()),
                    UnboxBool { to, from } => frame.set_bool(to, frame.any(from).to_bool()),

                    Jump { target } => {
                        instruction = instruction.byte_offset(target.0 as isize);
                        continue;
                    }
                    IfNotZero { value, branch } => branch!(branch, int!(value) != 0),
                    IfFloatEqual { left, right, branch } => {
                        branch!(branch, float!(left) == float!(right))
                    }
                    IfFloatLess { left, right, branch } => {
                        branch!(branch, float!(left) < float!(right))
                    }
                    IfFloatLessEqual { left, right, branch } => {
                        branch!(branch, float!(left) <= float!(right))
                    }
                    IfFloatEqualConstant { left, right, branch } => {
                        branch!(branch, float!(left) == right)
                    }
                    IfFloatLessConstant { left, right, branch } => {
                        branch!(branch, float!(left) < right)
                    }
                    IfFloatLessEqualConstant { left, right, branch } => {
                        branch!(branch, float!(left) <= right)
                    }
                    IfFloatGreaterConstant { left, right, branch } => {
                        branch!(branch, float!(left) > right)
                    }
                    IfFloatGreaterEqualConstant { left, right, branch } => {
                        branch!(branch, float!(left) >= right)
                    }
                    IfIntLess { left, right, branch } => branch!(branch, int!(left) < int!(right)),
                    IfIntLessConstant { left, right, branch } => {
                        branch!(branch, int!(left) < right)
                    }
                    IfSame { left, right, branch } => branch!(branch, int!(left) == int!(right)),
                    IfSameConstant { left, right, branch } => branch!(branch, int!(left) == right),
                    IfEqual { left, right, branch } => {
                        branch!(branch, helpers::equal(frame.any(left), frame.any(right)))
                    }
                    IfInstance { value, tags, branch } => {
                        branch!(branch, self.is_instance(frame.any(value), tags))
                    }
                    IfClass { value, first, count, branch } => {
                        let tag = *inside::<u64>(frame.any(value), 0) as u32;
                        branch!(branch, tag.wrapping_sub(first) < count)
                    }
                    StepInt { counter, limit, branch } => {
                        frame.set_int(Write(counter.0), int!(counter).wrapping_add(1));
                        branch!(branch, int!(counter) < int!(limit))
                    }
                    StepIntToConstant { counter, limit, branch } => {
                        frame.set_int(Write(counter.0), int!(counter).wrapping_add(1));
                        branch!(branch, int!(counter) < limit)
                    }
                    StepFloat { counter, limit, branch } => {
                        frame.set_float(Write(counter.0), float!(counter) + 1.0);
                        branch!(branch, float!(counter) < float!(limit))
                    }

                    Pass { position, from } => frame.set_bits(Write(position), frame.bits(from)),
                    CallFunction { ref call, entry } => {
                        call!(call, instruction.byte_offset(entry.0 as isize))
                    }
                    CallMethod { ref call, selector } => {
                        call!(call, self.method(selector, frame.any(call.arguments[0])))
                    }
                    Return { value } => leave!(frame.bits(value)),
                    ReturnConstant { bits } => leave!(bits.0),
                    Halt {} => return Ok(()),

                    New { to, tag, size, fields } => {
                        let size = size as usize;
                        let object = match self.runtime.try_allocate(size) {
                            Some(object) => object,
                            None => or_fail!(self.allocate(here!(), size)),
                        };
                        self.initialise(object, tag, size, frame, fields);
                        frame.set_any(to, object);
                    }
                    NewVector { .. } | VectorOf { .. } | Builtin { .. } => {
                        or_fail!(self.delegate(here!()))
                    }
                    Get { to, object, offset } => {
                        frame.set_bits(to, *inside(frame.any(object), offset.0 as usize))
                    }
                    Set { object, offset, value } => {
                        *inside(frame.any(object), offset.0 as usize) = frame.bits(value)
                    }
                    SetAny { object, offset, value } => self.runtime.store_any(
                        frame.any(object),
                        offset.0 as usize,
                        frame.any(value),
                    ),
                    GetGlobal { to, global } => frame.set_bits(to, *self.runtime.global(global)),
                    SetGlobal { global, value } => *self.runtime.global(global) = frame.bits(value),

                    GetAtInt { to, vector, index } => {
                        frame.set_bits(to, *element!(u64, vector, int_index!(vector, index)))
                    }
                    GetAtFloat { to, vector, index } => {
                        frame.set_bits(to, *element!(u64, vector, float_index!(vector, index)))
                    }
                    GetBoolAtInt { to, vector, index } => {
                        frame.set_bool(to, *element!(bool, vector, int_index!(vector, index)))
                    }
                    GetBoolAtFloat { to, vector, index } => {
                        frame.set_bool(to, *element!(bool, vector, float_index!(vector, index)))
                    }
                    SetAtInt { vector, index, value } => {
                        *element!(u64, vector, int_index!(vector, index)) = frame.bits(value)
                    }
                    SetAtFloat { vector, index, value } => {
                        *element!(u64, vector, float_index!(vector, index)) = frame.bits(value)
                    }
                    SetBoolAtInt { vector, index, value } => {
                        *element!(u8, vector, int_index!(vector, index)) = int!(value) as u8
                    }
                    SetBoolAtFloat { vector, index, value } => {
                        *element!(u8, vector, float_index!(vector, index)) = int!(value) as u8
                    }
                    SetAnyAtInt { vector, index, value } => {
                        let offset = ELEMENTS + WORD * int_index!(vector, index);
                        self.runtime.store_any(frame.any(vector), offset, frame.any(value));
                    }
                    SetAnyAtFloat { vector, index, value } => {
                        let offset = ELEMENTS + WORD * float_index!(vector, index);
                        self.runtime.store_any(frame.any(vector), offset, frame.any(value));
                    }

                    CheckIntIndex { to, vector, index } => {
                        frame.set_int(to, int_index!(vector, index) as i64)
                    }
                    CheckFloatIndex { to, vector, index } => {
                        frame.set_int(to, float_index!(vector, index) as i64)
                    }
                    CheckLength { to, from } => match arithmetic::vector_length(float!(from)) {
                        Some(length) => frame.set_int(to, length),
                        None => fail!(Fault::BadLength(float!(from))),
                    },
                    CheckSet { value, usage } => {
                        if frame.any(value) == Any::UNSET {
                            fail!(Fault::Unset(usage));
                        }
                    }
                    CheckDepth { weight } => {
                        if depth_left < i64::from(weight) {
                            fail!(Fault::StackOverflow);
                        }
                    }
                    Fail { code, message } => fail!(self.runtime.raise(code, frame.any(message))),
                    Unreachable {} => unreachable!("the program reached code that no run should"),
                }
                instruction = instruction.add(1);
            }
        }
    }
}

#[inline(always)]
fn wrap(number: i64) -> i64 {
    i64::from(number as i32)
}

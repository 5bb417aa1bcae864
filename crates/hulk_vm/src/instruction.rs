//! The instruction set. Registers hold untagged bits, so each instruction knows its types.
//!
//! Dispatch costs more than most work, so the instructions are wide: they carry constants, branch
//! as they compare, and check as they index.

use hulk_ir::{Builtin, ClassId, ErrorCode, GlobalId, SelectorId, StringId, UnsetUse};

use crate::operand::{Bits, Branch, Call, List, Offset, Operand, Read, Tags, Target, Write};

macro_rules! instructions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $ty:ty),* },)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[repr(u8)]
        pub(crate) enum Instruction {
            $($(#[$doc])* $name { $($field: $ty),* },)*
        }

        impl Instruction {
            pub(crate) fn name(&self) -> &'static str {
                match self { $(Instruction::$name { .. } => stringify!($name),)* }
            }

            pub(crate) fn for_each_operand(&mut self, visit: &mut dyn FnMut(Operand<'_>)) {
                match self {
                    $(Instruction::$name { $($field),* } => { $(visit($field.into());)* })*
                }
            }
        }
    };
}

const _: () = assert!(size_of::<Instruction>() == 32, "two instructions fill a cache line");

instructions! {
    Move { to: Write, from: Read },
    Load { to: Write, bits: Bits },
    LoadString { to: Write, string: StringId },

    FloatAdd { to: Write, left: Read, right: Read },
    FloatSubtract { to: Write, left: Read, right: Read },
    FloatMultiply { to: Write, left: Read, right: Read },
    FloatDivide { to: Write, left: Read, right: Read },
    FloatRemainder { to: Write, left: Read, right: Read },
    FloatPower { to: Write, left: Read, right: Read },
    FloatAddConstant { to: Write, left: Read, right: f64 },
    FloatMultiplyConstant { to: Write, left: Read, right: f64 },
    FloatDivideConstant { to: Write, left: Read, right: f64 },
    FloatRemainderConstant { to: Write, left: Read, right: f64 },
    /// `left * right + other`, rounded twice as if it were two instructions, like the next two.
    FloatMultiplyAdd { to: Write, left: Read, right: Read, other: Read },
    /// `left * right - other`
    FloatMultiplySubtract { to: Write, left: Read, right: Read, other: Read },
    /// `other - left * right`
    FloatSubtractProduct { to: Write, left: Read, right: Read, other: Read },
    FloatNegate { to: Write, from: Read },
    Sqrt { to: Write, from: Read },
    Sin { to: Write, from: Read },
    Cos { to: Write, from: Read },
    Exp { to: Write, from: Read },
    Log { to: Write, left: Read, right: Read },

    IntAdd { to: Write, left: Read, right: Read },
    IntSubtract { to: Write, left: Read, right: Read },
    IntMultiply { to: Write, left: Read, right: Read },
    IntDivide { to: Write, left: Read, right: Read },
    IntRemainder { to: Write, left: Read, right: Read },
    IntAddConstant { to: Write, left: Read, right: i64 },
    IntMultiplyConstant { to: Write, left: Read, right: i64 },
    IntRemainderConstant { to: Write, left: Read, right: i64 },
    Wrap32 { to: Write, from: Read },
    Add32 { to: Write, left: Read, right: Read },
    Subtract32 { to: Write, left: Read, right: Read },
    Multiply32 { to: Write, left: Read, right: Read },
    AddConstant32 { to: Write, left: Read, right: i64 },
    CheckedAdd { to: Write, left: Read, right: Read },
    CheckedSubtract { to: Write, left: Read, right: Read },
    CheckedMultiply { to: Write, left: Read, right: Read },

    FloatEqual { to: Write, left: Read, right: Read },
    FloatLess { to: Write, left: Read, right: Read },
    FloatLessEqual { to: Write, left: Read, right: Read },
    IntLess { to: Write, left: Read, right: Read },
    IntLessEqual { to: Write, left: Read, right: Read },
    /// Whether the bits are the same.
    Same { to: Write, left: Read, right: Read },
    IsZero { to: Write, from: Read },
    Equal { to: Write, left: Read, right: Read },
    And { to: Write, left: Read, right: Read },
    Or { to: Write, left: Read, right: Read },
    IsInstance { to: Write, from: Read, tags: Tags },

    IntToFloat { to: Write, from: Read },
    FloatTruncate { to: Write, from: Read },
    BoxFloat { to: Write, from: Read },
    BoxInt { to: Write, from: Read },
    BoxBool { to: Write, from: Read },
    UnboxFloat { to: Write, from: Read },
    UnboxBool { to: Write, from: Read },

    Jump { target: Target },
    IfNotZero { value: Read, branch: Branch },
    IfFloatEqual { left: Read, right: Read, branch: Branch },
    IfFloatLess { left: Read, right: Read, branch: Branch },
    IfFloatLessEqual { left: Read, right: Read, branch: Branch },
    IfFloatEqualConstant { left: Read, right: f64, branch: Branch },
    IfFloatLessConstant { left: Read, right: f64, branch: Branch },
    IfFloatLessEqualConstant { left: Read, right: f64, branch: Branch },
    IfFloatGreaterConstant { left: Read, right: f64, branch: Branch },
    IfFloatGreaterEqualConstant { left: Read, right: f64, branch: Branch },
    IfIntLess { left: Read, right: Read, branch: Branch },
    IfIntLessConstant { left: Read, right: i64, branch: Branch },
    IfSame { left: Read, right: Read, branch: Branch },
    IfSameConstant { left: Read, right: i64, branch: Branch },
    IfEqual { left: Read, right: Read, branch: Branch },
    IfInstance { value: Read, tags: Tags, branch: Branch },
    /// For a value in the heap, and a run of tags without gaps.
    IfClass { value: Read, first: u32, count: u32, branch: Branch },
    /// Adds 1 to the counter and branches on whether it is below the limit, like the next two.
    StepInt { counter: Read, limit: Read, branch: Branch },
    StepIntToConstant { counter: Read, limit: i64, branch: Branch },
    StepFloat { counter: Read, limit: Read, branch: Branch },

    /// Copies an argument to the register, counted from the caller's, that the callee finds it in.
    Pass { position: u32, from: Read },
    CallFunction { call: Call, entry: Target },
    CallMethod { call: Call, selector: SelectorId },
    Return { value: Read },
    ReturnConstant { bits: Bits },
    /// Where the entry function returns to.
    Halt {},

    New { to: Write, tag: u32, size: u32, fields: List },
    NewVector { to: Write, class: ClassId, length: Read, element: Read },
    VectorOf { to: Write, class: ClassId, elements: List },
    Builtin { to: Write, builtin: Builtin, operands: List },
    /// A field, or a vector's length or cursor.
    Get { to: Write, object: Read, offset: Offset },
    Set { object: Read, offset: Offset, value: Read },
    SetAny { object: Read, offset: Offset, value: Read },
    GetGlobal { to: Write, global: GlobalId },
    SetGlobal { global: GlobalId, value: Read },

    /// Checks its index, like the other accesses to elements.
    GetAtInt { to: Write, vector: Read, index: Read },
    GetAtFloat { to: Write, vector: Read, index: Read },
    GetBoolAtInt { to: Write, vector: Read, index: Read },
    GetBoolAtFloat { to: Write, vector: Read, index: Read },
    SetAtInt { vector: Read, index: Read, value: Read },
    SetAtFloat { vector: Read, index: Read, value: Read },
    SetBoolAtInt { vector: Read, index: Read, value: Read },
    SetBoolAtFloat { vector: Read, index: Read, value: Read },
    SetAnyAtInt { vector: Read, index: Read, value: Read },
    SetAnyAtFloat { vector: Read, index: Read, value: Read },

    CheckIntIndex { to: Write, vector: Read, index: Read },
    CheckFloatIndex { to: Write, vector: Read, index: Read },
    CheckLength { to: Write, from: Read },
    CheckSet { value: Read, usage: UnsetUse },
    CheckDepth { weight: u32 },
    Fail { code: ErrorCode, message: Read },
    Unreachable {},
}

/// What an instruction does with a register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
}

impl Instruction {
    /// Visits each register, those in `lists` included.
    pub(crate) fn for_each_register(
        &mut self,
        lists: &mut [Read],
        mut visit: impl FnMut(&mut u32, Access),
    ) {
        self.for_each_operand(&mut |operand| {
            let reads = match operand {
                Operand::Write(to) => return visit(&mut to.0, Access::Write),
                Operand::Read(read) => std::slice::from_mut(read),
                Operand::List(list) => &mut lists[list.range()],
                Operand::Call(call) => {
                    visit(&mut call.to.0, Access::Write);
                    &mut call.arguments[..call.count.into()]
                }
                _ => return,
            };
            reads.iter_mut().for_each(|read| visit(&mut read.0, Access::Read));
        });
    }

    pub(crate) fn for_each_target(&mut self, mut visit: impl FnMut(&mut Target)) {
        self.for_each_operand(&mut |operand| match operand {
            Operand::Target(target) => visit(target),
            Operand::Branch(Branch { yes, no }) => [yes, no].into_iter().for_each(&mut visit),
            _ => {}
        });
    }

    /// Whether it cannot fail and control never goes on to the next, so that it can stand anywhere.
    pub(crate) fn only_transfers_control(mut self) -> bool {
        let mut branches = false;
        self.for_each_operand(&mut |operand| branches |= matches!(operand, Operand::Branch(_)));
        branches || matches!(self, Instruction::Return { .. } | Instruction::ReturnConstant { .. })
    }
}

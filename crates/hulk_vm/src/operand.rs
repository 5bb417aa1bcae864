//! The kinds of field that an instruction can have.

use std::ops::Range;

use hulk_ir::{Builtin, ClassId, ErrorCode, GlobalId, SelectorId, StringId, UnsetUse};

/// A register that is read. Until registers are allocated, it is the number of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Read(pub(crate) u32);

/// A register that is written, after every operand has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Write(pub(crate) u32);

/// Where control goes. It is first the number of one of the block's edges, then the index of an
/// instruction, and in a running program a distance in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target(pub(crate) i32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Branch {
    pub(crate) yes: Target,
    pub(crate) no: Target,
}

/// Any number of registers, kept in the program's table of lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct List {
    pub(crate) start: u32,
    pub(crate) count: u32,
}

impl List {
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.count as usize
    }
}

/// How many arguments a call copies itself. Each further one has a `Pass` before the call.
pub(crate) const INLINE_ARGUMENTS: usize = 3;

/// What the calls share, and a return reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub(crate) to: Write,
    /// How far the callee's registers are above the caller's.
    pub(crate) shift: u32,
    /// What the call adds to the depth.
    pub(crate) weight: u16,
    /// The arguments past this count repeat register 0, which is quicker than asking.
    pub(crate) count: u16,
    pub(crate) arguments: [Read; INLINE_ARGUMENTS],
}

/// A set of classes: `count` tags from `first` on, or some of those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tags {
    pub(crate) first: u32,
    pub(crate) count: u32,
    /// Where the program's table of members says which, unless it is [`Tags::ALL`].
    pub(crate) members: u32,
}

impl Tags {
    pub(crate) const ALL: u32 = u32::MAX;
}

/// The bits of a constant of any type but a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bits(pub(crate) u64);

/// A distance in bytes from an object's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Offset(pub(crate) u32);

macro_rules! operands {
    ($($variant:ident($ty:ty),)*) => {
        /// A field of an instruction, for the passes that treat all instructions alike.
        pub(crate) enum Operand<'a> {
            $($variant(&'a mut $ty),)*
        }

        $(impl<'a> From<&'a mut $ty> for Operand<'a> {
            fn from(field: &'a mut $ty) -> Operand<'a> {
                Operand::$variant(field)
            }
        })*
    };
}

operands! {
    Read(Read),
    Write(Write),
    Target(Target),
    Branch(Branch),
    List(List),
    Call(Call),
    Tags(Tags),
    Bits(Bits),
    Offset(Offset),
    Float(f64),
    Int(i64),
    Count(u32),
    Builtin(Builtin),
    Class(ClassId),
    Code(ErrorCode),
    Global(GlobalId),
    Selector(SelectorId),
    String(StringId),
    Use(UnsetUse),
}

//! Slots: the places that have a type but no annotation, for which inference must find one.
//!
//! ```text
//! function apply(f, x) => (y) => f(x.size());
//! ```
//!
//! has slots for `f`, `x` and its own result, and for the lambda's `y` and result. If `x` is given a
//! synthesised protocol, the result of that protocol's `size` is one more.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Deref;

use crate::def::{Def, NEIGHBOURHOODS};
use crate::interned::{Interned, internable};
use crate::interner::Interner;
use crate::name::Name;
use crate::ty::Ty;

/// An interned [`SlotPath`].
///
/// Its lowest bits are flags that answer the solver's most frequent questions, which then need no
/// look at the path.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot(u32);

const IS_PARAMETER_LIKE: u32 = 1;
const TAKES_WANTS: u32 = 2;
const IS_IN_LAMBDA: u32 = 4;
const FLAG_BITS: u32 = 3;

static PATHS: Interner<SlotPath, NEIGHBOURHOODS, 32> = Interner::new();

internable!(MemberPart);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SlotPath {
    pub def: Def,
    pub part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    /// In the declaration's signature. An attribute's type counts as its result.
    Own(Position),
    Lambda(LambdaId, Position),
    Synthesised(Interned<MemberPart>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Position {
    Param(u32),
    Result,
}

/// The lambdas of a body are numbered from 0, in the order in which they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LambdaId(pub u32);

/// A part of a method of a synthesised protocol.
///
/// It names the last two methods on the way from the parameter, not all of them, and stops counting
/// at [`MemberPart::DEEPEST`]. A walk such as `n.next().next()...` thus folds onto finitely many
/// slots, and gets a recursive protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MemberPart {
    /// The parameter that the outermost protocol was made for.
    root: Part,
    pub depth: u8,
    pub outer_method: Option<Name>,
    pub method: Name,
    pub position: Position,
}

impl MemberPart {
    const DEEPEST: u8 = 6;
}

impl Slot {
    pub fn new(def: Def, part: Part) -> Slot {
        let path = SlotPath { def, part };
        Slot(PATHS.intern(Some(def.neighbourhood()), path) << FLAG_BITS | path.flags())
    }

    pub fn own(def: Def, position: Position) -> Slot {
        Slot::new(def, Part::Own(position))
    }

    /// A small number, for indexing tables and for quick sorting. It differs from run to run, so no
    /// output may depend on it.
    #[inline]
    pub fn number(self) -> usize {
        (self.0 >> FLAG_BITS) as usize
    }

    /// A part of `method` in the protocol synthesised for this slot.
    pub fn member(self, method: Name, position: Position) -> Slot {
        let member = match self.part {
            Part::Synthesised(outer) => MemberPart {
                root: outer.root,
                depth: MemberPart::DEEPEST.min(outer.depth + 1),
                outer_method: Some(outer.method),
                method,
                position,
            },
            root => MemberPart { root, depth: 1, outer_method: None, method, position },
        };
        Slot::new(self.def, Part::Synthesised(Interned::new(member)))
    }

    /// The slot itself or, inside a synthesised protocol, the parameter that it was made for.
    pub fn root(self) -> Slot {
        match self.part {
            Part::Synthesised(member) => Slot::new(self.def, member.root),
            _ => self,
        }
    }

    /// Whether its type comes from how it is used and what is passed for it. Any other slot is a
    /// result, and has the type of a body.
    #[inline]
    pub fn is_parameter_like(self) -> bool {
        self.0 & IS_PARAMETER_LIKE != 0
    }

    /// Its type when inference has learnt nothing about it. A parameter may well have no use and no
    /// caller, but a result without a type is the trace of some mistake.
    #[inline]
    pub fn default_type(self) -> Ty {
        if self.is_parameter_like() { Ty::Object } else { Ty::Error }
    }

    pub fn is_synthesised(self) -> bool {
        matches!(self.part, Part::Synthesised(_))
    }

    /// Whether what the uses of the slot require is also required of the values that flow into it.
    /// That holds for parameters and attributes, but not for a result, which its body alone decides.
    #[inline]
    pub fn takes_wants(self) -> bool {
        self.0 & TAKES_WANTS != 0
    }

    /// For a part of a synthesised protocol: the method that it belongs to, and where in it.
    pub fn as_member(self) -> Option<(Name, Position)> {
        match self.part {
            Part::Synthesised(member) => Some((member.method, member.position)),
            _ => None,
        }
    }

    #[inline]
    pub fn is_in_lambda(self) -> bool {
        self.0 & IS_IN_LAMBDA != 0
    }
}

impl SlotPath {
    fn flags(self) -> u32 {
        let root = if let Part::Synthesised(member) = self.part { member.root } else { self.part };
        let in_lambda = if matches!(root, Part::Lambda(..)) { IS_IN_LAMBDA } else { 0 };
        in_lambda
            | match (self.part, self.def) {
                (Part::Own(Position::Result), Def::Attribute { .. }) => TAKES_WANTS,
                (Part::Own(Position::Result) | Part::Lambda(_, Position::Result), _) => 0,
                _ => IS_PARAMETER_LIKE | TAKES_WANTS,
            }
    }
}

impl Deref for Slot {
    type Target = SlotPath;

    fn deref(&self) -> &SlotPath {
        PATHS.get(self.0 >> FLAG_BITS)
    }
}

impl Ord for Slot {
    fn cmp(&self, other: &Slot) -> Ordering {
        if self == other { Ordering::Equal } else { SlotPath::cmp(self, other) }
    }
}

impl PartialOrd for Slot {
    fn partial_cmp(&self, other: &Slot) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        SlotPath::fmt(self, f)
    }
}

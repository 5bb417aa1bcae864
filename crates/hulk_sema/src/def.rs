//! The identity of a declaration, and of each type that inference may have to find in one.
//!
//! Neither holds a position, so both outlive edits around them and moves between files.

use std::fmt;
use std::ops::Deref;

use crate::name::Name;
use crate::shared::Shared;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Def {
    Main,
    /// A function or a macro: they share a namespace.
    Function(Name),
    /// A type or a protocol: they share a namespace. As a callee it is the constructor.
    Type(Name),
    Method {
        owner: Name,
        name: Name,
    },
    Attribute {
        owner: Name,
        name: Name,
    },
}

impl Def {
    pub(crate) fn name(self) -> Name {
        match self {
            Def::Main => Name::MAIN,
            Def::Function(name)
            | Def::Type(name)
            | Def::Method { name, .. }
            | Def::Attribute { name, .. } => name,
        }
    }

    /// The type or protocol that this is a member of.
    pub(crate) fn owner(self) -> Option<Name> {
        match self {
            Def::Method { owner, .. } | Def::Attribute { owner, .. } => Some(owner),
            Def::Main | Def::Function(_) | Def::Type(_) => None,
        }
    }

    /// The name of the top-level declaration that this is, or is inside of.
    pub(crate) fn top_level_name(self) -> Name {
        self.owner().unwrap_or(self.name())
    }

    /// The declaration whose parameters this one's body sees.
    pub(crate) fn parameter_owner(self) -> Def {
        match self {
            Def::Attribute { owner, .. } => Def::Type(owner),
            other => other,
        }
    }
}

impl fmt::Display for Def {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.owner() {
            Some(owner) => write!(f, "{owner}.{}", self.name()),
            None => write!(f, "{}", self.name()),
        }
    }
}

/// A place that has a type but no annotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Slot(Shared<SlotPath>);

impl Deref for Slot {
    type Target = SlotPath;

    fn deref(&self) -> &SlotPath {
        &self.0
    }
}

#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SlotPath {
    pub(crate) def: Def,
    pub(crate) part: Part,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Part {
    /// In the declaration's signature. An attribute's type counts as its result.
    Own(Position),
    Lambda(LambdaId, Position),
    Synthesised(Shared<MemberPart>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Position {
    Param(u32),
    Result,
}

/// Counts the lambdas of one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct LambdaId(pub(crate) u32);

/// A part of a method of a synthesised protocol.
///
/// It names the last two methods on the way from the parameter, not all of them, and stops counting
/// at [`MemberPart::DEEPEST`]. A walk such as `n.next().next()...` thus folds onto finitely many
/// slots, and gets a recursive protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct MemberPart {
    /// The parameter that the outermost protocol was made for.
    root: Part,
    depth: u8,
    outer_method: Option<Name>,
    method: Name,
    position: Position,
}

impl MemberPart {
    const DEEPEST: u8 = 6;
}

impl Slot {
    pub(crate) fn new(def: Def, part: Part) -> Slot {
        Slot(Shared::new(SlotPath { def, part }))
    }

    pub(crate) fn own(def: Def, position: Position) -> Slot {
        Slot::new(def, Part::Own(position))
    }

    /// A quick key for sorting and searching. It differs from run to run, so it must not show.
    pub(crate) fn search_key(self) -> usize {
        std::ptr::from_ref(self.0.get()).addr()
    }

    /// A part of `method` in the protocol synthesised for this slot.
    pub(crate) fn member(self, method: Name, position: Position) -> Slot {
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
        Slot::new(self.def, Part::Synthesised(Shared::new(member)))
    }

    /// The slot itself or, inside a synthesised protocol, the parameter that it was made for.
    pub(crate) fn root(self) -> Slot {
        match self.part {
            Part::Synthesised(member) => Slot::new(self.def, member.root),
            _ => self,
        }
    }

    /// Whether uses and callers settle it. Any other slot has the type of a body.
    pub(crate) fn is_parameter_like(self) -> bool {
        !matches!(self.part, Part::Own(Position::Result) | Part::Lambda(_, Position::Result))
    }

    pub(crate) fn is_synthesised(self) -> bool {
        matches!(self.part, Part::Synthesised(_))
    }

    /// Whether what its users want of it passes on to the values that it is given. It does not
    /// for a function's result: the body alone decides that.
    pub(crate) fn takes_wants(self) -> bool {
        self.is_parameter_like()
            || matches!(self.def, Def::Attribute { .. }) && !self.is_in_lambda()
    }

    /// For a part of a synthesised protocol: the method that it belongs to, and where in it.
    pub(crate) fn as_member(self) -> Option<(Name, Position)> {
        match self.part {
            Part::Synthesised(member) => Some((member.method, member.position)),
            _ => None,
        }
    }

    pub(crate) fn is_in_lambda(self) -> bool {
        match self.part {
            Part::Synthesised(member) => matches!(member.root, Part::Lambda(..)),
            part => matches!(part, Part::Lambda(..)),
        }
    }
}

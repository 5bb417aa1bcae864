//! What can be wrong in a body. Each problem is reported at a spot, which is not repeated here.

use hulk_language_kit::{SmolStr, Spot};

use crate::hierarchy::{BadType, ClassId, Type};
use crate::member::LocalId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    BadType(BadType),
    NamedSelf,
    AssignedSelf,
    DuplicateBinding {
        first: Spot,
    },
    DuplicateBranch {
        first: Spot,
    },
    UndefinedVariable,
    LaterAttribute,
    NoSuchAttribute(ClassId),
    NoSuchMethod {
        class: ClassId,
        has_receiver: bool,
    },
    WrongArgumentCount {
        class: ClassId,
        given: usize,
    },
    Mismatch {
        expected: Type,
        found: Type,
        demand: Demand,
        origin: Origin,
    },
    NotAnAncestor {
        receiver: Spot,
        found: Type,
    },
    ForeignSelfTypeAttribute,
    BadOperand {
        operator: Spot,
        expected: Type,
        found: Type,
    },
    /// A string and a value of another type, under `+`.
    MixedSum {
        operands: [(Spot, Type); 2],
    },
    Incomparable {
        operands: [(Spot, Type); 2],
    },
    BadCondition(Type),
    IoWithoutInheriting,
    Converted {
        to: Type,
    },
    DiscardedComparison,
}

/// The declaration that asks for a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    /// The result or type of the member being checked.
    Member,
    Local(LocalId),
    Attribute {
        class: ClassId,
        name: SmolStr,
    },
    Argument {
        class: ClassId,
        method: SmolStr,
        position: usize,
    },
}

/// Why an expression has a type that its author may not have foreseen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Plain,
    Join,
    Loop,
    Assignment,
}

//! What can be wrong in a body. Each problem is reported at a spot, which is not repeated here.

use hulk_language_kit::{SmolStr, Spot};

use crate::body::{Role, Type};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Problem {
    Retyped {
        first: Spot,
        types: [Type; 2],
    },
    RepeatedParameter {
        first: Spot,
    },
    Redeclared {
        first: Spot,
        role: Role,
    },
    DuplicateSubprogram,
    ReservedName,
    UndeclaredVariable,
    ProgramVariable,
    UndefinedSubprogram,
    WrongArgumentCount {
        expected: usize,
        given: usize,
    },
    NothingToShow,
    Mismatch {
        expected: Type,
        found: Type,
        demand: Demand,
    },
    ConditionAsValue,
    NotACondition(Type),
    Incomparable {
        operands: [(Spot, Type); 2],
    },
    Unordered(Type),
    NotASequence(Type),
    NestedSequence,
    QuantifierOutsideAssertion,
    NestedQuantifier {
        outer: Spot,
    },
    UnevenAssignment {
        targets: usize,
        values: usize,
    },
    UnevenReturn {
        outputs: usize,
        values: usize,
    },
    ReadOnly {
        declared: Spot,
    },
    /// A call in an expression to a subprogram with this many results, which is not one.
    NotOneResult(usize),
    MissingReturn,
    MisplacedReturn,
}

/// What asks for a type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    Target(Spot),
    Argument {
        subprogram: SmolStr,
        position: usize,
    },
    Output {
        position: usize,
    },
    Operand {
        operator: Spot,
    },
    /// An element of a literal, whose first one is at this spot.
    Element(Spot),
    Position,
    Bound,
    Progress,
}

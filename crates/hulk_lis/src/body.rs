//! A program without positions, and with its names numbered, as the checker and evaluator read it.

use hulk_language_kit::{Arithmetic, Comparison, Logic, SmolStr, Spot};
use la_arena::{Arena, Idx};
use rustc_hash::FxHashMap;

pub(crate) type ExprId = Idx<Expr>;
pub(crate) type CommandId = Idx<Command>;
pub(crate) type Block = Vec<CommandId>;
/// The name of a variable or a field.
pub(crate) type Symbol = Idx<SmolStr>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Boolean,
    String,
    Object,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Body {
    pub(crate) block: Block,
    pub(crate) commands: Arena<Command>,
    pub(crate) exprs: Arena<Expr>,
    pub(crate) symbols: Arena<SmolStr>,
    pub(crate) strings: Arena<String>,
    pub(crate) shapes: Arena<Shape>,
    /// The second `=` of each `x = y = e`, which compares.
    pub(crate) chained_assignments: Vec<Spot>,
}

/// The fields of the objects that one literal makes.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub(crate) fields: Vec<Symbol>,
    /// The position of the first field of each name.
    pub(crate) positions: FxHashMap<Symbol, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub(crate) symbol: Symbol,
    pub(crate) spot: Spot,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Assign {
        target: Symbol,
        value: ExprId,
    },
    Swap {
        variables: [Mention; 2],
        spot: Spot,
    },
    /// An `if` or a `case`: the block of the first true condition runs, or else `otherwise`.
    Choose {
        arms: Vec<(ExprId, Block)>,
        otherwise: Block,
    },
    Repeat {
        block: Block,
        until: ExprId,
    },
    While {
        condition: ExprId,
        block: Block,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Expr {
    pub(crate) spot: Spot,
    pub(crate) kind: ExprKind,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum ExprKind {
    /// What a syntax error left.
    Missing,
    Integer(i64),
    /// The digits of an integer that needs more than 64 bits.
    LongInteger(Box<str>),
    Boolean(bool),
    String(Idx<String>),
    Variable(Mention),
    Increment(Mention),
    Object {
        shape: Idx<Shape>,
        values: Vec<ExprId>,
    },
    Access {
        object: ExprId,
        field: Mention,
    },
    Negate(ExprId),
    Not(ExprId),
    Arithmetic(Arithmetic, [ExprId; 2]),
    Comparison(Comparison, [ExprId; 2]),
    Logic(Logic, [ExprId; 2]),
    Conditional {
        condition: ExprId,
        branches: [ExprId; 2],
    },
}

/// A use of a value that needs one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Use {
    Arithmetic,
    Comparison,
    Condition,
    Logic,
    Access,
}

impl Use {
    pub(crate) fn needs(self) -> Type {
        match self {
            Use::Arithmetic | Use::Comparison => Type::Integer,
            Use::Condition | Use::Logic => Type::Boolean,
            Use::Access => Type::Object,
        }
    }
}

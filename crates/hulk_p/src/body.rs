//! A subprogram or the main block without positions, so that moving it changes nothing.

use hulk_language_kit::{Name, Operator, Spot};
use la_arena::{Arena, Idx};

pub(crate) type ExprId = Idx<Expr>;
pub(crate) type StatementId = Idx<Statement>;
pub(crate) type Block = Vec<StatementId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Scalar(Scalar),
    Sequence(Scalar),
    /// The type of `[]`, which matches both types of sequence.
    EmptySequence,
    /// A condition that is not a plain `LOG` expression, and so not a value.
    Condition,
    /// The type of what is already an error. Everything is allowed with it.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scalar {
    Num,
    Log,
}

impl Type {
    pub(crate) const NUM: Type = Type::Scalar(Scalar::Num);
    pub(crate) const LOG: Type = Type::Scalar(Scalar::Log);

    pub(crate) fn is_sequence(self) -> bool {
        matches!(self, Type::Sequence(_) | Type::EmptySequence)
    }

    pub(crate) fn matches(self, other: Type) -> bool {
        match (self, other) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::EmptySequence, sequence) | (sequence, Type::EmptySequence) => {
                sequence.is_sequence()
            }
            _ => self == other,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Type::NUM => "NUM",
            Type::LOG => "LOG",
            Type::Sequence(Scalar::Num) => "SEQ(NUM)",
            Type::Sequence(Scalar::Log) => "SEQ(LOG)",
            Type::EmptySequence => "SEQ",
            Type::Condition | Type::Unknown => "?",
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Body {
    pub(crate) kind: BodyKind,
    /// Empty for the main block.
    pub(crate) name: Name,
    /// Inputs, outputs and variables, as written. Those of the main block are the program's.
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) block: Block,
    pub(crate) end: Spot,
    pub(crate) statements: Arena<Statement>,
    pub(crate) exprs: Arena<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BodyKind {
    Main,
    Function,
    Procedure,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub(crate) name: Name,
    pub(crate) ty: Type,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Input,
    Output,
    Local,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Statement {
    Assign { targets: Vec<ExprId>, values: Vec<ExprId>, spot: Spot },
    Call(Call),
    If { condition: ExprId, branches: [Block; 2] },
    While { condition: ExprId, progress: Option<ExprId>, block: Block },
    Break,
    Return { values: Vec<ExprId>, spot: Spot },
    Assertion(ExprId),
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
    Num(i64),
    /// `T` or `F`.
    Log(bool),
    /// `cierto` or `falso`.
    Truth(bool),
    Variable(Name),
    Index {
        sequence: ExprId,
        position: ExprId,
    },
    Call(Call),
    Sequence(Vec<ExprId>),
    /// Kept because `(x)` is not passed by reference, and `(f(x))` has one value.
    Paren(ExprId),
    Quantifier(Quantifier),
    Negate {
        operator_spot: Spot,
        operand: ExprId,
    },
    Not(ExprId),
    Binary {
        operator: Operator,
        operator_spot: Spot,
        operands: [ExprId; 2],
    },
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub(crate) name: Name,
    pub(crate) arguments: Vec<ExprId>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Quantifier {
    pub(crate) is_universal: bool,
    pub(crate) keyword: Spot,
    pub(crate) variable: Name,
    pub(crate) bounds: [ExprId; 2],
    pub(crate) condition: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltIn {
    IsEmpty,
    LastPosition,
    Show,
}

impl BuiltIn {
    pub(crate) const ALL: [(&str, BuiltIn); 3] = [
        ("vacia", BuiltIn::IsEmpty),
        ("ultima_posicion", BuiltIn::LastPosition),
        ("mostrar", BuiltIn::Show),
    ];

    pub(crate) fn named(name: &str) -> Option<BuiltIn> {
        BuiltIn::ALL.into_iter().find(|(known, _)| *known == name).map(|(_, built_in)| built_in)
    }
}

impl Body {
    pub(crate) fn declared_as(&self, role: Role) -> impl Iterator<Item = &Declaration> {
        self.declarations.iter().filter(move |declaration| declaration.role == role)
    }

    pub(crate) fn types_of(&self, role: Role) -> Vec<Type> {
        self.declared_as(role).map(|declaration| declaration.ty).collect()
    }
}

//! A method or an attribute without positions, so that moving it changes nothing.

use hulk_language_kit::{Name, Operator, Spot};
use la_arena::{Arena, Idx};

pub(crate) type ExprId = Idx<Expr>;
pub(crate) type LocalId = Idx<Local>;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Member {
    pub(crate) name: Name,
    pub(crate) kind: MemberKind,
    /// A method's result, or an attribute's type. Like every type name, it is absent only after a
    /// syntax error.
    pub(crate) ty: Option<Name>,
    /// A method's body, or an attribute's initialiser.
    pub(crate) body: Option<ExprId>,
    pub(crate) exprs: Arena<Expr>,
    pub(crate) locals: Arena<Local>,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum MemberKind {
    Method {
        parameters: Vec<LocalId>,
    },
    /// `position` counts the attributes above it in its class.
    Attribute {
        position: u32,
    },
}

/// A parameter, or a name bound by `let` or `case`.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Local {
    pub(crate) name: Name,
    pub(crate) ty: Option<Name>,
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
    Int(i32),
    String(String),
    Bool(bool),
    SelfValue,
    Variable(Name),
    Field {
        receiver: ExprId,
        name: Name,
    },
    Call(Call),
    New(Name),
    Block(Vec<ExprId>),
    If {
        condition: ExprId,
        branches: [ExprId; 2],
    },
    While {
        condition: ExprId,
        body: ExprId,
    },
    Let {
        bindings: Vec<(LocalId, Option<ExprId>)>,
        body: ExprId,
    },
    Case {
        subject: ExprId,
        branches: Vec<(LocalId, ExprId)>,
    },
    Prefix {
        operator: Prefix,
        operator_spot: Spot,
        operand: ExprId,
    },
    Binary {
        operator: Operator,
        operator_spot: Spot,
        operands: [ExprId; 2],
    },
    Assign {
        target: ExprId,
        value: ExprId,
    },
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Call {
    /// `None` stands for `self`.
    pub(crate) receiver: Option<ExprId>,
    /// The class after `@`.
    pub(crate) ancestor: Option<Name>,
    pub(crate) name: Name,
    pub(crate) arguments: Vec<ExprId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Negate,
    Not,
    IsVoid,
}

impl Member {
    pub(crate) fn is_method(&self) -> bool {
        matches!(self.kind, MemberKind::Method { .. })
    }

    pub(crate) fn parameters(&self) -> &[LocalId] {
        match &self.kind {
            MemberKind::Method { parameters } => parameters,
            MemberKind::Attribute { .. } => &[],
        }
    }
}

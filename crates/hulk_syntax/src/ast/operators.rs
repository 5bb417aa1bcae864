//! The operators, apart from how each was spelt.

use std::fmt;

use crate::SyntaxKind::{self, *};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessEqual,
    GreaterEqual,
    Concat,
    ConcatSpaced,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PrefixOp {
    Negate,
    Plus,
    Not,
}

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Assignment,
    Or,
    And,
    Equality,
    /// Also `is` and `as`.
    Comparison,
    Concatenation,
    Sum,
    Product,
    Prefix,
    Power,
}

impl BinaryOp {
    #[inline]
    pub(crate) fn from_token(kind: SyntaxKind) -> Option<BinaryOp> {
        Some(match kind {
            PIPE | PIPE_PIPE => BinaryOp::Or,
            AMP | AMP_AMP => BinaryOp::And,
            EQ_EQ => BinaryOp::Equal,
            BANG_EQ => BinaryOp::NotEqual,
            LT => BinaryOp::Less,
            GT => BinaryOp::Greater,
            LT_EQ => BinaryOp::LessEqual,
            GT_EQ => BinaryOp::GreaterEqual,
            AT => BinaryOp::Concat,
            AT_AT => BinaryOp::ConcatSpaced,
            PLUS => BinaryOp::Add,
            MINUS => BinaryOp::Subtract,
            STAR => BinaryOp::Multiply,
            SLASH => BinaryOp::Divide,
            PERCENT => BinaryOp::Remainder,
            CARET | STAR_STAR => BinaryOp::Power,
            _ => return None,
        })
    }

    /// The standard spelling.
    pub fn spelling(self) -> &'static str {
        match self {
            BinaryOp::Or => "|",
            BinaryOp::And => "&",
            BinaryOp::Equal => "==",
            BinaryOp::NotEqual => "!=",
            BinaryOp::Less => "<",
            BinaryOp::Greater => ">",
            BinaryOp::LessEqual => "<=",
            BinaryOp::GreaterEqual => ">=",
            BinaryOp::Concat => "@",
            BinaryOp::ConcatSpaced => "@@",
            BinaryOp::Add => "+",
            BinaryOp::Subtract => "-",
            BinaryOp::Multiply => "*",
            BinaryOp::Divide => "/",
            BinaryOp::Remainder => "%",
            BinaryOp::Power => "^",
        }
    }

    #[inline]
    pub fn precedence(self) -> Precedence {
        use BinaryOp::*;
        match self {
            Or => Precedence::Or,
            And => Precedence::And,
            Equal | NotEqual => Precedence::Equality,
            Less | Greater | LessEqual | GreaterEqual => Precedence::Comparison,
            Concat | ConcatSpaced => Precedence::Concatenation,
            Add | Subtract => Precedence::Sum,
            Multiply | Divide | Remainder => Precedence::Product,
            Power => Precedence::Power,
        }
    }
}

impl Precedence {
    /// The loosest operator that the right operand of one at this level may have.
    #[inline]
    pub(crate) fn of_right_operand(self) -> Precedence {
        use Precedence::*;
        match self {
            Assignment => Assignment,
            Or => And,
            And => Equality,
            Equality => Comparison,
            Comparison => Concatenation,
            Concatenation => Sum,
            Sum => Product,
            Product => Prefix,
            Prefix | Power => Power,
        }
    }
}

impl PrefixOp {
    pub(crate) fn from_token(kind: SyntaxKind) -> Option<PrefixOp> {
        Some(match kind {
            MINUS => PrefixOp::Negate,
            PLUS => PrefixOp::Plus,
            BANG => PrefixOp::Not,
            _ => return None,
        })
    }

    pub fn spelling(self) -> &'static str {
        match self {
            PrefixOp::Negate => "-",
            PrefixOp::Plus => "+",
            PrefixOp::Not => "!",
        }
    }
}

impl fmt::Display for BinaryOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spelling())
    }
}

impl fmt::Display for PrefixOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.spelling())
    }
}

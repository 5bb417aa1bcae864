//! What each operator takes and gives, for inference and checking alike.

use hulk_syntax::ast::{BinaryOp, PrefixOp};

use crate::ty::Ty;

#[derive(Clone, Copy)]
pub enum Operands {
    Both(Ty),
    /// Any two types that could have an equal value.
    Comparable,
    /// Any types: each operand is converted to text.
    Text,
}

/// The types of the operands, and that of the result.
pub fn binary_types(op: BinaryOp) -> (Operands, Ty) {
    use BinaryOp::*;
    match op {
        Add | Subtract | Multiply | Divide | Remainder | Power => {
            (Operands::Both(Ty::Number), Ty::Number)
        }
        Less | LessEqual | Greater | GreaterEqual => (Operands::Both(Ty::Number), Ty::Boolean),
        And | Or => (Operands::Both(Ty::Boolean), Ty::Boolean),
        Equal | NotEqual => (Operands::Comparable, Ty::Boolean),
        Concat | ConcatSpaced => (Operands::Text, Ty::String),
    }
}

/// The type of both the operand and the result.
pub fn prefix_type(op: PrefixOp) -> Ty {
    if op == PrefixOp::Not { Ty::Boolean } else { Ty::Number }
}

//! What becomes of the value of an expression. That decides what a foreign construct meant.

use crate::SyntaxKind::*;
use crate::SyntaxNode;
use crate::ast::{self, AstNode};

pub(super) enum ValueUse {
    /// It is thrown away, like that of a statement in the middle of a block.
    Discarded,
    /// It is the value of a loop's body. Hardly any loop is run for its value.
    LoopBody,
    /// It is the value of an expression of the top level.
    Main,
    /// It is the result of this function, method, macro or lambda.
    Result(SyntaxNode),
    /// It is an operand, an argument, a condition or the value of a variable.
    Operand,
}

impl ValueUse {
    pub(super) fn of(expression: &SyntaxNode) -> ValueUse {
        let mut node = expression.clone();
        while let Some(parent) = node.parent() {
            let is_last = later_expressions(&node).next().is_none();
            match parent.kind() {
                FILE => return ValueUse::Main,
                BLOCK_EXPR if !is_last => return ValueUse::Discarded,
                WHILE_EXPR | FOR_EXPR if is_last => return ValueUse::LoopBody,
                FUNCTION_DECL | METHOD | MACRO_DECL | LAMBDA_EXPR => {
                    return ValueUse::Result(parent);
                }
                BLOCK_EXPR | LET_EXPR | IF_EXPR | PAREN_EXPR => {}
                IF_ARM if is_last => {}
                ERROR_EXPR if parent.text_range() == node.text_range() => {}
                _ => break,
            }
            node = parent;
        }
        ValueUse::Operand
    }

    pub(super) fn is_unused(&self) -> bool {
        matches!(self, ValueUse::Discarded | ValueUse::LoopBody | ValueUse::Main)
    }
}

/// The expressions after `node` that have the same parent.
pub(super) fn later_expressions(node: &SyntaxNode) -> impl Iterator<Item = SyntaxNode> + use<> {
    let later = std::iter::successors(node.next_sibling(), SyntaxNode::next_sibling);
    later.filter(|sibling| ast::Expr::can_cast(sibling.kind()) && !sibling.text_range().is_empty())
}

/// The last expression that is directly in `node`: the body of most constructs.
pub(super) fn last_expression(node: &SyntaxNode) -> Option<SyntaxNode> {
    let mut backwards = std::iter::successors(node.last_child(), SyntaxNode::prev_sibling);
    backwards.find(|child| ast::Expr::can_cast(child.kind()))
}

/// The written result type of a function, method, macro or lambda.
pub(super) fn result_annotation(function: &SyntaxNode) -> Option<String> {
    function.children().find(|child| ast::Type::can_cast(child.kind())).map(|it| it.to_string())
}

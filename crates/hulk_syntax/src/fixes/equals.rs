//! Tells whether a lone `=` was meant to assign or to compare.

use super::value_use::{ValueUse, last_expression, result_annotation};
use super::written_tokens;
use crate::SyntaxKind::*;
use crate::error::{Problem, SyntaxError};
use crate::{SyntaxNode, SyntaxToken};

pub(super) fn assign_or_compare(error: &SyntaxError, equals: &SyntaxToken) -> Option<SyntaxError> {
    let node = equals.parent().filter(|node| node.kind() == ASSIGN_EXPR)?;
    let (place, value) = (node.first_child()?, last_expression(&node)?);
    let mut around = node.ancestors().skip(1).filter(|it| it.kind() != ERROR_EXPR);
    let parent = around.next()?.kind();
    // Nobody compares `n` with `n + 1`.
    let is_update = value.text_range().len() < LONGEST_VALUE.into()
        && value.descendants().any(|it| it.kind() == place.kind() && it.text() == place.text());
    let assigns = match ValueUse::of(&node) {
        ValueUse::Result(function) if is_predicate(&function) => false,
        ValueUse::Result(_) => is_update || parent == BLOCK_EXPR || place.kind() != NAME_EXPR,
        ValueUse::Operand => is_update || matches!(parent, ASSIGN_EXPR | BLOCK_EXPR),
        _ => true,
    };
    let (problem, operator) = match assigns {
        true => (Problem::EqualsForAssignment, ":="),
        false => (Problem::EqualsForComparison, "=="),
    };
    Some(problem.at(error.range()).replaced_by(operator))
}

/// Longer values are not searched, or a chain of assignments would take quadratic time.
const LONGEST_VALUE: u32 = 1000;

/// Whether the annotation or the name of `function` says that it answers a question.
fn is_predicate(function: &SyntaxNode) -> bool {
    const FIRST_WORDS: &[&str] = &[
        "is", "has", "can", "are", "equal", "equals", "eq", "same", "empty", "full", "contains",
        "matches", "es", "esta", "está", "tiene", "hay", "igual", "vacio", "vacío", "vacia",
        "vacía", "contiene",
    ];
    if let Some(result) = result_annotation(function) {
        return result == "Boolean" || result == "Bool";
    }
    let name = function.children().find(|child| child.kind() == NAME);
    name.and_then(|name| written_tokens(&name).next()).is_some_and(|name| {
        let first_word = name.text().split(|it: char| it == '_' || it.is_uppercase()).next();
        first_word.is_some_and(|word| FIRST_WORDS.contains(&word))
    })
}

//! Fixes for what other languages write in place of `let` and `if`, for `x++`, and for an
//! attribute that only a constructor would set.

use hulk_parsing::{TextRange, TextSize};

use super::value_use::{ValueUse, last_expression, later_expressions, result_annotation};
use super::{child_token, layout, returns};
use crate::SyntaxKind::*;
use crate::ast::{self, AstNode};
use crate::error::{LetForm, Problem, SyntaxError, TextEdit};
use crate::{SyntaxNode, SyntaxToken};

/// Makes the statements after `let x = 1;` its body: `let x = 1 in { ... }`.
pub(super) fn let_without_in(
    text: &str,
    error: &SyntaxError,
    keyword: &SyntaxToken,
) -> Option<SyntaxError> {
    let node = keyword.parent().filter(is_let_without_in)?;
    let end_of_bindings =
        node.children().filter(|it| it.kind() == LET_BINDING).last()?.text_range().end();
    let semicolon = child_token(&node, SEMICOLON)
        .map_or(TextRange::empty(end_of_bindings), |it| it.text_range());
    let mut around = node.ancestors().skip(1);
    let is_global = around.all(|it| {
        matches!(it.kind(), FILE | LET_EXPR | BLOCK_EXPR) && child_token(&it, L_BRACE).is_none()
    });
    let (mut error, mut edits) = (error.clone(), Vec::new());
    match error.problem {
        Problem::MissingIn(_) if is_global => error.problem = Problem::MissingIn(LetForm::Global),
        Problem::MissingIn(_) => {}
        // The word that stands for `let` is replaced in the same fix.
        _ => edits = error.fixes.first()?.edits.clone(),
    }
    let Some(body) = last_expression(&node) else {
        edits.push(TextEdit::replace(semicolon, " in {};"));
        // The code that uses a global variable is further on.
        return Some(error.without_fixes().with_edits(edits).certain_if(!is_global));
    };
    let is_rest_of_block = body.kind() == BLOCK_EXPR && child_token(&body, L_BRACE).is_none();
    if is_rest_of_block
        && body.first_child().is_some_and(|it| later_expressions(&it).next().is_some())
    {
        edits.push(TextEdit::replace(semicolon, " in {"));
        let inside = TextRange::new(semicolon.end(), body.text_range().end());
        edits.extend(layout::close_block(text, keyword.text_range().start(), inside));
    } else {
        edits.push(TextEdit::replace(semicolon, " in"));
    }
    // In `while (c) let x = 1; ...` the statements after it were not meant to be repeated.
    let is_statement = node.parent().is_some_and(|it| !matches!(it.kind(), WHILE_EXPR | FOR_EXPR));
    Some(error.without_fixes().with_edits(edits).certain_if(is_statement))
}

pub(super) fn is_let_without_in(node: &SyntaxNode) -> bool {
    node.kind() == LET_EXPR && child_token(node, IN_KW).is_none()
}

/// `else {}` is certain where nobody can want a value from the `if`.
pub(super) fn if_without_else(
    text: &str,
    error: &SyntaxError,
    keyword: &SyntaxToken,
) -> Option<SyntaxError> {
    let node = keyword.parent()?.parent().filter(|node| node.kind() == IF_EXPR)?;
    if let Some(error) = returns::in_place_of_else(text, &node) {
        return Some(error);
    }
    let is_unused = match ValueUse::of(&node) {
        ValueUse::Result(function) => {
            result_annotation(&function).is_none_or(|it| it == "Object") && is_action(&node)
        }
        other => other.is_unused(),
    };
    let edits = error.fixes.first()?.edits.clone();
    is_unused.then(|| error.clone().without_fixes().with_edits(edits))
}

/// Whether `node` ends in something that is done for its effect, and not for its value.
fn is_action(node: &SyntaxNode) -> bool {
    match node.kind() {
        CALL_EXPR | METHOD_CALL_EXPR | ASSIGN_EXPR | WHILE_EXPR | FOR_EXPR => true,
        IF_EXPR => node.children().all(|branch| is_action(&branch)),
        BLOCK_EXPR | LET_EXPR | IF_ARM => last_expression(node).is_none_or(|last| is_action(&last)),
        // `x = 1`, `x += 1` or `x++`.
        ERROR_EXPR => node.first_child().is_some(),
        _ => false,
    }
}

/// Gives the attribute `x: Number;` the value of its type's parameter `x`, if there is one.
pub(super) fn attribute_without_value(
    root: &SyntaxNode,
    error: &SyntaxError,
) -> Option<SyntaxError> {
    let attribute =
        root.covering_element(error.range()).ancestors().find_map(ast::Attribute::cast)?;
    let owner = attribute.syntax().ancestors().find_map(ast::TypeDecl::cast)?;
    let name = attribute.name()?;
    owner
        .param_list()?
        .params()
        .filter_map(|param| param.name())
        .find(|it| it.text() == name.text())?;
    Some(
        error
            .clone()
            .with_fix(TextRange::empty(error.range().end()), format!(" = {}", name.text())),
    )
}

/// `x++` has the old value of `x`, and its fix the new one. That matters only to an operand.
pub(super) fn increment(root: &SyntaxNode, error: &SyntaxError) -> Option<SyntaxError> {
    let node =
        root.covering_element(error.range()).ancestors().find(|it| it.kind() == ERROR_EXPR)?;
    Some(error.clone().certain_if(!matches!(ValueUse::of(&node), ValueUse::Operand)))
}

/// Rewrites `c ? a : b` as `if (c) a else b`.
pub(super) fn conditional(
    text: &str,
    error: &SyntaxError,
    question_mark: &SyntaxToken,
) -> Option<SyntaxError> {
    let node = question_mark
        .parent()
        .filter(|it| it.kind() == ERROR_EXPR && question_mark.text() == "?")?;
    let (branch, colon) =
        (node.children().nth(1)?.text_range(), child_token(&node, COLON)?.text_range());
    if branch.is_empty()
        || branch.start() < question_mark.text_range().end()
        || colon.start() < branch.end()
    {
        return None;
    }
    let with_spaces = |range: TextRange| {
        let before = TextSize::of(text[..range.start().into()].trim_end_matches(' '));
        let after =
            TextSize::of(text) - TextSize::of(text[range.end().into()..].trim_start_matches(' '));
        TextRange::new(before, after)
    };
    Some(error.clone().with_edits(vec![
        TextEdit::insert(node.text_range().start(), "if ("),
        TextEdit::replace(with_spaces(question_mark.text_range()), ") "),
        TextEdit::replace(with_spaces(colon), " else "),
    ]))
}

//! Rewrites `return` where HULK can say the same without it.
//!
//! A `return` of the last thing that a function does is simply removed. An early one becomes such a
//! one if the statements after its `if` move into the `else`:
//!
//! ```text
//! if (n < 0) return 0;          if (n < 0) 0 else {
//! print(n);              ->         print(n);
//! n;                                n;
//!                               }
//! ```
//!
//! A `return` that leaves a loop has no such form, and gets no fix.

use hulk_parsing::{Kind, TextRange, TextSize};

use super::layout;
use super::statements::is_let_without_in;
use super::value_use::{ValueUse, last_expression, later_expressions};
use crate::SyntaxKind::*;
use crate::error::{Problem, SyntaxError, TextEdit};
use crate::grammar::is_return;
use crate::{SyntaxElement, SyntaxNode, SyntaxToken};

pub(super) fn restructure(
    text: &str,
    error: &SyntaxError,
    word: &SyntaxToken,
) -> Option<SyntaxError> {
    // The grammar parses `return x` like `(x)`, with the word in an error node.
    let node = word.parent()?.parent()?;
    let edits = match ValueUse::of(&node) {
        ValueUse::Result(_) | ValueUse::Main => vec![removal(text, &node)?],
        ValueUse::Discarded => {
            let is_followed = |it: &SyntaxNode| {
                it.parent().is_some_and(|it| it.kind() == BLOCK_EXPR)
                    && later_expressions(it).next().is_some()
            };
            move_rest_into_else(text, &node.ancestors().find(is_followed)?)?
        }
        ValueUse::LoopBody | ValueUse::Operand => return None,
    };
    Some(error.clone().with_edits(edits))
}

/// Reports the `if (c) return -1;` at `node` as a `return`, and not as a missing `else`. The grammar
/// cannot, since `return -1` and `return (x)` are valid where something is named `return`.
pub(super) fn in_place_of_else(text: &str, node: &SyntaxNode) -> Option<SyntaxError> {
    let removal = final_returns(text, &node.first_child()?)?.into_iter().next()?;
    let word = TextRange::at(removal.range.start(), TextSize::of(text[removal.range].trim_end()));
    let error = Problem::Return.at(word);
    Some(match move_rest_into_else(text, node) {
        Some(edits) => error.with_edits(edits),
        None => error,
    })
}

/// The edit that removes the `return` with which `node` starts, if it does.
fn removal(text: &str, node: &SyntaxNode) -> Option<TextEdit> {
    let word = node.first_token().filter(|it| is_return(it.text()) && node.kind() != NAME_EXPR)?;
    let after = &text[word.text_range().end().into()..];
    let spaces = TextSize::of(after) - TextSize::of(after.trim_start_matches([' ', '\t']));
    Some(TextEdit::delete(TextRange::at(
        word.text_range().start(),
        word.text_range().len() + spaces,
    )))
}

/// The edits that remove the `return`s in which `node` ends, if it ends in one on every path.
fn final_returns(text: &str, node: &SyntaxNode) -> Option<Vec<TextEdit>> {
    match node.kind() {
        BLOCK_EXPR | LET_EXPR | IF_ARM => final_returns(text, &last_expression(node)?),
        IF_EXPR if last_expression(node).is_some() => returns_of_all(text, node.children()),
        _ => Some(vec![removal(text, node)?]),
    }
}

fn returns_of_all(text: &str, branches: impl Iterator<Item = SyntaxNode>) -> Option<Vec<TextEdit>> {
    Some(branches.map(|it| final_returns(text, &it)).collect::<Option<Vec<_>>>()?.concat())
}

/// Makes the statements after the `if` at `statement` a part of its `else` branch.
fn move_rest_into_else(text: &str, statement: &SyntaxNode) -> Option<Vec<TextEdit>> {
    let block = statement.parent().filter(|it| matches!(ValueUse::of(it), ValueUse::Result(_)))?;
    let mut node = Some(statement.clone()).filter(|it| it.kind() == IF_EXPR)?;
    let mut edits = Vec::new();
    let else_branch = loop {
        edits.extend(returns_of_all(text, node.children().filter(|it| it.kind() == IF_ARM))?);
        match last_expression(&node) {
            Some(next) if next.kind() == IF_EXPR => node = next,
            other => break other,
        }
    };

    let mut after = std::iter::successors(
        statement.next_sibling_or_token(),
        SyntaxElement::next_sibling_or_token,
    );
    let semicolon = after.find(|it| !it.kind().is_trivia()).filter(|it| it.kind() == SEMICOLON);
    let separator =
        semicolon.map_or(TextRange::empty(statement.text_range().end()), |it| it.text_range());
    let mut rest = later_expressions(statement);
    // An unfinished `let` looks like one statement, but holds all that follow it.
    let is_single = rest.next().is_some_and(|it| !is_let_without_in(&it)) && rest.next().is_none();
    let mut backwards =
        std::iter::successors(block.last_child_or_token(), SyntaxElement::prev_sibling_or_token);
    let end =
        backwards.find(|it| !it.kind().is_trivia() && it.kind() != R_BRACE)?.text_range().end();
    let inside = TextRange::new(separator.end(), end);
    let head = statement.text_range().start();

    match else_branch {
        Some(branch) => {
            edits.push(TextEdit::insert(branch.text_range().start(), "{ "));
            edits.extend(layout::close_block(text, head, inside));
        }
        None if is_single => {
            let next = later_expressions(statement).next()?.text_range().start();
            edits.extend((!separator.is_empty()).then(|| TextEdit::delete(separator)));
            edits.push(TextEdit::insert(next, "else "));
        }
        None => {
            edits.push(TextEdit::replace(separator, " else {"));
            edits.extend(layout::close_block(text, head, inside));
        }
    }
    Some(edits)
}

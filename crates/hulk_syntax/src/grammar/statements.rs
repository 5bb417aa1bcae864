//! Sequences of expressions: the file and blocks.

use hulk_parsing::{Fence, scan, token_set};

use super::expressions::{Context, expression, is_place};
use super::recovery::{self, Opener, found, gap};
use super::{EXPRESSION_START, Node, OPERAND_ONLY, Parser, items};
use crate::SyntaxKind::*;
use crate::error::{Expected, Problem, TextEdit};
use crate::sections;

pub(super) fn file(p: &mut Parser<'_>) {
    while !p.at_end() {
        p.up_to_next(Fence::Declaration, |p| p.repeat_while(|_| true, top_level));
    }
}

fn top_level(p: &mut Parser<'_>) {
    let skip_rest = recovery::skip_statement_from;
    if let Some(kind) = items::declaration_ahead(p) {
        p.contain_depth(|p| items::declaration(p, kind), skip_rest);
    } else if at_unfinished_keyword(p) {
        p.error(Problem::UnfinishedKeyword(scan::excerpt(p.current_text())).at(p.current_range()));
        p.bump_into(ERROR);
        p.synchronize();
    } else {
        p.contain_depth(statement, skip_rest);
        // Only at the real end of the file may the `;` be left out.
        if p.at_end() && p.behind_fence().is_some() && !matches!(p.previous(), R_BRACE | SEMICOLON)
        {
            p.error(Problem::MissingSemicolon(found(p, 0)).at(gap(p)).replaced_by(";"));
        }
    }
}

/// Whether the `func` of a declaration that is being typed is here, on a line of its own.
fn at_unfinished_keyword(p: &Parser<'_>) -> bool {
    let next_starts_anew = match p.nth(1) {
        EOF => p.behind_fence().is_some(),
        next => {
            OPERAND_ONLY.union(token_set![TYPE_KW, PROTOCOL_KW]).contains(next)
                && p.nth_at_line_start(1)
        }
    };
    p.at(IDENT) && next_starts_anew && sections::is_keyword_prefix(p.current_text())
}

/// A block, at its `{`.
pub(super) fn block(p: &mut Parser<'_>) -> Node {
    p.node(BLOCK_EXPR, |p| {
        let opener = Opener::bump(p);
        finish_block(p, opener);
    })
}

/// A block or, if a comma follows the first expression, a vector.
pub(super) fn block_or_vector(p: &mut Parser<'_>) -> Node {
    let marker = p.start();
    let opener = Opener::bump(p);
    if p.at_any(EXPRESSION_START) && !items::at_declaration(p) {
        let first = expression(p, Context::Statement);
        if p.at(COMMA) && !is_mistyped_semicolon(p) {
            opener.finish_list(p, EXPRESSION_START, |p| _ = expression(p, Context::Nested));
            return p.complete(marker, VECTOR_EXPR);
        }
        end_statement(p, first);
    }
    finish_block(p, opener);
    p.complete(marker, BLOCK_EXPR)
}

/// Whether the `,` here is followed by statements, not by the rest of a vector.
fn is_mistyped_semicolon(p: &Parser<'_>) -> bool {
    recovery::distance_to(p, token_set![SEMICOLON, R_BRACE]).is_some_and(|n| p.nth(n) == SEMICOLON)
}

#[inline]
fn finish_block(p: &mut Parser<'_>, opener: Opener) {
    p.repeat_until(token_set![R_BRACE], |p| {
        if items::at_declaration(p) {
            nested_declaration(p);
        } else {
            statement(p);
        }
    });
    if !p.at(R_BRACE) {
        opener.report_unclosed(p);
    }
    // Unless the `}` is written, and not just inserted by `repair`, the block's value may be that
    // of an expression which is still to come.
    if !p.at(R_BRACE) || p.current_range().is_empty() {
        recovery::placeholder(p, ERROR_EXPR);
    }
    p.eat(R_BRACE);
}

/// Parses the rest of `(a; b)` as a block, at the first `;`. It is `false`, with nothing consumed,
/// if no `)` ends the statements.
#[cold]
pub(super) fn finish_block_in_parentheses(p: &mut Parser<'_>, opener: Opener) -> bool {
    let Some(distance) = recovery::distance_in_block(p, token_set![R_PAREN]).filter(|&it| it > 1)
    else {
        return false;
    };
    let closer = p.nth_range(distance);
    let braces = vec![TextEdit::replace(opener.range, "{"), TextEdit::replace(closer, "}")];
    let error = Problem::BlockInParentheses.at(opener.range).related_to(closer);
    recovery::report_clear_mistake(p, error.with_edits(braces));
    p.up_to(distance, Fence::Member, |p| {
        p.bump();
        p.repeat_while(|_| true, statement);
    });
    p.bump();
    true
}

#[cold]
fn nested_declaration(p: &mut Parser<'_>) {
    p.error(Problem::NestedDeclaration.at(p.current_range().cover(p.nth_range(1))));
    if let Some(kind) = items::declaration_ahead(p) {
        items::declaration(p, kind);
    }
}

/// The statements up to the end of the enclosing block, as the body of a `let` without `in`.
#[cold]
pub(super) fn rest_of_block(p: &mut Parser<'_>) {
    p.node(BLOCK_EXPR, |p| {
        p.repeat_while(|p| !p.at(R_BRACE) && !items::at_declaration(p), statement);
    });
}

#[inline]
fn statement(p: &mut Parser<'_>) {
    if p.at_any(EXPRESSION_START) {
        recovery::synchronize_at_statement(p);
        let node = expression(p, Context::Statement);
        end_statement(p, node);
    } else {
        not_a_statement(p);
    }
}

#[cold]
fn not_a_statement(p: &mut Parser<'_>) {
    match p.current() {
        SEMICOLON => recovery::extra_separator(p),
        R_PAREN | R_BRACKET | R_BRACE => {
            recovery::report_unexpected(p, Expected::Expression);
            p.skip_tokens(1 + usize::from(p.nth(1) == SEMICOLON));
        }
        ELSE_KW | ELIF_KW => {
            p.error(Problem::DetachedElse(p.current()).at(p.current_range()));
            p.node(ERROR_EXPR, recovery::skip_statement);
        }
        DOT if p.nth(1) == NUMBER => {
            let node = expression(p, Context::Statement);
            end_statement(p, node);
        }
        _ => {
            recovery::report_unexpected(p, Expected::Expression);
            p.node(ERROR_EXPR, recovery::skip_statement);
        }
    }
}

/// Consumes the `;` after `node`, which the last expression of a block or file does not need.
#[inline]
fn end_statement(p: &mut Parser<'_>, node: Node) {
    if !p.at(R_BRACE) && !p.at_end() {
        semicolon(p, Some(node));
    }
}

/// The `;` after `last`, which may be left out after a `}`.
#[inline]
pub(super) fn semicolon(p: &mut Parser<'_>, last: Option<Node>) {
    if !p.eat(SEMICOLON) && !matches!(p.previous(), R_BRACE | SEMICOLON) {
        missing_semicolon(p, last);
    }
}

#[cold]
fn missing_semicolon(p: &mut Parser<'_>, last: Option<Node>) {
    if p.at_end() && is_in_unfinished_braces(p) {
        return;
    }
    let ends_line = p.at_line_start() && !p.at_any(token_set![ELSE_KW, ELIF_KW, IN_KW, R_PAREN]);
    let follows_call = p.previous() == R_PAREN && p.at_any(EXPRESSION_START);
    if ends_line || follows_call || p.at_end() || p.at(R_BRACE) || items::at_declaration(p) {
        // In `f(a) g(b)` an operator may be missing instead.
        let may_be_operand = !ends_line
            && p.at_any(EXPRESSION_START)
            && !p.current().is_keyword()
            && p.current_text() != "print";
        let error = Problem::MissingSemicolon(found(p, 0)).at(gap(p));
        p.error(error.replaced_by(";").certain_if(!may_be_operand));
    } else if p.at_any(token_set![COMMA, COLON]) && p.nth_at_line_start(1) {
        let problem = Problem::Expected(Expected::Token(SEMICOLON), found(p, 0));
        p.error(problem.at(p.current_range()).replaced_by(";"));
        p.skip_token();
    } else {
        if p.at_any(token_set![ELSE_KW, ELIF_KW]) {
            p.error(Problem::DetachedElse(p.current()).at(p.current_range()));
        } else if p.at_any(EXPRESSION_START) {
            let error = recovery::expected(p, Expected::OperatorOrSemicolon);
            p.error(match last.and_then(|last| token_missing_after(p, last)) {
                Some(token) => recovery::with_missing_join(p, error.with_fix(gap(p), token)),
                None => recovery::with_missing_join(p, error),
            });
        } else {
            recovery::report_unexpected(p, Expected::Token(SEMICOLON));
        }
        let marker = last.map(|node| p.precede(node));
        recovery::skip_statement(p);
        marker.map(|marker| p.complete(marker, ERROR_EXPR));
    }
}

/// What `x 1;` or `show "a", b);` lacks, where the parser is just after the name or other `place`.
fn token_missing_after(p: &Parser<'_>, place: Node) -> Option<&'static str> {
    let end =
        recovery::distance_to(p, token_set![R_PAREN, SEMICOLON]).filter(|_| is_place(place))?;
    match (p.nth(end), p.nth(end + 1)) {
        (R_PAREN, _) => Some("("),
        // The last expression of a block may lack any operator, but another is run for its effect.
        (_, next) => {
            (next != R_BRACE && next != EOF && !p.nth_starts_declaration(end + 1)).then_some(" :=")
        }
    }
}

/// Whether the declaration ends with a `{` still open, which says more than a missing `;` does.
fn is_in_unfinished_braces(p: &Parser<'_>) -> bool {
    let count = |kind| p.consumed().iter().filter(|token| token.kind == kind).count();
    !matches!(p.behind_fence(), Some((Fence::Member, _)))
        && !p.is_recovering()
        && count(L_BRACE) > count(R_BRACE)
}

//! Sequences of expressions: the file and blocks.

use hulk_parsing::{TextRange, token_set};

use super::expressions::{Context, expression};
use super::recovery::{self, Opener, found, gap};
use super::{EXPRESSION_START, Node, Parser, items};
use crate::SyntaxKind::*;
use crate::error::{Expected, Problem, RelaxedForm};

pub(super) fn file(p: &mut Parser<'_>) {
    let mut first: Option<TextRange> = None;
    let (mut second_expression, mut late_declaration) = (None, None);
    p.repeat_while(
        |_| true,
        |p| {
            let here = p.current_range();
            let rest = recovery::skip_statement_from;
            if let Some(kind) = items::declaration_ahead(p) {
                if let Some(expression) = first {
                    late_declaration
                        .get_or_insert((RelaxedForm::LateDeclaration { expression }, here));
                }
                p.contain_depth(|p| items::declaration(p, kind), rest);
                return;
            }
            if let Some(first) = first {
                second_expression.get_or_insert((RelaxedForm::SeveralExpressions { first }, here));
            }
            first.get_or_insert(here);
            p.contain_depth(statement, rest);
        },
    );
    // After an error, what looks like another expression may be a piece of the last one.
    if p.is_error_free() {
        for (form, range) in [second_expression, late_declaration].into_iter().flatten() {
            p.warning(form.at(range));
        }
    }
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
    if !p.eat(R_BRACE) {
        opener.report_unclosed(p);
    }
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
    let ends_line = p.at_line_start() && !p.at_any(token_set![ELSE_KW, ELIF_KW, IN_KW, R_PAREN]);
    let follows_call = p.previous() == R_PAREN && p.at_any(EXPRESSION_START);
    if ends_line || follows_call || p.at_end() || p.at(R_BRACE) || items::at_declaration(p) {
        p.error(Problem::MissingSemicolon(found(p, 0)).at(gap(p)).replaced_by(";"));
    } else if p.at_any(token_set![COMMA, COLON]) && p.nth_at_line_start(1) {
        let problem = Problem::Expected(Expected::Token(SEMICOLON), found(p, 0));
        p.error(problem.at(p.current_range()).replaced_by(";"));
        p.skip_token();
    } else {
        if p.at_any(token_set![ELSE_KW, ELIF_KW]) {
            p.error(Problem::DetachedElse(p.current()).at(p.current_range()));
        } else if p.at_any(EXPRESSION_START) {
            recovery::report_unexpected(p, Expected::OperatorOrSemicolon);
        } else {
            recovery::report_unexpected(p, Expected::Token(SEMICOLON));
        }
        let marker = last.map(|node| p.precede(node));
        recovery::skip_statement(p);
        marker.map(|marker| p.complete(marker, ERROR_EXPR));
    }
}

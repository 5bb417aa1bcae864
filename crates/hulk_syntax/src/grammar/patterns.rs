//! `match` and its patterns.

use hulk_parsing::token_set;

use super::expressions::{Context, binary_operator, enclosed, expression};
use super::recovery::{self, Opener};
use super::types::{self, TypeContext};
use super::{ARROWS, Node, Parser, control, habits, statements};
use crate::SyntaxKind::*;
use crate::ast::{BinaryOp, Precedence};
use crate::error::Expected;

/// Tells `match (e) { case ...` from a call of something named `match`.
#[inline]
pub(super) fn at_match(p: &Parser<'_>) -> bool {
    p.current_text() == "match"
        && recovery::matching_closer(p, 1).is_some_and(|closer| {
            p.nth(closer + 1) == L_BRACE
                && (p.nth(closer + 2) == R_BRACE
                    || p.nth_text(closer + 2) == "case"
                    || p.nth_text(closer + 2) == "default" && ARROWS.contains(p.nth(closer + 3)))
        })
}

pub(super) fn match_(p: &mut Parser<'_>) -> Node {
    p.node(MATCH_EXPR, |p| {
        p.bump_as(MATCH_KW);
        enclosed(p, Context::Nested);
        if !p.at(L_BRACE) {
            return recovery::report(p, Expected::Token(L_BRACE));
        }
        let opener = Opener::bump(p);
        let mut has_default = false;
        let goes_on = |p: &Parser<'_>| !p.at(R_BRACE) && !p.nth_starts_declaration(0);
        p.repeat_while(goes_on, |p| match p.current_text() {
            _ if has_default => {
                recovery::report_unexpected(p, Expected::Token(R_BRACE));
                recovery::skip_statement(p);
            }
            "case" => _ = p.node(MATCH_CASE, case),
            "default" => {
                has_default = true;
                p.node(MATCH_DEFAULT, |p| {
                    p.bump_as(DEFAULT_KW);
                    arm(p);
                });
            }
            _ => {
                recovery::report(p, Expected::Case);
                recovery::skip_statement(p);
            }
        });
        if !p.eat(R_BRACE) {
            opener.report_unclosed(p);
        }
    })
}

fn case(p: &mut Parser<'_>) {
    p.bump_as(CASE_KW);
    if p.at(L_PAREN) {
        enclosed_pattern(p);
    } else {
        control::bare_header(p, CASE_KW, |p| _ = pattern(p, Precedence::Or));
    }
    arm(p);
}

fn arm(p: &mut Parser<'_>) {
    habits::expect(p, FAT_ARROW, token_set![THIN_ARROW, COLON, EQ]);
    let body = expression(p, Context::Body);
    statements::semicolon(p, Some(body));
}

fn enclosed_pattern(p: &mut Parser<'_>) {
    let opener = Opener::bump(p);
    pattern(p, Precedence::Or);
    opener.close(p, None);
}

fn pattern(p: &mut Parser<'_>, loosest: Precedence) -> Node {
    let mut left = operand(p);
    while let Some(level) = BinaryOp::from_token(p.current()).map(BinaryOp::precedence)
        && level >= loosest
    {
        let marker = p.precede(left);
        binary_operator(p);
        pattern(p, level.of_right_operand());
        left = p.complete(marker, BINARY_PATTERN);
    }
    left
}

fn operand(p: &mut Parser<'_>) -> Node {
    match p.current() {
        NUMBER | STRING | TRUE_KW | FALSE_KW => {
            p.node(LITERAL_PATTERN, |p| _ = p.bump_into(LITERAL))
        }
        IDENT => p.node(BINDER_PATTERN, |p| _ = p.node(PARAM, binder)),
        L_PAREN => p.node(PAREN_PATTERN, enclosed_pattern),
        MINUS | PLUS | BANG => p.node(PREFIX_PATTERN, |p| {
            p.bump();
            pattern(p, Precedence::Power);
        }),
        MALFORMED => p.bump_into(ERROR_PATTERN),
        _ => {
            recovery::report(p, Expected::Pattern);
            recovery::placeholder(p, ERROR_PATTERN)
        }
    }
}

fn binder(p: &mut Parser<'_>) {
    p.bump_into(NAME);
    if p.eat(COLON) {
        types::type_(p, TypeContext::Operand);
    } else {
        recovery::report(p, Expected::BinderType);
        recovery::placeholder(p, ERROR_TYPE);
    }
}

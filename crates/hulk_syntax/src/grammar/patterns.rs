//! `match` and its patterns.

use hulk_parsing::{scan, token_set};

use super::expressions::{Context, binary_operator, enclosed, expression};
use super::recovery::{self, Opener};
use super::types::{self, TypeContext};
use super::{ARROWS, Node, OPERAND_ONLY, Parser, control, habits, statements};
use crate::SyntaxKind::*;
use crate::ast::{BinaryOp, Precedence};
use crate::error::{Expected, Problem};

/// Tells `match (e) { case ...` from a call of something named `match`.
#[inline]
pub(super) fn at_match(p: &Parser<'_>) -> bool {
    let is_switch = || p.current_text() == "switch" && start_of_foreign_cases(p).is_some();
    is_switch()
        || p.current_text() == "match"
            && recovery::matching_closer(p, 1).is_some_and(|closer| {
                p.nth(closer + 1) == L_BRACE
                    && (p.nth(closer + 2) == R_BRACE
                        || p.nth_text(closer + 2) == "case"
                        || p.nth_text(closer + 2) == "default"
                            && ARROWS.contains(p.nth(closer + 3)))
            })
}

/// How far ahead the `{` of `match n { case 1` is, where the pattern lacks HULK's parentheses or
/// the subject does.
fn start_of_foreign_cases(p: &Parser<'_>) -> Option<usize> {
    let brace = recovery::distance_to(p, token_set![L_BRACE])?;
    let has_bare_pattern =
        p.nth_text(brace + 1) == "case" && OPERAND_ONLY.contains(p.nth(brace + 2));
    (has_bare_pattern || p.nth(1) != L_PAREN && brace > 1).then_some(brace)
}

/// Parses a `match` or `switch` that is written as in another language, if one is here.
#[cold]
pub(super) fn foreign_match(p: &mut Parser<'_>) -> Option<Node> {
    let brace = start_of_foreign_cases(p)?;
    if p.current_text() == "match" && is_in_macro(p) {
        return Some(match_(p));
    }
    let error = Problem::MatchOnValue(scan::excerpt(p.current_text())).at(p.current_range());
    recovery::report_clear_mistake(p, error);
    Some(p.node(ERROR_EXPR, |p| {
        p.skip(|p| {
            let (first_brace, mut depth) = (p.position() + brace, 0isize);
            while !p.at_end() && (p.position() <= first_brace || depth > 0) {
                depth += isize::from(p.at(L_BRACE)) - isize::from(p.at(R_BRACE));
                p.bump();
            }
        });
    }))
}

fn is_in_macro(p: &Parser<'_>) -> bool {
    /// In tokens. Looking back no further keeps parsing linear.
    const LONGEST_MACRO: usize = 1000;
    let (mut is_in_macro, mut depth) = (false, 0isize);
    for pair in p.consumed()[p.consumed().len().saturating_sub(LONGEST_MACRO)..].windows(2) {
        depth += isize::from(pair[0].kind == L_BRACE) - isize::from(pair[0].kind == R_BRACE);
        match pair[0].kind {
            SEMICOLON | R_BRACE if depth <= 0 => is_in_macro = false,
            IDENT if pair[1].kind == IDENT => {
                is_in_macro |= matches!(&p.text()[pair[0].range], "def" | "define")
            }
            _ => {}
        }
    }
    is_in_macro && (depth > 0 || p.previous() != SEMICOLON)
}

pub(super) fn match_(p: &mut Parser<'_>) -> Node {
    p.node(MATCH_EXPR, |p| {
        p.bump_as(MATCH_KW);
        if p.at(L_PAREN) {
            enclosed(p, Context::Nested);
        } else {
            control::bare_header(p, MATCH_KW, |p| _ = expression(p, Context::BareCondition));
        }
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
            "case" if p.nth_text(1) == "_" => {
                has_default = true;
                p.error(habits::misspelling(p, 2, DEFAULT_KW));
                p.node(MATCH_DEFAULT, |p| {
                    p.skip_tokens(2);
                    arm(p);
                });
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

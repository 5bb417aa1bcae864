//! Names, their annotations, and lists of parameters.

use hulk_parsing::{TextRange, TokenSet, scan, token_set};

use super::recovery::{self, gap};
use super::types::{self, TypeContext};
use super::{ARROWS, LITERALS, NAMES, Node, Parser, habits};
use crate::SyntaxKind::{self, *};
use crate::error::{AnnotationMistake, Expected, Named, Parenthesized, Problem};

const SIGILS: TokenSet = token_set![STAR, AT, DOLLAR];

/// A `NAME` or a `NAME_REF`.
#[inline]
pub(super) fn name(p: &mut Parser<'_>, node: SyntaxKind, named: Named) {
    if p.at(IDENT) {
        p.bump_into(node);
    } else {
        not_a_name(p, node, named);
    }
}

#[cold]
fn not_a_name(p: &mut Parser<'_>, node: SyntaxKind, named: Named) {
    let follows_name = token_set![EQ, COLON, COMMA, L_PAREN, R_PAREN, L_BRACE, IN_KW, SEMICOLON];
    let stands_for_name = follows_name.contains(p.nth(1)) && !p.at_line_start();
    // A token that `repair` inserted has no text, so it cannot become a name.
    let is_inserted = p.current_range().is_empty();
    // A use of a malformed name refers to nothing, so that it causes no further error.
    let is_word = scan::word_length(p.current_text()) == p.current_text().len();
    if p.at(MALFORMED) && (is_inserted || !is_word || node == NAME_REF) {
        p.bump_into(ERROR);
    } else if p.at(MALFORMED) {
        p.node(node, |p| p.bump_as(IDENT));
    } else if p.current().is_keyword() && stands_for_name && !is_inserted {
        p.error(Problem::KeywordAsName(p.current()).at(p.current_range()));
        p.node(node, |p| p.bump_as(IDENT));
    } else {
        recovery::report(p, Expected::Name(named));
        if named == Named::Parameter {
            // It keeps the parameter in the tree, so that its list counts as damaged.
            p.missing();
        }
        let is_extra = p.nth(1) == IDENT
            && follows_name.contains(p.nth(2))
            && !p.at_any(follows_name.with(R_BRACE))
            && !p.at_line_start();
        if is_extra || p.at_any(LITERALS) {
            p.skip_token();
        }
        if is_extra && p.at(IDENT) {
            p.bump_into(node);
        }
    }
}

/// `name` or `name: Type`.
#[inline]
pub(super) fn annotated_name(p: &mut Parser<'_>, named: Named) {
    if matches!(p.nth(1), IDENT | L_BRACKET) && !p.nth_at_line_start(1) {
        habits::word_before_name(p);
    }
    name(p, NAME, named);
    if p.eat(COLON) || p.at(IDENT) && is_missing_colon(p, token_set![EQ, COMMA, R_PAREN, IN_KW]) {
        let written = types::type_(p, TypeContext::Annotation);
        if !p.at_any(token_set![EQ, COLON_EQ, COMMA, R_PAREN, IN_KW, SEMICOLON]) {
            // Junk follows, so the type may be cut short. Checking against it would mislead.
            let marker = p.precede(written);
            p.complete(marker, ERROR_TYPE);
        }
    }
}

/// Reports a type that follows without its `:`, if it is followed in turn by one of `ends`.
#[cold]
fn is_missing_colon(p: &mut Parser<'_>, ends: TokenSet) -> bool {
    let is_type = habits::looks_like_type(p.current_text())
        && !p.at_line_start()
        && ends.contains(p.nth(types::end_of_simple_type(p, 0)));
    if is_type {
        let problem = Problem::Annotation(AnnotationMistake::MissingColon);
        p.error(problem.at(p.current_range()).with_fix(gap(p), ":"));
    }
    is_type
}

/// The optional `: Type` after parameters.
#[inline]
pub(super) fn result(p: &mut Parser<'_>) -> bool {
    let ends = ARROWS.union(token_set![L_BRACE]);
    let is_there = p.eat(COLON)
        || p.at_any(ARROWS) && is_arrow_before_result(p)
        || p.at(IDENT) && is_missing_colon(p, ends.with(SEMICOLON));
    if is_there {
        types::type_(p, TypeContext::Result);
    }
    is_there
}

/// Reports and consumes the arrow of `f() -> Number { ... }`.
fn is_arrow_before_result(p: &mut Parser<'_>) -> bool {
    let is_type = p.nth(1) == IDENT
        && matches!(p.nth(2), L_BRACE | FAT_ARROW)
        && habits::looks_like_type(p.nth_text(1));
    if is_type {
        arrow_before_result(p);
    }
    is_type
}

#[cold]
pub(super) fn arrow_before_result(p: &mut Parser<'_>) {
    let error = Problem::Annotation(AnnotationMistake::ArrowBeforeResult).at(p.current_range());
    p.error(error.with_fix(gap(p).cover(p.current_range()), ":"));
    p.bump_as(COLON);
}

/// The variable of a `let`, a loop or a comprehension.
pub(super) fn variable(p: &mut Parser<'_>) -> Node {
    p.node(PARAM, |p| annotated_name(p, Named::Variable))
}

pub(super) fn param(p: &mut Parser<'_>) {
    p.node(PARAM, |p| {
        annotated_name(p, Named::Parameter);
        if p.at(EQ)
            && let Some(end) = recovery::distance_to(p, token_set![COMMA, R_PAREN])
        {
            p.error(Problem::DefaultValue.at(p.current_range().cover(p.nth_range(end - 1))));
            p.skip_tokens(end);
        }
    });
}

pub(super) fn macro_param(p: &mut Parser<'_>) {
    p.node(PARAM, |p| {
        if p.at_any(SIGILS) {
            p.bump();
        }
        annotated_name(p, Named::Parameter);
    });
}

#[inline]
pub(super) fn param_list(p: &mut Parser<'_>, param: fn(&mut Parser<'_>)) -> Node {
    p.node(PARAM_LIST, |p| {
        if p.at(L_PAREN) {
            recovery::delimited(p, NAMES.union(SIGILS), param);
        } else {
            unopened_params(p, param);
        }
    })
}

#[cold]
fn unopened_params(p: &mut Parser<'_>, param: fn(&mut Parser<'_>)) {
    p.missing();
    match recovery::distance_to(p, token_set![L_PAREN, R_PAREN, L_BRACE, FAT_ARROW]) {
        Some(distance) if p.nth(distance) == L_PAREN && distance <= 2 => {
            recovery::report(p, Expected::Token(L_PAREN));
            p.skip_tokens(distance);
            recovery::delimited(p, NAMES.union(SIGILS), param);
        }
        _ if p.at_any(ARROWS.union(token_set![L_BRACE, COLON])) => {
            let problem = Problem::MissingParentheses(Parenthesized::Params);
            p.error(problem.at(p.previous_range()).with_fix(gap(p), "()"));
        }
        _ => {
            let start = TextRange::empty(p.current_range().start());
            p.error(recovery::expected(p, Expected::Token(L_PAREN)).with_fix(start, "("));
            while p.at(IDENT) && !p.at_line_start() {
                param(p);
                p.eat(COMMA);
            }
            let end = recovery::distance_to(p, token_set![R_PAREN, L_BRACE, FAT_ARROW]);
            p.skip_tokens(end.unwrap_or(0));
            p.eat(R_PAREN);
        }
    }
}

//! What is between the braces of a type or a protocol.

use hulk_parsing::{Fence, token_set};

use super::expressions::Context;
use super::recovery::{self, Opener, gap, range_until};
use super::types::{self, TypeContext};
use super::{ARROWS, NAMES, Parser, bindings, habits, items, params, statements};
use crate::SyntaxKind::*;
use crate::error::{Expected, Initialized, Named, Problem, ProtocolMistake, RelaxedForm};

pub(super) fn member_list(p: &mut Parser<'_>, member: fn(&mut Parser<'_>)) {
    p.node(MEMBER_LIST, |p| {
        if !p.at(L_BRACE) {
            let Some(distance) = recovery::distance_to(p, token_set![L_BRACE]) else {
                recovery::report_missing(p, Expected::Token(L_BRACE), L_BRACE);
                // What is left of the line is no main expression.
                p.skip(|p| {
                    p.repeat_while(
                        |p| !p.at_line_start() && !p.nth_starts_declaration(0),
                        Parser::bump,
                    )
                });
                return p.missing();
            };
            recovery::report_unexpected(p, Expected::Token(L_BRACE));
            p.skip_tokens(distance);
        }
        let opener = Opener::bump(p);
        let goes_on = |p: &Parser<'_>| match p.current() {
            R_BRACE => false,
            TYPE_KW | PROTOCOL_KW => !NAMES.contains(p.nth(1)),
            _ => true,
        };
        p.repeat_while(goes_on, |p| {
            recovery::synchronize_at_statement(p);
            p.up_to_next(Fence::Member, member);
        });
        if !p.eat(R_BRACE) {
            opener.report_unclosed(p);
        }
    });
    p.eat(SEMICOLON);
}

pub(super) fn type_member(p: &mut Parser<'_>) {
    habits::skip_modifiers(p);
    if at_method(p) {
        p.node(METHOD, |p| {
            method_name(p);
            items::function(p);
        });
    } else if at_attribute(p) {
        p.node(ATTRIBUTE, attribute);
    } else {
        not_a_member(p);
    }
}

pub(super) fn protocol_member(p: &mut Parser<'_>) {
    habits::skip_modifiers(p);
    if at_method(p) {
        p.node(METHOD, signature);
    } else if p.at_any(NAMES) && p.nth(1) == EOF {
        // A method without a name marks the protocol as damaged, so no type is faulted for lacking it.
        p.node(METHOD, |p| _ = p.bump_into(ERROR));
        recovery::report(p, Expected::Token(L_PAREN));
    } else if at_attribute(p) {
        p.error(Problem::Protocol(ProtocolMistake::Attribute).at(p.current_range()));
        recovery::skip_statement(p);
    } else {
        not_a_member(p);
    }
}

fn at_method(p: &Parser<'_>) -> bool {
    match p.current() {
        FUNCTION_KW => true,
        IDENT | MALFORMED => {
            matches!(p.nth(1), L_PAREN | R_PAREN | FAT_ARROW | L_BRACE)
                || p.nth(1) == IDENT && p.nth(2) == L_PAREN
        }
        NEW_KW | IS_KW | AS_KW | IN_KW | TYPE_KW => p.nth(1) == L_PAREN,
        _ => false,
    }
}

fn at_attribute(p: &Parser<'_>) -> bool {
    match p.nth(1) {
        EQ | COLON => p.at_any(NAMES) || p.current().is_keyword(),
        COLON_EQ | EQ_EQ | SEMICOLON | IDENT | MALFORMED | NUMBER | STRING | NEW_KW | TRUE_KW
        | FALSE_KW | EOF => p.at_any(NAMES),
        DOT => p.current_text() == "self" && matches!(p.nth(3), EQ | COLON | COLON_EQ),
        _ => false,
    }
}

fn method_name(p: &mut Parser<'_>) {
    if p.at(FUNCTION_KW) {
        let warning = RelaxedForm::FunctionBeforeMethod.at(p.current_range());
        p.warning(warning.with_fix(recovery::word_and_spaces(p), ""));
        p.bump();
    } else if p.nth(1) == IDENT {
        habits::word_before_name(p);
    }
    params::name(p, NAME, Named::Member);
}

fn attribute(p: &mut Parser<'_>) {
    if p.nth(1) == DOT {
        p.error(Problem::SelfInAttribute.at(range_until(p, 2)).removed());
        p.skip_tokens(2);
    }
    let start = p.current_range();
    params::annotated_name(p, Named::Member);
    let declared = start.cover(p.previous_range());
    if p.at_end() && declared == start {
        recovery::report(p, Expected::RestOfMember);
    }
    let value = |p: &mut Parser<'_>| {
        let value = bindings::initializer(p, declared, Initialized::Attribute, Context::Body);
        statements::semicolon(p, Some(value));
    };
    p.contain_depth(value, recovery::skip_statement_from);
}

fn signature(p: &mut Parser<'_>) {
    method_name(p);
    params::param_list(p, params::param);
    if p.at(THIN_ARROW) {
        params::arrow_before_result(p);
        types::type_(p, TypeContext::Result);
    } else if !params::result(p) {
        if !p.at_any(ARROWS) && !p.at(L_BRACE) {
            p.error(Problem::Protocol(ProtocolMistake::NoResult).at(gap(p)));
        }
        recovery::placeholder(p, ERROR_TYPE);
    }
    if p.at_any(ARROWS) || p.at(L_BRACE) {
        p.error(Problem::Protocol(ProtocolMistake::Body).at(p.current_range()));
        p.skip(items::body);
    } else {
        statements::semicolon(p, None);
    }
}

#[cold]
fn not_a_member(p: &mut Parser<'_>) {
    if p.at(SEMICOLON) {
        return recovery::extra_separator(p);
    }
    recovery::report_unexpected(p, Expected::Member);
    recovery::skip_statement(p);
}

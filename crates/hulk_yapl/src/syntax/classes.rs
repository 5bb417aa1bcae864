//! The grammar of classes and their members.

use hulk_language_kit::{Mistake, Wanted};
use hulk_parsing::{TokenSet, token_set};

use super::control::sole_expression;
use super::expressions::expression;
use super::{OwnMistake, Parser};
use crate::generated::kinds::SyntaxKind::*;

const NAMES: TokenSet = token_set![IDENT, TYPE_NAME];

pub(super) fn program(p: &mut Parser<'_>) {
    if p.at_end() {
        p.fail_expecting(Wanted::One(CLASS));
    }
    p.repeat(
        |_| true,
        |p| {
            if at_class(p) {
                return class(p);
            }
            p.fail_unless_shaken(match p.current() {
                _ if at_sure_member(p) => Mistake::Own(OwnMistake::OutsideClass),
                R_BRACE => Mistake::Unopened,
                _ => p.unexpected(Wanted::One(CLASS)),
            });
            p.skip_to(at_class);
        },
    );
}

fn at_class(p: &Parser<'_>) -> bool {
    p.at(CLASS_KW) && p.nth(1) != COLON && p.nth(1) != L_PAREN
        || p.nth(1) == TYPE_NAME && p.at_any(NAMES) && p.nth_is_misspelt(0, CLASS_KW)
}

fn class(p: &mut Parser<'_>) {
    p.begin_declaration();
    p.node(CLASS, |p| {
        p.bump_misspelt(CLASS_KW);
        p.awaiting(token_set![L_BRACE], |p| {
            type_name(p);
            if p.at(INHERITS_KW) || p.nth_is_misspelt(0, INHERITS_KW) {
                p.node(INHERITS, |p| {
                    p.bump_misspelt(INHERITS_KW);
                    type_name(p);
                });
            }
        });
        let opener = p.expect_open(L_BRACE);
        p.awaiting(token_set![R_BRACE], |p| p.repeat(|p| !at_class_end(p), member));
        p.close(opener, R_BRACE);
        p.expect(SEMICOLON);
    });
}

fn at_class_end(p: &Parser<'_>) -> bool {
    let after = p.nth(if p.nth(1) == SEMICOLON { 2 } else { 1 });
    let lacks_brace = p.at(SEMICOLON) && matches!(p.nth(1), CLASS_KW | EOF);
    at_class(p)
        || lacks_brace
        || p.at(R_BRACE) && (!p.is_shaken() || matches!(after, CLASS_KW | EOF))
}

/// Whether a member starts here even if the braces so far were misread.
fn at_sure_member(p: &Parser<'_>) -> bool {
    let is_attribute = p.nth(1) == COLON
        && p.nth(2) == TYPE_NAME
        && matches!(p.nth(3), SEMICOLON | LEFT_ARROW)
        && matches!(p.previous(), SEMICOLON | L_BRACE | R_BRACE | EOF);
    p.at(IDENT) && (is_attribute || p.at_declaration_or_end())
}

fn member(p: &mut Parser<'_>) {
    let is_word =
        p.at_any(NAMES) || p.current().is_keyword() && matches!(p.nth(1), COLON | L_PAREN);
    if !(at_sure_member(p) || is_word && !p.is_shaken()) {
        if p.at(SEMICOLON) && !p.is_shaken() {
            return p.drop_superfluous();
        }
        p.fail_unless_shaken(p.unexpected(Wanted::Statement));
        return p.skip_to(|p| at_sure_member(p) || at_class_end(p));
    }
    p.begin_declaration();
    // `public`, `def` and the like.
    if p.at(IDENT) && p.nth(1) == IDENT && matches!(p.nth(2), L_PAREN | COLON) {
        return p.drop_superfluous();
    }
    let is_method = p.nth(1) == L_PAREN || p.nth(1) == IDENT && p.nth(2) == L_PAREN;
    p.node(if is_method { METHOD } else { ATTRIBUTE }, |p| {
        p.awaiting(token_set![SEMICOLON], if is_method { method } else { initialised_binding });
        p.expect(SEMICOLON);
    });
}

fn method(p: &mut Parser<'_>) {
    p.awaiting(token_set![L_BRACE], |p| {
        annotated(p, |p| p.list([L_PAREN, R_PAREN], NAMES, plain_binding));
    });
    let opener = p.expect_open(L_BRACE);
    sole_expression(p, R_BRACE);
    p.close(opener, R_BRACE);
}

pub(super) fn plain_binding(p: &mut Parser<'_>) {
    p.node(BINDING, |p| annotated(p, |_| {}));
}

pub(super) fn initialised_binding(p: &mut Parser<'_>) {
    p.node(BINDING, |p| {
        p.awaiting(token_set![LEFT_ARROW], |p| annotated(p, |_| {}));
        if p.eat(LEFT_ARROW) || p.eat_misspelt(LEFT_ARROW) {
            expression(p);
        }
    });
}

/// A name, then `between`, then `:` and a type.
fn annotated(p: &mut Parser<'_>, between: impl FnOnce(&mut Parser<'_>)) {
    if p.at(TYPE_NAME) && p.nth(1) == IDENT {
        p.mend(p.current_range().cover(p.nth_range(1)), Mistake::Own(OwnMistake::TypeBeforeName));
        p.bump();
        p.bump();
        return between(p);
    }
    name(p);
    p.awaiting(token_set![COLON], between);
    if p.at(TYPE_NAME) {
        p.mend_missing(COLON);
    } else if !p.at(COLON) && (p.at_awaited() || p.nth_is_misspelt(0, LEFT_ARROW)) {
        return p.mend(p.previous_range(), Mistake::Own(OwnMistake::MissingType));
    } else if !p.expect(COLON) {
        return;
    }
    type_name(p);
}

/// The name of a variable or a member.
pub(super) fn name(p: &mut Parser<'_>) {
    if p.at(TYPE_NAME) {
        p.mend_here(OwnMistake::CapitalisedName);
        p.bump_as(IDENT);
    } else if !p.expect_token(IDENT) && matches!(p.nth(1), COLON | L_PAREN) && !p.at_awaited() {
        p.skip_token();
    }
}

pub(super) fn type_name(p: &mut Parser<'_>) {
    if p.at(IDENT) && !p.at_declaration_or_end() {
        p.mend_here(OwnMistake::LowercaseType);
        p.bump_as(TYPE_NAME);
    } else {
        p.expect_token(TYPE_NAME);
    }
}

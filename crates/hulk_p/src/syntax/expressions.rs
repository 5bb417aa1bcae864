//! The grammar of values and conditions, which the checker tells apart.

use hulk_language_kit::Wanted;
use hulk_parsing::{CompletedMarker, TokenSet, token_set};

use super::Parser;
use super::sections::name;
use crate::generated::kinds::SyntaxKind::{self, *};

type Node = CompletedMarker<SyntaxKind>;

pub(super) const EXPRESSION_START: TokenSet = token_set![
    IDENT,
    INT,
    T_KW,
    F_KW,
    CIERTO_KW,
    FALSO_KW,
    L_PAREN,
    L_BRACKET,
    MINUS,
    BANG,
    PARATODO_KW,
    EXISTE_KW
];

/// An expression, or a mark of its absence.
pub(super) fn expression(p: &mut Parser<'_>) -> Option<Node> {
    // A real `==` or `!=` was taken by a comparison, so here they only stand for `=` and `<>`.
    let operators = [AMP_AMP, PIPE_PIPE, EQ_EQ, BANG_EQ];
    let node = p.chain(|p| p.operator(&operators, EXPRESSION_START), negation);
    if node.is_none() {
        p.missing();
    }
    node
}

fn negation(p: &mut Parser<'_>) -> Option<Node> {
    match p.current() {
        BANG => Some(prefix(p, negation)),
        _ => p.comparison(|p| p.chain(|p| p.current_in(token_set![PLUS, MINUS]), product)),
    }
}

fn product(p: &mut Parser<'_>) -> Option<Node> {
    p.chain(|p| p.current_in(token_set![STAR]), factor)
}

fn prefix(p: &mut Parser<'_>, operand: fn(&mut Parser<'_>) -> Option<Node>) -> Node {
    p.node(PREFIX, |p| {
        p.bump();
        operand(p);
    })
}

fn factor(p: &mut Parser<'_>) -> Option<Node> {
    Some(match p.current() {
        MINUS => prefix(p, factor),
        INT | T_KW | F_KW | CIERTO_KW | FALSO_KW => p.bump_into(LITERAL),
        IDENT if p.nth(1) == L_PAREN && p.nth(3) == COLON => {
            let is_existential = p.nth_is_misspelt(0, EXISTE_KW);
            quantifier(p, if is_existential { EXISTE_KW } else { PARATODO_KW })
        }
        IDENT if p.nth(1) == L_PAREN => call(p),
        IDENT => return target(p),
        L_BRACKET => p.node(SEQUENCE, |p| list(p, [L_BRACKET, R_BRACKET])),
        L_PAREN => p.node(PAREN, |p| p.enclosed(L_PAREN, R_PAREN, |p| _ = expression(p))),
        kind @ (PARATODO_KW | EXISTE_KW) => quantifier(p, kind),
        _ => {
            p.fail_expecting(Wanted::Expression);
            return None;
        }
    })
}

fn list(p: &mut Parser<'_>, brackets: [SyntaxKind; 2]) {
    p.list(brackets, EXPRESSION_START, |p| _ = expression(p));
}

pub(super) fn call(p: &mut Parser<'_>) -> Node {
    p.node(CALL, |p| {
        p.bump();
        list(p, [L_PAREN, R_PAREN]);
    })
}

/// A variable, or an element of one.
pub(super) fn target(p: &mut Parser<'_>) -> Option<Node> {
    if !p.at(IDENT) {
        p.fail_expecting(Wanted::One(IDENT));
        return None;
    }
    let variable = p.bump_into(VARIABLE);
    if !p.at(L_BRACKET) {
        return Some(variable);
    }
    Some(p.wrap(variable, INDEX, |p| p.enclosed(L_BRACKET, R_BRACKET, |p| _ = expression(p))))
}

fn quantifier(p: &mut Parser<'_>, kind: SyntaxKind) -> Node {
    p.node(QUANTIFIER, |p| {
        p.bump_misspelt(kind);
        let opener = p.expect_open(L_PAREN);
        p.awaiting(token_set![R_PAREN], |p| {
            name(p);
            p.awaiting(token_set![L_BRACKET], |p| p.expect(COLON));
            p.node(BOUNDS, bounds);
            p.expect(COMMA);
            expression(p);
        });
        p.close(opener, R_PAREN);
    })
}

fn bounds(p: &mut Parser<'_>) {
    let opener = p.expect_open(L_BRACKET);
    p.awaiting(token_set![R_BRACKET], |p| {
        p.awaiting(token_set![COMMA], expression);
        p.expect(COMMA);
        expression(p);
    });
    p.close(opener, R_BRACKET);
}

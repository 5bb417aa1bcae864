//! The grammar of expressions.

use hulk_language_kit::Wanted;
use hulk_parsing::{CompletedMarker, TokenSet, token_set};

use super::{OwnMistake, Parser};
use crate::generated::kinds::SyntaxKind::{self, *};

type Node = CompletedMarker<SyntaxKind>;

pub(super) const EXPRESSION_START: TokenSet =
    token_set![IDENT, INT, STRING, TRUE_KW, FALSE_KW, L_PAREN, L_BRACE, MINUS, TILDE, BANG];

/// An expression, or a mark of its absence.
pub(super) fn expression(p: &mut Parser<'_>) -> Option<Node> {
    let disjunction = p.chain(|p| p.operator(&[PIPE, PIPE_PIPE], EXPRESSION_START), conjunction);
    let Some(condition) = disjunction else {
        p.missing();
        return None;
    };
    if !p.at(QUESTION) {
        return Some(condition);
    }
    Some(p.wrap(condition, CONDITIONAL, |p| {
        p.bump();
        p.awaiting(token_set![COLON], expression);
        p.expect(COLON);
        expression(p);
    }))
}

fn conjunction(p: &mut Parser<'_>) -> Option<Node> {
    p.chain(|p| p.operator(&[AMP, AMP_AMP], EXPRESSION_START), negation)
}

fn negation(p: &mut Parser<'_>) -> Option<Node> {
    let precedes_operand = matches!(p.nth(1), IDENT | L_PAREN | TRUE_KW | FALSE_KW);
    match p.current() {
        kind @ (TILDE | BANG) => Some(prefix(p, kind, negation)),
        IDENT if precedes_operand && p.nth_is_misspelt(0, TILDE) => {
            Some(prefix(p, TILDE, negation))
        }
        _ => p.comparison(|p| p.chain(|p| p.current_in(token_set![PLUS, MINUS]), product)),
    }
}

fn product(p: &mut Parser<'_>) -> Option<Node> {
    p.chain(|p| p.current_in(token_set![STAR, SLASH]), unary)
}

fn prefix(
    p: &mut Parser<'_>,
    kind: SyntaxKind,
    operand: fn(&mut Parser<'_>) -> Option<Node>,
) -> Node {
    p.node(PREFIX, |p| {
        p.bump_misspelt(kind);
        operand(p);
    })
}

fn unary(p: &mut Parser<'_>) -> Option<Node> {
    if p.at(MINUS) {
        return Some(prefix(p, MINUS, unary));
    }
    let object = primary(p)?;
    Some(access(p, object))
}

/// Any number of `.field` after `object`.
pub(super) fn access(p: &mut Parser<'_>, mut object: Node) -> Node {
    while p.at(DOT) {
        object = p.wrap(object, ACCESS, |p| {
            p.bump();
            p.expect_token(IDENT);
        });
    }
    object
}

fn primary(p: &mut Parser<'_>) -> Option<Node> {
    Some(match p.current() {
        INT | STRING | TRUE_KW | FALSE_KW => p.bump_into(LITERAL),
        IDENT if p.nth(1) == PLUS_PLUS => p.node(INCREMENT, |p| {
            p.bump();
            p.bump();
        }),
        IDENT if p.nth(1) == L_PAREN && !p.nth_at_line_start(1) => p.node(VARIABLE, |p| {
            p.mend_here(OwnMistake::Call);
            p.bump();
            p.list([L_PAREN, R_PAREN], EXPRESSION_START, |p| _ = expression(p));
        }),
        IDENT => p.bump_into(VARIABLE),
        L_PAREN => p.node(PAREN, |p| p.enclosed(L_PAREN, R_PAREN, |p| _ = expression(p))),
        L_BRACE => p.node(OBJECT, |p| p.list([L_BRACE, R_BRACE], token_set![IDENT], field)),
        _ => {
            p.fail_expecting(Wanted::Expression);
            return None;
        }
    })
}

fn field(p: &mut Parser<'_>) {
    p.node(FIELD, |p| {
        p.expect_token(IDENT);
        p.expect(COLON);
        expression(p);
    });
}

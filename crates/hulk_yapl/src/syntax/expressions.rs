//! The grammar of operators, calls and simple operands.

use hulk_language_kit::{Mistake, Wanted};
use hulk_parsing::{CompletedMarker, TokenSet, token_set};

use super::classes::{name, type_name};
use super::{OwnMistake, Parser, control};
use crate::generated::kinds::SyntaxKind::{self, *};

pub(super) type Node = CompletedMarker<SyntaxKind>;

/// Tokens that start an operand and cannot go on with one.
const ONLY_OPERANDS: TokenSet = token_set![
    IDENT, TYPE_NAME, INT, STRING, TRUE_KW, FALSE_KW, NEW_KW, IF_KW, WHILE_KW, LET_KW, CASE_KW,
    NOT_KW, ISVOID_KW, TILDE
];
pub(super) const EXPRESSION_START: TokenSet =
    ONLY_OPERANDS.union(token_set![L_PAREN, L_BRACE, MINUS]);

/// An expression, or a mark of its absence.
pub(super) fn expression(p: &mut Parser<'_>) -> Option<Node> {
    let node = p.chain(|p| logical(p, OR_KW, token_set![PIPE, PIPE_PIPE]), conjunction);
    if node.is_none() {
        p.missing();
    }
    node
}

fn conjunction(p: &mut Parser<'_>) -> Option<Node> {
    p.chain(|p| logical(p, AND_KW, token_set![AMP, AMP_AMP, CARET]), relation)
}

/// The current token as one of `symbols` or as `word`, which is a name anywhere else.
fn logical(p: &Parser<'_>, word: SyntaxKind, symbols: TokenSet) -> Option<SyntaxKind> {
    p.current_in(symbols).or_else(|| nth_is_word(p, 0, word).then_some(word))
}

fn nth_is_word(p: &Parser<'_>, n: usize, word: SyntaxKind) -> bool {
    let spelling = hulk_parsing::Kind::fixed_text(word).unwrap_or_default();
    matches!(p.nth(n), IDENT | TYPE_NAME) && p.nth_text(n).eq_ignore_ascii_case(spelling)
}

fn relation(p: &mut Parser<'_>) -> Option<Node> {
    p.comparison(|p| p.chain(|p| p.current_in(token_set![PLUS, MINUS]), product))
}

fn product(p: &mut Parser<'_>) -> Option<Node> {
    p.chain(|p| p.current_in(token_set![STAR, SLASH]), unary)
}

fn unary(p: &mut Parser<'_>) -> Option<Node> {
    let operand = match p.current() {
        TILDE | MINUS | ISVOID_KW => unary,
        NOT_KW => relation,
        _ => return postfix_or_assignment(p),
    };
    Some(p.node(PREFIX, |p| {
        p.bump();
        operand(p);
    }))
}

fn postfix_or_assignment(p: &mut Parser<'_>) -> Option<Node> {
    let mut node = primary(p)?;
    // Its body took all that it could.
    if node.kind == LET {
        return Some(node);
    }
    let mut is_path = node.kind == VARIABLE;
    while p.at(DOT) || p.at(AT) {
        node = member_access(p, node);
        is_path &= node.kind == FIELD;
    }
    if !p.at_any(token_set![LEFT_ARROW, COLON_EQ, PLUS_EQ, MINUS_EQ, PLUS_PLUS]) {
        return Some(node);
    }
    let is_plain = p.at(LEFT_ARROW) || p.at(COLON_EQ);
    if is_plain && !is_path {
        p.mend(p.range_from(node), Mistake::Own(OwnMistake::NotAssignable));
    }
    Some(p.wrap(node, ASSIGN, |p| {
        if is_plain {
            p.bump_misspelt(LEFT_ARROW);
        } else {
            p.mend_here(OwnMistake::CompoundAssignment);
            p.bump();
        }
        if p.previous() != PLUS_PLUS || p.at_any(EXPRESSION_START) {
            expression(p);
        }
    }))
}

fn member_access(p: &mut Parser<'_>, receiver: Node) -> Node {
    let marker = p.precede(receiver);
    let is_static = p.eat(AT);
    if is_static {
        type_name(p);
    }
    if p.expect_token(DOT) {
        name(p);
    }
    let is_call = is_static || p.at(L_PAREN);
    if p.at(L_PAREN) {
        arguments(p);
    } else if is_static {
        p.fail_expecting(Wanted::One(L_PAREN));
    }
    p.complete(marker, if is_call { CALL } else { FIELD })
}

fn arguments(p: &mut Parser<'_>) {
    p.node(ARGUMENTS, |p| p.list([L_PAREN, R_PAREN], EXPRESSION_START, |p| _ = expression(p)));
}

fn primary(p: &mut Parser<'_>) -> Option<Node> {
    Some(match intended_keyword(p).unwrap_or(p.current()) {
        INT | STRING | TRUE_KW | FALSE_KW => p.bump_into(LITERAL),
        IDENT | TYPE_NAME if !p.at_declaration_or_end() => named(p),
        NEW_KW => p.node(NEW, new),
        L_PAREN if p.nth(1) == TYPE_NAME && p.nth(2) == R_PAREN && p.nth(3) != DOT => {
            p.node(PAREN, cast)
        }
        L_PAREN => p.node(PAREN, |p| p.enclosed(L_PAREN, R_PAREN, |p| _ = expression(p))),
        L_BRACE => p.node(BLOCK, control::block),
        IF_KW => p.node(IF, control::conditional),
        WHILE_KW => p.node(WHILE, control::while_loop),
        LET_KW => p.node(LET, control::let_in),
        CASE_KW => p.node(CASE, control::case),
        _ => {
            p.fail_expecting(Wanted::Expression);
            return None;
        }
    })
}

/// Whether an operand follows the current name on its line, as it does after no name.
fn precedes_operand(p: &Parser<'_>) -> bool {
    ONLY_OPERANDS.contains(p.nth(1))
        && !nth_is_word(p, 1, AND_KW)
        && !nth_is_word(p, 1, OR_KW)
        && !p.nth_at_line_start(1)
}

fn intended_keyword(p: &Parser<'_>) -> Option<SyntaxKind> {
    if !matches!(p.current(), IDENT | TYPE_NAME) || !precedes_operand(p) {
        return None;
    }
    let could_follow = |keyword| match keyword {
        LET_KW => matches!(p.nth(2), COLON | LEFT_ARROW | EQ),
        NEW_KW => p.nth(1) == TYPE_NAME,
        CASE_KW => p.distance_to(OF_KW, token_set![SEMICOLON]).is_some(),
        _ => true,
    };
    let mut keywords = [WHILE_KW, LET_KW, CASE_KW, NEW_KW].into_iter();
    keywords.find(|&keyword| p.nth_is_misspelt(0, keyword) && could_follow(keyword))
}

/// `(Int) x`, as in Java.
fn cast(p: &mut Parser<'_>) {
    p.mend(p.current_range().cover(p.nth_range(2)), Mistake::Own(OwnMistake::Cast));
    (0..3).for_each(|_| p.bump());
    if p.at_any(EXPRESSION_START) {
        unary(p);
    }
}

fn named(p: &mut Parser<'_>) -> Node {
    if p.current_text() == "return" && precedes_operand(p) {
        return p.node(PAREN, |p| {
            p.mend_here(OwnMistake::Return);
            p.bump();
            expression(p);
        });
    }
    if p.at(TYPE_NAME) {
        p.mend_here(OwnMistake::TypeAsValue);
    }
    let is_call = p.nth(1) == L_PAREN;
    p.node(if is_call { CALL } else { VARIABLE }, |p| {
        p.bump_as(IDENT);
        if is_call {
            arguments(p);
        }
    })
}

fn new(p: &mut Parser<'_>) {
    p.bump_misspelt(NEW_KW);
    type_name(p);
    if p.at(L_PAREN) && !p.at_line_start() {
        p.mend_here(OwnMistake::ConstructorArguments);
        arguments(p);
    }
}

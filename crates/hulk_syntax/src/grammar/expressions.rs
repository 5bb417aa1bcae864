//! Operators, and what follows an operand: calls, members and indexes.
//!
//! Operators are parsed by *precedence climbing*. [`operation`] parses an operand, and then takes
//! operators for as long as they bind at least as tightly as its caller allows. For a right side it
//! calls itself, allowing only tighter ones. In `a - b * c - d` the call for the right of the first
//! `-` takes `b * c` and leaves the second `-`, which gives `(a - (b * c)) - d`.

use hulk_parsing::{TokenSet, token_set};

use super::recovery::{self, Opener};
use super::types::{self, TypeContext};
use super::{EXPRESSION_START, Node, Parser, atoms, foreign_operators, habits, params, statements};
use crate::SyntaxKind::{self, *};
use crate::ast::{BinaryOp, Precedence};
use crate::error::{Expected, Named, Problem, RelaxedForm};

/// Where an expression stands, which decides the tokens that end it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// An expression of a block or file.
    Statement,
    /// The body of a function or `case`, or the value of an attribute.
    Body,
    /// Directly inside `[ ]`, where a bar may start a comprehension.
    Element,
    Condition,
    /// A condition without its parentheses, so that a `{` starts the body.
    BareCondition,
    Nested,
}

impl Context {
    /// Whether an expression in this place is followed by `;`.
    pub(super) fn ends_statement(self) -> bool {
        matches!(self, Context::Statement | Context::Body)
    }
}

const ARGUMENT_START: TokenSet = EXPRESSION_START.union(token_set![AT]);

#[inline]
pub(super) fn expression(p: &mut Parser<'_>, context: Context) -> Node {
    operation(p, context, Precedence::Assignment)
}

/// An expression with no operator looser than `loosest`.
pub(super) fn operation(p: &mut Parser<'_>, context: Context, loosest: Precedence) -> Node {
    let mut left = atoms::operand(p, context);
    loop {
        left = match p.current() {
            SEMICOLON | R_PAREN | COMMA => return left,
            L_PAREN | L_BRACKET | PLUS | MINUS if starts_next_statement(p, context) => return left,
            PIPE | PIPE_PIPE if context == Context::Element && at_generator(p) => return left,
            L_PAREN => {
                let marker = p.precede(left);
                call_arguments(p, context);
                p.complete(marker, CALL_EXPR)
            }
            DOT => member(p, left, context),
            L_BRACKET => {
                let marker = p.precede(left);
                enclosed(p, Context::Nested);
                p.complete(marker, INDEX_EXPR)
            }
            IS_KW | AS_KW if loosest <= Precedence::Comparison => {
                let kind = if p.at(IS_KW) { IS_EXPR } else { AS_EXPR };
                let marker = p.precede(left);
                p.bump();
                types::type_(p, TypeContext::Operand);
                p.complete(marker, kind)
            }
            COLON_EQ if loosest == Precedence::Assignment => assignment(p, left, context),
            kind => match BinaryOp::from_token(kind).map(BinaryOp::precedence) {
                Some(level) if foreign_operators::is_plain_operator(p) => {
                    if level < loosest {
                        return left;
                    }
                    let marker = p.precede(left);
                    binary_operator(p);
                    let right = operation(p, context, level.of_right_operand());
                    p.complete(
                        marker,
                        unless_operand_is_error(left, unless_operand_is_error(right, BINARY_EXPR)),
                    )
                }
                _ => match foreign_operators::operator(p, left, context, loosest) {
                    Some(node) => node,
                    None => return left,
                },
            },
        };
    }
}

/// `kind`, unless the `operand` is an error: then the operator may be the mistake, and its type
/// would mislead the checker.
#[inline]
pub(super) fn unless_operand_is_error(operand: Node, kind: SyntaxKind) -> SyntaxKind {
    if operand.kind == ERROR_EXPR { ERROR_EXPR } else { kind }
}

#[inline]
pub(super) fn binary_operator(p: &mut Parser<'_>) {
    if p.at_any(token_set![AMP_AMP, PIPE_PIPE]) {
        let single = if p.at(AMP_AMP) { "&" } else { "|" };
        let form = RelaxedForm::DoubledOperator(p.current());
        p.warning(form.at(p.current_range()).replaced_by(single));
    }
    p.bump();
}

/// After a `}` that may end a statement, a new line is a new statement.
#[inline]
fn starts_next_statement(p: &Parser<'_>, context: Context) -> bool {
    p.previous() == R_BRACE && context.ends_statement() && p.at_line_start()
}

/// Whether the `|` here starts the `x in xs` or `x: T in xs` of a comprehension.
pub(super) fn at_generator(p: &Parser<'_>) -> bool {
    super::NAMES.contains(p.nth(1)) && matches!(p.nth(2), IN_KW | COLON)
}

pub(super) fn is_place(node: Node) -> bool {
    matches!(node.kind, NAME_EXPR | FIELD_EXPR | INDEX_EXPR | ERROR_EXPR)
}

/// The `:=` after `place`, or the token that stands for it, and the value.
pub(super) fn assignment(p: &mut Parser<'_>, mut place: Node, context: Context) -> Node {
    if !is_place(place) {
        p.error(Problem::InvalidPlace.at(p.range_from(place)));
        place = recovery::mark_as_error(p, place, 0);
    }
    let marker = p.precede(place);
    p.bump_as(COLON_EQ);
    expression(p, context);
    p.complete(marker, ASSIGN_EXPR)
}

fn member(p: &mut Parser<'_>, receiver: Node, context: Context) -> Node {
    if p.nth(1) != IDENT && habits::is_trailing_decimal_point(p) {
        return recovery::mark_as_error(p, receiver, 1);
    }
    if p.nth_at_line_start(1) && context != Context::BareCondition && is_method_after_dot(p) {
        let marker = p.precede(receiver);
        p.bump();
        recovery::report(p, Expected::Name(Named::Member));
        return p.complete(marker, ERROR_EXPR);
    }
    let marker = p.precede(receiver);
    p.bump();
    params::name(p, NAME_REF, Named::Member);
    if !p.at(L_PAREN) {
        return p.complete(marker, FIELD_EXPR);
    }
    call_arguments(p, context);
    p.complete(marker, METHOD_CALL_EXPR)
}

/// Whether `name(a, b) {` follows the `.` here. No call of a method takes a block, so it is the next
/// method of the type.
#[cold]
fn is_method_after_dot(p: &Parser<'_>) -> bool {
    let end = (3..).find(|&n| !matches!(p.nth(n), IDENT | COMMA)).unwrap_or(3);
    (p.nth(1), p.nth(2), p.nth(end), p.nth(end + 1)) == (IDENT, L_PAREN, R_PAREN, L_BRACE)
}

#[inline]
fn call_arguments(p: &mut Parser<'_>, context: Context) {
    arguments(p);
    if p.at(L_BRACE) && p.previous() == R_PAREN && context != Context::BareCondition {
        p.node(TRAILING_BLOCK, |p| _ = statements::block(p));
    }
}

pub(super) fn arguments(p: &mut Parser<'_>) {
    p.node(ARG_LIST, |p| recovery::delimited(p, ARGUMENT_START, argument));
}

fn argument(p: &mut Parser<'_>) {
    if p.at(AT) {
        p.node(SYMBOL_EXPR, |p| {
            p.bump();
            expression(p, Context::Nested);
        });
    } else {
        expression(p, Context::Nested);
    }
}

/// An expression between brackets, at the opening one.
pub(super) fn enclosed(p: &mut Parser<'_>, context: Context) {
    let opener = Opener::bump(p);
    let inside = expression(p, context);
    opener.close(p, Some(inside));
}

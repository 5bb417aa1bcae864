//! Operators that HULK does not have: `+=`, `++`, `and`, `===`, and `=` in an expression.

use hulk_parsing::{TextRange, token_set};

use super::expressions::{self, Context, expression, operation};
use super::habits::{self, misspelling};
use super::recovery::report_clear_mistake;
use super::types::{self, TypeContext};
use super::{EXPRESSION_START, Node, OPERAND_ONLY, Parser};
use crate::SyntaxKind::*;
use crate::ast::{BinaryOp, Precedence};
use crate::error::Problem;

/// The fix of `place += 1` repeats the place, unless it has more bytes than this.
const LONGEST_PLACE: u32 = 200;

/// Whether the token `n` ahead follows the one before it without a space.
fn is_joined(p: &Parser<'_>, n: usize) -> bool {
    p.nth_range(n - 1).end() == p.nth_range(n).start()
}

/// Whether the binary operator here is just that, and not the start of `+=`, `++` or `===`.
#[inline]
pub(super) fn is_plain_operator(p: &Parser<'_>) -> bool {
    match p.nth(1) {
        EQ | GT => !is_joined(p, 1),
        PLUS | MINUS => {
            p.nth(1) != p.current() || !is_joined(p, 1) || EXPRESSION_START.contains(p.nth(2))
        }
        _ => true,
    }
}

/// Parses a foreign operator and its right side after `left`. It is `None` if none is here.
#[inline]
pub(super) fn operator(
    p: &mut Parser<'_>,
    left: Node,
    context: Context,
    loosest: Precedence,
) -> Option<Node> {
    if p.at_any(token_set![R_BRACKET, R_BRACE, IN_KW, ELSE_KW, ELIF_KW, EOF]) {
        return None;
    }
    foreign_operator(p, left, context, loosest)
}

#[cold]
fn foreign_operator(
    p: &mut Parser<'_>,
    left: Node,
    context: Context,
    loosest: Precedence,
) -> Option<Node> {
    let is_condition = matches!(context, Context::Condition | Context::BareCondition);
    let is_pair = is_joined(p, 1);
    // With the `;` left out, `mod(a, b)` is the next expression.
    if p.previous() == R_BRACE && context.ends_statement() && p.at(IDENT) {
        return None;
    }
    let (meant, count) = match (p.current(), p.nth(1)) {
        (EQ_EQ | BANG_EQ, EQ) if is_pair => (p.current(), 2),
        (LT, GT) if is_pair => (BANG_EQ, 2),
        (EQ, LT) if is_pair => (LT_EQ, 2),
        (FAT_ARROW, _) if is_condition && left.kind != CALL_EXPR => (GT_EQ, 1),
        (EQ, next) if !EXPRESSION_START.contains(next) => return None,
        (EQ, _) if is_condition || !expressions::is_place(left) => (EQ_EQ, 1),
        (EQ, _) if loosest > Precedence::Assignment => return None,
        (EQ, _) => return Some(lone_equals(p, left, context)),
        (kind, _) if BinaryOp::from_token(kind).is_some() => {
            return Some(compound_assignment(p, left, context));
        }
        (IDENT, next) if EXPRESSION_START.contains(next) => match p.current_text() {
            "and" | "AND" => (AMP, 1),
            "or" | "OR" => (PIPE, 1),
            // These are also common names, which a missing operator may have left here.
            "y" if is_condition && !matches!(next, PLUS | MINUS) => (AMP, 1),
            "o" if is_condition && !matches!(next, PLUS | MINUS) => (PIPE, 1),
            "instanceof" | "es" | "como" if habits::looks_like_type(p.nth_text(1)) => {
                return (loosest <= Precedence::Comparison).then(|| type_test(p, left));
            }
            "mod" => (PERCENT, 1),
            _ => return stray_operator(p, left, context, loosest),
        },
        _ => return stray_operator(p, left, context, loosest),
    };
    let level = BinaryOp::from_token(meant)?.precedence();
    if level < loosest {
        return None;
    }
    report_clear_mistake(
        p,
        match (p.current(), count) {
            // The statement `f(x) = 1` was meant to define or assign something.
            (EQ, 1) => (Problem::EqualsForComparison.at(p.current_range()).replaced_by("=="))
                .certain_if(context != Context::Statement || left.kind == BINARY_EXPR),
            _ => misspelling(p, count, meant),
        },
    );
    let marker = p.precede(left);
    if count == 2 {
        p.bump_into(ERROR);
    }
    p.bump_as(meant);
    operation(p, context, level.of_right_operand());
    Some(p.complete(marker, BINARY_EXPR))
}

/// `x instanceof T`, `x es T` or `x como T`.
fn type_test(p: &mut Parser<'_>, operand: Node) -> Node {
    let (keyword, kind) =
        if p.current_text() == "como" { (AS_KW, AS_EXPR) } else { (IS_KW, IS_EXPR) };
    report_clear_mistake(p, misspelling(p, 1, keyword));
    let marker = p.precede(operand);
    p.bump_as(keyword);
    types::type_(p, TypeContext::Operand);
    p.complete(marker, kind)
}

/// `x = 1`. Where its value may be used it could as well be a comparison, so it gets no type.
fn lone_equals(p: &mut Parser<'_>, place: Node, context: Context) -> Node {
    let is_statement = context == Context::Statement;
    // `fixes` tells from the tree around it which of the two was meant.
    report_clear_mistake(p, Problem::EqualsForEither.at(p.current_range()));
    let assignment = expressions::assignment(p, place, context);
    if is_statement && p.at(SEMICOLON) && p.nth(1) != R_BRACE {
        return assignment;
    }
    let marker = p.precede(assignment);
    p.complete(marker, ERROR_EXPR)
}

/// `x += 1`, `x++`, or another pair of symbols that is no operator.
fn compound_assignment(p: &mut Parser<'_>, place: Node, context: Context) -> Node {
    let (operator, first) = (p.current_range().cover(p.nth_range(1)), p.current_text());
    let (target, was_recovering) = (p.range_from(place), p.is_recovering());
    let is_assignment = p.nth(1) != GT && !p.at_any(token_set![LT_EQ, GT_EQ]);
    let has_value = matches!(p.nth(1), EQ | GT);
    let marker = p.precede(place);
    p.skip_tokens(2);
    let value = has_value.then(|| expression(p, context));
    if !was_recovering {
        let (text, written) = (p.text(), p.text()[operator].to_owned());
        let error = if !is_assignment {
            Problem::UnknownOperator(written).at(operator)
        } else if expressions::is_place(place) && target.len() <= LONGEST_PLACE.into() {
            let is_loose = value
                .is_some_and(|it| matches!(it.kind, BINARY_EXPR | IS_EXPR | AS_EXPR | ASSIGN_EXPR));
            let (open, close) = if is_loose { ("(", ")") } else { ("", "") };
            let start = format!(" := {} {first} {open}", &text[target]);
            let after_operator = TextRange::empty(operator.end()).cover(p.previous_range());
            let amount = if has_value { text[after_operator].trim_start_matches(' ') } else { "1" };
            // The fix evaluates the place twice, which a call in it would notice.
            let is_repeatable = !text[target].contains(['(', '=']);
            let range = TextRange::empty(target.end()).cover(p.previous_range());
            Problem::CompoundAssignment(written)
                .at(operator)
                .with_fix_around(range, &start, amount, close)
                .certain_if(is_repeatable)
        } else {
            Problem::CompoundAssignment(written).at(operator)
        };
        p.certain_error(error);
    }
    p.complete(marker, ERROR_EXPR)
}

/// Joins two operands that have a reported stray character between them, as in `a ~ b`.
fn stray_operator(
    p: &mut Parser<'_>,
    left: Node,
    context: Context,
    loosest: Precedence,
) -> Option<Node> {
    if !p.is_disrupted() || !p.at_any(OPERAND_ONLY) || p.at_line_start() || p.at(FUNCTION_KW) {
        return None;
    }
    // It is taken for the loosest of operators, as the `?` of `a < b ? a : b` is.
    if loosest > Precedence::Assignment {
        return None;
    }
    let marker = p.precede(left);
    expression(p, context);
    // The rest of `c ? a : b`.
    if p.eat(COLON) {
        expression(p, context);
    }
    Some(p.complete(marker, ERROR_EXPR))
}

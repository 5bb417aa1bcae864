//! Operands: names, literals, vectors, lambdas and `new`.

use hulk_parsing::{TokenSet, token_set};

use super::expressions::{self, Context, enclosed, expression, operation};
use super::recovery::{self, Opener, gap};
use super::types::{self, TypeContext};
use super::{
    ARROWS, CLOSERS, EXPRESSION_START, LITERALS, NAMES, Node, OPERAND_ONLY, Parser, bindings,
    branches, control, foreign_keywords, habits, items, params, patterns, statements,
};
use crate::SyntaxKind::*;
use crate::ast::{BinaryOp, Precedence};
use crate::error::{Expected, Named, Parenthesized, Problem, RelaxedForm};

/// No variable is followed by one of these, so the name before may be another language's keyword.
const UNUSUAL_AFTER_NAME: TokenSet = OPERAND_ONLY.union(ARROWS);

#[inline]
pub(super) fn operand(p: &mut Parser<'_>, context: Context) -> Node {
    match p.current() {
        IDENT => {
            let next = p.nth(1);
            if next == L_PAREN && patterns::at_match(p) {
                patterns::foreign_match(p).unwrap_or_else(|| patterns::match_(p))
            } else if next == L_PAREN
                && let Some(keyword) = foreign_keywords::keyword_before_parenthesis(p, context)
            {
                match keyword {
                    IF_KW => branches::if_(p, context),
                    WHILE_KW => control::while_(p, context),
                    _ => control::for_(p, context),
                }
            } else if UNUSUAL_AFTER_NAME.contains(next)
                && let Some(node) = habits::foreign_construct(p, context)
            {
                node
            } else {
                p.bump_into(NAME_EXPR)
            }
        }
        NUMBER | STRING | TRUE_KW | FALSE_KW => p.bump_into(LITERAL),
        _ => compound_operand(p, context),
    }
}

fn compound_operand(p: &mut Parser<'_>, context: Context) -> Node {
    match p.current() {
        L_PAREN if at_lambda(p) => lambda(p, context),
        L_PAREN => parenthesized(p, context),
        L_BRACE => statements::block_or_vector(p),
        L_BRACKET => vector_or_comprehension(p),
        MINUS | PLUS | BANG => {
            let marker = p.start();
            p.bump();
            let operand = operation(p, context, Precedence::Power);
            p.complete(marker, expressions::unless_operand_is_error(operand, PREFIX_EXPR))
        }
        LET_KW => bindings::let_(p, context),
        IF_KW => branches::if_(p, context),
        WHILE_KW => control::while_(p, context),
        FOR_KW => control::for_(p, context),
        NEW_KW => new(p),
        FUNCTION_KW if p.nth(1) == L_PAREN => lambda(p, context),
        MALFORMED => p.bump_into(ERROR_EXPR),
        _ => not_an_operand(p, context),
    }
}

fn parenthesized(p: &mut Parser<'_>, context: Context) -> Node {
    let marker = p.start();
    let may_be_block = matches!(p.previous(), IN_KW | ELSE_KW | R_PAREN | FAT_ARROW);
    let opener = Opener::bump(p);
    let is_condition = matches!(context, Context::Condition | Context::BareCondition);
    let inside = expression(p, if is_condition { Context::Condition } else { Context::Nested });
    if p.at(SEMICOLON) && may_be_block && statements::finish_block_in_parentheses(p, opener) {
        return p.complete(marker, BLOCK_EXPR);
    }
    opener.close(p, Some(inside));
    p.complete(marker, PAREN_EXPR)
}

#[cold]
fn not_an_operand(p: &mut Parser<'_>, context: Context) -> Node {
    if p.at(DOT) && p.nth(1) == NUMBER {
        let range = p.current_range().cover(p.nth_range(1));
        p.error(Problem::BareDecimalPoint.at(range).with_fix(p.current_range(), "0."));
        return p.node(ERROR_EXPR, |p| p.skip_tokens(2));
    }
    if items::at_declaration(p) && !p.at_line_start() && p.at(FUNCTION_KW) && p.nth(2) == L_PAREN {
        p.error(Problem::NamedLambda.at(p.nth_range(1)).removed());
        return p.node(ERROR_EXPR, |p| {
            p.skip_tokens(2);
            lambda(p, context);
        });
    }
    recovery::report(p, Expected::Expression);
    let belongs_to_caller = p.at_any(CLOSERS)
        || p.at_any(token_set![EOF, SEMICOLON, COMMA, IN_KW, ELSE_KW, ELIF_KW, DOT, IS_KW, AS_KW])
        || BinaryOp::from_token(p.current()).is_some()
        || items::at_declaration(p);
    if belongs_to_caller {
        return recovery::placeholder(p, ERROR_EXPR);
    }
    p.node(ERROR_EXPR, |p| {
        p.skip_token();
        if p.at_any(OPERAND_ONLY) && !p.at_line_start() {
            operand(p, context);
        }
    })
}

/// Whether the `(` here opens parameters. It takes at most three more tokens to tell.
fn at_lambda(p: &Parser<'_>) -> bool {
    let starts_body = |n| ARROWS.contains(p.nth(n)) || p.nth(n) == COLON;
    match (p.nth(1), p.nth(2)) {
        (R_PAREN, _) => starts_body(2),
        (IDENT | MALFORMED, COMMA | COLON) => true,
        // In `map((x) x + 1)` the arrow is missing.
        (IDENT | MALFORMED, R_PAREN) => {
            starts_body(3)
                || matches!(p.previous(), L_PAREN | COMMA)
                    && NAMES.union(LITERALS).contains(p.nth(3))
        }
        _ => false,
    }
}

fn lambda(p: &mut Parser<'_>, context: Context) -> Node {
    let marker = p.start();
    let has_keyword = p.eat(FUNCTION_KW);
    let params = params::param_list(p, params::param);
    let is_tuple = !has_keyword && !p.at_any(ARROWS) && !p.at(COLON) && !p.at_any(OPERAND_ONLY);
    if is_tuple {
        p.error(Problem::Tuple.at(p.range_from(params)));
        return p.complete(marker, ERROR_EXPR);
    }
    params::result(p);
    if p.at(L_BRACE) && has_keyword {
        statements::block(p);
        return p.complete(marker, LAMBDA_EXPR);
    }
    if p.at(THIN_ARROW) && !has_keyword {
        p.warning(RelaxedForm::ThinArrow.at(p.current_range()).replaced_by("=>"));
    }
    if p.at_any(ARROWS) {
        p.bump();
    } else {
        habits::expect(p, FAT_ARROW, token_set![EQ, COLON_EQ, GT_EQ]);
    }
    expression(p, context);
    p.complete(marker, LAMBDA_EXPR)
}

fn vector_or_comprehension(p: &mut Parser<'_>) -> Node {
    let marker = p.start();
    let opener = Opener::bump(p);
    if !p.at(R_BRACKET) {
        expression(p, Context::Element);
    }
    if !p.at_any(token_set![PIPE, PIPE_PIPE]) && !habits::is_for_in_comprehension(p) {
        opener.finish_list(p, EXPRESSION_START, |p| _ = expression(p, Context::Element));
        return p.complete(marker, VECTOR_EXPR);
    }
    p.bump();
    let mut keywords = foreign_keywords::Keywords::default();
    let iterable = control::generator(p, &mut keywords, Context::Element);
    keywords.report(p);
    opener.close(p, Some(iterable));
    p.complete(marker, COMPREHENSION_EXPR)
}

/// A `new`, at its keyword or at the word that was written for it.
pub(super) fn new(p: &mut Parser<'_>) -> Node {
    let marker = p.start();
    if !p.eat(NEW_KW) {
        recovery::report_clear_mistake(p, habits::misspelling(p, 1, NEW_KW));
        p.bump_as(NEW_KW);
    }
    let is_vector = p.at(L_PAREN) && p.nth(1) != R_PAREN && at_type_in_parentheses(p)
        || p.at(L_PAREN) && p.nth(1) == R_PAREN && p.nth(2) == THIN_ARROW
        || p.at_any(NAMES) && matches!(p.nth(1), L_BRACKET | STAR | STAR_STAR);
    if is_vector {
        types::type_(p, TypeContext::Annotation);
        if p.at(L_BRACKET) {
            enclosed(p, Context::Nested);
        } else {
            p.error(Problem::MissingLength.at(gap(p)));
        }
        if p.at(L_BRACE) && (ARROWS.contains(p.nth(2)) || !p.at_line_start()) {
            vector_fill(p);
        }
        return p.complete(marker, NEW_VECTOR_EXPR);
    }
    params::name(p, NAME_REF, Named::Type);
    habits::skip_type_arguments(p);
    if p.at(L_PAREN) {
        expressions::arguments(p);
    } else if p.at_any(NAMES.union(LITERALS).with(NEW_KW))
        && let Some(end) = recovery::distance_to(p, token_set![R_PAREN])
    {
        p.error(
            recovery::expected(p, Expected::Token(L_PAREN))
                .with_fix(gap(p).cover(recovery::range_until(p, 0)), "("),
        );
        p.node(ARG_LIST, |p| p.skip_tokens(end + 1));
    } else {
        let problem = Problem::MissingParentheses(Parenthesized::NewArguments);
        let error = problem.at(p.previous_range()).with_fix(gap(p), "()");
        p.error(if p.at(R_PAREN) { error.with_fix(gap(p), "(") } else { error });
        recovery::placeholder(p, ARG_LIST);
    }
    p.complete(marker, NEW_EXPR)
}

/// Tells `new (A) -> B[n]` from `new (a, b)`, which lacks the name of its type.
fn at_type_in_parentheses(p: &Parser<'_>) -> bool {
    recovery::matching_closer(p, 0)
        .is_none_or(|n| matches!(p.nth(n + 1), THIN_ARROW | L_BRACKET | STAR | STAR_STAR))
}

fn vector_fill(p: &mut Parser<'_>) {
    p.node(VECTOR_FILL, |p| {
        let opener = Opener::bump(p);
        params::name(p, NAME, Named::Variable);
        habits::expect(p, THIN_ARROW, token_set![FAT_ARROW, EQ, COLON, PIPE]);
        let element = expression(p, Context::Nested);
        opener.close(p, Some(element));
    });
}

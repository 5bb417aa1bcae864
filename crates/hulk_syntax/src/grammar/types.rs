//! Types, as annotations and after `is`, `as` and `new`.

use hulk_parsing::{TokenSet, token_set};

use super::recovery::{self, Opener};
use super::{EXPRESSION_START, LITERALS, NAMES, Node, Parser, habits};
use crate::SyntaxKind::*;
use crate::error::{AnnotationMistake, Expected, Parenthesized, Problem};

/// What may follow a type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypeContext {
    Annotation,
    /// An arrow may follow, which starts a body.
    Result,
    /// An operator may follow, as after `is` or in a pattern.
    Operand,
}

const TYPE_START: TokenSet = NAMES.union(token_set![L_PAREN]);

pub(super) fn type_(p: &mut Parser<'_>, context: TypeContext) -> Node {
    let mut node = match p.current() {
        IDENT => p.bump_into(NAME_TYPE),
        L_PAREN => parenthesized(p, context),
        _ => return not_a_type(p),
    };
    loop {
        node = match p.current() {
            L_BRACKET if p.nth(1) == R_BRACKET => {
                let marker = p.precede(node);
                p.bump();
                p.bump();
                p.complete(marker, VECTOR_TYPE)
            }
            STAR | STAR_STAR if context != TypeContext::Operand || !is_multiplication(p) => {
                if p.at(STAR_STAR) {
                    let inner = p.precede(node);
                    node = p.complete(inner, ITERABLE_TYPE);
                }
                let marker = p.precede(node);
                p.bump();
                p.complete(marker, ITERABLE_TYPE)
            }
            THIN_ARROW if context == TypeContext::Annotation => return bare_param_type(p, node),
            LT if context != TypeContext::Operand => {
                let marker = p.precede(node);
                habits::skip_type_arguments(p);
                return p.complete(marker, ERROR_TYPE);
            }
            _ => return node,
        };
    }
}

fn is_multiplication(p: &Parser<'_>) -> bool {
    EXPRESSION_START.contains(p.nth(1)) && (p.nth(1), p.nth(2)) != (L_BRACKET, R_BRACKET)
}

/// A function type, or a type in parentheses: only the token after the `)` tells.
fn parenthesized(p: &mut Parser<'_>, context: TypeContext) -> Node {
    let element = |p: &mut Parser<'_>| _ = type_(p, TypeContext::Annotation);
    let marker = p.start();
    let opener = Opener::bump(p);
    let mut is_single = false;
    if !p.at(R_PAREN) {
        element(p);
        is_single = !p.at(COMMA);
    }
    opener.finish_list(p, TYPE_START, element);
    let is_wrong_arrow = p.at(FAT_ARROW) && context == TypeContext::Annotation;
    if is_single && !p.at(THIN_ARROW) && !is_wrong_arrow {
        return p.complete(marker, PAREN_TYPE);
    }
    let params = p.complete(marker, PARAM_TYPE_LIST);
    let marker = p.precede(params);
    habits::expect(p, THIN_ARROW, token_set![FAT_ARROW, COLON]);
    type_(p, context);
    p.complete(marker, FUNCTION_TYPE)
}

/// `Number -> Number`, after its first type.
#[cold]
fn bare_param_type(p: &mut Parser<'_>, param: Node) -> Node {
    let range = p.range_from(param);
    let error = Problem::MissingParentheses(Parenthesized::ParamType).at(range);
    p.error(error.with_fix_around(range, "(", &p.text()[range], ")"));
    let marker = p.precede(param);
    p.bump();
    type_(p, TypeContext::Annotation);
    p.complete(marker, ERROR_TYPE)
}

#[cold]
fn not_a_type(p: &mut Parser<'_>) -> Node {
    let skipped = if p.at(MALFORMED) {
        end_of_simple_type(p, 0)
    } else if (p.current(), p.nth(1), p.nth(2)) == (L_BRACKET, IDENT, R_BRACKET) {
        let problem = Problem::Annotation(AnnotationMistake::ElementInBrackets);
        let error = problem.at(p.current_range().cover(p.nth_range(2)));
        p.error(error.replaced_by(format!("{}[]", p.nth_text(1))));
        3
    } else {
        recovery::report(p, Expected::Type);
        let is_word = p.at_any(LITERALS) || p.current().is_keyword() && !p.at(IN_KW);
        usize::from(is_word && !p.at_line_start())
    };
    p.node(ERROR_TYPE, |p| {
        p.missing();
        p.skip_tokens(skipped);
    })
}

/// How far ahead the token is that follows the name `n` ahead and its `[]` and `*`.
pub(super) fn end_of_simple_type(p: &Parser<'_>, n: usize) -> usize {
    const MOST_SUFFIXES: usize = 8;
    let suffixes = token_set![L_BRACKET, R_BRACKET, STAR, STAR_STAR];
    n + 1 + (1..=MOST_SUFFIXES).take_while(|ahead| suffixes.contains(p.nth(n + ahead))).count()
}

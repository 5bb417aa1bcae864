//! The loops, and the heads in parentheses that they share with `if` and `match`.

use hulk_parsing::{TextRange, token_set};

use super::expressions::{Context, enclosed, expression};
use super::foreign_keywords::{self, Keywords};
use super::recovery::{self, Opener};
use super::{Node, Parser, habits, params};
use crate::SyntaxKind::{self, *};
use crate::error::{Expected, Named, Parenthesized, Problem};

/// A `while`, at its keyword or at the word that was written for it.
pub(super) fn while_(p: &mut Parser<'_>, context: Context) -> Node {
    p.node(WHILE_EXPR, |p| {
        let mut keywords = Keywords::default();
        keywords.bump(p, WHILE_KW);
        keywords.report(p);
        condition(p, WHILE_KW);
        expression(p, context);
    })
}

pub(super) fn condition(p: &mut Parser<'_>, keyword: SyntaxKind) {
    if p.at(L_PAREN) {
        enclosed(p, Context::Condition);
        habits::skip_word_before_body(p);
    } else if p.at(L_BRACE) {
        recovery::report(p, Expected::Condition);
        recovery::placeholder(p, ERROR_EXPR);
    } else {
        bare_header(p, keyword, |p| _ = expression(p, Context::BareCondition));
    }
}

/// What should have been between parentheses after `keyword`.
#[cold]
pub(super) fn bare_header(
    p: &mut Parser<'_>,
    keyword: SyntaxKind,
    inside: impl FnOnce(&mut Parser<'_>),
) {
    let (start, position, errors) = (p.current_range(), p.position(), p.error_count());
    let was_recovering = p.is_recovering();
    let opener = recovery::expected(p, Expected::Token(L_PAREN));
    inside(p);
    if p.error_count() == errors && !was_recovering && p.position() > position {
        let range = start.cover(p.previous_range());
        let problem = Problem::MissingParentheses(Parenthesized::Header(keyword));
        p.error(match p.at(R_PAREN) {
            true => opener.with_fix(TextRange::empty(start.start()), "("),
            false => problem.at(range).with_fix_around(range, "(", &p.text()[range], ")"),
        });
    }
    if !p.eat(R_PAREN) && (p.at(COLON) || habits::at_word_before_body(p)) {
        p.skip_token();
    }
}

/// A `for`, at its keyword or at the word that was written for it.
pub(super) fn for_(p: &mut Parser<'_>, context: Context) -> Node {
    p.node(FOR_EXPR, |p| {
        let mut keywords = Keywords::default();
        keywords.bump(p, FOR_KW);
        if p.at(L_PAREN) {
            let opener = Opener::bump(p);
            let iterable =
                counting_header(p).unwrap_or_else(|| generator(p, &mut keywords, Context::Nested));
            opener.close(p, Some(iterable));
            habits::skip_word_before_body(p);
        } else {
            bare_header(p, FOR_KW, |p| _ = generator(p, &mut keywords, Context::BareCondition));
        }
        keywords.report(p);
        expression(p, context);
    })
}

/// `x in xs`, of a loop or a comprehension.
pub(super) fn generator(p: &mut Parser<'_>, keywords: &mut Keywords, context: Context) -> Node {
    let is_colon_for_in = p.nth(1) == COLON
        && recovery::distance_to(p, token_set![IN_KW, R_PAREN]).is_some_and(|n| p.nth(n) != IN_KW);
    if is_colon_for_in {
        p.node(PARAM, |p| params::name(p, NAME, Named::Variable));
    } else {
        params::variable(p);
    }
    if foreign_keywords::at_in(p) {
        keywords.bump(p, IN_KW);
    } else {
        habits::expect(p, IN_KW, token_set![COLON, EQ]);
    }
    expression(p, context)
}

/// The head of `for (i = 0; i < n; i++)`. Its variable is kept, since the body uses it.
fn counting_header(p: &mut Parser<'_>) -> Option<Node> {
    if p.nth(1) == IN_KW {
        return None;
    }
    let end = recovery::distance_to(p, token_set![R_PAREN])?;
    let first_part = (0..end).find(|&n| matches!(p.nth(n), SEMICOLON | IN_KW))?;
    if p.nth(first_part) == IN_KW {
        return None;
    }
    p.error(Problem::CountingFor.at(p.current_range().cover(p.nth_range(end - 1))));
    let end = p.position() + end;
    let declares = |n| p.nth(n) == IDENT && matches!(p.nth(n + 1), EQ | COLON_EQ | COLON);
    if let Some(n) = (0..first_part).find(|&n| declares(n)) {
        p.skip_tokens(n);
        p.node(PARAM, |p| _ = p.bump_into(NAME));
    }
    Some(p.node(ERROR_EXPR, |p| p.skip_tokens(end - p.position())))
}

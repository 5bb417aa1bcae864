//! `let` and its bindings. Like `if` and the loops, it reaches as far right as it can.

use hulk_parsing::{TextRange, token_set};

use super::expressions::{Context, expression};
use super::foreign_keywords::{self, Keywords};
use super::recovery::{self, gap, indentation};
use super::{EXPRESSION_START, NAMES, Node, Parser, habits, params, statements};
use crate::SyntaxKind::*;
use crate::error::{Expected, Initialized, LetForm, Problem};

/// A `let`, at its keyword or at the word that was written for it.
pub(super) fn let_(p: &mut Parser<'_>, context: Context) -> Node {
    let marker = p.start();
    let keyword = p.at(LET_KW).then(|| p.current_range());
    let mut keywords = Keywords::default();
    keywords.bump(p, LET_KW);
    rest_of_let(p, keyword, keywords, context);
    p.complete(marker, LET_EXPR)
}

/// A `let`, at a word such as `var` that the caller has reported.
pub(super) fn reported_let(p: &mut Parser<'_>, context: Context) -> Node {
    p.node(LET_EXPR, |p| {
        p.bump_as(LET_KW);
        rest_of_let(p, None, Keywords::default(), context);
    })
}

#[inline]
fn rest_of_let(
    p: &mut Parser<'_>,
    keyword: Option<TextRange>,
    mut keywords: Keywords,
    context: Context,
) {
    binding(p);
    while !p.at(IN_KW) && !foreign_keywords::at_in(p) && (p.eat(COMMA) || resume_bindings(p)) {
        if p.at(IN_KW) && p.previous() == COMMA {
            let before = recovery::found(p, 0);
            let problem = Problem::ExtraSeparator { separator: COMMA, before };
            p.error(problem.at(p.previous_range()).removed());
        } else if !p.at(IN_KW) {
            binding(p);
        }
    }
    if p.at(IN_KW) || foreign_keywords::at_in(p) {
        keywords.bump(p, IN_KW);
        keywords.report(p);
        expression(p, context);
    } else {
        keywords.report(p);
        body_without_in(p, keyword, context);
    }
}

fn binding(p: &mut Parser<'_>) {
    p.node(LET_BINDING, |p| {
        if p.previous() == COMMA {
            p.eat(LET_KW);
        }
        let variable = params::variable(p);
        let value = initializer(p, p.range_from(variable), Initialized::Variable, Context::Nested);
        if !p.at_any(token_set![IN_KW, COMMA, SEMICOLON, L_BRACE])
            && !p.at_line_start()
            && !foreign_keywords::at_in(p)
        {
            // The value may be cut short, and then its type would mislead the checker.
            recovery::mark_as_error(p, value, 0);
        }
    });
}

/// `= value`, after what is `declared`.
#[inline]
pub(super) fn initializer(
    p: &mut Parser<'_>,
    declared: TextRange,
    owner: Initialized,
    context: Context,
) -> Node {
    if p.at(COLON_EQ) {
        p.error(Problem::AssignmentForEquals.at(p.current_range()).replaced_by("="));
        p.bump_as(EQ);
    } else if p.at_any(token_set![SEMICOLON, COMMA, IN_KW, R_BRACE]) && p.nth(1) != EQ {
        p.error(Problem::MissingValue(owner).at(declared));
        return recovery::placeholder(p, ERROR_EXPR);
    } else {
        habits::expect(p, EQ, token_set![EQ_EQ, FAT_ARROW]);
    }
    expression(p, context)
}

/// Gets past a mistake after a binding, and says whether another binding or `in` follows.
#[cold]
fn resume_bindings(p: &mut Parser<'_>) -> bool {
    let at_binding = |n| NAMES.contains(p.nth(n)) && matches!(p.nth(n + 1), EQ | COLON);
    if p.at(SEMICOLON) && p.nth(1) == IN_KW {
        recovery::extra_separator(p);
        return true;
    }
    let Some(distance) = recovery::distance_to(p, token_set![IN_KW]) else { return false };
    if at_binding(0) {
        recovery::report_missing(p, Expected::CommaOr(IN_KW), COMMA);
    } else if p.at(SEMICOLON) && at_binding(1) {
        let problem = Problem::Expected(Expected::CommaOr(IN_KW), recovery::found(p, 0));
        p.error(problem.at(p.current_range()).replaced_by(","));
        p.skip_token();
    } else if p.at(SEMICOLON) {
        return false;
    } else {
        recovery::report_unexpected(p, Expected::CommaOr(IN_KW));
        let comma = (1..distance)
            .find(|&n| p.nth(n) == COMMA && NAMES.contains(p.nth(n + 1)) && p.nth(n + 2) == EQ);
        p.skip_tokens(comma.map_or(distance, |n| n + 1));
    }
    true
}

/// `keyword` is absent where the `let` itself was reported.
#[cold]
fn body_without_in(p: &mut Parser<'_>, keyword: Option<TextRange>, context: Context) {
    let is_statement = p.at(SEMICOLON);
    // Without semicolons, the next statement is on a line that is not indented as a body would be.
    let next_is_statement = context == Context::Statement
        && p.at_any(EXPRESSION_START)
        && !p.at(L_BRACE)
        && p.at_line_start()
        && indentation(p, p.current_range())
            <= indentation(p, keyword.unwrap_or(p.previous_range()));
    if let Some(keyword) = keyword {
        let range = if is_statement { p.current_range() } else { gap(p) };
        let form = if is_statement || next_is_statement {
            LetForm::Statement
        } else {
            LetForm::Expression
        };
        let error = Problem::MissingIn(form).at(range).related_to(keyword);
        p.error(if p.at_any(EXPRESSION_START) { error.replaced_by(" in") } else { error });
    }
    if is_statement && context == Context::Statement || next_is_statement {
        // The variable was meant for the rest of the block.
        p.eat(SEMICOLON);
        p.synchronize();
        statements::rest_of_block(p);
    } else if is_statement && keyword.is_some_and(|keyword| body_follows_semicolon(p, keyword)) {
        p.bump();
        p.synchronize();
        expression(p, context);
    } else if p.at_any(EXPRESSION_START) && !p.nth_starts_declaration(0) {
        expression(p, context);
    }
}

/// Whether the layout shows that what follows the `;` here belongs to the `let` at `keyword`.
fn body_follows_semicolon(p: &Parser<'_>, keyword: TextRange) -> bool {
    let line = p.text()[..keyword.start().into()].trim_end_matches([' ', '\t']);
    let least = indentation(p, keyword).map(|it| it + usize::from(!line.ends_with(['\n', '\r'])));
    EXPRESSION_START.contains(p.nth(1))
        && !p.nth_starts_declaration(1)
        && (!p.nth_at_line_start(1) || indentation(p, p.nth_range(1)) >= least)
}

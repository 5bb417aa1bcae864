//! `let`, `if` and the loops, each of which reaches as far right as it can.

use hulk_parsing::{TextRange, TokenSet, token_set};

use super::expressions::{Context, enclosed, expression};
use super::foreign_keywords::{self, Keywords};
use super::recovery::{self, Opener, gap, indentation};
use super::{EXPRESSION_START, NAMES, Node, OPERAND_ONLY, Parser, habits, params, statements};
use crate::SyntaxKind::{self, *};
use crate::error::{Expected, Initialized, Named, Parenthesized, Problem};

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
    if let Some(keyword) = keyword {
        let range = if is_statement { p.current_range() } else { gap(p) };
        let error = Problem::MissingIn { is_statement }.at(range).related_to(keyword);
        p.error(if p.at_any(EXPRESSION_START) { error.replaced_by(" in") } else { error });
    }
    if is_statement && context == Context::Statement {
        // The variable was meant for the rest of the block.
        p.bump();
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

/// An `if`, at its keyword or at the word that was written for it.
pub(super) fn if_(p: &mut Parser<'_>, context: Context) -> Node {
    let marker = p.start();
    let (keyword, start) = (p.current_range(), p.position());
    let arm_context = if context.ends_statement() { Context::Nested } else { context };
    let mut keywords = Keywords::default();
    let mut next = Some(IF_KW);
    while let Some(kind @ (IF_KW | ELIF_KW)) = next {
        let arm = p.start();
        keywords.bump(p, kind);
        condition(p, kind);
        let branch = p.current_range();
        expression(p, arm_context);
        p.complete(arm, IF_ARM);
        next = if p.at_any(BRANCHES) { Some(p.current()) } else { resume_branches(p, branch) };
    }
    if next.is_some() {
        keywords.bump(p, ELSE_KW);
        keywords.report(p);
        expression(p, context);
    } else {
        keywords.report(p);
        missing_else(p, keyword, start, context);
    }
    p.complete(marker, IF_EXPR)
}

const BRANCHES: TokenSet = token_set![ELIF_KW, ELSE_KW];

/// Gets past a mistake after a branch, to the keyword of the next one if there is any.
#[cold]
fn resume_branches(p: &mut Parser<'_>, branch_start: TextRange) -> Option<SyntaxKind> {
    if p.at(SEMICOLON)
        && OPERAND_ONLY.contains(p.nth(2))
        && let Some(meant) = foreign_keywords::branch_keyword(p, 1)
    {
        recovery::extra_separator(p);
        return Some(meant);
    }
    if p.at(SEMICOLON) {
        match recovery::distance_in_block(p, BRANCHES)? {
            1 => recovery::extra_separator(p),
            distance => {
                let branch = branch_start.cover(p.nth_range(distance - 1));
                let error = Problem::UnbracedBranch.at(branch);
                p.error(error.with_fix_around(branch, "{ ", &p.text()[branch], " }"));
                p.skip_tokens(distance);
            }
        }
    } else if let Some(meant) = foreign_keywords::branch_keyword(p, 0) {
        return Some(meant);
    } else {
        let distance = recovery::distance_to(p, BRANCHES)?;
        recovery::report_unexpected(p, Expected::Token(ELSE_KW));
        p.skip_tokens(distance);
    }
    Some(p.current())
}

/// Reports that the `if` at `keyword`, whose position is `start`, lacks its last branch or only
/// the `else` before it.
#[cold]
fn missing_else(p: &mut Parser<'_>, keyword: TextRange, start: usize, context: Context) {
    let is_next_statement = if p.at_line_start() {
        !p.at(L_BRACE) && indentation(p, p.current_range()) <= indentation(p, keyword)
    } else {
        let before = p.text()[..p.previous_range().start().into()].trim_end_matches([' ', '\t']);
        // Nobody starts a statement on the line of a `}` that stands alone.
        p.previous() == R_BRACE
            && !p.at_any(token_set![L_BRACE, IF_KW])
            && !before.ends_with(['\n', '\r'])
    };
    if p.at_any(OPERAND_ONLY) && !p.nth_starts_declaration(0) && !is_next_statement {
        p.error(Problem::MissingElseKeyword.at(gap(p)).related_to(keyword).replaced_by(" else"));
        expression(p, context);
    } else if !has_return(p, start) {
        // `fixes` decides whether an empty branch is surely what was meant.
        p.error(Problem::MissingElse.at(keyword).with_fix(gap(p), " else {}").certain_if(false));
    }
}

/// Whether a `return` stands among the last tokens since the position `start`. It is an error, and
/// in `if (c) return x;` its fix supplies the `else` too.
fn has_return(p: &Parser<'_>, start: usize) -> bool {
    const MOST_TOKENS: usize = 256;
    let tokens = &p.tokens()[start.max(p.position().saturating_sub(MOST_TOKENS))..p.position()];
    tokens.windows(3).any(|three| {
        !matches!(three[0].kind, DOT | COLON | IS_KW | AS_KW | THIN_ARROW)
            && foreign_keywords::is_return(&p.text()[three[1].range])
            && OPERAND_ONLY.contains(three[2].kind)
    })
}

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

fn condition(p: &mut Parser<'_>, keyword: SyntaxKind) {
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

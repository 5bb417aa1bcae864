//! `if`, `elif` and `else`.

use hulk_parsing::{TextRange, TokenSet, token_set};

use super::control::condition;
use super::expressions::{Context, expression};
use super::foreign_keywords::{self, Keywords};
use super::recovery::{self, gap, indentation};
use super::{Node, OPERAND_ONLY, Parser};
use crate::SyntaxKind::{self, *};
use crate::error::{Expected, Problem};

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

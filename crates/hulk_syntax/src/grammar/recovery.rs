//! Expecting tokens, brackets and lists, and getting back on track when they are not there.
//!
//! The search ahead that tells a missing token from junk before it is [`Parser::search_ahead`].
//! This module adds where HULK's statements end, and what to report.

use hulk_parsing::{Kind, Search, TextRange, TextSize, TokenSet, scan, token_set};

use super::{CLOSERS, Node, OPENERS, Parser};
use crate::SyntaxKind::{self, *};
use crate::error::{Expected, Found, Problem, SyntaxError};

/// Looking no further than this many tokens keeps parsing linear.
const LOOKAHEAD: usize = 256;

pub(super) fn found(p: &Parser<'_>, n: usize) -> Found {
    match p.behind_fence() {
        Some((_, next)) if p.nth(n) == EOF => Found::new(next.kind, &p.text()[next.range]),
        _ => Found::new(p.nth(n), p.nth_text(n)),
    }
}

/// The empty range just after the last token, where something is missing.
pub(super) fn gap(p: &Parser<'_>) -> TextRange {
    TextRange::empty(p.previous_range().end())
}

/// From the current token up to the start of the one `n` later.
pub(super) fn range_until(p: &Parser<'_>, n: usize) -> TextRange {
    TextRange::new(p.current_range().start(), p.nth_range(n).start())
}

/// The current token and the spaces after it, which is what to delete with a needless word.
pub(super) fn word_and_spaces(p: &Parser<'_>) -> TextRange {
    let between = &p.text()[TextRange::new(p.current_range().end(), p.nth_range(1).start())];
    let spaces = TextSize::of(between) - TextSize::of(between.trim_start_matches([' ', '\t']));
    TextRange::at(p.current_range().start(), p.current_range().len() + spaces)
}

/// The indentation of the line that `token` is on.
pub(super) fn indentation(p: &Parser<'_>, token: TextRange) -> Option<usize> {
    scan::indentation(p.text(), token.start().into())
}

pub(super) fn expected(p: &Parser<'_>, what: Expected) -> SyntaxError {
    // What is missing at the end of a line is shown there, and not at the start of the next.
    let is_lacking = p.at_end()
        || p.at_line_start()
            && !matches!(what, Expected::Member | Expected::Case)
            && !matches!(p.previous(), EOF | SEMICOLON | L_BRACE | R_BRACE);
    let range = if is_lacking { gap(p) } else { p.current_range() };
    Problem::Expected(what, found(p, 0)).at(range)
}

#[cold]
pub(super) fn report(p: &mut Parser<'_>, what: Expected) {
    p.error(expected(p, what));
}

/// Reports that `token` should come here, and suggests writing it.
#[cold]
pub(super) fn report_missing(p: &mut Parser<'_>, what: Expected, token: SyntaxKind) {
    let space = if matches!(token, COMMA | COLON) || CLOSERS.contains(token) { "" } else { " " };
    let text = token.fixed_text().unwrap_or_default();
    p.error(expected(p, what).with_fix(gap(p), format!("{space}{text}")));
}

/// Adds the fix for what may have joined the two operands that meet here: a `.` before a call, or
/// an `@` beside a string.
pub(super) fn with_missing_join(p: &Parser<'_>, error: SyntaxError) -> SyntaxError {
    let (left, right) = (&p.text()[p.previous_range()], p.current_text());
    if matches!(p.previous(), IDENT | R_PAREN | R_BRACKET)
        && (p.current(), p.nth(1)) == (IDENT, L_PAREN)
        && !p.at_line_start()
    {
        return error.with_fix(gap(p).cover(range_until(p, 0)), ".");
    }
    if p.previous() != STRING && !p.at(STRING) {
        return error;
    }
    // Without a space at the seam, it may as well be `@@`.
    error.with_fix(gap(p), " @").certain_if(left.ends_with(" \"") || right.starts_with("\" "))
}

/// Reports a mistake after which the parser is still on track, so later errors are not suppressed.
#[cold]
pub(super) fn report_clear_mistake(p: &mut Parser<'_>, error: SyntaxError) {
    if !p.is_recovering() {
        p.certain_error(error);
    }
}

/// Stops suppressing errors at a statement or member that starts a line after a `;`.
#[inline]
pub(super) fn synchronize_at_statement(p: &mut Parser<'_>) {
    if p.previous() == SEMICOLON && p.at_line_start() {
        p.synchronize();
    }
}

/// An error node of `kind` that holds the place of a part left out.
pub(super) fn placeholder(p: &mut Parser<'_>, kind: SyntaxKind) -> Node {
    p.node(kind, Parser::missing)
}

/// Skips a `,` or `;` that should not be there.
#[cold]
pub(super) fn extra_separator(p: &mut Parser<'_>) {
    let problem = Problem::ExtraSeparator { separator: p.current(), before: found(p, 1) };
    // Two commas with a space between them have more likely lost an element.
    let is_doubled = p.current_range().end() == p.nth_range(1).start();
    p.error(problem.at(p.current_range()).removed().certain_if(p.nth(1) != COMMA || is_doubled));
    p.skip_token();
}

/// How far ahead the bracket is that closes the one `n` ahead.
pub(super) fn matching_closer(p: &Parser<'_>, n: usize) -> Option<usize> {
    let (mut depth, mut has_block) = (0usize, false);
    for ahead in n..n + LOOKAHEAD {
        match p.nth(ahead) {
            kind if OPENERS.contains(kind) => {
                depth += 1;
                has_block |= kind == L_BRACE;
            }
            kind if CLOSERS.contains(kind) && depth <= 1 => return Some(ahead),
            kind if CLOSERS.contains(kind) => depth -= 1,
            SEMICOLON if !has_block => break,
            EOF => break,
            _ => {}
        }
    }
    None
}

/// How far ahead one of `wanted` is, if this statement has one that belongs to no later construct.
#[cold]
pub(super) fn distance_to(p: &Parser<'_>, wanted: TokenSet) -> Option<usize> {
    search(p, wanted, |n| p.nth_at_line_start(n + 1) || p.nth(n + 1) == R_BRACE)
}

/// Like [`distance_to`], but on through the later statements of the block.
#[cold]
pub(super) fn distance_in_block(p: &Parser<'_>, wanted: TokenSet) -> Option<usize> {
    search(p, wanted, |_| false)
}

fn search(
    p: &Parser<'_>,
    wanted: TokenSet,
    stops_at_semicolon: impl Fn(usize) -> bool,
) -> Option<usize> {
    // The `in` of an inner `let`, and the `else` of an inner `if`, are not the ones wanted.
    let (mut open_lets, mut open_ifs) = (0usize, 0usize);
    p.search_ahead(|n, kind| {
        match kind {
            LET_KW => open_lets += 1,
            IN_KW if open_lets > 0 => open_lets -= 1,
            IF_KW => open_ifs += 1,
            ELIF_KW if open_ifs > 0 => {}
            ELSE_KW if open_ifs > 0 => open_ifs -= 1,
            _ if wanted.contains(kind) => return Search::Found,
            R_BRACE if n > 0 || p.at_line_start() => return Search::GiveUp,
            SEMICOLON if stops_at_semicolon(n) => return Search::GiveUp,
            _ => {}
        }
        Search::Continue
    })
}

/// Wraps `node` and the `count` tokens after it in an error expression, whose type the checker
/// does not complain of.
pub(super) fn mark_as_error(p: &mut Parser<'_>, node: Node, count: usize) -> Node {
    let marker = p.precede(node);
    p.skip_tokens(count);
    p.complete(marker, ERROR_EXPR)
}

/// Reports a token that is not `what` was expected, as one that closes nothing if it is a bracket.
#[cold]
pub(super) fn report_unexpected(p: &mut Parser<'_>, what: Expected) {
    if p.at_any(CLOSERS) {
        // Unless it is doubled, the bracket that opens it may be the one that is missing.
        let error = Problem::Unopened(p.current()).at(p.current_range()).removed();
        let error = error.certain_if(p.previous() == p.current() || p.at(R_BRACE));
        p.error(if p.at(R_PAREN) { with_missing_openers(p, error) } else { error });
    } else {
        p.error(Problem::Expected(what, found(p, 0)).at(p.current_range()));
    }
}

/// Adds a fix for each `name)` or earlier `.name)` of the statement, which may be a call that has
/// lost its `(`.
fn with_missing_openers(p: &Parser<'_>, mut error: SyntaxError) -> SyntaxError {
    const MOST_TOKENS: usize = 60;
    if p.previous() == IDENT {
        error = error.with_fix(gap(p), "(");
    }
    let earlier = p.consumed().windows(3).rev().take(MOST_TOKENS);
    for three in earlier.take_while(|three| three[2].kind != SEMICOLON) {
        if (three[0].kind, three[1].kind, three[2].kind) == (DOT, IDENT, R_PAREN) {
            error = error.with_fix(TextRange::empty(three[1].range.end()), "(");
        }
    }
    error
}

/// An opening bracket that has been consumed.
#[derive(Clone, Copy)]
pub(super) struct Opener {
    kind: SyntaxKind,
    pub(super) range: TextRange,
}

impl Opener {
    #[inline]
    pub(super) fn bump(p: &mut Parser<'_>) -> Opener {
        let opener = Opener { kind: p.current(), range: p.current_range() };
        p.bump();
        opener
    }

    /// Consumes the closing bracket. Any junk before it makes an error of `last`, the node that
    /// the junk follows.
    #[inline]
    pub(super) fn close(self, p: &mut Parser<'_>, last: Option<Node>) {
        if !p.eat(self.kind.partner()) {
            self.recover_closer(p, last);
        }
    }

    #[cold]
    fn recover_closer(self, p: &mut Parser<'_>, last: Option<Node>) {
        let closer = self.kind.partner();
        let Some(distance) = distance_to(p, TokenSet::EMPTY.with(closer)) else {
            return self.report_unclosed(p);
        };
        self.report_before_closer(p, Expected::Token(closer));
        match last {
            Some(node) => _ = mark_as_error(p, node, distance),
            None => p.skip_tokens(distance),
        }
        p.bump();
    }

    fn report_before_closer(self, p: &mut Parser<'_>, what: Expected) {
        if p.at(SEMICOLON) && p.nth(1) == self.kind.partner() {
            let problem = Problem::ExtraSeparator { separator: SEMICOLON, before: found(p, 1) };
            p.error(problem.at(p.current_range()).removed());
        } else {
            p.error(Problem::Expected(what, found(p, 0)).at(p.current_range()));
        }
    }

    #[cold]
    pub(super) fn report_unclosed(self, p: &mut Parser<'_>) {
        let problem = Problem::Unclosed { opener: self.kind, found: found(p, 0) };
        let closer = self.kind.partner().fixed_text().unwrap_or_default();
        let is_wrong_bracket = self.kind != L_BRACE
            && p.at_any(token_set![R_PAREN, R_BRACKET])
            && !is_opened_earlier(p);
        if is_wrong_bracket {
            p.error(problem.at(p.current_range()).related_to(self.range).replaced_by(closer));
            p.skip_token();
        } else {
            p.error(problem.at(gap(p)).related_to(self.range).replaced_by(closer));
        }
    }

    /// The rest of a list with commas, after its first element, and the closing bracket.
    #[inline]
    pub(super) fn finish_list(
        self,
        p: &mut Parser<'_>,
        element_start: TokenSet,
        element: impl Fn(&mut Parser<'_>),
    ) {
        let closer = self.kind.partner();
        while !p.eat(closer) {
            if p.at(COMMA) && (p.nth(1) == closer || p.nth(1) == COMMA) {
                extra_separator(p);
            } else if p.eat(COMMA) {
                element(p);
            } else if distance_to(p, TokenSet::EMPTY.with(closer)).is_none() {
                self.report_unclosed(p);
                return p.missing();
            } else if p.at_any(element_start) && !p.nth_starts_declaration(0) {
                let error = expected(p, Expected::CommaOr(closer)).with_fix(gap(p), ",");
                // `print` takes one argument, so what it lacks is an operator.
                let is_print = p.text()[..self.range.start().into()].ends_with("print");
                p.error(with_missing_join(p, error.certain_if(!is_print)));
                p.missing();
                let before = p.position();
                element(p);
                p.skip_tokens(usize::from(p.position() == before));
            } else {
                self.report_before_closer(p, Expected::CommaOr(closer));
                let distance = distance_to(p, token_set![COMMA].with(closer));
                p.skip_tokens(distance.unwrap_or(1));
            }
        }
    }
}

/// Whether the closing bracket here has an opening one earlier in the statement.
fn is_opened_earlier(p: &Parser<'_>) -> bool {
    let earlier = p.consumed().iter().rev().take(LOOKAHEAD).map(|token| token.kind);
    let statement = earlier.take_while(|&kind| kind != SEMICOLON);
    let balance = statement
        .map(|kind| isize::from(kind == p.current().partner()) - isize::from(kind == p.current()));
    balance.sum::<isize>() > 0
}

/// A list with commas between brackets, at the opening one.
#[inline]
pub(super) fn delimited(
    p: &mut Parser<'_>,
    element_start: TokenSet,
    element: impl Fn(&mut Parser<'_>),
) {
    let opener = Opener::bump(p);
    let closer = TokenSet::EMPTY.with(opener.kind.partner());
    if p.at_any(element_start) || !p.at_any(closer) && distance_to(p, closer).is_some() {
        element(p);
    }
    opener.finish_list(p, element_start, element);
}

/// Skips the rest of a statement or member: through its `;` or its block, or up to what ends the
/// enclosing block.
#[cold]
pub(super) fn skip_statement(p: &mut Parser<'_>) {
    skip_statement_from(p, p.position());
}

/// Like [`skip_statement`], where the statement began at the position `start`.
pub(super) fn skip_statement_from(p: &mut Parser<'_>, start: usize) {
    let step = |depth: usize, kind| match kind {
        L_BRACE => depth + 1,
        R_BRACE => depth.saturating_sub(1),
        _ => depth,
    };
    let mut depth = p.tokens()[start..p.position()].iter().map(|token| token.kind).fold(0, step);
    p.skip(|p| {
        while !p.at_end() {
            let follows_block = p.position() > start && p.previous() == R_BRACE;
            let is_next =
                follows_block && p.at_line_start() && !p.at_any(token_set![ELSE_KW, ELIF_KW]);
            if depth == 0 && (p.at(R_BRACE) || is_next || p.nth_starts_declaration(0)) {
                break;
            }
            depth = step(depth, p.current());
            p.bump();
            if depth == 0 && p.previous() == SEMICOLON && !p.at_any(token_set![ELSE_KW, ELIF_KW]) {
                break;
            }
        }
    });
}

//! Guesses from the indentation where a brace is missing or extra.
//!
//! Counting braces shows that one is wrong, but not which. A line that is indented no further than
//! the line of an open `{` suggests that a `}` is missing before it. A `}` that is indented further
//! than the line of its `{` suggests that it is extra, or that its own `{` is missing.

use hulk_parsing::Edit;

use super::SectionTokens;
use super::edits::Guess;
use crate::SyntaxKind::{self, *};
use crate::error::Problem;

/// After the first mismatch, the later ones mostly follow from it.
const MOST_GUESSES: usize = 4;

#[derive(Clone, Copy)]
struct Line {
    first_token: usize,
    indent: usize,
}

struct OpenBrace {
    token: usize,
    /// The index of its line.
    line: usize,
}

fn weight(kind: SyntaxKind) -> isize {
    isize::from(kind == L_BRACE) - isize::from(kind == R_BRACE)
}

/// How many more `{` there are than `}`.
pub(super) fn surplus(section: SectionTokens<'_>) -> isize {
    section.tokens.iter().map(|token| weight(token.kind)).sum()
}

/// What `edit` adds to the surplus.
pub(super) fn change(section: SectionTokens<'_>, edit: Edit<SyntaxKind>) -> isize {
    let deleted = if edit.deletes { weight(section.tokens[edit.index].kind) } else { 0 };
    edit.inserts.map_or(0, weight) - deleted
}

/// Edits that would lessen the `surplus`, likeliest first.
pub(super) fn guesses(section: SectionTokens<'_>, surplus: isize) -> Vec<Guess> {
    let mut guesses = Vec::new();
    if surplus < 0 {
        let is_doubled = |&index: &usize| {
            (section.previous_kind(index), section.kind(index)) == (R_BRACE, R_BRACE)
                && section.trivia_before(index).is_empty()
        };
        let doubled = (1..section.tokens.len()).filter(is_doubled).take(2);
        guesses.extend(doubled.map(|index| Guess { edit: Edit::delete(index), error: None }));
    }
    let mut lines: Vec<Line> = Vec::new();
    let mut open: Vec<OpenBrace> = Vec::new();
    for (index, token) in section.tokens.iter().enumerate() {
        if section.starts_line(index) && guesses.len() < MOST_GUESSES {
            let line = Line { first_token: index, indent: section.indentation(index) };
            // A `}` belongs to the left of its block's lines, and not right of the line of its `{`.
            let is_misplaced = open.last().is_none_or(|brace| {
                lines[brace.line].indent < line.indent
                    || lines.get(brace.line + 1).is_some_and(|inside| inside.indent == line.indent)
            });
            if surplus > 0 {
                let brace =
                    open.last().filter(|brace| has_left_block(section, &lines, brace, line));
                guesses.extend(brace.map(|brace| unclosed(section, brace, index)));
            } else if token.kind == R_BRACE && is_misplaced {
                guesses.extend(unopened(section, &lines, line));
                guesses.push(Guess { edit: Edit::delete(index), error: None });
            }
            lines.push(line);
        }
        match token.kind {
            L_BRACE => open.push(OpenBrace { token: index, line: lines.len() - 1 }),
            R_BRACE => _ = open.pop(),
            _ => {}
        }
    }
    guesses.extend(open.last().map(|brace| unclosed(section, brace, section.tokens.len())));
    guesses
}

/// Whether `line` is no longer indented as the inside of `brace`.
fn has_left_block(
    section: SectionTokens<'_>,
    lines: &[Line],
    brace: &OpenBrace,
    line: Line,
) -> bool {
    let head = lines[brace.line].indent;
    let inside = lines.get(brace.line + 1).unwrap_or(&line).indent;
    let says_nothing = section.starts_line(brace.token + 1) && inside <= head;
    let closes_it = line.indent == head && section.tokens[line.first_token].kind == R_BRACE;
    line.indent <= head && !closes_it && !says_nothing
}

fn unclosed(section: SectionTokens<'_>, brace: &OpenBrace, index: usize) -> Guess {
    let opened_at = section.tokens[brace.token].range;
    let problem = Problem::Unclosed { opener: L_BRACE, found: section.found(index) };
    let error = problem.at(section.gap(index)).related_to(opened_at).replaced_by(" }");
    Guess { edit: Edit::insert(index, R_BRACE), error: Some(error) }
}

/// A `{` before the lines that are indented further than the `closing` one.
fn unopened(section: SectionTokens<'_>, lines: &[Line], closing: Line) -> Option<Guess> {
    let first = lines.iter().rev().take_while(|line| line.indent > closing.indent).last()?;
    let error = Problem::MissingOpener.at(section.gap(first.first_token));
    let error = error.related_to(section.tokens[closing.first_token].range).replaced_by(" {");
    Some(Guess { edit: Edit::insert(first.first_token, L_BRACE), error: Some(error) })
}

//! Guesses from the indentation where a brace is missing or extra.
//!
//! Counting braces shows that one is wrong, but not which. A line that is indented no further than
//! the line of an open `{` suggests that a `}` is missing before it. A `}` that is indented further
//! than the line of its `{` suggests that it is extra, or that its own `{` is missing.

use hulk_parsing::{Edit, scan};

use super::{Guess, PartTokens};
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
pub(super) fn surplus(view: PartTokens<'_>) -> isize {
    view.tokens.iter().map(|token| weight(token.kind)).sum()
}

/// What `edit` adds to the surplus.
pub(super) fn change(view: PartTokens<'_>, edit: Edit<SyntaxKind>) -> isize {
    let deleted = if edit.deletes { weight(view.tokens[edit.index].kind) } else { 0 };
    edit.inserts.map_or(0, weight) - deleted
}

/// Edits that would lessen the `surplus`, likeliest first.
pub(super) fn guesses(view: PartTokens<'_>, surplus: isize) -> Vec<Guess> {
    let mut guesses = Vec::new();
    let mut lines: Vec<Line> = Vec::new();
    let mut open: Vec<OpenBrace> = Vec::new();
    for (index, token) in view.tokens.iter().enumerate() {
        if view.starts_line(index) && guesses.len() < MOST_GUESSES {
            let line = Line { first_token: index, indent: indent(view, index) };
            let outer = open.last().map(|brace| lines[brace.line].indent);
            if surplus > 0 {
                let brace = open.last().filter(|brace| has_left_block(view, &lines, brace, line));
                guesses.extend(brace.map(|brace| unclosed(view, brace, index)));
            } else if token.kind == R_BRACE && outer.is_none_or(|outer| outer < line.indent) {
                guesses.extend(unopened(view, &lines, line));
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
    guesses.extend(open.last().map(|brace| unclosed(view, brace, view.tokens.len())));
    guesses
}

fn indent(view: PartTokens<'_>, index: usize) -> usize {
    scan::indentation(view.text, view.tokens[index].range.start().into()).unwrap_or(usize::MAX)
}

/// Whether `line` is no longer indented as the inside of `brace`.
fn has_left_block(view: PartTokens<'_>, lines: &[Line], brace: &OpenBrace, line: Line) -> bool {
    let head = lines[brace.line].indent;
    let inside = lines.get(brace.line + 1).unwrap_or(&line).indent;
    let says_nothing = view.starts_line(brace.token + 1) && inside <= head;
    let closes_it = line.indent == head && view.tokens[line.first_token].kind == R_BRACE;
    line.indent <= head && !closes_it && !says_nothing
}

fn unclosed(view: PartTokens<'_>, brace: &OpenBrace, index: usize) -> Guess {
    let opened_at = view.tokens[brace.token].range;
    let problem = Problem::Unclosed { opener: L_BRACE, opened_at, found: view.found(index) };
    let error = problem.at(view.gap(index)).replaced_by(" }");
    Guess { edit: Edit::insert(index, R_BRACE), error: Some(error) }
}

/// A `{` before the lines that are indented further than the `closing` one.
fn unopened(view: PartTokens<'_>, lines: &[Line], closing: Line) -> Option<Guess> {
    let first = lines.iter().rev().take_while(|line| line.indent > closing.indent).last()?;
    let problem = Problem::MissingOpener { closed_at: view.tokens[closing.first_token].range };
    let error = problem.at(view.gap(first.first_token)).replaced_by(" {");
    Some(Guess { edit: Edit::insert(first.first_token, L_BRACE), error: Some(error) })
}

//! A second look at a file with syntax errors, for one wrong token that explains them.
//!
//! The grammar notices a mistake only when it cannot go on, which may be long after. If the `{` of
//! `function f() { a; b; }` is lost, it takes `a;` for the body, `b;` for the main expression and
//! `}` for a bracket that closes nothing.
//!
//! So each section with errors is parsed again with small changes to its tokens. Such a parse is a
//! *trial*, and a change is kept only if its trial goes better. In order, the changes are:
//!
//! | Module | Change |
//! |---|---|
//! | [`keywords`] | A keyword that is used as a name becomes one |
//! | [`comments`] | A `//` that was meant as division becomes `/`, and its comment becomes code |
//! | [`indentation`] | Fences end the members and declarations that are not finished |
//! | [`edits`], [`braces`], [`typos`] | One token is inserted, deleted or replaced, after Burke and Fisher |
//!
//! The change is then reported in place of the errors that it removed: here as one missing `{`.

mod braces;
mod comments;
mod edits;
mod indentation;
mod keywords;
mod typos;

use std::collections::BTreeSet;
use std::ops::Range;

use hulk_parsing::{TextRange, Token, scan};

use crate::SyntaxKind::{self, *};
use crate::error::{Found, Problem, SyntaxError};
use crate::lexer::Tokens;
use crate::{grammar, sections};

/// The most tokens that trials may parse for one section, which bounds the time spent on junk.
const BUDGET: usize = 300_000;
/// A section with more errors than this is not a few slips away from being right.
const MOST_ERRORS: usize = 100;

type Trial = hulk_parsing::Trial<SyntaxError>;

/// The tokens of `text`, changed so that they give fewer or better placed errors than the `first`
/// ones. It is `None` if no change helps.
pub(crate) fn repair<'text, 'a>(
    text: &'text str,
    first: impl Iterator<Item = &'a SyntaxError>,
) -> Option<Tokens<'text>> {
    let errors: Vec<_> = first.filter(|error| !error.is_relaxed()).collect();
    if errors.is_empty() {
        return None;
    }
    let (mut tokens, sections) = sections::tokenize(text);
    let broken: BTreeSet<usize> =
        errors.iter().map(|error| sections::index_at(&sections, error.range().start())).collect();
    let mut is_changed = false;
    // Going backwards, an inserted token moves no section that is still to come.
    for section in broken.into_iter().rev().map(|index| sections[index]) {
        let range = section.tokens(tokens.significant());
        let mut repairer = Repairer {
            tokens: &mut tokens,
            range,
            has_head: section.has_head,
            budget: BUDGET,
            is_changed: false,
        };
        repairer.repair();
        if repairer.is_changed {
            is_changed = true;
        } else {
            tokens.remove_fences(section.range);
        }
    }
    is_changed.then_some(tokens)
}

/// Works on one section.
struct Repairer<'a, 'text> {
    tokens: &'a mut Tokens<'text>,
    /// The indexes of the section's tokens.
    range: Range<usize>,
    has_head: bool,
    budget: usize,
    /// Whether the section now parses otherwise than it did, and so needs parsing again.
    is_changed: bool,
}

impl<'text> Repairer<'_, 'text> {
    fn repair(&mut self) {
        let Some(mut trial) = self.trial(|_| {}).filter(|_| !self.range.is_empty()) else { return };
        let is_too_deep = trial.errors.iter().any(|(_, error)| error.problem == Problem::TooDeep);
        if is_too_deep || trial.errors.len() > MOST_ERRORS {
            return;
        }
        self.turn_keywords_into_names(&mut trial);
        self.uncover_code_in_comments(&mut trial);
        self.fence_by_indentation(&mut trial);
        self.edit_single_tokens(&mut trial);
    }

    /// Parses a copy of the section after `change`. It is `None` once the budget is spent.
    fn trial(&mut self, change: impl FnOnce(&mut Tokens<'text>)) -> Option<Trial> {
        self.budget = self.budget.checked_sub(self.range.len())?;
        let mut tokens = self.tokens.excerpt(self.range.clone());
        change(&mut tokens);
        Some(grammar::parse(tokens).into_trial())
    }

    /// Makes a change for good, and reports it as `error`.
    fn commit(&mut self, change: impl FnOnce(&mut Tokens<'text>), error: SyntaxError) {
        let after_section = self.tokens.significant().len() - self.range.end;
        change(self.tokens);
        self.range.end = self.tokens.significant().len() - after_section;
        self.tokens.error(error);
        self.is_changed = true;
    }

    fn section(&self) -> SectionTokens<'_> {
        let all = self.tokens.significant();
        SectionTokens {
            text: self.tokens.text(),
            tokens: &all[self.range.clone()],
            after: all.get(self.range.end),
        }
    }
}

/// The tokens of one section. Indexes count from its start, as do those of a trial.
#[derive(Clone, Copy)]
struct SectionTokens<'a> {
    text: &'a str,
    tokens: &'a [Token<SyntaxKind>],
    after: Option<&'a Token<SyntaxKind>>,
}

impl<'a> SectionTokens<'a> {
    fn kind(self, index: usize) -> SyntaxKind {
        self.tokens.get(index).map_or(EOF, |token| token.kind)
    }

    fn previous_kind(self, index: usize) -> SyntaxKind {
        index.checked_sub(1).map_or(EOF, |previous| self.kind(previous))
    }

    /// The white space and comments between the token at `index` and the one before it.
    fn trivia_before(self, index: usize) -> &'a str {
        let end = self
            .tokens
            .get(index)
            .or(self.after)
            .map_or(self.text.len(), |it| it.range.start().into());
        &self.text[self.gap(index).start().into()..end]
    }

    fn starts_line(self, index: usize) -> bool {
        index == 0 || index >= self.tokens.len() || scan::has_line_break(self.trivia_before(index))
    }

    /// The indentation of the line that the token at `index` is on.
    fn indentation(self, index: usize) -> usize {
        scan::indentation(self.text, self.tokens[index].range.start().into()).unwrap_or(usize::MAX)
    }

    /// The empty range where a token would be written before the one at `index`.
    fn gap(self, index: usize) -> TextRange {
        TextRange::empty(match index.checked_sub(1) {
            Some(before) => self.tokens[before].range.end(),
            None => self.tokens[0].range.start(),
        })
    }

    fn found(self, index: usize) -> Found {
        match self.tokens.get(index).or(self.after) {
            Some(token) => Found::new(token.kind, &self.text[token.range]),
            None => Found::new(EOF, ""),
        }
    }
}

//! A second look at a file with syntax errors, for one wrong token that explains them.
//!
//! The grammar notices a mistake only when it cannot go on, which may be long after. If the `{` of
//! `function f() { a; b; }` is lost, it takes `a;` for the body, `b;` for the main expression and
//! `}` for a bracket that closes nothing.
//!
//! So, after Burke and Fisher, each declaration with errors is parsed again with one token inserted,
//! deleted or replaced. Such a parse is a *trial*. An edit is kept only if its trial removes errors
//! and adds none, and it is then reported in their place: here as one missing `{`.

mod braces;

use std::ops::Range;

use hulk_parsing::{Edit, Kind, Parsed, TextRange, Token, scan, token_set};

use crate::SyntaxKind::{self, *};
use crate::error::{Expected, Found, Problem, SyntaxError};
use crate::{grammar, lexer};

/// The most tokens that trials may parse for one file, which bounds the time spent on junk.
const BUDGET: usize = 500_000;
/// Skipping more tokens than this may lose a declaration, and so make its uses errors.
const FEW_STUMBLES: usize = 2;
/// A file with more errors than this is not one slip away from being right.
const MOST_ERRORS: usize = 100;
/// What is worth inserting, likeliest first. `MALFORMED` stands for any name, type or operand.
const INSERTIONS: &[SyntaxKind] = &[
    R_PAREN,
    L_PAREN,
    SEMICOLON,
    COMMA,
    MALFORMED,
    R_BRACE,
    L_BRACE,
    R_BRACKET,
    L_BRACKET,
    ELSE_KW,
    IN_KW,
    IF_KW,
    LET_KW,
    FUNCTION_KW,
    TYPE_KW,
    PROTOCOL_KW,
    FOR_KW,
    WHILE_KW,
    NEW_KW,
    EQ,
    FAT_ARROW,
    COLON,
    DOT,
];

type Tree = Parsed<SyntaxKind, SyntaxError>;
type Trial = hulk_parsing::Trial<SyntaxError>;

/// Returns a parse of `text` with fewer or better placed errors than `first`, or else `first`.
pub(crate) fn improve(text: &str, first: Tree) -> Tree {
    let count = |tree: &Tree| tree.errors().iter().filter(|error| !error.is_relaxed()).count();
    let has = |problem: Problem| first.errors().iter().any(|error| error.problem == problem);
    if !(1..=MOST_ERRORS).contains(&count(&first)) || has(Problem::TooDeep) {
        return first;
    }
    let mut repairer = Repairer { tokens: lexer::tokenize(text), budget: BUDGET, is_edited: false };
    let whole = 0..repairer.tokens.significant().len();
    let is_unbalanced =
        braces::surplus(repairer.view(&whole)) != 0 || has(Problem::NestedDeclaration);
    // Going backwards, an edit moves no part that is still to come.
    for part in parts(&repairer.tokens).into_iter().rev() {
        let tokens = &repairer.tokens.significant()[part.clone()];
        let range = tokens[0].range.cover(tokens[tokens.len() - 1].range);
        let is_here = |error: &SyntaxError| range.contains_inclusive(error.range().start());
        // Where a `}` is missing, the errors are in the parts that follow.
        if first.errors().iter().any(|error| !error.is_relaxed() && is_here(error))
            || is_unbalanced && braces::surplus(repairer.view(&part)) != 0
        {
            repairer.repair(part);
        }
    }
    let second = repairer.is_edited.then(|| grammar::parse(repairer.tokens));
    second.filter(|second| count(second) <= count(&first)).unwrap_or(first)
}

/// Cuts the tokens before each declaration that starts in the first column.
fn parts(tokens: &lexer::Tokens<'_>) -> Vec<Range<usize>> {
    let (text, tokens) = (tokens.text(), tokens.significant());
    let starts_part = |&index: &usize| {
        matches!(tokens[index].kind, FUNCTION_KW | TYPE_KW | PROTOCOL_KW)
            && tokens.get(index + 1).is_some_and(|next| next.kind == IDENT)
            && text[..tokens[index].range.start().into()].ends_with(['\n', '\r'])
    };
    let cuts: Vec<_> = (1..tokens.len()).filter(starts_part).chain([tokens.len()]).collect();
    let starts = [0].into_iter().chain(cuts.iter().copied());
    starts.zip(&cuts).map(|(start, &end)| start..end).filter(|part| !part.is_empty()).collect()
}

struct Guess {
    edit: Edit<SyntaxKind>,
    /// What to report, if there is more to say than the edit itself.
    error: Option<SyntaxError>,
}

struct Repairer<'text> {
    tokens: lexer::Tokens<'text>,
    budget: usize,
    is_edited: bool,
}

impl Repairer<'_> {
    fn repair(&mut self, mut part: Range<usize>) {
        let Some(mut trial) = self.trial(&part, None) else { return };
        let mut next = 0;
        while next < trial.errors.len() {
            let Some((Guess { edit, error }, left)) = self.best_guess(&part, next, &trial) else {
                next += 1;
                continue;
            };
            let error = error.unwrap_or_else(|| self.view(&part).describe(edit));
            self.commit(&mut part, edit, error);
            trial = left;
        }
    }

    /// The edit that removes the most errors, the one at the index `target` among them.
    fn best_guess(
        &mut self,
        part: &Range<usize>,
        target: usize,
        old: &Trial,
    ) -> Option<(Guess, Trial)> {
        let errors = &old.errors;
        let view = self.view(part);
        let surplus = braces::surplus(view);
        let mut guesses = if surplus == 0 { Vec::new() } else { braces::guesses(view, surplus) };
        let culprit = &errors[target].1;
        let has_lost_code = old.stumbles > FEW_STUMBLES
            && matches!(
                culprit.problem,
                Problem::Expected(..) | Problem::Unopened(_) | Problem::DetachedElse(_)
            );
        if surplus != 0 || has_lost_code || target + 1 < errors.len() {
            let edits = view.edits_near(errors[target].0);
            guesses.extend(edits.into_iter().map(|edit| Guess { edit, error: None }));
        }
        let mut best: Option<(Guess, Trial)> = None;
        for mut guess in guesses {
            let mends_braces = braces::change(self.view(part), guess.edit) * surplus < 0;
            let fewer_by = match &best {
                Some((_, left)) => errors.len() - left.errors.len() + 1,
                None => 2 - usize::from(mends_braces || has_lost_code),
            };
            if fewer_by <= errors.len() - target
                && let Some(left) = self.improvement(part, guess.edit, old, fewer_by)
                && left.errors.iter().all(|(_, error)| error != culprit)
            {
                // One error is best told by the grammar, unless a brace has moved it far away.
                if !mends_braces && left.errors.len() + 1 == errors.len() {
                    guess.error = Some(culprit.clone());
                }
                best = Some((guess, left));
            }
        }
        best
    }

    /// The trial of `edit`, if it removes at least `fewer_by` of the `old` errors and adds none.
    fn improvement(
        &mut self,
        part: &Range<usize>,
        edit: Edit<SyntaxKind>,
        old: &Trial,
        fewer_by: usize,
    ) -> Option<Trial> {
        let new = self.trial(part, Some(edit))?;
        // An error of the parser's own at the edit would only hide the others.
        let is_old = |(position, error): &(usize, SyntaxError)| {
            position.abs_diff(edit.index) > 1 && old.errors.iter().any(|(_, known)| known == error)
        };
        let is_better =
            new.errors.len() + fewer_by <= old.errors.len() && new.stumbles <= old.stumbles;
        (is_better && new.errors.iter().all(is_old)).then_some(new)
    }

    fn trial(&mut self, part: &Range<usize>, edit: Option<Edit<SyntaxKind>>) -> Option<Trial> {
        self.budget = self.budget.checked_sub(part.len())?;
        let mut tokens = self.tokens.excerpt(part.clone());
        if let Some(edit) = edit {
            tokens.apply(edit, STRAY);
        }
        Some(grammar::trial(tokens))
    }

    fn commit(&mut self, part: &mut Range<usize>, edit: Edit<SyntaxKind>, error: SyntaxError) {
        self.tokens.apply(Edit { index: part.start + edit.index, ..edit }, STRAY);
        self.tokens.error(error);
        part.end = part.end + usize::from(edit.inserts.is_some()) - usize::from(edit.deletes);
        self.is_edited = true;
    }

    fn view(&self, part: &Range<usize>) -> PartTokens<'_> {
        let onwards = &self.tokens.significant()[part.start..];
        PartTokens {
            text: self.tokens.text(),
            tokens: &onwards[..part.len()],
            after: onwards.get(part.len()),
        }
    }
}

/// The tokens of one part of the file.
#[derive(Clone, Copy)]
struct PartTokens<'a> {
    text: &'a str,
    tokens: &'a [Token<SyntaxKind>],
    after: Option<&'a Token<SyntaxKind>>,
}

impl PartTokens<'_> {
    fn starts_line(self, index: usize) -> bool {
        let (Some(before), Some(token)) = (index.checked_sub(1), self.tokens.get(index)) else {
            return true;
        };
        let between = TextRange::new(self.tokens[before].range.end(), token.range.start());
        scan::has_line_break(&self.text[between])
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

    /// The edits to try for an error found at `position`, likeliest first.
    fn edits_near(self, position: usize) -> Vec<Edit<SyntaxKind>> {
        const NEAR: usize = 3;
        const LONGEST_LINE: usize = 40;
        let position = position.min(self.tokens.len());
        let earlier = (position.saturating_sub(LONGEST_LINE)..position).rev();
        let line_start = earlier.clone().find(|&index| self.starts_line(index));
        let line = earlier.take_while(|&index| Some(index) >= line_start);
        let mut places = vec![position];
        places.extend((position.saturating_sub(NEAR)..position).rev());
        places.extend(line_start.filter(|start| start + NEAR < position));
        places.extend((position < self.tokens.len()).then_some(position + 1));
        // A `;` that ends a line is surely meant. Without it two statements, and so two separate
        // mistakes, could pass for one.
        let may_go = |&index: &usize| {
            self.tokens.get(index).is_some_and(|token| {
                !token.range.is_empty() && (token.kind != SEMICOLON || !self.starts_line(index + 1))
            })
        };
        let doubtful: Vec<_> = places.iter().copied().filter(may_go).collect();
        let further = line.skip(NEAR).filter(may_go);
        let mut edits = Vec::new();
        for &kind in INSERTIONS {
            edits.extend(places.iter().map(|&index| Edit::insert(index, kind)));
        }
        edits.splice(..0, doubtful.iter().copied().chain(further).map(Edit::delete));
        for &kind in INSERTIONS {
            edits.extend(doubtful.iter().map(|&index| Edit::replace(index, kind)));
        }
        edits
    }

    fn describe(self, edit: Edit<SyntaxKind>) -> SyntaxError {
        let found = self.found(edit.index);
        let Some(kind) = edit.inserts else {
            let is_closer = token_set![R_PAREN, R_BRACKET, R_BRACE].contains(found.kind);
            let problem =
                if is_closer { Problem::Unopened(found.kind) } else { Problem::Extra(found) };
            return problem.at(self.tokens[edit.index].range).removed();
        };
        let leads = kind.is_keyword() && !matches!(kind, IN_KW) || kind == MALFORMED;
        let (range, before, after) = match self.tokens.get(edit.index) {
            Some(token) if edit.deletes => (token.range, "", ""),
            Some(token) if leads => (TextRange::empty(token.range.start()), "", " "),
            _ if matches!(kind, IN_KW | EQ | FAT_ARROW | L_BRACE) || leads => {
                (self.gap(edit.index), " ", "")
            }
            _ => (self.gap(edit.index), "", ""),
        };
        match kind.fixed_text() {
            Some(text) => {
                let error = Problem::Expected(Expected::Token(kind), found).at(range);
                error.replaced_by(format!("{before}{text}{after}"))
            }
            None => Problem::Expected(Expected::NameOrValue, found).at(range),
        }
    }
}

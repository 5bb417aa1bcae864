//! Tries to explain a section's errors by one token too few, one too many, or a wrong one.

use hulk_parsing::{Edit, Kind, TextRange, token_set};
use hulk_source::Certainty;

use super::{Repairer, SectionTokens, Trial, braces};
use crate::SyntaxKind::{self, *};
use crate::error::{Expected, LetForm, Problem, SyntaxError};

/// Skipping more tokens than this may lose a declaration, and so make its uses errors.
const FEW_STUMBLES: usize = 2;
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

pub(super) struct Guess {
    pub(super) edit: Edit<SyntaxKind>,
    /// What to report, if there is more to say than the edit itself.
    pub(super) error: Option<SyntaxError>,
}

impl Repairer<'_, '_> {
    pub(super) fn edit_single_tokens(&mut self, trial: &mut Trial) {
        let mut next = 0;
        while next < trial.errors.len() {
            let Some((Guess { edit, error }, left)) = self.best_guess(next, trial) else {
                next += 1;
                continue;
            };
            let error = error.unwrap_or_else(|| self.section().describe(edit));
            let edit = Edit { index: self.range.start + edit.index, ..edit };
            self.commit(|tokens| tokens.apply(edit, STRAY), error);
            *trial = left;
        }
    }

    /// The edit that removes the most errors, the one at the index `target` among them.
    fn best_guess(&mut self, target: usize, old: &Trial) -> Option<(Guess, Trial)> {
        let errors = &old.errors;
        let (position, culprit) = &errors[target];
        let section = self.section();
        let surplus = braces::surplus(section);
        let mut guesses = if surplus == 0 { Vec::new() } else { braces::guesses(section, surplus) };
        let typos = section
            .typos_near(culprit, *position)
            .into_iter()
            .map(|edit| Guess { edit, error: None });
        let likely: Vec<Guess> =
            section.end_of_head_before_block(culprit, *position).into_iter().chain(typos).collect();
        for guess in likely {
            if let Some(left) = self.improvement(guess.edit, old, 1)
                && left.errors.iter().all(|(_, it)| it != culprit)
            {
                return Some((guess, left));
            }
        }
        let section = self.section();
        let has_lost_code = old.stumbles > FEW_STUMBLES
            && matches!(
                culprit.problem,
                Problem::Expected(..) | Problem::Unopened(_) | Problem::DetachedElse(_)
            );
        // Habits come in numbers, and an edit that removed only habits would be a coincidence:
        // `if (c) x = 1;` has two, and also parses with `else` in place of the `=`.
        let has_slip = errors[target..].iter().any(|(_, error)| !is_habit(error));
        let may_explain_more =
            surplus != 0 || has_slip && (has_lost_code || target + 1 < errors.len());
        if may_explain_more && !self.is_cut_short_at(*position) {
            let mut edits = section.edits_near(*position);
            let is_habit_at =
                |range| errors.iter().any(|(_, it)| is_habit(it) && it.range() == range);
            edits.retain(|edit| !edit.deletes || !is_habit_at(section.tokens[edit.index].range));
            guesses.extend(edits.into_iter().map(|edit| Guess { edit, error: None }));
        }

        let mut best: Option<(Guess, Trial)> = None;
        for mut guess in guesses {
            let mends_braces = braces::change(self.section(), guess.edit) * surplus < 0;
            let fewer_by = match &best {
                Some((_, left)) => errors.len() - left.errors.len() + 1,
                None => 2 - usize::from(mends_braces || has_lost_code),
            };
            if fewer_by <= errors.len() - target
                && let Some(left) = self.improvement(guess.edit, old, fewer_by)
                && left.errors.iter().all(|(_, error)| error != culprit)
                && (mends_braces || count_slips(&left) < count_slips(old))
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

    /// Whether the section ends, or a fence stands, at `position`. What is unfinished there lacks
    /// more than a token, and any edit that made it parse would be a coincidence.
    fn is_cut_short_at(&self, position: usize) -> bool {
        let token = self.section().tokens.get(position);
        token.is_none_or(|token| self.tokens.has_fence(token.range.start()))
    }

    /// The trial of `edit`, if it removes at least `fewer_by` of the `old` errors and adds none.
    fn improvement(
        &mut self,
        edit: Edit<SyntaxKind>,
        old: &Trial,
        fewer_by: usize,
    ) -> Option<Trial> {
        // The section before this one has seen its first token, and must not depend on the rest.
        if edit.index == 0 && self.has_head {
            return None;
        }
        let new = self.trial(|tokens| tokens.apply(edit, STRAY))?;
        // An error of the parser's own at the edit would only hide the others.
        let is_old = |(position, error): &(usize, SyntaxError)| {
            position.abs_diff(edit.index) > 1 && old.errors.iter().any(|(_, known)| known == error)
        };
        let is_better =
            new.errors.len() + fewer_by <= old.errors.len() && new.stumbles <= old.stumbles;
        (is_better && new.errors.iter().all(is_old)).then_some(new)
    }
}

fn count_slips(trial: &Trial) -> usize {
    trial.errors.iter().filter(|(_, error)| !is_habit(error)).count()
}

/// Whether the grammar has recognised another language's way of saying something.
fn is_habit(error: &SyntaxError) -> bool {
    use Problem::*;
    match &error.problem {
        ForeignSpelling(respelling) => respelling.written.starts_with(char::is_alphabetic),
        MissingSemicolon(_) => error.fixes.iter().any(|fix| fix.certainty == Certainty::Certain),
        MissingIn(form) => *form != LetForm::Expression,
        problem => matches!(
            problem,
            Return
                | CountingFor
                | ForeignSpellings(_)
                | ForeignVariable(_)
                | ForeignLambda
                | MatchOnValue(_)
                | BlockInParentheses
                | CompoundAssignment(_)
                | EqualsForEither
                | EqualsForComparison
                | MissingElse
        ),
    }
}

impl SectionTokens<'_> {
    /// In `if (f(x) { ... }` and `let a = f(x) { ... }` the grammar takes the block for an argument
    /// of a macro `f`, and misses the `)` or `in` only after it. This guess puts it before the block.
    fn end_of_head_before_block(self, error: &SyntaxError, position: usize) -> Option<Guess> {
        let start = error.related?;
        let first = self.tokens.partition_point(|token| token.range.start() < start.end());
        let index = (first..position)
            .find(|&it| self.kind(it) == L_BRACE && self.previous_kind(it) == R_PAREN)?;
        let (kind, text, problem) = match error.problem {
            Problem::Unclosed { opener: L_PAREN, .. } => {
                (R_PAREN, ")", Problem::Unclosed { opener: L_PAREN, found: self.found(index) })
            }
            Problem::MissingIn(_) => (IN_KW, " in", Problem::MissingIn(LetForm::Expression)),
            _ => return None,
        };
        let error = problem.at(self.gap(index)).related_to(start).replaced_by(text);
        Some(Guess { edit: Edit::insert(index, kind), error: Some(error) })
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
        // A `(` is more often unclosed than extra, so deleting one comes after the insertions.
        let deletions = doubtful.iter().copied().chain(further).map(Edit::delete);
        let (late, early): (Vec<_>, Vec<_>) =
            deletions.partition(|it| self.kind(it.index) == L_PAREN);
        edits.splice(..0, early);
        edits.extend(late);
        for &kind in INSERTIONS {
            edits.extend(doubtful.iter().map(|&index| Edit::replace(index, kind)));
        }
        edits
    }

    fn describe(self, edit: Edit<SyntaxKind>) -> SyntaxError {
        let found = self.found(edit.index);
        let Some(kind) = edit.inserts else {
            // A word or a value that is in the way was hardly typed for nothing.
            let is_symbol = found.kind.fixed_text().is_some() && !found.kind.is_keyword();
            let is_doubled =
                edit.index > 0 && found == self.found(edit.index - 1) && found.kind != STRING;
            let is_closer = token_set![R_PAREN, R_BRACKET, R_BRACE].contains(found.kind);
            let problem =
                if is_closer { Problem::Unopened(found.kind) } else { Problem::Extra(found) };
            return problem
                .at(self.tokens[edit.index].range)
                .removed()
                .certain_if(is_symbol || is_doubled);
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
                // A symbol for a symbol or a keyword for a word is a slip. Other swaps are far-fetched.
                let written = self.kind(edit.index);
                let is_alike = if kind.is_keyword() {
                    written == IDENT
                } else {
                    written.fixed_text().is_some() && !written.is_keyword()
                };
                error
                    .replaced_by(format!("{before}{text}{after}"))
                    .certain_if(!edit.deletes || is_alike)
            }
            None => Problem::Expected(Expected::NameOrValue, found).at(range),
        }
    }
}

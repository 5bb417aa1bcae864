//! Recognises Python's integer division, as in `let half = n // 2 in {`.
//!
//! In HULK the `//` starts a comment, so the errors are about the `in` and the `{` that it hides.

use hulk_parsing::{TextRange, TextSize, scan};

use super::{Repairer, SectionTokens, Trial};
use crate::SyntaxKind::{self, *};
use crate::error::Problem;
use crate::grammar::OPERAND_END;
use crate::lexer;

/// A comment, and the kinds and lengths of the tokens that it would be as code.
struct HiddenCode {
    comment: TextRange,
    pieces: Vec<(SyntaxKind, TextSize)>,
}

impl Repairer<'_, '_> {
    pub(super) fn uncover_code_in_comments(&mut self, trial: &mut Trial) {
        let section = self.section();
        let hidden: Vec<_> =
            (1..=section.tokens.len()).filter_map(|it| section.code_hidden_before(it)).collect();
        for HiddenCode { comment, pieces } in hidden {
            if let Some(new) = self.trial(|tokens| tokens.uncomment(comment, &pieces))
                && new.errors.len() < trial.errors.len()
            {
                let slashes = TextRange::at(comment.start(), pieces[0].1);
                // `/` would also keep the fraction, so it is only a guess.
                let error =
                    Problem::CommentHidesCode.at(comment).with_fix(slashes, "/").certain_if(false);
                self.commit(|tokens| tokens.uncomment(comment, &pieces), error);
                *trial = new;
            }
        }
    }
}

impl SectionTokens<'_> {
    /// The comment before the token at `index`, if it stands between two operands.
    fn code_hidden_before(self, index: usize) -> Option<HiddenCode> {
        if !OPERAND_END.contains(self.previous_kind(index)) {
            return None;
        }
        let trivia = self.trivia_before(index);
        let comment = trivia.trim_start_matches([' ', '\t']);
        let start = self.gap(index).start() + TextSize::of(trivia) - TextSize::of(comment);
        let comment = &comment[..scan::line_length(comment)];
        let tokens = lexer::tokenize(comment.strip_prefix("//")?);
        let starts_with_operand = match tokens.significant() {
            // A call is more likely a statement that was commented out.
            [first, second, ..] if first.kind == IDENT => second.kind != L_PAREN,
            [first, ..] => matches!(first.kind, NUMBER | L_PAREN),
            [] => false,
        };
        let is_code = tokens.errors().is_empty()
            && tokens.significant().iter().all(|it| it.kind != MALFORMED);
        let slash = (SLASH, TextSize::of("//"));
        let pieces = tokens.all().into_iter().map(|token| (token.kind, token.range.len()));
        (starts_with_operand && is_code).then(|| HiddenCode {
            comment: TextRange::at(start, TextSize::of(comment)),
            pieces: [slash].into_iter().chain(pieces).collect(),
        })
    }
}

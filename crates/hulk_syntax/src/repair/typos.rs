//! The few edits that undo a slip of the finger: a token typed twice, or the key beside the right one.
//!
//! They are so few that they are tried on every error that has no fix yet.

use hulk_parsing::Edit;

use super::SectionTokens;
use crate::SyntaxKind::{self, *};
use crate::ast::BinaryOp;
use crate::error::{Problem, SyntaxError};

impl SectionTokens<'_> {
    /// The slips that may have caused `error`, which was found at `position`.
    pub(super) fn typos_near(self, error: &SyntaxError, position: usize) -> Vec<Edit<SyntaxKind>> {
        match error.problem {
            Problem::MissingIn(_)
                if (self.kind(position), self.kind(position + 1)) == (SEMICOLON, IDENT) =>
            {
                return vec![Edit::replace(position, COMMA)];
            }
            Problem::Unclosed { opener, .. }
                if opener != L_BRACE && matches!(self.kind(position), R_PAREN | R_BRACKET) =>
            {
                return vec![Edit::replace(position, opener.partner())];
            }
            Problem::Expected(..) if error.fixes.is_empty() => {}
            _ => return Vec::new(),
        }
        let mut edits = Vec::new();
        for index in [position, position.saturating_sub(1)] {
            let Some(token) = self.tokens.get(index).filter(|it| !it.range.is_empty()) else {
                continue;
            };
            let (kind, previous) = (token.kind, self.previous_kind(index));
            let is_doubled =
                index > 0 && self.text[self.tokens[index - 1].range] == self.text[token.range];
            let is_operator = |kind| BinaryOp::from_token(kind).is_some();
            let is_second_operator =
                is_operator(kind) && is_operator(previous) && self.trivia_before(index).is_empty();
            if is_doubled || is_second_operator || kind == COLON && self.kind(index + 1) == L_BRACE
            {
                edits.push(Edit::delete(index));
            }
            let ends_line = self.starts_line(index + 1);
            let meant: &[SyntaxKind] = match kind {
                COMMA if self.trivia_before(index + 1).is_empty() => &[DOT, SEMICOLON],
                // At the end of a line, the name after the `.` is just not typed yet.
                DOT if !ends_line && !self.trivia_before(index + 1).is_empty() => &[COMMA],
                SEMICOLON if !ends_line => &[COLON, COMMA],
                _ => &[],
            };
            edits.extend(meant.iter().map(|&kind| Edit::replace(index, kind)));
        }
        edits
    }
}

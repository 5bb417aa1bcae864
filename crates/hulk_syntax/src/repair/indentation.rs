//! Uses the indentation to end the members and declarations that are not finished.
//!
//! ```text
//! type Counter {
//!     reset() { let n =
//!     count() => self.n;     <- starts like a member, and is indented like one
//! }                          <- indented like the type
//! function twice(x) => 2 *
//!
//! print(1);                  <- no deeper than the declaration
//! ```
//!
//! A [fence](Fence) is put before each such line. Before the line after a finished construct it
//! changes nothing, so there is no need to know which one is unfinished. In code that is oddly
//! indented fences cause errors, and the trial then rejects them.

use std::ops::Range;

use hulk_parsing::{Brackets, Fence, TextSize, token_set};

use super::{Repairer, SectionTokens, Trial};
use crate::SyntaxKind::{self, *};
use crate::grammar::{EXPRESSION_START, NAMES};
use crate::lexer::Tokens;

/// An error weighs as much as this many skipped tokens, which is less than a lost member.
const STUMBLES_PER_ERROR: usize = 4;

struct Line {
    /// The indexes of its tokens.
    tokens: Range<usize>,
    indentation: usize,
}

impl<'text> Repairer<'_, 'text> {
    pub(super) fn fence_by_indentation(&mut self, trial: &mut Trial) {
        let section = self.section();
        let lines = section.lines();
        let offsets = |indexes: Vec<usize>| -> Vec<TextSize> {
            indexes.into_iter().map(|index| section.tokens[index].range.start()).collect()
        };
        let members = (Fence::Member, offsets(section.member_starts(&lines)));
        let declarations = (Fence::Declaration, offsets(section.declaration_ends(&lines)));
        for (fence, offsets) in [members, declarations] {
            let add = |tokens: &mut Tokens<'text>| {
                for &offset in &offsets {
                    tokens.add_fence(fence, offset);
                }
            };
            let cost = |trial: &Trial| trial.errors.len() * STUMBLES_PER_ERROR + trial.stumbles;
            if !offsets.is_empty()
                && let Some(new) = self.trial(add)
                && (new.errors.len() <= trial.errors.len() || cost(&new) <= cost(trial))
            {
                add(self.tokens);
                self.is_changed |= new.errors != trial.errors || new.stumbles != trial.stumbles;
                *trial = new;
            }
        }
    }
}

impl SectionTokens<'_> {
    fn lines(self) -> Vec<Line> {
        let starts: Vec<usize> =
            (0..=self.tokens.len()).filter(|&it| self.starts_line(it)).collect();
        let line = |pair: &[usize]| Line {
            tokens: pair[0]..pair[1],
            indentation: self.indentation(pair[0]),
        };
        starts.windows(2).map(line).collect()
    }

    /// The first token of each member of a type or protocol, and the `}` after them.
    fn member_starts(self, lines: &[Line]) -> Vec<usize> {
        let mut starts = Vec::new();
        let is_head = |line: &Line| matches!(self.kind(line.tokens.start), TYPE_KW | PROTOCOL_KW);
        for declaration in lines.chunk_by(|_, next| !is_head(next)).filter(|it| is_head(&it[0])) {
            let (head, rest) = (&declaration[0], &declaration[1..]);
            let is_inside = |line: &&Line| {
                line.indentation > head.indentation || self.kind(line.tokens.start) == L_BRACE
            };
            let inside = rest.iter().take_while(is_inside);
            let members = inside.clone().filter(|line| self.starts_member(line.tokens.start));
            let indentation = members.clone().map(|line| line.indentation).min();
            let members = members.filter(|line| Some(line.indentation) == indentation);
            let closer =
                rest.get(inside.count()).filter(|line| self.kind(line.tokens.start) == R_BRACE);
            starts.extend(members.chain(closer).map(|line| line.tokens.start));
        }
        starts
    }

    /// Whether the tokens at `index` read `name =`, `name:`, or `name(...)` and then a body or type.
    fn starts_member(self, index: usize) -> bool {
        let name = index + usize::from(self.kind(index) == FUNCTION_KW);
        let is_in_parameters = |&index: &usize| {
            NAMES
                .union(token_set![COMMA, COLON, L_BRACKET, R_BRACKET, STAR])
                .contains(self.kind(index))
        };
        match self.kind(name + 1) {
            _ if !NAMES.contains(self.kind(name)) => false,
            EQ | COLON => true,
            L_PAREN => {
                let end = (name + 2..).find(|index| !is_in_parameters(index)).unwrap_or(name);
                // A `(` after a `:` starts the type of a parameter.
                (self.previous_kind(end), self.kind(end)) == (COLON, L_PAREN)
                    || self.kind(end) == R_PAREN
                        && matches!(self.kind(end + 1), FAT_ARROW | THIN_ARROW | L_BRACE | COLON)
            }
            _ => false,
        }
    }

    /// The first token after each declaration of the top level.
    fn declaration_ends(self, lines: &[Line]) -> Vec<usize> {
        let mut ends = Vec::new();
        let (mut index, mut depth) = (0, 0);
        while let Some(line) = lines.get(index) {
            if depth > 0 || !self.starts_declaration(line) {
                depth = self.depth_after(line, depth);
                index += 1;
                continue;
            }
            let Some(length) = self.declaration_length(&lines[index..]) else { break };
            index += length;
            ends.push(lines[index].tokens.start);
        }
        ends
    }

    fn depth_after(self, line: &Line, depth: usize) -> usize {
        self.tokens[line.tokens.clone()].iter().fold(depth, |depth, token| {
            let opened = depth + usize::from(SyntaxKind::OPENERS.contains(token.kind));
            opened.saturating_sub(usize::from(SyntaxKind::CLOSERS.contains(token.kind)))
        })
    }

    fn starts_declaration(self, line: &Line) -> bool {
        let (first, second) = (self.tokens[line.tokens.start], self.kind(line.tokens.start + 1));
        match first.kind {
            TYPE_KW | PROTOCOL_KW => true,
            FUNCTION_KW => second != L_PAREN || line.tokens.len() == 1,
            _ => {
                matches!(&self.text[first.range], "def" | "define")
                    && (second == IDENT || line.tokens.len() == 1)
            }
        }
    }

    /// How many of the `lines` belong to the declaration that starts on the first, if not all do.
    fn declaration_length(self, lines: &[Line]) -> Option<usize> {
        let head = &lines[0];
        let is_type = matches!(self.kind(head.tokens.start), TYPE_KW | PROTOCOL_KW);
        let section_is_finished =
            matches!(self.previous_kind(self.tokens.len()), SEMICOLON | R_BRACE);
        let (mut depth, mut is_indented) = (self.depth_after(head, 0), false);
        for (index, line) in lines.iter().enumerate().skip(1) {
            let start = line.tokens.start;
            let (previous, first) = (self.previous_kind(start), self.kind(start));
            let is_set_apart = self.follows_blank_line(start);
            // The `{` of a body is often on a line of its own.
            let opens_body = first == L_BRACE
                && depth == 0
                && !is_set_apart
                && (!is_type || self.starts_member(start + 1) || !section_is_finished);
            if line.indentation > head.indentation {
                is_indented = true;
            } else if self.starts_declaration(line) {
                return Some(index);
            } else if EXPRESSION_START.contains(first)
                && !matches!(first, PLUS | MINUS)
                && !opens_body
            {
                // Without any of these signs the line may well be in a body that is not indented.
                let can_go_on = match is_type {
                    true => self.starts_member(start),
                    false => depth > 0 && matches!(previous, L_BRACE | SEMICOLON | R_BRACE),
                };
                let is_outside = is_set_apart || is_indented || section_is_finished && !can_go_on;
                return is_outside.then_some(index);
            }
            depth = self.depth_after(line, depth);
        }
        None
    }

    /// Whether a line without tokens lies before the token at `index`.
    fn follows_blank_line(self, index: usize) -> bool {
        let trivia = self.trivia_before(index);
        trivia.matches('\n').count().max(trivia.matches('\r').count()) > 1
    }
}

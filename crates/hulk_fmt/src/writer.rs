//! Turns the layout's requests into instructions, and puts each comment back.
//!
//! A comment keeps its relation to the lines around it: it ends the line of the token before it,
//! or has a line of its own, or stands just before the next token. So a second run sees the same
//! comments in the same places, and changes nothing.

use hulk_syntax::SyntaxKind::{self, *};
use rowan::GreenNodeData;

use crate::printer::{Instruction, Spacing};
use crate::source::{Source, Token};

pub(crate) struct Writer<'tree> {
    source: Source<'tree>,
    position: usize,
    /// How many of the next token's comments have been written.
    written_comments: usize,
    instructions: Vec<Instruction<'tree>>,
}

impl<'tree> Writer<'tree> {
    pub(crate) fn new(root: &'tree GreenNodeData) -> Writer<'tree> {
        let source = Source::new(root);
        let instructions = Vec::with_capacity(source.tokens.len() * 3);
        Writer { source, position: 0, written_comments: 0, instructions }
    }

    pub(crate) fn line_end(&self) -> &'static str {
        self.source.line_end.unwrap_or("\n")
    }

    pub(crate) fn finish(mut self) -> Vec<Instruction<'tree>> {
        assert!(self.at(EOF), "the layout left out a token");
        self.comments_above();
        self.instructions
    }

    fn next(&self) -> &Token<'tree> {
        &self.source.tokens[self.position]
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.next().kind == kind
    }

    pub(crate) fn previous(&self) -> SyntaxKind {
        self.position.checked_sub(1).map_or(EOF, |index| self.source.tokens[index].kind)
    }

    /// Whether a comment before the next token ends its line.
    pub(crate) fn has_comments_above(&self) -> bool {
        self.next().comments_on_earlier_lines() > 0
    }

    /// Writes the next token.
    pub(crate) fn token(&mut self) {
        if self.written_comments < self.next().comments.len() {
            // The comments belong outside the groups that start with this token.
            let opens = |last: &&Instruction| matches!(last, Instruction::Begin | Instruction::Hug);
            let count = self.instructions.iter().rev().take_while(opens).count();
            let groups = self.instructions.split_off(self.instructions.len() - count);
            self.comments_above();
            self.comments_beside();
            self.instructions.extend(groups);
        }
        let would_merge = matches!(
            (self.previous(), self.next().kind),
            (STAR | STAR_STAR, STAR | STAR_STAR) | (MINUS, MINUS) | (PLUS, PLUS)
        );
        if would_merge {
            self.space();
        }
        self.instructions.push(Instruction::Text(self.next().text));
        self.position += 1;
        self.written_comments = 0;
    }

    /// Writes the next token if it is a `kind`.
    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.token();
        }
        is_there
    }

    /// Writes the next token and a blank.
    pub(crate) fn keyword(&mut self) {
        self.token();
        self.space();
    }

    /// Writes a blank and the next token.
    pub(crate) fn spaced_token(&mut self) {
        self.space();
        self.token();
    }

    pub(crate) fn space(&mut self) {
        if !self.is_after_space() {
            self.separate(Instruction::Space(Spacing::Blank));
        }
    }

    /// A blank, or a line break if the group is broken.
    pub(crate) fn line(&mut self) {
        self.separate(Instruction::Break(Spacing::Blank));
    }

    /// Nothing, or a line break if the group is broken.
    pub(crate) fn soft_line(&mut self) {
        self.separate(Instruction::Break(Spacing::Nothing));
    }

    pub(crate) fn new_line(&mut self) {
        self.separate(Instruction::Space(Spacing::NewLine));
    }

    pub(crate) fn empty_line(&mut self) {
        self.separate(Instruction::Space(Spacing::EmptyLine));
    }

    /// A line break, and an empty line if the source had any.
    pub(crate) fn next_paragraph(&mut self) {
        self.new_line();
        self.instructions.push(Instruction::Space(self.spacing_ahead()));
    }

    pub(crate) fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.instructions.push(Instruction::Begin);
        inside(self);
        self.instructions.push(Instruction::End);
    }

    pub(crate) fn indented(&mut self, inside: impl FnOnce(&mut Self)) {
        self.instructions.push(Instruction::Indent);
        inside(self);
        self.instructions.push(Instruction::Dedent);
    }

    /// Lets the group stay flat around the lines of what follows.
    pub(crate) fn hug(&mut self) {
        self.instructions.push(Instruction::Hug);
    }

    /// Writes the comments that are not on the next token's line.
    pub(crate) fn comments_above(&mut self) {
        self.remarks(self.next().comments_on_earlier_lines());
    }

    /// Writes every comment before the next token, which will start a line.
    pub(crate) fn all_comments(&mut self) {
        self.remarks(self.next().comments.len());
    }

    /// Comments that end the previous token's line go before the white space after it.
    fn separate(&mut self, space: Instruction<'tree>) {
        let next = self.next();
        if self.written_comments == 0 {
            let earlier = &next.comments[..next.comments_on_earlier_lines()];
            self.remarks(earlier.iter().take_while(|comment| !comment.starts_line()).count());
        }
        self.instructions.push(space);
    }

    /// Writes the comments up to the index `end`, and the line break after them.
    fn remarks(&mut self, end: usize) {
        if self.written_comments >= end {
            return;
        }
        while self.written_comments < end {
            let comment = self.next().comments[self.written_comments];
            if comment.starts_line() {
                self.instructions.push(Instruction::Space(self.spacing_ahead()));
            }
            self.instructions.push(Instruction::Remark(comment.text));
            self.written_comments += 1;
        }
        let has_own_line = self.next().comments[..end].iter().any(|comment| comment.starts_line());
        let after = if has_own_line { self.spacing_ahead() } else { Spacing::NewLine };
        self.instructions.push(Instruction::Space(after.max(Spacing::NewLine)));
    }

    fn comments_beside(&mut self) {
        while let Some(&comment) = self.next().comments.get(self.written_comments) {
            if !matches!(self.previous(), L_PAREN | L_BRACKET) || self.written_comments > 0 {
                self.space();
            }
            self.instructions.push(Instruction::Text(comment.text));
            self.written_comments += 1;
            if !matches!(self.next().kind, R_PAREN | R_BRACKET | COMMA | SEMICOLON) {
                self.space();
            }
        }
    }

    /// What the source has before the next comment or token. Brackets keep no empty line inside.
    fn spacing_ahead(&self) -> Spacing {
        let next = self.next();
        let follows_opener = matches!(self.previous(), L_PAREN | L_BRACKET | L_BRACE)
            && !next.comments[..self.written_comments].iter().any(|comment| comment.starts_line());
        let (spacing, meets_closer) = match next.comments.get(self.written_comments) {
            Some(comment) => (comment.before, false),
            None => (next.before, matches!(next.kind, R_PAREN | R_BRACKET | R_BRACE)),
        };
        if follows_opener || meets_closer { spacing.min(Spacing::NewLine) } else { spacing }
    }

    fn is_after_space(&self) -> bool {
        let mut earlier = self.instructions.iter().rev();
        let last = earlier.find(|last| !matches!(last, Instruction::Begin | Instruction::Hug));
        matches!(last, Some(Instruction::Space(_) | Instruction::Break(Spacing::Blank)))
    }
}

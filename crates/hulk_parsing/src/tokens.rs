//! A lexer's output: tokens that cover the text, and its errors.

use rowan::{TextRange, TextSize};

use crate::fence::Fences;
use crate::{Kind, ParseError};

/// The most lexical errors, syntactic errors or warnings of one file. More would help nobody.
pub const MAX_ERRORS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<K> {
    pub kind: K,
    pub range: TextRange,
    /// A lexical error in or just before this token may have hidden what was meant.
    pub(crate) is_disrupted: bool,
}

pub struct Tokens<'text, K, E> {
    pub(crate) text: &'text str,
    /// The tokens that the grammar sees: all but the trivia.
    pub(crate) significant: Vec<Token<K>>,
    pub(crate) trivia: Vec<Token<K>>,
    pub(crate) errors: Vec<E>,
    pub(crate) next_is_disrupted: bool,
    pub(crate) fences: Fences,
    /// In an excerpt, the token after its last.
    pub(crate) following: Option<Token<K>>,
    end: TextSize,
    pub(crate) warning_count: usize,
}

impl<'text, K: Kind, E> Tokens<'text, K, E> {
    /// `text` must be shorter than 4 GiB.
    pub fn new(text: &'text str) -> Self {
        // Typical source has a token every three or four bytes, and half as many runs of trivia.
        let expected = (text.len() / 3).min(1 << 20);
        Tokens {
            text,
            significant: Vec::with_capacity(expected),
            trivia: Vec::with_capacity(expected / 2),
            errors: Vec::new(),
            next_is_disrupted: false,
            fences: Fences::default(),
            following: None,
            end: 0.into(),
            warning_count: 0,
        }
    }

    /// Adds the token that reaches from the end of the last one to the byte offset `end`.
    #[inline]
    pub fn push(&mut self, kind: K, end: usize) {
        let range = TextRange::new(self.end, TextSize::new(end as u32));
        self.end = range.end();
        if kind.is_trivia() {
            self.trivia.push(Token { kind, range, is_disrupted: false });
        } else {
            let is_disrupted = std::mem::take(&mut self.next_is_disrupted);
            self.significant.push(Token { kind, range, is_disrupted });
        }
    }

    /// Records an error that does not change which tokens there are, such as a bad escape.
    pub fn error(&mut self, error: E) {
        if self.errors.len() - self.warning_count < MAX_ERRORS {
            self.errors.push(error);
        }
    }

    /// Records an error in the token about to be pushed that may confuse the parser, such as a
    /// stray character or an unclosed string. The parser reports nothing close to it.
    pub fn disruptive_error(&mut self, error: E) {
        self.next_is_disrupted = true;
        self.error(error);
    }

    pub fn warning(&mut self, warning: E) {
        if self.warning_count < MAX_ERRORS {
            self.warning_count += 1;
            self.errors.push(warning);
        }
    }

    /// The tokens so far, without trivia.
    pub fn significant(&self) -> &[Token<K>] {
        &self.significant
    }

    /// The errors and warnings so far.
    pub fn errors(&self) -> &[E] {
        &self.errors
    }

    /// Every token so far, in order.
    pub fn all(&self) -> Vec<Token<K>> {
        let mut all = [&self.significant[..], &self.trivia[..]].concat();
        all.sort_by_key(|token| token.range.start());
        all
    }
}

impl<K: Kind, E: ParseError> Tokens<'_, K, E> {
    /// Takes back every token and error from the byte `offset` on, where a token must start.
    /// There must be no warning among them.
    pub fn rewind(&mut self, offset: usize) {
        self.end = TextSize::new(offset as u32);
        for tokens in [&mut self.significant, &mut self.trivia] {
            tokens.truncate(tokens.partition_point(|token| token.range.start() < self.end));
        }
        while self.errors.pop_if(|last| last.range().start() >= self.end).is_some() {}
    }
}

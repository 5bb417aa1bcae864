//! Fences, which keep an unfinished construct from swallowing those after it.
//!
//! ```text
//! function half(x) { let s =
//! function whole() => 1;         <- a fence stands before this line
//! ```
//!
//! At a fence the parser pretends that the file ends. Every rule that is under way gives up, with
//! one error between them, and parsing starts afresh behind the fence. No search ahead crosses it
//! either, so what happens between two fences does not depend on the rest of the file.

use rowan::{TextRange, TextSize};

use crate::{Kind, ParseError, Parser, Token, Tokens};

/// What a fence ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fence {
    /// Whatever is unfinished at the top level of the file.
    Declaration,
    /// A part of a declaration, such as a method, but not the declaration around it.
    Member,
}

/// For each sort of fence, the sorted offsets of the tokens that have one before them.
#[derive(Clone, Default)]
pub(crate) struct Fences([Vec<TextSize>; 2]);

impl Fences {
    fn from(&self, fence: Fence, offset: TextSize) -> &[TextSize] {
        let offsets = &self.0[fence as usize];
        &offsets[offsets.partition_point(|&other| other < offset)..]
    }

    pub(crate) fn within(&self, range: TextRange) -> Fences {
        Fences([Fence::Declaration, Fence::Member].map(|fence| {
            let offsets = self.from(fence, range.start()).iter().copied();
            offsets.take_while(|&offset| offset < range.end()).collect()
        }))
    }
}

impl<K: Kind, E> Tokens<'_, K, E> {
    /// Puts a fence before the token that starts at `offset`.
    pub fn add_fence(&mut self, fence: Fence, offset: TextSize) {
        let offsets = &mut self.fences.0[fence as usize];
        offsets.insert(offsets.partition_point(|&other| other < offset), offset);
    }

    /// Takes away the fences that are strictly inside `range`.
    pub fn remove_fences(&mut self, range: TextRange) {
        for offsets in &mut self.fences.0 {
            let start = offsets.partition_point(|&offset| offset <= range.start());
            offsets
                .drain(start..offsets.partition_point(|&offset| offset < range.end()).max(start));
        }
    }

    /// Whether a fence of either sort stands before the token that starts at `offset`.
    pub fn has_fence(&self, offset: TextSize) -> bool {
        self.fences.0.iter().any(|offsets| offsets.binary_search(&offset).is_ok())
    }
}

impl<K: Kind, E: ParseError> Parser<'_, K, E> {
    /// Runs `parse` as if the file ended at the next fence of this sort.
    #[inline]
    pub fn up_to_next(&mut self, fence: Fence, parse: impl FnOnce(&mut Self)) {
        let after_current = self.current_range().start() + TextSize::new(1);
        let Some(&offset) = self.fences.from(fence, after_current).first() else {
            return parse(self);
        };
        let ahead = &self.tokens[self.position..self.end];
        let distance = ahead.partition_point(|token| token.range.start() < offset);
        self.up_to(distance, fence, parse);
    }

    /// Runs `parse` as if the file ended after `count` more tokens, which must be at least one.
    pub fn up_to(&mut self, count: usize, fence: Fence, parse: impl FnOnce(&mut Self)) {
        let end = self.position + count;
        if end >= self.end {
            return parse(self);
        }
        let hidden = self.tokens[end];
        let range = TextRange::empty(self.tokens[end - 1].range.end());
        self.tokens[end] = Token { kind: K::EOF, range, ..hidden };
        let outer = (self.end, self.behind_fence);
        (self.end, self.behind_fence) = (end, Some((fence, hidden)));

        parse(self);

        (self.end, self.behind_fence) = outer;
        // A lexical error before the fence must not suppress errors behind it.
        self.tokens[end] = Token { is_disrupted: false, ..hidden };
        if self.position == end && !self.is_too_deep {
            self.resume();
            self.synchronize();
            if fence == Fence::Declaration {
                self.last_fence = end;
            }
        }
    }

    /// The fence at which the file now seems to end, and the token behind it.
    pub fn behind_fence(&self) -> Option<(Fence, Token<K>)> {
        self.behind_fence
    }

    /// The tokens that were consumed since the last [`Fence::Declaration`].
    pub fn consumed(&self) -> &[Token<K>] {
        &self.tokens[self.last_fence..self.position]
    }

    /// Whether [`Parser::look_across_fences`] has been used, so that one part of the tree may
    /// depend on the text of another.
    pub fn has_crossed_fences(&self) -> bool {
        self.has_crossed_fences.get()
    }

    /// Up to `reach` tokens on each side of the current one whatever the fences, and the index of
    /// the current one among them.
    pub fn look_across_fences(&self, reach: usize) -> (Vec<Token<K>>, usize) {
        self.has_crossed_fences.set(true);
        let start = self.position.saturating_sub(reach);
        let mut tokens = self.tokens[start..self.tokens.len().min(self.position + reach)].to_vec();
        if let (Some((_, hidden)), Some(token)) =
            (self.behind_fence, tokens.get_mut(self.end - start))
        {
            *token = hidden;
        }
        (tokens, self.position - start)
    }
}

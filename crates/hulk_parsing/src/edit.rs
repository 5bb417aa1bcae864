//! Changes to the tokens, with which a language can test a guess at what was meant.
//!
//! The text never changes: an inserted token is empty, and a deleted one becomes trivia.

use std::ops::Range;

use rowan::{TextRange, TextSize};

use crate::{Kind, Token, Tokens};

/// Inserts, deletes or replaces the token at `index` in [`Tokens::significant`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edit<K> {
    pub index: usize,
    pub deletes: bool,
    pub inserts: Option<K>,
}

impl<K> Edit<K> {
    pub fn insert(index: usize, kind: K) -> Edit<K> {
        Edit { index, deletes: false, inserts: Some(kind) }
    }

    pub fn delete(index: usize) -> Edit<K> {
        Edit { index, deletes: true, inserts: None }
    }

    pub fn replace(index: usize, kind: K) -> Edit<K> {
        Edit { index, deletes: true, inserts: Some(kind) }
    }
}

impl<'text, K: Kind, E> Tokens<'text, K, E> {
    pub fn text(&self) -> &'text str {
        self.text
    }

    /// A copy of the significant tokens in `range`. It lacks their trivia, so it can be parsed only
    /// for a [`Trial`](crate::Trial), and not into a tree.
    pub fn excerpt(&self, range: Range<usize>) -> Self {
        let mut excerpt = Tokens::new("");
        excerpt.text = self.text;
        excerpt.following = self.significant.get(range.end).copied();
        excerpt.next_is_disrupted =
            excerpt.following.map_or(self.next_is_disrupted, |token| token.is_disrupted);
        excerpt.significant.reserve(range.len() + 2);
        excerpt.significant.extend_from_slice(&self.significant[range.clone()]);
        if let [first, .., last] = self.significant[range.clone()] {
            excerpt.fences = self.fences.within(first.range.cover(last.range));
        }
        // An excerpt starts at a fence, which no earlier lexical error reaches across.
        if let (1.., Some(first)) = (range.start, excerpt.significant.first_mut()) {
            first.is_disrupted = false;
        }
        excerpt
    }

    /// Gives the significant token at `index` another kind.
    pub fn set_kind(&mut self, index: usize, kind: K) {
        self.significant[index].kind = kind;
    }

    /// Replaces the comment at `comment` with `pieces`, each a kind and a length, which fill it.
    pub fn uncomment(&mut self, comment: TextRange, pieces: &[(K, TextSize)]) {
        let (mut trivia, mut significant) = (Vec::new(), Vec::new());
        let mut offset = comment.start();
        for &(kind, length) in pieces {
            let list = if kind.is_trivia() { &mut trivia } else { &mut significant };
            list.push(Token { kind, range: TextRange::at(offset, length), is_disrupted: false });
            offset += length;
        }
        for (old, new) in [(&mut self.trivia, trivia), (&mut self.significant, significant)] {
            let start = old.partition_point(|token| token.range.end() <= comment.start());
            let end = old.partition_point(|token| token.range.end() <= comment.end());
            old.splice(start..end, new);
        }
    }

    /// Makes the edit. What it deletes becomes trivia of kind `ignored`.
    pub fn apply(&mut self, edit: Edit<K>, ignored: K) {
        let before = edit.index.checked_sub(1).map(|index| self.significant[index].range.end());
        let mut offset = before.or(self.significant.first().map(|token| token.range.start()));
        if edit.deletes {
            let token = self.significant.remove(edit.index);
            let place = self.trivia.partition_point(|it| it.range.start() < token.range.start());
            self.trivia.insert(place, Token { kind: ignored, ..token });
            offset = Some(token.range.start());
        }
        if let Some(kind) = edit.inserts {
            let range = TextRange::empty(offset.unwrap_or_default());
            self.significant.insert(edit.index, Token { kind, range, is_disrupted: false });
        }
    }
}

//! Changes to the tokens, with which a language can test a guess at what was meant.
//!
//! The text never changes: an inserted token is empty, and a deleted one becomes trivia.

use std::ops::Range;

use rowan::TextRange;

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
        excerpt.next_is_disrupted = self.next_is_disrupted && range.end == self.significant.len();
        excerpt.significant.reserve(range.len() + 2);
        excerpt.significant.extend_from_slice(&self.significant[range]);
        excerpt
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

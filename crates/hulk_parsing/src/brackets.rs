//! Recovery that respects brackets, for every language.
//!
//! When the token that a grammar wants is not there, it is either missing or comes after some junk.
//! The parser tells which by searching ahead for it. The search steps over whole bracketed groups,
//! since a token inside one belongs to that group, and it never enters the next declaration:
//!
//! ```text
//! f(a b (c) d);     the `)` of `f` is 5 tokens after `a`: skip to it
//! f(a; g(b);        the statement ends first: the `)` is missing
//! ```
//!
//! A language says what its brackets are, where a search gives up, and how to word the outcome.

use crate::{Kind, ParseError, Parser, Token, TokenSet};

/// A search looks at no more tokens than this, which keeps parsing linear.
const LOOKAHEAD: usize = 400;

/// How the constructs of a language nest.
pub trait Brackets: Kind {
    /// The brackets and keywords that open a construct.
    const OPENERS: TokenSet;
    /// The brackets and keywords that close one.
    const CLOSERS: TokenSet;

    /// Whether `tokens` surely start a declaration.
    fn starts_declaration(tokens: &[Token<Self>]) -> bool;
}

/// What [`Parser::search_ahead`] is to do at a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Found,
    GiveUp,
    Continue,
}

impl<K: Brackets, E: ParseError> Parser<'_, K, E> {
    /// Whether the token `n` ahead surely starts a declaration.
    #[inline]
    pub fn nth_starts_declaration(&self, n: usize) -> bool {
        self.tokens().get(self.position() + n..).is_some_and(K::starts_declaration)
    }

    /// How far ahead the first token is that `judge` finds. `judge` is given the distance and kind
    /// of each token that is outside the groups which open on the way.
    #[cold]
    pub fn search_ahead(&self, mut judge: impl FnMut(usize, K) -> Search) -> Option<usize> {
        let mut depth = 0usize;
        for distance in 0..LOOKAHEAD {
            let kind = self.nth(distance);
            if kind == K::EOF {
                break;
            }
            match if depth == 0 { judge(distance, kind) } else { Search::Continue } {
                Search::Found => return Some(distance),
                Search::Continue if !self.nth_starts_declaration(distance) => {}
                Search::Continue | Search::GiveUp => break,
            }
            depth += usize::from(K::OPENERS.contains(kind));
            depth = depth.saturating_sub(usize::from(K::CLOSERS.contains(kind)));
        }
        None
    }
}

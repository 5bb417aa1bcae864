//! The lexical and syntactic mistakes that can be made in any of the languages.

use hulk_parsing::{ParseError, Parsed, StrayCharacter, TextRange};

use crate::Dialect;

/// A file's tree with its mistakes.
pub type Parse<K> = Parsed<K, SyntaxError<K>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError<K: Dialect> {
    pub range: TextRange,
    pub mistake: Mistake<K>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake<K: Dialect> {
    /// The first of a run of characters that start no token.
    Stray(StrayCharacter),
    UnclosedComment {
        closer: &'static str,
        holds_another: bool,
    },
    UnclosedString,
    /// A string in quotes other than `"`.
    WrongQuotes(StrayCharacter),
    IntegerTooLarge {
        largest: i64,
    },
    /// `found` is empty at the end of the file.
    Expected {
        wanted: Wanted<K>,
        previous: TextRange,
        found: TextRange,
    },
    /// A token that belongs at the end of a line, or before the token there.
    Missing(K),
    /// A token without which the text would parse.
    Superfluous,
    /// A closer with nothing to close.
    Unopened,
    /// The error is at the opener. The closer was due before `found`.
    Unclosed {
        closer: K,
        found: TextRange,
    },
    TooDeep,
    ChainedComparison {
        first: TextRange,
    },
    /// A keyword or symbol, mistyped or spelt as in another language.
    Misspelt(K),
    Own(K::OwnMistake),
    /// The effect of an earlier mistake. It is not shown, but the tree around it is not trusted.
    FollowOn,
}

/// What the parser needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted<K> {
    One(K),
    Either(K, K),
    Expression,
    Statement,
}

impl<K: Dialect> ParseError for SyntaxError<K> {
    fn too_deep(range: TextRange) -> Self {
        SyntaxError { range, mistake: Mistake::TooDeep }
    }

    fn range(&self) -> TextRange {
        self.range
    }
}

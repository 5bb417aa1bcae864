//! What the shared lexer, parser and messages need to know of a language. Its `SyntaxKind`
//! implements both traits.

use std::fmt::Debug;

use hulk_parsing::{Brackets, TokenSet};
use hulk_source::{Code, Diagnostic};

use crate::{Site, Wanted};

pub trait Dialect: Brackets + SyntaxWording + Send + Sync + 'static {
    // These come from `common_kinds!`.
    const WHITESPACE: Self;
    const COMMENT: Self;
    const STRAY: Self;
    const NAME: Self;
    const COMMA: Self;
    const SEMICOLON: Self;
    /// The node of two operands and the operator between them.
    const BINARY: Self;
    fn symbol(text: &str) -> Option<Self>;

    const COMPARISONS: TokenSet;

    /// What other languages write in place of this keyword or symbol.
    fn foreign_spellings(self) -> &'static [&'static str];
}

/// The items of [`Dialect`] that every generated `SyntaxKind` has under the same names.
#[macro_export]
macro_rules! common_kinds {
    () => {
        const WHITESPACE: Self = WHITESPACE;
        const COMMENT: Self = COMMENT;
        const STRAY: Self = STRAY;
        const NAME: Self = IDENT;
        const COMMA: Self = COMMA;
        const SEMICOLON: Self = SEMICOLON;
        const BINARY: Self = BINARY;

        fn symbol(text: &str) -> Option<Self> {
            Self::from_symbol(text)
        }
    };
}

/// A language's own words for lexical and syntactic mistakes.
pub trait SyntaxWording: Sized {
    /// The mistakes that only this language has.
    type OwnMistake: Clone + Debug + Eq + Send + Sync;

    const CODES: Codes;
    /// What the language calls one, with its article.
    const STATEMENT: &'static str;

    /// What to call a token or node that has no fixed text, with its article.
    fn describe(self) -> &'static str;

    /// Help for a character that other languages use and this one does not.
    fn advice_for(stray: char) -> Option<&'static str>;

    /// Help for a habit that shows as `found` after `previous`, where the grammar wanted something
    /// else. For a construct that is never closed, `wanted` is its closer and both texts are empty.
    fn hint(wanted: Wanted<Self>, previous: &str, found: &str) -> Option<&'static str>;

    fn word(mistake: &Self::OwnMistake, site: Site<'_>) -> Diagnostic;
}

/// The codes of the shared mistakes, made with [`codes!`](crate::codes).
pub struct Codes {
    pub stray_character: Code,
    pub unclosed_comment: Code,
    pub unclosed_string: Code,
    pub integer_too_large: Code,
    pub expected: Code,
    pub unclosed: Code,
    pub too_deep: Code,
    pub chained_comparison: Code,
    pub misspelt: Code,
}

/// The [`Codes`] that start with a language's letter. The numbers are the same in every language.
#[macro_export]
macro_rules! codes {
    ($letter:literal) => {
        $crate::Codes {
            stray_character: hulk_source::Code(concat!($letter, "0101")),
            unclosed_comment: hulk_source::Code(concat!($letter, "0102")),
            unclosed_string: hulk_source::Code(concat!($letter, "0103")),
            integer_too_large: hulk_source::Code(concat!($letter, "0104")),
            expected: hulk_source::Code(concat!($letter, "0201")),
            unclosed: hulk_source::Code(concat!($letter, "0202")),
            too_deep: hulk_source::Code(concat!($letter, "0203")),
            chained_comparison: hulk_source::Code(concat!($letter, "0204")),
            misspelt: hulk_source::Code(concat!($letter, "0205")),
        }
    };
}

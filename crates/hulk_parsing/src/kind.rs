//! What the parser needs to know of a language's tokens and nodes.

/// The kinds of token and node of one language. `cargo xtask codegen` implements it.
pub trait Kind: rowan::Language<Kind = Self> {
    /// What the parser sees past the last token. It is never in a tree.
    const EOF: Self;
    /// A token without text, which holds the place of a part that was left out.
    const MISSING: Self;
    /// A node of tokens that the parser skipped.
    const ERROR: Self;

    /// White space, comments and stray characters, which the grammar never sees.
    fn is_trivia(self) -> bool;

    /// The spelling of a keyword or symbol.
    fn fixed_text(self) -> Option<&'static str>;
}

/// A set of token kinds, made with [`token_set!`](crate::token_set).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TokenSet(u128);

impl TokenSet {
    pub const EMPTY: TokenSet = TokenSet(0);

    #[doc(hidden)]
    pub const fn with_raw(self, kind: u16) -> TokenSet {
        TokenSet(self.0 | 1 << kind)
    }

    pub const fn union(self, other: TokenSet) -> TokenSet {
        TokenSet(self.0 | other.0)
    }

    pub fn with<K: Kind>(self, kind: K) -> TokenSet {
        self.with_raw(K::kind_to_raw(kind).0)
    }

    #[inline]
    pub fn contains<K: Kind>(self, kind: K) -> bool {
        self.0.checked_shr(K::kind_to_raw(kind).0.into()).is_some_and(|bits| bits & 1 == 1)
    }
}

/// A constant [`TokenSet`]: `token_set![COMMA, R_PAREN]`.
#[macro_export]
macro_rules! token_set {
    ($($kind:expr),* $(,)?) => {
        const { $crate::TokenSet::EMPTY$(.with_raw($kind as u16))* }
    };
}

/// Declares a language's `SyntaxKind`, with the kinds that all languages share, and its tree types.
#[macro_export]
macro_rules! syntax_kinds {
    (
        tokens { $($token:ident,)* }
        symbols { $($symbol:ident = $symbol_text:literal,)* }
        keywords { $($keyword:ident = $keyword_text:literal,)* }
        contextual_keywords { $($contextual:ident = $contextual_text:literal,)* }
        nodes { $($node:ident,)* }
    ) => {
        /// The kind of a token or node. Tokens come first, so that they fit a `TokenSet`.
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u16)]
        pub enum SyntaxKind {
            EOF, MISSING, WHITESPACE, COMMENT, STRAY,
            $($token,)* $($symbol,)* $($keyword,)* $($contextual,)*
            ERROR, $($node,)*
        }

        pub type SyntaxNode = $crate::rowan::SyntaxNode<SyntaxKind>;
        pub type SyntaxToken = $crate::rowan::SyntaxToken<SyntaxKind>;
        pub type SyntaxElement = $crate::rowan::SyntaxElement<SyntaxKind>;

        impl SyntaxKind {
            /// The reserved words.
            pub const KEYWORDS: &[&str] = &[$($keyword_text),*];

            /// The kind of a reserved word.
            #[inline]
            pub fn from_keyword(text: &str) -> Option<Self> {
                match text {
                    $($keyword_text => Some(Self::$keyword),)*
                    _ => None,
                }
            }

            pub fn from_symbol(text: &str) -> Option<Self> {
                match text {
                    $($symbol_text => Some(Self::$symbol),)*
                    _ => None,
                }
            }

            /// Whether this is a reserved word, or a name in the role of a keyword.
            pub fn is_keyword(self) -> bool {
                $crate::token_set![$(Self::$keyword,)* $(Self::$contextual,)*].contains(self)
            }
        }

        impl $crate::rowan::Language for SyntaxKind {
            type Kind = Self;

            #[inline]
            fn kind_from_raw(raw: $crate::rowan::SyntaxKind) -> Self {
                use SyntaxKind::*;
                const ALL: &[SyntaxKind] = &[
                    EOF, MISSING, WHITESPACE, COMMENT, STRAY,
                    $($token,)* $($symbol,)* $($keyword,)* $($contextual,)*
                    ERROR, $($node,)*
                ];
                ALL[usize::from(raw.0)]
            }

            #[inline]
            fn kind_to_raw(kind: Self) -> $crate::rowan::SyntaxKind {
                $crate::rowan::SyntaxKind(kind as u16)
            }
        }

        impl $crate::Kind for SyntaxKind {
            const EOF: Self = Self::EOF;
            const MISSING: Self = Self::MISSING;
            const ERROR: Self = Self::ERROR;

            #[inline]
            fn is_trivia(self) -> bool {
                matches!(self, Self::WHITESPACE | Self::COMMENT | Self::STRAY)
            }

            fn fixed_text(self) -> Option<&'static str> {
                match self {
                    $(Self::$symbol => Some($symbol_text),)*
                    $(Self::$keyword => Some($keyword_text),)*
                    $(Self::$contextual => Some($contextual_text),)*
                    _ => None,
                }
            }
        }
    };
}

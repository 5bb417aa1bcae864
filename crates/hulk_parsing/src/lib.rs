//! An event parser that builds lossless rowan trees, for any language.
//!
//! A language's lexer fills [`Tokens`], its grammar drives a [`Parser`], and [`Parser::finish`]
//! gives a [`Parsed`] tree. Whatever the text and whatever the grammar does with it:
//!
//! - the tree prints back byte for byte, and is at most [`MAX_DEPTH`] nodes deep;
//! - no node but the root is childless, or starts or ends with trivia;
//! - there are at most [`MAX_ERRORS`] each of lexical errors, syntactic errors and warnings.

pub mod ast;
mod cursor;
mod dump;
mod edit;
mod kind;
mod parser;
mod recovery;
pub mod scan;
mod sharing;
mod stray;
mod tokens;
mod tree;

pub use cursor::{Cursor, Downward};
pub use dump::{dump_tokens, dump_tree};
pub use edit::Edit;
pub use kind::{Kind, TokenSet};
pub use parser::{CompletedMarker, MAX_DEPTH, Marker, ParseError, Parser};
pub use recovery::Trial;
pub use rowan::{self, TextRange, TextSize};
pub use stray::StrayCharacter;
pub use tokens::{MAX_ERRORS, Token, Tokens};
pub use tree::Parsed;

#[cfg(test)]
mod tests;

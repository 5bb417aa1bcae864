//! The machinery of a hand-written parser, for any language.
//!
//! A language's lexer fills [`Tokens`], and its grammar drives a [`Parser`] over them. The parser
//! does not build nodes as it goes. It records a flat list of *events*, which is cheap to take back
//! after a wrong guess, and [`Parser::finish`] turns the list into a rowan tree:
//!
//! ```text
//! text     1 + 2
//! tokens   DIGIT  PLUS  DIGIT
//! events   token, LITERAL of 1 child, token, token, LITERAL of 1 child, SUM of 3 children
//! tree     SUM(LITERAL("1") " " "+" " " LITERAL("2"))
//! ```
//!
//! White space and comments are called *trivia*. The grammar never sees them, but the tree keeps
//! them, so that a formatter or an editor loses nothing. Whatever the text, and whatever the
//! grammar does with it:
//!
//! - the tree prints back byte for byte, and is at most [`MAX_DEPTH`] nodes deep;
//! - no node but the root is childless, or starts or ends with trivia;
//! - there are at most [`MAX_ERRORS`] each of lexical errors, syntactic errors and warnings.

pub mod ast;
mod brackets;
mod cursor;
mod dump;
mod edit;
mod fence;
mod kind;
mod parser;
mod recovery;
pub mod scan;
mod stray;
mod tokens;
mod tree;

pub use brackets::{Brackets, Search};
pub use cursor::{Cursor, Downward};
pub use dump::{dump_tokens, dump_tree};
pub use edit::Edit;
pub use fence::Fence;
pub use kind::{Kind, TokenSet};
pub use parser::{CompletedMarker, MAX_DEPTH, Marker, ParseError, Parser};
pub use recovery::Trial;
pub use rowan::{self, TextRange, TextSize};
pub use stray::StrayCharacter;
pub use tokens::{MAX_ERRORS, Token, Tokens};
pub use tree::Parsed;

#[cfg(test)]
mod tests;

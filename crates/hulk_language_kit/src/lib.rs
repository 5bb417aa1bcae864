//! The kit of parts from which the YAPL, P and LIS compilers are built. It names none of them.
//!
//! A language describes its tokens with [`Dialect`], and gets a lexer's loop ([`tokenize`]), a
//! parser that reports each mistake once ([`Cursor`]), bodies without positions ([`Spot`]), a
//! [`Report`] that keeps quiet about the effects of syntax errors, and structured IR ([`Flow`]).

mod cursor;
mod dialect;
mod flow;
mod identity;
pub mod index;
mod lexing;
mod messages;
mod mistake;
mod operator;
mod report;
mod scopes;

pub use cursor::{Cursor, Opener};
pub use dialect::{Codes, Dialect, SyntaxWording};
pub use flow::{Flow, Piece, define_function};
pub use identity::{ItemKey, Name, Occurrences, SourceMap, Spot};
pub use lexing::{Lexeme, tokenize};
pub use messages::{count, quote};
pub use mistake::{Mistake, Parse, SyntaxError, Wanted};
pub use operator::{Arithmetic, Comparison, Logic, Operator};
pub use report::{Report, Site};
pub use scopes::Scopes;
pub use smol_str::SmolStr;

//! The lexer and the parser, through the crate's public face.

mod diagnostics;
mod grammar;
mod limits;
mod properties;
mod tokens;

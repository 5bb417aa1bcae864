//! The lexer and the parser, through the crate's public face.

mod deletions;
mod diagnostics;
mod dialects;
mod grammar;
mod limits;
mod partial;
mod properties;
mod tokens;

//! The text form of a module, for `hulk dump ir` and for tests.

mod line;
mod parse;
mod parse_body;
mod print;
#[cfg(test)]
mod tests;

pub use line::ParseError;

//! Tests of the semantics, through the crate's public interface.

mod any_text;
mod dumps;
mod edits;
mod fixture;
mod incremental;
mod language;
mod limits;
mod order;
mod shapes;
mod standing;
mod traces;
mod typing;

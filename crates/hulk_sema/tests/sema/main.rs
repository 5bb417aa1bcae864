//! Tests of the semantics, through the crate's public interface.

mod any_text;
mod edits;
mod fixture;
mod incremental;
mod limits;
mod order;

//! Tests of the semantics, through the crate's public interface.

mod edits;
mod fixture;
mod incremental;
mod order;

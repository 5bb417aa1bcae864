//! Tests of the semantics, through the crate's public interface.

mod fixture;
mod incremental;

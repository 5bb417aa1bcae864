//! Tests of trying and applying fixes, through the crate's public interface.

mod fixture;
mod proving;

//! Tests of trying and applying fixes, through the crate's public interface.

mod advice;
mod corpus;
mod fixture;
mod mending;
mod mistake;
mod proving;

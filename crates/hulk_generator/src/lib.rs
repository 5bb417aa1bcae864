//! Random well-typed HULK programs, and a shrinker of text.
//!
//! One generator serves this project's own tests, with every [`Feature`], and `hulk compare`, with
//! those that the compiler under test is meant to have. It depends on no other part of the
//! compiler, so that every crate's tests can use it.

mod features;
mod shrink;
mod typed;

pub use features::{Feature, Features};
pub use shrink::shrink;
pub use typed::{Annotations, Size, TypedProgram};

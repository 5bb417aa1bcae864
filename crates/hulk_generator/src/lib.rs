//! Random well-typed HULK programs.
//!
//! One generator serves this project's own tests, with every [`Feature`], and `hulk compare`, with
//! those that the compiler under test is meant to have. It depends on no other part of the
//! compiler, so that every crate's tests can use it.

mod features;
mod typed;

pub use features::{Feature, Features};
pub use typed::{Annotations, Size, TypedProgram};

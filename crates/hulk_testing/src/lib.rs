//! What the tests of several crates share: seeds, golden files and random source text.

mod crowded;
mod golden;
mod mutation;
mod program;
mod seeds;
mod shrink;
mod typed;

pub use crowded::CrowdedProgram;
pub use golden::{check_goldens, samples};
pub use mutation::mutate_token;
pub use program::random_hulk_syntax;
pub use seeds::for_each_seed;
pub use shrink::{check_and_shrink, shrink};
pub use typed::{Annotations, TypedProgram};

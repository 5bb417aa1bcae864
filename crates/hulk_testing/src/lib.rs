//! What the tests of several crates share: seeds, golden files and random source text.

mod crowded;
mod golden;
mod mutation;
mod p;
mod program;
mod seeds;
mod shrink;
mod yapl;

pub use crowded::CrowdedProgram;
pub use golden::{check_goldens, samples};
pub use hulk_generator::{Annotations, Features, TypedProgram};
pub use mutation::mutate_token;
pub use p::random_p_program;
pub use program::random_hulk_syntax;
pub use seeds::for_each_seed;
pub use shrink::{check_and_shrink, shrink};
pub use yapl::random_yapl_program;

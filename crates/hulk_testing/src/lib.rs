//! What the tests of several crates share: seeds, golden files and random source text.

mod golden;
mod mutation;
mod program;
mod seeds;

pub use golden::{check_goldens, samples};
pub use mutation::mutate_token;
pub use program::random_hulk_syntax;
pub use seeds::for_each_seed;

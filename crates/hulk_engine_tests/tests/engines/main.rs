//! Runs modules made with the IR's builder on both engines, which must agree. This tests the runtime
//! and the optimiser too.

mod bytecode;
mod classes;
mod console;
mod counters;
mod errors;
mod frames;
mod limits;
mod loops;
mod near_misses;
mod primitives;
mod programs;
mod random;
mod support;
mod values;

//! Runs modules made with the IR's builder on both engines, which must agree.

mod classes;
mod counters;
mod frames;
mod primitives;
mod random;
mod support;

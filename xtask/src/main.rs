//! Code generation, benchmarks and other development tasks.

fn main() {}

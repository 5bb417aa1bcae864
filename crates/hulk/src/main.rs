//! A toolchain for the HULK teaching language.

fn main() {}

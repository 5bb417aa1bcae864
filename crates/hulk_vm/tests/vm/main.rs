//! Runs modules on the interpreter, and so tests the runtime and the optimiser with it.

mod bytecode;
mod console;
mod errors;
mod limits;
mod support;
mod values;

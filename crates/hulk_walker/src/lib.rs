//! Runs a HULK program straight from its syntax tree, as the definition reads, to judge compilers by.
//!
//! The two engines share the front end, so they agree on its mistakes. This shares only the parser:
//! it knows no types, and treats a macro's argument as a closure where the compiler copies and
//! renames. Where only types could tell the answer, it gives up and does not guess.
//!
//! It also watches for [behaviour that the language leaves open](unsettled). `print(1 / 3)` has a
//! result here, but it is only given to a caller who allows [`Feature::NumberFormatting`].

mod calls;
mod expressions;
mod machine;
mod unsettled;

use hulk_generator::{Feature, Features};
use hulk_syntax::{TextRange, ast};
use rustc_hash::FxHashMap;

use machine::Machine;

/// A run that came to its end.
#[derive(Debug)]
pub struct Run {
    pub output: String,
    /// How much fuel it took.
    pub steps: usize,
    /// The first few values of each expression, as far as a literal can write them.
    pub first_values: FxHashMap<TextRange, Vec<Constant>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Number(f64),
    String(String),
    Boolean(bool),
}

/// Why a run has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// What it prints would depend on this feature, which was not allowed.
    ReliesOn(Feature),
    /// It may never end.
    OutOfFuel,
    RunTimeError,
    /// It takes types to know, as for `is` with a protocol, or luck, as for `rand()`.
    Unknown,
}

/// Runs a program that has no static error, for at most `fuel` steps. Of `allowed`, only the
/// features outside [`Features::STANDARD`] matter. It needs a stack of some megabytes.
pub fn run(file: &ast::File, allowed: Features, fuel: usize) -> Result<Run, Stop> {
    let mut machine = Machine::new(file, allowed, fuel);
    for main in file.exprs() {
        machine.evaluate(&main, None)?;
    }
    let Machine { output, first_values, fuel: left, .. } = machine;
    Ok(Run { output, steps: fuel - left, first_values })
}

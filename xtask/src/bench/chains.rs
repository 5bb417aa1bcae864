//! The worst shapes for inference and for macros, each at two sizes to show how its time grows.

use std::fs;
use std::path::Path;

use anyhow::Result;

use super::check::{check_command, ratio};
use super::measure::{median_by_key, side_by_side};
use super::session::Session;
use super::table::{Table, at_most, milliseconds};

/// Each shape is timed at its full length and at this fraction of it.
const SHORTER: usize = 4;

#[derive(Clone, Copy)]
enum Shape {
    /// The type flows from the last callee to the first caller.
    Results,
    /// The type flows from the first caller to the last callee.
    Arguments,
    Cycle,
    /// Each function calls another method of its argument, and passes it on.
    HandedDown,
    /// One body in which each lambda calls the one before.
    Lambdas,
    /// As many functions as a protocol has methods use one unannotated type as that protocol.
    WideProtocol,
}

/// A line for each number below `length`, which takes the place of `#`. `%` is the next number.
fn lines(length: usize, template: &str) -> String {
    let line = |n: usize| template.replace('#', &n.to_string()).replace('%', &(n + 1).to_string());
    (0..length).map(|n| line(n) + "\n").collect()
}

impl Shape {
    /// A program in which the type of `literal` reaches every link.
    fn program(self, length: usize, literal: &str) -> String {
        let links = |template: &str| lines(length, template);
        let last = format!("function f{length}");
        match self {
            Shape::Results => {
                links("function f#() => f%();") + &format!("{last}() => {literal};\nprint(f0());\n")
            }
            Shape::Arguments => {
                links("function f#(x) => f%(x);")
                    + &format!("{last}(x) => print(x);\nf0({literal});\n")
            }
            Shape::Cycle => {
                links("function f#(x) => f%(x);")
                    + &format!("{last}(x) => if (rand() < 0.5) x else f0(x);\nf0({literal});\n")
            }
            Shape::HandedDown => format!(
                "type T {{\n{}}}\n{}{last}(x) => {literal};\nf0(new T());\n",
                links("m#() => #;"),
                links("function f#(x) => { x.m#(); f%(x); }"),
            ),
            Shape::Lambdas => format!(
                "let f0 = (x) => x,\n{}value = {literal} in print(f{length}(value));\n",
                links("f% = (x) => f#(x),"),
            ),
            Shape::WideProtocol => format!(
                "protocol P {{\n{}}}\ntype T {{\n{}}}\n{}",
                links("m#(x: Number): Object;"),
                links(&format!("m#(x) => {literal};")),
                links("function f#(): P => new T();"),
            ),
        }
    }

    /// How many times as long it may take when it is [`SHORTER`] times as long.
    fn allowed_growth(self) -> f64 {
        let power = if matches!(self, Shape::HandedDown) { 2 } else { 1 };
        SHORTER.pow(power) as f64 * 1.5
    }
}

/// Each function calls a macro that would make a billion expressions.
fn runaway_calls(length: usize) -> String {
    lines(30, "def m#(x) => m%(x) + m%(x);")
        + "def m30(x) => x;\n"
        + &lines(length, "function f#() => m0(#);")
}

pub(super) fn benchmark(hulk: &Path) -> Result<Table> {
    let shorter = format!("1/{SHORTER} as long");
    let mut table = Table::new(&["Unannotated shape", "Time", &shorter, "Ratio", "Target"]);
    let mut add_row = |name: String, long, short, allowed_growth| {
        let growth = ratio(long, short);
        let target = at_most(growth, allowed_growth);
        table.row([name, milliseconds(long), milliseconds(short), format!("{growth:.1}"), target]);
    };
    let directory = super::scratch()?;
    let path = directory.path().join("chain.hulk");
    for (shape, name, length) in [
        (Shape::Results, "chain of results", 20_000),
        (Shape::Arguments, "chain of arguments", 20_000),
        (Shape::Cycle, "cycle", 5_000),
        (Shape::HandedDown, "object handed down a chain", 800),
        (Shape::Lambdas, "chain of lambdas in one body", 4_000),
        (Shape::WideProtocol, "methods and uses of a protocol", 4_000),
    ] {
        let times = |length| -> Result<_> {
            fs::write(&path, shape.program(length, "1"))?;
            let cold = side_by_side(&mut [check_command(hulk, &path)], 3)?[0].time;
            let session = Session::hulk(hulk, &path)?;
            let edits = ["true", "1", "true", "1", "true"]
                .map(|literal| session.save_adding(&path, &shape.program(length, literal), 0));
            Ok([cold, median_by_key(edits.into_iter().collect::<Result<_>>()?, |time| *time)])
        };
        let pairs = times(length)?.into_iter().zip(times(length / SHORTER)?);
        for (when, (long, short)) in ["cold", "after a change of type"].into_iter().zip(pairs) {
            add_row(format!("{name}, {length}, {when}"), long, short, shape.allowed_growth());
        }
    }

    // The program has errors, so it is timed as a save that brings the calls in.
    let time = |length| {
        fs::write(&path, runaway_calls(0))?;
        Session::hulk(hulk, &path)?.save_adding(&path, &runaway_calls(length), length)
    };
    let (length, allowed_growth) = (1_000, SHORTER as f64 * 1.5);
    let name = format!("calls of a runaway macro, {length}, in one save");
    add_row(name, time(length)?, time(length / SHORTER)?, allowed_growth);
    Ok(table)
}

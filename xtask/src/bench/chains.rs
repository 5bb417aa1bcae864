//! The worst shapes for inference: long chains and a long cycle of unannotated functions.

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
}

impl Shape {
    /// A program in which the type of `literal` reaches every function.
    fn program(self, length: usize, literal: &str) -> String {
        let link = |index: usize| match self {
            Shape::Results => format!("function f{index}() => f{}();\n", index + 1),
            _ => format!("function f{index}(x) => f{}(x);\n", index + 1),
        };
        let end = match self {
            Shape::Results => format!("() => {literal};\nprint(f0());"),
            Shape::Arguments => format!("(x) => print(x);\nf0({literal});"),
            Shape::Cycle => format!("(x) => if (rand() < 0.5) x else f0(x);\nf0({literal});"),
        };
        (0..length).map(link).chain([format!("function f{length}{end}\n")]).collect()
    }
}

pub(super) fn benchmark(hulk: &Path) -> Result<Table> {
    let shorter = format!("1/{SHORTER} as long");
    let mut table = Table::new(&["Unannotated functions", "Time", &shorter, "Ratio", "Target"]);
    let directory = super::scratch()?;
    let path = directory.path().join("chain.hulk");
    for (shape, name, length) in [
        (Shape::Results, "chain of results", 20_000),
        (Shape::Arguments, "chain of arguments", 20_000),
        (Shape::Cycle, "cycle", 5_000),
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
            let growth = ratio(long, short);
            table.row([
                format!("{name}, {length}, {when}"),
                milliseconds(long),
                milliseconds(short),
                format!("{growth:.1}"),
                at_most(growth, SHORTER as f64 * 1.5),
            ]);
        }
    }
    Ok(table)
}

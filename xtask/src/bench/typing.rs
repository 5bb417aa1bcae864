//! Replays typing into a watched project, with a save after every character. Most of those saves
//! leave a syntax error or an undefined name.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::check::{COLD_RUNS, STYLES, Sample, check_command, ratio};
use super::measure::{median_by_key, side_by_side};
use super::session::Session;
use super::table::{Table, at_least, milliseconds};

/// A fast typist's.
const PAUSE: Duration = Duration::from_millis(30);

/// What is typed, in this order: its name, the code that it goes in front of, and its text.
const PASSAGES: [(&str, &str, &str); 3] = [
    (
        "a function",
        "function serial",
        "function fresh(x, limit) {\n    let s = x * 2 in if (s > limit) limit else s;\n}\n\n",
    ),
    ("a method", "    shift(by", "    doubled(by) => self.area() * by + 2;\n\n"),
    ("a call", "        figure.shift(", "        print(fresh(step, figure.doubled(2)));\n"),
];

pub(super) fn benchmark(hulk: &Path, lines: usize) -> Result<Table> {
    let heading = format!("Typing, a character a save, {lines} lines");
    let mut table = Table::new(&[
        &heading,
        "Median save",
        "Worst save",
        "Most errors",
        "Cold check",
        "Cold over worst",
        "Target",
    ]);
    for (style, style_name) in STYLES {
        let sample = Sample::new(lines, style)?;
        let cold = side_by_side(&mut [check_command(hulk, sample.root())], COLD_RUNS)?[0].time;
        let (session, path) = (Session::hulk(hulk, sample.root())?, sample.middle_file());
        for (name, anchor, passage) in PASSAGES {
            let text = fs::read_to_string(&path)?;
            let (before, after) = text.split_at(text.find(anchor).context("no place to type at")?);
            let (mut times, mut errors) = (Vec::new(), Vec::new());
            for end in 1..=passage.len() {
                std::thread::sleep(PAUSE);
                // An editor keeps the rest of the file on lines of its own.
                let typed = passage[..end].trim_end_matches('\n');
                let line_ends = "\n".repeat(1 + passage[..end].len() - typed.len());
                let (time, counts) =
                    session.save(&path, &[before, typed, &line_ends, after].concat())?;
                times.push(time);
                errors.push(counts.errors);
            }
            ensure!(errors.last() == Some(&0), "{name} has errors when it is complete");
            let worst = times.iter().copied().max().unwrap_or_default();
            let factor = ratio(cold, worst);
            table.row([
                format!("{name}, {style_name}"),
                milliseconds(median_by_key(times, |time| *time)),
                milliseconds(worst),
                errors.into_iter().max().unwrap_or_default().to_string(),
                milliseconds(cold),
                format!("{factor:.1}"),
                at_least(factor, 10.0),
            ]);
        }
    }
    Ok(table)
}

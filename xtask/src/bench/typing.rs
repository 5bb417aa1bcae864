//! Replays typing into a watched project, with a save after every character. Most of those saves
//! leave a syntax error or an undefined name.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use super::check::{COLD_RUNS, STYLES, Sample, check_command, ratio};
use super::measure::{median_by_key, side_by_side};
use super::session::Session;
use super::table::{Table, at_least, milliseconds};

/// A fast typist's.
const PAUSE: Duration = Duration::from_millis(30);

struct Passage {
    name: &'static str,
    file: fn(&Sample) -> PathBuf,
    /// The code that it is typed in front of.
    anchor: &'static str,
    text: &'static str,
    /// How many times as long as the worst save a cold check should take.
    target: Option<f64>,
}

/// They are typed in this order, so the call can use the function and the method.
const PASSAGES: [Passage; 4] = [
    Passage {
        name: "a function",
        file: Sample::middle_file,
        anchor: "function serial",
        text: "function fresh(x, limit) {\n    let s = x * 2 in if (s > limit) limit else s;\n}\n\n",
        target: Some(10.0),
    },
    Passage {
        name: "a method",
        file: Sample::middle_file,
        anchor: "    shift(by",
        text: "    doubled(by) => self.area() * by + 2;\n\n",
        target: Some(10.0),
    },
    Passage {
        name: "a call",
        file: Sample::middle_file,
        anchor: "        figure.shift(",
        text: "        print(fresh(step, figure.doubled(2)));\n",
        target: Some(10.0),
    },
    Passage {
        name: "a method that all files inherit",
        file: Sample::core_file,
        anchor: "    name()",
        text: "    scaled(by) => self.size() * by;\n",
        target: None,
    },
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
        let session = Session::hulk(hulk, sample.root())?;
        for Passage { name, file, anchor, text: passage, target } in PASSAGES {
            let path = file(&sample);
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
                target.map(|target| at_least(factor, target)).unwrap_or_default(),
            ]);
        }
    }
    Ok(table)
}

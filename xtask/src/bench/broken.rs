//! Checks and saves in projects that have errors standing, as a project has while people watch it.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Result, ensure};

use super::check::{COLD_RUNS, STYLES, Sample, check_command, ratio};
use super::editor::time_keystroke;
use super::edits::Edit;
use super::measure::side_by_side_exiting;
use super::session::Session;
use super::table::{Table, at_least, at_most, milliseconds};
use crate::project::Style;

/// The exit code of a check that finds one.
const SEMANTIC_ERROR: i32 = 3;

/// Mistakes that are spread evenly over a generated project.
struct Breakage {
    name: &'static str,
    /// Code that each chapter has, what it becomes, and in how many chapters.
    changes: &'static [(&'static str, &'static str, usize)],
    /// How many errors and warnings that makes.
    diagnostics: usize,
}

const THOUSAND_ERRORS: Breakage = Breakage {
    name: "1,000 errors",
    changes: &[
        ("self.limit / self.stride", "self.limit / self.strid", 250),
        ("2 * self.radius", "2 * self.name()", 250),
        ("sum + figure.area()", "sum + extra * figure.area()", 250),
        ("clamp(seed, 1,", "clamp(seed,", 250),
    ],
    diagnostics: 1000,
};

const BREAKAGES: [Breakage; 4] = [
    Breakage {
        name: "65 calls of a renamed method",
        changes: &[("    pay(amount", "    spend(amount", 65)],
        diagnostics: 65,
    },
    Breakage {
        name: "250 misspelt calls",
        changes: &[("(step, scale", "(step, scael", 250)],
        diagnostics: 250,
    },
    THOUSAND_ERRORS,
    Breakage {
        name: "5,000 warnings",
        changes: &[(
            "(b <= 0)",
            "(b <= 0 && a < 1 && a < 2 && a < 3 && a < 4 && a < 5 && a < 6 && a < 7 && a < 8)",
            625,
        )],
        diagnostics: 5000,
    },
];

impl Breakage {
    fn sample(&self, lines: usize, style: Style) -> Result<Sample> {
        let sample = Sample::new(lines, style)?;
        let mut paths = sample.chapter_files();
        // The last file may have fewer chapters than the others.
        paths.pop();
        let mut texts = paths.iter().map(fs::read_to_string).collect::<Result<Vec<_>, _>>()?;
        for &(old, new, count) in self.changes {
            for index in 0..count {
                let text = &mut texts[index * paths.len() / count];
                ensure!(text.contains(old), "{lines} lines are too few for {}", self.name);
                *text = text.replacen(old, new, 1);
            }
        }
        for (path, text) in paths.iter().zip(texts) {
            fs::write(path, text)?;
        }
        Ok(sample)
    }

    fn watch(&self, hulk: &Path, sample: &Sample) -> Result<Session> {
        let session = Session::hulk(hulk, sample.root())?;
        let found = session.first_counts().errors + session.first_counts().warnings;
        ensure!(found == self.diagnostics, "{} gave {found} diagnostics", self.name);
        Ok(session)
    }
}

/// Saves that do not affect the diagnostics, and cold checks that list them all, beside a cold check
/// of the same project without them.
pub(super) fn standing(hulk: &Path, lines: usize) -> Result<Table> {
    let heading = format!("With diagnostics standing, {lines} lines");
    let mut table = Table::new(&[
        &heading,
        "Clean cold check",
        "Cold check",
        "Body edit",
        "New declaration",
        "Key in an editor",
        "Cold over clean",
        "Clean over slowest save",
    ]);
    for (style, name) in STYLES {
        let clean = Sample::new(lines, style)?;
        for breakage in &BREAKAGES {
            let sample = breakage.sample(lines, style)?;
            let mut commands = [&clean, &sample].map(|it| check_command(hulk, it.root()));
            commands[1].args(["--format", "json"]);
            let cold = side_by_side_exiting(&mut commands, COLD_RUNS, &[0, SEMANTIC_ERROR])?;
            let [body, declaration] = time_saves(&breakage.watch(hulk, &sample)?, &sample)?;
            let saves = [body, declaration, time_keystroke(hulk, &sample)?];

            let slowdown = cold[1].time_over(&cold[0]);
            let factor = ratio(cold[0].time, saves.into_iter().max().unwrap_or_default());
            let times = [cold[0].time, cold[1].time].into_iter().chain(saves).map(milliseconds);
            table.row([format!("{}, {name}", breakage.name)].into_iter().chain(times).chain([
                format!("{slowdown:.2}, {}", at_most(slowdown, 1.5)),
                format!("{factor:.0}, {}", at_least(factor, 40.0)),
            ]));
        }
    }
    Ok(table)
}

/// The same saves with a thousand errors, in a project of ten times the size.
pub(super) fn growth(hulk: &Path, lines: usize) -> Result<Table> {
    let [middle, large] = [lines, lines * 10].map(|lines| format!("{lines} lines"));
    let heading = format!("With {} standing", THOUSAND_ERRORS.name);
    let mut table = Table::new(&[&heading, &middle, &large, "Ratio", "Target"]);
    for (style, name) in STYLES {
        let time = |lines| {
            let sample = THOUSAND_ERRORS.sample(lines, style)?;
            let [body, declaration] = time_saves(&THOUSAND_ERRORS.watch(hulk, &sample)?, &sample)?;
            anyhow::Ok([body, declaration, time_keystroke(hulk, &sample)?])
        };
        let times = time(lines)?.into_iter().zip(time(lines * 10)?);
        let saves = ["body edit", "new declaration", "key in an editor"];
        for (save, (middle, large)) in saves.into_iter().zip(times) {
            let growth = ratio(large, middle);
            let cells = [middle, large].map(milliseconds);
            let verdict = [format!("{growth:.1}"), at_most(growth, 2.0)];
            table.row([format!("{save}, {name}")].into_iter().chain(cells).chain(verdict));
        }
    }
    Ok(table)
}

/// A body edit, and a new declaration.
fn time_saves(session: &Session, sample: &Sample) -> Result<[Duration; 2]> {
    let path = sample.middle_file();
    Ok([Edit::Body.time(session, &path)?, Edit::NewDeclaration.time(session, &path)?])
}

//! The check benchmark: cold checks and re-checks of generated projects, beside TypeScript's.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;

use super::edits::{Edit, confirm_checking, time_first_edits};
use super::measure::{Measurement, side_by_side};
use super::session::Session;
use super::table::{Table, at_least, at_most, megabytes, milliseconds};
use crate::project::{Project, Style};

pub(super) const COLD_RUNS: usize = 11;

pub(super) const STYLES: [(Style, &str); 2] =
    [(Style::Annotated, "annotated"), (Style::Unannotated, "unannotated")];

/// A generated project on disk.
pub(super) struct Sample {
    project: Project,
    directory: TempDir,
}

impl Sample {
    pub(super) fn new(lines: usize, style: Style) -> Result<Sample> {
        let project = Project::new(lines, style);
        let directory = super::scratch()?;
        project.write(directory.path())?;
        Ok(Sample { project, directory })
    }

    pub(super) fn root(&self) -> &Path {
        self.directory.path()
    }

    fn file(&self, file: usize) -> PathBuf {
        self.root().join(self.project.file_path(file))
    }

    /// All but `core` and `main`.
    pub(super) fn chapter_files(&self) -> Vec<PathBuf> {
        (0..self.project.file_count()).map(|file| self.file(file)).collect()
    }

    pub(super) fn middle_file(&self) -> PathBuf {
        self.file(self.project.file_count() / 2)
    }

    pub(super) fn core_file(&self) -> PathBuf {
        self.root().join(self.project.core_path())
    }

    fn time_body_edit(&self, session: &Session) -> Result<Duration> {
        ensure!(session.first_counts().errors == 0, "a generated project has errors");
        confirm_checking(session, &self.middle_file())?;
        Edit::Body.time(session, &self.middle_file())
    }
}

pub(super) fn check_command(hulk: &Path, path: &Path) -> Command {
    let mut command = Command::new(hulk);
    command.arg("check").arg(path);
    command
}

pub(super) fn ratio(time: Duration, baseline: Duration) -> f64 {
    time.as_secs_f64() / baseline.as_secs_f64()
}

/// Cold checks of both styles, and of the twin if there is a `tsc`.
pub(super) fn cold(hulk: &Path, tsc: Option<&Path>, lines: usize) -> Result<Table> {
    let annotated = Sample::new(lines, Style::Annotated)?;
    let unannotated = Sample::new(lines, Style::Unannotated)?;
    let twin = Sample::new(lines, Style::Typescript)?;
    let mut commands =
        vec![check_command(hulk, annotated.root()), check_command(hulk, unannotated.root())];
    commands.extend(tsc.map(|tsc| {
        let mut command = Command::new(tsc);
        command.current_dir(twin.root());
        command
    }));
    let runs = side_by_side(&mut commands, COLD_RUNS)?;

    let heading = format!("Cold check, {lines} lines");
    let mut table = Table::new(&[&heading, "`hulk`", "`tsc`", "`tsc` over `hulk`", "Target"]);
    let time: fn(&Measurement) -> _ = |run| (milliseconds(run.time), run.time.as_secs_f64());
    let memory: fn(&Measurement) -> _ = |run| (megabytes(run.peak_bytes), run.peak_bytes as f64);
    for (name, ours, figure, target) in [
        ("time, annotated", &runs[0], time, Some(4.0)),
        ("time, unannotated", &runs[1], time, Some(3.0)),
        ("memory, annotated", &runs[0], memory, Some(1.0)),
        ("memory, unannotated", &runs[1], memory, None),
    ] {
        let (our_cell, ours) = figure(ours);
        let comparison = runs.get(2).map(figure).map(|(their_cell, theirs)| {
            let target = target.map(|target| at_least(theirs / ours, target));
            [their_cell, format!("{:.2}", theirs / ours), target.unwrap_or_default()]
        });
        table.row([name.to_owned(), our_cell].into_iter().chain(comparison.unwrap_or_default()));
    }
    Ok(table)
}

/// The time from a save to its report, for each kind of edit.
pub(super) fn edits(hulk: &Path, tsc: Option<&Path>, lines: usize) -> Result<Table> {
    let heading = format!("From a save to its report, {lines} lines");
    let mut table = Table::new(&[&heading, "Time", "Baseline", "Baseline over it", "Target"]);
    let mut row = |name: &str, time, baseline, target: Option<f64>| {
        let factor = ratio(baseline, time);
        let target = target.map(|target| at_least(factor, target)).unwrap_or_default();
        let (time, baseline) = (milliseconds(time), milliseconds(baseline));
        table.row([name.to_owned(), time, baseline, format!("{factor:.1}"), target]);
    };

    for (style, name) in STYLES {
        let sample = Sample::new(lines, style)?;
        let cold = side_by_side(&mut [check_command(hulk, sample.root())], COLD_RUNS)?[0].time;
        let mut against_cold = |edit: &str, time, target| {
            row(&format!("{edit}, {name}; a cold check"), time, cold, target);
        };
        let is_annotated = style == Style::Annotated;
        let session = Session::hulk(hulk, sample.root())?;
        let middle = sample.middle_file();
        let body = sample.time_body_edit(&session)?;
        against_cold("body edit", body, is_annotated.then_some(40.0));
        let core = sample.core_file();
        let shared = Edit::SharedBody.time(&session, &core)?;
        against_cold("body edit in a file that all use", shared, (!is_annotated).then_some(15.0));
        against_cold("new declaration", Edit::NewDeclaration.time(&session, &middle)?, Some(8.0));
        if is_annotated {
            against_cold("changed signature", Edit::Signature.time(&session, &middle)?, Some(8.0));
        }
        let mut others = sample.chapter_files();
        others.retain(|path| *path != middle);
        if !others.is_empty() {
            against_cold("first edit to a file", time_first_edits(&session, &others)?, None);
        }
        if let (Some(tsc), true) = (tsc, is_annotated) {
            let twin = Sample::new(lines, Style::Typescript)?;
            let theirs = twin.time_body_edit(&Session::typescript(tsc, twin.root())?)?;
            row("body edit, annotated; `tsc --watch`", body, theirs, Some(1.0));
        }
    }
    Ok(table)
}

/// How the figures grow from a project of `lines` to one ten times its size.
pub(super) fn scale(hulk: &Path, lines: usize) -> Result<Table> {
    let sizes = [lines / 10, lines, lines * 10];
    let headings = sizes.map(|lines| format!("{lines} lines"));
    let [small, middle, large] = headings.each_ref();
    let mut table = Table::new(&["Growth", small, middle, large, "Last over middle", "Target"]);
    for (style, name) in STYLES {
        let samples = sizes.iter().map(|lines| Sample::new(*lines, style));
        let samples = samples.collect::<Result<Vec<_>>>()?;
        let commands = samples.iter().map(|sample| check_command(hulk, sample.root()));
        let runs = side_by_side(&mut commands.collect::<Vec<_>>(), 3)?;
        let mut edits = Vec::new();
        for sample in &samples {
            edits.push(sample.time_body_edit(&Session::hulk(hulk, sample.root())?)?);
        }
        let mut row = |figure: &str, cells: [String; 3], growth: f64, target: Option<f64>| {
            let target = target.map(|target| at_most(growth, target)).unwrap_or_default();
            let cells = cells.into_iter().chain([format!("{growth:.1}"), target]);
            table.row([format!("{figure}, {name}")].into_iter().chain(cells));
        };
        let cells = [0, 1, 2].map(|size| milliseconds(runs[size].time));
        row("cold check", cells, runs[2].time_over(&runs[1]), Some(13.0));
        let cells = [0, 1, 2].map(|size| megabytes(runs[size].peak_bytes));
        row("memory", cells, runs[2].peak_bytes as f64 / runs[1].peak_bytes as f64, Some(11.0));
        let cells = [0, 1, 2].map(|size| milliseconds(edits[size]));
        let target = (style == Style::Annotated).then_some(2.0);
        row("body edit", cells, ratio(edits[2], edits[1]), target);
    }
    Ok(table)
}

/// A program in one tiny file, and one in a huge file.
pub(super) fn files(hulk: &Path) -> Result<Table> {
    let mut table = Table::new(&["One file", "Time", "Baseline", "Ratio", "Target"]);
    let mut row = |name: &str, time, baseline, target: Option<f64>| {
        let share = ratio(time, baseline);
        let target = target.map(|target| at_most(share, target)).unwrap_or_default();
        let (time, baseline) = (milliseconds(time), milliseconds(baseline));
        table.row([name.to_owned(), time, baseline, format!("{share:.2}"), target]);
    };
    let directory = super::scratch()?;
    let path = directory.path().join("main.hulk");

    fs::write(&path, include_str!("../../templates/ten_lines.hulk.txt"))?;
    let mut version = Command::new(hulk);
    version.arg("--version");
    let runs = side_by_side(&mut [check_command(hulk, &path), version], 101)?;
    row("check of ten lines; `hulk --version`", runs[0].time, runs[1].time, Some(2.0));

    fs::write(&path, Project::new(10_000, Style::Annotated).as_one_file())?;
    let cold = side_by_side(&mut [check_command(hulk, &path)], COLD_RUNS)?[0].time;
    let edit = Edit::Body.time(&Session::hulk(hulk, &path)?, &path)?;
    row("body edit in 10,000 lines; a cold check", edit, cold, None);
    Ok(table)
}

/// The watcher's memory as edits keep making new names. A small project has least to hide it in.
pub(super) fn endurance(hulk: &Path, lines: usize) -> Result<Table> {
    let heading = "The watcher's memory";
    let mut table = Table::new(&[heading, "100 edits", "10,000 edits", "Ratio", "Target"]);
    for lines in [lines / 100, lines / 10] {
        let sample = Sample::new(lines, Style::Unannotated)?;
        let session = Session::hulk(hulk, sample.root())?;
        let path = sample.middle_file();
        let original = fs::read_to_string(&path)?;
        let memory_after = |steps: std::ops::Range<usize>| {
            for step in steps {
                session.save_adding(&path, &Edit::NewDeclaration.apply(&original, step)?, 0)?;
            }
            session.resident_bytes().context("this system does not tell a process's memory")
        };
        let (early, late) = (memory_after(0..100)?, memory_after(100..10_000)?);
        let growth = late as f64 / early as f64;
        table.row([
            format!("{lines} lines"),
            megabytes(early),
            megabytes(late),
            format!("{growth:.2}"),
            at_most(growth, 1.5),
        ]);
    }
    Ok(table)
}

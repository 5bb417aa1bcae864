//! `hulk test`: finds the programs that have expected results, and reports on each that fails.

mod case;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use hulk_project::{ProgramKind, Workspace};
use hulk_render::{Format, Page, Tone};
use rayon::prelude::*;
use serde::Serialize;

use self::case::{Case, Fault};
use crate::arguments::{Shared, Test};
use crate::child;
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

/// How much of what a failing program wrote to standard error is shown.
const MOST_ERROR_LINES: usize = 40;

/// A line of the `json` format.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Record<'a> {
    Test { file: &'a str, passed: bool, reason: Option<&'a str> },
    Summary { passed: usize, failed: usize },
}

/// The tests at these paths, of which there must be some.
pub(super) fn find(paths: &[PathBuf], shared: &Shared) -> Result<Vec<Case>, Failure> {
    if paths.iter().any(|path| super::is_standard_input(path)) {
        return Err(Failure::usage("a test is a file, and cannot come from standard input"));
    }
    let workspace = super::until_exit(super::open(paths, shared));
    workspace.find_programs().expect(super::NOT_INTERRUPTED);
    if let Some(problem) = workspace.problems().first() {
        return Err(problem.into());
    }
    let cases = find_cases(workspace);
    if cases.is_empty() {
        return Err(Failure::new(Exit::File, "no tests were found").with_help(
            "a test is a program NAME with a `NAME.expected` or `NAME.exit` beside it",
        ));
    }
    Ok(cases)
}

pub(super) fn execute(options: &Test, shared: &Shared) -> Result<Exit, Failure> {
    let cases = find(&options.paths, shared)?;
    let timeout = Duration::from_secs(options.timeout.into());
    let faults = cases.par_iter().with_max_len(1).map(|case| {
        let mut command =
            child::run_command(std::slice::from_ref(&case.program), shared, &options.execution)?;
        case.run(command.env("NO_COLOR", "1"), timeout)
    });
    let faults = faults.collect::<Result<Vec<_>, _>>().map_err(child::cannot_start)?;

    let reporter = Reporter::new(&shared.display, Stream::Output);
    let mut page = reporter.page();
    let failed = faults.iter().flatten().count();
    let passed = cases.len() - failed;
    if reporter.format == Format::Json {
        for (case, fault) in cases.iter().zip(&faults) {
            let reason = fault.as_ref().map(|fault| &*fault.reason);
            let file = &case.name.to_string_lossy();
            page.json(&Record::Test { file, passed: fault.is_none(), reason });
        }
        page.json(&Record::Summary { passed, failed });
    } else {
        for (case, fault) in cases.iter().zip(&faults) {
            if let Some(fault) = fault {
                add_fault(&mut page, case, fault);
            }
        }
        let tone = if failed == 0 { Tone::Good } else { Tone::Bad };
        page.line(tone, &format!("{passed} passed, {failed} failed"));
    }
    let verdict = if failed == 0 { Exit::Success } else { Exit::Difference };
    reporter.send(&page).map_err(|failure| failure.or_verdict(verdict))?;
    Ok(verdict)
}

/// In order of path.
fn find_cases(workspace: &Workspace) -> Vec<Case> {
    let files =
        workspace.requested_files().map(|(file, program)| (file.path(workspace.db()), program));
    let tested = files.filter_map(|(path, program)| Some((Case::of_file(path)?, program)));
    let tested: Vec<_> = tested.collect();
    let mut cases_in_program = HashMap::<&Path, usize>::new();
    for (_, program) in &tested {
        *cases_in_program.entry(program.path()).or_default() += 1;
    }
    let mut cases = Vec::new();
    for (mut case, program) in tested {
        // Files that each have expected results are each a program, with or without a main.
        if program.kind() == ProgramKind::Folder && cases_in_program[program.path()] == 1 {
            case.program = from_here(program.path()).to_owned();
        }
        cases.push(case);
    }
    let programs = workspace.programs().into_iter();
    let projects = programs.filter(|program| program.kind() == ProgramKind::Project);
    cases.extend(projects.filter_map(|project| Case::of_directory(from_here(project.path()))));
    cases.sort_by(|a, b| a.name.cmp(&b.name));
    cases
}

/// Shortens an absolute path that lies below the current directory.
fn from_here(path: &Path) -> &Path {
    let rest = std::env::current_dir().ok().and_then(|here| path.strip_prefix(here).ok());
    rest.filter(|rest| !rest.as_os_str().is_empty()).unwrap_or(path)
}

fn add_fault(page: &mut Page, case: &Case, fault: &Fault) {
    page.text(Tone::Bad, "FAIL");
    page.text(Tone::Strong, &format!(" {}", case.name.display()));
    page.line(Tone::Plain, &format!(": {}", fault.reason));
    if let Some([expected, printed]) = &fault.outputs {
        page.diff(["expected", "printed"], [expected, printed]);
    }
    for line in fault.errors.trim_end().lines().take(MOST_ERROR_LINES) {
        page.line(Tone::Plain, format!("  {line}").trim_end());
    }
    page.line(Tone::Plain, "");
}

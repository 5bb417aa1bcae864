//! One module for each command, and the steps that several of them share.

mod build;
mod check;
mod compare;
mod dump;
mod explain;
mod fix;
mod fmt;
mod lsp;
mod new;
mod repl;
mod run;
mod shell;
mod test;
mod watch;

use std::path::{Path, PathBuf};
use std::time::Instant;

use hulk_project::{Compiled, MANIFEST, Program, Report, Workspace, read_stream};
use hulk_render::Format;

use crate::arguments::{Arguments, Command, Shared};
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

/// The path that stands for standard input, and the name that reports give it.
const STANDARD_INPUT: &str = "-";
const STANDARD_INPUT_NAME: &str = "<stdin>";

const NOT_INTERRUPTED: &str = "only a watcher interrupts a check";

pub(crate) fn dispatch(arguments: &Arguments) -> Result<Exit, Failure> {
    let shared = &arguments.shared;
    let command = match (&arguments.command, &arguments.file) {
        (Some(command), None) => command,
        (None, Some(file)) => return build::for_course(file, shared),
        (Some(_), Some(file)) => {
            return Err(Failure::usage(format!(
                "`{}` must come after the command",
                file.display()
            )));
        }
        (None, None) => {
            return Err(Failure::usage("no command was given").with_help("see `hulk --help`"));
        }
    };
    match command {
        Command::Check(options) => check::execute(options, shared),
        Command::Run(options) => run::execute(options, shared),
        Command::Build(options) => build::execute(options, shared),
        Command::Test(options) => test::execute(options, shared),
        Command::Compare(options) => compare::execute(options, shared),
        Command::Fix(options) => fix::execute(options, shared),
        Command::Fmt(options) => fmt::execute(options, shared),
        Command::Repl(options) => repl::execute(options, shared),
        Command::Lsp { .. } => lsp::execute(shared),
        Command::Dump(options) => dump::execute(options, shared),
        Command::Explain { code } => explain::execute(code.as_deref(), shared),
        Command::New { directory } => new::execute(directory, shared),
        Command::Completions { shell } => shell::completions(*shell),
        Command::Manual { directory } => shell::manual(directory),
    }
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == STANDARD_INPUT
}

fn open(paths: &[PathBuf], shared: &Shared) -> Workspace {
    let mut workspace = Workspace::new(shared.language);
    for path in paths.iter().filter(|path| !is_standard_input(path)) {
        workspace.add_root(path);
    }
    if paths.iter().any(|path| is_standard_input(path)) {
        workspace.set_text(Path::new(STANDARD_INPUT_NAME), read_stream(std::io::stdin()));
    }
    workspace
}

/// Leaves a workspace for the system to free, which it does far sooner than we could.
fn until_exit(workspace: Workspace) -> &'static mut Workspace {
    Box::leak(Box::new(workspace))
}

fn check(workspace: &mut Workspace, shared: &Shared) -> Report {
    workspace.set_strict(shared.strict);
    workspace.check().expect(NOT_INTERRUPTED)
}

/// Has `workspace`, which was opened on `paths`, take them for one program.
fn want_one_program(workspace: &mut Workspace, paths: &[PathBuf]) {
    match paths {
        [_] => workspace.prefer_one_program(),
        _ => workspace.join_programs(),
    }
}

/// Finds the program at `paths`, and fails if there are several. A check tells if there is none.
fn open_program(paths: &[PathBuf], shared: &Shared) -> Result<&'static mut Workspace, Failure> {
    let workspace = until_exit(open(paths, shared));
    want_one_program(workspace, paths);
    workspace.find_programs().expect(NOT_INTERRUPTED);
    refuse_several_programs(workspace, paths)?;
    Ok(workspace)
}

fn refuse_several_programs(workspace: &Workspace, paths: &[PathBuf]) -> Result<(), Failure> {
    let programs = workspace.programs();
    let [first, _, ..] = programs[..] else { return Ok(()) };
    let [path] = paths else {
        return Err(Failure::usage("these files cannot be one program").with_help(
            "name only HULK files, or only YAPL files: a program in P or LIS is a single file",
        ));
    };
    let example = first.files().map(|file| file.path(workspace.db())).min().unwrap_or(path);
    let headline = format!("`{}` holds {} programs", path.display(), programs.len());
    Err(Failure::usage(headline).with_help(format!(
        "name one of them, such as `{}`\n\
         to make its HULK files one program, give it a `{MANIFEST}` and a single main expression",
        example.display()
    )))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Warnings {
    Show,
    Hide,
}

/// Checks the program at `paths`, and reports on standard error. Fails if the check does.
fn check_program(
    paths: &[PathBuf],
    shared: &Shared,
    warnings: Warnings,
) -> Result<(&'static Workspace, &'static Program), Failure> {
    let started = Instant::now();
    let workspace = open_program(paths, shared)?;
    let reporter = Reporter::new(&shared.display, Stream::Error);
    workspace.word_at_most(reporter.most_shown);
    let report = check(workspace, shared);
    let verdict = Exit::of_report(&report);
    let has_news = !report.by_file.is_empty() || reporter.format == Format::Json;
    if verdict != Exit::Success || (has_news && warnings == Warnings::Show) {
        // A program still runs when its warnings cannot be written.
        let _ = reporter.report(workspace.db(), &report, started);
    }
    match workspace.programs()[..] {
        [program] if verdict == Exit::Success => Ok((workspace, program)),
        _ => Err(Failure::silent(verdict)),
    }
}

fn compile(workspace: &Workspace, program: &Program, no_optimize: bool) -> Compiled {
    let mut compiled = program.compile(workspace.db());
    if !no_optimize && let Compiled::Module(module) = &mut compiled {
        hulk_ir::optimize(module);
    }
    compiled
}

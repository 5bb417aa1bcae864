//! The ways in which a command ends: exit codes, failures, and bugs.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::{self, Write};
use std::path::Path;

use hulk_project::{Problem, Report};
use hulk_render::{Message, printable};
use hulk_source::Phase;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Success,
    /// A test failed, a file is not formatted, or an editor left without a shutdown.
    Difference,
    Error(Phase),
    Usage,
    File,
    Bug,
}

impl Exit {
    /// A check that could not read all its files has not given its verdict.
    pub(crate) fn of_report(report: &Report) -> Exit {
        if !report.problems.is_empty() {
            return Exit::File;
        }
        report.failed_phase().map_or(Exit::Success, Exit::Error)
    }

    pub(crate) fn code(self) -> i32 {
        match self {
            Exit::Success => 0,
            Exit::Difference | Exit::Error(Phase::Lexical) => 1,
            Exit::Error(Phase::Syntactic) => 2,
            Exit::Error(Phase::Semantic) => 3,
            Exit::Error(Phase::Runtime) => 4,
            Exit::Usage => 64,
            Exit::File => 66,
            Exit::Bug => 70,
        }
    }

    pub(crate) fn now(self) -> ! {
        std::process::exit(self.code())
    }
}

/// Why a command stopped early.
pub(crate) struct Failure {
    pub(crate) exit: Exit,
    /// `None` if the user has already been told.
    pub(crate) message: Option<Box<Message<'static>>>,
}

impl Failure {
    pub(crate) fn silent(exit: Exit) -> Failure {
        Failure { exit, message: None }
    }

    pub(crate) fn new(exit: Exit, headline: impl Into<String>) -> Failure {
        Failure { exit, message: Some(Box::new(Message::error(headline.into()))) }
    }

    pub(crate) fn usage(headline: impl Into<String>) -> Failure {
        Failure::new(Exit::Usage, headline)
    }

    pub(crate) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
        let reason = match error.kind() {
            io::ErrorKind::NotFound => "no such directory".to_owned(),
            kind => kind.to_string(),
        };
        Failure::new(Exit::File, format!("cannot write `{}`: {reason}", path.display()))
    }

    /// Whoever closed a pipe has heard enough, so that is no error.
    pub(crate) fn of_output(error: &io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::silent(Exit::Success),
            kind => Failure::new(Exit::File, format!("cannot write the output: {kind}")),
        }
    }

    pub(crate) fn with_help(mut self, help: impl Into<String>) -> Failure {
        if let Some(message) = &mut self.message {
            message.help = Some(help.into());
        }
        self
    }

    /// If the failure is only a closed pipe, exits with what the command had found instead.
    pub(crate) fn or_verdict(self, verdict: Exit) -> Failure {
        if self.exit == Exit::Success { Failure::silent(verdict) } else { self }
    }
}

impl From<&Problem> for Failure {
    fn from(problem: &Problem) -> Failure {
        Failure { exit: Exit::File, message: Some(Box::new(describe_problem(problem))) }
    }
}

pub(crate) fn describe_problem(problem: &Problem) -> Message<'static> {
    let mut message = Message::of_path(&problem.path, problem.code(), problem.message());
    message.help = problem.help();
    message
}

pub(crate) fn report_panics_as_bugs() {
    std::panic::set_hook(Box::new(|panic| {
        let cause = printable::line(panic.payload_as_str().unwrap_or("a panic"));
        let place = panic.location().map(|place| format!(" at {place}")).unwrap_or_default();
        let backtrace = Backtrace::capture();
        let trace = match backtrace.status() {
            BacktraceStatus::Captured => backtrace.to_string(),
            _ => String::new(),
        };
        let version = env!("CARGO_PKG_VERSION");
        let _ = write!(
            io::stderr(),
            "error: this is a bug in `hulk`, not in your program\n  \
             = note: {cause}{place}, version {version}\n  \
             = help: please report it, with the program that caused it\n{trace}"
        );
    }));
}

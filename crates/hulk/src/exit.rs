//! The ways in which a command ends: exit codes, failures, and bugs.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::{self, Write};
use std::path::Path;

use hulk_project::{Problem, Report};
use hulk_source::Phase;

use crate::render::{Message, Reporter, printable};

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
    exit: Exit,
    /// `None` if all has been said.
    message: Option<Box<Message<'static>>>,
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

    /// Keeps the verdict of a command whose reader has gone.
    pub(crate) fn or_verdict(self, verdict: Exit) -> Failure {
        if self.exit == Exit::Success { Failure::silent(verdict) } else { self }
    }

    pub(crate) fn report(self, reporter: &Reporter) -> Exit {
        if let Some(message) = self.message {
            // The exit code is all that can tell of a failure to tell.
            let _ = reporter.message(&message);
        }
        self.exit
    }
}

impl From<&Problem> for Failure {
    fn from(problem: &Problem) -> Failure {
        Failure { exit: Exit::File, message: Some(Box::new(Message::of_problem(problem))) }
    }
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

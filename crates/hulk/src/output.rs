//! Where `hulk` writes, and how the user wants it shown. `hulk_render` makes the text.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::ColorChoice;
use hulk_project::{MAX_ERRORS, Report};
use hulk_render::{Format, Message, Page, Summary};
use hulk_source::Db;

use crate::arguments::Display;
use crate::exit::{Exit, Failure, describe_problem};

#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Output,
    Error,
}

impl Stream {
    pub(crate) fn is_terminal(self) -> bool {
        match self {
            Stream::Output => io::stdout().is_terminal(),
            Stream::Error => io::stderr().is_terminal(),
        }
    }

    /// Writes at once, and flushes.
    pub(crate) fn write(self, bytes: &[u8]) -> Result<(), Failure> {
        let write = |stream: &mut dyn Write| stream.write_all(bytes).and_then(|()| stream.flush());
        let outcome = match self {
            Stream::Output => write(&mut io::stdout().lock()),
            Stream::Error => write(&mut io::stderr().lock()),
        };
        outcome.map_err(|error| Failure::of_output(&error))
    }
}

/// A stream, and the way in which the user wants things shown on it.
#[derive(Clone, Copy)]
pub(crate) struct Reporter {
    pub(crate) stream: Stream,
    pub(crate) format: Format,
    color: ColorChoice,
    most_shown: usize,
}

impl Reporter {
    pub(crate) fn new(display: &Display, stream: Stream) -> Reporter {
        let format = display.format.unwrap_or_default();
        let most_shown = match display.max_errors {
            None => format.default_limit(),
            Some(0) => usize::MAX,
            Some(count) => count,
        };
        Reporter { stream, format, color: display.color, most_shown }
    }

    pub(crate) fn page(&self) -> Page {
        let is_coloured = match self.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => {
                std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                    && terminal_takes_escapes()
                    && self.stream.is_terminal()
            }
        };
        if is_coloured { Page::coloured() } else { Page::plain() }
    }

    pub(crate) fn send(&self, page: &Page) -> Result<(), Failure> {
        match page.as_bytes() {
            [] => Ok(()),
            bytes => self.stream.write(bytes),
        }
    }

    pub(crate) fn message(&self, message: &Message<'_>) -> Result<(), Failure> {
        let mut page = self.page();
        self.format.add_message(&mut page, message);
        self.send(&page)
    }

    /// Says why a command stopped, and gives its exit code.
    pub(crate) fn failure(&self, failure: Failure) -> Exit {
        if let Some(message) = &failure.message {
            // If this cannot be written either, only the exit code is left to tell.
            let _ = self.message(message);
        }
        failure.exit
    }

    /// The diagnostics of a check, and its summary in the formats that have one.
    pub(crate) fn report(
        &self,
        db: &dyn Db,
        report: &Report,
        started: Instant,
    ) -> Result<(), Failure> {
        let summary = summarise(report, started.elapsed());
        let mut page = self.page();
        self.add_diagnostics(&mut page, db, report);
        self.format.add_summary(&mut page, &summary);
        self.send(&page)
    }

    /// The diagnostics of a check, for a command that has more to do.
    pub(crate) fn diagnostics(&self, db: &dyn Db, report: &Report) -> Result<(), Failure> {
        let mut page = self.page();
        self.add_diagnostics(&mut page, db, report);
        self.send(&page)
    }

    pub(crate) fn add_diagnostics(&self, page: &mut Page, db: &dyn Db, report: &Report) {
        for problem in &report.problems {
            self.format.add_message(page, &describe_problem(problem));
        }
        self.format.add_diagnostics(page, db, &report.diagnostics, self.most_shown);
        for &last in &report.cutoffs {
            self.format.add_cutoff(page, db, last, MAX_ERRORS);
        }
    }

    /// The text of each diagnostic that may be shown, errors first. Each is rendered when it is taken.
    pub(crate) fn blocks<'a>(
        &'a self,
        db: &'a dyn Db,
        report: &'a Report,
    ) -> impl Iterator<Item = Arc<str>> {
        let (errors, warnings): (Vec<_>, Vec<_>) =
            report.diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
        let diagnostics = errors.into_iter().chain(warnings).take(self.most_shown);
        let messages = (report.problems.iter().map(|problem| describe_problem(problem)))
            .chain(diagnostics.map(move |diagnostic| Message::of_diagnostic(db, diagnostic)));
        let blocks = messages.map(|message| {
            let mut page = self.page();
            self.format.add_message(&mut page, &message);
            Arc::<str>::from(page.as_str())
        });
        blocks.filter(|block| !block.is_empty())
    }

    /// Ends a report in watch mode. The status line never disturbs a format that programs read.
    pub(crate) fn end_round(&self, mut page: Page, summary: &Summary) -> Result<(), Failure> {
        match self.format {
            Format::Json => self.format.add_summary(&mut page, summary),
            Format::Pretty => summary.add_status_line(&mut page),
            Format::Short | Format::Course => {
                self.send(&page)?;
                let aside = Reporter { stream: Stream::Error, ..*self };
                let mut status = aside.page();
                summary.add_status_line(&mut status);
                return aside.send(&status);
            }
        }
        self.send(&page)
    }
}

pub(crate) fn summarise(report: &Report, elapsed: Duration) -> Summary {
    Summary {
        files: report.files,
        programs: report.programs,
        errors: report.errors(),
        warnings: report.warnings(),
        is_cut_short: !report.cutoffs.is_empty(),
        activity: report.activity,
        elapsed,
        ..Summary::default()
    }
}

/// Whether the terminal, if there is one, can show colours and be redrawn.
pub(crate) fn terminal_takes_escapes() -> bool {
    std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

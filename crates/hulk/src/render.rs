//! Everything that `hulk` itself writes: diagnostics in the four formats, summaries and diffs.

mod excerpt;
mod json;
mod message;
mod page;
mod pretty;
pub(crate) mod printable;
pub(crate) mod summary;

use std::io::{self, IsTerminal, Write};

use clap::ColorChoice;
use hulk_project::{MAX_ERRORS, Report};
use hulk_source::Db;

pub(crate) use self::message::Message;
pub(crate) use self::page::{Page, Tone};
use self::summary::Summary;
use crate::arguments::Display;
use crate::exit::Failure;

/// More would only push the first, which matter most, further out of sight.
const MOST_SHOWN_IN_PRETTY: usize = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Pretty,
    Short,
    Json,
    Course,
}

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
            None if format == Format::Pretty => MOST_SHOWN_IN_PRETTY,
            None | Some(0) => usize::MAX,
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
        Page::new(self.stream, is_coloured)
    }

    pub(crate) fn message(&self, message: &Message<'_>) -> Result<(), Failure> {
        let mut page = self.page();
        self.add_message(&mut page, message);
        page.send()
    }

    /// The diagnostics of a check, and its summary in the formats that have one.
    pub(crate) fn report(&self, db: &dyn Db, summary: &Summary<'_>) -> Result<(), Failure> {
        let mut page = self.page();
        self.add_diagnostics(&mut page, db, summary.report);
        match self.format {
            Format::Pretty => summary.add_closing_line(&mut page),
            Format::Json => json::add_summary(&mut page, summary),
            Format::Short | Format::Course => {}
        }
        page.send()
    }

    /// The diagnostics of a check, for a command that has more to do.
    pub(crate) fn diagnostics(&self, db: &dyn Db, report: &Report) -> Result<(), Failure> {
        let mut page = self.page();
        self.add_diagnostics(&mut page, db, report);
        page.send()
    }

    pub(crate) fn add_diagnostics(&self, page: &mut Page, db: &dyn Db, report: &Report) {
        for problem in &report.problems {
            self.add_message(page, &Message::of_problem(problem));
        }
        let mut hidden = 0;
        // Warnings get only the room that the errors leave.
        let errors = report.diagnostics.len() - report.warnings();
        let (mut error_room, mut warning_room) =
            (self.most_shown, self.most_shown.saturating_sub(errors));
        for diagnostic in &report.diagnostics {
            let room = if diagnostic.is_error() { &mut error_room } else { &mut warning_room };
            if *room == 0 {
                hidden += 1;
                continue;
            }
            *room -= 1;
            self.add_message(page, &Message::of_diagnostic(db, diagnostic));
        }
        if hidden > 0 && self.format == Format::Pretty {
            page.line(Tone::Faint, &format!("{hidden} more not shown; `--max-errors 0` shows all"));
        }
        if matches!(self.format, Format::Pretty | Format::Short) {
            for span in &report.cutoffs {
                let place = format!("{}:{}", span.file.path(db).display(), span.start(db));
                let note =
                    format!("a file reports {MAX_ERRORS} of a kind; more may follow this one");
                page.line(Tone::Plain, &format!("{place}: note: {note}"));
            }
        }
    }

    pub(crate) fn add_message(&self, page: &mut Page, message: &Message<'_>) {
        match self.format {
            Format::Pretty => pretty::add_message(page, message),
            Format::Short => message.add_short_line(page),
            Format::Json => json::add_message(page, message),
            Format::Course => message.add_course_line(page),
        }
    }

    /// What ends a report in watch mode. It never disturbs a format that programs read.
    pub(crate) fn end_round(&self, mut page: Page, summary: &Summary<'_>) -> Result<(), Failure> {
        match self.format {
            Format::Json => json::add_summary(&mut page, summary),
            Format::Pretty => summary.add_status_line(&mut page),
            Format::Short | Format::Course => {
                page.send()?;
                page = Reporter { stream: Stream::Error, ..*self }.page();
                summary.add_status_line(&mut page);
            }
        }
        page.send()
    }
}

/// Whether the terminal, if there is one, can show colours and be redrawn.
pub(crate) fn terminal_takes_escapes() -> bool {
    std::env::var_os("TERM").is_none_or(|terminal| terminal != "dumb")
}

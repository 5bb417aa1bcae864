//! Where `hulk` writes, and how the user wants it shown. `hulk_render` makes the text.

use std::io::{self, IoSlice, IsTerminal, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use clap::ColorChoice;
use hulk_project::{MAX_ERRORS, Report};
use hulk_render::{Format, Message, Page, Renderer, Summary};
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
        self.write_pieces(&[bytes])
    }

    /// Hands all pieces to the system in one call where it can, without copying them together.
    fn write_pieces(self, pieces: &[&[u8]]) -> Result<(), Failure> {
        let write = |stream: &mut dyn Write| {
            let pieces = pieces.iter().filter(|piece| !piece.is_empty());
            let mut slices = Vec::from_iter(pieces.map(|piece| IoSlice::new(piece)));
            let mut rest = &mut slices[..];
            while !rest.is_empty() {
                match stream.write_vectored(rest) {
                    Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
                    Ok(written) => IoSlice::advance_slices(&mut rest, written),
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    Err(error) => return Err(error),
                }
            }
            stream.flush()
        };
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
    pub(crate) most_shown: usize,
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
        self.stream.write(page.as_bytes())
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
        self.send_report(&mut self.renderer(), db, report, self.page(), |page| {
            self.format.add_summary(page, &summarise(report, started.elapsed()));
        })
    }

    /// The diagnostics of a check, for a command that has more to do.
    pub(crate) fn diagnostics(&self, db: &dyn Db, report: &Report) -> Result<(), Failure> {
        self.send_report(&mut self.renderer(), db, report, self.page(), |_| {})
    }

    pub(crate) fn renderer(&self) -> Renderer {
        Renderer::new(self.format, &self.page())
    }

    /// Writes `opening`, the diagnostics, and what `conclude` adds once those are rendered.
    pub(crate) fn send_report(
        &self,
        renderer: &mut Renderer,
        db: &dyn Db,
        report: &Report,
        mut opening: Page,
        conclude: impl FnOnce(&mut Page),
    ) -> Result<(), Failure> {
        for problem in &report.problems {
            self.format.add_message(&mut opening, &describe_problem(problem));
        }
        // Warnings get only the room that the errors leave.
        let (errors, warnings) = (report.errors() - report.problems.len(), report.warnings());
        let shown_errors = errors.min(self.most_shown);
        let shown_warnings = warnings.min(self.most_shown - shown_errors);
        renderer.update(db, report.by_file.iter().map(|list| (list.file, &list.diagnostics)));
        let diagnostics = renderer.in_order(db, shown_errors, shown_warnings);

        let mut ending = self.page();
        self.format
            .add_hidden_count(&mut ending, errors + warnings - shown_errors - shown_warnings);
        for &last in &report.cutoffs {
            self.format.add_cutoff(&mut ending, db, last, MAX_ERRORS);
        }
        conclude(&mut ending);
        let mut pieces = vec![opening.as_bytes()];
        pieces.extend(diagnostics.into_iter().map(str::as_bytes));
        pieces.push(ending.as_bytes());
        self.stream.write_pieces(&pieces)
    }

    /// The text of each diagnostic that may be shown, errors first. Each is rendered when it is taken.
    pub(crate) fn blocks<'a>(
        &'a self,
        renderer: &'a mut Renderer,
        db: &'a dyn Db,
        report: &'a Report,
    ) -> impl Iterator<Item = Arc<str>> {
        let problems = report.problems.iter().map(|problem| {
            let mut page = self.page();
            self.format.add_message(&mut page, &describe_problem(problem));
            Arc::from(page.as_str())
        });
        renderer.update(db, report.by_file.iter().map(|list| (list.file, &list.diagnostics)));
        problems.chain(renderer.errors_first(db, self.most_shown)).filter(|block| !block.is_empty())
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

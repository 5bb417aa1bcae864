//! Shows the reports of `check --watch` and `run --watch`: on a screen that is redrawn, or one
//! after another.

mod pager;
mod terminal;

use std::path::PathBuf;
use std::time::Instant;

use hulk_project::{Change, ChangeKind, Problem, Report, Round, Sensing, Watcher, Workspace};
use hulk_render::{Format, Message, Renderer, Screen, Summary, Tone};

pub(super) use self::pager::Keyboard;
use self::pager::Pager;
use crate::arguments::{Shared, Watching};
use crate::exit::Failure;
use crate::output::{Reporter, Stream, summarise};

/// A path that is missing from the start is a typing mistake, and not worth waiting for.
pub(super) fn open(paths: &[PathBuf], shared: &Shared) -> Result<Workspace, Failure> {
    for path in paths {
        if super::is_standard_input(path) {
            return Err(Failure::usage("standard input cannot be watched"));
        }
        if let Err(error) = path.metadata() {
            return Err((&Problem::unreadable(path, error)).into());
        }
    }
    Ok(super::open(paths, shared))
}

pub(super) struct Watch {
    watcher: Watcher,
    reporter: Reporter,
    /// Standard error.
    aside: Reporter,
    renderer: Renderer,
    keyboard: Keyboard,
    /// `None` if reports are appended.
    pager: Option<Pager>,
    is_first_report: bool,
}

impl Watch {
    pub(super) fn new(
        mut workspace: Workspace,
        options: &Watching,
        shared: &Shared,
        reporter: Reporter,
        keyboard: Keyboard,
    ) -> Watch {
        workspace.set_strict(shared.strict);
        workspace.word_at_most(reporter.most_shown);
        let sensing = if options.poll { Sensing::Polling } else { Sensing::Events };
        let redraws = !options.no_clear
            && reporter.format != Format::Json
            && reporter.stream.is_terminal()
            && crate::output::terminal_takes_escapes();
        Watch {
            watcher: Watcher::new(workspace, sensing),
            reporter,
            aside: Reporter::new(&shared.display, Stream::Error),
            renderer: reporter.renderer(),
            keyboard,
            pager: redraws.then(|| Pager::new(reporter.stream, keyboard)),
            is_first_report: true,
        }
    }

    pub(super) fn workspace(&self) -> &Workspace {
        self.watcher.workspace()
    }

    /// Blocks until there is something to show.
    pub(super) fn next_round(&mut self) -> Round {
        self.watcher.next_round()
    }

    pub(super) fn show(&mut self, round: &Round) -> Result<(), Failure> {
        let Some(report) = &round.report else {
            // The account of the panic is on the screen, and must stay there.
            let headline = "a bug in `hulk` stopped this check; the next change starts a new one";
            return self.complain(&Message::error(headline.to_owned()));
        };
        match self.pager {
            Some(_) => self.redraw(round, report),
            None => self.append(round, report),
        }
    }

    fn complain(&mut self, message: &Message<'_>) -> Result<(), Failure> {
        if let Some(pager) = &mut self.pager {
            pager.step_aside();
        }
        self.reporter.message(message)
    }

    fn append(&mut self, round: &Round, report: &Report) -> Result<(), Failure> {
        let checked = Instant::now();
        let mut page = self.reporter.page();
        if !std::mem::take(&mut self.is_first_report) && self.reporter.format == Format::Pretty {
            page.line(Tone::Plain, "");
        }
        let (reporter, db) = (self.reporter, self.watcher.workspace().db());
        let summary = || summarise_round(round, report, checked);
        reporter.send_report(&mut self.renderer, db, report, page, |page| {
            match reporter.format {
                Format::Json => reporter.format.add_summary(page, &summary()),
                Format::Pretty => summary().add_status_line(page),
                Format::Short | Format::Course => {}
            }
        })?;
        if matches!(reporter.format, Format::Short | Format::Course) {
            // The status must not disturb a format that programs read.
            let mut status = self.aside.page();
            summary().add_status_line(&mut status);
            self.aside.send(&status)?;
        }
        Ok(())
    }

    /// Renders only what fills the screen before drawing it. The rest is for scrolling, and can wait.
    fn redraw(&mut self, round: &Round, report: &Report) -> Result<(), Failure> {
        let Some(pager) = &mut self.pager else { return Ok(()) };
        let (reporter, checked) = (self.reporter, Instant::now());
        let mut blocks = reporter.blocks(&mut self.renderer, self.watcher.workspace().db(), report);
        let (mut first_blocks, mut free_rows) = (Vec::new(), terminal::size().rows);
        while free_rows > 0
            && let Some(block) = blocks.next()
        {
            free_rows = free_rows.saturating_sub(block.lines().count());
            first_blocks.push(block);
        }

        let mut status = reporter.page();
        summarise_round(round, report, checked).add_status_line(&mut status);
        if reporter.format != Format::Pretty && !Stream::Error.is_terminal() {
            Stream::Error.write(status.as_bytes())?;
        }
        let warnings = if reporter.format == Format::Course { 0 } else { report.warnings() };
        let mut screen = Screen::new(report.errors(), warnings, status);
        screen.extend(first_blocks);
        if self.keyboard == Keyboard::SharedWithProgram && report.errors() == 0 {
            return pager.print(&screen);
        }
        pager.show(screen, blocks)
    }
}

/// Its time is that of the check, and of the rendering since `checked`.
fn summarise_round(round: &Round, report: &Report, checked: Instant) -> Summary {
    Summary {
        changes: round.changes.iter().map(describe_change).collect(),
        notices: round.notices.iter().map(ToString::to_string).collect(),
        ..summarise(report, round.elapsed + checked.elapsed())
    }
}

fn describe_change(change: &Change) -> hulk_render::Change {
    let kind = match change.kind {
        ChangeKind::Added => hulk_render::ChangeKind::Added,
        ChangeKind::Modified => hulk_render::ChangeKind::Modified,
        ChangeKind::Removed => hulk_render::ChangeKind::Removed,
    };
    hulk_render::Change { path: change.path.clone(), kind }
}

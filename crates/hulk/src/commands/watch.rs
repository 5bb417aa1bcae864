//! The screen of `check --watch` and `run --watch`.
//!
//! It only ever clears and prints. With no raw mode, hidden cursor or second screen to undo, any
//! signal leaves the terminal as it was.

use std::path::PathBuf;

use hulk_project::{Change, ChangeKind, Problem, Round, Sensing, Watcher, Workspace};
use hulk_render::{Format, Message, Summary, Tone};

use crate::arguments::{Shared, Watching};
use crate::exit::Failure;
use crate::output::{Reporter, summarise};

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

pub(super) struct Screen {
    watcher: Watcher,
    reporter: Reporter,
    is_strict: bool,
    redraws: bool,
    is_blank: bool,
}

impl Screen {
    pub(super) fn new(
        workspace: Workspace,
        options: &Watching,
        shared: &Shared,
        reporter: Reporter,
    ) -> Screen {
        let sensing = if options.poll { Sensing::Polling } else { Sensing::Events };
        let redraws = !options.no_clear
            && reporter.format != Format::Json
            && reporter.stream.is_terminal()
            && crate::output::terminal_takes_escapes();
        let watcher = Watcher::new(workspace, sensing);
        Screen { watcher, reporter, is_strict: shared.strict, redraws, is_blank: true }
    }

    pub(super) fn workspace(&self) -> &Workspace {
        self.watcher.workspace()
    }

    /// Blocks until there is something to show.
    pub(super) fn next_round(&mut self) -> Round {
        let mut round = self.watcher.next_round();
        if let (Some(report), true) = (&mut round.report, self.is_strict) {
            report.make_strict();
        }
        round
    }

    pub(super) fn show(&mut self, round: &Round) -> Result<(), Failure> {
        let Some(report) = &round.report else {
            // The account of the panic is on the screen, and must stay there.
            let headline = "a bug in `hulk` stopped this check; the next change starts a new one";
            return self.reporter.message(&Message::error(headline.to_owned()));
        };
        let mut page = self.reporter.page();
        let is_first = std::mem::replace(&mut self.is_blank, false);
        if self.redraws {
            page.clear_screen();
        } else if !is_first && self.reporter.format == Format::Pretty {
            page.line(Tone::Plain, "");
        }
        self.reporter.add_diagnostics(&mut page, self.workspace().db(), report);
        let summary = Summary {
            changes: round.changes.iter().map(describe_change).collect(),
            notices: round.notices.iter().map(ToString::to_string).collect(),
            ..summarise(report, round.started)
        };
        self.reporter.end_round(page, &summary)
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

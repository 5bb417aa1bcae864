//! The line that ends a report: the counts and the time, and in watch mode what changed.

use std::path::PathBuf;
use std::time::Duration;

use hulk_source::Activity;

use crate::{Page, Tone};

#[derive(Clone, Default)]
pub struct Summary {
    pub files: usize,
    pub programs: usize,
    pub errors: usize,
    pub warnings: usize,
    /// Some file had too many diagnostics to record, so the counts are lower bounds.
    pub is_cut_short: bool,
    pub activity: Activity,
    pub elapsed: Duration,
    /// In watch mode, what led to this check. Empty in the first.
    pub changes: Vec<Change>,
    /// In watch mode, trouble that the watcher has recovered from.
    pub notices: Vec<String>,
}

#[derive(Clone)]
pub struct Change {
    pub path: PathBuf,
    pub kind: ChangeKind,
}

#[derive(Clone, Copy)]
pub enum ChangeKind {
    Added,
    Modified,
    Removed,
}

impl Summary {
    pub(crate) fn add_closing_line(&self, page: &mut Page) {
        self.add_counts(page);
        page.line(Tone::Faint, &format!(" · {} · {}", self.extent(), self.time()));
    }

    /// Ends a report in watch mode.
    pub fn add_status_line(&self, page: &mut Page) {
        for notice in &self.notices {
            page.text(Tone::Warning, "note");
            page.line(Tone::Plain, &format!(": {notice}"));
        }
        let cause = match &self.changes[..] {
            [] => format!("watching {}", self.extent()),
            [Change { path, kind }] => {
                let verb = match kind {
                    ChangeKind::Added => "added",
                    ChangeKind::Modified => "changed",
                    ChangeKind::Removed => "removed",
                };
                format!("{} {verb}", path.display())
            }
            changes => format!("{} files changed", changes.len()),
        };
        page.text(Tone::Strong, &cause);
        page.text(Tone::Faint, " · ");
        self.add_counts(page);
        let verb = if self.changes.is_empty() { "checked" } else { "re-checked" };
        let bodies = match self.activity.rechecked {
            1 => "1 body".to_owned(),
            bodies => format!("{bodies} bodies"),
        };
        page.line(Tone::Faint, &format!(" · {verb} {bodies} · {}", self.time()));
    }

    fn add_counts(&self, page: &mut Page) {
        if self.is_cut_short && self.errors > 0 {
            page.text(Tone::Bad, "at least ");
        }
        match self.errors {
            0 => page.text(Tone::Good, "no errors"),
            errors => page.text(Tone::Bad, &count(errors, "error")),
        }
        if let warnings @ 1.. = self.warnings {
            page.text(Tone::Plain, ", ");
            page.text(Tone::Warning, &count(warnings, "warning"));
        }
    }

    /// What was checked: "3 files", or "3 files in 2 programs".
    fn extent(&self) -> String {
        let files = count(self.files, "file");
        match self.programs {
            0 | 1 => files,
            programs => format!("{files} in {programs} programs"),
        }
    }

    fn time(&self) -> String {
        duration(self.elapsed)
    }
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        milliseconds @ ..100.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        milliseconds => format!("{:.2} s", milliseconds / 1e3),
    }
}

//! The line that ends a report: the counts and the time, and in watch mode what changed.

use std::time::{Duration, Instant};

use hulk_project::{Change, ChangeKind, Notice, Report};

use super::{Page, Tone};

pub(crate) struct Summary<'a> {
    pub(crate) report: &'a Report,
    pub(crate) elapsed: Duration,
    pub(crate) changes: &'a [Change],
    pub(crate) notices: &'a [Notice],
}

impl<'a> Summary<'a> {
    pub(crate) fn new(report: &'a Report, started: Instant) -> Summary<'a> {
        Summary { report, elapsed: started.elapsed(), changes: &[], notices: &[] }
    }

    pub(super) fn add_closing_line(&self, page: &mut Page) {
        self.add_counts(page);
        page.line(Tone::Faint, &format!(" · {} · {}", self.extent(), self.time()));
    }

    pub(super) fn add_status_line(&self, page: &mut Page) {
        for notice in self.notices {
            page.text(Tone::Warning, "note");
            page.line(Tone::Plain, &format!(": {notice}"));
        }
        let cause = match self.changes {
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
        let bodies = match self.report.activity.rechecked {
            1 => "1 body".to_owned(),
            bodies => format!("{bodies} bodies"),
        };
        page.line(Tone::Faint, &format!(" · {verb} {bodies} · {}", self.time()));
    }

    fn add_counts(&self, page: &mut Page) {
        if !self.report.cutoffs.is_empty() && self.report.errors() > 0 {
            page.text(Tone::Bad, "at least ");
        }
        match self.report.errors() {
            0 => page.text(Tone::Good, "no errors"),
            errors => page.text(Tone::Bad, &count(errors, "error")),
        }
        if let warnings @ 1.. = self.report.warnings() {
            page.text(Tone::Plain, ", ");
            page.text(Tone::Warning, &count(warnings, "warning"));
        }
    }

    fn extent(&self) -> String {
        let files = count(self.report.files, "file");
        match self.report.programs {
            0 | 1 => files,
            programs => format!("{files} in {programs} programs"),
        }
    }

    fn time(&self) -> String {
        duration(self.elapsed)
    }
}

pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(crate) fn duration(time: Duration) -> String {
    match time.as_secs_f64() * 1e3 {
        milliseconds @ ..100.0 => format!("{milliseconds:.1} ms"),
        milliseconds @ ..1000.0 => format!("{milliseconds:.0} ms"),
        milliseconds => format!("{:.2} s", milliseconds / 1e3),
    }
}

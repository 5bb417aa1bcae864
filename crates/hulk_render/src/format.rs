//! The four ways to write a report, and what each of them includes.

use hulk_source::{Db, Span};

use crate::{Message, Page, Summary, Tone, json, pretty};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// With the source, for people.
    #[default]
    Pretty,
    /// One line each, as editors and `grep` expect.
    Short,
    Json,
    /// As the course's grader expects.
    Course,
}

impl Format {
    pub const ALL: [Format; 4] = [Format::Pretty, Format::Short, Format::Json, Format::Course];

    /// As `--format` takes it.
    pub fn name(self) -> &'static str {
        match self {
            Format::Pretty => "pretty",
            Format::Short => "short",
            Format::Json => "json",
            Format::Course => "course",
        }
    }

    /// How many diagnostics are shown unless the user says otherwise. In `pretty`, more would only
    /// push the first, which matter most, further out of sight.
    pub fn default_limit(self) -> usize {
        if self == Format::Pretty { 100 } else { usize::MAX }
    }

    pub fn add_message(self, page: &mut Page, message: &Message<'_>) {
        match self {
            Format::Pretty => pretty::add_message(page, message),
            Format::Short => message.add_short_line(page),
            Format::Json => json::add_message(page, message),
            Format::Course => message.add_course_line(page),
        }
    }

    /// Says how many diagnostics `--max-errors` has left out.
    pub fn add_hidden_count(self, page: &mut Page, hidden: usize) {
        if hidden > 0 && self == Format::Pretty {
            page.line(Tone::Faint, &format!("{hidden} more not shown; `--max-errors 0` shows all"));
        }
    }

    /// Says that a file's diagnostics of one kind reached `limit` at `last`, and stop there.
    pub fn add_cutoff(self, page: &mut Page, db: &dyn Db, last: Span, limit: usize) {
        if matches!(self, Format::Pretty | Format::Short) {
            let place = format!("{}:{}", last.file.path(db).display(), last.start(db));
            let note = format!("a file reports {limit} of a kind; more may follow this one");
            page.line(Tone::Plain, &format!("{place}: note: {note}"));
        }
    }

    /// Ends the report of a single check, in the formats that have a summary.
    pub fn add_summary(self, page: &mut Page, summary: &Summary) {
        match self {
            Format::Pretty => summary.add_closing_line(page),
            Format::Json => json::add_summary(page, summary),
            Format::Short | Format::Course => {}
        }
    }
}

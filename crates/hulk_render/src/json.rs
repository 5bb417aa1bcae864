//! The `json` format: one object a line. Fields may be added, but never changed.

use serde::Serialize;

use crate::message::Mark;
use crate::{Message, Page, Summary};

#[derive(Serialize)]
#[serde(tag = "kind", rename = "diagnostic")]
struct Diagnostic<'a> {
    severity: &'a str,
    phase: &'a str,
    code: Option<&'a str>,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    #[serde(flatten)]
    place: Option<Place<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<Place<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suggestion: Option<Edit<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    fixes: Vec<Fix<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    call_stack: &'a [String],
}

#[derive(Serialize)]
struct Place<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
    #[serde(skip_serializing_if = "str::is_empty")]
    label: &'a str,
}

#[derive(Serialize)]
struct Fix<'a> {
    title: &'a str,
    certain: bool,
    edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    replacement: &'a str,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename = "summary")]
struct Totals {
    files: usize,
    programs: usize,
    errors: usize,
    warnings: usize,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cut_short: bool,
    elapsed_ms: f64,
    reparsed: usize,
    rechecked: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    changed: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notices: Vec<String>,
}

fn place<'a>(Mark { source, start, end, label, .. }: &'a Mark<'a>) -> Place<'a> {
    let (line, column) = (start.line, start.column);
    Place { file: &source.path, line, column, end_line: end.line, end_column: end.column, label }
}

fn edit<'a>(mark: &'a Mark<'a>) -> Edit<'a> {
    Edit { place: Place { label: "", ..place(mark) }, replacement: mark.label }
}

pub(crate) fn add_message(page: &mut Page, message: &Message<'_>) {
    let mut places = message.marks.iter().map(place);
    let fixes = message.fixes.iter().map(|fix| Fix {
        title: fix.title,
        certain: fix.is_certain,
        edits: fix.edits.iter().map(edit).collect(),
    });
    page.json(&Diagnostic {
        severity: message.severity(),
        phase: message.phase_name(),
        code: message.code.as_deref(),
        message: &message.headline,
        file: message.path.as_deref(),
        place: places.next(),
        related: places.collect(),
        notes: message.notes,
        help: message.help.as_deref(),
        suggestion: message.suggestion.as_ref().map(edit),
        fixes: fixes.collect(),
        call_stack: &message.call_stack,
    });
}

pub(crate) fn add_summary(page: &mut Page, summary: &Summary) {
    page.json(&Totals {
        files: summary.files,
        programs: summary.programs,
        errors: summary.errors,
        warnings: summary.warnings,
        cut_short: summary.is_cut_short,
        elapsed_ms: summary.elapsed.as_micros() as f64 / 1e3,
        reparsed: summary.activity.reparsed,
        rechecked: summary.activity.rechecked,
        changed: summary.changes.iter().map(|change| change.path.display().to_string()).collect(),
        notices: summary.notices.clone(),
    });
}

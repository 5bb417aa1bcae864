//! One shape for all that is reported, whether a check, a running program or a file gave it.

use std::borrow::Cow;

use hulk_ir::Place;
use hulk_project::Problem;
use hulk_runtime::RuntimeError;
use hulk_source::{
    Db, Diagnostic, LineIndex, Phase, Position, Span, TextRange, TextSize, line_index,
};

use super::{Page, Tone};

#[derive(Default)]
pub(crate) struct Message<'a> {
    pub(super) is_warning: bool,
    /// `None` for trouble with the files or the command line.
    pub(super) phase: Option<Phase>,
    pub(super) code: Option<String>,
    pub(super) headline: String,
    /// The path of a problem that has no place in any source.
    pub(super) path: Option<String>,
    /// The first is the primary one.
    pub(super) marks: Vec<Mark<'a>>,
    pub(super) notes: &'a [String],
    pub(crate) help: Option<String>,
    /// A place, with the text to put there as its label.
    pub(super) suggestion: Option<Mark<'a>>,
    pub(super) call_stack: Vec<String>,
}

/// A labelled range of source.
pub(super) struct Mark<'a> {
    pub(super) source: Source<'a>,
    /// In the text of `source`, which may stop short of `end`.
    pub(super) range: TextRange,
    pub(super) start: Position,
    pub(super) end: Position,
    pub(super) label: &'a str,
}

/// A file, or as much of it as a compiled program has kept.
pub(super) struct Source<'a> {
    pub(super) path: Cow<'a, str>,
    pub(super) text: &'a str,
    pub(super) lines: Cow<'a, LineIndex>,
    /// Where in the file `text` begins.
    pub(super) origin: Position,
}

impl<'a> Message<'a> {
    pub(crate) fn error(headline: String) -> Message<'a> {
        Message { headline, ..Message::default() }
    }

    pub(crate) fn of_problem(problem: &Problem) -> Message<'a> {
        Message {
            code: Some(problem.code().to_string()),
            path: Some(problem.path.display().to_string()),
            help: problem.help(),
            ..Message::error(problem.message())
        }
    }

    pub(crate) fn of_diagnostic(db: &'a dyn Db, diagnostic: &'a Diagnostic) -> Message<'a> {
        let labels = std::iter::once(&diagnostic.primary).chain(&diagnostic.secondary);
        let suggestion = diagnostic.suggestion.as_ref();
        Message {
            is_warning: !diagnostic.is_error(),
            phase: Some(diagnostic.phase),
            code: Some(diagnostic.code.to_string()),
            marks: labels.map(|label| Mark::of_span(db, label.span, &label.message)).collect(),
            notes: &diagnostic.notes,
            help: diagnostic.help.clone(),
            suggestion: suggestion.map(|edit| Mark::of_span(db, edit.span, &edit.replacement)),
            ..Message::error(diagnostic.message.clone())
        }
    }

    pub(crate) fn of_runtime_error(error: &'a RuntimeError) -> Message<'a> {
        Message {
            phase: Some(Phase::Runtime),
            code: Some(error.code.to_string()),
            marks: error.place().map(Mark::of_place).into_iter().collect(),
            help: error.help.map(str::to_owned),
            call_stack: error.call_stack(),
            ..Message::error(error.message.clone())
        }
    }

    pub(super) fn severity(&self) -> &'static str {
        if self.is_warning { "warning" } else { "error" }
    }

    pub(super) fn phase_name(&self) -> &'static str {
        match self.phase {
            None => "input",
            Some(Phase::Lexical) => "lexical",
            Some(Phase::Syntactic) => "syntactic",
            Some(Phase::Semantic) => "semantic",
            Some(Phase::Runtime) => "runtime",
        }
    }

    pub(super) fn add_short_line(&self, page: &mut Page) {
        if let Some(Mark { source, start, .. }) = self.marks.first() {
            page.text(Tone::Plain, &format!("{}:{start}: ", source.path));
        }
        let code = self.code.as_ref().map(|code| format!("[{code}]")).unwrap_or_default();
        let tone = if self.is_warning { Tone::Warning } else { Tone::Bad };
        page.text(tone, &format!("{}{code}", self.severity()));
        page.line(Tone::Plain, &format!(": {}", self.headline));
    }

    pub(super) fn add_course_line(&self, page: &mut Page) {
        if self.phase.is_none() {
            self.add_short_line(page);
        } else if !self.is_warning {
            let nowhere = Position { line: 0, column: 0 };
            let Position { line, column } = self.marks.first().map_or(nowhere, |mark| mark.start);
            let phase = self.phase_name().to_uppercase();
            page.line(Tone::Plain, &format!("({line},{column}) {phase}: {}", self.headline));
        }
    }
}

impl<'a> Mark<'a> {
    fn of_span(db: &'a dyn Db, span: Span, label: &'a str) -> Mark<'a> {
        let source = Source {
            path: span.file.path(db).to_string_lossy(),
            text: span.file.text(db),
            lines: Cow::Borrowed(line_index(db, span.file)),
            origin: Position { line: 1, column: 1 },
        };
        Mark { source, range: span.range, start: span.start(db), end: span.end(db), label }
    }

    fn of_place(place: &'a Place) -> Mark<'a> {
        let text = &*place.text;
        let offset = |column: u32| {
            let before = text.chars().take(column.saturating_sub(place.text_column) as usize);
            before.map(TextSize::of).sum::<TextSize>()
        };
        let end_column = if place.end_line == place.line { place.end_column } else { u32::MAX };
        Mark {
            source: Source {
                path: Cow::Borrowed(&place.path),
                text,
                lines: Cow::Owned(LineIndex::new(text)),
                origin: Position { line: place.line, column: place.text_column },
            },
            range: TextRange::new(offset(place.column), offset(end_column.max(place.column))),
            start: Position { line: place.line, column: place.column },
            end: Position { line: place.end_line, column: place.end_column },
            label: "",
        }
    }
}

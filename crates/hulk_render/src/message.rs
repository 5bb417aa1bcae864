//! One shape for all that is reported, whether a check, a running program or a file gave it.

use std::borrow::Cow;
use std::path::Path;

use hulk_ir::Place;
use hulk_runtime::RuntimeError;
use hulk_source::{
    Code, Db, Diagnostic, Edit, LineIndex, Phase, Position, Span, TextRange, TextSize, line_index,
};

use crate::{Page, Tone};

#[derive(Default)]
pub struct Message<'a> {
    pub(crate) is_warning: bool,
    /// `None` for trouble with the files or the command line.
    pub(crate) phase: Option<Phase>,
    pub(crate) code: Option<String>,
    pub(crate) headline: String,
    /// The path of a problem that has no place in any source.
    pub(crate) path: Option<String>,
    /// The places that it points to. The first is where the mistake is.
    pub(crate) marks: Vec<Mark<'a>>,
    pub(crate) notes: &'a [String],
    pub help: Option<String>,
    /// A place, with the text to put there as its label.
    pub(crate) suggestion: Option<Mark<'a>>,
    pub(crate) fixes: Vec<MarkedFix<'a>>,
    pub(crate) call_stack: Vec<String>,
}

pub(crate) struct MarkedFix<'a> {
    pub(crate) title: &'a str,
    pub(crate) is_certain: bool,
    /// Each with the text to put there as its label.
    pub(crate) edits: Vec<Mark<'a>>,
}

/// A range of source, with the words to write under it.
pub(crate) struct Mark<'a> {
    pub(crate) source: Source<'a>,
    /// Offsets in `source.text`. If that text is only a part of the file, they stop at its end.
    pub(crate) range: TextRange,
    pub(crate) start: Position,
    pub(crate) end: Position,
    pub(crate) label: &'a str,
}

/// The text that a mark lies in: a whole file, or the one line that a compiled program has kept.
pub(crate) struct Source<'a> {
    pub(crate) path: Cow<'a, str>,
    pub(crate) text: &'a str,
    pub(crate) lines: Cow<'a, LineIndex>,
    /// Where in the file `text` begins.
    pub(crate) origin: Position,
}

impl<'a> Message<'a> {
    pub fn error(headline: String) -> Message<'a> {
        Message { headline, ..Message::default() }
    }

    /// An error about a path as a whole, such as a file that cannot be read.
    pub fn of_path(path: &Path, code: Code, headline: String) -> Message<'a> {
        Message {
            code: Some(code.to_string()),
            path: Some(path.display().to_string()),
            ..Message::error(headline)
        }
    }

    pub fn of_diagnostic(db: &'a dyn Db, diagnostic: &'a Diagnostic) -> Message<'a> {
        let labels = std::iter::once(&diagnostic.primary).chain(&diagnostic.secondary);
        let mark = |edit: &'a Edit| Mark::of_span(db, edit.span, &edit.replacement);
        let fixes = diagnostic.fixes.iter().map(|fix| MarkedFix {
            title: diagnostic.title_of(fix),
            is_certain: fix.is_certain(),
            edits: fix.edits.iter().map(mark).collect(),
        });
        Message {
            is_warning: !diagnostic.is_error(),
            phase: Some(diagnostic.phase),
            code: Some(diagnostic.code.to_string()),
            marks: labels.map(|label| Mark::of_span(db, label.span, &label.message)).collect(),
            notes: &diagnostic.notes,
            help: diagnostic.help.clone(),
            suggestion: diagnostic.suggestion().map(mark),
            fixes: fixes.collect(),
            ..Message::error(diagnostic.message.clone())
        }
    }

    pub fn of_runtime_error(error: &'a RuntimeError) -> Message<'a> {
        Message {
            phase: Some(Phase::Runtime),
            code: Some(error.code.to_string()),
            marks: error.place().map(Mark::of_place).into_iter().collect(),
            help: error.help.map(str::to_owned),
            call_stack: error.call_stack(),
            ..Message::error(error.message.clone())
        }
    }

    pub(crate) fn severity(&self) -> &'static str {
        if self.is_warning { "warning" } else { "error" }
    }

    pub(crate) fn phase_name(&self) -> &'static str {
        match self.phase {
            None => "input",
            Some(Phase::Lexical) => "lexical",
            Some(Phase::Syntactic) => "syntactic",
            Some(Phase::Semantic) => "semantic",
            Some(Phase::Runtime) => "runtime",
        }
    }

    pub(crate) fn add_short_line(&self, page: &mut Page) {
        if let Some(Mark { source, start, .. }) = self.marks.first() {
            page.text(Tone::Plain, &format!("{}:{start}: ", source.path));
        }
        let code = self.code.as_ref().map(|code| format!("[{code}]")).unwrap_or_default();
        let tone = if self.is_warning { Tone::Warning } else { Tone::Bad };
        page.text(tone, &format!("{}{code}", self.severity()));
        page.line(Tone::Plain, &format!(": {}", self.headline));
    }

    pub(crate) fn add_course_line(&self, page: &mut Page) {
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

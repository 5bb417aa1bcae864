//! A finished diagnostic: worded and placed, but not yet rendered.

use std::fmt;

use crate::{Edit, Fix, Span};

/// A stable identifier such as `E0301`, which `hulk explain` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Code(pub &'static str);

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Phase {
    Lexical,
    Syntactic,
    Semantic,
    Runtime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Severity {
    Error,
    /// A form outside the standard language: a warning, and an error under `--strict`.
    Relaxed,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub span: Span,
    /// May be empty, for a bare underline.
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub code: Code,
    pub phase: Phase,
    pub severity: Severity,
    /// A headline that makes sense without the source beside it.
    pub message: String,
    pub primary: Label,
    pub secondary: Vec<Label>,
    /// Facts that explain the headline.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// Ways to mend it, of which one is enough. The likeliest comes first.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn error(code: Code, phase: Phase, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            code,
            phase,
            severity: Severity::Error,
            message: message.into(),
            primary: Label { span, message: String::new() },
            secondary: Vec::new(),
            notes: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    pub fn with_severity(mut self, severity: Severity) -> Diagnostic {
        self.severity = severity;
        self
    }

    /// Words the primary label.
    pub fn with_label(mut self, message: impl Into<String>) -> Diagnostic {
        self.primary.message = message.into();
        self
    }

    pub fn with_secondary(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.secondary.push(Label { span, message: message.into() });
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    /// Adds a way to mend it, less likely than those that it has.
    pub fn with_fix(mut self, fix: Fix) -> Diagnostic {
        self.fixes.push(fix);
        self
    }

    /// Adds a fix of one edit that is only a guess.
    pub fn with_suggestion(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        self.with_fix(Fix::guess([Edit::replace(span, replacement)]))
    }

    /// Adds a fix of one edit whose meaning is beyond doubt.
    pub fn with_correction(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        self.with_fix(Fix::certain([Edit::replace(span, replacement)]))
    }

    pub fn clear_fixes(&mut self) {
        self.fixes.clear();
    }

    pub fn has_certain_fix(&self) -> bool {
        self.fixes.iter().any(Fix::is_certain)
    }

    /// The likeliest fix, if it is a single edit.
    pub fn suggestion(&self) -> Option<&Edit> {
        match &self.fixes.first()?.edits[..] {
            [edit] => Some(edit),
            _ => None,
        }
    }

    /// What to call one of its fixes in a menu.
    pub fn title_of<'a>(&'a self, fix: &'a Fix) -> &'a str {
        fix.title.as_ref().or(self.help.as_ref()).unwrap_or(&self.message)
    }

    /// A key that puts the diagnostics of one file in the order in which they are shown.
    pub fn order_in_file(&self) -> impl Ord {
        let range = self.primary.span.range;
        (range.start(), self.phase, range.end(), self.code, &self.message, &self.notes)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

//! Gathers a file's diagnostics, and leaves out those that a syntax error may have caused.

use std::cell::Cell;

use hulk_parsing::{MAX_ERRORS, TextRange, TextSize};
use hulk_source::{Code, Db, Diagnostic, Phase, Severity, SourceFile, Span, closest_name};
use rustc_hash::FxHashSet;

use crate::{Dialect, Parse, messages, quote};

/// A search for a near name reads every name in scope, so only the first errors get one.
const SUGGESTIONS: usize = 100;

/// A range of a file's text, about which something is to be said.
#[derive(Clone, Copy)]
pub struct Site<'db> {
    pub span: Span,
    source: &'db str,
}

impl<'db> Site<'db> {
    pub fn new(db: &'db dyn Db, file: SourceFile, range: TextRange) -> Site<'db> {
        Site { span: Span::new(file, range), source: file.text(db) }
    }

    /// Another range of the same file.
    pub fn at(self, range: TextRange) -> Site<'db> {
        Site { span: Span { range, ..self.span }, ..self }
    }

    pub fn text(self) -> &'db str {
        &self.source[self.span.range]
    }

    pub fn quoted(self) -> String {
        quote(self.text())
    }

    pub fn error(self, code: Code, phase: Phase, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, phase, self.span, message)
    }

    pub fn semantic_error(self, code: Code, message: impl Into<String>) -> Diagnostic {
        self.error(code, Phase::Semantic, message)
    }

    pub fn warning(self, code: Code, message: impl Into<String>) -> Diagnostic {
        self.semantic_error(code, message).with_severity(Severity::Warning)
    }
}

pub struct Report<'db> {
    start: Site<'db>,
    diagnostics: Vec<Diagnostic>,
    /// The sections that hold a syntax error, in order.
    damaged: Vec<TextRange>,
    /// Every word in them. Any may be a name whose declaration the parser did not see.
    damaged_words: FxHashSet<&'db str>,
    errors: usize,
    warnings: usize,
    suggestions: Cell<usize>,
}

impl<'db> Report<'db> {
    /// Starts with the errors of `parse`. The offsets in `boundaries`, in order, cut the file into
    /// sections that a syntax error in another cannot harm.
    pub fn new<K: Dialect>(
        db: &'db dyn Db,
        file: SourceFile,
        parse: &Parse<K>,
        boundaries: &[TextSize],
    ) -> Report<'db> {
        let start = Site::new(db, file, TextRange::default());
        let errors = parse.errors();
        // The parser stops recording at its limit, and after that no section can be trusted.
        let boundaries = if errors.len() < MAX_ERRORS { boundaries } else { &[] };
        let section_of = |offset| {
            let after = boundaries.partition_point(|boundary| *boundary <= offset);
            let from = after.checked_sub(1).map_or(TextSize::new(0), |last| boundaries[last]);
            TextRange::new(from, *boundaries.get(after).unwrap_or(&TextSize::of(start.source)))
        };
        let mut damaged: Vec<_> = errors.iter().map(|it| section_of(it.range.start())).collect();
        damaged.dedup();
        let words = |section: &TextRange| {
            start.source[*section].split(|next: char| !next.is_alphanumeric() && next != '_')
        };
        let worded = errors.iter().filter_map(|it| messages::word(&it.mistake, start.at(it.range)));
        Report {
            start,
            diagnostics: worded.collect(),
            damaged_words: damaged.iter().flat_map(words).collect(),
            damaged,
            errors: 0,
            warnings: 0,
            suggestions: Cell::new(SUGGESTIONS),
        }
    }

    pub fn site(&self, range: TextRange) -> Site<'db> {
        self.start.at(range)
    }

    pub fn has_syntax_errors(&self) -> bool {
        !self.damaged.is_empty()
    }

    /// Whether `range` reaches into a section that holds a syntax error.
    pub fn is_damaged(&self, range: TextRange) -> bool {
        let next = self.damaged.partition_point(|section| section.end() <= range.start());
        let starts_in_time =
            |section: &TextRange| section.start() < range.end() || section.start() == range.start();
        self.damaged.get(next).is_some_and(starts_in_time)
    }

    /// Whether a syntax error may have hidden a declaration of `name`, or be that declaration with
    /// its first letter in the wrong case.
    pub fn may_have_lost(&self, name: &str) -> bool {
        let (first, rest) = name.split_at(name.ceil_char_boundary(1));
        let spellings = [first.to_lowercase(), first.to_uppercase()];
        spellings.into_iter().any(|first| self.damaged_words.contains((first + rest).as_str()))
    }

    /// The candidate that `wrong` most likely misspells.
    fn closest<'a>(
        &self,
        wrong: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Option<&'a str> {
        self.suggestions.set(self.suggestions.get().checked_sub(1)?);
        closest_name(wrong, candidates)
    }

    /// Offers the candidate that the text of the diagnostic's span most likely misspells.
    pub fn suggest<'a>(
        &self,
        diagnostic: Diagnostic,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let span = diagnostic.primary.span;
        match self.closest(self.site(span.range).text(), candidates) {
            Some(near) => {
                diagnostic.with_help(format!("did you mean `{near}`?")).with_suggestion(span, near)
            }
            None => diagnostic,
        }
    }

    /// Adds what `word` says about `range`, unless a syntax error is to blame or there is too much.
    pub fn add(
        &mut self,
        range: TextRange,
        word: impl FnOnce(&Self, Site<'db>) -> Option<Diagnostic>,
    ) {
        if self.errors == MAX_ERRORS || self.is_damaged(range) {
            return;
        }
        let Some(diagnostic) = word(self, self.site(range)) else { return };
        let count = if diagnostic.is_error() { &mut self.errors } else { &mut self.warnings };
        if *count < MAX_ERRORS {
            *count += 1;
            self.diagnostics.push(diagnostic);
        }
    }

    /// The diagnostics in order of position.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.range.start());
        self.diagnostics
    }
}

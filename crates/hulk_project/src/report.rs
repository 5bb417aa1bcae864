//! The outcome of a check, in the order in which it is shown.

use std::sync::Arc;

use hulk_source::{Activity, Diagnostic, Phase, Severity, SourceFile, Span};

use crate::Problem;

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// By path, and only the files that have a diagnostic.
    pub by_file: Vec<FileDiagnostics>,
    /// Those that were [only counted](crate::Workspace::word_at_most).
    pub(crate) unworded_errors: usize,
    pub(crate) unworded_warnings: usize,
    /// By path.
    pub problems: Vec<Problem>,
    /// The places after which a file's diagnostics of one kind were no longer recorded.
    pub cutoffs: Vec<Span>,
    pub files: usize,
    pub programs: usize,
    pub activity: Activity,
}

#[derive(Clone, Debug)]
pub struct FileDiagnostics {
    pub file: SourceFile,
    /// By position. While no edit affects them, this is the same allocation in every report. Their
    /// lines may move all the same, since a label can be in an edited file.
    pub diagnostics: Arc<[Arc<Diagnostic>]>,
    errors: usize,
    failed_phase: Option<Phase>,
}

impl FileDiagnostics {
    pub(crate) fn new(file: SourceFile, diagnostics: Arc<[Arc<Diagnostic>]>) -> FileDiagnostics {
        let errors = || diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let (errors, failed_phase) = (errors().count(), errors().map(|error| error.phase).min());
        FileDiagnostics { file, diagnostics, errors, failed_phase }
    }
}

/// As `--strict` has it: a relaxed form is an error.
pub(crate) fn make_strict(diagnostic: &mut Arc<Diagnostic>) {
    if diagnostic.severity == Severity::Relaxed {
        Arc::make_mut(diagnostic).severity = Severity::Error;
    }
}

impl Report {
    /// A report of diagnostics that no workspace found, in the order given.
    pub fn of(diagnostics: &[Diagnostic], is_strict: bool) -> Report {
        let mut report = Report::default();
        for own in diagnostics.chunk_by(|a, b| a.primary.span.file == b.primary.span.file) {
            let mut list = Vec::from_iter(own.iter().cloned().map(Arc::new));
            for diagnostic in list.iter_mut().filter(|_| is_strict) {
                make_strict(diagnostic);
            }
            report.by_file.push(FileDiagnostics::new(own[0].primary.span.file, list.into()));
        }
        report
    }

    /// Those that are worded, by file and position.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.by_file.iter().flat_map(|file| file.diagnostics.iter()).map(|it| &**it)
    }

    /// Drops the worded diagnostics that are not wanted.
    pub fn retain(&mut self, is_wanted: impl Fn(&Diagnostic) -> bool) {
        for list in &mut self.by_file {
            let wanted = list.diagnostics.iter().filter(|it| is_wanted(it)).cloned();
            *list = FileDiagnostics::new(list.file, wanted.collect());
        }
        self.by_file.retain(|list| !list.diagnostics.is_empty());
    }

    /// The problems are errors too.
    pub fn errors(&self) -> usize {
        let worded: usize = self.by_file.iter().map(|list| list.errors).sum();
        self.problems.len() + worded + self.unworded_errors
    }

    pub fn warnings(&self) -> usize {
        let worded = self.by_file.iter().map(|list| list.diagnostics.len() - list.errors);
        worded.sum::<usize>() + self.unworded_warnings
    }

    /// The earliest phase that has an error.
    pub fn failed_phase(&self) -> Option<Phase> {
        self.by_file.iter().filter_map(|list| list.failed_phase).min()
    }
}

//! The outcome of a check, in the order in which it is shown.

use hulk_source::{Activity, Db, Diagnostic, Phase, Severity, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Language, MAX_ERRORS, Problem};

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// By file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// By path.
    pub problems: Vec<Problem>,
    /// The places after which a file's diagnostics of one sort were no longer recorded.
    pub cutoffs: Vec<Span>,
    pub files: usize,
    pub programs: usize,
    pub activity: Activity,
}

impl Report {
    /// Makes errors of the relaxed forms.
    pub fn make_strict(&mut self) {
        for diagnostic in &mut self.diagnostics {
            if diagnostic.severity == Severity::Relaxed {
                diagnostic.severity = Severity::Error;
            }
        }
    }

    /// Takes in the diagnostics of one program.
    pub(crate) fn add(&mut self, language: Language, diagnostics: Vec<Diagnostic>) {
        if diagnostics.len() >= MAX_ERRORS {
            let is_limited = |phase| language != Language::Hulk || phase != Phase::Semantic;
            let mut counts = FxHashMap::<_, usize>::default();
            for diagnostic in diagnostics.iter().filter(|it| is_limited(it.phase)) {
                let span = diagnostic.primary.span;
                let sort = (span.file, diagnostic.phase, diagnostic.is_error());
                let count = counts.entry(sort).or_default();
                *count += 1;
                self.cutoffs.extend((*count == MAX_ERRORS).then_some(span));
            }
        }
        self.diagnostics.extend(diagnostics);
    }

    pub fn errors(&self) -> usize {
        self.problems.len() + self.diagnostics.len() - self.warnings()
    }

    pub fn warnings(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| !diagnostic.is_error()).count()
    }

    /// The earliest phase that has an error.
    pub fn failed_phase(&self) -> Option<Phase> {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        errors.map(|error| error.phase).min()
    }

    pub fn sort(&mut self, db: &dyn Db) {
        let files = self.diagnostics.iter().map(|diagnostic| diagnostic.primary.span.file);
        let mut files: Vec<_> = files.collect::<FxHashSet<_>>().into_iter().collect();
        files.sort_by_cached_key(|file| file.path(db));
        let rank: FxHashMap<_, usize> = files.into_iter().zip(0..).collect();
        let place = |diagnostic: &Diagnostic| {
            let span = diagnostic.primary.span;
            (rank[&span.file], span.range.start(), diagnostic.phase, span.range.end())
        };
        self.diagnostics.sort_by(|a, b| {
            (place(a), a.code, &a.message, &a.notes).cmp(&(place(b), b.code, &b.message, &b.notes))
        });
        self.cutoffs.sort_by_key(|span| (span.file.path(db), span.range.start()));
        self.problems.sort_by(|a, b| a.path.cmp(&b.path));
        self.problems.dedup();
    }
}

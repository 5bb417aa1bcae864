//! The outcome of a check, in the order in which it is shown.

use hulk_source::{Activity, Db, Diagnostic, Phase, Severity};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Problem;

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// By file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// By path.
    pub problems: Vec<Problem>,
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
        self.problems.sort_by(|a, b| a.path.cmp(&b.path));
        self.problems.dedup();
    }
}

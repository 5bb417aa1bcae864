//! All that is wrong with a program.

use std::sync::Arc;

use hulk_source::{Diagnostic, Severity, SourceFile};

/// Which semantic diagnostics are put into words. Nobody reads the ten thousandth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    All,
    /// At least this many of each severity, by file and position. The rest may be only counted.
    First(usize),
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    /// By path, and only those that have a diagnostic.
    pub files: Vec<FileReport>,
    /// The semantic diagnostics that [`Wording::First`] has left out.
    pub unworded: Counts,
}

#[derive(Clone, Debug)]
pub struct FileReport {
    pub file: SourceFile,
    /// In the [order](Diagnostic::order_in_file) in which they are shown.
    ///
    /// A diagnostic that an edit has not affected is the same allocation as in the last report, and
    /// so is a list of only such. Its lines may still have moved: a label can be in an edited file.
    pub diagnostics: Arc<[Arc<Diagnostic>]>,
}

/// A number of diagnostics of each severity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub errors: usize,
    pub relaxed: usize,
    pub warnings: usize,
}

impl Counts {
    pub(crate) fn each(count: usize) -> Counts {
        Counts { errors: count, relaxed: count, warnings: count }
    }

    /// Applies `combine` to the two counts of each severity.
    pub(crate) fn combine(self, other: Counts, combine: fn(usize, usize) -> usize) -> Counts {
        Counts {
            errors: combine(self.errors, other.errors),
            relaxed: combine(self.relaxed, other.relaxed),
            warnings: combine(self.warnings, other.warnings),
        }
    }

    pub(crate) fn count_of(&mut self, severity: Severity) -> &mut usize {
        match severity {
            Severity::Error => &mut self.errors,
            Severity::Relaxed => &mut self.relaxed,
            Severity::Warning => &mut self.warnings,
        }
    }
}

impl Report {
    /// Those that are worded, by file and position.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.files.iter().flat_map(|file| file.diagnostics.iter()).map(|it| &**it)
    }
}

//! Advice that takes more than one program's view: the files beside it, and the other languages.

use hulk_source::{Db, Diagnostic, Interrupted, Phase, SourceFile, par_map};
use rustc_hash::FxHashMap;

use crate::{Language, messages};

/// For each name, the first of some files that declares it.
pub(crate) struct Declarations(FxHashMap<&'static str, SourceFile>);

impl Declarations {
    pub(crate) fn of(db: &dyn Db, files: &[SourceFile]) -> Result<Declarations, Interrupted> {
        let names = par_map(db, files, |db, file| hulk_sema::declared_names(db, *file))?;
        let by_file = names.into_iter().zip(files).rev();
        let pairs = by_file.flat_map(|(names, file)| names.into_iter().map(|name| (name, *file)));
        Ok(Declarations(pairs.collect()))
    }

    /// Where a name is undefined only because the file stands alone, says how to change that.
    pub(crate) fn suggest_manifest(&self, db: &dyn Db, diagnostics: &mut [Diagnostic]) {
        for diagnostic in diagnostics.iter_mut().filter(|it| hulk_sema::undefined_name(it)) {
            let span = diagnostic.primary.span;
            let name = &span.file.text(db)[span.range];
            if let Some(neighbour) = self.0.get(name).filter(|file| **file != span.file) {
                diagnostic.help = Some(messages::declared_by_neighbour(name, neighbour.path(db)));
                diagnostic.suggestion = None;
            }
        }
    }
}

/// Replaces the errors of a file that was only assumed to be HULK, if it is more likely not.
pub(crate) fn suggest_language(db: &dyn Db, diagnostics: &mut Vec<Diagnostic>) {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
    let first = errors.min_by_key(|error| (error.phase, error.primary.span.range.start()));
    let Some(first) = first else { return };
    let file = first.primary.span.file;
    let is_likelier = |language: &Language| {
        language.front_end().is_some_and(|front_end| {
            // What parses as HULK, as `x := 1; y := x` does, must be faultless in the other.
            (front_end.looks_like)(file.text(db))
                && (first.phase < Phase::Semantic
                    || !(front_end.check)(db, file).iter().any(Diagnostic::is_error))
        })
    };
    if let Some(language) = Language::ALL.into_iter().find(is_likelier) {
        *diagnostics = vec![messages::other_language(first, language)];
    }
}

//! Advice that takes more than one program's view: the files beside it, and the other languages.

use hulk_source::{Db, Diagnostic, Interrupted, Phase, SourceFile, TextSize, par_map};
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

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Where a name is undefined only because the file stands alone, says how to change that.
    pub(crate) fn suggest_manifest(&self, db: &dyn Db, diagnostics: &mut [Diagnostic]) {
        for diagnostic in diagnostics.iter_mut().filter(|it| hulk_sema::undefined_name(it)) {
            let span = diagnostic.primary.span;
            let name = &span.file.text(db)[span.range];
            if let Some(neighbour) = self.0.get(name).filter(|file| **file != span.file) {
                diagnostic.help = Some(messages::declared_by_neighbour(name, neighbour.path(db)));
                diagnostic.clear_fixes();
            }
        }
    }
}

/// Says which `--language` to pass, if a file that was only assumed to be HULK is more likely not.
pub(crate) fn suggest_language(db: &dyn Db, diagnostics: &mut Vec<Diagnostic>) {
    let Some(first) = diagnostics.iter().filter_map(progress).min() else { return };
    let Some(error) = diagnostics.iter_mut().find(|it| progress(it) == Some(first)) else { return };
    let file = error.primary.span.file;
    let gets_further = |language: &Language| {
        language.front_end().is_some_and(|front_end| {
            (front_end.looks_like)(file.text(db))
                && (front_end.check)(db, file).iter().filter_map(progress).all(|it| it > first)
        })
    };
    let Some(language) = Language::ALL.into_iter().find(gets_further) else { return };
    if error.phase == Phase::Semantic {
        // It parses as both, as `x := 1` does, and may well be HULK that lacks a `let`.
        error.notes.push(messages::perhaps_other_language(language));
    } else {
        *diagnostics = vec![messages::other_language(error, language)];
    }
}

/// For an error, how far a language got before it: whether past parsing, and to what offset.
fn progress(diagnostic: &Diagnostic) -> Option<(bool, TextSize)> {
    let offset = diagnostic.primary.span.range.start();
    diagnostic.is_error().then_some((diagnostic.phase == Phase::Semantic, offset))
}

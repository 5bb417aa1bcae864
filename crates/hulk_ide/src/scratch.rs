//! A program in a database of its own, for trying text that no file holds.

use std::path::Path;

use hulk_languages::{Compilation, Language};
use hulk_source::{Database, Diagnostic, SourceFile};

use crate::{Analysis, analyse};

pub struct Scratch {
    db: Database,
    compilation: Compilation,
}

impl Scratch {
    pub fn new(language: Language) -> Scratch {
        Scratch { db: Database::default(), compilation: Compilation::new(language) }
    }

    pub fn db(&self) -> &Database {
        &self.db
    }

    pub fn add(&mut self, path: &Path, text: String) -> SourceFile {
        let file = SourceFile::new(&self.db, path.to_owned(), text);
        self.compilation.update_file(file);
        file
    }

    /// Returns the file that takes the place of `file`.
    pub fn replace(&mut self, file: SourceFile, text: String) -> SourceFile {
        let path = file.path(&self.db).to_owned();
        self.compilation.remove_file(file);
        self.add(&path, text)
    }

    /// By file and position.
    pub fn check(&mut self) -> Vec<Diagnostic> {
        let checked = self.compilation.check(&mut self.db);
        let mut diagnostics = checked.expect("nobody else has this database's interrupt");
        diagnostics.sort_by_key(|it| {
            (it.primary.span.file.path(&self.db), it.primary.span.range.start(), it.code)
        });
        diagnostics
    }

    /// As of the last check.
    pub fn analysis(&self) -> Box<dyn Analysis + '_> {
        analyse(&self.db, &self.compilation)
    }

    /// Only for HULK.
    pub(crate) fn program(&self) -> &hulk_sema::Program {
        self.compilation.hulk().expect("the language is HULK")
    }
}

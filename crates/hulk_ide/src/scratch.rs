//! A program in a database of its own, for trying text that no file holds.

use std::path::Path;

use hulk_report::ReportedProgram;
use hulk_source::{Database, Diagnostic, SourceFile};

use crate::Analysis;

#[derive(Default)]
pub struct Scratch {
    db: Database,
    program: ReportedProgram,
}

impl Scratch {
    pub fn db(&self) -> &Database {
        &self.db
    }

    pub fn add(&mut self, path: &Path, text: String) -> SourceFile {
        let file = SourceFile::new(&self.db, path.to_owned(), text);
        self.program.add_file(file);
        file
    }

    /// Returns the file that takes the place of `file`.
    pub fn replace(&mut self, file: SourceFile, text: String) -> SourceFile {
        let path = file.path(&self.db).to_owned();
        self.program.remove_file(file);
        self.add(&path, text)
    }

    /// By file and position.
    pub fn check(&mut self) -> Vec<Diagnostic> {
        let checked = self.program.check(&mut self.db);
        let mut diagnostics = checked.expect("nobody else has this database's interrupt");
        diagnostics.sort_by_key(|it| {
            (it.primary.span.file.path(&self.db), it.primary.span.range.start(), it.code)
        });
        diagnostics
    }

    /// As of the last check.
    pub fn analysis(&self) -> Analysis<'_> {
        Analysis::new(&self.db, &self.program)
    }

    /// The last check must have found no error.
    pub(crate) fn lower(&self) -> hulk_ir::Module {
        hulk_lower::lower(&self.program.view(&self.db))
    }

    /// Every signature in `file`, as of the last check.
    pub(crate) fn signatures(&self, file: SourceFile) -> String {
        self.program.dump_types(&self.db, file)
    }
}

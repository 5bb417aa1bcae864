//! A program of files in memory, which a test can edit, check and run.

use std::collections::BTreeMap;

use hulk_report::ReportedProgram;
use hulk_source::{Database, Diagnostic, SourceFile};

#[derive(Default)]
pub(crate) struct Fixture {
    pub(crate) db: Database,
    pub(crate) program: ReportedProgram,
    files: BTreeMap<String, SourceFile>,
}

impl Fixture {
    pub(crate) fn new(files: &[(&str, &str)]) -> Fixture {
        let mut fixture = Fixture::default();
        files.iter().for_each(|(path, text)| fixture.write(path, text));
        fixture
    }

    /// Adds a file, or replaces its text.
    pub(crate) fn write(&mut self, path: &str, text: &str) {
        match self.files.get(path) {
            Some(&file) => {
                hulk_sema::edit_file(&mut self.db, file, text.to_owned());
                self.program.file_changed(file);
            }
            None => {
                let file = SourceFile::new(&self.db, path.into(), text.to_owned());
                self.files.insert(path.to_owned(), file);
                self.program.add_file(file);
            }
        }
    }

    pub(crate) fn file(&self, path: &str) -> SourceFile {
        self.files[path]
    }

    pub(crate) fn remove(&mut self, path: &str) {
        self.program.remove_file(self.files.remove(path).expect("the file exists"));
    }

    /// By file and position.
    pub(crate) fn check(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = self.program.check(&mut self.db).expect("nothing interrupts");
        diagnostics.sort_by_key(|it| {
            let span = it.primary.span;
            (span.file.path(&self.db).to_owned(), span.range.start(), it.code, it.message.clone())
        });
        diagnostics
    }

    /// One line for each diagnostic: `path:line: CODE message`.
    pub(crate) fn report(&mut self) -> String {
        let diagnostics = self.check();
        let line = |it: &Diagnostic| {
            let span = it.primary.span;
            let (path, line) = (span.file.path(&self.db).display(), span.start(&self.db).line);
            format!("{path}:{line}: {} {}\n", it.code, it.message)
        };
        diagnostics.iter().map(line).collect()
    }

    /// Every file with its macro calls replaced, as of the last check.
    pub(crate) fn expanded(&self) -> String {
        self.files.values().map(|&file| self.program.dump_expanded(&self.db, file)).collect()
    }

    /// How inference got to the types of the last check.
    pub(crate) fn trace(&self) -> String {
        self.program.dump_inference(&self.db)
    }

    /// Every signature in every file, as of the last check.
    pub(crate) fn types(&self) -> String {
        self.files.values().map(|&file| self.program.dump_types(&self.db, file)).collect()
    }
}

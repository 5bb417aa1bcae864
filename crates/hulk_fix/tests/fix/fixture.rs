//! A checked program in memory, with a draft of it.

use std::io::{self, Write};

use hulk_fix::{Draft, Scope};
use hulk_languages::{Compilation, Compiled, Language};
use hulk_runtime::{Console, RunOptions};
use hulk_source::{Database, Diagnostic, Fix, SourceFile};

pub(crate) struct Fixture {
    pub(crate) db: Database,
    pub(crate) files: Vec<SourceFile>,
    /// By position.
    pub(crate) diagnostics: Vec<Diagnostic>,
    compilation: Compilation,
}

impl Fixture {
    pub(crate) fn new(text: &str) -> Fixture {
        Fixture::of_files(Language::Hulk, &[("main", text)])
    }

    pub(crate) fn of_files(language: Language, files: &[(&str, &str)]) -> Fixture {
        let mut db = Database::default();
        let file = |&(path, text): &(&str, &str)| SourceFile::new(&db, path.into(), text.into());
        let files: Vec<SourceFile> = files.iter().map(file).collect();
        let mut compilation = Compilation::new(language);
        for &file in &files {
            compilation.update_file(file);
        }
        let mut diagnostics = compilation.check(&mut db).unwrap();
        diagnostics.sort_by_key(|it| (it.primary.span.file, it.primary.span.range.start()));
        Fixture { db, files, diagnostics, compilation }
    }

    pub(crate) fn errors(&self) -> usize {
        self.diagnostics.iter().filter(|it| it.is_error()).count()
    }

    /// One line for each diagnostic.
    pub(crate) fn report(&self) -> String {
        let line = |it: &Diagnostic| {
            format!("    {} {} {}\n", it.primary.span.start(&self.db), it.code, it.message)
        };
        self.diagnostics.iter().map(line).collect()
    }

    pub(crate) fn draft(&self) -> Draft {
        let mut draft = Draft::new(self.compilation.language());
        draft.copy(&self.db, self.files.iter().copied());
        draft
    }

    /// The first file's text with one fix.
    pub(crate) fn with_fix(&self, fix: &Fix) -> String {
        hulk_fix::apply(self.files[0].text(&self.db), &fix.edits).expect("edits that can be made")
    }

    /// The first file's text as `hulk fix` leaves it.
    pub(crate) fn mended(&self) -> String {
        let changed = self.draft().mend(Scope::EVERYTHING).files.into_iter().next();
        changed.map_or_else(|| self.files[0].text(&self.db).to_owned(), |(_, text)| text)
    }

    /// What it prints, and the code of the error that stops it. `None` if it does not check.
    pub(crate) fn output(&self) -> Option<String> {
        if self.errors() > 0 {
            return None;
        }
        let Compiled::Module(module) = self.compilation.compile(&self.db) else { return None };
        let module = hulk_ir::Verified::new(&module).unwrap();
        let mut printed = Bounded(Vec::new());
        let result =
            hulk_vm::run(module, &RunOptions::default(), Console::new(&[][..], &mut printed));
        let ending = result.err().map(|error| format!("stops with {}\n", error.code));
        Some(String::from_utf8_lossy(&printed.0).into_owned() + &ending.unwrap_or_default())
    }
}

/// Ends a program that would print for ever.
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() > 1 << 16 {
            return Err(io::ErrorKind::BrokenPipe.into());
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

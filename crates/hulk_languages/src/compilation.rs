//! The files of one program, and what its compiler keeps between checks.

use hulk_report::{Report, Wording};
use hulk_source::{Database, Diagnostic, Interrupted, SourceFile};
use rustc_hash::FxHashSet;

use crate::Language;
use crate::language::report_of;

pub struct Compilation {
    language: Language,
    files: FxHashSet<SourceFile>,
    hulk: Option<hulk_report::ReportedProgram>,
    /// Only for a YAPL program of several files.
    pub(crate) joined: Option<hulk_yapl::Joined>,
}

impl Compilation {
    pub fn new(language: Language) -> Compilation {
        let hulk = (language == Language::Hulk).then(hulk_report::ReportedProgram::default);
        Compilation { language, files: FxHashSet::default(), hulk, joined: None }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    /// In no particular order.
    pub fn files(&self) -> impl ExactSizeIterator<Item = SourceFile> {
        self.files.iter().copied()
    }

    /// Its file, if it has exactly one.
    pub fn only_file(&self) -> Option<SourceFile> {
        self.files().next().filter(|_| self.files.len() == 1)
    }

    /// What the last check learnt of a HULK program.
    pub fn hulk(&self) -> Option<&hulk_sema::Program> {
        self.hulk.as_deref()
    }

    /// Adds a file, or takes note that its text was set. Says whether it is new.
    pub fn update_file(&mut self, file: SourceFile) -> bool {
        let is_new = self.files.insert(file);
        match &mut self.hulk {
            Some(hulk) if is_new => hulk.add_file(file),
            Some(hulk) => hulk.file_changed(file),
            None => {}
        }
        is_new
    }

    /// Says whether the file was there.
    pub fn remove_file(&mut self, file: SourceFile) -> bool {
        if let Some(hulk) = &mut self.hulk {
            hulk.remove_file(file);
        }
        self.files.remove(&file)
    }

    /// All that is wrong with the program. After an interruption, call it again to go on.
    pub fn report(&mut self, db: &mut Database, wording: Wording) -> Result<Report, Interrupted> {
        if let Some(hulk) = &mut self.hulk {
            return hulk.report(db, wording);
        }
        if self.language == Language::Yapl && self.files.len() > 1 {
            let mut files = Vec::from_iter(self.files());
            files.sort_by_key(|file| file.path(db));
            let joined = self.joined.get_or_insert_with(|| hulk_yapl::Joined::new(db));
            return Ok(report_of(joined.check(db, &files)));
        }
        let single_file = self.language.front_end().zip(self.only_file());
        Ok(single_file.map(|(front_end, file)| front_end.report(db, file)).unwrap_or_default())
    }

    /// Like [`Compilation::report`], with a copy of every diagnostic, by file and position.
    pub fn check(&mut self, db: &mut Database) -> Result<Vec<Diagnostic>, Interrupted> {
        Ok(self.report(db, Wording::All)?.diagnostics().cloned().collect())
    }
}

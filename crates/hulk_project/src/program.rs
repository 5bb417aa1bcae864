//! The programs of a workspace: which files each has, which need a check, and what it found.

use std::path::Path;
use std::sync::Arc;

use hulk_languages::{Compilation, Compiled, Language, Report, Stage, Wording};
use hulk_source::{Database, Db, Interrupted, SourceFile, par_map};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProgramKind {
    /// A directory with a manifest.
    Project,
    /// A directory without one, in which at most one HULK file has a main expression.
    Folder,
    File,
    /// All the files of one language, [on request](crate::Workspace::join_programs). Its path is the
    /// name of the language.
    Joined,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ProgramId {
    pub(crate) kind: ProgramKind,
    pub(crate) path: Arc<Path>,
}

pub struct Program {
    id: ProgramId,
    compilation: Compilation,
    last_check: u64,
}

impl Program {
    pub fn kind(&self) -> ProgramKind {
        self.id.kind
    }

    /// The absolute path of its directory, or of its only file.
    pub fn path(&self) -> &Path {
        &self.id.path
    }

    pub fn language(&self) -> Language {
        self.compilation.language()
    }

    /// In no particular order.
    pub fn files(&self) -> impl Iterator<Item = SourceFile> {
        self.compilation.files()
    }

    pub fn compilation(&self) -> &Compilation {
        &self.compilation
    }

    /// What the last check learnt of a HULK program.
    pub fn hulk(&self) -> Option<&hulk_sema::Program> {
        self.compilation.hulk()
    }

    pub(crate) fn id(&self) -> &ProgramId {
        &self.id
    }

    /// A number that no other check in the same database has.
    pub(crate) fn last_check(&self) -> u64 {
        self.last_check
    }

    /// Whether neither its file's ending nor the `chosen` language says what it is.
    pub(crate) fn is_assumed_to_be_hulk(&self, chosen: Option<Language>) -> bool {
        self.kind() == ProgramKind::File
            && chosen.is_none()
            && Language::of_path(self.path()).is_none()
    }

    /// See [`Compilation::dump`].
    pub fn dump(&self, db: &Database, file: SourceFile, stage: Stage) -> Option<String> {
        self.compilation.dump(db, file, stage)
    }

    /// See [`Compilation::compile`].
    pub fn compile(&self, db: &Database) -> Compiled {
        self.compilation.compile(db)
    }
}

#[derive(Default)]
pub(crate) struct Programs {
    all: FxHashMap<ProgramId, Program>,
    file_count: usize,
    unchecked: FxHashSet<ProgramId>,
    /// Only of programs that have diagnostics, so that the others cost nothing after a save.
    reports: FxHashMap<ProgramId, Report>,
    /// How many checks of a program there have been.
    checks: u64,
}

impl Programs {
    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn file_count(&self) -> usize {
        self.file_count
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Program> {
        self.all.values()
    }

    pub(crate) fn get(&self, id: &ProgramId) -> Option<&Program> {
        self.all.get(id)
    }

    /// What the last check found, for each program in which it found something.
    pub(crate) fn reports(&self) -> impl Iterator<Item = (&Program, &Report)> {
        self.reports.iter().map(|(id, report)| (&self.all[id], report))
    }

    /// Adds a file to a program, or tells it that the file has changed.
    pub(crate) fn update(&mut self, id: &ProgramId, language: Language, file: SourceFile) {
        let program = self.all.entry(id.clone()).or_insert_with(|| Program {
            id: id.clone(),
            compilation: Compilation::new(language),
            last_check: 0,
        });
        self.file_count += usize::from(program.compilation.update_file(file));
        self.unchecked.insert(id.clone());
    }

    pub(crate) fn remove(&mut self, id: &ProgramId, file: SourceFile) {
        let Some(program) = self.all.get_mut(id) else { return };
        self.file_count -= usize::from(program.compilation.remove_file(file));
        if program.compilation.files().len() == 0 {
            self.all.remove(id);
            self.unchecked.remove(id);
            self.reports.remove(id);
        } else {
            self.unchecked.insert(id.clone());
        }
    }

    pub(crate) fn check(
        &mut self,
        db: &mut Database,
        wording: impl Fn(&Program) -> Wording,
    ) -> Result<(), Interrupted> {
        let mut single_files = Vec::new();
        let mut hulk_programs = Vec::new();
        for id in &self.unchecked {
            let program = &self.all[id];
            match program.language().front_end().zip(program.compilation.only_file()) {
                Some((front_end, file)) => single_files.push((id.clone(), front_end, file)),
                None => hulk_programs.push(id.clone()),
            }
        }
        let found =
            par_map(db, &single_files, |db, (_, front_end, file)| front_end.report(db, *file))?;
        for ((id, ..), report) in single_files.into_iter().zip(found) {
            self.record(id, report);
        }
        for id in hulk_programs {
            db.interrupt().check()?;
            #[cfg(debug_assertions)]
            panic_on_request(db, &self.all[&id]);
            if let Some(program) = self.all.get_mut(&id) {
                let wording = wording(program);
                let report = program.compilation.report(db, wording)?;
                self.record(id, report);
            }
        }
        // Iterating over a hash set costs its capacity, so one that was once large must shrink.
        self.unchecked.shrink_to_fit();
        Ok(())
    }

    fn record(&mut self, id: ProgramId, report: Report) {
        self.unchecked.remove(&id);
        self.checks += 1;
        if let Some(program) = self.all.get_mut(&id) {
            program.last_check = self.checks;
        }
        if report.files.is_empty() {
            self.reports.remove(&id);
        } else {
            self.reports.insert(id, report);
        }
    }
}

/// Lets tests see what a bug does: a check panics if a file holds the text of `HULK_PANIC_ON`.
#[cfg(debug_assertions)]
fn panic_on_request(db: &Database, program: &Program) {
    if let Ok(trigger) = std::env::var("HULK_PANIC_ON") {
        assert!(!program.files().any(|file| file.text(db).contains(&trigger)), "as requested");
    }
}

//! The programs of a workspace: which files each has, which need a check, and what it found.

use std::path::Path;
use std::sync::Arc;

use hulk_languages::{Compilation, Compiled, Language, Stage};
use hulk_source::{Database, Db, Diagnostic, Interrupted, SourceFile, par_map};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ProgramKind {
    /// A directory with a manifest.
    Project,
    /// A directory without one, in which at most one HULK file has a main expression.
    Folder,
    File,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ProgramId {
    pub(crate) kind: ProgramKind,
    pub(crate) path: Arc<Path>,
}

pub struct Program {
    id: ProgramId,
    compilation: Compilation,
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
    /// Only programs that have some, so that a report costs nothing for the others.
    diagnostics: FxHashMap<ProgramId, Vec<Diagnostic>>,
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

    pub(crate) fn diagnostics(&self) -> impl Iterator<Item = (&Program, &[Diagnostic])> {
        self.diagnostics.iter().map(|(id, diagnostics)| (&self.all[id], diagnostics.as_slice()))
    }

    pub(crate) fn lacking_a_name(&self) -> impl Iterator<Item = &Program> {
        let lacking =
            self.diagnostics().filter(|(_, all)| all.iter().any(hulk_report::undefined_name));
        lacking.map(|(program, _)| program).filter(|program| program.language() == Language::Hulk)
    }

    /// Adds a file to a program, or tells it that the file has changed.
    pub(crate) fn update(&mut self, id: &ProgramId, language: Language, file: SourceFile) {
        let program = self
            .all
            .entry(id.clone())
            .or_insert_with(|| Program { id: id.clone(), compilation: Compilation::new(language) });
        self.file_count += usize::from(program.compilation.update_file(file));
        self.unchecked.insert(id.clone());
    }

    pub(crate) fn remove(&mut self, id: &ProgramId, file: SourceFile) {
        let Some(program) = self.all.get_mut(id) else { return };
        self.file_count -= usize::from(program.compilation.remove_file(file));
        if program.compilation.files().len() == 0 {
            self.all.remove(id);
            self.unchecked.remove(id);
            self.diagnostics.remove(id);
        } else {
            self.unchecked.insert(id.clone());
        }
    }

    pub(crate) fn check(&mut self, db: &mut Database) -> Result<(), Interrupted> {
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
            par_map(db, &single_files, |db, (_, front_end, file)| (front_end.check)(db, *file))?;
        for ((id, ..), diagnostics) in single_files.into_iter().zip(found) {
            self.record(id, diagnostics);
        }
        for id in hulk_programs {
            db.interrupt().check()?;
            #[cfg(debug_assertions)]
            panic_on_request(db, &self.all[&id]);
            if let Some(program) = self.all.get_mut(&id) {
                let diagnostics = program.compilation.check(db)?;
                self.record(id, diagnostics);
            }
        }
        // Iterating over a hash set costs its capacity, so one that was once large must shrink.
        self.unchecked.shrink_to_fit();
        Ok(())
    }

    fn record(&mut self, id: ProgramId, diagnostics: Vec<Diagnostic>) {
        self.unchecked.remove(&id);
        if diagnostics.is_empty() {
            self.diagnostics.remove(&id);
        } else {
            self.diagnostics.insert(id, diagnostics);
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

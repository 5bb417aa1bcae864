//! Finds the errors that are due to which files make up a program.
//!
//! A missing name may be declared just outside the program: in a file beside it, in one that a second
//! main expression has parted from it, or in an ignored one. Such files are read only once some name
//! is missing, and an index of what they declare follows their changes.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hulk_languages::FileReport;
use hulk_source::{Code, Db, Diagnostic, Interrupted, SourceFile, par_map};
use rustc_hash::FxHashMap;

use super::Workspace;
use crate::hints::Hint;
use crate::layout::Home;
use crate::{Language, Program, ProgramKind};

const DECLARED_TWICE: Code = Code("E0305");

/// What is declared by the HULK files that are in no program, or are one by themselves.
#[derive(Default)]
pub(super) struct OutsideNames {
    files_by_name: FxHashMap<&'static str, BTreeSet<Arc<Path>>>,
    names_by_file: FxHashMap<Arc<Path>, Vec<&'static str>>,
    /// Files that have changed since `update`, as `file_changed` was given them.
    unindexed: BTreeMap<Arc<Path>, Option<SourceFile>>,
    version: u64,
}

impl OutsideNames {
    /// While this stays the same, so does the hint for a given diagnostic.
    pub(super) fn version(&self) -> u64 {
        self.version
    }

    /// For a change in which files there are, or in which of them have a main expression.
    pub(super) fn layout_changed(&mut self) {
        self.version += 1;
    }

    /// `source` is `None` for a file that is gone, or that shares a program with others.
    pub(super) fn file_changed(&mut self, path: &Arc<Path>, source: Option<SourceFile>) {
        if source.is_some() || self.names_by_file.contains_key(path) {
            self.unindexed.insert(Arc::clone(path), source);
        } else {
            self.unindexed.remove(path);
        }
    }

    pub(super) fn update(&mut self, db: &dyn Db) -> Result<(), Interrupted> {
        let files: Vec<_> = self.unindexed.values().copied().collect();
        let declared = par_map(db, &files, |db, file| {
            file.map(|file| hulk_sema::declared_names(db, file)).unwrap_or_default()
        })?;
        for (path, names) in std::mem::take(&mut self.unindexed).into_keys().zip(declared) {
            let old_names = self.names_by_file.remove(&path).unwrap_or_default();
            if names != old_names {
                self.version += 1;
                self.remove_names(&path, &old_names);
                for name in &names {
                    self.files_by_name.entry(name).or_default().insert(Arc::clone(&path));
                }
            }
            if !names.is_empty() {
                self.names_by_file.insert(path, names);
            }
        }
        Ok(())
    }

    fn remove_names(&mut self, path: &Path, names: &[&'static str]) {
        for name in names {
            let files = self.files_by_name.entry(name).or_default();
            files.remove(path);
            if files.is_empty() {
                self.files_by_name.remove(name);
            }
        }
    }
}

impl Workspace {
    /// Asks the next scan for the files that may declare a missing name. Says whether there are new ones.
    pub(super) fn request_files_for_hints(&mut self) -> bool {
        for (program, found) in self.programs.reports() {
            let lacks_a_name =
                |it: &FileReport| self.amended_lists.lacks_a_name(it.file, &it.diagnostics);
            if program.language() != Language::Hulk || !found.files.iter().any(lacks_a_name) {
                continue;
            }
            if !std::mem::replace(&mut self.request.reads_ignored, true) {
                self.needs_scan |= self.layout.ignores_something;
            }
            if let Some(directory) = program.path().parent().filter(|path| path.is_absolute())
                && program.kind() == ProgramKind::File
                && !self.layout.has_files_of(directory)
            {
                self.needs_scan |= self.request.neighbourhoods.insert(directory.to_owned());
            }
        }
        self.needs_scan
    }

    pub(super) fn hint(&self, program: &Program, diagnostic: &Diagnostic) -> Option<Hint> {
        if program.language() != Language::Hulk {
            return None;
        }
        if hulk_report::undefined_name(diagnostic) {
            let span = diagnostic.primary.span;
            return self.hint_for_missing_name(program, &span.file.text(&self.db)[span.range]);
        }
        let is_joined = program.kind() == ProgramKind::Folder;
        (is_joined && diagnostic.code == DECLARED_TWICE).then_some(Hint::Joined)
    }

    pub(super) fn hint_for_missing_name(&self, program: &Program, name: &str) -> Option<Hint> {
        let declaring = self.outside_names.files_by_name.get(name)?;
        let below = |directory| {
            let from = declaring.range::<Path, _>((Bound::Included(directory), Bound::Unbounded));
            let below = from.take_while(move |path| path.starts_with(directory));
            below.filter(|path| ***path != *program.path())
        };
        let home = match program.kind() {
            ProgramKind::Project => Home::Project(program.path().into()),
            ProgramKind::Folder => Home::Folder(program.path().into()),
            ProgramKind::Joined => return None,
            ProgramKind::File => self.files.get(program.path())?.home.clone(),
        };
        let (Home::Project(directory) | Home::Folder(directory)) = &home else {
            let directory = program.path().parent().filter(|path| path.is_absolute())?;
            let neighbour = below(directory).find(|path| {
                path.parent() == Some(directory)
                    && self.files[*path].home != Home::Ignored
                    && self.request.language_in_walk(path) == Some(Language::Hulk)
            })?;
            return Some(Hint::DeclaredByNeighbour(neighbour.file_name()?.into()));
        };
        if let Some(mains) = self.two_mains_in(directory) {
            // A file in the same directory is the likelier one.
            let nearest_first = below(program.path().parent()?).chain(below(directory));
            if let Some(file) =
                nearest_first.map(|path| &self.files[path]).find(|it| it.home == home)
            {
                let file = file.source.path(&self.db).to_owned();
                return Some(Hint::DeclaredInPartedFile { file, mains });
            }
        }
        let mut ignored = below(directory).filter_map(|path| self.layout.ignored_sources.get(path));
        let ignored = ignored.find(|ignored| ignored.would_be_in == home)?;
        Some(Hint::DeclaredInIgnoredFile(ignored.shown.clone()))
    }

    /// The first two files of a folder that end in a main expression, if it has two.
    fn two_mains_in(&self, directory: &Path) -> Option<[PathBuf; 2]> {
        let mains = self.folders.get(directory)?.mains.iter();
        let mut shown = mains.map(|path| self.files[path].source.path(&self.db).to_owned());
        Some([shown.next()?, shown.next()?])
    }
}

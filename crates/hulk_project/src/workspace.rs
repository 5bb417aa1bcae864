//! The database, kept in step with the files on disk and in editors.
//!
//! A change goes through three steps, each of which remembers what is left when it is interrupted:
//! `loading` reads files, `grouping` puts them into programs, and `checking` makes the report.
//! For a change to a known file, none of them looks at any other file.

mod checking;
mod garbage;
mod grouping;
mod loading;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hulk_source::{Database, Decoded, Encoding, SourceFile};
use rustc_hash::FxHashMap;

use crate::layout::{Home, Layout, Request, Root, locate};
use crate::program::{ProgramId, Programs};
use crate::read::Stamp;
use crate::walk::{IGNORE_FILE, is_skipped};
use crate::{Language, MANIFEST, Problem, Program, Unreadable};

#[derive(Default)]
pub struct Workspace {
    db: Database,
    request: Request,
    /// Text that stands in for what is on disk.
    buffers: FxHashMap<PathBuf, Result<Decoded, Unreadable>>,

    layout: Layout,
    needs_scan: bool,
    /// Files that may differ from what the database has.
    unread: BTreeSet<Arc<Path>>,
    files: FxHashMap<Arc<Path>, File>,
    /// Files that could not be read, or only as Windows-1252.
    troubled: BTreeSet<Arc<Path>>,
    changes: BTreeMap<PathBuf, ChangeKind>,

    /// Files whose programs have not heard of their last change.
    ungrouped: BTreeSet<Arc<Path>>,
    folders: FxHashMap<Arc<Path>, grouping::Folder>,
    programs: Programs,
    /// The last report depended on what neighbours declare.
    consulted_neighbours: bool,
    weight: garbage::Weight,
}

/// A file that is in the database.
struct File {
    source: SourceFile,
    language: Language,
    home: Home,
    stamp: Option<Stamp>,
    /// The text of an unreadable file is empty.
    reading: Result<Encoding, Unreadable>,
    /// The folder that counts its main expression.
    main_of: Option<Arc<Path>>,
    program: Option<ProgramId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Change {
    /// As reports show it.
    pub path: PathBuf,
    pub kind: ChangeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeKind {
    Added,
    Modified,
    Removed,
}

/// What a path on disk is to a workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relevance {
    /// A source file, a manifest or a `.gitignore`, present or possible.
    File,
    /// A directory or a link.
    Structure,
}

impl Workspace {
    /// `language` is for files whose ending does not tell.
    pub fn new(language: Option<Language>) -> Workspace {
        Workspace { request: Request { language, ..Request::default() }, ..Workspace::default() }
    }

    /// Has a directory stand for its own HULK program, if it has one, and not for all below it.
    pub fn prefer_one_program(&mut self) {
        self.request.wants_one_program = true;
    }

    /// It lasts, as do its files, until [`Workspace::collect_garbage`] or [`Workspace::restart`].
    pub fn db(&self) -> &Database {
        &self.db
    }

    /// Takes in a file or a directory. Reports spell the paths below it as `path` is spelt.
    pub fn add_root(&mut self, path: &Path) {
        self.request.roots.push(Root::new(path));
        self.needs_scan = true;
    }

    pub fn remove_root(&mut self, path: &Path) {
        self.request.roots.retain(|root| root.typed != path);
        self.needs_scan = true;
    }

    /// Takes in, or replaces, a program that is on no disk, such as standard input.
    pub fn set_text(&mut self, name: &Path, contents: Result<Decoded, Unreadable>) {
        self.request.texts.insert(name.to_owned());
        self.buffers.insert(name.to_owned(), contents);
        self.reload(name);
    }

    /// Uses `text` in place of the file at `path`, which need not exist. A file that no root leads
    /// to must also be added with [`Workspace::add_root`].
    pub fn set_buffer(&mut self, path: &Path, text: String) {
        let path = locate(path);
        self.reload(&path);
        self.buffers.insert(path, Ok(Decoded { text, encoding: Encoding::Utf8 }));
    }

    /// Goes back to what is on disk.
    pub fn close_buffer(&mut self, path: &Path) {
        let path = locate(path);
        self.buffers.remove(&path);
        self.reload(&path);
        self.needs_scan |= !path.is_file();
    }

    /// Hears that something happened at `path`. This is a hint: the next check reads and compares.
    pub fn path_changed(&mut self, path: &Path) {
        self.located_path_changed(&locate(path));
    }

    /// Has the next check compare everything with the disk, for when hints were lost.
    pub fn rescan(&mut self) {
        self.needs_scan = true;
    }

    /// The file at `path`, as of the last check.
    pub fn file(&self, path: &Path) -> Option<SourceFile> {
        self.find(path).map(|file| file.source)
    }

    /// The program that the file at `path` is part of, as of the last check.
    pub fn program_of(&self, path: &Path) -> Option<&Program> {
        self.programs.get(self.find(path)?.program.as_ref()?)
    }

    /// In order of path.
    pub fn programs(&self) -> Vec<&Program> {
        let mut programs: Vec<_> = self.programs.iter().collect();
        programs.sort_by_key(|program| program.path());
        programs
    }

    /// The files that were named or lie in a named directory, in order of path.
    pub fn requested_files(&self) -> impl Iterator<Item = (SourceFile, &Program)> {
        let requested = self.layout.files.iter().filter(|(_, found)| found.is_requested);
        requested.filter_map(|(path, _)| {
            let file = self.files.get(path)?;
            Some((file.source, self.programs.get(file.program.as_ref()?)?))
        })
    }

    /// The roots and directories that could not be listed.
    pub fn problems(&self) -> &[Problem] {
        &self.layout.problems
    }

    fn find(&self, path: &Path) -> Option<&File> {
        self.files.get(path).or_else(|| self.files.get(&*locate(path)))
    }

    /// `None` if nothing that happens at `path` can change a report.
    pub(crate) fn relevance(&self, path: &Path) -> Option<Relevance> {
        let name = path.file_name()?;
        if self.files.contains_key(path) || name == MANIFEST || name == IGNORE_FILE {
            return Some(Relevance::File);
        }
        if self.layout.landmarks.contains(path) {
            return Some(if path.is_file() { Relevance::File } else { Relevance::Structure });
        }
        if is_skipped(name) || !self.layout.listed.contains(path.parent()?) {
            return None;
        }
        if self.request.language_in_walk(path).is_some() {
            return Some(Relevance::File);
        }
        (path.is_dir() || path.is_symlink()).then_some(Relevance::Structure)
    }

    pub(crate) fn located_path_changed(&mut self, path: &Path) {
        self.reload(path);
        let is_plain_file = path.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
        self.needs_scan |= !is_plain_file || self.layout.landmarks.contains(path);
    }

    fn reload(&mut self, path: &Path) {
        if let Some(file) = self.files.get_mut(path) {
            file.stamp = None;
        }
        match self.layout.files.get_key_value(path) {
            Some((path, _)) => _ = self.unread.insert(Arc::clone(path)),
            None => self.needs_scan = true,
        }
    }

    pub(crate) fn has_changes(&self) -> bool {
        !self.changes.is_empty()
    }

    /// What has changed since the last call, in order of path.
    pub fn take_changes(&mut self) -> Vec<Change> {
        let changes = std::mem::take(&mut self.changes);
        changes.into_iter().map(|(path, kind)| Change { path, kind }).collect()
    }
}

//! The database, kept in step with the files on disk and in editors.
//!
//! A change goes through four steps, each of which remembers what is left when it is interrupted:
//! `loading` reads files, `grouping` puts them into programs, `checking` runs their compilers, and
//! `reporting` gathers what those found. For a change to a known file, none of them reads another.

mod checking;
mod garbage;
mod grouping;
mod hinting;
mod loading;
mod mending;
mod reporting;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hulk_source::{Database, Decoded, Encoding, SourceFile};
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::mending::{Mending, Rewrite};
use crate::identity::{Identity, locate};
use crate::layout::{Home, IGNORE_FILE, Layout, REPOSITORY_MARK, Request, Root, is_skipped};
use crate::program::{ProgramId, Programs};
use crate::read::Stamp;
use crate::{Language, MANIFEST, Problem, Program, Unreadable};

#[derive(Default)]
pub struct Workspace {
    db: Database,
    request: Request,
    /// In the order in which they were last set. Of several on one file, the last counts.
    buffers: Vec<Buffer>,

    layout: Layout,
    needs_scan: bool,
    /// Paths that have changed and are no known source file.
    unexplored: BTreeSet<PathBuf>,
    /// Files that may differ from what the database has.
    unread: BTreeSet<Arc<Path>>,
    files: FxHashMap<Arc<Path>, File>,
    /// Files that were read or removed since a watcher last asked.
    recently_read: FxHashSet<Identity>,
    /// Files that could not be read, or only as Windows-1252.
    badly_read: BTreeSet<Arc<Path>>,
    changes: BTreeMap<PathBuf, ChangeKind>,

    /// Files whose programs have not heard of their last change.
    ungrouped: BTreeSet<Arc<Path>>,
    folders: FxHashMap<Arc<Path>, grouping::Folder>,
    programs: Programs,
    joins_programs: bool,
    is_strict: bool,
    most_worded: Option<usize>,
    amended_lists: reporting::AmendedLists,
    outside_names: hinting::OutsideNames,
    /// The last report has a missing name, so a file that is in no program may change it.
    lacks_a_name: bool,
    memory: garbage::MemoryUse,
}

/// Text that stands in for what is on disk.
struct Buffer {
    /// As it was given.
    path: PathBuf,
    identity: Identity,
    contents: Result<Decoded, Unreadable>,
}

/// A file that is in the database.
struct File {
    source: SourceFile,
    language: Language,
    home: Home,
    stamp: Option<Stamp>,
    /// The text of an unreadable file is empty.
    reading: Result<Encoding, Unreadable>,
    /// If it has a main expression, the folder among whose `mains` it is.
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

    /// Makes one program of all the HULK files, and one of all the YAPL files. It comes before the
    /// first check.
    pub fn join_programs(&mut self) {
        self.joins_programs = true;
    }

    /// It lasts, as do its files, until [`Workspace::collect_garbage`] or [`Workspace::restart`].
    pub fn db(&self) -> &Database {
        &self.db
    }

    /// Takes in a file or a directory. Reports spell the paths below it as `path` is spelt.
    pub fn add_root(&mut self, path: &Path) {
        self.request.roots.push(Root::new(path));
        self.needs_scan |= !self.is_in_named_directory(path);
    }

    /// Undoes one [`Workspace::add_root`].
    pub fn remove_root(&mut self, path: &Path) {
        if let Some(index) = self.request.roots.iter().position(|root| root.typed == path) {
            self.request.roots.remove(index);
            self.needs_scan |= !self.is_in_named_directory(path);
        }
    }

    fn is_in_named_directory(&self, file: &Path) -> bool {
        let identity = self.identify(file);
        let language = Language::of_path(file);
        let mut entries = self.layout.entries_of(&identity);
        entries.any(|(_, found)| found.is_in_named_directory && Some(found.language) == language)
    }

    /// Takes in, or replaces, a program that is on no disk, such as standard input.
    pub fn set_text(&mut self, name: &Path, contents: Result<Decoded, Unreadable>) {
        self.request.texts.insert(name.to_owned());
        self.put_buffer(name, Identity::of_resolved(name), contents);
    }

    /// Uses `text` in place of the file at `path`, by whichever paths programs reach that file. It
    /// need not exist. If no root leads to it, it must also be added with [`Workspace::add_root`].
    pub fn set_buffer(&mut self, path: &Path, text: String) {
        self.put_buffer(path, self.identify(path), Ok(Decoded { text, encoding: Encoding::Utf8 }));
    }

    fn put_buffer(
        &mut self,
        path: &Path,
        identity: Identity,
        contents: Result<Decoded, Unreadable>,
    ) {
        self.reload(&identity);
        self.buffers.retain(|buffer| buffer.path != path);
        self.buffers.push(Buffer { path: path.to_owned(), identity, contents });
    }

    /// Undoes [`Workspace::set_buffer`] or [`Workspace::set_text`].
    pub fn close_buffer(&mut self, path: &Path) {
        let identity = self.identify(path);
        self.buffers.retain(|buffer| buffer.path != path);
        self.reload(&identity);
        self.needs_scan |= self.request.texts.remove(path) || !path.is_file();
    }

    /// Hears that something happened at `path`, and says whether that may change the report. This
    /// is a hint: the next check reads and compares.
    pub fn path_changed(&mut self, path: &Path) -> bool {
        let path = locate(path);
        let matters = self.may_matter(&path);
        if matters {
            self.located_path_changed(&path);
        }
        matters
    }

    /// Unlike a watcher, an editor reports on directories that we never asked about, and need not
    /// report a new directory along with the files in it.
    fn may_matter(&self, path: &Path) -> bool {
        let layout = &self.layout;
        let Some(listed) = path.ancestors().position(|above| layout.listed.contains_key(above))
        else {
            let is_source = self.request.language_in_walk(path).is_some();
            return is_source || path.is_dir() || self.relevance(path).is_some();
        };
        match path.ancestors().take(listed).last() {
            Some(entry) if !layout.landmarks.contains(path) => match self.is_passed_over(entry) {
                // Inside it, only the way to a named file or directory matters.
                true => {
                    path.parent().is_some_and(|parent| layout.landmarks.contains(parent))
                        && self.relevance(path).is_some()
                        && entry != path
                }
                false => self.relevance(entry).is_some(),
            },
            _ => true,
        }
    }

    fn is_passed_over(&self, path: &Path) -> bool {
        path.is_dir()
            && (self.layout.passed_over.contains(path) || path.file_name().is_some_and(is_skipped))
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

    /// The file at `path` as each program has it. There are several if links lead to it.
    pub fn files_at(&self, path: &Path) -> Vec<(SourceFile, &Program)> {
        let identity = self.identify(path);
        let files = self.layout.entries_of(&identity).filter_map(|(path, _)| self.files.get(path));
        files.filter_map(|it| Some((it.source, self.programs.get(it.program.as_ref()?)?))).collect()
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
        self.find_entry(path).map(|(_, file)| file)
    }

    fn find_entry(&self, path: &Path) -> Option<(&Arc<Path>, &File)> {
        let entry = |path: &Path| self.files.get_key_value(path);
        entry(path).or_else(|| entry(&locate(path))).or_else(|| {
            self.layout.entries_of(&self.identify(path)).find_map(|(path, _)| entry(path))
        })
    }

    /// Asks the disk only about a path that is no buffer's.
    fn identify(&self, path: &Path) -> Identity {
        let buffer = self.buffers.iter().find(|buffer| buffer.path.as_os_str() == path.as_os_str());
        buffer.map_or_else(|| Identity::of(path), |buffer| buffer.identity.clone())
    }

    /// `None` if nothing that happens at `path` can change a report.
    pub(crate) fn relevance(&self, path: &Path) -> Option<Relevance> {
        let name = path.file_name()?;
        if self.files.contains_key(path) || name == MANIFEST || name == IGNORE_FILE {
            return Some(Relevance::File);
        }
        if name == REPOSITORY_MARK {
            let was_repository = self.layout.repositories.contains(path.parent()?);
            return (path.exists() != was_repository).then_some(Relevance::Structure);
        }
        if self.layout.landmarks.contains(path) {
            return Some(if path.is_file() { Relevance::File } else { Relevance::Structure });
        }
        if is_skipped(name) || !self.layout.listed.contains_key(path.parent()?) {
            return None;
        }
        if self.request.language_in_walk(path).is_some() {
            return Some(Relevance::File);
        }
        (path.is_dir() || path.is_symlink()).then_some(Relevance::Structure)
    }

    pub(crate) fn located_path_changed(&mut self, path: &Path) {
        let identity = Identity::of_resolved(path);
        if self.layout.entries_of(&identity).next().is_none() {
            self.unexplored.insert(path.to_owned());
            return;
        }
        self.reload(&identity);
        self.needs_scan |= !path.symlink_metadata().is_ok_and(|metadata| metadata.is_file());
    }

    /// Has the next check read a file again, or look for it if it is not known.
    fn reload(&mut self, identity: &Identity) {
        let mut is_known = false;
        for (path, _) in self.layout.entries_of(identity) {
            is_known = true;
            self.unread.insert(Arc::clone(path));
            if let Some(file) = self.files.get_mut(path) {
                file.stamp = None;
            }
        }
        self.needs_scan |= !is_known;
    }

    pub(crate) fn take_recently_read(&mut self) -> impl Iterator<Item = PathBuf> + use<> {
        std::mem::take(&mut self.recently_read).into_iter().map(|file| file.path().to_owned())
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

//! Which files the given paths stand for, and which directory each of them belongs to.
//!
//! A [`Request`] is what the user named. A scan turns it into a [`Layout`]: the source files, and
//! also the directories and links that were looked at on the way, so that a watcher can tell whether
//! an event matters. For `hulk check src`, where `src/hulk.toml` exists, the layout has every HULK
//! file below `src` with the home `Project(src)`.

mod ignore_rules;
mod listing;
mod scan;
mod walk;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) use self::ignore_rules::{IGNORE_FILE, REPOSITORY_MARK};
use self::listing::Listings;
use self::walk::Place;
pub(crate) use self::walk::is_skipped;
use crate::identity::Identity;
use crate::{Language, Problem};

/// Makes one program of the HULK files below it.
pub const MANIFEST: &str = "hulk.toml";

/// What decides the program that a file is part of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Home {
    /// A directory with a manifest.
    Project(Arc<Path>),
    /// A directory without one: a single program, or as many as it has files.
    Folder(Arc<Path>),
    /// A program by itself.
    Alone,
    /// In no program. It lies beside a file that stands alone, and may declare what that one lacks.
    Neighbour,
    /// In no program, because of a `.gitignore`. It may declare what a program lacks.
    Ignored,
}

impl Home {
    pub(crate) fn is_only_for_hints(&self) -> bool {
        matches!(self, Home::Neighbour | Home::Ignored)
    }
}

pub(crate) struct IgnoredSource {
    pub(crate) shown: PathBuf,
    pub(crate) would_be_in: Home,
}

/// A source file that a scan found.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    /// As reports spell it.
    pub(crate) shown: PathBuf,
    pub(crate) identity: Identity,
    pub(crate) language: Language,
    pub(crate) home: Home,
    /// It was named or lies in a named directory, rather than only sharing a program with such.
    pub(crate) is_requested: bool,
    /// It lies in a named directory, so naming it as well changes nothing.
    pub(crate) is_in_named_directory: bool,
}

/// A file or directory that was named.
pub(crate) struct Root {
    pub(crate) typed: PathBuf,
    /// Worked out when it is named, since the current directory may itself be deleted and made again.
    absolute: PathBuf,
}

impl Root {
    pub(crate) fn new(typed: &Path) -> Root {
        let absolute = std::path::absolute(typed).unwrap_or_else(|_| typed.to_owned());
        Root { typed: typed.to_owned(), absolute }
    }
}

/// What a scan is asked to find.
#[derive(Default)]
pub(crate) struct Request {
    pub(crate) roots: Vec<Root>,
    /// Names of programs that are on no disk.
    pub(crate) texts: BTreeSet<PathBuf>,
    /// Directories whose HULK files are wanted as neighbours.
    pub(crate) neighbourhoods: BTreeSet<PathBuf>,
    /// Ignored HULK files are wanted too, since a name is missing.
    pub(crate) reads_ignored: bool,
    /// For files whose ending does not tell.
    pub(crate) language: Option<Language>,
    /// A directory stands for its own HULK program, if it has one, and not for all below it.
    pub(crate) wants_one_program: bool,
}

#[derive(Default)]
pub(crate) struct Layout {
    /// By absolute path.
    pub(crate) files: BTreeMap<Arc<Path>, Found>,
    /// The keys of `files` that lead through a link. Several programs may share a file that way.
    aliases: FxHashMap<Identity, Vec<Arc<Path>>>,
    pub(crate) problems: Vec<Problem>,
    /// By absolute path, if the request reads them. Each is in `files` too.
    pub(crate) ignored_sources: FxHashMap<Arc<Path>, IgnoredSource>,
    /// A `.gitignore` kept out a HULK file or a directory.
    pub(crate) ignores_something: bool,
    /// Directories that a walk came to and did not enter, as when a `.gitignore` names them.
    pub(crate) passed_over: FxHashSet<PathBuf>,
    /// Directories in which any new entry may matter, with each way by which a walk went through.
    pub(crate) listed: FxHashMap<PathBuf, Vec<Place>>,
    /// Every directory, link and target of a link that the layout depends on.
    pub(crate) landmarks: FxHashSet<PathBuf>,
    /// Those landmarks that matter even with no source below them: named paths, links and their
    /// targets, and directories that could not be read.
    anchors: FxHashSet<PathBuf>,
    /// The top directories of the git repositories that were met.
    pub(crate) repositories: FxHashSet<PathBuf>,
    pub(crate) listings: Listings,
}

impl Layout {
    /// Whether the HULK files directly in `directory` are all in `files`.
    pub(crate) fn has_files_of(&self, directory: &Path) -> bool {
        self.listed.get(directory).is_some_and(|ways| ways.iter().any(|way| !way.is_ignored()))
    }

    /// Forgets the directories at and below `path`, unless a source or an anchor is there.
    fn forget_if_unimportant(&mut self, path: &Path) -> bool {
        let first_file = self.files.range(Arc::<Path>::from(path)..).next();
        if first_file.is_some_and(|(file, _)| file.starts_with(path)) {
            return false;
        }
        if self.landmarks.contains(path) {
            if self.anchors.iter().any(|anchor| anchor.starts_with(path)) {
                return false;
            }
            self.listed.retain(|directory, _| !directory.starts_with(path));
            for directories in [&mut self.landmarks, &mut self.passed_over, &mut self.repositories]
            {
                directories.retain(|directory| !directory.starts_with(path));
            }
        }
        self.passed_over.remove(path);
        true
    }

    /// The entries of `files` that are this file.
    pub(crate) fn entries_of<'a>(
        &'a self,
        identity: &'a Identity,
    ) -> impl Iterator<Item = (&'a Arc<Path>, &'a Found)> {
        let aliases = self.aliases.get(identity).into_iter().flatten().map(|path| &**path);
        let paths = std::iter::once(identity.path()).chain(aliases);
        let entries = paths.filter_map(|path| self.files.get_key_value(path));
        entries.filter(move |(_, found)| found.identity == *identity)
    }
}

/// The source files in and below some paths, without regard to programs.
pub struct Listing {
    pub files: Vec<(PathBuf, Language)>,
    pub problems: Vec<Problem>,
}

pub fn list_sources(roots: &[PathBuf], language: Option<Language>) -> Listing {
    let roots = roots.iter().map(|root| Root::new(root)).collect();
    let request = Request { roots, language, ..Request::default() };
    let layout = request.scan(Listings::default(), &[], &mut |_| {});
    let requested = layout.files.into_values().filter(|found| found.is_requested);
    Listing {
        files: requested.map(|found| (found.shown, found.language)).collect(),
        problems: layout.problems,
    }
}

impl Request {
    /// The language of a file that is met in a directory, or `None` if it is no source. With
    /// `--language`, `.txt` files are sources too.
    pub(crate) fn language_in_walk(&self, path: &Path) -> Option<Language> {
        let is_text = || path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("txt"));
        Language::of_path(path).or_else(|| self.language.filter(|_| is_text()))
    }
}

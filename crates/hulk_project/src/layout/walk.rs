//! Finds the source files below a directory, minding `.gitignore`, hidden files and links.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ignore_rules::{IGNORE_FILE, IgnoreRules, REPOSITORY_MARK};
use super::listing::EntryKind;
use super::scan::Scan;
use super::{Found, Home, IgnoredSource};
use crate::identity::Identity;
use crate::{Language, MANIFEST, Problem};

/// How many levels of an ignored directory are searched for a missing name. It may be huge.
const IGNORED_LEVELS: u8 = 2;

/// Which files a walk looks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Everything,
    /// HULK files, down to the next manifest.
    OneProject,
    /// HULK files in the directory itself.
    Neighbours,
}

/// A file or directory that a walk has come to, with all that it inherits from the way there.
#[derive(Clone)]
pub(crate) struct Place {
    /// By the way that the walk took.
    path: PathBuf,
    /// With links resolved.
    real: PathBuf,
    /// As reports spell it.
    shown: PathBuf,
    home: Home,
    /// The directory of `home`, with links resolved.
    real_home: Arc<Path>,
    rules: IgnoreRules,
    /// How many ignored directories the way has entered.
    ignored_levels: u8,
    reach: Reach,
}

impl Place {
    pub(super) fn is_ignored(&self) -> bool {
        self.ignored_levels > 0
    }

    fn child(&self, name: &OsStr) -> Place {
        Place {
            path: self.path.join(name),
            real: self.real.join(name),
            shown: self.shown.join(name),
            home: self.home.clone(),
            real_home: Arc::clone(&self.real_home),
            rules: self.rules.clone(),
            ..*self
        }
    }
}

struct Walk<'a, 'b> {
    scan: &'a mut Scan<'b>,
    files: Vec<(Arc<Path>, Found)>,
    /// A program gets each real file once, however many links lead to it.
    seen: FxHashSet<(Arc<Path>, OsString)>,
    /// Followed last, so that a file is known by its own name rather than a link's.
    links: VecDeque<Place>,
}

/// `directory` has no links in it.
pub(super) fn walk(
    scan: &mut Scan<'_>,
    directory: &Path,
    shown: PathBuf,
    reach: Reach,
) -> Vec<(Arc<Path>, Found)> {
    let repository = directory.ancestors().find(|above| above.join(REPOSITORY_MARK).exists());
    scan.layout.repositories.extend(repository.map(Path::to_owned));
    let real_home = Arc::<Path>::from(directory);
    let start = Place {
        path: directory.to_owned(),
        real: directory.to_owned(),
        shown,
        home: Home::Folder(Arc::clone(&real_home)),
        real_home,
        rules: repository.map(|top| IgnoreRules::inherited(directory, top)).unwrap_or_default(),
        ignored_levels: 0,
        reach,
    };
    let mut walk = Walk::new(scan);
    walk.directory(start, true);
    while let Some(link) = walk.links.pop_front() {
        walk.follow(link);
    }
    walk.files
}

/// Walks one entry of a directory that was walked before. Says whether it holds a source, or a link
/// that might lead to one.
pub(super) fn finds_source(scan: &mut Scan<'_>, parent: &Place, name: &OsStr) -> bool {
    let metadata = parent.real.join(name).symlink_metadata().ok();
    let mut walk = Walk::new(scan);
    if let Some(kind) = metadata.and_then(|metadata| EntryKind::of(metadata.file_type())) {
        walk.entry(parent, name, kind);
    }
    !walk.files.is_empty() || !walk.links.is_empty() || !walk.scan.ignored_files.is_empty()
}

impl<'a, 'b> Walk<'a, 'b> {
    fn new(scan: &'a mut Scan<'b>) -> Walk<'a, 'b> {
        Walk { scan, files: Vec::new(), seen: FxHashSet::default(), links: VecDeque::new() }
    }

    fn directory(&mut self, mut place: Place, is_start: bool) {
        // Watched before it is listed, so that no file can arrive unseen in between.
        self.scan.depend_on_directory(&place.real);
        self.scan.layout.listed.entry(place.real.clone()).or_default();
        let entries = match self.entries(&place.real) {
            Ok(entries) => entries,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return,
            Err(_) if place.reach == Reach::Neighbours || place.is_ignored() => return,
            Err(error) => {
                self.scan.depend_on_path(&place.real);
                return self.scan.layout.problems.push(Problem::unreadable(&place.shown, error));
            }
        };
        let holds = |wanted: &str| entries.iter().any(|(name, _)| name == wanted);
        if holds(REPOSITORY_MARK) {
            self.scan.layout.repositories.insert(place.real.clone());
            place.rules.enter_repository();
        }
        if holds(MANIFEST) {
            if (place.reach == Reach::OneProject && !is_start) || place.is_ignored() {
                return;
            }
            place.home = Home::Project(place.path.as_path().into());
            place.real_home = place.real.as_path().into();
        }
        if !place.is_ignored() && !self.is_new(&place) {
            return;
        }
        if holds(IGNORE_FILE) {
            place.rules.read(&place.path);
        }
        for (name, kind) in &entries {
            self.entry(&place, name, *kind);
        }
        self.scan.layout.listed.entry(place.real.clone()).or_default().push(place);
    }

    /// Those that may matter, in order of name, unsaved files included.
    fn entries(&mut self, directory: &Path) -> std::io::Result<Vec<(OsString, EntryKind)>> {
        let request = self.scan.request;
        let is_wanted = |name: &OsStr| {
            request.language_in_walk(Path::new(name)).is_some()
                || [MANIFEST, IGNORE_FILE, REPOSITORY_MARK].iter().any(|special| name == *special)
        };
        let mut entries = self.scan.layout.listings.list(directory, is_wanted)?.to_vec();
        let unsaved = self.scan.buffers.iter().filter(|path| path.parent() == Some(directory));
        entries
            .extend(unsaved.filter_map(|path| Some((path.file_name()?.into(), EntryKind::File))));
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
        Ok(entries)
    }

    fn entry(&mut self, parent: &Place, name: &OsStr, kind: EntryKind) {
        match kind {
            _ if is_skipped(name) => {}
            EntryKind::Link if parent.is_ignored() => {}
            EntryKind::Link => self.links.push_back(parent.child(name)),
            EntryKind::File => self.file(parent.child(name)),
            EntryKind::Directory => self.subdirectory(parent.child(name)),
        }
    }

    fn subdirectory(&mut self, mut place: Place) {
        let mut enters = place.reach != Reach::Neighbours;
        if enters && (place.is_ignored() || place.rules.ignore_directory(&place.path)) {
            self.scan.layout.ignores_something = true;
            place.ignored_levels += 1;
            enters = self.scan.request.reads_ignored && place.ignored_levels <= IGNORED_LEVELS;
        }
        if enters {
            self.directory(place, false);
        } else {
            self.scan.layout.passed_over.insert(place.real);
        }
    }

    fn file(&mut self, place: Place) {
        let Some(language) = self.scan.request.language_in_walk(&place.path) else { return };
        let is_ignored = place.is_ignored() || place.rules.ignore_file(&place.path);
        let home = match (place.reach, language, is_ignored) {
            (Reach::Neighbours, Language::Hulk, false) => Home::Neighbour,
            (Reach::Neighbours, ..) => return,
            (_, Language::Hulk, false) => place.home.clone(),
            (_, Language::Hulk, true) => Home::Ignored,
            (Reach::Everything, _, false) => Home::Alone,
            _ => return,
        };
        self.scan.layout.ignores_something |= is_ignored;
        let is_wanted =
            if is_ignored { self.scan.request.reads_ignored } else { self.is_new(&place) };
        if !is_wanted {
            return;
        }
        if place.real.as_os_str() != place.path.as_os_str() {
            self.scan.depend_on_path(&place.real);
        }
        let is_requested = place.reach == Reach::Everything && !is_ignored;
        let path = Arc::<Path>::from(place.path);
        let found = Found {
            shown: place.shown,
            identity: Identity::of_resolved(place.real),
            language,
            home,
            is_requested,
            is_in_named_directory: is_requested,
        };
        if is_ignored {
            let source = IgnoredSource { shown: found.shown.clone(), would_be_in: place.home };
            self.scan.layout.ignored_sources.entry(Arc::clone(&path)).or_insert(source);
            self.scan.ignored_files.push((path, found));
        } else {
            self.files.push((path, found));
        }
    }

    fn follow(&mut self, mut link: Place) {
        let Some(target) = self.scan.resolve_link(&link.real) else { return };
        if link.real.starts_with(&target) {
            return;
        }
        link.real = target;
        if link.real.is_dir() {
            self.subdirectory(link);
        } else if link.real.is_file() {
            self.file(link);
        }
    }

    fn is_new(&mut self, place: &Place) -> bool {
        self.seen.insert((Arc::clone(&place.real_home), place.real.clone().into()))
    }
}

/// Hidden files and editors' backups.
pub(crate) fn is_skipped(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    matches!(name, [b'.' | b'~', ..] | [.., b'~'] | [b'#', .., b'#'])
}

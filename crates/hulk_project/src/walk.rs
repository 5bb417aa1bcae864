//! Lists the source files below a directory, minding `.gitignore`, hidden files and links.

use std::collections::VecDeque;
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::Gitignore;
use rustc_hash::FxHashSet;

use crate::identity::Identity;
use crate::layout::{Found, Home, Scan};
use crate::{Language, MANIFEST, Problem};

pub(crate) const IGNORE_FILE: &str = ".gitignore";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Everything,
    /// HULK files, down to the next manifest.
    OneProject,
    /// HULK files in the directory itself.
    Neighbours,
}

/// A file or directory that the walk has come to.
#[derive(Clone)]
struct Place {
    /// By the way that the walk took.
    path: PathBuf,
    /// With links resolved.
    real: PathBuf,
    shown: PathBuf,
    home: Home,
    /// The directory of `home`, with links resolved.
    real_home: Arc<Path>,
    /// Outermost first.
    ignores: Vec<Arc<Gitignore>>,
}

#[derive(Clone, Copy)]
enum Kind {
    File,
    Directory,
    Link,
}

struct Walk<'a, 'b> {
    scan: &'a mut Scan<'b>,
    reach: Reach,
    files: Vec<(Arc<Path>, Found)>,
    /// A program gets each real file once, however many links lead to it.
    seen: FxHashSet<(Arc<Path>, OsString)>,
    /// Followed last, so that a file is known by its own name rather than a link's.
    links: VecDeque<Place>,
}

/// `directory` has no links in it.
pub(crate) fn walk(
    scan: &mut Scan<'_>,
    directory: &Path,
    shown: PathBuf,
    reach: Reach,
) -> Vec<(Arc<Path>, Found)> {
    let real_home = Arc::<Path>::from(directory);
    let start = Place {
        path: directory.to_owned(),
        real: directory.to_owned(),
        shown,
        home: Home::Folder(Arc::clone(&real_home)),
        real_home,
        ignores: inherited_ignores(directory),
    };
    let mut walk =
        Walk { scan, reach, files: Vec::new(), seen: FxHashSet::default(), links: VecDeque::new() };
    walk.directory(start, true);
    while let Some(link) = walk.links.pop_front() {
        walk.follow(link);
    }
    walk.files
}

impl Walk<'_, '_> {
    fn directory(&mut self, mut place: Place, is_start: bool) {
        // Watched before it is listed, so that no file can arrive unseen in between.
        self.scan.depend_on_directory(&place.real);
        self.scan.layout.listed.insert(place.real.clone());
        let children = match self.children(&place.real) {
            Ok(children) => children,
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => return,
            Err(_) if self.reach == Reach::Neighbours => return,
            Err(error) => {
                return self.scan.layout.problems.push(Problem::unreadable(&place.shown, error));
            }
        };
        let holds = |wanted: &str| children.iter().any(|(name, _)| name == wanted);
        if holds(MANIFEST) {
            if self.reach == Reach::OneProject && !is_start {
                return;
            }
            place.home = Home::Project(place.path.as_path().into());
            place.real_home = place.real.as_path().into();
        }
        if !self.is_new(&place.real_home, &place.real) {
            return;
        }
        if holds(IGNORE_FILE) {
            place.ignores.extend(read_ignores(&place.path));
        }
        for (name, kind) in children {
            let is_source = self.scan.language_in_walk(Path::new(&name)).is_some();
            if is_skipped(&name) || (matches!(kind, Kind::File) && !is_source) {
                continue;
            }
            let child = Place {
                path: place.path.join(&name),
                real: place.real.join(&name),
                shown: place.shown.join(&name),
                home: place.home.clone(),
                real_home: Arc::clone(&place.real_home),
                ignores: place.ignores.clone(),
            };
            match kind {
                Kind::Link => self.links.push_back(child),
                Kind::File => self.file(child),
                Kind::Directory => self.subdirectory(child),
            }
        }
    }

    /// In order of name, unsaved files included. Pipes and devices are left out.
    fn children(&self, directory: &Path) -> std::io::Result<Vec<(OsString, Kind)>> {
        let mut children = Vec::new();
        for entry in fs::read_dir(directory)?.flatten() {
            match entry.file_type() {
                Ok(kind) if kind.is_file() => children.push((entry.file_name(), Kind::File)),
                Ok(kind) if kind.is_dir() => children.push((entry.file_name(), Kind::Directory)),
                Ok(kind) if kind.is_symlink() => children.push((entry.file_name(), Kind::Link)),
                _ => {}
            }
        }
        let unsaved = self.scan.buffers.iter().filter(|path| path.parent() == Some(directory));
        children.extend(unsaved.filter_map(|path| Some((path.file_name()?.into(), Kind::File))));
        children.sort_by(|a, b| a.0.cmp(&b.0));
        children.dedup_by(|a, b| a.0 == b.0);
        Ok(children)
    }

    fn subdirectory(&mut self, place: Place) {
        if self.reach == Reach::Neighbours || is_ignored(&place.ignores, &place.path, true) {
            self.scan.layout.ignored.insert(place.real);
        } else {
            self.directory(place, false);
        }
    }

    fn file(&mut self, place: Place) {
        let Some(language) = self.scan.language_in_walk(&place.path) else { return };
        let home = match (self.reach, language) {
            (Reach::Neighbours, Language::Hulk) => Home::Neighbour,
            (_, Language::Hulk) => place.home,
            (Reach::Everything, _) => Home::Alone,
            _ => return,
        };
        if is_ignored(&place.ignores, &place.path, false)
            || !self.is_new(&place.real_home, &place.real)
        {
            return;
        }
        if place.real.as_os_str() != place.path.as_os_str() {
            self.scan.depend_on_path(&place.real);
        }
        let is_requested = self.reach == Reach::Everything;
        let found = Found {
            shown: place.shown,
            identity: Identity::of_resolved(place.real),
            language,
            home,
            is_requested,
            is_in_named_directory: is_requested,
        };
        self.files.push((place.path.into(), found));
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

    fn is_new(&mut self, real_home: &Arc<Path>, real: &Path) -> bool {
        self.seen.insert((Arc::clone(real_home), real.into()))
    }
}

/// Hidden files and editors' backups.
pub(crate) fn is_skipped(name: &OsStr) -> bool {
    let name = name.as_encoded_bytes();
    matches!(name, [b'.' | b'~', ..] | [.., b'~'] | [b'#', .., b'#'])
}

/// The rules of the directories above, up to the top of the repository. A directory that they
/// exclude was asked for by name, and so is free of them.
fn inherited_ignores(directory: &Path) -> Vec<Arc<Gitignore>> {
    let mut chain = Vec::new();
    for ancestor in directory.ancestors() {
        chain.push(ancestor);
        if ancestor.join(".git").exists() {
            break;
        }
    }
    let mut ignores = Vec::new();
    for pair in chain.windows(2).rev() {
        ignores.extend(read_ignores(pair[1]));
        if is_ignored(&ignores, pair[0], true) {
            ignores.clear();
        }
    }
    ignores
}

fn read_ignores(directory: &Path) -> Option<Arc<Gitignore>> {
    let path = directory.join(IGNORE_FILE);
    path.is_file().then(|| Arc::new(Gitignore::new(path).0))
}

fn is_ignored(ignores: &[Arc<Gitignore>], path: &Path, is_directory: bool) -> bool {
    let mut verdicts = ignores.iter().rev().map(|rules| rules.matched(path, is_directory));
    verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
}

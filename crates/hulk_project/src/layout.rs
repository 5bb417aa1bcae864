//! Which files the given paths stand for, and which directory each of them belongs to.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::identity::{Identity, locate};
use crate::walk::{Reach, walk};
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
    Alone,
    /// In no program. It lies beside a file that stands alone, and may declare what that one lacks.
    Neighbour,
}

#[derive(Clone, Debug)]
pub(crate) struct Found {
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
    /// Fixed at once, since the current directory may itself be deleted and made again.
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
    /// Directories that a walk came to and passed over, as when a `.gitignore` names them.
    pub(crate) ignored: FxHashSet<PathBuf>,
    /// Directories in which any new entry may matter.
    pub(crate) listed: FxHashSet<PathBuf>,
    /// Directories, links and their targets: a change to one calls for a new scan.
    pub(crate) landmarks: FxHashSet<PathBuf>,
}

impl Layout {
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

pub(crate) struct Scan<'a> {
    pub(crate) layout: Layout,
    pub(crate) buffers: &'a [&'a Path],
    request: &'a Request,
    watch: &'a mut dyn FnMut(&Path),
    watched: FxHashSet<PathBuf>,
    projects: FxHashMap<PathBuf, BTreeMap<Arc<Path>, Found>>,
}

/// The source files in and below some paths, without regard to programs.
pub struct Listing {
    pub files: Vec<(PathBuf, Language)>,
    pub problems: Vec<Problem>,
}

pub fn list_sources(roots: &[PathBuf], language: Option<Language>) -> Listing {
    let roots = roots.iter().map(|root| Root::new(root)).collect();
    let request = Request { roots, language, ..Request::default() };
    let layout = request.scan(&[], &mut |_| {});
    let requested = layout.files.into_values().filter(|found| found.is_requested);
    Listing {
        files: requested.map(|found| (found.shown, found.language)).collect(),
        problems: layout.problems,
    }
}

impl Request {
    /// Calls `watch` on each directory that the outcome depends on, before looking into it.
    pub(crate) fn scan(&self, buffers: &[&Path], watch: &mut dyn FnMut(&Path)) -> Layout {
        let mut scan = Scan {
            layout: Layout::default(),
            buffers,
            request: self,
            watch,
            watched: FxHashSet::default(),
            projects: FxHashMap::default(),
        };
        let mut roots =
            Vec::from_iter(self.roots.iter().map(|root| (locate(&root.absolute), root)));
        // A file goes to the first root that finds it, so the outermost comes first.
        roots.sort_by(|a, b| (&a.0, &a.1.typed).cmp(&(&b.0, &b.1.typed)));
        let named_files =
            Vec::from_iter(roots.into_iter().filter_map(|(path, root)| scan.root(path, root)));
        // Last, since a link may have brought one of them into the program of another root.
        for (path, found) in named_files {
            scan.add_named_file(path, found);
        }
        for name in &self.texts {
            let found = scan.alone(name, name, Identity::of_resolved(&**name));
            scan.add([(name.as_path().into(), found)]);
        }
        for directory in &self.neighbourhoods {
            let neighbours = walk(&mut scan, directory, PathBuf::new(), Reach::Neighbours);
            scan.add(neighbours);
        }
        scan.layout
    }

    /// A directory holds all sorts of files. Given a language, its text files are programs too.
    pub(crate) fn language_in_walk(&self, path: &Path) -> Option<Language> {
        let is_text = || path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("txt"));
        Language::of_path(path).or_else(|| self.language.filter(|_| is_text()))
    }
}

impl Scan<'_> {
    /// Takes in a directory, or the project around a file. The file itself is returned.
    fn root(&mut self, path: PathBuf, root: &Root) -> Option<(PathBuf, Found)> {
        let typed = &root.typed;
        self.depend_on_path(&path);
        let target = if path.is_symlink() { self.resolve_link(&path) } else { None };
        let shown: PathBuf = typed.components().filter(|part| *part != Component::CurDir).collect();
        match fs::metadata(&path) {
            Ok(metadata) if metadata.is_dir() => {
                let directory = target.unwrap_or(path);
                self.depend_on_path(&directory);
                self.enclosing_project(&directory, &shown, &directory);
                let files = walk(self, &directory, shown, Reach::Everything);
                self.add(files);
                if self.request.wants_one_program {
                    self.keep_own_program(&directory);
                }
                None
            }
            Err(error) if !self.buffers.contains(&&*path) => {
                self.layout.problems.push(Problem::unreadable(typed, error));
                None
            }
            _ => {
                let identity = Identity::of_resolved(target.as_deref().unwrap_or(&path));
                if self.language_in_walk(&path) == Some(Language::Hulk) {
                    self.enclosing_project(&path, &shown, identity.path());
                    // `project/link/a.hulk` is a part of `project`, wherever the link leads.
                    let above = root.absolute.ancestors().zip(shown.ancestors()).skip(1);
                    for (link, shown_link) in above.filter(|(above, _)| above.is_symlink()) {
                        self.enclosing_project(&locate(link), shown_link, identity.path());
                    }
                }
                let found = self.alone(&path, &shown, identity);
                Some((path, found))
            }
        }
    }

    fn keep_own_program(&mut self, directory: &Path) {
        let is_own = |found: &Found| match &found.home {
            Home::Project(home) | Home::Folder(home) => directory.starts_with(home),
            Home::Alone | Home::Neighbour => false,
        };
        if self.layout.files.values().any(is_own) {
            self.layout.files.retain(|_, found| is_own(found));
        }
    }

    /// Naming a part of a project means the whole of it. The project is the one above `part`, and
    /// is taken in if it has a file at or below `named`.
    fn enclosing_project(&mut self, part: &Path, shown_part: &Path, named: &Path) {
        let project = part.ancestors().find(|directory| directory.join(MANIFEST).is_file());
        let Some(project) = project.filter(|project| *project != part) else { return };
        if !self.projects.contains_key(project) {
            let shown = shown_ancestor(project, part, shown_part);
            let mut files = walk(self, project, shown, Reach::OneProject);
            if shown_part.is_relative() {
                shorten_paths(&mut files);
            }
            self.projects.insert(project.to_owned(), files.into_iter().collect());
        }
        let files = self.projects.entry(project.to_owned()).or_default();
        let is_named = |(path, found): (&Arc<Path>, &Found)| {
            path.starts_with(named) || found.identity.path().starts_with(named)
        };
        if files.iter().any(is_named) {
            let files = std::mem::take(files);
            self.add(files);
        }
    }

    fn alone(&self, path: &Path, shown: &Path, identity: Identity) -> Found {
        Found {
            shown: shown.into(),
            identity,
            language: Language::of_path(path).or(self.request.language).unwrap_or(Language::Hulk),
            home: Home::Alone,
            is_requested: true,
            is_in_named_directory: false,
        }
    }

    /// It stands alone only if no program has it yet, under any path.
    fn add_named_file(&mut self, path: PathBuf, found: Found) {
        let entries = self.layout.entries_of(&found.identity);
        let same = entries.filter(|(_, known)| known.language == found.language);
        let mut paths = Vec::from_iter(same.map(|(path, _)| Arc::clone(path)));
        if paths.is_empty() {
            paths.push(path.into());
        }
        self.add(paths.into_iter().map(|path| (path, found.clone())));
    }

    fn add(&mut self, files: impl IntoIterator<Item = (Arc<Path>, Found)>) {
        for (path, found) in files {
            match self.layout.files.entry(path) {
                Entry::Occupied(mut known) => {
                    known.get_mut().is_requested |= found.is_requested;
                    known.get_mut().is_in_named_directory |= found.is_in_named_directory;
                }
                Entry::Vacant(new) => {
                    if new.key().as_os_str() != found.identity.path().as_os_str() {
                        let aliases = self.layout.aliases.entry(found.identity.clone());
                        aliases.or_default().push(Arc::clone(new.key()));
                    }
                    new.insert(found);
                }
            }
        }
    }

    pub(crate) fn language_in_walk(&self, path: &Path) -> Option<Language> {
        self.request.language_in_walk(path)
    }

    /// `None` if the link leads nowhere.
    pub(crate) fn resolve_link(&mut self, link: &Path) -> Option<PathBuf> {
        self.depend_on_path(link);
        self.depend_on_path(&locate(&link.parent()?.join(fs::read_link(link).ok()?)));
        let target = fs::canonicalize(link).ok()?;
        self.depend_on_path(&target);
        Some(target)
    }

    /// Any directory above `path` may be moved, or get a manifest.
    pub(crate) fn depend_on_path(&mut self, path: &Path) {
        self.layout.landmarks.insert(path.to_owned());
        let unwatched = path.ancestors().skip(1).take_while(|above| !self.watched.contains(*above));
        for directory in unwatched.collect::<Vec<_>>().into_iter().rev() {
            self.depend_on_directory(directory);
        }
    }

    pub(crate) fn depend_on_directory(&mut self, directory: &Path) {
        if self.watched.insert(directory.to_owned()) {
            self.layout.landmarks.insert(directory.to_owned());
            (self.watch)(directory);
        }
    }
}

/// Spells `ancestor` the way in which the user spelt `part`, which lies below it.
fn shown_ancestor(ancestor: &Path, part: &Path, shown_part: &Path) -> PathBuf {
    let steps = part.components().count() - ancestor.components().count();
    let shown = shown_part.ancestors().nth(steps);
    let is_same = |shown: &&Path| fs::canonicalize(shown).is_ok_and(|real| real == ancestor);
    shown.filter(is_same).unwrap_or(ancestor).to_owned()
}

/// Spells from the current directory the paths that are still absolute.
fn shorten_paths(files: &mut [(Arc<Path>, Found)]) {
    let Ok(current) = fs::canonicalize(".") else { return };
    for (_, found) in files.iter_mut().filter(|(_, found)| found.shown.is_absolute()) {
        let relative = current.ancestors().enumerate().find_map(|(steps, above)| {
            let up = std::iter::repeat_n(Component::ParentDir, steps);
            Some(up.chain(found.shown.strip_prefix(above).ok()?.components()).collect())
        });
        if let Some(relative) = relative {
            found.shown = relative;
        }
    }
}

//! Makes a layout: goes through the named paths, and notes all on disk that the outcome depends on.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::walk::{Reach, finds_source, walk};
use super::{Found, Home, IGNORE_FILE, Layout, Listings, MANIFEST, REPOSITORY_MARK, Request, Root};
use crate::identity::{Identity, locate};
use crate::{Language, Problem};

pub(super) struct Scan<'a> {
    pub(super) request: &'a Request,
    pub(super) layout: Layout,
    /// The files that an editor has, which need not be on disk.
    pub(super) buffers: &'a [&'a Path],
    /// Added last, since one of them may also have been named.
    pub(super) ignored_files: Vec<(Arc<Path>, Found)>,
    watch: &'a mut dyn FnMut(&Path),
    watched: FxHashSet<PathBuf>,
    /// For each project that was walked, those of its files that are not yet in the layout.
    projects: FxHashMap<PathBuf, BTreeMap<Arc<Path>, Found>>,
}

impl Request {
    /// Calls `watch` on each directory that the outcome depends on, before looking into it.
    pub(crate) fn scan(
        &self,
        mut listings: Listings,
        buffers: &[&Path],
        watch: &mut dyn FnMut(&Path),
    ) -> Layout {
        listings.start_scan();
        let mut scan = Scan::new(self, Layout { listings, ..Layout::default() }, buffers, watch);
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
        let ignored_files = std::mem::take(&mut scan.ignored_files);
        scan.add(ignored_files);
        scan.layout
    }

    /// Takes a change at `path` into `layout` by looking only there. That fails, and a scan is needed,
    /// if a source file came or went, or if the change can reach beyond `path`.
    pub(crate) fn patch(
        &self,
        layout: &mut Layout,
        path: &Path,
        buffers: &[&Path],
        watch: &mut dyn FnMut(&Path),
    ) -> bool {
        // An editor may tell of a file, and not of the new directories above it.
        let mut steps = path.ancestors().zip(path.ancestors().skip(1));
        let Some((entry, parent)) = steps.find(|(_, parent)| layout.listed.contains_key(*parent))
        else {
            return false;
        };
        let (ways_to_parent, name) =
            (layout.listed[parent].clone(), entry.file_name().unwrap_or_default());
        let is_special = [MANIFEST, IGNORE_FILE, REPOSITORY_MARK].iter().any(|it| name == *it);
        if is_special || ways_to_parent.is_empty() || !layout.forget_if_unimportant(entry) {
            return false;
        }
        let problems = layout.problems.len();
        let mut scan = Scan::new(self, std::mem::take(layout), buffers, watch);
        let has_source = ways_to_parent.iter().any(|parent| finds_source(&mut scan, parent, name));
        *layout = scan.layout;
        let has_problem = layout.problems.len() > problems;
        // The scan that follows compares its problems with those that were last reported.
        layout.problems.truncate(problems);
        !has_source && !has_problem
    }
}

impl<'a> Scan<'a> {
    fn new(
        request: &'a Request,
        layout: Layout,
        buffers: &'a [&'a Path],
        watch: &'a mut dyn FnMut(&Path),
    ) -> Scan<'a> {
        let (ignored_files, watched, projects) = Default::default();
        Scan { request, layout, buffers, ignored_files, watch, watched, projects }
    }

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
                if self.request.language_in_walk(&path) == Some(Language::Hulk) {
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

    /// Drops the projects and the other languages below `directory`, if it has a HULK program itself.
    fn keep_own_program(&mut self, directory: &Path) {
        let is_own = |found: &Found| match &found.home {
            Home::Project(home) | Home::Folder(home) => directory.starts_with(home),
            Home::Alone | Home::Neighbour | Home::Ignored => false,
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

    /// `None` if the link leads nowhere.
    pub(super) fn resolve_link(&mut self, link: &Path) -> Option<PathBuf> {
        self.depend_on_path(link);
        self.depend_on_path(&locate(&link.parent()?.join(fs::read_link(link).ok()?)));
        let target = fs::canonicalize(link).ok()?;
        self.depend_on_path(&target);
        Some(target)
    }

    /// Watches for `path` to change, and each directory above it, which may be moved or get a manifest.
    pub(super) fn depend_on_path(&mut self, path: &Path) {
        self.layout.landmarks.insert(path.to_owned());
        self.layout.anchors.insert(path.to_owned());
        let unwatched = path.ancestors().skip(1).take_while(|above| !self.watched.contains(*above));
        for directory in unwatched.collect::<Vec<_>>().into_iter().rev() {
            self.depend_on_directory(directory);
        }
    }

    pub(super) fn depend_on_directory(&mut self, directory: &Path) {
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

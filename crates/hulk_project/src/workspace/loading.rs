//! Brings the texts in the database up to date.

use std::path::Path;
use std::sync::Arc;

use hulk_source::{Decoded, Interrupted, SourceFile, par_map};
use rustc_hash::FxHashMap;
use salsa::Setter;

use super::{ChangeKind, File, Workspace};
use crate::identity::Identity;
use crate::read::Stamp;
use crate::{Language, Unreadable, read_source};

struct Loaded {
    stamp: Option<Stamp>,
    contents: Result<Decoded, Unreadable>,
}

impl Workspace {
    /// Calls `watch` on each directory whose changes matter, before it is listed.
    pub(crate) fn load(&mut self, watch: &mut dyn FnMut(&Path)) -> Result<(), Interrupted> {
        let buffers: Vec<_> = self.buffers.iter().map(|buffer| buffer.identity.path()).collect();
        for path in std::mem::take(&mut self.unexplored) {
            self.needs_scan =
                self.needs_scan || !self.request.patch(&mut self.layout, &path, &buffers, watch);
        }
        if std::mem::take(&mut self.needs_scan) {
            self.scan(watch);
        }
        let paths: Vec<_> = self.unread.iter().cloned().collect();
        let (files, layout) = (&self.files, &self.layout);
        let buffers =
            FxHashMap::from_iter(self.buffers.iter().map(|it| (&it.identity, &it.contents)));
        let loads = par_map(&self.db, &paths, |_, path| {
            if let Some(&contents) = buffers.get(&layout.files[path].identity) {
                return Some(Loaded { stamp: None, contents: contents.clone() });
            }
            // Stamped first: a write in between then costs a second read, and is not lost.
            let stamp = Stamp::of(path);
            let is_current = stamp.is_some() && stamp == files.get(path).and_then(|f| f.stamp);
            (!is_current).then(|| Loaded { stamp, contents: read_source(path) })
        })?;
        self.unread.clear();
        for (path, loaded) in paths.into_iter().zip(loads) {
            if let Some(loaded) = loaded {
                self.recently_read.insert(self.layout.files[&path].identity.clone());
                self.store(path, loaded);
            }
        }
        Ok(())
    }

    fn scan(&mut self, watch: &mut dyn FnMut(&Path)) {
        // A link may lead elsewhere by now.
        for buffer in self.buffers.iter_mut().filter(|it| !self.request.texts.contains(&it.path)) {
            buffer.identity = Identity::of(&buffer.path);
        }
        let buffers: Vec<_> = self.buffers.iter().map(|buffer| buffer.identity.path()).collect();
        let layout = self.request.scan(std::mem::take(&mut self.layout.listings), &buffers, watch);
        let old = std::mem::replace(&mut self.layout, layout);
        self.outside_names.layout_changed();
        let new = &self.layout.problems;
        let solved = old.problems.iter().filter(|problem| !new.contains(problem));
        self.changes.extend(solved.map(|problem| (problem.path.clone(), ChangeKind::Added)));
        for problem in new.iter().filter(|problem| !old.problems.contains(problem)) {
            let is_gone = problem.is_missing_path();
            let kind = if is_gone { ChangeKind::Removed } else { ChangeKind::Modified };
            self.changes.insert(problem.path.clone(), kind);
        }
        for (path, before) in old.files {
            let now = self.layout.files.get(&path).filter(|now| now.shown == before.shown);
            match (now, self.files.get_mut(&path)) {
                (Some(now), Some(file)) if file.home != now.home => {
                    file.home = now.home.clone();
                    self.record(&path, ChangeKind::Modified);
                    self.ungrouped.insert(path);
                }
                (None, Some(_)) => {
                    self.recently_read.insert(before.identity);
                    self.forget(&path);
                }
                _ => {}
            }
        }
        self.unread = self.layout.files.keys().cloned().collect();
    }

    fn store(&mut self, path: Arc<Path>, Loaded { stamp, contents }: Loaded) {
        let (text, reading) = match contents {
            Ok(Decoded { text, encoding }) => (text, Ok(encoding)),
            Err(why) => (String::new(), Err(why)),
        };
        if matches!(reading, Err(_) | Ok(hulk_source::Encoding::Windows1252 { .. })) {
            self.badly_read.insert(Arc::clone(&path));
        } else {
            self.badly_read.remove(&path);
        }
        let Some(file) = self.files.get_mut(&path) else {
            let found = &self.layout.files[&path];
            let source = SourceFile::new(&self.db, found.shown.clone(), text);
            self.memory.add(source.text(&self.db));
            let (language, home) = (found.language, found.home.clone());
            let file =
                File { source, language, home, stamp, reading, main_of: None, program: None };
            self.files.insert(Arc::clone(&path), file);
            self.record(&path, ChangeKind::Added);
            self.ungrouped.insert(path);
            return;
        };
        file.stamp = stamp;
        let old_text = file.source.text(&self.db);
        if old_text == text && file.reading == reading {
            return;
        }
        file.reading = reading;
        self.memory.replace(old_text, &text);
        if file.language == Language::Hulk && file.program.is_some() {
            hulk_sema::edit_file(&mut self.db, file.source, text);
        } else {
            file.source.set_text(&mut self.db).to(text);
        }
        self.record(&path, ChangeKind::Modified);
        self.ungrouped.insert(path);
    }

    fn forget(&mut self, path: &Arc<Path>) {
        self.record(path, ChangeKind::Removed);
        self.ungrouped.remove(path);
        self.badly_read.remove(path);
        let Some(file) = self.files.remove(path) else { return };
        self.memory.remove(file.source.text(&self.db));
        self.withdraw(path, file);
    }

    /// Notes a change for the status line, merged with an earlier one to the same file.
    fn record(&mut self, path: &Path, kind: ChangeKind) {
        let file = &self.files[path];
        if file.home.is_only_for_hints() && !self.lacks_a_name {
            return;
        }
        let known = self.changes.entry(file.source.path(&self.db).to_owned()).or_insert(kind);
        *known = match (*known, kind) {
            (ChangeKind::Added, ChangeKind::Modified) => ChangeKind::Added,
            (ChangeKind::Removed, ChangeKind::Added) => ChangeKind::Modified,
            _ => kind,
        };
    }
}

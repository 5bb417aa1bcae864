//! The system's file events, for the directories that a workspace depends on.

use std::collections::BTreeSet;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use notify::event::{ModifyKind, RenameMode};
use notify::{Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use super::hard_links::HardLinks;
use crate::{Interrupter, Language};

pub(super) struct Events {
    source: RecommendedWatcher,
    pub(super) queue: Receiver<notify::Result<Event>>,
    /// Each is watched by itself, so that ignored directories cost nothing.
    directories: BTreeSet<PathBuf>,
    hard_links: Option<HardLinks>,
}

impl Events {
    pub(super) fn new(interrupter: Interrupter) -> notify::Result<Events> {
        let (sender, queue) = mpsc::channel();
        let hard_links = HardLinks::new(sender.clone());
        let handler = move |event: notify::Result<Event>| {
            // Each end of such a rename has had an event of its own.
            let both_ends = EventKind::Modify(ModifyKind::Name(RenameMode::Both));
            if event.as_ref().is_ok_and(|event| event.kind == both_ends) {
                return;
            }
            let mut paths = event.iter().flat_map(|event| &event.paths);
            if paths.any(|path| Language::of_path(path).is_some()) {
                interrupter.interrupt();
            }
            // Fails only once the watcher is gone.
            let _ = sender.send(event);
        };
        // The default would also report our own reads.
        let kinds = EventKindMask::CORE | EventKindMask::ACCESS_CLOSE;
        let source =
            RecommendedWatcher::new(handler, notify::Config::default().with_event_kinds(kinds))?;
        Ok(Events { source, queue, directories: BTreeSet::new(), hard_links })
    }

    pub(super) fn watch(&mut self, directory: &Path) -> notify::Result<()> {
        if self.directories.contains(directory) {
            return Ok(());
        }
        match self.source.watch(directory, RecursiveMode::NonRecursive) {
            Ok(()) => _ = self.directories.insert(directory.to_owned()),
            // Its parent tells when it is back or has become readable.
            Err(_) if std::fs::read_dir(directory).is_err() => {}
            Err(error) if matches!(error.kind, notify::ErrorKind::PathNotFound) => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// See [`HardLinks::follow`].
    pub(super) fn watch_files(&mut self, files: impl Iterator<Item = PathBuf>) -> Vec<PathBuf> {
        let hard_links = self.hard_links.as_mut();
        hard_links.map(|links| links.follow(files, &mut self.source)).unwrap_or_default()
    }

    /// After lost events, any directory may have been replaced.
    pub(super) fn forget_all(&mut self) {
        self.directories.clear();
    }

    /// Drops the watches at and below `path`, after something came, went or moved there. A watch
    /// stays with the directory that it was made for, and not with the path.
    pub(super) fn forget(&mut self, path: &Path) {
        if let Some(hard_links) = &mut self.hard_links {
            hard_links.forget(path);
        }
        let from = self.directories.range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        let below: Vec<_> = from.take_while(|below| below.starts_with(path)).cloned().collect();
        for directory in below {
            // The system has already dropped the watch of a deleted directory.
            let _ = self.source.unwatch(&directory);
            self.directories.remove(&directory);
        }
    }
}

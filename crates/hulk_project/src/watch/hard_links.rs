//! Notices a write to a source file through another hard link.
//!
//! A directory's watch tells only of writes that went through that directory. A watch on the file
//! itself tells of all, but would report each ordinary save twice. So a file with one link is watched
//! only for a change of its attributes, which a new link is. A file with several is watched in full.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use notify::{
    Event, EventKindMask, PathOp, RecommendedWatcher, RecursiveMode, WatchPathConfig, Watcher,
};
use rustc_hash::FxHashMap;

/// The system's table of watches is shared with all of the user's programs.
const MOST_WATCHED_WITH_ONE_LINK: usize = 2000;

/// Elsewhere, a file's watch works by its path, and so adds nothing to that of its directory.
const FILES_CAN_BE_WATCHED: bool = cfg!(target_os = "linux");

#[derive(Clone, Copy, PartialEq, Eq)]
struct Inode {
    number: u64,
    has_several_links: bool,
}

pub(super) struct HardLinks {
    attributes: RecommendedWatcher,
    watched: FxHashMap<PathBuf, Inode>,
}

impl HardLinks {
    pub(super) fn new(queue: Sender<notify::Result<Event>>) -> Option<HardLinks> {
        let handler = move |event: notify::Result<Event>| {
            // Deleting a file changes its count of links too, but its directory tells of that.
            let is_still_there = |event: &Event| {
                let inode = event.paths.first().and_then(|path| Inode::of(path));
                inode.is_some_and(|inode| Some(inode.number) == event.user_data())
            };
            if event.as_ref().is_ok_and(is_still_there) {
                // Fails only once the watcher is gone.
                let _ = queue.send(event);
            }
        };
        let config = notify::Config::default().with_event_kinds(EventKindMask::MODIFY_META);
        let attributes = FILES_CAN_BE_WATCHED.then(|| RecommendedWatcher::new(handler, config))?;
        Some(HardLinks { attributes: attributes.ok()?, watched: FxHashMap::default() })
    }

    /// Brings the watches up to date for files that were read or removed. `writes` is the watcher
    /// of all events. Returns the files that may have been written before their watch began.
    pub(super) fn follow(
        &mut self,
        files: impl Iterator<Item = PathBuf>,
        writes: &mut RecommendedWatcher,
    ) -> Vec<PathBuf> {
        let (mut on_attributes, mut on_writes, mut unseen) = (Vec::new(), Vec::new(), Vec::new());
        for path in files {
            let inode = Inode::of(&path);
            if inode.as_ref() == self.watched.get(&path) {
                continue;
            }
            if let Some(old) = self.watched.remove(&path) {
                let changes =
                    if old.has_several_links { &mut on_writes } else { &mut on_attributes };
                changes.push(PathOp::unwatch(&path));
            }
            let Some(inode) = inode else { continue };
            if inode.has_several_links {
                on_writes.push(PathOp::watch_non_recursive(&path));
                unseen.push(path.clone());
            } else if self.watched.len() < MOST_WATCHED_WITH_ONE_LINK {
                let config = WatchPathConfig::new(RecursiveMode::NonRecursive);
                on_attributes
                    .push(PathOp::Watch(path.clone(), config.with_user_data(inode.number)));
            } else {
                continue;
            }
            self.watched.insert(path, inode);
        }
        apply(&mut self.attributes, on_attributes);
        apply(writes, on_writes);
        unseen
    }

    /// The system drops a file's watch when it is deleted or moved, and may then reuse its number.
    pub(super) fn forget(&mut self, path: &Path) {
        if let Some(inode) = self.watched.get_mut(path) {
            inode.number = 0;
        }
    }
}

/// Goes on after a failure: that file is gone, or is left to the watch of its directory.
fn apply(watcher: &mut RecommendedWatcher, mut changes: Vec<PathOp>) {
    while !changes.is_empty() {
        changes = watcher.update_paths(changes).err().map(|it| it.remaining).unwrap_or_default();
    }
}

impl Inode {
    #[cfg(unix)]
    fn of(path: &Path) -> Option<Inode> {
        use std::os::unix::fs::MetadataExt;
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some(Inode { number: metadata.ino(), has_several_links: metadata.nlink() > 1 })
    }

    #[cfg(not(unix))]
    fn of(path: &Path) -> Option<Inode> {
        fs::metadata(path).ok().map(|_| Inode { number: 0, has_several_links: false })
    }
}

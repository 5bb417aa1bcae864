//! Feeds the file system's events to a workspace, and gives a report after each change.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Bound;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use hulk_source::{Db, Interrupt, Interrupted};
use notify::event::{ModifyKind, RenameMode};
use notify::{Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::pending::{Pending, Progress};
use crate::workspace::Relevance;
use crate::{Change, Language, Report, Workspace};

const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// How a watcher learns of changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensing {
    Events,
    Polling,
}

/// Trouble that the watcher has outlived.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    EventsLost,
    WatchTableFull,
    EventsUnavailable(String),
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Notice::EventsLost => f.write_str(
                "the system dropped some file events, so every file was compared with the disk",
            ),
            Notice::WatchTableFull => f.write_str(
                "the system cannot watch more directories, so files are polled from now on \
                 (on Linux, raise `fs.inotify.max_user_watches`)",
            ),
            Notice::EventsUnavailable(reason) => {
                write!(f, "file events are not available ({reason}), so files are polled instead")
            }
        }
    }
}

/// One check of a watch.
pub struct Round {
    /// `None` if the check panicked. The next change gets a new database.
    pub report: Option<Report>,
    /// Empty in the first round.
    pub changes: Vec<Change>,
    pub notices: Vec<Notice>,
    /// When the watcher began to act on the changes.
    pub started: Instant,
}

pub struct Watcher {
    workspace: Workspace,
    /// `None` while polling.
    events: Option<Events>,
    pending: Pending,
    notices: Vec<Notice>,
    is_first_round: bool,
}

struct Events {
    source: RecommendedWatcher,
    queue: Receiver<notify::Result<Event>>,
    /// Each is watched by itself, so that ignored directories cost nothing.
    directories: BTreeSet<PathBuf>,
}

impl Watcher {
    pub fn new(workspace: Workspace, sensing: Sensing) -> Watcher {
        let interrupt = workspace.db().interrupt().clone();
        let mut watcher = Watcher {
            workspace,
            events: None,
            pending: Pending::default(),
            notices: Vec::new(),
            is_first_round: true,
        };
        if sensing == Sensing::Events {
            match Events::new(interrupt) {
                Ok(events) => watcher.events = Some(events),
                Err(error) => watcher.fall_back_to_polling(error),
            }
        }
        watcher
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// Checks at once the first time. After that it blocks until something has changed.
    pub fn next_round(&mut self) -> Round {
        // The last report is on show, so nobody waits for this.
        if catch_unwind(AssertUnwindSafe(|| self.workspace.collect_garbage())).is_err() {
            self.workspace.restart();
        }
        let mut must_wait = !self.is_first_round;
        loop {
            self.wait(must_wait);
            let started = Instant::now();
            let report = match catch_unwind(AssertUnwindSafe(|| self.check())) {
                Ok(Ok(Some(report))) => Some(report),
                Ok(Ok(None)) => {
                    must_wait = true;
                    continue;
                }
                Ok(Err(Interrupted)) => {
                    must_wait = false;
                    continue;
                }
                Err(_) => {
                    self.workspace.restart();
                    None
                }
            };
            let mut changes = self.workspace.take_changes();
            if std::mem::take(&mut self.is_first_round) {
                changes.clear();
            }
            return Round { report, changes, notices: std::mem::take(&mut self.notices), started };
        }
    }

    /// Gives no report if the files turn out to be as they were.
    fn check(&mut self) -> Result<Option<Report>, Interrupted> {
        for path in self.pending.take() {
            self.workspace.located_path_changed(&path);
        }
        let mut failure = None;
        let loaded = self.workspace.load(&mut |directory| {
            if let (Some(events), None) = (&mut self.events, &failure) {
                failure = events.watch(directory).err();
            }
        });
        if let Some(error) = failure {
            self.fall_back_to_polling(error);
        }
        loaded?;
        if !self.is_first_round && !self.workspace.has_changes() && self.notices.is_empty() {
            return Ok(None);
        }
        // A file that was being written again when it was read must not be reported on.
        self.workspace.db().interrupt().check()?;
        self.workspace.check().map(Some)
    }

    /// Returns when the changes heard of are ripe, or with none unless it `must_wait` for one.
    fn wait(&mut self, mut must_wait: bool) {
        loop {
            // Cleared before the queue is drained: an event that comes later raises it again.
            self.workspace.db().interrupt().clear();
            while let Some(event) = self.events.as_ref().and_then(|it| it.queue.try_recv().ok()) {
                self.hear(event);
            }
            must_wait &= self.pending.is_empty() && self.notices.is_empty();
            let Some(events) = &self.events else {
                if must_wait {
                    std::thread::sleep(POLL_INTERVAL);
                }
                return self.workspace.rescan();
            };
            let patience = match self.pending.due() {
                Some(due) => due.saturating_duration_since(Instant::now()),
                None if must_wait => Duration::MAX,
                None => Duration::ZERO,
            };
            if patience.is_zero() {
                return;
            }
            match events.queue.recv_timeout(patience) {
                Ok(event) => self.hear(event),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(error) => self.fall_back_to_polling(notify::Error::generic(&error.to_string())),
            }
        }
    }

    fn hear(&mut self, event: notify::Result<Event>) {
        let Some(events) = &mut self.events else { return };
        let event = match event {
            Ok(event) => event,
            Err(error) => return self.fall_back_to_polling(error),
        };
        if event.need_rescan() {
            events.directories.clear();
            self.workspace.rescan();
            if !self.notices.contains(&Notice::EventsLost) {
                self.notices.push(Notice::EventsLost);
            }
        }
        // Each end of such a rename has had an event of its own.
        if event.kind == EventKind::Modify(ModifyKind::Name(RenameMode::Both)) {
            return;
        }
        for path in event.paths {
            let progress = match self.workspace.relevance(&path) {
                None => continue,
                Some(Relevance::File) => Progress::after(event.kind),
                Some(Relevance::Structure) => Some(Progress::Busy),
            };
            if !matches!(event.kind, EventKind::Modify(ModifyKind::Metadata(_))) {
                events.forget(&path);
            }
            self.pending.note(path, progress, Instant::now());
        }
    }

    fn fall_back_to_polling(&mut self, error: notify::Error) {
        self.events = None;
        self.notices.push(match error.kind {
            notify::ErrorKind::MaxFilesWatch => Notice::WatchTableFull,
            _ => Notice::EventsUnavailable(error.to_string()),
        });
    }
}

impl Events {
    fn new(interrupt: Interrupt) -> notify::Result<Events> {
        let (sender, queue) = mpsc::channel();
        let handler = move |event: notify::Result<Event>| {
            let mut paths = event.iter().flat_map(|event| &event.paths);
            if paths.any(|path| Language::of_path(path).is_some()) {
                interrupt.raise();
            }
            // Fails only once the watcher is gone.
            let _ = sender.send(event);
        };
        // The default would also report our own reads.
        let kinds = EventKindMask::CORE | EventKindMask::ACCESS_CLOSE;
        let source =
            RecommendedWatcher::new(handler, notify::Config::default().with_event_kinds(kinds))?;
        Ok(Events { source, queue, directories: BTreeSet::new() })
    }

    fn watch(&mut self, directory: &Path) -> notify::Result<()> {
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

    /// A watch stays with the directory that was at a path, so one that moved needs a new one.
    fn forget(&mut self, path: &Path) {
        let from = self.directories.range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        let below: Vec<_> = from.take_while(|below| below.starts_with(path)).cloned().collect();
        for directory in below {
            // The system has already dropped the watch of a deleted directory.
            let _ = self.source.unwatch(&directory);
            self.directories.remove(&directory);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_watch_table_is_told_once_and_polling_takes_over() {
        let directory = tempfile::tempdir().unwrap();
        let mut workspace = Workspace::new(None);
        workspace.add_root(directory.path());
        let mut watcher = Watcher::new(workspace, Sensing::Events);
        watcher.next_round();

        watcher.hear(Err(notify::Error::new(notify::ErrorKind::MaxFilesWatch)));
        assert_eq!(watcher.next_round().notices, [Notice::WatchTableFull]);
        std::fs::write(directory.path().join("a.hulk"), "print(1);").unwrap();
        let round = watcher.next_round();
        assert_eq!((round.report.unwrap().files, round.notices), (1, Vec::new()));
    }
}

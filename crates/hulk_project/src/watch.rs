//! Feeds the file system's events to a workspace, and gives a report after each change.
//!
//! One round is: wait until a save is complete, read what it touched, and check. If another save
//! comes meanwhile, the check is interrupted and the round starts again, keeping what was finished.

mod events;
mod hard_links;
mod pending;

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use hulk_source::{Db, Interrupted};
use notify::event::ModifyKind;
use notify::{Event, EventKind};

use self::events::Events;
use self::pending::{LONGEST_WAIT, Pending, Progress};
use crate::workspace::Relevance;
use crate::{Change, Interrupter, Report, Workspace};

const POLL_INTERVAL: Duration = Duration::from_millis(200);

/// How a watcher learns of changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sensing {
    Events,
    Polling,
}

/// Trouble that the watcher has recovered from.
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
    /// The time of all the work on the changes, that of interrupted attempts included.
    pub elapsed: Duration,
}

pub struct Watcher {
    workspace: Workspace,
    /// `None` while polling.
    events: Option<Events>,
    interrupter: Interrupter,
    pending: Pending,
    notices: Vec<Notice>,
    is_first_round: bool,
}

impl Watcher {
    pub fn new(workspace: Workspace, sensing: Sensing) -> Watcher {
        let interrupter = Interrupter::new(workspace.db().interrupt().clone());
        let mut watcher = Watcher {
            workspace,
            events: None,
            interrupter: interrupter.clone(),
            pending: Pending::default(),
            notices: Vec::new(),
            is_first_round: true,
        };
        if sensing == Sensing::Events {
            match Events::new(interrupter) {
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
        if catch_unwind(AssertUnwindSafe(|| self.workspace.use_idle_time())).is_err() {
            self.workspace.restart();
        }
        let (mut must_wait, mut elapsed) = (!self.is_first_round, Duration::ZERO);
        let report = loop {
            if must_wait {
                self.watch_files();
            }
            self.wait(must_wait);
            let started = Instant::now();
            let outcome = catch_unwind(AssertUnwindSafe(|| self.check()));
            elapsed += started.elapsed();
            if matches!(outcome, Ok(Err(Interrupted))) {
                must_wait = false;
                continue;
            }
            self.pending.mark_reported();
            self.interrupter.allow_until(None);
            match outcome {
                Ok(Ok(Some(report))) => break Some(report),
                Ok(_) => (must_wait, elapsed) = (true, Duration::ZERO),
                Err(_) => {
                    self.workspace.restart();
                    break None;
                }
            }
        };
        let mut changes = self.workspace.take_changes();
        if std::mem::take(&mut self.is_first_round) {
            changes.clear();
        }
        Round { report, changes, notices: std::mem::take(&mut self.notices), elapsed }
    }

    /// Gives no report if the files turn out to be as they were.
    fn check(&mut self) -> Result<Option<Report>, Interrupted> {
        let unreported_since = self.pending.unreported_since(Instant::now());
        for path in self.pending.take() {
            self.workspace.located_path_changed(&path);
        }
        // A file that is being written again while it is read would give false errors. So reading is
        // given up for longer than checking is.
        self.interrupter.allow_until(Some(unreported_since + LONGEST_WAIT));
        self.watching(|workspace, watch| workspace.load(watch))?;
        if !self.is_first_round && !self.workspace.has_changes() && self.notices.is_empty() {
            return Ok(None);
        }
        self.interrupter.allow_until(Some(unreported_since + Interrupter::PATIENCE));
        self.workspace.db().interrupt().check()?;
        self.watching(|workspace, watch| workspace.check_and_watch(watch)).map(Some)
    }

    /// Runs `work`, and watches each directory that it names.
    fn watching<T>(&mut self, work: impl FnOnce(&mut Workspace, &mut dyn FnMut(&Path)) -> T) -> T {
        let mut failure = None;
        let outcome = work(&mut self.workspace, &mut |directory| {
            if let (Some(events), None) = (&mut self.events, &failure) {
                failure = events.watch(directory).err();
            }
        });
        if let Some(error) = failure {
            self.fall_back_to_polling(error);
        }
        outcome
    }

    fn watch_files(&mut self) {
        let files = self.workspace.take_recently_read();
        for path in self.events.as_mut().map(|it| it.watch_files(files)).unwrap_or_default() {
            self.pending.note(path, None, Instant::now());
        }
    }

    /// Returns once the saves under way are complete. If there is none, it waits for one only if it
    /// `must_wait`.
    fn wait(&mut self, mut must_wait: bool) {
        loop {
            // Cleared before the queue is drained: an event that comes later raises it again.
            self.workspace.db().interrupt().clear();
            while let Some(event) = self.events.as_ref().and_then(|it| it.queue.try_recv().ok()) {
                self.take_event(event);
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
                Ok(event) => self.take_event(event),
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                Err(error) => self.fall_back_to_polling(notify::Error::generic(&error.to_string())),
            }
        }
    }

    fn take_event(&mut self, event: notify::Result<Event>) {
        let Some(events) = &mut self.events else { return };
        let event = match event {
            Ok(event) => event,
            Err(error) => return self.fall_back_to_polling(error),
        };
        if event.need_rescan() {
            events.forget_all();
            self.workspace.rescan();
            if !self.notices.contains(&Notice::EventsLost) {
                self.notices.push(Notice::EventsLost);
            }
        }
        for path in event.paths {
            let progress = match self.workspace.relevance(&path) {
                None => continue,
                Some(Relevance::File) => Progress::after(event.kind),
                Some(Relevance::Structure) => Some(Progress::Busy),
            };
            let is_same_file = matches!(
                event.kind,
                EventKind::Access(_)
                    | EventKind::Modify(ModifyKind::Metadata(_) | ModifyKind::Data(_))
            );
            if !is_same_file {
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

        watcher.take_event(Err(notify::Error::new(notify::ErrorKind::MaxFilesWatch)));
        assert_eq!(watcher.next_round().notices, [Notice::WatchTableFull]);
        std::fs::write(directory.path().join("a.hulk"), "print(1);").unwrap();
        let round = watcher.next_round();
        assert_eq!((round.report.unwrap().files, round.notices), (1, Vec::new()));
    }
}

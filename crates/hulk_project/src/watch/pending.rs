//! Decides when to act on file events: at once on a finished save, later on one under way.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use notify::EventKind;
use notify::event::{AccessKind, AccessMode, ModifyKind, RenameMode};
use rustc_hash::FxHashMap;

use crate::Interrupter;

/// Only inotify says when a writer closes a file. Elsewhere a pause has to tell.
const CLOSING_IS_REPORTED: bool = cfg!(target_os = "linux");

/// After this long without a report, even a file that is in the middle of a save is read.
pub(super) const LONGEST_WAIT: Duration = Duration::from_millis(1500);

/// How far the save of a path has got, judging by its last event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Progress {
    Finished,
    /// One of many changes, or one to a directory: more are likely to follow.
    Busy,
    /// Just removed or created, as in the middle of a save that replaces the file.
    Replacing,
    /// Written to and still open.
    Writing,
}

impl Progress {
    /// `None` for an event that changes nothing about a write under way, such as new permissions.
    pub(super) fn after(event: EventKind) -> Option<Progress> {
        Some(match event {
            EventKind::Access(AccessKind::Close(AccessMode::Write))
            | EventKind::Modify(ModifyKind::Name(RenameMode::To)) => Progress::Finished,
            EventKind::Modify(ModifyKind::Metadata(_)) => return None,
            EventKind::Modify(ModifyKind::Data(_)) if CLOSING_IS_REPORTED => Progress::Writing,
            EventKind::Create(_)
            | EventKind::Remove(_)
            | EventKind::Modify(ModifyKind::Name(RenameMode::From)) => Progress::Replacing,
            _ => Progress::Busy,
        })
    }

    /// How long there must be no event before the path is read.
    fn pause(self) -> Duration {
        Duration::from_millis(match self {
            Progress::Finished => 0,
            Progress::Busy => 15,
            Progress::Replacing => 40,
            Progress::Writing => 1000,
        })
    }
}

/// The paths that have had events and have not been read since.
#[derive(Default)]
pub(super) struct Pending {
    paths: FxHashMap<PathBuf, Progress>,
    last_event: Option<Instant>,
    /// When the oldest change came that no report covers yet. It outlasts an interrupted check.
    unreported_since: Option<Instant>,
}

impl Pending {
    pub(super) fn note(&mut self, path: PathBuf, progress: Option<Progress>, now: Instant) {
        let known = self.paths.entry(path).or_insert(Progress::Finished);
        *known = progress.unwrap_or(*known);
        self.last_event = Some(now);
        self.unreported_since.get_or_insert(now);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.paths.is_empty()
    }

    /// When to act if nothing more happens.
    pub(super) fn due(&self) -> Option<Instant> {
        let (first, last) = (self.unreported_since?, self.last_event?);
        let least = if self.paths.len() > 1 { Progress::Busy } else { Progress::Finished };
        let slowest = self.paths.values().copied().fold(least, Progress::max);
        let longest = if slowest <= Progress::Busy { Interrupter::PATIENCE } else { LONGEST_WAIT };
        Some((last + slowest.pause()).min(first + longest))
    }

    pub(super) fn take(&mut self) -> impl Iterator<Item = PathBuf> + use<> {
        self.last_event = None;
        std::mem::take(&mut self.paths).into_keys()
    }

    /// A check that no event has led to, such as the first, counts from `now`.
    pub(super) fn unreported_since(&mut self, now: Instant) -> Instant {
        *self.unreported_since.get_or_insert(now)
    }

    pub(super) fn mark_reported(&mut self) {
        self.unreported_since = None;
    }
}

#[cfg(test)]
mod tests {
    use super::Progress::{Finished, Replacing, Writing};
    use super::*;

    /// The wait, in milliseconds from the first event, after events at the given times.
    fn wait(events: &[(u64, &str, Option<Progress>)]) -> u128 {
        let start = Instant::now();
        let mut pending = Pending::default();
        for (time, path, progress) in events {
            pending.note(path.into(), *progress, start + Duration::from_millis(*time));
        }
        (pending.due().unwrap() - start).as_millis()
    }

    #[test]
    fn a_finished_save_waits_for_nothing() {
        assert_eq!(wait(&[(0, "a", Some(Writing)), (0, "a", Some(Finished))]), 0);
        assert_eq!(wait(&[(0, "a", Some(Replacing)), (3, "a", Some(Finished))]), 3);
    }

    #[test]
    fn an_open_file_and_a_burst_wait() {
        assert_eq!(wait(&[(0, "a", Some(Writing)), (5, "a", None)]), 1005);
        assert_eq!(wait(&[(0, "a", Some(Finished)), (5, "b", Some(Finished))]), 20);
    }

    #[test]
    fn endless_writing_is_looked_at_in_the_end() {
        assert_eq!(wait(&[(0, "a", Some(Writing)), (1400, "a", Some(Writing))]), 1500);
        assert_eq!(wait(&[(0, "a", Some(Finished)), (995, "b", Some(Finished))]), 1000);
    }
}

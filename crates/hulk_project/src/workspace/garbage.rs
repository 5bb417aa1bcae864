//! Keeps the memory of a long-lived workspace in proportion to its files.
//!
//! salsa never frees an input or what was derived from it, and each declared name has one. Only a
//! new database does, so one is started when enough source has come and gone.

use hulk_source::{Database, Db, SourceFile, common_ends};
use rustc_hash::FxHashSet;

use super::Workspace;

/// An estimate of how much of the database is in use and how much is garbage, in bytes of source.
#[derive(Default)]
pub(super) struct MemoryUse {
    live: usize,
    garbage: usize,
}

impl MemoryUse {
    /// What a file costs when it is empty.
    const FILE: usize = 256;
    /// The least that an edit is taken to leave behind: one letter can rename a declaration.
    const EDIT: usize = 64;
    /// So little garbage is not worth a cold check, however small the project.
    const TOLERATED: usize = 16 << 10;

    pub(super) fn add(&mut self, text: &str) {
        self.live += MemoryUse::FILE + text.len();
    }

    pub(super) fn remove(&mut self, text: &str) {
        self.live -= MemoryUse::FILE + text.len();
        self.discard(text);
    }

    /// What was derived from a file as part of one program is of no use to another.
    pub(super) fn discard(&mut self, text: &str) {
        self.garbage += MemoryUse::FILE + text.len();
    }

    pub(super) fn replace(&mut self, old: &str, new: &str) {
        self.live = self.live + new.len() - old.len();
        let ends = common_ends(old, new);
        let kept: FxHashSet<&str> = lines_between(ends, new).collect();
        let lost = lines_between(ends, old).filter(|line| !kept.contains(line));
        self.garbage += MemoryUse::EDIT + lost.map(str::len).sum::<usize>();
    }

    fn is_wasteful(&self) -> bool {
        self.garbage > self.live / 4 + MemoryUse::TOLERATED
    }
}

/// The lines of `text` that an edit touched, given that it kept `start` bytes before and `end` after.
fn lines_between((start, end): (usize, usize), text: &str) -> std::str::Lines<'_> {
    let (bytes, end) = (text.as_bytes(), text.len() - end);
    let start = bytes[..start].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let rest = bytes[end..].iter().position(|&byte| byte == b'\n');
    text[start..rest.map_or(text.len(), |length| end + length)].lines()
}

impl Workspace {
    /// Does the work that no save should have to wait for. Whoever keeps a workspace for long calls
    /// this when idle. Says whether it has started a new database.
    pub fn use_idle_time(&mut self) -> bool {
        let is_new = self.collect_garbage();
        // The index of one file is built too quickly to notice, and there may be thousands of those.
        let large = self.programs.iter().filter(|it| it.compilation().files().len() > 1);
        for program in large.filter_map(|it| it.hulk()) {
            program.prepare_for_hints();
        }
        is_new
    }

    /// Starts a new database if that is due, checks it, and says whether it did.
    pub fn collect_garbage(&mut self) -> bool {
        let is_due = self.memory.is_wasteful();
        if is_due {
            self.restart();
            // If it is interrupted, the next check does the rest.
            let _ = self.check();
        }
        is_due
    }

    /// Moves the files into a new database and forgets all else. After a panic, only this is safe.
    pub fn restart(&mut self) {
        let fresh = Database::new(self.db.interrupt().clone());
        let old = std::mem::replace(&mut self.db, fresh);
        for file in self.files.values_mut() {
            let (path, text) = (file.source.path(&old), file.source.text(&old));
            file.source = SourceFile::new(&self.db, path.to_owned(), text.to_owned());
            (file.main_of, file.program) = (None, None);
        }
        self.ungrouped = self.files.keys().cloned().collect();
        self.folders.clear();
        self.outside_names = Default::default();
        self.amended_lists = Default::default();
        self.programs = Default::default();
        self.memory.garbage = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::MemoryUse;

    #[test]
    fn an_edit_leaves_behind_the_lines_that_it_loses() {
        let mut memory = MemoryUse::default();
        let old = "same\nfirst\nbetween\nsecond\nend\n";
        memory.add(old);
        memory.replace(old, "same\n1\nbetween\n2\n3\nend\n");
        assert_eq!(memory.garbage, MemoryUse::EDIT + "first".len() + "second".len());
    }
}

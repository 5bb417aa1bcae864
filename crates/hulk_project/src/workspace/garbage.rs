//! Keeps the memory of a long-lived workspace in proportion to its files.
//!
//! salsa never frees an input or what was derived from it, and each declared name has one. Only a
//! new database does, so one is started when enough source has come and gone.

use hulk_source::{Database, Db, SourceFile};
use rustc_hash::FxHashSet;

use super::Workspace;

/// How much of the database is in use and how much may not be, both in bytes of source.
#[derive(Default)]
pub(super) struct Weight {
    live: usize,
    garbage: usize,
}

impl Weight {
    /// What a file costs when it is empty.
    const FILE: usize = 256;
    /// The least that an edit is taken to leave behind: one letter can rename a declaration.
    const EDIT: usize = 64;
    /// So little garbage is not worth a cold check, however small the project.
    const TOLERATED: usize = 16 << 10;

    pub(super) fn add(&mut self, text: &str) {
        self.live += Weight::FILE + text.len();
    }

    pub(super) fn remove(&mut self, text: &str) {
        self.live -= Weight::FILE + text.len();
        self.discard(text);
    }

    /// What was derived from a file as part of one program is of no use to another.
    pub(super) fn discard(&mut self, text: &str) {
        self.garbage += Weight::FILE + text.len();
    }

    pub(super) fn replace(&mut self, old: &str, new: &str) {
        self.live = self.live + new.len() - old.len();
        // The lines that both start with, and then those that both end with, are passed over.
        let (mut old, mut new) = (old.lines().peekable(), new.lines().peekable());
        while old.next_if(|line| new.next_if_eq(line).is_some()).is_some() {}
        let (mut old, mut new) = (old.rev().peekable(), new.rev().peekable());
        while old.next_if(|line| new.next_if_eq(line).is_some()).is_some() {}
        let kept: FxHashSet<&str> = new.collect();
        let lost = old.filter(|line| !kept.contains(line));
        self.garbage += Weight::EDIT + lost.map(str::len).sum::<usize>();
    }

    fn is_wasteful(&self) -> bool {
        self.garbage > self.live / 4 + Weight::TOLERATED
    }
}

impl Workspace {
    /// Starts a new database if that is due, checks it, and says whether it did. Whoever keeps a
    /// workspace for long calls this when idle.
    pub fn collect_garbage(&mut self) -> bool {
        let is_due = self.weight.is_wasteful();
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
        self.programs = Default::default();
        self.weight.garbage = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::Weight;

    #[test]
    fn an_edit_weighs_the_lines_that_it_loses() {
        let mut weight = Weight::default();
        let old = "same\nfirst\nbetween\nsecond\nend\n";
        weight.add(old);
        weight.replace(old, "same\n1\nbetween\n2\n3\nend\n");
        assert_eq!(weight.garbage, Weight::EDIT + "first".len() + "second".len());
    }
}

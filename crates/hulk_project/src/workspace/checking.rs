//! Checks the programs that have changed.

use std::path::Path;

use hulk_languages::Wording;
use hulk_source::Interrupted;
use rustc_hash::FxHashSet;

use super::Workspace;
use crate::Report;

impl Workspace {
    /// Makes errors of the relaxed forms.
    pub fn set_strict(&mut self, is_strict: bool) {
        self.is_strict = is_strict;
    }

    /// For when only the first `limit` errors and warnings will be shown: the rest may then be
    /// counted without being put into words. Call it before the first check.
    pub fn word_at_most(&mut self, limit: usize) {
        self.most_worded = Some(limit);
    }

    /// Takes in every change heard of so far. After an interruption, call it again to go on.
    pub fn check(&mut self) -> Result<Report, Interrupted> {
        self.check_and_watch(&mut |_| {})
    }

    /// Calls `watch` on each directory that the report comes to depend on.
    pub(crate) fn check_and_watch(
        &mut self,
        watch: &mut dyn FnMut(&Path),
    ) -> Result<Report, Interrupted> {
        loop {
            self.load(watch)?;
            self.find_programs()?;
            self.check_programs()?;
            if !self.request_files_for_hints() {
                return self.report();
            }
        }
    }

    fn check_programs(&mut self) -> Result<(), Interrupted> {
        let files = self.badly_read.iter().map(|path| &self.files[path]);
        let unread = files.filter(|file| file.reading.is_err());
        let incomplete = FxHashSet::from_iter(unread.filter_map(|file| file.program.as_ref()));
        self.programs.check(&mut self.db, |program| {
            // The report drops some diagnostics of such a program, and only their words tell which.
            let may_lose_some = incomplete.contains(program.id())
                || program.is_assumed_to_be_hulk(self.request.language);
            self.most_worded.filter(|_| !may_lose_some).map_or(Wording::All, Wording::First)
        })
    }
}

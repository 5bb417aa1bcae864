//! Runs the steps of a report, each only for what an edit has affected.
//!
//! Say a thousand errors stand, and a save adds a call of an undefined function. One body is
//! examined. Its finding is reduced together with the few that it has to do with, here none. One
//! mistake is worded, and one file's list is made again. All the rest is handed on as it was.

mod findings;
mod lists;

use std::sync::Arc;

use hulk_sema::{Changes, Program};
use hulk_source::{Db, SourceFile};

use self::findings::KeptFindings;
use self::lists::KeptLists;
use crate::finding::Finding;
use crate::mistakes::{self, BrokenLines, Mistake};
use crate::{Report, Reporter, Wording};

#[derive(Default)]
pub(crate) struct Standing {
    findings: KeptFindings,
    lists: KeptLists,
    /// The files that had a syntax error at the last report.
    broken_files: Vec<SourceFile>,
    /// The expression without a type that the last report showed, for want of any other error.
    shown_untyped: Option<Arc<Finding>>,
}

impl Standing {
    /// `changes` are those since the last call.
    pub(crate) fn report(
        &mut self,
        db: &dyn Db,
        program: &Program,
        changes: &Changes,
        wording: Wording,
    ) -> Report {
        let view = &program.view(db);
        let mut reporter = Reporter::new(view);
        let mut changed = self.findings.update(&reporter, program, changes);

        // A syntax error that comes, goes or moves can hide or reveal the findings of its file.
        let faulty_files = || program.faulty_files().map(|(file, _)| file);
        let broken_lines = BrokenLines::new(db, view, faulty_files());
        let were_broken = std::mem::replace(&mut self.broken_files, broken_lines.files().collect());
        for &file in were_broken.iter().chain(&self.broken_files) {
            if changes.has_edited(file) {
                changed.extend_from_slice(self.findings.in_file(file));
            }
        }

        let mut affected = self.findings.related_to(&changed);
        affected.sort_by_cached_key(|finding| finding.order(view));
        let mistakes = mistakes::reduce(affected.iter().collect(), &broken_lines);
        self.lists.replace(view, changed.iter().chain(&affected), mistakes);

        // An expression with the error type nearly always has it from some other error. If there
        // is none, one such must be shown, or the program would run.
        let has_errors = !self.broken_files.is_empty() || self.lists.has_errors();
        let untyped = if has_errors { None } else { self.findings.first_untyped(view) };
        let was_shown = std::mem::replace(&mut self.shown_untyped, untyped.cloned());
        self.lists.replace(view, was_shown.iter(), Vec::from_iter(untyped.map(Mistake::new)));

        self.lists.report(&mut reporter, faulty_files(), changes, wording)
    }
}

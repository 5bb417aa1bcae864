//! Runs the steps of a report, and keeps the findings and diagnostics that are still good.

use std::collections::BTreeMap;
use std::sync::Arc;

use by_address::ByAddress;
use hulk_hir::build::DeclarationPlace;
use hulk_hir::def::Def;
use hulk_hir::slot::Slot;
use hulk_sema::{Changes, Program, View};
use hulk_source::{Db, Diagnostic, Severity, SourceFile};
use hulk_types::problem::Problem;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::finding::Finding;
use crate::memo::Memo;
use crate::mistakes::{self, BrokenLines, Mistake};
use crate::suspects::Culprit;
use crate::{FileReport, Report, Reporter, Unworded, Wording};

/// After this many mistakes, the searches that make a diagnostic more helpful are left out. Some
/// take long, and nobody reads further.
const MOST_DETAILED: usize = 100;

#[derive(Default)]
pub(crate) struct Standing {
    findings: Memo<Source, Box<[Arc<Finding>]>>,
    diagnostics: Memo<MistakeKey, Arc<Diagnostic>>,
    /// The lists of the last report.
    by_file: FxHashMap<SourceFile, Arc<[Arc<Diagnostic>]>>,
}

/// Where findings come from.
#[derive(PartialEq, Eq, Hash)]
enum Source {
    Body(DeclarationPlace, ByAddress<Arc<[Problem]>>),
    Repeated(Def),
    Conflict(Slot),
    Stuck(Vec<Slot>),
}

/// All that the wording of a mistake depends on, beside what it asks about the program.
#[derive(PartialEq, Eq, Hash)]
struct MistakeKey {
    findings: SmallVec<[ByAddress<Arc<Finding>>; 1]>,
    culprit: Option<Culprit>,
    is_detailed: bool,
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
        let findings = self.examine(&reporter, program, changes);
        let (untyped, mut findings): (Vec<_>, Vec<_>) =
            findings.iter().partition(|finding| finding.is_untyped());
        findings.sort_by_cached_key(|finding| view.span_order(finding.span));

        let faulty_files = || program.faulty_files().map(|(file, _)| file);
        let broken_lines = BrokenLines::new(db, view, faulty_files());
        let mut mistakes = mistakes::reduce(findings, &broken_lines);
        // An expression with the error type nearly always has it from some other error. If there
        // is none, one such must be shown, or the program would run.
        let is_error = |mistake: &Mistake<'_>| mistake.first.severity == Severity::Error;
        if broken_lines.is_empty() && !mistakes.iter().any(is_error) {
            let key =
                |it: &&Arc<Finding>| (it.in_body().map(|it| it.def), view.span_order(it.span));
            let first = untyped.into_iter().min_by_key(key);
            mistakes.extend(first.map(Mistake::new));
        }

        let (diagnostics, unworded) = self.word(&mut reporter, mistakes, changes, wording);
        Report { files: self.list_by_file(view, faulty_files(), diagnostics), unworded }
    }

    /// Those of one file's bodies are in the order of its declarations.
    fn examine(
        &mut self,
        reporter: &Reporter<'_>,
        program: &Program,
        changes: &Changes,
    ) -> Vec<Arc<Finding>> {
        let bodies = program.faulty_files().flat_map(|(_, bodies)| bodies);
        let failed = program.failed_slots();
        let sources = (bodies
            .map(|it| Source::Body(it.place, ByAddress(Arc::clone(&it.problems)))))
        .chain(program.repeated_declarations().map(Source::Repeated))
        .chain(failed.conflicts.into_iter().map(Source::Conflict))
        .chain((!failed.stuck.is_empty()).then_some(Source::Stuck(failed.stuck)));

        let mut memo = self.findings.start_round(reporter.view, changes);
        let mut all = Vec::new();
        for source in sources {
            all.extend_from_slice(memo.get_or_compute(source, |source| {
                let findings = match source {
                    Source::Body(place, problems) => reporter.examine_body(*place, &problems.0),
                    Source::Repeated(def) => reporter.examine_repeated(*def),
                    Source::Conflict(slot) => reporter.examine_conflict(*slot),
                    Source::Stuck(slots) => reporter.examine_stuck(slots),
                };
                findings.into_iter().map(Arc::new).collect()
            }));
        }
        all
    }

    /// The diagnostics are in order of position.
    fn word(
        &mut self,
        reporter: &mut Reporter<'_>,
        mistakes: Vec<Mistake<'_>>,
        changes: &Changes,
        wording: Wording,
    ) -> (Vec<Arc<Diagnostic>>, Unworded) {
        let view = reporter.view;
        let mut ranked: Vec<(usize, Mistake<'_>)> = mistakes.into_iter().enumerate().collect();
        ranked.sort_by_cached_key(|(_, mistake)| view.span_order(mistake.span()));

        let mut memo = self.diagnostics.start_round(view, changes);
        let mut diagnostics = Vec::<Arc<Diagnostic>>::new();
        let (mut worded, mut unworded) = (Unworded::default(), Unworded::default());
        for at_one_place in ranked.chunk_by(|(_, a), (_, b)| a.span() == b.span()) {
            let before = diagnostics.len();
            for (rank, mistake) in at_one_place {
                let severity = mistake.first.severity;
                let has_enough =
                    matches!(wording, Wording::First(it) if *worded.count_of(severity) >= it);
                // Several may have been traced back to one place. Only their words tell whether
                // they are the same, so these are worded even to be counted.
                if has_enough && at_one_place.len() == 1 {
                    *unworded.count_of(severity) += 1;
                    continue;
                }
                let is_detailed = *rank < MOST_DETAILED || mistake.first.in_body().is_none();
                let findings = mistake.findings().map(|it| ByAddress(Arc::clone(it))).collect();
                let key = MistakeKey { findings, culprit: mistake.culprit, is_detailed };
                let diagnostic = memo
                    .get_or_compute(key, |_| Arc::new(reporter.word_mistake(mistake, is_detailed)));
                if !diagnostics[before..].iter().any(|it| it.message == diagnostic.message) {
                    diagnostics.push(Arc::clone(diagnostic));
                    *worded.count_of(severity) += 1;
                }
            }
        }
        (diagnostics, unworded)
    }

    /// Merges the `semantic` diagnostics with the syntactic ones of `faulty_files`.
    fn list_by_file(
        &mut self,
        view: &View<'_>,
        faulty_files: impl Iterator<Item = SourceFile>,
        semantic: Vec<Arc<Diagnostic>>,
    ) -> Vec<FileReport> {
        let mut files = BTreeMap::<usize, (SourceFile, &[Arc<Diagnostic>])>::new();
        files.extend(faulty_files.map(|file| (view.file_order(file), (file, &[][..]))));
        for own in semantic.chunk_by(|a, b| a.primary.span.file == b.primary.span.file) {
            let file = own[0].primary.span.file;
            files.insert(view.file_order(file), (file, own));
        }

        let mut earlier = std::mem::take(&mut self.by_file);
        let mut reports = Vec::with_capacity(files.len());
        for (file, semantic) in files.into_values() {
            let syntactic = &view.collected(file).syntax_diagnostics;
            let diagnostics = if semantic.is_empty() {
                Arc::clone(syntactic)
            } else {
                let mut all = [syntactic, semantic].concat();
                all.sort_by(|a, b| a.order_in_file().cmp(&b.order_in_file()));
                let is_same =
                    |old: &Arc<[_]>| old.iter().map(Arc::as_ptr).eq(all.iter().map(Arc::as_ptr));
                let list = earlier.remove(&file).filter(is_same).unwrap_or_else(|| all.into());
                self.by_file.insert(file, Arc::clone(&list));
                list
            };
            reports.extend((!diagnostics.is_empty()).then_some(FileReport { file, diagnostics }));
        }
        reports
    }
}

//! Keeps each file's mistakes, their diagnostics, and the list of those that a report shows.

use std::sync::Arc;

use by_address::ByAddress;
use hulk_sema::{Changes, Tracked, View};
use hulk_source::{Diagnostic, Severity, SourceFile};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::finding::Finding;
use crate::mistakes::Mistake;
use crate::suspects::Culprit;
use crate::{Counts, FileReport, Report, Reporter, Wording};

/// After this many mistakes, the searches that make a diagnostic more helpful are left out. Some
/// take long, and nobody reads further.
const MOST_DETAILED: usize = 100;

type List = Arc<[Arc<Diagnostic>]>;

/// By the file in which a mistake's diagnostic stands. Only files that have a mistake are here.
#[derive(Default)]
pub(super) struct KeptLists(FxHashMap<SourceFile, FileMistakes>);

#[derive(Default)]
struct FileMistakes {
    /// In order of position.
    mistakes: Vec<Mistake>,
    /// Whether one of them is an error, other than an expression without a type.
    has_errors: bool,
    diagnostics: FxHashMap<MistakeKey, Tracked<Arc<Diagnostic>>>,
    listing: Listing,
}

/// All that the wording of a mistake depends on, beside what it asks about the program.
#[derive(PartialEq, Eq, Hash)]
struct MistakeKey {
    findings: SmallVec<[ByAddress<Arc<Finding>>; 1]>,
    culprit: Option<Culprit>,
    is_detailed: bool,
}

/// What a file adds to a report.
#[derive(Default)]
struct Listing {
    /// `None` once its mistakes or their diagnostics have changed.
    made_with: Option<Allowance>,
    /// The syntax errors and warnings that are among `diagnostics`.
    syntactic: List,
    diagnostics: List,
    worded: Counts,
    unworded: Counts,
}

/// How many more mistakes are to be worded in detail, and how many of each severity at all.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Allowance {
    detailed: usize,
    worded: Counts,
}

impl KeptLists {
    /// Drops the mistakes that start with one of the `old` findings, and adds the `new`.
    pub(super) fn replace<'a>(
        &mut self,
        view: &View<'_>,
        old: impl Iterator<Item = &'a Arc<Finding>> + Clone,
        new: Vec<Mistake>,
    ) {
        let old_files: FxHashSet<SourceFile> = old.clone().flat_map(|it| it.files()).collect();
        let old: FxHashSet<_> = old.map(Arc::as_ptr).collect();
        let mut new = FxHashMap::from_iter(new.into_iter().map(|it| (Arc::as_ptr(&it.first), it)));
        let mut changed_files = FxHashSet::default();
        for file in old_files {
            let Some(kept) = self.0.get_mut(&file) else { continue };
            kept.mistakes.retain(|mistake| {
                let first = Arc::as_ptr(&mistake.first);
                // Most were only related to a changed finding, and have come out as they were.
                let stays = !old.contains(&first)
                    || new.get(&first).is_some_and(|it| it.is(mistake))
                        && new.remove(&first).is_some();
                changed_files.extend((!stays).then_some(file));
                stays
            });
        }
        for mistake in new.into_values() {
            changed_files.insert(mistake.span().file);
            self.0.entry(mistake.span().file).or_default().mistakes.push(mistake);
        }
        for file in changed_files {
            let Some(kept) = self.0.get_mut(&file).filter(|it| !it.mistakes.is_empty()) else {
                self.0.remove(&file);
                continue;
            };
            kept.mistakes
                .sort_by_cached_key(|it| (view.span_order(it.span()), it.first.order(view)));
            let is_error = |it: &Finding| it.severity == Severity::Error && !it.is_untyped();
            kept.has_errors = kept.mistakes.iter().any(|mistake| is_error(&mistake.first));
            kept.listing.made_with = None;
        }
    }

    /// Expressions without a type do not count.
    pub(super) fn has_errors(&self) -> bool {
        self.0.values().any(|file| file.has_errors)
    }

    /// Lists the mistakes together with the syntax errors and warnings of `faulty_files`.
    pub(super) fn report(
        &mut self,
        reporter: &mut Reporter<'_>,
        faulty_files: impl Iterator<Item = SourceFile>,
        changes: &Changes,
        wording: Wording,
    ) -> Report {
        let view = reporter.view;
        let mut files: Vec<_> = faulty_files.filter(|file| !self.0.contains_key(file)).collect();
        files.extend(self.0.keys());
        files.sort_by_cached_key(|&file| view.file_order(file));

        let most_worded = if let Wording::First(count) = wording { count } else { usize::MAX };
        let mut left = Allowance { detailed: MOST_DETAILED, worded: Counts::each(most_worded) };
        let mut report = Report::default();
        for file in files {
            let mut diagnostics = &view.collected(file).syntax_diagnostics;
            if let Some(kept) = self.0.get_mut(&file) {
                kept.update_listing(reporter, changes, diagnostics, left);
                left.detailed = left.detailed.saturating_sub(kept.mistakes.len());
                left.worded = left.worded.combine(kept.listing.worded, usize::saturating_sub);
                report.unworded =
                    report.unworded.combine(kept.listing.unworded, usize::saturating_add);
                diagnostics = &kept.listing.diagnostics;
            }
            if !diagnostics.is_empty() {
                report.files.push(FileReport { file, diagnostics: Arc::clone(diagnostics) });
            }
        }
        report
    }
}

impl FileMistakes {
    fn update_listing(
        &mut self,
        reporter: &mut Reporter<'_>,
        changes: &Changes,
        syntactic: &List,
        left: Allowance,
    ) {
        // More than the file can use makes no difference to it.
        let count = self.mistakes.len();
        let worded = left.worded.combine(Counts::each(count), usize::min);
        let allowance = Allowance { detailed: left.detailed.min(count), worded };

        let kept = self.diagnostics.len();
        self.diagnostics.retain(|_, diagnostic| !diagnostic.is_outdated(changes, reporter.view));
        if self.diagnostics.len() == kept
            && self.listing.made_with == Some(allowance)
            && Arc::ptr_eq(&self.listing.syntactic, syntactic)
        {
            return;
        }

        let mut listing = Listing {
            made_with: Some(allowance),
            syntactic: Arc::clone(syntactic),
            ..Listing::default()
        };
        let mut all = self.word(reporter, allowance, &mut listing);
        all.extend_from_slice(syntactic);
        all.sort_by(|a, b| a.order_in_file().cmp(&b.order_in_file()));
        let old = &self.listing.diagnostics;
        let is_same = old.iter().map(Arc::as_ptr).eq(all.iter().map(Arc::as_ptr));
        listing.diagnostics = if is_same { Arc::clone(old) } else { all.into() };
        self.listing = listing;
    }

    /// Counts in `listing` what it words and what it leaves out.
    fn word(
        &mut self,
        reporter: &mut Reporter<'_>,
        mut allowance: Allowance,
        listing: &mut Listing,
    ) -> Vec<Arc<Diagnostic>> {
        let (view, mut earlier) = (reporter.view, std::mem::take(&mut self.diagnostics));
        let mut all = Vec::<Arc<Diagnostic>>::new();
        for at_one_place in self.mistakes.chunk_by(|a, b| a.span() == b.span()) {
            let before = all.len();
            for mistake in at_one_place {
                let is_detailed = allowance.detailed > 0 || mistake.first.in_body().is_none();
                allowance.detailed = allowance.detailed.saturating_sub(1);
                let severity = mistake.first.severity;
                // Several may have been traced back to one place. Only their words tell whether
                // they are the same, so these are worded even to be counted.
                let has_enough =
                    listing.worded.count_of(severity) >= allowance.worded.count_of(severity);
                if has_enough && at_one_place.len() == 1 {
                    *listing.unworded.count_of(severity) += 1;
                    continue;
                }
                let findings = mistake.findings().map(|it| ByAddress(Arc::clone(it))).collect();
                let key = MistakeKey { findings, culprit: mistake.culprit, is_detailed };
                let word = || view.track(|| Arc::new(reporter.word_mistake(mistake, is_detailed)));
                let tracked = earlier.remove(&key).unwrap_or_else(word);
                let diagnostic = self.diagnostics.entry(key).or_insert(tracked).get(view);
                if !all[before..].iter().any(|it| it.message == diagnostic.message) {
                    all.push(Arc::clone(diagnostic));
                    *listing.worded.count_of(severity) += 1;
                }
            }
        }
        all
    }
}

//! Keeps the findings that still hold, and knows which of them have to do with each other.

use std::sync::Arc;

use by_address::ByAddress;
use hulk_hir::build::DeclarationPlace;
use hulk_hir::def::Def;
use hulk_hir::slot::Slot;
use hulk_sema::{Changes, Program, Tracked, View};
use hulk_source::SourceFile;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::Reporter;
use crate::finding::Finding;
use crate::mistakes::Link;

#[derive(Default)]
pub(super) struct KeptFindings {
    by_source: FxHashMap<Source, Examined>,
    /// Counts the updates.
    round: u64,
    /// The untyped findings are not in these two.
    by_link: FxHashMap<Link, SmallVec<[Arc<Finding>; 1]>>,
    by_file: FxHashMap<SourceFile, SmallVec<[Arc<Finding>; 1]>>,
    untyped: FxHashSet<ByAddress<Arc<Finding>>>,
}

/// Where findings come from.
#[derive(PartialEq, Eq, Hash)]
enum Source {
    /// With the address of its problems. The findings hold those, so no others can get it.
    Body(DeclarationPlace, usize),
    Repeated(Def),
    Conflict(Slot),
    Stuck(Box<[Slot]>),
}

struct Examined {
    findings: Tracked<Box<[Arc<Finding>]>>,
    /// The last round in which the program had this source.
    seen: u64,
}

impl KeptFindings {
    /// Examines what is new or outdated. Returns the findings that have come or gone.
    pub(super) fn update(
        &mut self,
        reporter: &Reporter<'_>,
        program: &Program,
        changes: &Changes,
    ) -> Vec<Arc<Finding>> {
        let view = reporter.view;
        self.round += 1;
        let (mut came, mut gone) = (Vec::new(), Vec::new());
        let mut keep = |source: Source, examine: &dyn Fn() -> Vec<Finding>| {
            if let Some(known) = self.by_source.get_mut(&source)
                && !known.findings.is_outdated(changes, view)
            {
                known.seen = self.round;
                return;
            }
            let findings: Tracked<Box<[_]>> =
                view.track(|| examine().into_iter().map(Arc::new).collect());
            came.extend_from_slice(findings.get(view));
            if let Some(old) =
                self.by_source.insert(source, Examined { findings, seen: self.round })
            {
                gone.extend_from_slice(old.findings.get(view));
            }
        };

        for body in program.faulty_files().flat_map(|(_, bodies)| bodies) {
            let source = Source::Body(body.place, Arc::as_ptr(&body.problems).addr());
            keep(source, &|| reporter.examine_body(body.place, &body.problems));
        }
        for def in program.repeated_declarations() {
            keep(Source::Repeated(def), &|| reporter.examine_repeated(def));
        }
        let failed = program.failed_slots();
        for slot in failed.conflicts {
            keep(Source::Conflict(slot), &|| reporter.examine_conflict(slot));
        }
        if !failed.stuck.is_empty() {
            keep(Source::Stuck(failed.stuck[..].into()), &|| reporter.examine_stuck(&failed.stuck));
        }
        for (_, old) in self.by_source.extract_if(|_, it| it.seen != self.round) {
            gone.extend_from_slice(old.findings.get(view));
        }

        self.unindex(&gone);
        self.index(&came);
        came.extend(gone);
        came.retain(|finding| !finding.is_untyped());
        came
    }

    fn index(&mut self, findings: &[Arc<Finding>]) {
        for finding in findings {
            if finding.is_untyped() {
                self.untyped.insert(ByAddress(Arc::clone(finding)));
                continue;
            }
            for link in Link::all_of(finding) {
                self.by_link.entry(link).or_default().push(Arc::clone(finding));
            }
            for file in finding.files() {
                self.by_file.entry(file).or_default().push(Arc::clone(finding));
            }
        }
    }

    /// Each list is gone through once, however many of its findings leave.
    fn unindex(&mut self, findings: &[Arc<Finding>]) {
        let gone: FxHashSet<_> = findings.iter().map(Arc::as_ptr).collect();
        let is_emptied = |list: &mut SmallVec<[Arc<Finding>; 1]>| {
            list.retain(|it| !gone.contains(&Arc::as_ptr(it)));
            list.is_empty()
        };
        for link in FxHashSet::from_iter(findings.iter().flat_map(|it| Link::all_of(it))) {
            if self.by_link.get_mut(&link).is_some_and(is_emptied) {
                self.by_link.remove(&link);
            }
        }
        for file in FxHashSet::from_iter(findings.iter().flat_map(|it| it.files())) {
            if self.by_file.get_mut(&file).is_some_and(is_emptied) {
                self.by_file.remove(&file);
            }
        }
        for finding in findings {
            self.untyped.remove(&ByAddress(Arc::clone(finding)));
        }
    }

    /// Those that stand in `file`, or may be blamed on something in it.
    pub(super) fn in_file(&self, file: SourceFile) -> &[Arc<Finding>] {
        self.by_file.get(&file).map_or(&[], |findings| findings)
    }

    /// The kept findings that can be reached from `start` by links, in no order. That includes those
    /// of `start` that are kept, since every finding has a link to itself.
    pub(super) fn related_to(&self, start: &[Arc<Finding>]) -> Vec<Arc<Finding>> {
        let mut pending: Vec<&Arc<Finding>> = start.iter().collect();
        let (mut followed, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut related = Vec::new();
        while let Some(finding) = pending.pop() {
            for link in Link::all_of(finding).filter(|link| followed.insert(*link)) {
                for other in self.by_link.get(&link.counterpart()).into_iter().flatten() {
                    if seen.insert(Arc::as_ptr(other)) {
                        related.push(Arc::clone(other));
                        pending.push(other);
                    }
                }
            }
        }
        related
    }

    /// It is chosen by the name of its declaration, so that the order of files has no say.
    pub(super) fn first_untyped(&self, view: &View<'_>) -> Option<&Arc<Finding>> {
        let all = self.untyped.iter().map(|it| &it.0);
        all.min_by_key(|it| (it.in_body().map(|problem| problem.def), it.order(view)))
    }
}

//! The second step of a report: makes one mistake of all the findings that a single edit would mend.
//!
//! It only compares what the first step has written down, and asks nothing about the program. So two
//! findings can affect each other only by way of a [`Link`], and after an edit this step is given only
//! those that are linked to a changed one.

use std::cmp::Reverse;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use hulk_hir::def::Def;
use hulk_sema::View;
use hulk_source::{Db, SourceFile, Span, line_index};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::causes::{Cause, Spoilt};
use crate::finding::Finding;
use crate::suspects::{Clue, Culprit};

/// The findings that have one cause, in order of position.
pub(crate) struct Mistake {
    pub(crate) first: Arc<Finding>,
    pub(crate) others: Vec<Arc<Finding>>,
    /// The declaration that they have been traced back to.
    pub(crate) culprit: Option<Culprit>,
}

impl Mistake {
    pub(crate) fn new(first: &Arc<Finding>) -> Mistake {
        Mistake { first: Arc::clone(first), others: Vec::new(), culprit: None }
    }

    /// Where its diagnostic stands.
    pub(crate) fn span(&self) -> Span {
        self.culprit.map_or(self.first.blamed, |it| it.span)
    }

    /// Whether the two are made of the very same findings, and blame the same.
    pub(crate) fn is(&self, other: &Mistake) -> bool {
        self.culprit == other.culprit
            && self.findings().map(Arc::as_ptr).eq(other.findings().map(Arc::as_ptr))
    }

    pub(crate) fn findings(&self) -> impl Iterator<Item = &Arc<Finding>> {
        [&self.first].into_iter().chain(&self.others)
    }
}

/// Something by which [`reduce`] matches one finding with another. A new rule there needs one here.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Link {
    /// Where its text is written.
    Written(Span),
    Cause(Cause),
    Spoils(Spoilt),
    ReliesOn(Spoilt),
}

impl Link {
    pub(crate) fn all_of(finding: &Finding) -> impl Iterator<Item = Link> {
        let written = finding.in_body().map_or(finding.span, |problem| problem.written);
        let culprits = finding.suspicions.iter().map(|&(culprit, _)| Cause::Culprit(culprit));
        (culprits.chain(finding.cause).map(Link::Cause))
            .chain(finding.spoils.iter().copied().map(Link::Spoils))
            .chain(finding.relies_on.iter().copied().map(Link::ReliesOn))
            .chain([Link::Written(written)])
    }

    /// The link that the other finding has.
    pub(crate) fn counterpart(self) -> Link {
        match self {
            Link::Spoils(spoilt) => Link::ReliesOn(spoilt),
            Link::ReliesOn(spoilt) => Link::Spoils(spoilt),
            Link::Written(_) | Link::Cause(_) => self,
        }
    }
}

/// `findings` are in order of position, and so are the mistakes by their first findings.
pub(crate) fn reduce(
    mut findings: Vec<&Arc<Finding>>,
    broken_lines: &BrokenLines<'_>,
) -> Vec<Mistake> {
    drop_macro_copies(&mut findings);
    findings.retain(|it| !broken_lines.touch(it.span) && !broken_lines.touch(it.blamed));
    let spoilt: FxHashSet<_> = findings.iter().flat_map(|it| &it.spoils).collect();
    findings.retain(|it| !it.relies_on.iter().any(|reliance| spoilt.contains(reliance)));
    let culprits = find_culprits(&findings);
    let mut mistakes = gather(findings, culprits);
    mistakes.retain(|it| it.culprit.is_none_or(|culprit| !broken_lines.touch(culprit.span)));
    mistakes
}

/// For each finding, the declaration that takes the blame for it, if one does. A finding may suspect
/// several, and goes to the one with the most findings against it.
fn find_culprits(findings: &[&Arc<Finding>]) -> Vec<Option<Culprit>> {
    let mut accusers = FxHashMap::<Culprit, Vec<(usize, Clue)>>::default();
    for (index, finding) in findings.iter().enumerate() {
        for &(culprit, clue) in &finding.suspicions {
            accusers.entry(culprit).or_default().push((index, clue));
        }
    }
    let mut cases = Vec::from_iter(accusers);
    // Ties go by the names of the accusers, so that the order of the declarations has no say.
    cases.sort_by_cached_key(|(culprit, accusers)| {
        let rank = |finding: &Finding| finding.suspicions.iter().position(|it| it.0 == *culprit);
        let keys =
            accusers.iter().map(|&(it, _)| (findings[it].order_by_name(), rank(findings[it]), it));
        (Reverse(accusers.len()), keys.min())
    });
    let mut culprits = vec![None; findings.len()];
    for (culprit, mut accusers) in cases {
        accusers.retain(|&(index, _)| culprits[index].is_none());
        // Findings that were traced to one place are one witness.
        let mut places = FxHashSet::default();
        let witnesses = accusers.iter().filter(|(index, _)| places.insert(findings[*index].blamed));
        if culprit.suspect.is_proven_by(&Vec::from_iter(witnesses.map(|(_, clue)| *clue))) {
            for (index, _) in accusers {
                culprits[index] = Some(culprit);
            }
        }
    }
    culprits
}

/// An argument of a macro is copied to each of its uses, and the macro's own text to each call. So
/// are the mistakes in them.
fn drop_macro_copies(findings: &mut Vec<&Arc<Finding>>) {
    let in_bodies = || findings.iter().filter_map(|it| Some((it.in_body()?, it.code)));
    let in_macros: FxHashSet<_> =
        in_bodies().filter(|(it, _)| it.is_in_macro).map(|(it, code)| (it.written, code)).collect();
    // A mistake in a macro's own text is shown at one call: that in the alphabetically first
    // caller, so that the choice does not depend on the order of the files.
    let mut first_callers = FxHashMap::<_, Def>::default();
    for (it, code) in in_bodies().filter(|(it, code)| in_macros.contains(&(it.written, *code))) {
        if it.problem().site.expansion.is_some() {
            let caller = first_callers.entry((it.written, code)).or_insert(it.def);
            *caller = it.def.min(*caller);
        }
    }
    let mut seen = FxHashSet::with_capacity_and_hasher(findings.len(), Default::default());
    findings.retain(|finding| {
        let Some(it) = finding.in_body() else { return true };
        let key = (it.written, finding.code);
        if !in_macros.contains(&key) {
            return seen.insert((key, Some(finding.span)));
        }
        let speaks_for_all = |caller: &Def| !it.is_in_macro && *caller == it.def;
        first_callers.get(&key).is_none_or(speaks_for_all) && seen.insert((key, None))
    });
}

fn gather(findings: Vec<&Arc<Finding>>, culprits: Vec<Option<Culprit>>) -> Vec<Mistake> {
    let mut mistakes: Vec<Mistake> = Vec::with_capacity(findings.len());
    let mut by_cause = FxHashMap::<_, usize>::default();
    for (finding, culprit) in findings.into_iter().zip(culprits) {
        match culprit.map(Cause::Culprit).or(finding.cause).map(|cause| by_cause.entry(cause)) {
            Some(Entry::Occupied(known)) => {
                mistakes[*known.get()].others.push(Arc::clone(finding));
                continue;
            }
            Some(Entry::Vacant(new)) => _ = new.insert(mistakes.len()),
            None => {}
        }
        mistakes.push(Mistake { culprit, ..Mistake::new(finding) });
    }
    mistakes
}

/// The lines that have a syntax error. What the parser made of them is a guess, so a semantic
/// error that touches one is likely to be no mistake of its own.
pub(crate) struct BrokenLines<'a> {
    db: &'a dyn Db,
    /// Sorted.
    lines: FxHashMap<SourceFile, Vec<u32>>,
}

impl<'a> BrokenLines<'a> {
    pub(crate) fn new(
        db: &'a dyn Db,
        view: &View<'_>,
        files: impl Iterator<Item = SourceFile>,
    ) -> BrokenLines<'a> {
        let lines_of = |file: SourceFile| {
            let errors = view.collected(file).syntax_diagnostics.iter().filter(|it| it.is_error());
            let index = line_index(db, file);
            (file, errors.map(|error| index.line_at(error.primary.span.range.start())).collect())
        };
        let files = files.filter(|&file| view.collected(file).has_syntax_errors);
        BrokenLines { db, lines: files.map(lines_of).collect() }
    }

    pub(crate) fn files(&self) -> impl Iterator<Item = SourceFile> {
        self.lines.keys().copied()
    }

    fn touch(&self, Span { file, range }: Span) -> bool {
        self.lines.get(&file).is_some_and(|lines| {
            let index = line_index(self.db, file);
            let (first, last) = (index.line_at(range.start()), index.line_at(range.end()));
            lines.get(lines.partition_point(|&line| line < first)).is_some_and(|&line| line <= last)
        })
    }
}

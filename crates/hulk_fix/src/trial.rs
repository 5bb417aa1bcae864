//! Decides whether a fix works: it must remove its error, and cause no new one.
//!
//! We make the edits, check again, and pair each diagnostic with the one that it was before. The
//! hard part is those that are left over, since a new error need not be the fix's fault:
//!
//! ```text
//! let p = new Pont(1, 2) in p.lenght();    // `Point` brings out the misspelt method
//! let total = "none" in totl + 1;          // `total` makes a wrong sum
//! ```
//!
//! The first error was *hidden*: nothing could be said of `p` while its type was unknown. The
//! second is *caused*. A new error counts as hidden only if the old one is of a kind that hides
//! others (`can_hide`), and it is not about the text that the fix wrote. Mending the syntax of
//! `'a' * 2` only spells the author's string in another way, so its type error was hidden too.
//!
//! Any other new error is a suspect, and gets one more chance. Some mistakes take two steps, as
//! `"a" + b + c` does, where each `@` brings the next `+` to light. So a fix also stands if the
//! certain fixes of its suspects remove them all.

use std::collections::BTreeMap;

use hulk_languages::MAX_ERRORS;
use hulk_source::{Code, Diagnostic, Edit, Phase, Severity, SourceFile, Span, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Draft;
use crate::comments::loses_a_comment;
use crate::draft::{Finding, FindingId, Texts, Version};
use crate::patch::Patch;

/// The most checks that following up one fix may take. It ends fixes that undo each other.
const MOST_FOLLOW_UPS: usize = 48;

/// An unexpected token, and a bracket without its partner. The parser mends these by searching for
/// any small change that parses, so if more errors follow than went, it has likely found a wrong one.
const FOUND_BY_SEARCH: [&str; 3] = ["E0201", "E0203", "E0204"];

/// A version that a proven fix leads to.
pub(crate) struct Outcome {
    pub(crate) version: Version,
    /// The diagnostics whose fixes were applied, each with the texts that its spans refer to.
    pub(crate) fixed: Vec<(Diagnostic, Texts)>,
    doubts: Doubts,
}

/// What speaks against a fix that works. Of two fixes, the one with less is the better reading.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Doubts {
    revealed_errors: usize,
    follow_ups: usize,
    new_warnings: usize,
}

type Patches = BTreeMap<SourceFile, Patch>;

impl Draft {
    /// The outcome of mending `target` with `edits`, if that works.
    pub(crate) fn try_fix(
        &mut self,
        before: &Version,
        target: &Finding,
        edits: &[Edit],
    ) -> Option<Outcome> {
        self.try_and_follow_up(before, target, edits, &mut { MOST_FOLLOW_UPS })
    }

    /// The outcome of the best certain fix of `target`. If two work equally well and give different
    /// programs, what the author meant is in doubt after all.
    pub(crate) fn try_certain_fixes(
        &mut self,
        before: &Version,
        target: &Finding,
    ) -> Option<Outcome> {
        let fixes = target.diagnostic.fixes.iter().filter(|fix| fix.is_certain());
        best(fixes.filter_map(|fix| self.try_fix(before, target, &fix.edits)).collect())
    }

    /// The outcome of several fixes at once, if they leave no suspect.
    pub(crate) fn try_together(
        &mut self,
        before: &Version,
        targets: &[&Finding],
        edits: &[Edit],
    ) -> Option<Outcome> {
        let (outcome, suspects) = self.step(before, targets, edits)?;
        suspects.is_empty().then_some(outcome)
    }

    fn try_and_follow_up(
        &mut self,
        before: &Version,
        target: &Finding,
        edits: &[Edit],
        checks_left: &mut usize,
    ) -> Option<Outcome> {
        *checks_left = checks_left.checked_sub(1)?;
        let (mut outcome, suspects) = self.step(before, &[target], edits)?;
        for id in suspects {
            let version = outcome.version.clone();
            // The fix of an earlier suspect may have removed this one too.
            let Some(suspect) = version.finding(id) else { continue };
            let fixes = suspect.diagnostic.fixes.iter().filter(|fix| fix.is_certain());
            let outcomes = fixes
                .filter_map(|fix| {
                    self.try_and_follow_up(&version, suspect, &fix.edits, checks_left)
                })
                .collect();
            // A rival that was not tried to its end might have been as good.
            let next = best(outcomes).filter(|_| *checks_left > 0)?;
            outcome.version = next.version;
            outcome.fixed.extend(next.fixed);
            outcome.doubts.revealed_errors += next.doubts.revealed_errors;
            outcome.doubts.follow_ups += next.doubts.follow_ups + 1;
            outcome.doubts.new_warnings += next.doubts.new_warnings;
        }
        Some(outcome)
    }

    /// Makes the edits and checks. Gives the suspects, or `None` if a target is still there.
    fn step(
        &mut self,
        before: &Version,
        targets: &[&Finding],
        edits: &[Edit],
    ) -> Option<(Outcome, Vec<FindingId>)> {
        let patches = self.patch(&before.texts, edits)?;
        let mut texts = before.texts.clone();
        texts.extend(patches.iter().map(|(&file, patch)| (file, patch.text.as_str().into())));
        let diagnostics = self.check(&texts);

        let target_ids: FxHashSet<FindingId> = targets.iter().map(|it| it.id).collect();
        let others = before.findings.iter().filter(|it| !target_ids.contains(&it.id));
        let earlier = pair_up(others, &diagnostics, &patches);

        let cutoffs = cutoffs(before, &patches);
        let was_cut_off = |it: &Diagnostic| {
            cutoffs.get(&sort_of(it)).is_some_and(|&last| last < it.primary.span.range.start())
        };

        let mut revealed = Vec::new();
        let (mut findings, mut suspects, mut doubts) = (Vec::new(), Vec::new(), Doubts::default());
        for (diagnostic, earlier) in diagnostics.into_iter().zip(earlier) {
            let id = earlier.unwrap_or_else(|| self.new_id());
            if earlier.is_none() && !was_cut_off(&diagnostic) {
                match self.judge(&diagnostic, targets, &patches) {
                    Novelty::NotMended => return None,
                    Novelty::Warning => doubts.new_warnings += 1,
                    Novelty::WasHidden => revealed.push(id),
                    Novelty::Suspect => suspects.push(id),
                }
            }
            findings.push(Finding { id, diagnostic });
        }
        let is_searched = |it: &&Finding| FOUND_BY_SEARCH.contains(&it.diagnostic.code.0);
        if revealed.len() + suspects.len() > targets.len() && targets.iter().any(is_searched) {
            suspects.append(&mut revealed);
        }
        doubts.revealed_errors = revealed.len();
        let version = Version { texts, findings: findings.into() };
        let fixed = targets.iter().map(|it| (it.diagnostic.clone(), before.texts.clone()));
        Some((Outcome { version, fixed: fixed.collect(), doubts }, suspects))
    }

    /// `None` for edits that cannot be made, or must not be.
    fn patch(&self, texts: &Texts, edits: &[Edit]) -> Option<Patches> {
        let mut patches = Patches::new();
        for file in FxHashSet::from_iter(edits.iter().map(|edit| edit.span.file)) {
            let edits = edits.iter().filter(|edit| edit.span.file == file);
            patches.insert(file, Patch::new(self.text(texts, file), edits)?);
        }
        let is_lossy = self.is_hulk() && loses_a_comment(edits, |file| self.text(texts, file));
        (!is_lossy).then_some(patches)
    }

    /// Whether `error` can keep the check from reporting `other`.
    ///
    /// Text that does not parse is not checked. What an unknown name stands for has the error type,
    /// which fits everywhere. But an expression of the wrong type still has a type, so if mending
    /// it brings new errors, the fix has made them.
    fn can_hide(&self, error: &Diagnostic, other: &Diagnostic) -> bool {
        // HULK's codes from E0301 to E0399 are those about names.
        let may_be_of_a_name = !self.is_hulk() || error.code.0.starts_with("E03");
        error.is_error()
            && (error.phase < other.phase || (other.phase == Phase::Semantic && may_be_of_a_name))
    }

    fn judge(&self, new: &Diagnostic, targets: &[&Finding], patches: &Patches) -> Novelty {
        let span = new.primary.span;
        let targets = || targets.iter().map(|target| &target.diagnostic);
        let place = |target: &Diagnostic| moved(target.primary.span, patches);
        let alike = || targets().filter(|it| it.code == new.code && meet(place(it), span));
        let was_written = |at: Span| patches.get(&at.file).is_some_and(|it| it.wrote_in(at.range));
        // A hidden error may well point back to the mended place, as the origin of a type.
        let is_a_side_effect = |at| was_written(at) && targets().all(|it| !meet(place(it), at));
        let is_the_authors = targets().all(|it| it.phase < Phase::Semantic)
            && new.phase == Phase::Semantic
            && patches.get(&span.file).is_none_or(|it| it.only_respelt(span.range));
        let is_about_the_edits = (was_written(span) && !is_the_authors)
            || new.secondary.iter().any(|label| is_a_side_effect(label.span));

        if alike().any(|it| it.message == new.message && place(it).range.contains_range(span.range))
        {
            Novelty::NotMended
        } else if alike().next().is_some() {
            Novelty::Suspect
        } else if new.severity == Severity::Warning {
            Novelty::Warning
        } else if !is_about_the_edits && targets().all(|it| self.can_hide(it, new)) {
            Novelty::WasHidden
        } else {
            Novelty::Suspect
        }
    }
}

/// What a diagnostic that was not there before says about the edits.
enum Novelty {
    /// It is the one that they were to remove.
    NotMended,
    Warning,
    WasHidden,
    Suspect,
}

/// The outcome with the least doubts, unless another program has as few. If every reading brings
/// errors to light, their number says too little to choose by.
fn best(mut outcomes: Vec<Outcome>) -> Option<Outcome> {
    outcomes.sort_by_key(|outcome| outcome.doubts);
    let mut outcomes = outcomes.into_iter();
    let best = outcomes.next()?;
    let mut rivals =
        outcomes.take_while(|it| it.doubts == best.doubts || best.doubts.revealed_errors > 0);
    rivals.all(|it| differ_only_in_layout(&it.version.texts, &best.version.texts)).then_some(best)
}

fn differ_only_in_layout(a: &Texts, b: &Texts) -> bool {
    let visible = |text: &str| text.split_whitespace().collect::<String>();
    a.keys().eq(b.keys())
        && a.values().zip(b.values()).all(|(a, b)| a == b || visible(a) == visible(b))
}

/// For each of the `new` diagnostics, the old one that it is.
///
/// Most have the same words and place. Some keep only their place, as when a message names a type
/// that the edits have changed. Some keep only their words, because the edits moved their code.
fn pair_up<'a>(
    old: impl Iterator<Item = &'a Finding>,
    new: &[Diagnostic],
    patches: &Patches,
) -> Vec<Option<FindingId>> {
    let mut unpaired = FxHashMap::<(SourceFile, Code), Vec<(&Finding, Span)>>::default();
    for finding in old {
        let span = moved(finding.diagnostic.primary.span, patches);
        unpaired.entry((span.file, finding.diagnostic.code)).or_default().push((finding, span));
    }
    let mut pairs = vec![None; new.len()];
    for (needs_words, needs_place) in [(true, true), (false, true), (true, false)] {
        for (new, pair) in new.iter().zip(&mut pairs).filter(|(_, pair)| pair.is_none()) {
            let Some(old) = unpaired.get_mut(&(new.primary.span.file, new.code)) else { continue };
            let position = old.iter().position(|(old, span)| {
                (!needs_place || meet(*span, new.primary.span))
                    && (!needs_words || old.diagnostic.message == new.message)
            });
            *pair = position.map(|position| old.remove(position).0.id);
        }
    }
    pairs
}

type Sort = (SourceFile, Phase, bool);

fn sort_of(diagnostic: &Diagnostic) -> Sort {
    (diagnostic.primary.span.file, diagnostic.phase, diagnostic.is_error())
}

/// A file reports only so many diagnostics of each sort, which hides those after the last. For each
/// sort that reached the limit, this gives where that last one is after the edits.
fn cutoffs(before: &Version, patches: &Patches) -> FxHashMap<Sort, TextSize> {
    let mut counts = FxHashMap::<Sort, usize>::default();
    let mut cutoffs = FxHashMap::default();
    for Finding { diagnostic, .. } in before.findings.iter() {
        let count = counts.entry(sort_of(diagnostic)).or_default();
        *count += 1;
        // HULK's semantic errors have no limit, and go past it.
        if *count == MAX_ERRORS {
            cutoffs
                .insert(sort_of(diagnostic), moved(diagnostic.primary.span, patches).range.end());
        } else {
            cutoffs.remove(&sort_of(diagnostic));
        }
    }
    cutoffs
}

fn moved(span: Span, patches: &Patches) -> Span {
    patches.get(&span.file).map_or(span, |patch| Span::new(span.file, patch.moved(span.range)))
}

/// Whether two spans overlap or touch.
pub(crate) fn meet(a: Span, b: Span) -> bool {
    a.file == b.file && a.range.intersect(b.range).is_some()
}

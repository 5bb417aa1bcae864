//! Makes one error of one mistake: drops the problems that follow from another, and gathers those
//! that a single edit would fix.

use std::collections::hash_map::Entry;

use hulk_source::{Diagnostic, SourceFile, Span, line_index};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{At, Reporter};
use crate::collect::{AscriptionRole, ExprKind};
use crate::def::Def;
use crate::infer::Home;
use crate::name::Name;
use crate::problem::{Because, Found, Origin, ProblemKind};
use crate::program::View;
use crate::slot::{Position, Slot};
use crate::ty::Ty;

/// The first of the problems that have one cause, and where the others are.
pub(super) struct Mistake<'a> {
    pub(super) first: At<'a>,
    pub(super) others: Vec<Span>,
}

#[derive(PartialEq, Eq, Hash)]
enum Cause {
    /// A variable that is declared in the wrong place, or only assigned.
    Variable(Home, Name),
    /// An attribute that a type's methods rely on.
    Attribute {
        owner: Name,
        name: Name,
    },
    SelfTooEarly(Home),
    /// A declared type that falls short of a protocol.
    Shortfall(Home, [Ty; 2]),
}

/// An argument of a macro is copied to each use, and the macro's own mistakes to each call.
pub(super) fn drop_repetitions(view: &View<'_>, found: &mut Vec<At<'_>>) {
    let written =
        |at: &At<'_>| (view.written_span(at.home, at.problem.site), at.problem.kind.code());
    let is_in_definition = |at: &At<'_>| view.item(at.home).header.is_macro();
    let in_definitions: FxHashSet<_> =
        found.iter().filter(|at| is_in_definition(at)).map(written).collect();
    // The caller that speaks for all is chosen by name, so that the order of files has no say.
    let mut first_callers = FxHashMap::<_, Def>::default();
    for at in found.iter().filter(|at| at.problem.site.expansion.is_some()) {
        let caller = view.item(at.home).def;
        first_callers.entry(written(at)).and_modify(|it| *it = caller.min(*it)).or_insert(caller);
    }
    let mut seen = FxHashSet::default();
    found.retain(|at| {
        let key = written(at);
        if !in_definitions.contains(&key) {
            return seen.insert((key, Some(at.span)));
        }
        let speaks = |caller: &Def| !is_in_definition(at) && *caller == view.item(at.home).def;
        first_callers.get(&key).is_none_or(speaks) && seen.insert((key, None))
    });
}

pub(super) fn drop_consequences(view: &View<'_>, found: &mut Vec<At<'_>>) {
    // Such a result has the inherited type, which is not what its callers were written for.
    let mut failed_overrides = FxHashSet::default();
    // `!a == b` negates too little, and so compares the wrong thing.
    let mut misplaced_negations = FxHashSet::default();
    // A macro's body relies on the annotations of its parameters.
    let mut calls_with_wrong_arguments = FxHashSet::default();
    for at in found.iter() {
        let ProblemKind::Mismatch { because, .. } = at.problem.kind else { continue };
        match because {
            Because::Overrides(_) => {
                failed_overrides.insert(Slot::own(view.item(at.home).def, Position::Result));
            }
            Because::Prefix(_) => {
                misplaced_negations.extend(at.user.map(|it| (at.home, it.site())))
            }
            Because::Annotation(site) if is_macro_argument(at) => {
                calls_with_wrong_arguments.insert(view.span(at.home, site));
            }
            _ => {}
        }
    }
    found.retain(|at| {
        let is_from_override = |found: &Found| match found.origin {
            Origin::Slot(slot) => failed_overrides.contains(&slot),
            _ => false,
        };
        let follows = match &at.problem.kind {
            ProblemKind::Mismatch { because: Because::Overrides(_), .. } => false,
            ProblemKind::Incomparable { sides, .. } => sides.iter().any(|(site, found)| {
                misplaced_negations.contains(&(at.home, *site)) || is_from_override(found)
            }),
            other => other.found().is_some_and(is_from_override),
        };
        let is_in_wrong_call = at.problem.site.expansion.is_some()
            && calls_with_wrong_arguments.contains(&at.span)
            && !is_macro_argument(at);
        !(follows || is_in_wrong_call)
    });
}

fn is_macro_argument(at: &At<'_>) -> bool {
    matches!(at.user_kind(), Some(ExprKind::Ascribed(it)) if it.role != AscriptionRole::Result)
}

impl Reporter<'_> {
    /// Keeps the order of `found`.
    pub(super) fn gather<'a>(&self, found: Vec<At<'a>>) -> Vec<Mistake<'a>> {
        let mut mistakes: Vec<Mistake<'a>> = Vec::with_capacity(found.len());
        let mut positions = FxHashMap::<Cause, usize>::default();
        for at in found {
            match self.cause(at).map(|cause| positions.entry(cause)) {
                Some(Entry::Occupied(first)) => {
                    mistakes[*first.get()].others.push(at.span);
                    continue;
                }
                Some(Entry::Vacant(first)) => _ = first.insert(mistakes.len()),
                None => {}
            }
            mistakes.push(Mistake { first: at, others: Vec::new() });
        }
        mistakes
    }

    /// `None` for a problem that needs an edit of its own, as each misspelling does.
    fn cause(&self, at: At<'_>) -> Option<Cause> {
        let owner = self.view.item(at.home).def.owner();
        Some(match at.problem.kind {
            _ if at.problem.site.expansion.is_some() => return None,
            ProblemKind::Mismatch { found, expected, .. }
                if matches!(found.ty, Ty::Class(_)) && expected.ty.is_structural() =>
            {
                Cause::Shortfall(at.home, [found.ty, expected.ty])
            }
            ProblemKind::UndefinedVariable { name, .. } => {
                self.misplaced_variable(at, name).map(|_| Cause::Variable(at.home, name))?
            }
            ProblemKind::NoAttribute { receiver, name }
                if receiver.ty == Ty::Class(owner?) && self.type_param(owner?, name).is_some() =>
            {
                Cause::Attribute { owner: owner?, name }
            }
            ProblemKind::SelfOutsideMethod => Cause::SelfTooEarly(at.home),
            _ => return None,
        })
    }
}

/// The lines that have a syntax error. What the parser made of them is a guess, so a semantic
/// error that touches one is likely to be no mistake of its own.
pub(super) struct BrokenLines<'a> {
    view: &'a View<'a>,
    lines: FxHashMap<SourceFile, Vec<u32>>,
}

impl<'a> BrokenLines<'a> {
    pub(super) fn new(
        view: &'a View<'a>,
        errors: impl Iterator<Item = &'a Diagnostic>,
    ) -> BrokenLines<'a> {
        let mut lines = FxHashMap::<_, Vec<u32>>::default();
        for Span { file, range } in errors.filter(|it| it.is_error()).map(|it| it.primary.span) {
            lines.entry(file).or_default().push(line_index(view.db, file).line_at(range.start()));
        }
        lines.values_mut().for_each(|lines| lines.sort_unstable());
        BrokenLines { view, lines }
    }

    pub(super) fn touches(&self, Span { file, range }: Span) -> bool {
        self.lines.get(&file).is_some_and(|lines| {
            let [first, last] =
                [range.start(), range.end()].map(|at| line_index(self.view.db, file).line_at(at));
            lines.get(lines.partition_point(|&line| line < first)).is_some_and(|&line| line <= last)
        })
    }
}

//! Traces a failed synthesised protocol back to a method call that is itself the mistake.
//!
//! A call on an unannotated parameter asks for whatever it is written as, so a misspelt one makes
//! every argument fail. If it fits no argument, and nearly fits one, the error belongs at the call.

use hulk_source::Diagnostic;
use rustc_hash::{FxHashMap, FxHashSet};

use super::words::{count, number_or_none};
use super::{At, Decorate, Reporter};
use crate::build::{Misfit, World};
use crate::infer::{Reason, Want};
use crate::name::Name;
use crate::problem::ProblemKind;
use crate::slot::Slot;
use crate::ty::Ty;

/// Protocols can be recursive, so the way into them needs an end.
const DEEPEST: usize = 8;

#[derive(Default)]
pub(super) struct MiswrittenCalls {
    /// For each method of a parameter that has been looked into, its error if it has one.
    errors: FxHashMap<(Slot, Name), Option<Diagnostic>>,
    /// The parameters whose types such a call has spoilt.
    spoilt: FxHashSet<Slot>,
}

impl MiswrittenCalls {
    /// Whether `problem` is about a value whose type is as it is only because of such a call.
    pub(super) fn cause(&self, problem: &ProblemKind) -> bool {
        problem.found().is_some_and(
            |found| matches!(found.ty, Ty::Synthesised(it) if self.spoilt.contains(&it.slot.root())),
        )
    }
}

/// The innermost synthesised method that `from` lacks or calls for in vain, and the type without it.
fn failed_method(world: &World<'_>, mut from: Ty, mut to: Ty) -> Option<(Slot, Name, Ty)> {
    for _ in 0..DEEPEST {
        let shortfall = to.is_structural().then(|| world.shortfall(from, to))??;
        (from, to) = match (shortfall.misfit, to) {
            (Some(Misfit::Result { required, found }), _) => (found, required),
            (Some(Misfit::Param { required, found, .. }), _) => (required, found),
            (_, Ty::Synthesised(protocol)) if shortfall.required_by.is_none() => {
                return Some((protocol.slot, shortfall.method, from));
            }
            _ => return None,
        };
    }
    None
}

impl Reporter<'_> {
    /// The error at the call, if that is why `from` does not conform to `to`.
    pub(super) fn miswritten_call(&mut self, at: At<'_>, from: Ty, to: Ty) -> Option<Diagnostic> {
        // Such a problem may be dropped as a consequence, and the error must not go with it.
        if matches!(from, Ty::Synthesised(_)) {
            return None;
        }
        let (slot, method, given) = failed_method(&self.view.world, from, to)?;
        if given.is_primitive() || method == Name::INVOKE || at.problem.site.expansion.is_some() {
            return None;
        }
        if !self.miswritten.errors.contains_key(&(slot, method)) {
            let error = self.error_at_call(at, slot, method);
            self.miswritten.errors.insert((slot, method), error);
        }
        let error = self.miswritten.errors[&(slot, method)].clone()?;
        self.miswritten.spoilt.insert(slot.root());
        let label = format!("this makes {} {}", self.slot(slot), self.a(given));
        Some(error.with_label_at(Some(at.span), label))
    }

    fn error_at_call(&mut self, at: At<'_>, slot: Slot, name: Name) -> Option<Diagnostic> {
        let usage = self.use_of(slot, name)?;
        let Reason::Wanted(Want::Method { arity, .. }) = usage.reason else { return None };
        let (world, passed) = (&self.view.world, arity as usize);
        let evidence = self.explainer.evidence(slot);
        let given = evidence.iter().filter_map(|it| match it.reason {
            Reason::Given(ty) if !matches!(ty, Ty::Synthesised(_) | Ty::Error) => Some(ty),
            _ => None,
        });
        // By name, so that the headline does not depend on the order of the callers.
        let mut given: Vec<Ty> = given.collect();
        given.sort_unstable();
        given.dedup();
        let versions = || given.iter().filter_map(|&ty| world.method(ty, name).found());
        if versions().any(|it| it.signature.params.len() == passed) {
            return None;
        }

        let mut diagnostic = match versions().next() {
            Some(version) => {
                let (def, takes) =
                    (version.def?, count(version.signature.params.len(), "argument"));
                at.diagnostic(format!(
                    "`{def}` takes {takes}, but is given {}",
                    number_or_none(passed)
                ))
                .with_label(format!("this passes {}", count(passed, "argument")))
                .with_label_at(self.view.name_span(def), "it is declared here")
            }
            None => {
                let (ty, similar) =
                    given.iter().find_map(|&ty| Some((ty, self.similar_method(ty, name)?)))?;
                at.diagnostic(format!("{} has no method `{name}`", self.ty(ty)))
                    .with_label("no such method")
                    .with_help(format!("did you mean `{similar}`?"))
            }
        };
        diagnostic.primary.span = self.evidence_span(usage);
        Some(diagnostic)
    }
}

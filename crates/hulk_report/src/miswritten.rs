//! Traces a failed synthesised protocol back to a method call that is itself the mistake.
//!
//! A call on an unannotated parameter asks for whatever it is written as, so a misspelt one makes
//! every argument fail. If it fits no argument, and nearly fits one, the error belongs at the call.

use hulk_hir::build::{Misfit, World};
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_sema::Tracked;
use hulk_source::Diagnostic;
use hulk_types::infer::{Reason, Want};
use rustc_hash::FxHashMap;

use crate::words::{count, number_or_none};
use crate::{At, Decorate, Reporter};

/// Protocols can be recursive, so the way into them needs an end.
const DEEPEST: usize = 8;

/// For each method of a parameter that this report has looked into, its error if it has one. A
/// thousand calls may pass that parameter, and each is a problem.
pub(crate) type MiswrittenCalls = FxHashMap<(Slot, Name), Tracked<Option<Diagnostic>>>;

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
    /// The parameter and the error at its call, if that is why `from` does not conform to `to`.
    pub(crate) fn miswritten_call(
        &self,
        at: At<'_>,
        from: Ty,
        to: Ty,
    ) -> Option<(Slot, Diagnostic)> {
        // Such a problem may be dropped as a consequence, and the error must not go with it.
        if matches!(from, Ty::Synthesised(_)) {
            return None;
        }
        let (slot, method, given) = failed_method(self.view.world(), from, to)?;
        if given.is_primitive() || method == Name::INVOKE || at.problem.site.expansion.is_some() {
            return None;
        }
        let (view, mut known) = (self.view, self.miswritten.borrow_mut());
        // The outcome decides where the diagnostic stands, so it is always looked for in detail.
        let trace = || view.track(|| Reporter::new(view).error_at_call(at, slot, method));
        let error = known.entry((slot, method)).or_insert_with(trace).get(view).clone()?;
        let label = format!("this makes {} {}", self.slot(slot), self.a(given));
        Some((slot.root(), error.with_label_at(Some(at.span), label)))
    }

    fn error_at_call(&self, at: At<'_>, slot: Slot, name: Name) -> Option<Diagnostic> {
        let usage = self.use_of(slot, name)?;
        let Reason::Wanted(Want::Method { arity, .. }) = usage.reason else { return None };
        let (world, passed) = (self.view.world(), arity as usize);
        let evidence = self.view.evidence(slot, |reason| matches!(reason, Reason::Given(_)));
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

//! Traces a failed synthesised protocol back to a method call that is itself the mistake.
//!
//! A call on an unannotated parameter asks for whatever it is written as, so a misspelt one makes
//! every argument fail. If it fits no argument, and nearly fits one, the error belongs at the call:
//!
//! ```text
//! function size(shape) => shape.aera();    the error is here, and not at each `size(new Square())`
//! ```

use hulk_hir::build::{Misfit, World};
use hulk_hir::collect::ExprKind;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::Diagnostic;
use hulk_types::infer::{Reason, Want};

use crate::misspellings::suggest;
use crate::words::{count, number_or_none};
use crate::{At, Decorate, Reporter};

/// How far to look inside protocols. They can be recursive, so there must be a limit.
const DEEPEST: usize = 8;

/// Finds the method of a synthesised protocol that keeps `from` from conforming to `to`, looking
/// inside parameters and results. Gives the protocol's slot, the method, and the type that fails it.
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
        // The value is itself an inferred parameter. This problem may be dropped as a consequence,
        // so the error has to come from a call that passes a real object.
        if matches!(from, Ty::Synthesised(_)) {
            return None;
        }
        let (slot, method, given) = failed_method(self.view.world(), from, to)?;
        if given.is_primitive() || method == Name::INVOKE || at.problem.site.expansion.is_some() {
            return None;
        }
        // The outcome decides where the diagnostic stands, so it is always looked for in detail.
        let trace = || Reporter::new(self.view).error_at_call(at, slot, method);
        let error = self.miswritten.get(self.view, (slot, method), trace)?;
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

        let at = At { span: self.evidence_span(usage), ..at };
        Some(match versions().next() {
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
                let mut near = given.iter().map(|&ty| (ty, self.similar_methods(ty, name)));
                let (ty, similar) = near.find(|(_, names)| !names.is_empty())?;
                let mut exprs = self.view.body(usage.declaration).exprs.values();
                let written = exprs.find_map(|expr| match &expr.kind {
                    ExprKind::MethodCall(call)
                        if [expr.site, call.method.site].contains(&usage.site) =>
                    {
                        self.own_span(usage.declaration, call.method.site)
                    }
                    _ => None,
                });
                let at = At { span: written.unwrap_or(at.span), ..at };
                let diagnostic = at.diagnostic(format!("{} has no method `{name}`", self.ty(ty)));
                let mut diagnostic = suggest(diagnostic.with_label("no such method"), &similar);
                if written.is_none() {
                    diagnostic.clear_fixes();
                }
                diagnostic
            }
        })
    }
}

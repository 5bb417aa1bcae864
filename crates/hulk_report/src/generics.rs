//! Explains a function like `map` that is used at two types, as if it were generic.
//!
//! Its parameters have one type for all calls, and that shows in one of two ways:
//!
//! ```text
//! map([1], (n) => n * n);  map(["a"], (s) => s @ "!");    the first call settles `Number`, and the
//!                                                         second is refused
//! map(people, (p) => p.age());  map(people, (p) => p.name());    the results join to `Object`, which
//!                                                                their users cannot use
//! ```
//!
//! Either way, the advice is a macro, which is typed anew at each call, or a copy for each type.

use hulk_hir::collect::ExprKind;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Position, Slot};
use hulk_hir::ty::{Source, Ty};
use hulk_source::{Diagnostic, Edit, Span, TextRange, TextSize};
use hulk_types::infer::{Evidence, Reason, Want};
use hulk_types::problem::{Because, Callee, Found, Origin, ProblemKind};

use crate::holders::Role;
use crate::mismatch::Mismatch;
use crate::suspects::{Clue, Culprit, Suspect, Suspicions, inferred_result};
use crate::{At, Decorate, Reporter};

const ONE_TYPE_RULE: &str = "HULK has no generics: a parameter has one type for all calls";

/// The argument at `span` has settled `slot`, a parameter of `def`.
pub(crate) struct OtherCall {
    def: Def,
    slot: Slot,
    span: Span,
}

/// For a mismatch with an inferred parameter, or with a part of one: the callee, and that slot.
fn settled_param(expected: Found, because: Because) -> Option<(Def, Slot)> {
    let Origin::Slot(slot) = expected.origin else { return None };
    match because {
        Because::Param { callee: Callee::Declared(def), .. } => Some((def, slot)),
        Because::Part => Some((slot.def, slot)),
        _ => None,
    }
}

impl Reporter<'_> {
    /// The declaration of the callee, if one of its unannotated parameters is a function.
    pub(crate) fn takes_a_function(&self, callee: Callee) -> Option<Def> {
        let (world, Callee::Declared(def)) = (self.view.world(), callee) else { return None };
        let mut inferred = world.signature(def)?.params.iter().filter(|it| it.slot().is_some());
        let is_function = |ty| !world.method(ty, Name::INVOKE).is_missing() && ty != Ty::Error;
        inferred.any(|&it| is_function(world.ty(it))).then_some(def)
    }

    /// The call that has settled a parameter as another type than this call passes.
    pub(crate) fn other_call(
        &self,
        at: At<'_>,
        Mismatch { expected, because, .. }: Mismatch,
    ) -> Option<OtherCall> {
        if !self.is_detailed {
            return None;
        }
        let (def, slot) = settled_param(expected, because)?;
        self.takes_a_function(Callee::Declared(def))?;
        let world = self.view.world();
        let whole = world.ty(Source::Inferred(slot));
        // Annotations or arithmetic in the function itself would refuse the value anyway.
        let element = slot.member(Name::CURRENT, Position::Result);
        let is_own = |it: Evidence| self.view.item(it.declaration).def == def;
        let demand = |slot| self.first_use(slot, |it| matches!(it, Want::Type(_)));
        if demand(slot).or_else(|| demand(element)).is_some_and(is_own) {
            return None;
        }
        let fits = |it| matches!(it, Reason::Given(it) if world.conforms(it, whole));
        let call = at.node?.ancestors().find(|it| !it.arguments().is_empty())?;
        let call = self.span_of(at, call)?;
        let others = self.view.evidence(slot, fits).into_iter().filter(|&it| !is_own(it));
        let mut spans = others.map(|it| self.evidence_span(it));
        let other = spans.find(|it| it.file != call.file || !call.range.contains_range(it.range));
        Some(OtherCall { def, slot, span: other? })
    }

    pub(crate) fn with_other_call(
        &self,
        mut diagnostic: Diagnostic,
        other: OtherCall,
    ) -> Diagnostic {
        let OtherCall { def, slot, span } = other;
        let ty = self.view.world().ty(Source::Inferred(slot));
        let label = format!("this other call settles {} as {}", self.slot(slot), self.ty(ty));
        // They would say that the function's body asks for the type.
        diagnostic.notes.clear();
        self.with_macro_or_copy(diagnostic.with_label_at(Some(span), label), def)
    }

    /// Suspects the function that has widened the problem's value to `Object`.
    pub(crate) fn suspect_generic_use(&self, at: At<'_>, all: &mut Suspicions) {
        let Some(found) = at.problem.kind.found() else { return };
        let mut suspect = |def: Def, clue| {
            let is_it = self.takes_a_function(Callee::Declared(def)).is_some()
                && self
                    .generic_uses
                    .get(self.view, def, || self.differing_functions(def).is_some());
            let span = is_it.then(|| self.view.name_span(def)).flatten();
            all.extend(span.map(|span| (Culprit { span, suspect: Suspect::Generic(def) }, clue)));
        };
        if found.ty.innermost().0 == Ty::Object {
            if matches!(found.origin, Origin::Slot(_)) {
                suspect(self.view.item(at.declaration).def, Clue::Use);
            }
            if let Some(def) = inferred_result(found).or_else(|| self.producer_of_vector(at)) {
                suspect(def, Clue::Use);
            }
        }
        if let ProblemKind::Mismatch { expected, because, .. } = at.problem.kind
            && let Some((def, _)) = settled_param(expected, because)
        {
            suspect(def, Clue::Argument(found.ty));
        }
    }

    /// If the problem's value is an element of a vector, the function that returned that vector.
    fn producer_of_vector(&self, at: At<'_>) -> Option<Def> {
        let node = at.node?;
        let element = if matches!(at.problem.kind, ProblemKind::NoMethod { .. }) {
            node.receiver()?
        } else {
            node
        };
        let vector = match *element.kind() {
            ExprKind::Index { vector, .. } => vector,
            ExprKind::Local(local) => element.ancestors().find_map(|it| match it.kind() {
                ExprKind::For(each) | ExprKind::Comprehension(each) if each.variable == local => {
                    Some(each.iterable)
                }
                _ => None,
            })?,
            _ => return None,
        };
        // In a macro, the vector may be an argument.
        let vector = match node.at(vector).kind() {
            ExprKind::Ascribed(argument) => node.at(argument.expr),
            _ => node.at(vector),
        };
        match self.holder_read_by(at.declaration, vector.initialiser().unwrap_or(vector))?.role {
            Role::Result(def) => Some(def),
            _ => None,
        }
    }

    /// Two calls that pass `def` functions whose results have only `Object` in common.
    fn differing_functions(&self, def: Def) -> Option<[(Evidence, Ty); 2]> {
        let world = self.view.world();
        let result = |ty| Some(world.ty(world.method(ty, Name::INVOKE).found()?.signature.result));
        let mut slots = world.signature(def)?.params.iter().filter_map(|it| it.slot());
        slots.find_map(|slot| {
            result(world.ty(Source::Inferred(slot))).filter(|&it| it == Ty::Object)?;
            let given = self.view.evidence(slot, |it| matches!(it, Reason::Given(_)));
            let mut results = given.into_iter().filter_map(|it| match it.reason {
                Reason::Given(ty) => {
                    Some((it, result(ty).filter(|it| !matches!(it, Ty::Object | Ty::Error))?))
                }
                _ => None,
            });
            let first = results.next()?;
            Some([first, results.find(|it| world.join([first.1, it.1]) == Ty::Object)?])
        })
    }

    pub(crate) fn generic_use(&self, blank: Diagnostic, def: Def) -> Diagnostic {
        let message =
            format!("`{def}` is used at two types, so what it works out is only an `Object`");
        let mut diagnostic =
            Diagnostic { message, ..blank }.with_label("this has one type for all calls");
        for (call, result) in self.differing_functions(def).into_iter().flatten() {
            let label = format!("this call's function returns {}", self.a(result));
            diagnostic = diagnostic.with_label_at(Some(self.evidence_span(call)), label);
        }
        self.with_macro_or_copy(diagnostic, def)
    }

    fn with_macro_or_copy(&self, diagnostic: Diagnostic, def: Def) -> Diagnostic {
        let (name, diagnostic) = (def.name(), diagnostic.with_note(ONE_TYPE_RULE));
        match self.keyword_to_make_a_macro(def) {
            Some(keyword) => diagnostic
                .with_help(format!(
                    "declare `{name}` with `def`, since a macro is typed anew at each call, or write a copy of it for each type"
                ))
                .with_guess(Some([Edit::replace(keyword, "def")])),
            None => diagnostic.with_help(format!("write a copy of `{name}` for each type")),
        }
    }

    /// The `function` before the name, unless the body does what a macro cannot: call itself, or
    /// assign to a parameter.
    fn keyword_to_make_a_macro(&self, def: Def) -> Option<Span> {
        let (Def::Function(name), item) = (def, self.view.item_of(def)?) else { return None };
        let body = &item.body;
        let assigns_a_param = body.exprs.values().any(|expr| {
            matches!(expr.kind, ExprKind::Assign { place, .. }
                if body.params().any(|(id, _)| body.exprs[place].kind == ExprKind::Local(id)))
        });
        if assigns_a_param || item.free_names.contains(name) {
            return None;
        }
        let (span, keyword) = (self.view.name_span(def)?, "function");
        let preceding = &self.view.whole_text(span.file)[..usize::from(span.range.start())];
        let start = TextSize::of(preceding.trim_end().strip_suffix(keyword)?);
        Some(Span::new(span.file, TextRange::at(start, TextSize::of(keyword))))
    }
}

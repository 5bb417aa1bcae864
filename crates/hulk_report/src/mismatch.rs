//! Words the error of a value whose type is not the one that its place asks for.

use hulk_hir::collect::{AscriptionRole, ExprKind, Site};
use hulk_hir::def::Def;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, Span};
use hulk_types::problem::{Because, Callee, Found, Origin, ProblemKind};

use crate::{At, Decorate, Reporter};

/// The two sides of a mismatch.
#[derive(Clone, Copy)]
pub(crate) struct Mismatch {
    pub(crate) found: Found,
    pub(crate) expected: Found,
    pub(crate) because: Because,
}

impl Reporter<'_> {
    pub(crate) fn mismatch(&self, at: At<'_>, mismatch: Mismatch) -> Diagnostic {
        let Mismatch { found, expected, because } = mismatch;
        if let Some((_, diagnostic)) = self.miswritten_call(at, found.ty, expected.ty) {
            return diagnostic;
        }

        if let (Some(span), Because::Binary(op)) = (self.operator_on_objects(at), because) {
            let ty = self.ty(found.ty);
            return At { span, ..at }
                .diagnostic(format!(
                    "`{op}` takes a `Number` on each side, but is given {}",
                    self.a(found.ty)
                ))
                .with_label(format!("each side of this is {}", self.a(found.ty)))
                .with_help(format!(
                    "operators cannot be overloaded: give {ty} a method for it, and call that"
                ));
        }

        let is_structural = expected.ty.is_structural();
        let shortfall = is_structural.then(|| self.view.world().shortfall(found.ty, expected.ty));
        let diagnostic = at.diagnostic(self.mismatch_headline(at, mismatch));
        let diagnostic = diagnostic.with_label(self.this_is(found.ty));
        let mut diagnostic = self.with_expectation(diagnostic, at, mismatch);
        if let Some(shortfall) = shortfall.flatten() {
            let param = match because {
                Because::Param { callee: Callee::Declared(def), index } => Some((def, index)),
                _ => None,
            };
            diagnostic = self.with_shortfall(diagnostic, found.ty, expected.ty, shortfall, param);
        }
        if let Some(other) = self.other_call(at, mismatch) {
            return self.with_other_call(diagnostic, other);
        }
        diagnostic = self.with_advice(diagnostic, at, mismatch);
        if !matches!(expected.ty, Ty::Synthesised(_)) && because != Because::InferredResult {
            diagnostic = self.with_origin(diagnostic, at.declaration, &expected);
        }
        self.with_origin(diagnostic, at.declaration, &found)
    }

    /// The operator of `v + w`, where both are objects of one type. It is the operator that is wrong.
    pub(crate) fn operator_on_objects(&self, at: At<'_>) -> Option<Span> {
        let ProblemKind::Mismatch { found, expected, .. } = at.problem.kind else { return None };
        let (user, Ty::Class(_), Ty::Number) = (at.user?, found.ty, expected.ty) else {
            return None;
        };
        let ExprKind::Binary(_, left, right) = *user.kind() else { return None };
        let is_pair = [left, right].iter().all(|&it| self.type_of(at.declaration, it) == found.ty);
        self.separator(at, user.at(left), user.at(right)).filter(|_| is_pair)
    }

    fn mismatch_headline(&self, at: At<'_>, mismatch: Mismatch) -> String {
        let (is, needs) = (self.a(mismatch.found.ty), self.a(mismatch.expected.ty));
        let must_be = |what: &str| format!("{what} must be {needs}, but this is {is}");
        let must_return = |what: &str| format!("{what} must return {needs}, but this is {is}");
        let takes =
            |what: &str, place: &str| format!("{what} takes {needs}{place}, but is given {is}");
        let def = self.view.item(at.declaration).def;
        match (mismatch.because, at.user_kind()) {
            (Because::Binary(op), _) => takes(&format!("`{op}`"), " on each side"),
            (Because::Prefix(op), _) => takes(&format!("`{op}`"), ""),
            (Because::Param { callee, index }, _) => {
                takes(&self.callee(callee, at.declaration, at.user), &self.for_param(callee, index))
            }
            (Because::Condition, _) => must_be("a condition"),
            (Because::Index, _) => must_be("an index"),
            (Because::Length, _) => must_be("the length of a vector"),
            (Because::Assignment, _) => match self.assigned_place(at, mismatch.expected) {
                Some(place) => format!("cannot assign {is} to {place}, which is {needs}"),
                None => format!("cannot assign {is} to a place that holds {needs}"),
            },
            (_, Some(ExprKind::Lambda(_))) => must_return("the lambda"),
            (
                _,
                Some(ExprKind::Vector(_) | ExprKind::Comprehension(_) | ExprKind::NewVector(_)),
            ) => must_be("each element of the vector"),
            (Because::Annotation(site), Some(ExprKind::Ascribed(it)))
                if let Some((name, param)) = self.annotated_in_macro(at, site) =>
            {
                match (it.role, param) {
                    (AscriptionRole::Result, _) => must_return(&name),
                    (_, param) => takes(&name, &param.unwrap_or_default()),
                }
            }
            (Because::Annotation(site), _) => match (self.annotated_name(at, site), at.node) {
                (Some(name), Some(_)) => {
                    format!("{name} is declared as {needs}, but is given {is}")
                }
                (Some(name), None) => {
                    format!("{name} is declared as {needs}, but each element is {is}")
                }
                (None, _) => must_be("the value"),
            },
            (Because::Result(_) | Because::Overrides(_) | Because::InferredResult, _)
                if matches!(def, Def::Function(_) | Def::Method { .. }) =>
            {
                must_return(&format!("`{def}`"))
            }
            _ => must_be("the value"),
        }
    }

    /// " for `x`", " as argument 2".
    fn for_param(&self, callee: Callee, index: usize) -> String {
        match callee {
            Callee::Declared(def) if let Some((param, _)) = self.param(def, index) => {
                format!(" for `{}`", param.name)
            }
            _ => format!(" as argument {}", index + 1),
        }
    }

    /// "`x`", "the attribute `x`", "an element of `v`".
    fn assigned_place(&self, at: At<'_>, place: Found) -> Option<String> {
        if let Some(variable) = place.variable {
            return Some(format!("`{}`", variable.name));
        }
        let place = at.assigned_place()?;
        match place.kind() {
            ExprKind::Attribute { attribute, .. } => {
                Some(format!("the attribute `{}`", attribute.name))
            }
            ExprKind::Index { vector, .. } => Some(format!(
                "an element of `{}`",
                self.source_text(at.declaration, place.at(*vector))?
            )),
            _ => None,
        }
    }

    /// The variable or attribute that has the annotation at `site`.
    fn annotated_name(&self, at: At<'_>, site: Site) -> Option<String> {
        let item = self.view.item(at.declaration);
        if item.result.is_some_and(|it| it.site == site) {
            return Some(format!("the attribute `{}`", item.def.name()));
        }
        at.tree.annotated.get(&site).map(|name| format!("`{name}`"))
    }

    /// "the macro `m`" that has the annotation at `site`, and " for `x`" if that is a parameter's.
    fn annotated_in_macro(&self, at: At<'_>, site: Site) -> Option<(String, Option<String>)> {
        let (name, _) = self.view.span_in_macro(at.declaration, site)?;
        let mut locals = self.view.item_of(Def::Function(name))?.body.locals.values();
        let param = locals.find(|it| it.annotation.is_some_and(|it| it.site.index == site.index));
        Some((format!("the macro `{name}`"), param.map(|it| format!(" for `{}`", it.name))))
    }

    /// Labels the other side of the conflict, where that is written out.
    fn with_expectation(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        mismatch: Mismatch,
    ) -> Diagnostic {
        let expected = mismatch.expected;
        match mismatch.because {
            Because::Annotation(site) | Because::Result(site) => diagnostic.with_label_at(
                Some(self.view.written_span(at.declaration, site)),
                "expected because of this annotation",
            ),
            Because::Overrides(def) => diagnostic.with_label_at(
                self.result_span(def),
                format!("it overrides this, which returns {}", self.ty(expected.ty)),
            ),
            Because::Param { callee: Callee::Declared(def), index }
                if expected.origin == Origin::Evident =>
            {
                let span = self.param(def, index).and_then(|(_, span)| span);
                diagnostic.with_label_at(span, "the parameter is declared here")
            }
            Because::Assignment
                if expected.origin == Origin::Evident
                    && let Some(ExprKind::Attribute { attribute, .. }) =
                        at.assigned_place().map(|it| it.kind())
                    && let Some(owner) = self.view.item(at.declaration).def.owner() =>
            {
                let span = self.result_span(Def::Attribute { owner, name: attribute.name });
                diagnostic.with_label_at(span, "expected because of this annotation")
            }
            Because::Part
                if expected.origin == Origin::Evident
                    && let Some(user) = at.user.and_then(|it| it.parent())
                    && let ExprKind::Call { callee, .. } = user.kind()
                    && let ExprKind::Global(name) = user.at(*callee).kind() =>
            {
                let span = self.view.name_span(Def::Function(*name));
                diagnostic.with_label_at(span, "expected because of this function's annotations")
            }
            _ => diagnostic,
        }
    }
}

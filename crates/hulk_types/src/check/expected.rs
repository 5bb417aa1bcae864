//! The type that a place asks of an expression, with the reason that a mismatch will give.

use hulk_hir::collect::{Annotation, ExprId, Lambda, Site};
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Source, Ty};

use super::Checker;
use crate::problem::{Because, Found, Origin, ProblemKind};

#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub(super) ty: Ty,
    because: Because,
    from: ExpectedFrom,
}

/// Where the expected type comes from, for a diagnostic to show.
#[derive(Clone, Copy)]
enum ExpectedFrom {
    /// An annotation, or a rule of the language.
    Text,
    Slot(Slot),
    /// The left side of a `:=`.
    Place(ExprId),
}

impl Expected {
    /// For the parts of an expression that is already wrong. Every type fits it and, unlike with
    /// `None`, a `[]` there is not reported for lacking an element type.
    pub(super) const ANYTHING: Option<Expected> =
        Expected::written(Ty::Error, Because::InferredResult);

    pub(super) const fn written(ty: Ty, because: Because) -> Option<Expected> {
        Some(Expected { ty, because, from: ExpectedFrom::Text })
    }

    /// For a value that is assigned to `place`, whose type is `ty`.
    pub(super) fn of_place(place: ExprId, ty: Ty) -> Option<Expected> {
        Some(Expected { ty, because: Because::Assignment, from: ExpectedFrom::Place(place) })
    }

    /// What is expected of an element of the expected vector, or of the result of the expected
    /// function. `ty` is the type of that part.
    pub(super) fn part(self, ty: Ty) -> Option<Expected> {
        let is_open = ty == Ty::Error && matches!(self.from, ExpectedFrom::Slot(_));
        let because = match self.because {
            Because::Annotation(site) | Because::Result(site) => Because::Annotation(site),
            _ => Because::Part,
        };
        (!is_open).then_some(Expected { ty, because, ..self })
    }
}

impl Checker<'_> {
    /// What a parameter or result expects. In `function f() => [];` the result is inferred as the
    /// error type because of the `[]` itself. So that expects nothing, and the `[]` is reported.
    pub(super) fn expected(&self, source: Source, because: Because) -> Option<Expected> {
        match (source, self.world.ty(source)) {
            (Source::Known(_), ty) => Expected::written(ty, because),
            (Source::Inferred(_), Ty::Error) => None,
            (Source::Inferred(slot), ty) => {
                Some(Expected { ty, because, from: ExpectedFrom::Slot(slot) })
            }
        }
    }

    pub(super) fn annotated(&self, annotation: Annotation) -> Option<Expected> {
        Expected::written(self.world.resolve(annotation.ty), Because::Annotation(annotation.site))
    }

    pub(super) fn expected_element(&self, expected: Option<Expected>) -> Option<Expected> {
        let expected = expected?;
        let element = self.world.ty(self.world.expected_element(expected.ty)?);
        expected.part(element)
    }

    pub(super) fn expected_result(
        &self,
        lambda: &Lambda,
        expected: Option<Expected>,
    ) -> Option<Expected> {
        let expected = expected?;
        let invoke = self.world.method(expected.ty, Name::INVOKE).found()?.signature;
        if invoke.params.len() != lambda.params.len() {
            return None;
        }
        expected.part(self.world.ty(invoke.result))
    }

    /// Reports `expr` unless its type `ty` is as expected. Returns the type to go on with.
    pub(super) fn conform(&mut self, expr: ExprId, ty: Ty, expected: Option<Expected>) -> Ty {
        match expected {
            Some(expected) if !self.world.conforms(ty, expected.ty) => {
                self.mismatch(self.body.exprs[expr].site, self.typing.found(expr), expected);
                expected.ty
            }
            _ => ty,
        }
    }

    pub(super) fn mismatch(
        &mut self,
        site: Site,
        found: Found,
        Expected { ty, because, from }: Expected,
    ) {
        let expected = match from {
            ExpectedFrom::Text => ty.into(),
            ExpectedFrom::Slot(slot) => Found { origin: Origin::Slot(slot), ..ty.into() },
            ExpectedFrom::Place(place) if self.typing.expr(place) == ty => self.typing.found(place),
            ExpectedFrom::Place(_) => ty.into(),
        };
        self.report(site, ProblemKind::Mismatch { found, expected, because });
    }
}

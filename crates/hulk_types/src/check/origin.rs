//! Traces the type of an expression back to where it came from, for a diagnostic to show.

use hulk_hir::build::Callee;
use hulk_hir::collect::{Ascription, AscriptionRole, ExprId, ExprKind, Ident, LocalKind};
use hulk_hir::name::Name;
use hulk_hir::ty::{Source, Ty};

use super::typing::LocalSource;
use super::{CallTarget, Typing};
use crate::problem::{Found, Origin};

/// The search stops after this many steps, so that a body with many errors stays quick to check.
const LONGEST_TRAIL: usize = 50;

/// One step back from an expression towards the origin of its type.
enum Step {
    /// It has the type of this other expression, as a block has that of its last.
    To(ExprId),
    /// It is a variable, which has the type of this initialiser.
    Initialiser(ExprId),
    End(Origin),
}

impl Typing<'_> {
    /// The type of `expr` with its origin. For `x` in `let x = f() in x`, that is the result of `f`.
    pub fn found(&self, mut expr: ExprId) -> Found {
        let mut found = Found::from(self.expr(expr));
        if let ExprKind::Local(id) = self.body.exprs[expr].kind {
            let local = self.body.locals[id];
            found.variable = (local.kind != LocalKind::Receiver)
                .then_some(Ident { name: local.name, site: local.site });
        }
        for _ in 0..LONGEST_TRAIL {
            expr = match self.step(expr) {
                Step::To(next) => next,
                Step::Initialiser(next) => {
                    if found.origin == Origin::Evident {
                        found.origin = Origin::Initialiser(self.body.exprs[next].site);
                    }
                    next
                }
                Step::End(Origin::Evident) => break,
                Step::End(Origin::Annotation(_)) if found.origin != Origin::Evident => break,
                Step::End(origin) => return Found { origin, ..found },
            };
        }
        found
    }

    fn step(&self, expr: ExprId) -> Step {
        let world = self.world;
        let from = |source: Option<Source>| {
            Step::End(source.and_then(Source::slot).map_or(Origin::Evident, Origin::Slot))
        };
        let result_of = |receiver, name| {
            from(world.method(self.expr(receiver), name).found().map(|it| it.signature.result))
        };
        match &self.body.exprs[expr].kind {
            ExprKind::Local(id) => match self.locals.get(*id).map(|(_, source)| *source) {
                Some(LocalSource::Slot(slot)) => Step::End(Origin::Slot(slot)),
                Some(LocalSource::Initialiser(value)) => Step::Initialiser(value),
                Some(LocalSource::ElementOf(iterable)) => self.element_step(iterable),
                Some(LocalSource::Annotation | LocalSource::Fixed) | None => Step::End(
                    self.body.locals[*id]
                        .annotation
                        .map_or(Origin::Evident, |it| Origin::Annotation(it.site)),
                ),
            },
            ExprKind::Call { callee, args } => match (self.call_target(*callee), &args[..]) {
                (CallTarget::Named(_, Callee::Print), [only]) => Step::To(*only),
                (CallTarget::Named(_, Callee::Direct(_, signature)), _) => {
                    from(Some(signature.result))
                }
                (CallTarget::Named(..), _) => from(None),
                (CallTarget::Functor, _) => match result_of(*callee, Name::INVOKE) {
                    Step::End(Origin::Evident) => self.whole_step(*callee),
                    step => step,
                },
            },
            ExprKind::MethodCall(call) if let Some(attribute) = self.called_attribute(call) => {
                let invoke = world.method(world.ty(attribute), Name::INVOKE).found();
                let result = invoke.map(|it| it.signature.result);
                from(result.filter(|it| it.slot().is_some()).or(Some(attribute)))
            }
            ExprKind::MethodCall(call) => result_of(call.receiver, call.method.name),
            ExprKind::Attribute { receiver, attribute } => {
                from(world.attribute(self.expr(*receiver), attribute.name, self.def).found())
            }
            ExprKind::Index { vector, .. } => self.element_step(*vector),
            ExprKind::Block(items) => items.last().map_or(from(None), |&last| Step::To(last)),
            ExprKind::Assign { place: inner, .. }
            | ExprKind::Let { body: inner, .. }
            | ExprKind::While { body: inner, .. } => Step::To(*inner),
            ExprKind::For(each) => Step::To(each.body),
            ExprKind::If { arms, otherwise } => {
                self.join_step(arms.iter().map(|arm| arm.1).chain([*otherwise]))
            }
            ExprKind::Vector(elements) => self.join_step(elements.iter().copied()),
            ExprKind::Ascribed(ascription) => match **ascription {
                Ascription { role: AscriptionRole::Result, annotation: Some(it), .. } => {
                    Step::End(Origin::Annotation(it.site))
                }
                Ascription { expr, .. } => Step::To(expr),
            },
            _ => from(None),
        }
    }

    fn element_step(&self, collection: ExprId) -> Step {
        match self.world.loop_element(self.expr(collection)).found() {
            Some(Source::Inferred(slot)) => Step::End(Origin::Slot(slot)),
            // For `[cat, dog]`, the two elements explain the type better than the whole vector.
            _ => match self.found_join(collection) {
                Some(join) => Step::End(join),
                None => self.whole_step(collection),
            },
        }
    }

    /// For an element of a vector or the result of a functor: if the type of the `whole` was
    /// inferred, that explains its part too.
    fn whole_step(&self, whole: ExprId) -> Step {
        let is_composite = matches!(self.expr(whole), Ty::Function(_) | Ty::Vector(_));
        let is_named =
            matches!(self.body.exprs[whole].kind, ExprKind::Local(_) | ExprKind::Attribute { .. });
        match (is_composite && is_named).then(|| self.step(whole)) {
            Some(slot @ Step::End(Origin::Slot(_))) => slot,
            _ => Step::End(Origin::Evident),
        }
    }

    /// Two elements of different types, if `expr` is a vector literal or a variable that holds one.
    fn found_join(&self, mut expr: ExprId) -> Option<Origin> {
        for _ in 0..LONGEST_TRAIL {
            if let ExprKind::Vector(_) = self.body.exprs[expr].kind {
                return match self.step(expr) {
                    Step::End(join @ Origin::Join(_)) => Some(join),
                    _ => None,
                };
            }
            expr = self.local_initialiser(expr)?;
        }
        None
    }

    fn local_initialiser(&self, expr: ExprId) -> Option<ExprId> {
        let ExprKind::Local(id) = self.body.exprs[expr].kind else { return None };
        let (_, LocalSource::Initialiser(value)) = *self.locals.get(id)? else { return None };
        Some(value)
    }

    fn join_step(&self, parts: impl Iterator<Item = ExprId>) -> Step {
        let mut parts = parts
            .map(|part| (self.body.exprs[part].site, self.expr(part)))
            .filter(|it| it.1 != Ty::Error);
        let pair =
            parts.next().and_then(|first| Some([first, parts.find(|other| other.1 != first.1)?]));
        Step::End(pair.map_or(Origin::Evident, Origin::Join))
    }
}

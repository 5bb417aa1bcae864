//! Chooses the case of a `match` by the shape of a macro's argument.

use super::ExpansionProblem;
use super::expander::{Argument, Binding, Expander, FrameId};
use crate::collect::{ExprId, ExprKind, LocalId, Match, Pattern, Site};
use crate::operators::{binary_types, prefix_type};
use crate::ty::Ty;

impl Expander<'_> {
    pub(super) fn choose_case(&mut self, frame: FrameId, node: &Match, site: Site) -> ExprId {
        let subject = Argument {
            frame,
            expr: node.subject,
            callee: frame,
            annotation: None,
            is_assignable: false,
            is_used: true,
        };
        let subject = self.written(subject);
        for (pattern, arm) in &node.cases {
            let mut binders = Vec::new();
            if self.matches(frame, pattern, subject, &mut binders) {
                for &(binder, argument) in &binders {
                    self.frame_mut(frame).bindings.insert(binder, Binding::Argument(argument));
                }
                let value = self.copy(frame, *arm);
                let annotated = binders.iter().filter(|(_, it)| it.annotation.is_some());
                return self.after_unused(frame, annotated.map(|(binder, _)| *binder), value, site);
            }
        }
        let written = self.source(subject.frame, subject.expr);
        match (node.default, site.expansion) {
            (Some(default), _) => self.copy(frame, default),
            (None, Some(expansion)) if written.kind != ExprKind::Missing => {
                let macro_name = self.out.expansion(expansion).macro_name;
                let subject = self.site(subject.frame, written.site);
                self.fail(site, ExpansionProblem::NoMatchingCase { macro_name, subject })
            }
            (None, _) => self.add(ExprKind::Missing, site),
        }
    }

    /// Follows parameters and binders to what some caller wrote.
    fn written(&self, mut argument: Argument) -> Argument {
        while let Some(Binding::Argument(outer)) = self.binding(argument.frame, argument.expr) {
            argument =
                Argument { frame: outer.frame, expr: outer.expr, callee: outer.callee, ..argument };
        }
        argument
    }

    fn matches(
        &self,
        frame: FrameId,
        pattern: &Pattern,
        subject: Argument,
        binders: &mut Vec<(LocalId, Argument)>,
    ) -> bool {
        let written = self.written(subject);
        let mut part =
            |pattern, expr| self.matches(frame, pattern, Argument { expr, ..written }, binders);
        match (pattern, &self.source(written.frame, written.expr).kind) {
            (Pattern::Missing, _) => true,
            (Pattern::Literal(literal), kind) => self.source(frame, *literal).kind == *kind,
            (Pattern::Prefix(op, inner), ExprKind::Prefix(found, operand)) => {
                op == found && part(inner, *operand)
            }
            (Pattern::Binary(op, sides), ExprKind::Binary(found, left, right)) => {
                op == found && part(&sides.0, *left) && part(&sides.1, *right)
            }
            (Pattern::Prefix(..) | Pattern::Binary(..), _) => false,
            (Pattern::Binder(binder), kind) => {
                let annotation = self.frame(frame).body.locals[*binder].annotation;
                // Types are not known yet, so only one that is plain to see can rule a case out.
                let shown = match self.binding(written.frame, written.expr) {
                    Some(Binding::Local(local)) => self.primitives.get(local).copied(),
                    _ => shown_type(kind),
                };
                let is_ruled_out = (annotation.zip(shown)).is_some_and(|(it, shown)| {
                    !self.world.conforms(shown, self.world.resolve(it.ty))
                });
                let annotation = annotation.map(|it| self.annotation(frame, it));
                binders.push((*binder, Argument { annotation, is_used: false, ..written }));
                !is_ruled_out
            }
        }
    }

    /// The type of an expression in the new body, if it is plainly a number, string or boolean.
    pub(super) fn plain_type(&self, kind: &ExprKind) -> Option<Ty> {
        match kind {
            ExprKind::Local(local) => self.primitives.get(*local).copied(),
            ExprKind::Ascribed(ascription) => {
                (ascription.annotation.and_then(|it| it.ty.as_fixed()))
                    .filter(|ty| ty.is_primitive())
                    .or_else(|| shown_type(&self.out.exprs[ascription.expr].kind))
            }
            _ => shown_type(kind),
        }
    }
}

fn shown_type(kind: &ExprKind) -> Option<Ty> {
    match kind {
        ExprKind::Number(_) => Some(Ty::Number),
        ExprKind::String(_) => Some(Ty::String),
        ExprKind::Boolean(_) | ExprKind::Is(..) => Some(Ty::Boolean),
        ExprKind::Prefix(op, _) => Some(prefix_type(*op)),
        ExprKind::Binary(op, ..) => Some(binary_types(*op).1),
        _ => None,
    }
}

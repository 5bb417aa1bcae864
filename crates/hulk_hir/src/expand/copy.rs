//! Copies expressions into the new body. Each copy of a declaration makes a fresh local, and names
//! were resolved where they were written, so hygiene takes no renaming.

use super::expander::{Binding, Expander, FrameId};
use super::{ExpansionProblem, is_bare_attribute};
use crate::collect::{
    Expr, ExprId, ExprKind, Ident, Lambda, LocalId, Loop, MethodCall, New, NewVector, Site,
};
use crate::def::Def;
use crate::name::Name;
use crate::slot::LambdaId;

impl Expander<'_> {
    pub(super) fn copy(&mut self, frame: FrameId, expr: ExprId) -> ExprId {
        let site = self.site(frame, self.source(frame, expr).site);
        self.watch_for_runaway(frame, expr);
        if !self.budget.enter() {
            return self.add(ExprKind::Missing, site);
        }
        let exposed = self.frame(frame).exposed.len();
        let copy = match (self.binding(frame, expr), &self.source(frame, expr).kind) {
            (Some(Binding::Local(local)), _) => self.add(ExprKind::Local(local), site),
            (Some(Binding::Argument(argument)), _) => self.use_argument(frame, expr, argument),
            (_, ExprKind::Call { callee, args })
                if let Some(item) = self.called_macro(frame, *callee, args) =>
            {
                self.call_macro(frame, item, args, site)
            }
            (_, ExprKind::Match(node)) if frame != FrameId::OWN => {
                self.choose_case(frame, node, site)
            }
            (_, kind) => {
                let kind = self.copy_kind(frame, kind, site);
                self.add(kind, site)
            }
        };
        self.frame_mut(frame).exposed.truncate(exposed);
        self.budget.leave();
        copy
    }

    fn copy_all(&mut self, frame: FrameId, exprs: &[ExprId]) -> Box<[ExprId]> {
        exprs.iter().map(|&expr| self.copy(frame, expr)).collect()
    }

    fn copy_kind(&mut self, frame: FrameId, kind: &ExprKind, site: Site) -> ExprKind {
        match kind {
            ExprKind::Missing
            | ExprKind::Number(_)
            | ExprKind::String(_)
            | ExprKind::Boolean(_) => kind.clone(),
            // A binder of a pattern that has a syntax error.
            ExprKind::Local(_) | ExprKind::Ascribed(_) => ExprKind::Missing,
            ExprKind::Global(name) => self.global(frame, *name, site),
            ExprKind::Prefix(op, operand) => ExprKind::Prefix(*op, self.copy(frame, *operand)),
            ExprKind::Binary(op, left, right) => {
                ExprKind::Binary(*op, self.copy(frame, *left), self.copy(frame, *right))
            }
            ExprKind::Is(value, ty) => {
                ExprKind::Is(self.copy(frame, *value), self.annotation(frame, **ty).into())
            }
            ExprKind::As(value, ty) => {
                ExprKind::As(self.copy(frame, *value), self.annotation(frame, **ty).into())
            }
            ExprKind::Assign { place, value } => ExprKind::Assign {
                place: self.copy_place(frame, *place),
                value: self.copy(frame, *value),
            },
            ExprKind::Call { callee, args } => ExprKind::Call {
                callee: self.copy_callee(frame, *callee),
                args: self.copy_all(frame, args),
            },
            ExprKind::MethodCall(call) => ExprKind::MethodCall(Box::new(MethodCall {
                receiver: self.copy(frame, call.receiver),
                method: self.ident(frame, call.method),
                args: self.copy_all(frame, &call.args),
            })),
            ExprKind::New(new) => ExprKind::New(Box::new(New {
                class: self.ident(frame, new.class),
                args: self.copy_all(frame, &new.args),
            })),
            ExprKind::ParentCall(args) => ExprKind::ParentCall(self.copy_all(frame, args)),
            ExprKind::Attribute { receiver, attribute } => ExprKind::Attribute {
                receiver: self.copy(frame, *receiver),
                attribute: self.ident(frame, *attribute),
            },
            ExprKind::Index { vector, index } => ExprKind::Index {
                vector: self.copy(frame, *vector),
                index: self.copy(frame, *index),
            },
            ExprKind::Block(items) => ExprKind::Block(self.copy_all(frame, items)),
            ExprKind::Let { bindings, body } => ExprKind::Let {
                bindings: bindings
                    .iter()
                    .map(|&(local, value)| self.copy_binding(frame, local, value))
                    .collect(),
                body: self.copy(frame, *body),
            },
            ExprKind::If { arms, otherwise } => ExprKind::If {
                arms: arms
                    .iter()
                    .map(|arm| (self.copy(frame, arm.0), self.copy(frame, arm.1)))
                    .collect(),
                otherwise: self.copy(frame, *otherwise),
            },
            ExprKind::While { condition, body } => ExprKind::While {
                condition: self.copy(frame, *condition),
                body: self.copy(frame, *body),
            },
            ExprKind::For(each) => ExprKind::For(self.copy_loop(frame, *each)),
            ExprKind::Comprehension(each) => ExprKind::Comprehension(self.copy_loop(frame, *each)),
            ExprKind::Vector(elements) => ExprKind::Vector(self.copy_all(frame, elements)),
            ExprKind::NewVector(new) => ExprKind::NewVector(Box::new(NewVector {
                element: self.annotation(frame, new.element),
                length: self.copy(frame, new.length),
                fill: new
                    .fill
                    .map(|(index, fill)| (self.declare(frame, index), self.copy(frame, fill))),
            })),
            ExprKind::Lambda(lambda) => ExprKind::Lambda(self.copy_lambda(frame, lambda)),
            ExprKind::Symbol(place) => ExprKind::Symbol(self.copy(frame, *place)),
            ExprKind::TrailingBlock(block) => ExprKind::TrailingBlock(self.copy(frame, *block)),
            ExprKind::Match(_) => {
                self.problems.push((site, ExpansionProblem::MatchOutsideMacro));
                ExprKind::Missing
            }
        }
    }

    fn global(&mut self, frame: FrameId, name: Name, site: Site) -> ExprKind {
        match self.receiver {
            Some(receiver)
                if frame == FrameId::OWN && is_bare_attribute(self.world, self.def, name) =>
            {
                self.problems.push((site, ExpansionProblem::BareAttribute(name)));
                let receiver = self.add(ExprKind::Local(receiver), site);
                ExprKind::Attribute { receiver, attribute: Ident { name, site } }
            }
            _ => ExprKind::Global(name),
        }
    }

    /// A bare name that a method has too is more likely that method, without its `self`.
    fn copy_callee(&mut self, frame: FrameId, callee: ExprId) -> ExprId {
        let Expr { kind, site } = self.source(frame, callee);
        let is_method = |name| {
            matches!(self.def, Def::Method { .. })
                && (name == Name::BASE
                    || !self.world.method(self.world.receiver(self.def), name).is_missing())
        };
        match *kind {
            ExprKind::Global(name) if self.binding(frame, callee).is_none() && is_method(name) => {
                self.add(ExprKind::Global(name), self.site(frame, *site))
            }
            _ => self.copy(frame, callee),
        }
    }

    fn copy_place(&mut self, frame: FrameId, place: ExprId) -> ExprId {
        match (self.binding(frame, place), &self.source(frame, place).kind) {
            (Some(Binding::Argument(argument)), _) if argument.is_assignable => {
                self.copy_place(argument.frame, argument.expr)
            }
            (Some(Binding::Argument(_)), ExprKind::Local(param)) => {
                let name = self.frame(frame).body.locals[*param].name;
                let site = self.site(frame, self.source(frame, place).site);
                self.fail(site, ExpansionProblem::AssignedParam(name))
            }
            _ => self.copy(frame, place),
        }
    }

    fn copy_binding(&mut self, frame: FrameId, local: LocalId, value: ExprId) -> (LocalId, ExprId) {
        let value = self.copy(frame, value);
        let local = self.declare(frame, local);
        if self.out.locals[local].annotation.is_none()
            && let Some(ty) = self.plain_type(&self.out.exprs[value].kind)
        {
            self.primitives.insert(local, ty);
        }
        (local, value)
    }

    fn copy_loop(&mut self, frame: FrameId, each: Loop) -> Loop {
        let iterable = self.copy(frame, each.iterable);
        Loop {
            iterable,
            variable: self.declare(frame, each.variable),
            body: self.copy(frame, each.body),
        }
    }

    fn copy_lambda(&mut self, frame: FrameId, lambda: &Lambda) -> Box<Lambda> {
        self.lambda_count += 1;
        Box::new(Lambda {
            id: LambdaId(self.lambda_count - 1),
            params: lambda.params.iter().map(|&param| self.declare(frame, param)).collect(),
            result: lambda.result.map(|result| self.annotation(frame, result)),
            body: self.copy(frame, lambda.body),
        })
    }
}

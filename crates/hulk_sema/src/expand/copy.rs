//! Copies expressions into the new body. Each copy of a declaration makes a fresh local, and names
//! were resolved where they were written, so hygiene takes no renaming.

use la_arena::ArenaMap;

use super::macro_call::Budget;
use super::{inherits_params, is_bare_attribute, is_called_attribute};
use crate::build::World;
use crate::collect::{
    Annotation, Ascription, AscriptionRole, Body, ExpansionId, Expr, ExprId, ExprKind, Ident, Item,
    Lambda, Local, LocalId, LocalKind, Loop, MethodCall, New, NewVector, Site,
};
use crate::def::Def;
use crate::name::Name;
use crate::problem::{Problem, ProblemKind, Unassignable};
use crate::slot::LambdaId;
use crate::ty::Ty;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct FrameId(pub(super) usize);

impl FrameId {
    /// The body that is being rewritten.
    pub(super) const OWN: FrameId = FrameId(0);
}

/// One body in the act of being copied: the item's own, or a macro's for one call.
pub(super) struct Frame<'a> {
    pub(super) body: &'a Body,
    pub(super) expansion: Option<ExpansionId>,
    pub(super) level: usize,
    pub(super) bindings: ArenaMap<LocalId, Binding>,
    /// Each `$` parameter, with the name that the caller chose for it.
    pub(super) placeholders: Vec<(Local, Name)>,
    /// The variables of placeholders that are in scope, innermost last.
    pub(super) exposed: Vec<Exposed>,
}

impl<'a> Frame<'a> {
    pub(super) fn new(body: &'a Body, expansion: Option<ExpansionId>, level: usize) -> Frame<'a> {
        let (bindings, placeholders, exposed) = Default::default();
        Frame { body, expansion, level, bindings, placeholders, exposed }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Exposed {
    pub(super) name: Name,
    pub(super) local: LocalId,
    /// How many locals there were when it came into view. It hides only those.
    pub(super) older_locals: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Local(LocalId),
    Argument(Argument),
}

/// An expression of a caller, which is copied at each use.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub(super) frame: FrameId,
    pub(super) expr: ExprId,
    /// The macro that it was passed to, whose placeholders it sees.
    pub(super) callee: FrameId,
    pub(super) annotation: Option<Annotation>,
    pub(super) is_assignable: bool,
    pub(super) is_used: bool,
}

pub(super) struct Expander<'a> {
    pub(super) world: &'a World<'a>,
    def: Def,
    pub(super) out: Body,
    pub(super) problems: Vec<Problem>,
    pub(super) frames: Vec<Frame<'a>>,
    pub(super) budget: Budget,
    /// The locals that are plainly a number, a string or a boolean.
    pub(super) primitives: ArenaMap<LocalId, Ty>,
    inherited_params: Vec<(Name, LocalId)>,
    receiver: Option<LocalId>,
    lambda_count: u32,
}

pub(super) fn rewrite<'a>(world: &'a World<'a>, item: &'a Item) -> (Body, Vec<Problem>) {
    let mut expander = Expander {
        world,
        def: item.def,
        out: Body::default(),
        problems: Vec::new(),
        frames: vec![Frame::new(&item.body, None, 0)],
        budget: Budget::default(),
        primitives: ArenaMap::new(),
        inherited_params: Vec::new(),
        receiver: None,
        lambda_count: 0,
    };
    if inherits_params(world, item) {
        let names = world.constructor_params(item.def.top_level_name()).map(|(_, names)| names);
        for (index, name) in (0..).zip(names.unwrap_or_default()) {
            let param =
                Local { name, site: Site::NAME, kind: LocalKind::Param(index), annotation: None };
            expander.inherited_params.push((name, expander.out.locals.alloc(param)));
        }
    }
    for (id, local) in item.body.locals.iter() {
        match local.kind {
            LocalKind::Param(_) => _ = expander.declare(FrameId::OWN, id),
            LocalKind::Receiver => expander.receiver = Some(expander.declare(FrameId::OWN, id)),
            LocalKind::LambdaParam | LocalKind::Variable => break,
        }
    }
    expander.out.root = item.body.root.map(|root| expander.copy(FrameId::OWN, root));
    (expander.out, expander.problems)
}

impl<'a> Expander<'a> {
    pub(super) fn frame(&self, id: FrameId) -> &Frame<'a> {
        &self.frames[id.0]
    }

    pub(super) fn source(&self, frame: FrameId, expr: ExprId) -> &'a Expr {
        &self.frame(frame).body.exprs[expr]
    }

    pub(super) fn site(&self, frame: FrameId, site: Site) -> Site {
        Site { expansion: self.frame(frame).expansion, ..site }
    }

    fn ident(&self, frame: FrameId, ident: Ident) -> Ident {
        Ident { site: self.site(frame, ident.site), ..ident }
    }

    pub(super) fn annotation(&self, frame: FrameId, annotation: Annotation) -> Annotation {
        Annotation { site: self.site(frame, annotation.site), ..annotation }
    }

    pub(super) fn add(&mut self, kind: ExprKind, site: Site) -> ExprId {
        self.out.exprs.alloc(Expr { kind, site })
    }

    pub(super) fn fail(&mut self, site: Site, kind: ProblemKind) -> ExprId {
        self.problems.push(Problem { site, kind });
        self.add(ExprKind::Missing, site)
    }

    pub(super) fn ascribe(
        &mut self,
        expr: ExprId,
        annotation: Option<Annotation>,
        role: AscriptionRole,
        site: Site,
    ) -> ExprId {
        self.add(ExprKind::Ascribed(Box::new(Ascription { expr, annotation, role })), site)
    }

    fn declare(&mut self, frame: FrameId, id: LocalId) -> LocalId {
        let written = self.frame(frame).body.locals[id];
        let placeholders = &self.frame(frame).placeholders;
        let placeholder =
            placeholders.iter().find(|(param, _)| param.name == written.name).copied();
        let annotation = written.annotation.or(placeholder.and_then(|(param, _)| param.annotation));
        let local = self.out.locals.alloc(Local {
            name: placeholder.map_or(written.name, |(_, chosen)| chosen),
            site: self.site(frame, written.site),
            kind: written.kind,
            annotation: annotation.map(|it| self.annotation(frame, it)),
        });
        if let Some(ty) = annotation.and_then(|it| it.ty.as_fixed()).filter(|ty| ty.is_primitive())
        {
            self.primitives.insert(local, ty);
        }
        let frame = &mut self.frames[frame.0];
        frame.bindings.insert(id, Binding::Local(local));
        if placeholder.is_some() {
            frame.exposed.push(Exposed { name: written.name, local, older_locals: 0 });
        }
        local
    }

    /// What a name stands for, if the expression is one and it is not a global's.
    pub(super) fn binding(&self, frame: FrameId, expr: ExprId) -> Option<Binding> {
        let frame_data = self.frame(frame);
        let (name, written) = match self.source(frame, expr).kind {
            ExprKind::Global(name) => (name, None),
            ExprKind::Local(id) => {
                (frame_data.body.locals[id].name, frame_data.bindings.get(id).copied())
            }
            _ => return None,
        };
        let exposed =
            frame_data.exposed.iter().rfind(|it| it.name == name).filter(|it| match written {
                Some(Binding::Local(local)) => {
                    (u32::from(local.into_raw()) as usize) < it.older_locals
                }
                Some(Binding::Argument(_)) | None => true,
            });
        let inherited =
            || self.inherited_params.iter().rfind(|it| frame == FrameId::OWN && it.0 == name);
        (exposed.map(|it| Binding::Local(it.local)))
            .or(written)
            .or_else(|| inherited().map(|it| Binding::Local(it.1)))
    }

    pub(super) fn copy(&mut self, frame: FrameId, expr: ExprId) -> ExprId {
        let site = self.site(frame, self.source(frame, expr).site);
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
        self.frames[frame.0].exposed.truncate(exposed);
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
            ExprKind::MethodCall(call) if self.calls_attribute(frame, call) => {
                let attribute = self.ident(frame, call.method);
                let callee =
                    ExprKind::Attribute { receiver: self.copy(frame, call.receiver), attribute };
                ExprKind::Call {
                    callee: self.add(callee, attribute.site),
                    args: self.copy_all(frame, &call.args),
                }
            }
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
                self.problems.push(Problem { site, kind: ProblemKind::MatchOutsideMacro });
                ExprKind::Missing
            }
        }
    }

    fn calls_attribute(&self, frame: FrameId, call: &MethodCall) -> bool {
        matches!(self.binding(frame, call.receiver), Some(Binding::Local(local)) if Some(local) == self.receiver)
            && is_called_attribute(self.world, self.def, call.method.name)
    }

    fn global(&mut self, frame: FrameId, name: Name, site: Site) -> ExprKind {
        match self.receiver {
            Some(receiver)
                if frame == FrameId::OWN && is_bare_attribute(self.world, self.def, name) =>
            {
                self.problems.push(Problem { site, kind: ProblemKind::BareAttribute(name) });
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
                self.fail(site, ProblemKind::NotAssignable(Unassignable::MacroParam(name)))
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

//! The state of a rewrite: the new body, and a frame for each body that is being copied into it,
//! which says what its names stand for.

use la_arena::ArenaMap;

use super::budget::Budget;
use super::{ExpansionProblem, inherits_params};
use crate::build::World;
use crate::collect::{
    Annotation, Ascription, AscriptionRole, Body, ExpansionId, Expr, ExprId, ExprKind, Ident, Item,
    Local, LocalId, LocalKind, Site,
};
use crate::def::Def;
use crate::name::Name;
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
        Frame {
            body,
            expansion,
            level,
            bindings: ArenaMap::new(),
            placeholders: Vec::new(),
            exposed: Vec::new(),
        }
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
    pub(super) def: Def,
    pub(super) out: Body,
    pub(super) problems: Vec<(Site, ExpansionProblem)>,
    pub(super) frames: Vec<Frame<'a>>,
    pub(super) budget: Budget,
    /// The locals that are plainly a number, a string or a boolean.
    pub(super) primitives: ArenaMap<LocalId, Ty>,
    inherited_params: Vec<(Name, LocalId)>,
    pub(super) receiver: Option<LocalId>,
    pub(super) lambda_count: u32,
    pub(super) purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Rewrite,
    /// Only to see whether a macro [runs away](super::runaway).
    Trial,
    /// A trial that shows nothing, since a `match`, or a call of a parameter, could have gone another
    /// way with other arguments.
    SpoiltTrial,
}

/// The problems of expanding `call`, unless they may depend on its arguments.
pub(super) fn try_out<'a>(
    world: &'a World<'a>,
    call: &'a Body,
) -> Option<Vec<(Site, ExpansionProblem)>> {
    let mut expander = Expander::new(world, Def::Main, call, Purpose::Trial);
    expander.copy(FrameId::OWN, call.root?);
    (expander.purpose == Purpose::Trial).then_some(expander.problems)
}

pub(super) fn rewrite<'a>(
    world: &'a World<'a>,
    item: &'a Item,
) -> (Body, Vec<(Site, ExpansionProblem)>) {
    let mut expander = Expander::new(world, item.def, &item.body, Purpose::Rewrite);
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
    fn new(world: &'a World<'a>, def: Def, body: &'a Body, purpose: Purpose) -> Expander<'a> {
        Expander {
            world,
            def,
            out: Body::default(),
            problems: Vec::new(),
            frames: vec![Frame::new(body, None, 0)],
            budget: Budget::default(),
            primitives: ArenaMap::new(),
            inherited_params: Vec::new(),
            receiver: None,
            lambda_count: 0,
            purpose,
        }
    }

    pub(super) fn frame(&self, id: FrameId) -> &Frame<'a> {
        &self.frames[id.0]
    }

    pub(super) fn frame_mut(&mut self, id: FrameId) -> &mut Frame<'a> {
        &mut self.frames[id.0]
    }

    pub(super) fn source(&self, frame: FrameId, expr: ExprId) -> &'a Expr {
        &self.frame(frame).body.exprs[expr]
    }

    pub(super) fn site(&self, frame: FrameId, site: Site) -> Site {
        Site { expansion: self.frame(frame).expansion, ..site }
    }

    pub(super) fn ident(&self, frame: FrameId, ident: Ident) -> Ident {
        Ident { site: self.site(frame, ident.site), ..ident }
    }

    pub(super) fn annotation(&self, frame: FrameId, annotation: Annotation) -> Annotation {
        Annotation { site: self.site(frame, annotation.site), ..annotation }
    }

    pub(super) fn add(&mut self, kind: ExprKind, site: Site) -> ExprId {
        self.out.exprs.alloc(Expr { kind, site })
    }

    pub(super) fn fail(&mut self, site: Site, kind: ExpansionProblem) -> ExprId {
        self.problems.push((site, kind));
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

    pub(super) fn declare(&mut self, frame: FrameId, id: LocalId) -> LocalId {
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
        let frame = self.frame_mut(frame);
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
        let is_hidden_by = |exposed: &Exposed| match written {
            Some(Binding::Local(local)) => {
                (u32::from(local.into_raw()) as usize) < exposed.older_locals
            }
            Some(Binding::Argument(_)) | None => true,
        };
        if let Some(exposed) = frame_data.exposed.iter().rfind(|it| it.name == name)
            && is_hidden_by(exposed)
        {
            return Some(Binding::Local(exposed.local));
        }
        if written.is_some() || frame != FrameId::OWN {
            return written;
        }
        let inherited = self.inherited_params.iter().rfind(|(param, _)| *param == name);
        inherited.map(|&(_, local)| Binding::Local(local))
    }
}

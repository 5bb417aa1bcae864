//! The types that checking found in one body, and what its calls therefore mean.

use hulk_hir::build::{CallTarget, CalledMember, World};
use hulk_hir::collect::{Body, ExprId, ExprKind, LocalId, LocalKind, MethodCall};
use hulk_hir::def::Def;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Source, Ty};
use la_arena::ArenaMap;

pub struct Typing<'a> {
    pub world: &'a World<'a>,
    pub def: Def,
    pub body: &'a Body,
    pub(super) exprs: ArenaMap<ExprId, Ty>,
    pub(super) locals: ArenaMap<LocalId, (Ty, LocalSource)>,
}

/// Where a local has its type from.
#[derive(Clone, Copy)]
pub(super) enum LocalSource {
    Annotation,
    Slot(Slot),
    Initialiser(ExprId),
    ElementOf(ExprId),
    /// `self`, or the index of a `new T[n]{ i -> ... }`.
    Fixed,
}

impl<'a> Typing<'a> {
    pub(super) fn new(world: &'a World<'a>, def: Def, body: &'a Body) -> Typing<'a> {
        let exprs = ArenaMap::with_capacity(body.exprs.len());
        Typing { world, def, body, exprs, locals: ArenaMap::with_capacity(body.locals.len()) }
    }

    /// The error type for what has none, such as the name of a called function.
    pub fn expr(&self, expr: ExprId) -> Ty {
        self.exprs.get(expr).copied().unwrap_or(Ty::Error)
    }

    pub fn local(&self, local: LocalId) -> Ty {
        self.locals.get(local).map_or(Ty::Error, |(ty, _)| *ty)
    }

    /// For a parameter whose type is inferred.
    pub fn local_slot(&self, local: LocalId) -> Option<Slot> {
        match self.locals.get(local)? {
            (_, LocalSource::Slot(slot)) => Some(*slot),
            _ => None,
        }
    }

    pub fn is_self(&self, expr: ExprId) -> bool {
        matches!(self.body.exprs[expr].kind, ExprKind::Local(local)
            if self.body.locals[local].kind == LocalKind::Receiver)
    }

    /// The type of the attribute that `call` calls, if it is no call of a method.
    pub fn called_attribute(&self, call: &MethodCall) -> Option<Source> {
        match self
            .world
            .called_member(self.expr(call.receiver), call.method.name, self.def)
            .found()?
        {
            CalledMember::Attribute(source) => Some(source),
            CalledMember::Method(_) => None,
        }
    }

    pub fn call_target(&self, callee: ExprId) -> CallTarget<'a> {
        self.world
            .call_target(self.body, callee, self.def, |local| self.local(local).is_primitive())
    }
}

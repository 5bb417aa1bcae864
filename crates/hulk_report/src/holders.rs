//! Finds the declaration that gives a value its type.
//!
//! A *holder* is a variable, a parameter, an attribute or a result: anything that has one type for
//! all the values that go into it, and that can take an annotation. When such a value is not what
//! its place needs, the holder is often what should change.

use hulk_hir::build::{Callee, DeclarationPlace};
use hulk_hir::collect::{ExprKind, LocalId, LocalKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Edit, Span};

use crate::rewrite::after;
use crate::surroundings::Node;
use crate::{At, Reporter};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Holder {
    pub(crate) role: Role,
    pub(crate) name: Name,
    pub(crate) name_span: Span,
    pub(crate) annotation: Option<Span>,
    pub(crate) ty: Ty,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Role {
    Variable,
    Param,
    Attribute,
    Result(Def),
}

impl Holder {
    /// "`x`", "the attribute `x`", "the result of `f`".
    pub(crate) fn describe(&self) -> String {
        match self.role {
            Role::Variable | Role::Param => format!("`{}`", self.name),
            Role::Attribute => format!("the attribute `{}`", self.name),
            Role::Result(def) => format!("the result of `{def}`"),
        }
    }

    /// Whether its type is that of the value that it starts with.
    pub(crate) fn is_typed_by_first_value(&self) -> bool {
        self.annotation.is_none() && matches!(self.role, Role::Variable | Role::Attribute)
    }
}

impl Reporter<'_> {
    /// The holder that `node` reads: a local, an attribute, or the result of what it calls.
    pub(crate) fn holder_read_by(
        &self,
        declaration: DeclarationPlace,
        node: Node<'_>,
    ) -> Option<Holder> {
        let (world, reader) = (self.view.world(), self.view.item(declaration).def);
        match node.kind() {
            ExprKind::Local(local) => self.local_holder(declaration, *local),
            ExprKind::Attribute { attribute, .. } => self
                .declared_holder(Def::Attribute { owner: reader.owner()?, name: attribute.name }),
            ExprKind::Call { callee, .. } => {
                let ExprKind::Global(name) = node.at(*callee).kind() else { return None };
                let Callee::Direct(def, _) = world.callee(*name, reader) else { return None };
                self.declared_holder(def)
            }
            ExprKind::MethodCall(call) => {
                let receiver = self.type_of(declaration, call.receiver);
                self.declared_holder(world.method(receiver, call.method.name).found()?.def?)
            }
            _ => None,
        }
    }

    pub(crate) fn local_holder(
        &self,
        declaration: DeclarationPlace,
        id: LocalId,
    ) -> Option<Holder> {
        let local = self.view.body(declaration).locals[id];
        let role = match local.kind {
            LocalKind::Variable => Role::Variable,
            LocalKind::Param(_) | LocalKind::LambdaParam => Role::Param,
            LocalKind::Receiver => return None,
        };
        let (annotation, ty) = match local.annotation {
            Some(it) => (self.own_span(declaration, it.site), self.view.world().resolve(it.ty)),
            None => (None, self.type_of_local(declaration, id)),
        };
        let name_span = self.own_span(declaration, local.site)?;
        Some(Holder { role, name: local.name, name_span, annotation, ty })
    }

    pub(crate) fn param_holder(&self, callee: Def, index: usize) -> Option<Holder> {
        let declaration = self.view.place_of(self.params_owner(callee))?;
        self.local_holder(declaration, self.view.body(declaration).params().nth(index)?.0)
    }

    /// An attribute, or the result of a function or method.
    pub(crate) fn declared_holder(&self, def: Def) -> Option<Holder> {
        let (world, declaration) = (self.view.world(), self.view.place_of(def)?);
        let role = match def {
            Def::Attribute { .. } => Role::Attribute,
            Def::Function(_) | Def::Method { .. } => Role::Result(def),
            Def::Main | Def::Type(_) => return None,
        };
        let written = self.view.item(declaration).result;
        Some(Holder {
            role,
            name: def.name(),
            name_span: self.view.name_span(def)?,
            annotation: written.map(|it| self.view.span(declaration, it.site)),
            ty: world.ty(world.signature(def)?.result),
        })
    }

    /// The holder that the value of `node` goes straight into, if it is a variable, an attribute or
    /// the result of the body.
    pub(crate) fn holder_given(&self, at: At<'_>, node: Node<'_>) -> Option<Holder> {
        let Some(user) = node.user() else {
            return self.declared_holder(self.view.item(at.declaration).def);
        };
        match user.kind() {
            ExprKind::Assign { place, .. } => self.holder_read_by(at.declaration, user.at(*place)),
            ExprKind::Let { bindings, .. } => {
                let contains_it = |value| node.is(value) || node.ancestors().any(|it| it.is(value));
                let (local, _) = bindings.iter().find(|(_, value)| contains_it(*value))?;
                self.local_holder(at.declaration, *local)
            }
            _ => None,
        }
    }

    /// Gives the holder this annotation, in place of any that it has.
    pub(crate) fn annotate(&self, holder: Holder, ty: &str) -> Option<Edit> {
        Some(match (holder.annotation, holder.role) {
            (Some(span), _) => Edit::replace(span, ty),
            (None, Role::Result(_)) => after(self.param_list(holder.name_span)?, format!(": {ty}")),
            (None, _) => after(holder.name_span, format!(": {ty}")),
        })
    }
}

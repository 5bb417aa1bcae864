//! What a call calls. Inference and checking both ask here, each with the types that it has found.
//!
//! | Call | Goes to |
//! |---|---|
//! | `f(x)`, where `f` is no local | The function `f`. In a method, `base` is the overridden method |
//! | `f(x)`, where `f` is a local | The `invoke` of its value. If that is a number, string or boolean, which has none, the function `f` |
//! | `a.m(x)` | The method `m`. If there is none, the `invoke` of the attribute `m`, where that is visible |

use super::{Callee, Lookup, Method, World};
use crate::collect::{Body, ExprId, ExprKind, LocalId};
use crate::def::Def;
use crate::name::Name;
use crate::ty::{Source, Ty};

/// What `callee(...)` calls.
pub enum CallTarget<'db> {
    Named(Name, Callee<'db>),
    /// The `invoke` of the callee's value.
    Functor,
}

/// What `receiver.name(...)` calls.
pub enum CalledMember<'db> {
    Method(Method<'db>),
    /// The `invoke` of an attribute that has this type.
    Attribute(Source),
}

impl<'db> World<'db> {
    /// Resolves a call of the expression `callee` in `body`, which is that of `caller`.
    pub fn call_target(
        &self,
        body: &Body,
        callee: ExprId,
        caller: Def,
        is_primitive: impl FnOnce(LocalId) -> bool,
    ) -> CallTarget<'db> {
        match body.exprs[callee].kind {
            ExprKind::Global(name) => CallTarget::Named(name, self.callee(name, caller)),
            ExprKind::Local(id) if body.locals[id].may_yield_to_function() && is_primitive(id) => {
                let name = body.locals[id].name;
                match self.callee(name, caller) {
                    Callee::Other(global) if !global.is_callable() => CallTarget::Functor,
                    callee => CallTarget::Named(name, callee),
                }
            }
            _ => CallTarget::Functor,
        }
    }

    /// Resolves `receiver.name(...)` in the body of `caller`.
    pub fn called_member(
        &self,
        receiver: Ty,
        name: Name,
        caller: Def,
    ) -> Lookup<CalledMember<'db>> {
        match self.method(receiver, name) {
            Lookup::Missing => self.attribute(receiver, name, caller).map(CalledMember::Attribute),
            method => method.map(CalledMember::Method),
        }
    }
}

//! Leads from a private attribute to a method that reads or writes it, which it adds if need be.
//!
//! ```text
//! p.x         becomes    p.x()         and `Point` gains    x() => self.x;
//! p.x := 5    becomes    p.set_x(5)    and `Point` gains    set_x(value) => self.x := value;
//! ```

use hulk_hir::collect::{Body, ExprId, ExprKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, Edit};

use crate::rewrite::{after, covering};
use crate::surroundings::Node;
use crate::{At, Decorate, Reporter};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

/// For a getter or a setter, the attribute that it is for.
fn only_access(body: &Body) -> Option<(Access, Name)> {
    let kind = |id: ExprId| &body.exprs[id].kind;
    let own_attribute = |id: ExprId| match kind(id) {
        ExprKind::Attribute { receiver, attribute }
            if *kind(*receiver) == ExprKind::Local(body.receiver()?) =>
        {
            Some(attribute.name)
        }
        _ => None,
    };
    let only = match kind(body.root?) {
        ExprKind::Block(items) if items.len() == 1 => items[0],
        _ => body.root?,
    };
    let params: Vec<_> = body.params().map(|(id, _)| id).collect();
    match (kind(only), &params[..]) {
        (_, []) => Some((Access::Read, own_attribute(only)?)),
        (ExprKind::Assign { place, value }, &[param])
            if *kind(*value) == ExprKind::Local(param) =>
        {
            Some((Access::Write, own_attribute(*place)?))
        }
        _ => None,
    }
}

impl Reporter<'_> {
    /// The problem is at `p.x`, at `p.x()`, or at a bare `x` that means `self.x`.
    pub(crate) fn with_accessor(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        attribute: Def,
    ) -> Diagnostic {
        let (owner, name) = (attribute.top_level_name(), attribute.name());
        let access =
            if at.node.is_some_and(Node::is_assigned) { Access::Write } else { Access::Read };
        let subtypes = if self.is_detailed { self.descendants(owner) } else { Default::default() };
        // An override may do anything, such as calling the very method that we are mending.
        let is_overridden =
            |method| subtypes.iter().any(|&it| self.view.world().own_methods(it).contains(method));
        let methods = self.methods_of(Ty::Class(owner));
        let existing = methods.iter().copied().find(|&method| {
            let place = self.view.place_of(Def::Method { owner, name: method });
            place.is_some_and(|it| only_access(self.view.body(it)) == Some((access, name)))
                && !is_overridden(method)
        });
        if let Some(method) = existing {
            let help = match access {
                Access::Read => format!("the method `{method}()` returns it"),
                Access::Write => format!("the method `{method}(...)` changes it"),
            };
            return diagnostic.with_help(help).with_certain(self.call_accessor(at, method, access));
        }

        // A method `f` would take over the calls `self.f(x)` of an attribute that is a function.
        let ty = self.declared_holder(attribute).map_or(Ty::Error, |it| it.ty);
        let is_called = matches!(ty, Ty::Function(_) | Ty::Synthesised(_));
        let names = match access {
            Access::Read => [name.to_string(), format!("get_{name}"), format!("own_{name}")],
            Access::Write => ["set", "change", "assign"].map(|verb| format!("{verb}_{name}")),
        };
        let mut free = names.iter().map(|it| Name::new(it)).filter(|&method| {
            !(methods.contains(&method) || is_overridden(method) || is_called && method == name)
        });
        let Some(method) = free.next() else { return diagnostic };
        let declaration = self.accessor_text(attribute, method, access);
        let edits = || {
            let call = self.call_accessor(at, method, access).filter(|_| self.is_detailed)?;
            Some([self.add_method(owner, &declaration)?, call].concat())
        };
        diagnostic
            .with_help(format!("add a method to `{owner}`, such as `{declaration}`, and call that"))
            .with_certain(edits())
    }

    /// For a call of `getX()` on a type that has only the attribute `x`.
    pub(crate) fn with_missing_getter(
        &self,
        diagnostic: Diagnostic,
        attribute: Def,
        method: Name,
    ) -> Diagnostic {
        let (owner, getter) =
            (attribute.top_level_name(), self.accessor_text(attribute, method, Access::Read));
        diagnostic
            .with_help(format!("add it to `{owner}`: `{getter}`"))
            .with_certain(self.add_method(owner, &getter))
    }

    /// It is annotated if the attribute is.
    fn accessor_text(&self, attribute: Def, method: Name, access: Access) -> String {
        let annotation = self.declared_holder(attribute).and_then(|it| it.annotation);
        let ty = annotation.map(|it| format!(": {}", self.view.text(it))).unwrap_or_default();
        let name = attribute.name();
        match access {
            Access::Read => format!("{method}(){ty} => self.{name};"),
            Access::Write => format!("{method}(value{ty}){ty} => self.{name} := value;"),
        }
    }

    fn call_accessor(&self, at: At<'_>, method: Name, access: Access) -> Option<Vec<Edit>> {
        let node = at.node?;
        let callee = match node.kind() {
            ExprKind::Global(_) => format!("self.{method}"),
            ExprKind::Attribute { .. } => method.to_string(),
            _ => {
                let is_getter = node.arguments().is_empty();
                return is_getter.then(|| vec![Edit::replace(at.span, method.as_str())]);
            }
        };
        if access == Access::Read {
            return Some(vec![Edit::replace(at.span, format!("{callee}()"))]);
        }
        let assignment = node.parent()?;
        let ExprKind::Assign { value, .. } = assignment.kind() else { return None };
        let operator = self.with_space_after(self.separator(at, node, node.at(*value))?);
        Some(vec![
            Edit::replace(covering(at.span, operator), format!("{callee}(")),
            after(self.span_of(at, assignment)?, ")"),
        ])
    }
}

//! Words the errors of methods and attributes that are missing or out of reach.

use hulk_source::{Diagnostic, Span, closest_name};

use super::names::suggest;
use super::words::list;
use super::{At, Reporter, WithLabelAt};
use crate::build::{Declared, Lookup};
use crate::collect::{ExprId, ExprKind};
use crate::def::Def;
use crate::name::Name;
use crate::problem::Found;
use crate::ty::Ty;

impl Reporter<'_> {
    pub(super) fn similar_method(&self, ty: Ty, name: Name) -> Option<&'static str> {
        let names = self.is_detailed.then(|| self.view.world.method_names(ty))?;
        closest_name(name.as_str(), names.into_iter().map(Name::as_str))
    }

    fn attributes_of(&self, owner: Name) -> impl Iterator<Item = &'static str> {
        let members =
            self.view.home(Def::Type(owner)).map(|home| self.view.declarations.members(home));
        let attributes =
            members.into_iter().flatten().filter(|item| matches!(item.def, Def::Attribute { .. }));
        attributes.map(|item| item.def.name().as_str())
    }

    pub(super) fn no_method(&mut self, at: At<'_>, receiver: &Found, name: Name) -> Diagnostic {
        let (world, ty) = (&self.view.world, receiver.ty);
        let diagnostic = at
            .diagnostic(format!("{} has no method `{name}`", self.ty(ty)))
            .with_label("no such method");
        if let Some(similar) = self.similar_method(ty, name) {
            return suggest(diagnostic, Some(similar));
        }
        let diagnostic = match (ty, name.as_str()) {
            (Ty::Vector(_), "length" | "len" | "count") => {
                return suggest(diagnostic, Some("size"));
            }
            (Ty::Vector(_), "push" | "append" | "add" | "pop" | "remove" | "insert") => {
                return diagnostic.with_help(
                    "a vector has a fixed length: make a new one with `new T[n]{ i -> ... }`",
                );
            }
            _ if let Lookup::Found(attribute) = world.attribute_anywhere(ty, name) => {
                return diagnostic
                    .with_label_at(self.view.name_span(attribute), "this is an attribute, not a method")
                    .with_help(format!("a method `{name}() => self.{name};` would give it; to call a function that it holds, write `(self.{name})(...)`"));
            }
            _ if let Some(subtype) = self.subtype_with(ty, name) => diagnostic.with_help(format!(
                "`{subtype}` has it: if the value is one, write `(value as {subtype}).{name}(...)`"
            )),
            _ if ty.is_primitive() => {
                diagnostic.with_note("numbers, strings and booleans have no methods")
            }
            _ => match world.method_names(ty) {
                names if names.is_empty() => diagnostic,
                names => diagnostic.with_note(format!("it has {}", list(names))),
            },
        };
        self.with_origin(diagnostic, at.home, receiver)
    }

    fn subtype_with(&self, ty: Ty, method: Name) -> Option<Name> {
        let world = &self.view.world;
        let all = self.is_detailed.then(|| self.view.declarations.defs()).into_iter().flatten();
        let owners = all
            .filter(|def| matches!(def, Def::Method { name, .. } if *name == method))
            .filter_map(Def::owner);
        owners.filter(|&it| matches!(world.declared_type(it), Some(class @ Ty::Class(_)) if world.conforms(class, ty))).min()
    }

    pub(super) fn no_attribute(&mut self, at: At<'_>, receiver: &Found, name: Name) -> Diagnostic {
        let (world, ty, def) = (&self.view.world, receiver.ty, self.view.item(at.home).def);
        let diagnostic = at
            .diagnostic(format!("{} has no attribute `{name}`", self.ty(ty)))
            .with_label("no such attribute");
        let method = if matches!((ty, name.as_str()), (Ty::Vector(_), "length" | "len")) {
            Name::SIZE
        } else {
            name
        };
        if let Lookup::Found(found) = world.method(ty, method) {
            let diagnostic =
                diagnostic.with_help(format!("`{method}` is a method: call it with parentheses"));
            let takes_nothing = found.signature.params.is_empty();
            return if takes_nothing {
                diagnostic.with_suggestion(at.span, format!("{method}()"))
            } else {
                diagnostic
            };
        }
        let owner = def
            .owner()
            .filter(|&owner| world.conforms(ty, Ty::Class(owner)) && matches!(ty, Ty::Class(_)));
        let Some(owner) = owner else {
            let diagnostic = diagnostic
                .with_note("attributes are private: only the methods of their own type reach them");
            return self.with_origin(diagnostic, at.home, receiver);
        };
        let is_param =
            world.constructor_params(owner).is_some_and(|(_, names)| names.contains(&name));
        match closest_name(name.as_str(), self.attributes_of(owner)) {
            _ if is_param => diagnostic.with_help(format!(
                "`{name}` is only a parameter: keep it in an attribute with `{name} = {name};`"
            )),
            None => diagnostic.with_help(format!(
                "declare it in `{owner}` with its first value: `{name} = ...;`"
            )),
            similar => suggest(diagnostic, similar),
        }
    }

    pub(super) fn private_attribute(&self, at: At<'_>, receiver: Ty, attribute: Def) -> Diagnostic {
        let (owner, name) = (attribute.top_level_name(), attribute.name());
        let diagnostic = (at.diagnostic(format!("the attribute `{name}` is private to `{owner}`")))
            .with_label(format!("only the methods of `{owner}` reach this"))
            .with_label_at(self.view.name_span(attribute), "it is declared here")
            .with_help(self.accessor_help(receiver, attribute));
        let reader = self.view.world.receiver(self.view.item(at.home).def);
        if matches!(reader, Ty::Class(_)) && self.view.world.conforms(reader, Ty::Class(owner)) {
            return diagnostic
                .with_note("a type does not see the attributes of its ancestors either");
        }
        diagnostic
    }

    fn accessor_help(&self, receiver: Ty, attribute: Def) -> String {
        let (world, owner, name) = (&self.view.world, attribute.top_level_name(), attribute.name());
        let returns_it = |method: &Name| {
            let def = Def::Method { owner, name: *method };
            let body = (*world.declared(def) != Declared::No)
                .then(|| self.view.item_of(def))
                .flatten()
                .map(|it| &it.body);
            body.is_some_and(|body| {
                let reads = |expr: ExprId| matches!(body.exprs[expr].kind, ExprKind::Attribute { attribute, .. } if attribute.name == name);
                body.params().count() == 0
                    && body.root.is_some_and(|root| reads(root) || matches!(&body.exprs[root].kind, ExprKind::Block(it) if it.len() == 1 && reads(it[0])))
            })
        };
        match world.method_names(receiver).into_iter().find(returns_it) {
            Some(getter) => format!("the method `{getter}()` returns it"),
            None => format!(
                "add a method to `{owner}`, such as `{name}() => self.{name};`, and call that"
            ),
        }
    }

    /// For a name that the enclosing type has, but not for this body to use: where it is declared,
    /// a label for that place, and help.
    pub(super) fn member_out_of_reach(
        &self,
        at: At<'_>,
        name: Name,
    ) -> Option<(Option<Span>, String, String)> {
        let (world, def) = (&self.view.world, self.view.item(at.home).def);
        let ty @ Ty::Class(owner) = world.receiver(def) else { return None };
        Some(match (def, world.attribute_anywhere(ty, name)) {
            (Def::Attribute { .. }, Lookup::Found(attribute)) => (
                self.view.name_span(attribute),
                "this attribute is not visible there".into(),
                "an initialiser sees only its type's parameters: compute the value from those, or in a method".into(),
            ),
            (_, Lookup::Found(attribute)) => (
                self.view.name_span(attribute),
                format!("this attribute is private to `{}`", attribute.top_level_name()),
                self.accessor_help(ty, attribute),
            ),
            _ => {
                let index = world.constructor_params(owner)?.1.iter().position(|&it| it == name)?;
                (
                    self.param(Def::Type(owner), index)?.1,
                    "methods do not see this parameter".into(),
                    format!("keep it in an attribute with `{name} = {name};`, and read `self.{name}`"),
                )
            }
        })
    }
}

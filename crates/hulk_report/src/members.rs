//! Words the errors of methods and attributes that are missing or out of reach.

use hulk_hir::build::{Global, Lookup, type_text};
use hulk_hir::collect::{Body, ExprId, ExprKind};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, closest_name};
use hulk_types::problem::Found;
use rustc_hash::FxHashSet;

use crate::names::suggest;
use crate::surroundings::Node;
use crate::words::list;
use crate::{At, Decorate, Reporter};

impl Reporter<'_> {
    pub(crate) fn methods_of(&self, ty: Ty) -> Vec<Name> {
        if self.is_detailed { self.view.world().method_names(ty) } else { Vec::new() }
    }

    pub(crate) fn similar_method(&self, ty: Ty, name: Name) -> Option<&'static str> {
        closest_name(name.as_str(), self.methods_of(ty).into_iter().map(Name::as_str))
    }

    fn attributes_of(&self, owner: Name) -> impl Iterator<Item = &'static str> {
        let members =
            self.view.place_of(Def::Type(owner)).map(|declaration| self.view.members(declaration));
        let attributes =
            members.into_iter().flatten().filter(|item| matches!(item.def, Def::Attribute { .. }));
        attributes.map(|item| item.def.name().as_str())
    }

    /// The types that conform to `ty` and declare a method of this name, in alphabetical order.
    fn subtypes_with_method(&self, ty: Ty, method: Name) -> Vec<Name> {
        let (view, world) = (self.view, self.view.world());
        let mut types: Vec<Name> = match ty {
            _ if !self.is_detailed || ty.is_primitive() || matches!(ty, Ty::Vector(_)) => {
                Vec::new()
            }
            // Thousands of types may have a method of this name, and few of them are below `class`.
            Ty::Class(class) => {
                let declares_it = |it: &Name| world.own_methods(*it).contains(method);
                self.descendants(class).into_iter().filter(declares_it).collect()
            }
            _ => view.method_owners(method).collect(),
        };
        types.retain(|&owner| {
            matches!(world.declared_type(owner), Some(it @ Ty::Class(_)) if world.conforms(it, ty))
        });
        types.sort_unstable();
        types
    }

    fn descendants(&self, class: Name) -> FxHashSet<Name> {
        // A header names a built-in parent as it names any other.
        let (mut found, mut pending) = (FxHashSet::default(), vec![Name::new(class.as_str())]);
        while let Some(parent) = pending.pop() {
            pending.extend(self.view.subtypes(parent).filter(|&subtype| found.insert(subtype)));
        }
        found
    }

    pub(crate) fn no_method(&self, at: At<'_>, receiver: &Found, name: Name) -> Diagnostic {
        let (world, ty) = (self.view.world(), receiver.ty);
        let diagnostic = at
            .diagnostic(format!("{} has no method `{name}`", self.ty(ty)))
            .with_label("no such method");
        let object = at.node.and_then(Node::receiver);
        let value = self.value_text(at.declaration, object);
        let subtypes = self.subtypes_with_method(ty, name);

        let diagnostic = match (ty, name.as_str()) {
            _ if let Lookup::Found(attribute) = world.attribute_anywhere(ty, name) => {
                return diagnostic
                    .with_label_at(
                        self.view.name_span(attribute),
                        "this is an attribute, not a method",
                    )
                    .with_help(self.accessor_help(at, ty, attribute));
            }
            _ if !subtypes.is_empty() => self.with_subtypes(diagnostic, at, ty, name, &subtypes),
            _ if let Some(similar) = self.similar_method(ty, name) => {
                return suggest(diagnostic, Some(similar));
            }
            (Ty::Vector(_), "length" | "len" | "count") => {
                return suggest(diagnostic, Some("size"));
            }
            (Ty::Vector(_), "get" | "at" | "set") => {
                return diagnostic.with_help(format!("an element is `{value}[i]`"));
            }
            (Ty::Vector(_), "push" | "append" | "add" | "pop" | "remove" | "insert") => {
                return diagnostic.with_help(
                    "a vector has a fixed length: make a new one with `new T[n]{ i -> ... }`",
                );
            }
            (_, "toString") if ty.is_primitive() => {
                diagnostic.with_help(format!("for its text, write `\"\" @ {value}`"))
            }
            _ if let Global::Function(_) = world.global(name) => {
                diagnostic.with_help(format!("`{name}` is a function: write `{name}({value})`"))
            }
            _ if ty.is_primitive() => {
                diagnostic.with_note("numbers, strings and booleans have no methods")
            }
            _ => {
                let names = self.methods_of(ty);
                diagnostic.with_note_if(!names.is_empty(), format!("it has {}", list(names)))
            }
        };
        self.with_origin(diagnostic, at.declaration, receiver)
    }

    /// For a method that `ty` lacks and some of the types below it have.
    fn with_subtypes(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        ty: Ty,
        name: Name,
        subtypes: &[Name],
    ) -> Diagnostic {
        let (world, object) = (self.view.world(), at.node.and_then(Node::receiver));
        let (diagnostic, tested) = self.with_test(diagnostic, at, object);
        let cast = |target: Ty| {
            let (value, target) =
                (self.value_text(at.declaration, object), type_text(world, target));
            format!("`({value} as {target}).{name}(...)`")
        };
        let tested = tested.filter(|&it| !world.method(it, name).is_missing());
        let owners = list(subtypes);
        diagnostic.with_help(match (tested, subtypes, ty) {
            (Some(tested), ..) => format!("cast it: {}", cast(tested)),
            (None, &[only], _) => {
                format!("{owners} has it: if the value is one, write {}", cast(Ty::Class(only)))
            }
            (None, _, Ty::Object) => {
                format!(
                    "{owners} have it: declare a protocol with `{name}`, and annotate the value"
                )
            }
            (None, ..) => format!("{owners} have it: declare it in {} too", self.ty(ty)),
        })
    }

    pub(crate) fn no_attribute(&self, at: At<'_>, receiver: &Found, name: Name) -> Diagnostic {
        let (world, ty) = (self.view.world(), receiver.ty);
        let diagnostic = at
            .diagnostic(format!("{} has no attribute `{name}`", self.ty(ty)))
            .with_label("no such attribute");
        let is_length = matches!((ty, name.as_str()), (Ty::Vector(_), "length" | "len"));
        let method = if is_length { Name::SIZE } else { name };
        if let Lookup::Found(found) = world.method(ty, method) {
            let diagnostic =
                diagnostic.with_help(format!("call the method `{method}`, with parentheses"));
            return match found.signature.params[..] {
                [] => diagnostic.with_suggestion(at.span, format!("{method}()")),
                _ => diagnostic,
            };
        }
        let is_own =
            |&owner: &Name| matches!(ty, Ty::Class(_)) && world.conforms(ty, Ty::Class(owner));
        let Some(owner) = self.view.item(at.declaration).def.owner().filter(is_own) else {
            let diagnostic = match ty.is_primitive() {
                true => diagnostic.with_note("numbers, strings and booleans have no attributes"),
                false => diagnostic.with_help(
                    "only a type's own methods reach its attributes: call a method instead",
                ),
            };
            return self.with_origin(diagnostic, at.declaration, receiver);
        };
        match (self.type_param(owner, name), closest_name(name.as_str(), self.attributes_of(owner)))
        {
            (Some(span), _) => diagnostic
                .with_label_at(span, "this is only a parameter")
                .with_help(format!("keep it in an attribute with `{name} = {name};`")),
            (None, None) => diagnostic.with_help(format!(
                "declare it in `{owner}` with its first value: `{name} = ...;`"
            )),
            (None, similar) => suggest(diagnostic, similar),
        }
    }

    pub(crate) fn private_attribute(&self, at: At<'_>, receiver: Ty, attribute: Def) -> Diagnostic {
        let (world, owner, name) =
            (self.view.world(), attribute.top_level_name(), attribute.name());
        let reader = world.receiver(self.view.item(at.declaration).def);
        let is_subtype = matches!(reader, Ty::Class(_)) && world.conforms(reader, Ty::Class(owner));
        at.diagnostic(format!("the attribute `{name}` is private to `{owner}`"))
            .with_label(format!("only the methods of `{owner}` reach this"))
            .with_label_at(self.view.name_span(attribute), "it is declared here")
            .with_note_if(is_subtype, "a type does not see the attributes of its ancestors either")
            .with_help(self.accessor_help(at, receiver, attribute))
    }

    /// Names the method that does with `attribute` what the problem's place does, or offers one.
    pub(crate) fn accessor_help(&self, at: At<'_>, receiver: Ty, attribute: Def) -> String {
        let (owner, name) = (attribute.top_level_name(), attribute.name());
        let access = match at.node.is_some_and(Node::is_assigned) {
            true => Access::Write,
            false => Access::Read,
        };
        let is_accessor = |&method: &Name| {
            let item = self.view.item_of(Def::Method { owner, name: method });
            item.is_some_and(|it| only_access(&it.body) == Some((access, name)))
        };
        let offer = |method: String| {
            format!("add a method to `{owner}`, such as `{method}`, and call that")
        };
        match (self.methods_of(receiver).into_iter().find(is_accessor), access) {
            (Some(getter), Access::Read) => format!("the method `{getter}()` returns it"),
            (Some(setter), Access::Write) => format!("the method `{setter}(...)` changes it"),
            (None, Access::Read) => offer(format!("{name}() => self.{name};")),
            (None, Access::Write) => offer(format!("set_{name}(value) => self.{name} := value;")),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Access {
    Read,
    Write,
}

/// For a getter or a setter, the attribute that it is for.
fn only_access(body: &Body) -> Option<(Access, Name)> {
    let kind = |id: ExprId| &body.exprs[id].kind;
    let only = match kind(body.root?) {
        ExprKind::Block(items) if items.len() == 1 => kind(items[0]),
        other => other,
    };
    match (only, body.params().count()) {
        (ExprKind::Attribute { attribute, .. }, 0) => Some((Access::Read, attribute.name)),
        (ExprKind::Assign { place, value }, 1) => match (kind(*place), kind(*value)) {
            (ExprKind::Attribute { attribute, .. }, ExprKind::Local(_)) => {
                Some((Access::Write, attribute.name))
            }
            _ => None,
        },
        _ => None,
    }
}

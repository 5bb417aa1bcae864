//! Words the errors of methods and attributes that are missing or out of reach.

use hulk_hir::build::{Global, Lookup, type_text};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use hulk_source::{Diagnostic, Edit};
use hulk_types::problem::Found;
use rustc_hash::FxHashSet;

use crate::misspellings::suggest;
use crate::rewrite::{between, covering};
use crate::surroundings::Node;
use crate::words::list;
use crate::{At, Decorate, Reporter};

/// What other languages call the `size` of a vector.
const SIZE_NAMES: [&str; 7] = ["length", "len", "count", "Length", "Count", "longitud", "tamaño"];

impl Reporter<'_> {
    pub(crate) fn methods_of(&self, ty: Ty) -> Vec<Name> {
        if self.is_detailed { self.view.world().method_names(ty) } else { Vec::new() }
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

    pub(crate) fn descendants(&self, class: Name) -> FxHashSet<Name> {
        // Subtypes are indexed by the name as written, which has no mark for being built in.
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

        let similar = self.similar_methods(ty, name);
        let has_no_arguments = at.node.is_some_and(|it| it.arguments().is_empty());
        let mixture = self.is_detailed.then(|| self.mixture(at, receiver)).flatten();

        let diagnostic = match (ty, name.as_str()) {
            _ if let Lookup::Found(attribute) = world.attribute_anywhere(ty, name) => {
                let declared = self.view.name_span(attribute);
                let diagnostic =
                    diagnostic.with_label_at(declared, "this is an attribute, not a method");
                return self.with_accessor(diagnostic, at, attribute);
            }
            _ if let Some(mixture) = mixture
                && mixture.types.iter().all(|&it| !world.method(it, name).is_missing()) =>
            {
                self.with_common_type(diagnostic, &mixture)
            }
            _ if !subtypes.is_empty() && self.misspelt_declaration(at).is_none() => {
                self.with_subtypes(diagnostic, at, receiver, name, &subtypes)
            }
            _ if has_no_arguments && let Some(attribute) = self.attribute_for_getter(ty, name) => {
                // `getx()` beside `getX()` is a slip, but `getY()` beside `getX()` is a missing getter.
                let is_same_word =
                    |it: &Name| self.attribute_for_getter(ty, *it) == Some(attribute);
                return match self.methods_of(ty).into_iter().find(is_same_word) {
                    Some(getter) => suggest(diagnostic, &[getter]),
                    None if self.misspelt_declaration(at).is_some() => {
                        suggest(diagnostic, &similar)
                    }
                    None => self.with_missing_getter(diagnostic, attribute, name),
                };
            }
            _ if !similar.is_empty() => return suggest(diagnostic, &similar),
            (Ty::Vector(_), word) if SIZE_NAMES.contains(&word) => {
                return suggest(diagnostic, &[Name::SIZE]);
            }
            (Ty::Vector(_), "get" | "at" | "set") => {
                let edits = || self.index_instead(at, at.node?, self.text_of(at, object?)?);
                return diagnostic
                    .with_help(format!("an element is `{value}[i]`"))
                    .with_certain(edits());
            }
            (Ty::Vector(element), "push" | "append" | "add" | "agregar") => {
                return self.with_longer_vector(diagnostic, at, *element);
            }
            (Ty::Vector(_), "pop" | "remove" | "insert") => {
                return diagnostic.with_help(
                    "a vector has a fixed length: make a new one with `new T[n]{ i -> ... }`",
                );
            }
            (_, "toString" | "ToString" | "to_string") if ty.is_primitive() => {
                let edit = || Some([self.text_in_place_of(at, at.node?, object?)?]);
                diagnostic
                    .with_help(format!("for its text, write `\"\" @ {value}`"))
                    .with_certain(edit().filter(|_| has_no_arguments))
            }
            _ if let Global::Function(_) = world.global(name) => {
                let is_self = object.is_some_and(|it| self.text_of(at, it) == Some("self"));
                let edit = || {
                    let object = self.span_of(at, object?).filter(|_| is_self)?;
                    Some([Edit::delete(covering(object, between(object, at.span)?))])
                };
                let argument = if is_self { "..." } else { &value };
                diagnostic
                    .with_help(format!("`{name}` is a function: write `{name}({argument})`"))
                    .with_certain(edit())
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

    /// The attribute `x`, for a method called `getX` or `get_x`.
    fn attribute_for_getter(&self, ty: Ty, method: Name) -> Option<Def> {
        let rest = method.as_str().strip_prefix("get")?.trim_start_matches('_');
        let (first, rest) = rest.split_at(rest.chars().next()?.len_utf8());
        let name = Name::new(&(first.to_lowercase() + rest));
        self.view.world().attribute_anywhere(ty, name).found()
    }

    /// For a method that the receiver's type lacks and some of the types below it have.
    fn with_subtypes(
        &self,
        diagnostic: Diagnostic,
        at: At<'_>,
        receiver: &Found,
        name: Name,
        subtypes: &[Name],
    ) -> Diagnostic {
        let (world, object) = (self.view.world(), at.node.and_then(Node::receiver));
        let (diagnostic, tested) = self.with_test(diagnostic, at, object);
        let (value, ty) = (self.value_text(at.declaration, object), receiver.ty);
        let cast = |target: Ty| format!("({value} as {})", type_text(world, target));
        let edit = |target: Ty| Some([self.cast(at, object?, target)?]);
        if let Some(tested) = tested.filter(|&it| !world.method(it, name).is_missing()) {
            let help = format!("cast it: `{}.{name}(...)`", cast(tested));
            return diagnostic.with_help(help).with_guess(edit(tested));
        }
        let owners = list(subtypes);
        let can_be = |&it: &Ty| object.is_some_and(|object| self.can_cast(at, object, it));
        let only = Some(Ty::Class(subtypes[0])).filter(|_| subtypes.len() == 1).filter(can_be);
        diagnostic.with_help(match (only, ty) {
            (Some(only), _) if let Some(help) = self.one_type_help(receiver, &cast(only)) => help,
            (Some(only), _) => {
                format!("{owners} has it: if the value is one, write `{}.{name}(...)`", cast(only))
            }
            (None, Ty::Object) => {
                format!("it is a method of {owners}: declare a protocol with `{name}`, and annotate the value")
            }
            (None, _) => format!("it is a method of {owners}: declare it in {} too", self.ty(ty)),
        })
    }

    pub(crate) fn no_attribute(&self, at: At<'_>, receiver: &Found, name: Name) -> Diagnostic {
        let (world, ty) = (self.view.world(), receiver.ty);
        let diagnostic = at
            .diagnostic(format!("{} has no attribute `{name}`", self.ty(ty)))
            .with_label("no such attribute");
        let is_length = matches!(ty, Ty::Vector(_)) && SIZE_NAMES.contains(&name.as_str());
        let method = if is_length { Name::SIZE } else { name };
        if let Lookup::Found(found) = world.method(ty, method) {
            let diagnostic =
                diagnostic.with_help(format!("call the method `{method}`, with parentheses"));
            return match found.signature.params[..] {
                [] if !at.node.is_some_and(Node::is_assigned) => {
                    diagnostic.with_correction(at.span, format!("{method}()"))
                }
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
        match (self.type_param(owner, name), &self.similar_attributes(owner, name)[..]) {
            (Some(span), _) => diagnostic
                .with_label_at(span, "this is only a parameter")
                .with_help(format!("keep it in an attribute with `{name} = {name};`"))
                .with_certain(
                    self.add_attribute(owner, &format!("{name} = {name};")).map(|it| [it]),
                ),
            (None, []) => diagnostic.with_help(format!(
                "declare it in `{owner}` with its first value: `{name} = ...;`"
            )),
            (None, similar) => suggest(diagnostic, similar),
        }
    }

    pub(crate) fn private_attribute(&self, at: At<'_>, attribute: Def) -> Diagnostic {
        let (world, owner, name) =
            (self.view.world(), attribute.top_level_name(), attribute.name());
        let reader = world.receiver(self.view.item(at.declaration).def);
        let is_subtype = matches!(reader, Ty::Class(_)) && world.conforms(reader, Ty::Class(owner));
        let diagnostic = at
            .diagnostic(format!("the attribute `{name}` is private to `{owner}`"))
            .with_label(format!("only the methods of `{owner}` reach this"))
            .with_label_at(self.view.name_span(attribute), "it is declared here")
            .with_note_if(is_subtype, "a type does not see the attributes of its ancestors either");
        self.with_accessor(diagnostic, at, attribute)
    }
}

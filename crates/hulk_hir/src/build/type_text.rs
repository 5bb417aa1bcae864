//! Spells a type as an annotation would. A synthesised protocol, which has no spelling, is shown
//! by its methods.

use std::collections::BTreeSet;
use std::fmt::Write;

use crate::build::{Method, World};
use crate::name::Name;
use crate::ty::{Shape, Signature, Synthesised, Ty};

/// An inferred type can be exponentially longer than the program, so the rest is left out.
const LONGEST_TEXT: usize = 300;

pub fn type_text(world: &World<'_>, ty: Ty) -> String {
    let mut speller = Speller { world, text: String::new(), enclosing: Vec::new() };
    speller.ty(ty);
    speller.text
}

struct Speller<'a> {
    world: &'a World<'a>,
    text: String,
    /// The types that are being spelt, outermost first. One that contains itself is cut short.
    enclosing: Vec<Ty>,
}

impl<'a> Speller<'a> {
    fn ty(&mut self, ty: Ty) {
        if self.text.len() + self.enclosing.len() > LONGEST_TEXT || self.enclosing.contains(&ty) {
            return self.text.push_str("...");
        }
        self.enclosing.push(ty);
        match ty {
            Ty::Error => self.text.push('?'),
            Ty::Object => self.text.push_str("Object"),
            Ty::Number => self.text.push_str("Number"),
            Ty::String => self.text.push_str("String"),
            Ty::Boolean => self.text.push_str("Boolean"),
            Ty::Class(name) | Ty::Protocol(name) => self.text.push_str(name.as_str()),
            Ty::Vector(element) => self.suffixed(*element, "[]"),
            Ty::Iterable(element) => self.suffixed(*element, "*"),
            Ty::Function(signature) => self.signature(&signature, " -> "),
            Ty::Callables(callables) => self.signature(&callables[0], " -> "),
            Ty::Synthesised(protocol) => self.synthesised(ty, &protocol),
        }
        self.enclosing.pop();
    }

    fn suffixed(&mut self, element: Ty, suffix: &str) {
        let is_function = match element {
            Ty::Synthesised(protocol) => is_functor(&protocol),
            other => matches!(other, Ty::Function(_) | Ty::Callables(_)),
        };
        self.text.push_str(if is_function { "(" } else { "" });
        self.ty(element);
        self.text.push_str(if is_function { ")" } else { "" });
        self.text.push_str(suffix);
    }

    fn signature(&mut self, signature: &Signature, arrow: &str) {
        self.text.push('(');
        for (index, &param) in signature.params.iter().enumerate() {
            self.text.push_str(if index == 0 { "" } else { ", " });
            self.ty(self.world.ty(param));
        }
        _ = write!(self.text, "){arrow}");
        self.ty(self.world.ty(signature.result));
    }

    fn synthesised(&mut self, ty: Ty, protocol: &Synthesised) {
        let methods = self.first_methods(ty, protocol);
        if is_functor(protocol) {
            return self.signature(&methods[0].1.signature, " -> ");
        }
        if protocol.shape != Shape::Plain && protocol.extends.is_empty() && methods.len() == 2 {
            let suffix = if protocol.shape == Shape::Vector { "[]" } else { "*" };
            return self.suffixed(self.world.ty(methods[0].1.signature.result), suffix);
        }
        self.text.push('{');
        for (index, (name, method)) in methods.iter().enumerate() {
            self.text.push_str(if index == 0 { " " } else { "; " });
            if self.text.len() > LONGEST_TEXT {
                self.text.push_str("...");
                break;
            }
            self.text.push_str(name.as_str());
            self.signature(&method.signature, ": ");
        }
        self.text.push_str(" }");
    }

    /// In alphabetical order, and at least as many as fit the text. A visitor's protocol can have
    /// thousands, and be spelt once for each of them.
    fn first_methods(&self, ty: Ty, protocol: &Synthesised) -> Vec<(Name, Method<'a>)> {
        const MOST: usize = LONGEST_TEXT / "; f(): T".len() + 2;
        let world = self.world;
        if protocol.shape != Shape::Plain || protocol.methods.len() <= MOST {
            return world.requirements(ty);
        }
        let inherited = protocol.extends.iter().flat_map(|&parent| world.method_names(parent));
        let own = protocol.methods[..MOST].iter().map(|(name, _)| *name);
        let names = BTreeSet::from_iter(inherited.chain(own)).into_iter().take(MOST);
        names.filter_map(|name| Some((name, world.method(ty, name).found()?))).collect()
    }
}

fn is_functor(protocol: &Synthesised) -> bool {
    matches!(protocol.methods[..], [(Name::INVOKE, _)])
        && protocol.shape == Shape::Plain
        && protocol.extends.is_empty()
}

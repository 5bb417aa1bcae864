//! The top-level names in alphabetical order, so that completing one looks at no others.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use super::{Semantics, Symbol};
use crate::build::built_in_items;
use crate::def::Def;
use crate::name::Name;

const FIXED_NAMES: [Def; 6] = [
    Def::Type(Name::OBJECT),
    Def::Type(Name::NUMBER),
    Def::Type(Name::STRING),
    Def::Type(Name::BOOLEAN),
    Def::Function(Name::PI),
    Def::Function(Name::E),
];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Namespace {
    Values,
    Types,
}

/// A name comes in lower case, and then as it is written.
type Key = (Namespace, String, &'static str);

/// It is made on first use, which a plain check never comes to.
#[derive(Default)]
pub(crate) struct Catalogue(OnceLock<BTreeSet<Key>>);

fn key(def: Def) -> Option<Key> {
    let (namespace, name) = match def {
        Def::Function(name) => (Namespace::Values, name),
        Def::Type(name) => (Namespace::Types, name),
        Def::Main | Def::Method { .. } | Def::Attribute { .. } => return None,
    };
    (name != Name::MISSING).then(|| (namespace, name.as_str().to_lowercase(), name.as_str()))
}

impl Catalogue {
    pub(crate) fn update(&mut self, def: Def, is_declared: bool) {
        if let Some(keys) = self.0.get_mut()
            && let Some(key) = key(def)
        {
            _ = if is_declared { keys.insert(key) } else { keys.remove(&key) };
        }
    }
}

impl Semantics<'_> {
    /// The functions, macros and constants that start with `prefix` in any letter case: first the
    /// built-in ones, then the program's in alphabetical order.
    pub fn values_starting_with(&self, prefix: &str) -> impl Iterator<Item = Symbol> {
        self.names(Namespace::Values, prefix).filter_map(|name| self.named_value(name))
    }

    /// The same for types and protocols.
    pub fn types_starting_with(&self, prefix: &str) -> impl Iterator<Item = Symbol> {
        self.names(Namespace::Types, prefix).filter_map(|name| self.named_type(name))
    }

    fn names(&self, namespace: Namespace, prefix: &str) -> impl Iterator<Item = Name> {
        let declarations = self.view.declarations;
        let keys =
            declarations.catalogue.0.get_or_init(|| declarations.defs().filter_map(key).collect());
        let prefix = prefix.to_lowercase();
        let following = keys.range((namespace, prefix.clone(), "")..);
        let matches = move |key: &Key| key.0 == namespace && key.1.starts_with(&prefix);

        let built_in = built_in_items().iter().map(|item| item.def).chain(FIXED_NAMES);
        let built_in = built_in.filter_map(key).filter(|key| matches(key) && !keys.contains(key));
        let built_in: Vec<&str> = built_in.map(|key| key.2).collect();
        let own = following.take_while(move |key| matches(key)).map(|key| key.2);
        built_in.into_iter().chain(own).map(Name::new)
    }
}

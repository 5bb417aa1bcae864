//! Lists the top-level names that could complete a word.

use hulk_hir::def::Def;
use hulk_hir::name::Name;

use super::{Semantics, Symbol};
use crate::Namespace;

impl Semantics<'_> {
    /// The functions, macros and constants that start with `prefix` in any letter case: first the
    /// built-in ones, then the program's in alphabetical order.
    pub fn values_starting_with(&self, prefix: &str) -> impl Iterator<Item = Symbol> {
        self.names(Namespace::Values, Def::Function, prefix).filter_map(|it| self.named_value(it))
    }

    /// The same for types and protocols.
    pub fn types_starting_with(&self, prefix: &str) -> impl Iterator<Item = Symbol> {
        self.names(Namespace::Types, Def::Type, prefix).filter_map(|it| self.named_type(it))
    }

    fn names(
        &self,
        namespace: Namespace,
        def: fn(Name) -> Def,
        prefix: &str,
    ) -> impl Iterator<Item = Name> {
        let lower_prefix = prefix.to_lowercase();
        let built_in = namespace.built_in_names().filter(move |&name| {
            name.as_str().to_lowercase().starts_with(&lower_prefix)
                && self.view.places(def(name)).is_empty()
        });
        built_in.chain(self.view.top_level_names(namespace).starting_with(prefix))
    }
}

//! The built-in declarations. They are written in HULK, in `prelude.hulk`, and collected once.

use std::sync::{Arc, LazyLock};

use super::Index;
use super::declarations::members_of_first;
use super::entry::Written;
use crate::collect::{Item, Namespace, lower_file};
use crate::def::Def;
use crate::name::Name;

static PRELUDE: LazyLock<Vec<Arc<Item>>> = LazyLock::new(|| {
    let parse = hulk_syntax::parse(include_str!("prelude.hulk"));
    let items = lower_file(&parse, Namespace::BuiltIn);
    items.into_iter().map(|(item, _)| item).collect()
});

pub fn built_in_items() -> &'static [Arc<Item>] {
    &PRELUDE
}

pub fn built_in_item(def: Def) -> Option<&'static Arc<Item>> {
    PRELUDE.iter().find(|item| item.def == def)
}

/// The entries that every program starts with, beside those of its own declarations.
pub(super) fn built_in_entries() -> impl Iterator<Item = (Def, Written)> {
    let declared = (0..PRELUDE.len()).map(|position| {
        let items = &PRELUDE[position..];
        (items[0].def, Written::once(&items[0], members_of_first(items), false))
    });
    // Each use of `print` first asks whether the program has a `print` of its own. With an entry
    // that says no, these common questions need no query.
    let replacements = PRELUDE.iter().filter_map(|item| match item.def {
        Def::Function(name) => Some(Def::Function(Name::new(name.as_str()))),
        Def::Type(name) => Some(Def::Type(Name::new(name.as_str()))),
        _ => None,
    });
    let undeclared = replacements.chain([Index::UNDECLARED]);
    declared.chain(undeclared.map(|def| (def, Written::default())))
}

//! The built-in declarations, collected once from HULK source.

use std::sync::{Arc, LazyLock};

use crate::collect::{Item, Namespace, lower_file};
use crate::def::Def;

static PRELUDE: LazyLock<Vec<Arc<Item>>> = LazyLock::new(|| {
    let parse = hulk_syntax::parse(include_str!("prelude.hulk"));
    let items = lower_file(&parse, Namespace::BuiltIn);
    items.into_iter().map(|(item, _)| item).collect()
});

pub(crate) fn built_in_items() -> &'static [Arc<Item>] {
    &PRELUDE
}

pub(crate) fn built_in_item(def: Def) -> Option<&'static Arc<Item>> {
    PRELUDE.iter().find(|item| item.def == def)
}

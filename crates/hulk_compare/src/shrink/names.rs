//! Gives a shrunk program short names, in place of the generator's `v17` and `Functor4`.

use std::collections::HashMap;

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode};

use crate::fair::Checked;
use crate::rewrite::{self, all, replace, tokens};

/// The language gives these methods a role.
const KEPT: [&str; 4] = ["next", "current", "iter", "invoke"];

/// Names that were different stay different, and equal ones equal, so each use keeps its meaning.
pub(super) fn simplified(program: &Checked) -> String {
    let mut pools = ["abcdeijklnopqrstuvw", "fgh", "xyz", "ABCD", "PQR"].map(str::chars);
    let mut new_names = HashMap::new();
    for name in all::<ast::Name>(&program.root()).filter(|it| !KEPT.contains(&it.text())) {
        let (pool, stem) = match name.syntax().parent().map(|it| it.kind()) {
            Some(FUNCTION_DECL | METHOD | MACRO_DECL) => (1, 'f'),
            Some(ATTRIBUTE) => (2, 'x'),
            Some(TYPE_DECL) => (3, 'T'),
            Some(PROTOCOL_DECL) => (4, 'P'),
            _ => (0, 'v'),
        };
        let numbered = format!("{stem}{}", new_names.len());
        new_names
            .entry(name.text().to_owned())
            .or_insert_with(|| pools[pool].next().map_or(numbered, String::from));
    }
    let names = tokens(&program.root()).filter(|it| it.kind() == IDENT);
    let edits = names.filter_map(|it| Some(replace(it.text_range(), new_names.get(it.text())?)));
    rewrite::apply(&program.text, edits)
}

//! The stages of a file as text.

use std::fmt::Write as _;

use hulk_source::{Db, SourceFile};

use crate::class_table::Classes;
use crate::syntax::{lex, parse_file};

pub fn dump_tokens(db: &dyn Db, file: SourceFile) -> String {
    hulk_parsing::dump_tokens(&lex(file.text(db)))
}

pub fn dump_syntax(db: &dyn Db, file: SourceFile) -> String {
    hulk_parsing::dump_tree(&parse_file(db, file).syntax())
}

/// Each class with its parent and its own members.
pub fn dump_types(db: &dyn Db, file: SourceFile) -> String {
    let classes @ Classes { items, hierarchy, .. } = Classes::of(db, file);
    let mut dump = String::new();
    for (id, class) in items.written_classes() {
        let parent = hierarchy.name(hierarchy.parent(id).unwrap_or(id));
        _ = writeln!(dump, "class {} inherits {parent}", class.name.text);
        for (member, _) in items.members_of(id) {
            _ = writeln!(dump, "  {}", classes.header(member));
        }
    }
    dump
}

//! The stages of a file as text.

use hulk_source::{Db, SourceFile};

use crate::check::{Slot, check_body};
use crate::collect::body;
use crate::messages::type_names;
use crate::syntax::{lex, parse_file};

pub fn dump_tokens(db: &dyn Db, file: SourceFile) -> String {
    hulk_parsing::dump_tokens(&lex(file.text(db)))
}

pub fn dump_syntax(db: &dyn Db, file: SourceFile) -> String {
    hulk_parsing::dump_tree(&parse_file(db, file).syntax())
}

/// Each variable that is assigned, with the types that it may be given.
pub fn dump_types(db: &dyn Db, file: SourceFile) -> String {
    let slots = &check_body(db, file).slots;
    let line = |(symbol, name)| {
        let types = type_names(*slots.get(&Slot::Variable(symbol))?);
        Some(format!("{name}: {types}\n"))
    };
    body(db, file).symbols.iter().filter_map(line).collect()
}

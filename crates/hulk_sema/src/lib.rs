//! What a HULK program means: its names, its types, its errors and its IR.
//!
//! The folders are the stages, in order: `collect`, `build`, `expand`, `infer`, `check`, `lower`.
//! [`Program`] drives them, and `report` words what they find. All of it recurses over
//! expressions, so it needs a stack of [`hulk_source::STACK_SIZE`].

mod build;
mod check;
mod collect;
mod def;
mod def_map;
mod dump;
mod expand;
mod infer;
mod interner;
mod lower;
mod name;
mod operators;
mod prefetch;
mod problem;
mod program;
mod report;
pub mod semantics;
mod shared;
mod slot;
mod ty;

use hulk_source::{Db, Diagnostic, SourceFile};

pub use program::Program;

use crate::collect::collect_file;
use crate::def::Def;

/// The long form of each semantic diagnostic.
pub const EXPLANATIONS: &str = include_str!("../explanations.md");

pub fn has_main(db: &dyn Db, file: SourceFile) -> bool {
    collect_file(db, file).ends_in_main
}

/// The functions, macros, types and protocols that a file declares.
pub fn declared_names(db: &dyn Db, file: SourceFile) -> Vec<&'static str> {
    (collect_file(db, file).declarations.iter())
        .filter_map(|declaration| match declaration.item(db).def {
            Def::Function(name) | Def::Type(name) => Some(name.as_str()),
            _ => None,
        })
        .collect()
}

/// Whether a declaration in another file could mend it. Its primary span is then the name.
pub fn undefined_name(diagnostic: &Diagnostic) -> bool {
    // A second label shows what the name was meant to be, in this very file.
    problem::codes::UNDEFINED_NAMES.contains(&diagnostic.code) && diagnostic.secondary.is_empty()
}

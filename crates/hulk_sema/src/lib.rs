//! Checks a HULK program, and keeps it checked while its files change.
//!
//! A [`Program`] drives the stages of `hulk_hir` and `hulk_types`. Its [`View`] is the one way to
//! look at the outcome: reports, lowering, dumps and the editor's [`semantics`] all go through it.
//! All of this recurses over expressions, so it needs a stack of [`hulk_source::STACK_SIZE`].

mod changes;
mod dependencies;
mod dump;
mod name_index;
mod program;
pub mod semantics;
mod view;

pub use changes::Changes;
pub use dependencies::Tracked;
use hulk_hir::collect::collect_file;
pub use hulk_hir::collect::edit_file;
use hulk_hir::def::Def;
use hulk_source::{Db, SourceFile};
pub use name_index::{Mention, Namespace};
pub use program::{FaultyBody, Program};
pub use view::View;

pub fn has_main(db: &dyn Db, file: SourceFile) -> bool {
    collect_file(db, file).ends_in_main()
}

/// The functions, macros, types and protocols that a file declares.
pub fn declared_names(db: &dyn Db, file: SourceFile) -> Vec<&'static str> {
    (collect_file(db, file).items().iter())
        .filter_map(|item| match item.def {
            Def::Function(name) | Def::Type(name) => Some(name.as_str()),
            _ => None,
        })
        .collect()
}

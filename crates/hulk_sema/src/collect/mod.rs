//! The first stage: a file's declarations, each as an [`Item`] without positions.

mod annotations;
mod body;
mod declarations;
mod expressions;
mod item;
mod lowering;
mod reparse;
mod source_map;

use std::sync::Arc;

use hulk_source::{Db, Diagnostic, SourceFile};

pub(crate) use body::*;
pub(crate) use declarations::lower_file;
pub(crate) use item::*;
pub(crate) use lowering::Namespace;
pub(crate) use reparse::Reparser;
pub(crate) use source_map::SourceMap;

use reparse::Lowered;

use crate::build::{Membership, World, membership};
use crate::def::Def;

/// A function, macro, type, protocol, member or main expression. It is the key of the queries that
/// work on one body, and keeps its identity when the text around it moves.
#[salsa::tracked]
pub(crate) struct Declaration<'db> {
    #[returns(copy)]
    def: Def,
    #[returns(copy)]
    membership: Membership,
    #[tracked]
    pub(crate) item: Arc<Item>,
}

impl<'db> Declaration<'db> {
    /// Its program, as written.
    pub(crate) fn world(self, db: &'db dyn Db) -> World<'db> {
        let index = self.membership(db).index(db);
        World::new(db, index.expect("only a program asks about a body, and only about its own"))
    }
}

/// It holds positions, so no query reads it: only the driver and the reports do.
#[derive(PartialEq, Eq, salsa::SalsaValue)]
pub(crate) struct Collected<'db> {
    pub(crate) declarations: Vec<Declaration<'db>>,
    /// One for each declaration.
    pub(crate) source_maps: Arc<[SourceMap]>,
    pub(crate) syntax_errors: Vec<Diagnostic>,
    pub(crate) ends_in_main: bool,
}

/// Drops the tree when it is done, since trees would take more memory than all the rest.
#[salsa::tracked(no_eq)]
pub(crate) fn collect_file(db: &dyn Db, file: SourceFile) -> Collected<'_> {
    let membership = membership(db, file);
    let Lowered { items, source_maps, errors, ends_in_main } =
        membership.reparser(db).lower(file.text(db));
    let declare = |item: &Arc<Item>| Declaration::new(db, item.def, membership, Arc::clone(item));
    let declarations = items.iter().map(declare).collect();
    let syntax_errors = errors.iter().map(|error| error.to_diagnostic(file)).collect();
    Collected { declarations, source_maps, syntax_errors, ends_in_main }
}

//! The keys of the queries that work on one body.

use std::sync::Arc;

use hulk_source::{Db, SourceFile};
use salsa::Durability;

use super::{Index, World};
use crate::collect::{Item, collect_file};
use crate::def::Def;

/// A file as part of one program. The same text means something else in another.
#[salsa::input]
pub struct ProgramFile {
    #[returns(copy)]
    pub(super) source: SourceFile,
    #[returns(copy)]
    pub(super) index: Index,
}

impl ProgramFile {
    pub fn of(db: &dyn Db, source: SourceFile, index: Index) -> ProgramFile {
        ProgramFile::builder(source, index).durability(Durability::NEVER_CHANGE).new(db)
    }
}

/// A function, macro, type, protocol, member or main expression.
///
/// salsa identifies it by its file and its [`Def`]. So it stays the same key when the text around it
/// moves, and what was computed from it stays valid for as long as its item is equal.
#[salsa::tracked]
pub struct Declaration<'db> {
    #[returns(copy)]
    def: Def,
    #[returns(copy)]
    index: Index,
    #[tracked]
    pub item: Arc<Item>,
}

impl<'db> Declaration<'db> {
    /// The rest of its program, without the inferred types.
    pub fn world(self, db: &'db dyn Db) -> World<'db> {
        World::new(db, self.index(db))
    }
}

/// One for each item of the file, in the same order.
#[salsa::tracked]
pub fn file_declarations(db: &dyn Db, file: ProgramFile) -> Vec<Declaration<'_>> {
    let (items, index) = (collect_file(db, file.source(db)).items(), file.index(db));
    items.iter().map(|item| Declaration::new(db, item.def, index, Arc::clone(item))).collect()
}

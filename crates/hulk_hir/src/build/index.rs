//! Finds the [`Entry`] of a name.
//!
//! A body that calls an undefined `f` must be checked again when `f` is declared, so it has to
//! depend on the table of entries. But if every body depended on the whole table, each new
//! declaration would re-check the program. Hence two tables:
//!
//! - What the program declared at its first check never leaves `first_entries`. Reading that is no
//!   dependency at all. A declaration that is deleted keeps its entry, which then says so.
//! - Any other name is looked up by the query [`later_entry`]. A new declaration runs that query
//!   again for each name that is asked about, but only the readers of a changed answer follow.

use hulk_source::{Database, Db};
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use super::Entry;
use super::inferred::FirstTypes;
use crate::def::Def;
use crate::def_map::DefMap;
use crate::name::Name;
use crate::slot::Slot;
use crate::ty::Ty;

/// The entries of one program.
#[salsa::input]
pub struct Index {
    pub(super) first_entries: DefMap<Entry>,
    later_entries: FxHashMap<Def, Entry>,
    pub(super) first_inferred: FirstTypes,
}

impl Index {
    /// The durability of what comes from source text. salsa need not look at a query that read only
    /// such inputs when inferred types, which have the lowest durability, change.
    pub(super) const WRITTEN: Durability = Durability::MEDIUM;

    /// No program can declare this. Its entry stands in for all the names that have none.
    pub(super) const UNDECLARED: Def = Def::Type(Name::MISSING.built_in());

    /// An index that still needs [`Index::start_with`]. Its entries refer to it, so it comes first.
    pub(super) fn empty(db: &dyn Db) -> Index {
        Index::builder(DefMap::default(), FxHashMap::default(), FirstTypes::default())
            .durability(Index::WRITTEN)
            .first_inferred_durability(Durability::LOW)
            .new(db)
    }

    pub(super) fn start_with(self, db: &mut Database, entries: DefMap<Entry>) {
        self.set_first_entries(db).with_durability(Durability::NEVER_CHANGE).to(entries);
    }

    /// Stores the types that the first check has inferred. Later ones go into the entries.
    pub fn set_first_types(self, db: &mut Database, types: Vec<(Slot, Ty)>) {
        let types = FirstTypes::new(types);
        self.set_first_inferred(db).with_durability(Durability::NEVER_CHANGE).to(types);
    }

    pub(super) fn add_entries(self, db: &mut Database, new: Vec<(Def, Entry)>) {
        if !new.is_empty() {
            let mut entries = self.set_later_entries(db).to(FxHashMap::default());
            entries.extend(new);
            self.set_later_entries(db).to(entries);
        }
    }

    pub fn entry(self, db: &dyn Db, def: Def) -> Entry {
        let first = |def| self.first_entries(db).get(def).copied();
        let entry = first(def).or_else(|| later_entry(db, LaterName::new(db, self, def)));
        entry.or_else(|| first(Index::UNDECLARED)).expect("the index has been started")
    }

    /// The entry of a name that is declared, or once was. It is for use outside queries.
    pub(super) fn own_entry(self, db: &dyn Db, def: Def) -> Option<Entry> {
        self.first_entries(db).get(def).or_else(|| self.later_entries(db).get(&def)).copied()
    }
}

/// The key of [`later_entry`].
///
/// salsa would make such a key by itself for a query of two arguments. But it would also recycle one
/// that has not been used for a while, and then run every query that had used it again. The other
/// queries of several arguments have keys of their own for the same reason.
#[salsa::interned(revisions = usize::MAX)]
struct LaterName<'db> {
    #[returns(copy)]
    index: Index,
    #[returns(copy)]
    def: Def,
}

#[salsa::tracked(returns(copy))]
fn later_entry<'db>(db: &'db dyn Db, name: LaterName<'db>) -> Option<Entry> {
    name.index(db).later_entries(db).get(&name.def(db)).copied()
}

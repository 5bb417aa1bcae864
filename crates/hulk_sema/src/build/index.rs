//! What one body may learn about the rest of its program, as one salsa input for each declaration.
//!
//! No query reads another file's text. It reads these entries, which [`crate::Program`] sets only
//! when their values differ. So an edit that changes no entry cannot reach another body, and salsa
//! has nothing to re-validate beyond the edited file.

use std::sync::Arc;

use hulk_source::{Database, Db, SourceFile};
use rustc_hash::FxHashMap;
use salsa::{Durability, Setter};

use super::entry_table::EntryTable;
use super::prelude::{built_in_item, built_in_items};
use crate::collect::{Header, Item};
use crate::def::Def;
use crate::infer::Inferred;
use crate::name::{Name, NameSet};
use crate::slot::Slot;

#[salsa::input]
pub(crate) struct Index {
    /// Filled on demand, so that a query can also depend on a name being absent.
    pub(super) entries: EntryTable,
    /// The headers of the types and protocols that have a parent.
    pub(crate) heirs: Arc<FxHashMap<Name, Arc<Header>>>,
}

#[salsa::input]
#[derive(PartialOrd, Ord)]
pub(crate) struct Entry {
    #[returns(copy)]
    pub(crate) index: Index,
    #[returns(copy)]
    pub(crate) def: Def,
    pub(crate) declared: Declared,
    /// For a type or protocol: the names of its own methods.
    pub(crate) methods: NameSet,
    /// For a macro: all of it, since its callers depend on its body.
    pub(crate) macro_item: Option<Arc<Item>>,
    pub(crate) inferred_signature: Inferred,
    /// Apart from the signature, so that a changed lambda does not disturb callers.
    pub(crate) inferred_lambdas: Inferred,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Declared {
    #[default]
    No,
    Once(Arc<Header>),
    /// With a syntax error in its header, or more than once. No copy wins, so that the outcome
    /// cannot depend on their order. Uses get the error type.
    Unknowably,
}

impl Declared {
    pub(crate) fn header(&self) -> Option<&Header> {
        match self {
            Declared::Once(header) => Some(header),
            Declared::No | Declared::Unknowably => None,
        }
    }
}

/// The parts of an [`Entry`] that come from source text.
#[derive(Default)]
pub(crate) struct Written {
    pub(crate) declared: Declared,
    pub(crate) methods: NameSet,
    pub(crate) macro_item: Option<Arc<Item>>,
}

impl Index {
    /// Queries that read only what is written need no second look when inferred types change.
    pub(crate) const WRITTEN: Durability = Durability::MEDIUM;

    pub(crate) fn empty(db: &dyn Db) -> Index {
        Index::builder(EntryTable::new(), Arc::default())
            .entries_durability(Durability::NEVER_CHANGE)
            .heirs_durability(Index::WRITTEN)
            .new(db)
    }

    pub(crate) fn entry(self, db: &dyn Db, def: Def) -> Entry {
        self.existing_entry(db, def).unwrap_or_else(|| self.insert(db, def, built_in_parts(def)))
    }

    pub(crate) fn existing_entry(self, db: &dyn Db, def: Def) -> Option<Entry> {
        self.entries(db).get(def)
    }

    /// Makes the entry for `def`, unless another thread has just done so.
    pub(crate) fn insert(self, db: &dyn Db, def: Def, written: Written) -> Entry {
        self.entries(db).get_or_insert_with(def, || self.make_entry(db, def, written))
    }

    /// Gives an empty index its entries, from [`Index::make_entry`].
    pub(crate) fn start_with(self, db: &dyn Db, entries: FxHashMap<Def, Entry>) {
        self.entries(db).start_with(entries);
    }

    pub(crate) fn make_entry(self, db: &dyn Db, def: Def, written: Written) -> Entry {
        let Written { declared, methods, macro_item } = written;
        let (signature, lambdas) = Default::default();
        Entry::builder(self, def, declared, methods, macro_item, signature, lambdas)
            .index_durability(Durability::NEVER_CHANGE)
            .def_durability(Durability::NEVER_CHANGE)
            .declared_durability(Index::WRITTEN)
            .methods_durability(Index::WRITTEN)
            .macro_item_durability(Index::WRITTEN)
            .new(db)
    }
}

impl Entry {
    /// The part that holds `slot`.
    pub(crate) fn inferred_for(self, db: &dyn Db, slot: Slot) -> &Inferred {
        if slot.is_in_lambda() { self.inferred_lambdas(db) } else { self.inferred_signature(db) }
    }

    pub(crate) fn holds(self, db: &dyn Db, written: &Written) -> bool {
        *self.declared(db) == written.declared
            && *self.methods(db) == written.methods
            && *self.macro_item(db) == written.macro_item
    }

    /// salsa's setters do not compare, so only the parts that differ are set.
    pub(crate) fn update(
        self,
        db: &mut Database,
        Written { declared, methods, macro_item }: Written,
    ) {
        if *self.declared(db) != declared {
            self.set_declared(db).to(declared);
        }
        if *self.methods(db) != methods {
            self.set_methods(db).to(methods);
        }
        if *self.macro_item(db) != macro_item {
            self.set_macro_item(db).to(macro_item);
        }
    }
}

fn built_in_parts(def: Def) -> Written {
    let item = def.top_level_name().is_built_in().then(|| built_in_item(def)).flatten();
    item.map_or_else(Written::default, |item| Written {
        declared: Declared::Once(Arc::clone(&item.header)),
        methods: method_names(def, built_in_items()),
        macro_item: None,
    })
}

/// The names of the methods that `items` declare for `def`.
pub(crate) fn method_names(def: Def, items: &[Arc<Item>]) -> NameSet {
    (items.iter())
        .filter_map(|item| match item.def {
            Def::Method { owner, name } if Def::Type(owner) == def => Some(name),
            _ => None,
        })
        .collect()
}

/// The program that a file is part of. A file is parsed before that is known.
#[salsa::input]
pub(crate) struct Membership {
    #[returns(copy)]
    pub(crate) index: Option<Index>,
}

#[salsa::tracked(returns(copy))]
pub(crate) fn membership(db: &dyn Db, _file: SourceFile) -> Membership {
    Membership::new(db, None)
}

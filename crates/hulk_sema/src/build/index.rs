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
use crate::collect::{Header, Item, Reparser};
use crate::def::Def;
use crate::def_map::DefMap;
use crate::infer::Inferred;
use crate::name::{Name, NameSet};
use crate::prefetch::{GROUP, prefetch};
use crate::slot::Slot;
use crate::ty::Signature;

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
    key: (Index, Def),
    pub(super) heading: Heading,
    contents: Contents,
    pub(crate) inferred_signature: Inferred,
    /// Apart from the signature, so that a changed lambda does not disturb callers.
    pub(crate) inferred_lambdas: Inferred,
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Heading {
    pub(crate) declared: Declared,
    /// Where the header alone decides the signature, as it mostly does, that spares a query.
    pub(crate) plain_signature: Option<Signature>,
}

/// What others may depend on beside the header.
#[derive(Default, PartialEq, Eq)]
pub(crate) enum Contents {
    #[default]
    Nothing,
    /// The names of the methods that a type or protocol declares itself.
    Methods(Box<NameSet>),
    /// All of a macro, since its callers depend on its body.
    Macro(Arc<Item>),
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
    pub(crate) heading: Heading,
    pub(crate) contents: Contents,
}

impl Written {
    pub(crate) fn unknowable() -> Written {
        let heading = Heading { declared: Declared::Unknowably, plain_signature: None };
        Written { heading, contents: Contents::Nothing }
    }

    /// For the only declaration of its name. A type or protocol has its methods among `others`.
    pub(crate) fn once(item: &Arc<Item>, others: &[Arc<Item>]) -> Written {
        let contents = match item.def {
            Def::Type(name) => Contents::Methods(Box::new(method_names(name, others))),
            _ if item.header.is_macro() => Contents::Macro(Arc::clone(item)),
            _ => Contents::Nothing,
        };
        let declared = Declared::Once(Arc::clone(&item.header));
        Written { heading: Heading { declared, plain_signature: None }, contents }
    }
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

    /// For a stage that is about to go through `items`. Call it outside any query.
    pub(crate) fn prefetch_entries(self, db: &dyn Db, items: &[Arc<Item>]) {
        let table = self.entries(db);
        table.prefetch(items.iter().map(|item| item.def).step_by(GROUP));
        let entries: Vec<Entry> = items.iter().filter_map(|it| table.get_first(it.def)).collect();
        let headings: Vec<&Heading> = entries.iter().map(|entry| entry.heading(db)).collect();
        headings.iter().for_each(|&heading| prefetch(heading));
        entries.iter().for_each(|entry| prefetch(entry.inferred_signature(db)));
        let signatures = headings.iter().filter_map(|heading| heading.plain_signature.as_ref());
        signatures.filter_map(|it| it.result.slot()).for_each(|slot| prefetch(&*slot));
    }

    /// Makes the entry for `def`, unless another thread has just done so.
    pub(crate) fn insert(self, db: &dyn Db, def: Def, written: Written) -> Entry {
        self.entries(db).get_or_insert_with(def, || self.make_entry(db, def, written))
    }

    /// Gives an empty index its entries, from [`Index::make_entry`].
    pub(crate) fn start_with(self, db: &dyn Db, entries: DefMap<Entry>) {
        self.entries(db).start_with(entries);
    }

    pub(crate) fn make_entry(self, db: &dyn Db, def: Def, written: Written) -> Entry {
        let (signature, lambdas) = Default::default();
        Entry::builder((self, def), written.heading, written.contents, signature, lambdas)
            .key_durability(Durability::NEVER_CHANGE)
            .heading_durability(Index::WRITTEN)
            .contents_durability(Index::WRITTEN)
            .new(db)
    }
}

impl Entry {
    pub(crate) fn index(self, db: &dyn Db) -> Index {
        self.key(db).0
    }

    pub(crate) fn def(self, db: &dyn Db) -> Def {
        self.key(db).1
    }

    pub(crate) fn declared(self, db: &dyn Db) -> &Declared {
        &self.heading(db).declared
    }

    pub(crate) fn methods(self, db: &dyn Db) -> &NameSet {
        static NONE: NameSet = NameSet::EMPTY;
        if let Contents::Methods(methods) = self.contents(db) { methods } else { &NONE }
    }

    pub(crate) fn macro_item(self, db: &dyn Db) -> Option<&Arc<Item>> {
        if let Contents::Macro(item) = self.contents(db) { Some(item) } else { None }
    }

    /// The part that holds `slot`.
    pub(crate) fn inferred_for(self, db: &dyn Db, slot: Slot) -> &Inferred {
        if slot.is_in_lambda() { self.inferred_lambdas(db) } else { self.inferred_signature(db) }
    }

    pub(crate) fn holds(self, db: &dyn Db, written: &Written) -> bool {
        *self.heading(db) == written.heading && *self.contents(db) == written.contents
    }

    /// salsa's setters do not compare, so only the parts that differ are set.
    pub(crate) fn update(self, db: &mut Database, Written { heading, contents }: Written) {
        if *self.heading(db) != heading {
            self.set_heading(db).to(heading);
        }
        if *self.contents(db) != contents {
            self.set_contents(db).to(contents);
        }
    }
}

fn built_in_parts(def: Def) -> Written {
    let item = def.top_level_name().is_built_in().then(|| built_in_item(def)).flatten();
    item.map_or_else(Written::default, |item| Written::once(item, built_in_items()))
}

/// The names of the methods that `items` declare for a type or protocol.
fn method_names(of: Name, items: &[Arc<Item>]) -> NameSet {
    (items.iter())
        .filter_map(|item| match item.def {
            Def::Method { owner, name } if owner == of => Some(name),
            _ => None,
        })
        .collect()
}

/// The program that a file is part of. A file is parsed before that is known.
#[salsa::input]
pub(crate) struct Membership {
    #[returns(copy)]
    pub(crate) index: Option<Index>,
    /// Here since this is the one thing of a file that outlasts its edits.
    pub(crate) reparser: Reparser,
}

#[salsa::tracked(returns(copy))]
pub(crate) fn membership(db: &dyn Db, _file: SourceFile) -> Membership {
    Membership::builder(None, Reparser::default())
        .reparser_durability(Durability::NEVER_CHANGE)
        .new(db)
}

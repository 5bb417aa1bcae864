//! What other bodies may know about one declaration, as a salsa input.

use std::sync::Arc;

use hulk_source::{Database, Db};
use salsa::{Durability, Setter};

use super::signature::plain_signature;
use super::{Index, RevisedTypes};
use crate::collect::{Header, Item};
use crate::def::Def;
use crate::name::{Name, NameSet};
use crate::slot::Slot;
use crate::ty::Signature;

/// salsa tracks each field by itself, so a query runs again only for the parts that it has read.
#[salsa::input]
#[derive(PartialOrd, Ord)]
pub struct Entry {
    #[returns(copy)]
    key: (Index, Def),
    pub(super) heading: Heading,
    contents: Contents,
    /// The members of the inheritance cycle that it is on, if any, in alphabetical order.
    pub(super) cycle: Option<Arc<[Name]>>,
    inferred_signature: RevisedTypes,
    /// Apart from the signature, so that a changed lambda does not disturb the callers.
    inferred_lambdas: RevisedTypes,
}

/// The part of an entry that nearly every lookup wants.
#[derive(Default, PartialEq, Eq)]
pub struct Heading {
    pub(super) declared: Declared,
    /// Set where the header alone decides the signature, as it mostly does. That spares a query.
    pub(super) plain_signature: Option<Signature>,
}

/// What others may depend on beside the header.
#[derive(Default, PartialEq, Eq)]
pub enum Contents {
    #[default]
    Nothing,
    /// The names of the methods that a type or protocol declares itself.
    Methods(Box<NameSet>),
    /// All of a macro, since its body is copied into its callers.
    Macro(Arc<Item>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Declared {
    #[default]
    No,
    Once(Arc<Header>),
    /// With a syntax error in its header, or more than once. No copy wins, so that the outcome
    /// cannot depend on their order. Uses get the error type.
    Unknowably,
}

impl Declared {
    pub fn header(&self) -> Option<&Header> {
        match self {
            Declared::Once(header) => Some(header),
            Declared::No | Declared::Unknowably => None,
        }
    }

    /// What a type inherits from, or a protocol extends.
    pub(super) fn parents(&self) -> &[Name] {
        self.header().map_or(&[], Header::parents)
    }
}

/// The parts of an [`Entry`] that come from the declaration's own text. The default is that of a
/// name that nothing declares.
#[derive(Default)]
pub(super) struct Written {
    pub(super) heading: Heading,
    contents: Contents,
}

impl Written {
    pub(super) fn unknowable() -> Written {
        let heading = Heading { declared: Declared::Unknowably, plain_signature: None };
        Written { heading, contents: Contents::Nothing }
    }

    /// For the only declaration of its name. A type or protocol has `members`, and a member may be
    /// in a [sound](is_sound_type) type that is declared once.
    pub(super) fn once(item: &Arc<Item>, members: &[Arc<Item>], is_in_sound_type: bool) -> Written {
        if is_unknowable(item) {
            return Written::unknowable();
        }
        let method_name = |member: &Arc<Item>| match member.def {
            Def::Method { name, .. } => Some(name),
            _ => None,
        };
        let contents = match item.def {
            Def::Type(_) => {
                Contents::Methods(Box::new(members.iter().filter_map(method_name).collect()))
            }
            _ if item.header.is_macro() => Contents::Macro(Arc::clone(item)),
            _ => Contents::Nothing,
        };
        let declared = Declared::Once(Arc::clone(&item.header));
        let may_be_plain = item.def.owner().is_none() || is_in_sound_type;
        let plain_signature = may_be_plain.then(|| plain_signature(item)).flatten();
        Written { heading: Heading { declared, plain_signature }, contents }
    }
}

/// Whether a syntax error leaves it unclear what the item declares.
fn is_unknowable(item: &Item) -> bool {
    item.is_damaged || item.def.name() == Name::MISSING
}

/// Whether it is a type, as opposed to a protocol, with no syntax error in its header.
pub(super) fn is_sound_type(item: &Item) -> bool {
    matches!(*item.header, Header::Type(_)) && !is_unknowable(item)
}

impl Entry {
    pub(super) fn of(db: &dyn Db, index: Index, def: Def, written: Written) -> Entry {
        let (cycle, signature, lambdas) = Default::default();
        Entry::builder((index, def), written.heading, written.contents, cycle, signature, lambdas)
            .key_durability(Durability::NEVER_CHANGE)
            .heading_durability(Index::WRITTEN)
            .contents_durability(Index::WRITTEN)
            .cycle_durability(Index::WRITTEN)
            .new(db)
    }

    pub(super) fn index(self, db: &dyn Db) -> Index {
        self.key(db).0
    }

    pub(super) fn def(self, db: &dyn Db) -> Def {
        self.key(db).1
    }

    pub(super) fn declared(self, db: &dyn Db) -> &Declared {
        &self.heading(db).declared
    }

    pub(super) fn methods(self, db: &dyn Db) -> &NameSet {
        static NONE: NameSet = NameSet::EMPTY;
        if let Contents::Methods(methods) = self.contents(db) { methods } else { &NONE }
    }

    pub(super) fn macro_item(self, db: &dyn Db) -> Option<&Arc<Item>> {
        if let Contents::Macro(item) = self.contents(db) { Some(item) } else { None }
    }

    /// The input that holds the type of `slot`, once that has changed.
    pub fn revised_types(self, db: &dyn Db, slot: Slot) -> &RevisedTypes {
        if slot.is_in_lambda() { self.inferred_lambdas(db) } else { self.inferred_signature(db) }
    }

    /// Replaces what [`Entry::revised_types`] gives for `slot`.
    pub fn set_revised_types(self, db: &mut Database, slot: Slot, types: RevisedTypes) {
        if slot.is_in_lambda() {
            self.set_inferred_lambdas(db).to(types);
        } else {
            self.set_inferred_signature(db).to(types);
        }
    }

    pub(super) fn holds(self, db: &dyn Db, written: &Written) -> bool {
        *self.heading(db) == written.heading && *self.contents(db) == written.contents
    }

    /// salsa's setters do not compare, so only the parts that differ are set.
    pub(super) fn update(self, db: &mut Database, Written { heading, contents }: Written) {
        if *self.heading(db) != heading {
            self.set_heading(db).to(heading);
        }
        if *self.contents(db) != contents {
            self.set_contents(db).to(contents);
        }
    }

    pub(super) fn update_cycle(self, db: &mut Database, cycle: Option<Arc<[Name]>>) {
        if *self.cycle(db) != cycle {
            self.set_cycle(db).to(cycle);
        }
    }
}

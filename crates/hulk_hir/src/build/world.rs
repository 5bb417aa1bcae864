//! All that inference, checking and lowering may ask about the rest of a program.
//!
//! A `World` answers from [entries](super::Entry), so salsa knows just what each query has read.
//! It also keeps a list of the top-level names that it was asked about. The driver needs that list
//! to know which files an edit can reach without asking salsa about all of them.
//!
//! Its methods are spread over this file, `members.rs`, `relations.rs` and `join.rs`.

use std::cell::{Cell, RefCell};
use std::sync::{Arc, LazyLock};

use hulk_source::Db;
use smallvec::SmallVec;

use super::entry::Heading;
use super::hierarchy::{self, Lineage, MethodOfType, ProtocolMethods};
use super::relations::{self, Conformance, TypeAndProtocol};
use super::{Declared, Entry, Index, Lookup, Method, built_in_item, signature};
use crate::collect::{Header, Item};
use crate::def::Def;
use crate::def_map::DefMap;
use crate::name::{Name, NameSet};
use crate::slot::Slot;
use crate::ty::{Signature, Source, Ty, TypeRef};

pub struct World<'db> {
    db: &'db dyn Db,
    index: Index,
    first_entries: &'db DefMap<Entry>,
    knowledge: Knowledge,
    consulted: RefCell<SmallVec<[Name; 32]>>,
    has_met_slots: Cell<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Knowledge {
    /// Only annotations are known, as before and during inference. A slot has the error type.
    Written,
    /// Each slot has the type that inference has found.
    Inferred,
}

/// What a name that is not a local stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Global {
    Function(Name),
    Macro,
    /// `PI` or `E`.
    Constant(Name),
    /// Declared twice, or with a syntax error.
    Unknowable,
    Undefined,
}

impl Global {
    pub fn is_callable(self) -> bool {
        !matches!(self, Global::Constant(_) | Global::Undefined)
    }
}

/// What `name(...)` calls, where `name` is not a local that can be called.
#[derive(Clone, Debug)]
pub enum Callee<'db> {
    /// The built-in `print`, which has the type of its argument.
    Print,
    /// Called without dispatch: a function, or an ancestor's method through `base`.
    Direct(Def, &'db Signature),
    Other(Global),
}

impl<'db> World<'db> {
    /// A view of what is written, for the stages up to inference.
    pub fn new(db: &'db dyn Db, index: Index) -> World<'db> {
        World {
            db,
            index,
            first_entries: index.first_entries(db),
            knowledge: Knowledge::Written,
            consulted: RefCell::default(),
            has_met_slots: Cell::new(false),
        }
    }

    pub fn with_inferred_types(self) -> World<'db> {
        World { knowledge: Knowledge::Inferred, ..self }
    }

    /// Returns and forgets the top-level names looked at so far. Only a change to one of them can
    /// outdate the answers that were given.
    pub fn take_consulted(&self) -> NameSet {
        let mut consulted = self.consulted.borrow_mut();
        if consulted.is_empty() {
            return NameSet::EMPTY;
        }
        let names = NameSet::from_unsorted(&mut consulted);
        consulted.clear();
        names
    }

    /// Whether anything looked at so far has a type that inference must find.
    pub fn has_met_slots(&self) -> bool {
        self.has_met_slots.get()
    }

    pub fn note_slots(&self) {
        self.has_met_slots.set(true);
    }

    pub(crate) fn index(&self) -> Index {
        self.index
    }

    pub fn db(&self) -> &'db dyn Db {
        self.db
    }

    /// Adds `name` to the consulted names. A built-in never changes, so it is left out.
    #[inline]
    pub fn note(&self, name: Name) {
        if !name.is_built_in() {
            self.consulted.borrow_mut().push(name);
        }
    }

    /// Takes over the names that another query has consulted on this one's behalf.
    pub fn note_all(&self, names: &NameSet) {
        self.consulted.borrow_mut().extend(names.iter());
    }

    fn entry(&self, def: Def) -> Entry {
        self.note(def.top_level_name());
        self.first_entries.get(def).copied().unwrap_or_else(|| self.index.entry(self.db, def))
    }

    pub fn declared(&self, def: Def) -> &'db Declared {
        self.entry(def).declared(self.db)
    }

    pub fn signature(&self, def: Def) -> Option<&'db Signature> {
        let entry = self.entry(def);
        self.signature_in(entry, entry.heading(self.db))
    }

    /// [`World::declared`] and [`World::signature`] in one lookup.
    pub(super) fn declared_signature(&self, def: Def) -> Lookup<&'db Signature> {
        self.signature_if_declared(self.entry(def))
    }

    fn signature_if_declared(&self, entry: Entry) -> Lookup<&'db Signature> {
        match entry.heading(self.db) {
            Heading { declared: Declared::No, .. } => Lookup::Missing,
            heading => self.signature_in(entry, heading).map_or(Lookup::Unknowable, Lookup::Found),
        }
    }

    fn signature_in(&self, entry: Entry, heading: &'db Heading) -> Option<&'db Signature> {
        let signature = match &heading.plain_signature {
            Some(plain) => plain,
            None => signature::signature(self.db, entry).as_ref()?,
        };
        if signature.slots().next().is_some() {
            self.note_slots();
        }
        Some(signature)
    }

    pub fn macro_named(&self, name: Name) -> Option<&'db Arc<Item>> {
        self.entry(Def::Function(name)).macro_item(self.db)
    }

    pub fn global(&self, name: Name) -> Global {
        global_meaning(name, self.declared(Def::Function(name)))
    }

    /// Resolves a call of `name` in the body of `caller`.
    pub fn callee(&self, name: Name, caller: Def) -> Callee<'db> {
        if name == Name::BASE && matches!(caller, Def::Method { .. }) {
            match self.overridden(caller) {
                Lookup::Found(Method { def: Some(def), .. }) => {
                    return direct_callee(def, self.signature(def));
                }
                Lookup::Found(_) | Lookup::Unknowable => return Callee::Other(Global::Unknowable),
                Lookup::Missing => {}
            }
        }
        let def = Def::Function(name);
        let entry = self.entry(def);
        let heading = entry.heading(self.db);
        match global_meaning(name, &heading.declared) {
            Global::Function(name) if name == Name::PRINT.built_in() => Callee::Print,
            Global::Function(name) if name.is_built_in() => {
                direct_callee(Def::Function(name), self.signature(Def::Function(name)))
            }
            Global::Function(_) => direct_callee(def, self.signature_in(entry, heading)),
            other => Callee::Other(other),
        }
    }

    /// The type that an annotation means by `name`, or `None` if it is undefined.
    pub fn type_named(&self, name: Name) -> Option<Ty> {
        if let Some(fixed) = TypeRef::Named(name).as_fixed() {
            return Some(fixed);
        }
        match self.declared(Def::Type(name)) {
            Declared::Once(header) if header.is_protocol() => Some(Ty::Protocol(name)),
            Declared::Once(_) => Some(Ty::Class(name)),
            Declared::Unknowably => Some(Ty::Error),
            Declared::No if name == Name::BOOL => Some(Ty::Boolean),
            Declared::No => built_in_item(Def::Type(name.built_in()))
                .and_then(|_| self.type_named(name.built_in())),
        }
    }

    /// The type that the declaration of `name` makes, unless that declaration is itself a mistake.
    pub fn declared_type(&self, name: Name) -> Option<Ty> {
        self.type_named(name).filter(|ty| matches!(ty, Ty::Class(_) | Ty::Protocol(_)))
    }

    pub fn resolve(&self, written: TypeRef) -> Ty {
        match written {
            TypeRef::Missing => Ty::Error,
            TypeRef::Named(name) => self.type_named(name).unwrap_or(Ty::Error),
            TypeRef::Vector(element) => Ty::vector(self.resolve(*element)),
            TypeRef::Iterable(element) => Ty::iterable(self.resolve(*element)),
            TypeRef::Function(function) => {
                let (params, result) = function.get();
                Ty::function(params.iter().map(|&it| self.resolve(it)), self.resolve(*result))
            }
        }
    }

    /// Whether a type has the methods of a protocol. Many bodies may ask, so it is a query.
    pub(super) fn conformance(&self, class: Name, protocol: Name) -> &'db Conformance {
        let class = self.entry(Def::Type(class));
        let pair = TypeAndProtocol::new(self.db, class, protocol, self.knowledge);
        let conformance = relations::conformance(self.db, pair);
        self.note_all(&conformance.consulted);
        if conformance.has_met_slots {
            self.note_slots();
        }
        conformance
    }

    pub fn lineage(&self, class: Name) -> &'db Arc<Lineage> {
        hierarchy::lineage(self.db, self.entry(Def::Type(class)))
    }

    pub fn protocol_methods(&self, protocol: Name) -> &'db ProtocolMethods {
        hierarchy::protocol_methods(self.db, self.entry(Def::Type(protocol)))
    }

    pub fn cycle_through(&self, name: Name) -> Option<&'db Arc<[Name]>> {
        self.entry(Def::Type(name)).cycle(self.db).as_ref()
    }

    /// The methods that a type or protocol declares itself.
    pub fn own_methods(&self, owner: Name) -> &'db NameSet {
        self.entry(Def::Type(owner)).methods(self.db)
    }

    /// The declaration that `class` has `name` from, itself or an ancestor, with its signature.
    pub fn class_method(&self, class: Name, name: Name) -> Option<(Def, Option<&'db Signature>)> {
        let own = Def::Method { owner: class, name };
        self.note(class);
        // Most calls are of the type's own method, and then need no search of its ancestors.
        if let Some(&entry) = self.first_entries.get(own)
            && let signature = self.signature_if_declared(entry)
            && !signature.is_missing()
        {
            return Some((own, signature.found()));
        }
        let wanted = MethodOfType::new(self.db, self.entry(Def::Type(class)), name);
        let owner = hierarchy::method_owner(self.db, wanted)?;
        let inherited = Def::Method { owner, name };
        Some((inherited, self.signature(inherited)))
    }

    /// The constructor of the parent of `class`, or `None` if a mistake hides it.
    pub fn parent_constructor(&self, class: Name) -> Option<&'db Signature> {
        static OBJECT: LazyLock<Signature> = LazyLock::new(|| Signature::known([], Ty::Object));
        let lineage = self.lineage(class);
        match &lineage.parent {
            Some(parent) => self.signature(Def::Type(parent.name)),
            None => (!lineage.is_broken).then(|| &*OBJECT),
        }
    }

    /// The type whose parameter list `class` is made with, and the names in that list.
    pub fn constructor_params(&self, class: Name) -> Option<(Name, Vec<Name>)> {
        self.lineage(class).ancestors().find_map(|ancestor| {
            let Header::Type(header) = self.declared(Def::Type(ancestor.name)).header()? else {
                return None;
            };
            Some((ancestor.name, header.params.as_ref()?.iter().map(|(name, _)| *name).collect()))
        })
    }

    fn inferred(&self, slot: Slot) -> Ty {
        self.entry(slot.def).inferred_type(self.db, self.index, slot)
    }

    /// Whether `def` has slots. A repeated declaration has none, since its copies would share them.
    pub fn is_declared_once(&self, def: Def) -> bool {
        self.declared(def).header().is_some()
    }

    /// The type of `self` in the body of `def`.
    pub fn receiver(&self, def: Def) -> Ty {
        def.owner().and_then(|owner| self.declared_type(owner)).unwrap_or(Ty::Error)
    }

    pub fn function_type(&self, signature: &Signature) -> Ty {
        Ty::function(
            signature.params.iter().map(|&param| self.ty(param)),
            self.ty(signature.result),
        )
    }

    pub fn ty(&self, source: Source) -> Ty {
        match (source, self.knowledge) {
            (Source::Known(ty), _) => ty,
            (Source::Inferred(_), Knowledge::Written) => Ty::Error,
            (Source::Inferred(slot), Knowledge::Inferred) => self.inferred(slot),
        }
    }
}

fn global_meaning(name: Name, declared: &Declared) -> Global {
    match declared {
        Declared::Once(header) if header.is_macro() => Global::Macro,
        Declared::Once(_) => Global::Function(name),
        Declared::Unknowably => Global::Unknowable,
        Declared::No if name == Name::PI || name == Name::E => Global::Constant(name),
        Declared::No if built_in_item(Def::Function(name.built_in())).is_some() => {
            Global::Function(name.built_in())
        }
        Declared::No => Global::Undefined,
    }
}

fn direct_callee(def: Def, signature: Option<&Signature>) -> Callee<'_> {
    signature.map_or(Callee::Other(Global::Unknowable), |it| Callee::Direct(def, it))
}

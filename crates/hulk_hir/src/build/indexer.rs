//! Keeps the [`Index`] in step with the files, and works out which names an edit reaches.
//!
//! An entry is set only if it differs. From the entries that did, the change spreads in two ways:
//!
//! ```text
//! type Animal { ... }                 is deleted, so `Animal` changes, and with it
//! type Dog inherits Animal { ... }    `Dog`, which inherits from it, and
//! function feed(a: Animal) => ...;    `feed`, whose signature mentions it.
//! ```

use std::mem::discriminant;
use std::sync::Arc;

use hulk_source::{Database, Db, Interrupted, SourceFile};
use rustc_hash::FxHashSet;

use super::changes::type_mentions;
use super::declarations::items_of;
use super::entry::{Written, is_sound_type};
use super::first_entries::FirstEntries;
use super::inheritance::{Inheritance, cycles_among};
use super::prelude::built_in_entries;
use super::{DeclarationChanges, Declarations, Declared, Entry, Index};
use crate::collect::{CollectedFile, Header};
use crate::def::Def;
use crate::files_by_name::FilesByName;
use crate::name::Name;

pub struct Indexer {
    index: Index,
    declarations: Declarations,
    inheritance: Inheritance,
    /// The names in each file's annotations. It is made when a type first comes or goes.
    type_mentions: Option<FilesByName>,
}

/// The top-level names whose entries, or whose members' entries, have been set.
#[derive(Default)]
struct Reached {
    functions: Vec<Name>,
    types: FxHashSet<Name>,
    /// Those of `types` that have come, gone, or turned from a type into a protocol or back.
    redefined: FxHashSet<Name>,
}

impl Reached {
    fn add(&mut self, def: Def) {
        match def {
            Def::Main | Def::Function(_) => self.functions.push(def.name()),
            _ => _ = self.types.insert(def.top_level_name()),
        }
    }
}

impl Indexer {
    /// Collects `files`, and indexes them.
    pub fn new(db: &mut Database, files: &[SourceFile]) -> Result<Indexer, Interrupted> {
        let index = Index::empty(db);
        let FirstEntries { declarations, mut entries, inheritance } =
            FirstEntries::of(db, index, files)?;
        for (def, written) in built_in_entries() {
            entries.entry(def).or_insert_with(|| Entry::of(db, index, def, written));
        }
        index.start_with(db, entries);

        let mut indexer = Indexer { index, declarations, inheritance, type_mentions: None };
        let repeated = indexer.declarations.repeated();
        let guessed_wrong = repeated.flat_map(|def| indexer.with_members(def)).collect();
        indexer.update_entries(db, guessed_wrong, &mut Vec::new());
        indexer.update_cycles(db, &indexer.inheritance.all_subtypes());
        Ok(indexer)
    }

    pub fn index(&self) -> Index {
        self.index
    }

    pub fn declarations(&self) -> &Declarations {
        &self.declarations
    }

    /// The types that name `parent` as their parent, or the protocols that extend it, in no order.
    pub fn subtypes(&self, parent: Name) -> impl Iterator<Item = Name> {
        self.inheritance.subtypes(parent)
    }

    /// Takes in the new contents of files. A file that has left the program has none.
    pub fn apply(
        &mut self,
        db: &mut Database,
        edits: Vec<(SourceFile, Option<Arc<CollectedFile>>)>,
    ) -> DeclarationChanges {
        let mut changes = DeclarationChanges::default();
        let mut touched = FxHashSet::default();
        for (file, new) in edits {
            let old = self.declarations.replace(file, new.clone());
            touched.extend(changes.compare(file, old.as_deref(), new.as_deref()));
            if let Some(mentions) = &mut self.type_mentions {
                mentions.set(file, type_mentions(items_of(new.as_deref())));
            }
        }
        // When a type gains or loses a second copy, the members of its other copies are affected.
        touched.extend(changes.added_or_removed.iter().flat_map(|&def| self.with_members(def)));

        let mut reached = self.update_entries(db, touched, &mut changes.parents);
        self.add_mentioners(&mut reached);
        self.inheritance.add_descendants(&mut reached.types);
        if !(changes.parents.is_empty() && reached.redefined.is_empty()) {
            self.update_cycles(db, &reached.types);
        }
        changes.names = reached.functions.into_iter().chain(reached.types).collect();
        changes
    }

    /// `def` and, if it is a type or protocol, the members of all its copies.
    fn with_members(&self, def: Def) -> impl Iterator<Item = Def> {
        let copies = if matches!(def, Def::Type(_)) { self.declarations.places(def) } else { &[] };
        let members = copies.iter().flat_map(|&copy| self.declarations.members(copy));
        members.map(|member| member.def).chain([def])
    }

    /// Adds to `parents` the types that gain or lose a subtype.
    fn update_entries(
        &mut self,
        db: &mut Database,
        touched: FxHashSet<Def>,
        parents: &mut Vec<Name>,
    ) -> Reached {
        let (mut reached, mut new_entries) = (Reached::default(), Vec::new());
        for def in touched {
            let (entry, written) =
                (self.index.own_entry(db, def), written(&self.declarations, def));
            if entry.is_some_and(|entry| entry.holds(db, &written)) {
                continue;
            }
            reached.add(def);
            if let Def::Type(name) = def {
                let old = entry.map_or(&Declared::No, |entry| entry.declared(db));
                let new = &written.heading.declared;
                let kind = |it: &Declared| (discriminant(it), it.header().map(Header::is_protocol));
                if kind(old) != kind(new) {
                    reached.redefined.insert(name);
                }
                if old.parents() != new.parents() {
                    self.inheritance.update(name, old, new);
                    parents.extend(old.parents().iter().chain(new.parents()));
                }
            }
            match entry {
                Some(entry) => entry.update(db, written),
                None => new_entries.push((def, Entry::of(db, self.index, def, written))),
            }
        }
        self.index.add_entries(db, new_entries);
        reached
    }

    /// A signature changes with the meaning of the names in it, although its text does not.
    fn add_mentioners(&mut self, reached: &mut Reached) {
        if reached.redefined.is_empty() {
            return;
        }
        let mentions = self.type_mentions.get_or_insert_with(|| {
            let mut mentions = FilesByName::default();
            for (file, collected) in self.declarations.files() {
                mentions.set(file, type_mentions(collected.items()));
            }
            mentions
        });
        let mut files = FxHashSet::<SourceFile>::default();
        for &name in &reached.redefined {
            files.extend(mentions.files_with(name));
        }
        for item in files.into_iter().flat_map(|file| self.declarations.file(file).items()) {
            if item.header.mentions(&|name| reached.redefined.contains(&name)) {
                reached.add(item.def);
            }
        }
    }

    /// `types` must include their own descendants.
    fn update_cycles(&self, db: &mut Database, types: &FxHashSet<Name>) {
        let entry = |db: &dyn Db, name| self.index.own_entry(db, Def::Type(name));
        let mut cycles = cycles_among(types, |name| entry(db, name)?.declared(db).header());
        for &name in types {
            if let Some(entry) = entry(db, name) {
                entry.update_cycle(db, cycles.remove(&name));
            }
        }
    }
}

/// What the entry of `def` should hold.
fn written(declarations: &Declarations, def: Def) -> Written {
    let owners = def.owner().map(|owner| declarations.places(Def::Type(owner)));
    let is_in_sound_type =
        matches!(owners, Some(&[only]) if is_sound_type(declarations.item(only)));
    match *declarations.places(def) {
        [] => Written::default(),
        [only] => {
            Written::once(declarations.item(only), declarations.members(only), is_in_sound_type)
        }
        _ => Written::unknowable(),
    }
}

//! Which file declares what. It keeps the [`Index`] up to date, and says what an edit changed.

use std::sync::Arc;

use hulk_source::{Database, Db, SourceFile, join, par_map_to_the_end};
use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use smallvec::SmallVec;

use super::changes::{Changes, heir};
use crate::build::{Declared, Entry, Index, Written, plain_signature};
use crate::collect::{Header, Item};
use crate::def::Def;
use crate::def_map::DefMap;
use crate::infer::Home;
use crate::name::{Name, NameSet};
use crate::semantics::Catalogue;

#[derive(Default)]
pub(crate) struct Declarations {
    items: FxHashMap<SourceFile, Vec<Arc<Item>>>,
    homes: DefMap<SmallVec<[Home; 1]>>,
    repeated: FxHashSet<Def>,
    pub(crate) catalogue: Catalogue,
}

/// An entry of a new program, made from its own file alone.
pub(super) struct FirstEntry {
    def: Def,
    entry: Entry,
    heir: Option<Arc<Header>>,
}

impl FirstEntry {
    pub(super) fn all_of(db: &dyn Db, index: Index, items: &[Arc<Item>]) -> Vec<FirstEntry> {
        let mut is_in_sound_type = false;
        let make = |position: usize| {
            let item = &items[position];
            if item.def.owner().is_none() {
                is_in_sound_type = is_sound_type(item);
            }
            let written = written_once(&items[position..], is_in_sound_type);
            let heir = heir(&written.heading.declared);
            FirstEntry { def: item.def, heir, entry: index.make_entry(db, item.def, written) }
        };
        (0..items.len()).map(make).collect()
    }
}

enum Difference {
    New(Def, Declared),
    Changed(Entry, Box<Written>),
}

impl Declarations {
    pub(crate) fn homes(&self, def: Def) -> &[Home] {
        self.homes.get(def).map_or(&[], |homes| homes)
    }

    pub(crate) fn item(&self, home: Home) -> &Arc<Item> {
        &self.items[&home.file][home.position]
    }

    pub(super) fn items_in(&self, file: SourceFile) -> &[Arc<Item>] {
        self.items.get(&file).map_or(&[], |items| items)
    }

    /// The members of the type or protocol at `home`, in order. They directly follow it.
    pub(crate) fn members(&self, home: Home) -> &[Arc<Item>] {
        members_of_first(&self.items[&home.file][home.position..])
    }

    pub(crate) fn defs(&self) -> impl Iterator<Item = Def> {
        self.homes.keys()
    }

    pub(crate) fn repeated(&self) -> impl Iterator<Item = Def> {
        self.repeated.iter().copied()
    }

    /// Gives a new program its files.
    pub(super) fn start(
        &mut self,
        db: &mut Database,
        index: Index,
        files: Vec<(SourceFile, Vec<Arc<Item>>)>,
        first_entries: Vec<(SourceFile, Vec<FirstEntry>)>,
    ) {
        self.items.extend(files);
        let all = || first_entries.iter().flat_map(|(_, own)| own);
        let find_homes = || {
            self.homes = DefMap::with_room_for(all().map(|it| it.def));
            for &(file, ref own) in &first_entries {
                (own.iter().enumerate())
                    .for_each(|(position, it)| self.add_home(it.def, Home { file, position }));
            }
        };
        let list_entries = || {
            let mut entries = DefMap::with_room_for(all().map(|it| it.def));
            all().for_each(|it| entries.insert(it.def, it.entry));
            let heirs = all().filter_map(|it| Some((it.def.name(), it.heir.clone()?)));
            (entries, heirs.collect::<FxHashMap<_, _>>())
        };
        let ((), (mut entries, mut heirs)) = join(find_homes, list_entries);
        for def in self.repeated().chain(self.members_of_repeated()) {
            entries.insert(def, index.make_entry(db, def, self.written(def)));
            if let Def::Type(name) = def {
                heirs.remove(&name);
            }
        }
        index.start_with(db, entries);
        index.set_heirs(db).to(Arc::new(heirs));
    }

    /// These have no signature, even where only one copy of their type has them.
    fn members_of_repeated(&self) -> impl Iterator<Item = Def> {
        let types = self.repeated().filter(|def| matches!(def, Def::Type(_)));
        types.flat_map(|def| self.homes(def)).flat_map(|&home| self.members(home)).map(|it| it.def)
    }

    fn add_home(&mut self, def: Def, home: Home) {
        let homes = self.homes.entry(def).or_default();
        homes.push(home);
        if homes.len() > 1 {
            self.repeated.insert(def);
        }
    }

    /// Gives files new items, and returns the top-level names that may now mean something else.
    pub(super) fn apply(
        &mut self,
        db: &mut Database,
        index: Index,
        edits: Vec<(SourceFile, Vec<Arc<Item>>)>,
    ) -> NameSet {
        let mut of_repeated: FxHashSet<Def> = self.members_of_repeated().collect();
        let mut touched: Vec<Vec<Def>> =
            edits.into_iter().map(|(file, items)| self.move_in(file, items)).collect();
        of_repeated.extend(self.members_of_repeated());
        if !of_repeated.is_empty() {
            touched.push(of_repeated.into_iter().collect());
        }
        let differences = par_map_to_the_end(db, &touched, |db, defs| {
            defs.iter().filter_map(|&def| self.difference(db, index, def)).collect::<Vec<_>>()
        });
        let mut changes = Changes::default();
        for difference in differences.into_iter().flatten() {
            match difference {
                Difference::New(def, declared) => {
                    self.catalogue.update(def, true);
                    changes.note(def, &Declared::No, &declared);
                }
                Difference::Changed(entry, written) => {
                    let declared = &written.heading.declared;
                    self.catalogue.update(entry.def(db), *declared != Declared::No);
                    changes.note(entry.def(db), entry.declared(db), declared);
                    entry.update(db, *written);
                }
            }
        }
        changes.finish(db, index, self.items.values().flatten())
    }

    /// Returns the declarations whose entries may differ now.
    fn move_in(&mut self, file: SourceFile, items: Vec<Arc<Item>>) -> Vec<Def> {
        if let Some(old) = self.items.get_mut(&file)
            && let Some(touched) = touched_in_place(old, &items)
        {
            *old = items;
            return touched;
        }
        let old = self.items.remove(&file).unwrap_or_default();
        let mut gone: FxHashSet<Def> = old.iter().map(|item| item.def).collect();
        for def in &gone {
            let homes = self.homes.entry(*def).or_default();
            homes.retain(|home| home.file != file);
            if homes.len() < 2 {
                self.repeated.remove(def);
            }
        }
        let mut touched = Vec::with_capacity(items.len());
        for (position, def) in items.iter().map(|item| item.def).enumerate() {
            self.add_home(def, Home { file, position });
            gone.remove(&def);
            touched.push(def);
        }
        for def in gone {
            if self.homes(def).is_empty() {
                self.homes.remove(def);
            }
            touched.push(def);
        }
        if !items.is_empty() {
            self.items.insert(file, items);
        }
        touched
    }

    fn written(&self, def: Def) -> Written {
        match *self.homes(def) {
            [] => Written::default(),
            [home] => {
                let owner = def.owner().map(|owner| self.homes(Def::Type(owner)));
                let is_in_sound_type =
                    matches!(owner, Some(&[only]) if is_sound_type(self.item(only)));
                written_once(&self.items[&home.file][home.position..], is_in_sound_type)
            }
            _ => Written::unknowable(),
        }
    }

    /// Makes the entry if there is none. To change one takes the whole database, so that must wait.
    fn difference(&self, db: &dyn Db, index: Index, def: Def) -> Option<Difference> {
        let written = self.written(def);
        match index.existing_entry(db, def) {
            Some(entry) => {
                (!entry.holds(db, &written)).then(|| Difference::Changed(entry, Box::new(written)))
            }
            None => Some(Difference::New(def, index.insert(db, def, written).declared(db).clone())),
        }
    }
}

/// The items that differ, with their members. `None` if any has come, gone or changed places.
fn touched_in_place(old: &[Arc<Item>], new: &[Arc<Item>]) -> Option<Vec<Def>> {
    let mut touched = Vec::new();
    for (position, pair) in old.iter().zip_longest(new).enumerate() {
        let (old, item) = pair.both()?;
        if !Arc::ptr_eq(old, item) {
            touched.push(Some(item.def).filter(|def| *def == old.def)?);
            touched.extend(members_of_first(&new[position..]).iter().map(|it| it.def));
        }
    }
    Some(touched)
}

fn members_of_first(items: &[Arc<Item>]) -> &[Arc<Item>] {
    let rest = if matches!(items[0].def, Def::Type(_)) { &items[1..] } else { &[] };
    &rest[..rest.iter().take_while(|item| item.def.owner().is_some()).count()]
}

fn is_unknowable(item: &Item) -> bool {
    item.is_damaged || item.def.name() == Name::MISSING
}

fn is_sound_type(item: &Item) -> bool {
    matches!(*item.header, Header::Type(_)) && !is_unknowable(item)
}

/// What the first of `items` puts in its entry, if it is the only one of its name.
fn written_once(items: &[Arc<Item>], is_in_sound_type: bool) -> Written {
    let item = &items[0];
    if is_unknowable(item) {
        return Written::unknowable();
    }
    let mut written = Written::once(item, members_of_first(items));
    if item.def.owner().is_none() || is_in_sound_type {
        written.heading.plain_signature = plain_signature(item);
    }
    written
}

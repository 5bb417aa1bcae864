//! Which file declares what. It keeps the [`Index`] up to date, and says what an edit changed.

use std::sync::Arc;

use hulk_source::{Database, SourceFile};
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use smallvec::SmallVec;

use crate::build::{Declared, Index, Written, method_names};
use crate::collect::{Header, Item};
use crate::def::Def;
use crate::infer::Home;
use crate::name::{Name, NameSet};
use crate::semantics::Catalogue;

#[derive(Default)]
pub(crate) struct Declarations {
    items: FxHashMap<SourceFile, Vec<Arc<Item>>>,
    homes: FxHashMap<Def, SmallVec<[Home; 1]>>,
    repeated: FxHashSet<Def>,
    pub(crate) catalogue: Catalogue,
}

#[derive(Default)]
struct Changes {
    functions: Vec<Name>,
    /// Types and protocols whose header or members changed.
    types: FxHashSet<Name>,
    /// Those of them whose name now means another kind of thing, or nothing.
    meanings: FxHashSet<Name>,
    /// Those of them whose parents changed, with the new header if it has any.
    heirs: Vec<(Name, Option<Arc<Header>>)>,
}

impl Declarations {
    pub(crate) fn homes(&self, def: Def) -> &[Home] {
        self.homes.get(&def).map_or(&[], |homes| homes)
    }

    pub(crate) fn item(&self, home: Home) -> &Arc<Item> {
        &self.items[&home.file][home.position]
    }

    /// The members of the type or protocol at `home`, in order. They directly follow it.
    pub(crate) fn members(&self, home: Home) -> &[Arc<Item>] {
        let rest = &self.items[&home.file][home.position + 1..];
        &rest[..rest.iter().take_while(|item| item.def.owner().is_some()).count()]
    }

    pub(crate) fn defs(&self) -> impl Iterator<Item = Def> {
        self.homes.keys().copied()
    }

    pub(crate) fn repeated(&self) -> impl Iterator<Item = Def> {
        self.repeated.iter().copied()
    }

    /// Gives files new items, and returns the top-level names that may now mean something else.
    pub(super) fn apply(
        &mut self,
        db: &mut Database,
        index: Index,
        edits: Vec<(SourceFile, Vec<Arc<Item>>)>,
    ) -> NameSet {
        let is_first = self.homes.is_empty();
        let mut touched = Vec::new();
        for (file, items) in edits {
            let old = self.items.remove(&file).unwrap_or_default();
            for def in old.iter().map(|item| item.def).collect::<FxHashSet<_>>() {
                self.homes.entry(def).or_default().retain(|home| home.file != file);
                touched.push(def);
            }
            for (position, item) in items.iter().enumerate() {
                self.homes.entry(item.def).or_default().push(Home { file, position });
                touched.push(item.def);
            }
            if !items.is_empty() {
                self.items.insert(file, items);
            }
        }

        let mut changes = Changes::default();
        for def in touched {
            self.update_entry(db, index, def, &mut changes);
        }
        if !changes.heirs.is_empty() {
            let mut heirs = FxHashMap::clone(index.heirs(db));
            for (name, header) in changes.heirs.drain(..) {
                match header {
                    Some(header) => heirs.insert(name, header),
                    None => heirs.remove(&name),
                };
            }
            index.set_heirs(db).to(Arc::new(heirs));
        }
        // Where all declarations are new, all are among the changes already.
        if !is_first {
            self.add_mentions(&mut changes);
            add_descendants(index.heirs(db), &mut changes.types);
        }
        changes.functions.into_iter().chain(changes.types).collect()
    }

    fn written(&self, def: Def) -> Written {
        match *self.homes(def) {
            [] => Written::default(),
            [home] if !self.item(home).is_damaged && def.name() != Name::MISSING => {
                let item = self.item(home);
                let members = if matches!(def, Def::Type(_)) { self.members(home) } else { &[] };
                Written {
                    declared: Declared::Once(Arc::clone(&item.header)),
                    methods: method_names(def, members),
                    macro_item: item.header.is_macro().then(|| Arc::clone(item)),
                }
            }
            _ => Written { declared: Declared::Unknowably, ..Written::default() },
        }
    }

    fn update_entry(&mut self, db: &mut Database, index: Index, def: Def, changes: &mut Changes) {
        match self.homes(def).len() {
            0 => _ = (self.homes.remove(&def), self.repeated.remove(&def)),
            1 => _ = self.repeated.remove(&def),
            _ => _ = self.repeated.insert(def),
        }
        self.catalogue.update(def, self.homes.contains_key(&def));
        let written = self.written(def);
        let Some(entry) = index.existing_entry(db, def) else {
            changes.note(def, &Declared::No, &written.declared);
            index.insert(db, def, written);
            return;
        };
        let Written { declared, methods, macro_item } = written;
        let is_same = *entry.declared(db) == declared && *entry.methods(db) == methods;
        if is_same && *entry.macro_item(db) == macro_item {
            return;
        }
        changes.note(def, entry.declared(db), &declared);
        if *entry.declared(db) != declared {
            entry.set_declared(db).to(declared);
        }
        if *entry.methods(db) != methods {
            entry.set_methods(db).to(methods);
        }
        if *entry.macro_item(db) != macro_item {
            entry.set_macro_item(db).to(macro_item);
        }
    }

    /// A signature changes with the meaning of the names in it.
    fn add_mentions(&self, changes: &mut Changes) {
        if changes.meanings.is_empty() {
            return;
        }
        for item in self.items.values().flatten() {
            if item.header.mentions(&|name| changes.meanings.contains(&name)) {
                match item.def {
                    Def::Function(name) => changes.functions.push(name),
                    other => _ = changes.types.insert(other.top_level_name()),
                }
            }
        }
    }
}

impl Changes {
    fn note(&mut self, def: Def, old: &Declared, new: &Declared) {
        match def {
            Def::Main | Def::Function(_) => self.functions.push(def.name()),
            Def::Method { owner, .. } | Def::Attribute { owner, .. } => {
                _ = self.types.insert(owner)
            }
            Def::Type(name) => {
                self.types.insert(name);
                let kind = |it: &Declared| {
                    (std::mem::discriminant(it), it.header().map(Header::is_protocol))
                };
                if kind(old) != kind(new) {
                    self.meanings.insert(name);
                }
                let heir = |declared: &Declared| match declared {
                    Declared::Once(header) if !header.parents().is_empty() => {
                        Some(Arc::clone(header))
                    }
                    _ => None,
                };
                if heir(old) != heir(new) {
                    self.heirs.push((name, heir(new)));
                }
            }
        }
    }
}

/// A type changes with what it inherits.
fn add_descendants(heirs: &FxHashMap<Name, Arc<Header>>, types: &mut FxHashSet<Name>) {
    if types.is_empty() {
        return;
    }
    let mut children = FxHashMap::<Name, SmallVec<[Name; 2]>>::default();
    for (&heir, header) in heirs {
        header.parents().iter().for_each(|&parent| children.entry(parent).or_default().push(heir));
    }
    let mut pending: Vec<Name> = types.iter().copied().collect();
    while let Some(parent) = pending.pop() {
        pending.extend(
            children.get(&parent).into_iter().flatten().filter(|&&child| types.insert(child)),
        );
    }
}

//! From the entries that an edit has changed to all the names whose meaning it may have changed.

use std::sync::Arc;

use hulk_source::Database;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::Setter;
use smallvec::SmallVec;

use crate::build::{Declared, Index};
use crate::collect::{Header, Item};
use crate::def::Def;
use crate::name::{Name, NameSet};

#[derive(Default)]
pub(super) struct Changes {
    functions: Vec<Name>,
    /// Types and protocols whose header or members changed.
    types: FxHashSet<Name>,
    /// Those of them whose name now means another kind of thing, or nothing.
    meanings: FxHashSet<Name>,
    /// Those of them whose parents changed, with the new header if it has any.
    heirs: Vec<(Name, Option<Arc<Header>>)>,
}

impl Changes {
    pub(super) fn note(&mut self, def: Def, old: &Declared, new: &Declared) {
        match def {
            Def::Main | Def::Function(_) => self.functions.push(def.name()),
            Def::Method { owner, .. } | Def::Attribute { owner, .. } => {
                self.types.insert(owner);
            }
            Def::Type(name) => {
                self.types.insert(name);
                let kind = |it: &Declared| {
                    (std::mem::discriminant(it), it.header().map(Header::is_protocol))
                };
                if kind(old) != kind(new) {
                    self.meanings.insert(name);
                }
                if heir(old) != heir(new) {
                    self.heirs.push((name, heir(new)));
                }
            }
        }
    }

    /// Updates the heirs, and returns the top-level names that may now mean something else.
    pub(super) fn finish<'a>(
        mut self,
        db: &mut Database,
        index: Index,
        items: impl Iterator<Item = &'a Arc<Item>>,
    ) -> NameSet {
        if !self.heirs.is_empty() {
            let mut heirs = FxHashMap::clone(index.heirs(db));
            for (name, header) in self.heirs.drain(..) {
                match header {
                    Some(header) => heirs.insert(name, header),
                    None => heirs.remove(&name),
                };
            }
            index.set_heirs(db).to(Arc::new(heirs));
        }
        self.add_mentions(items);
        add_descendants(index.heirs(db), &mut self.types);
        self.functions.into_iter().chain(self.types).collect()
    }

    /// A signature changes with the meaning of the names in it.
    fn add_mentions<'a>(&mut self, items: impl Iterator<Item = &'a Arc<Item>>) {
        if self.meanings.is_empty() {
            return;
        }
        for item in items {
            if item.header.mentions(&|name| self.meanings.contains(&name)) {
                match item.def {
                    Def::Function(name) => self.functions.push(name),
                    other => _ = self.types.insert(other.top_level_name()),
                }
            }
        }
    }
}

/// The header, if it names a parent.
pub(super) fn heir(declared: &Declared) -> Option<Arc<Header>> {
    match declared {
        Declared::Once(header) if !header.parents().is_empty() => Some(Arc::clone(header)),
        _ => None,
    }
}

/// A type changes with what it inherits.
fn add_descendants(heirs: &FxHashMap<Name, Arc<Header>>, types: &mut FxHashSet<Name>) {
    if types.is_empty() {
        return;
    }
    let mut children = FxHashMap::<Name, SmallVec<[Name; 2]>>::default();
    for (&heir, header) in heirs {
        for &parent in header.parents() {
            children.entry(parent).or_default().push(heir);
        }
    }
    let mut pending: Vec<Name> = types.iter().copied().collect();
    while let Some(parent) = pending.pop() {
        for &child in children.get(&parent).into_iter().flatten() {
            if types.insert(child) {
                pending.push(child);
            }
        }
    }
}

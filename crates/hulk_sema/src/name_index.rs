//! Looks a program's declarations up by how they are spelt, for hints and for completion.

mod mentions;
mod trie;

use std::sync::{Arc, OnceLock};

use hulk_hir::build::{Declarations, built_in_items};
use hulk_hir::collect::CollectedFile;
use hulk_hir::def::Def;
use hulk_hir::name::{Name, NameSet};
use hulk_source::SourceFile;
pub use mentions::Mention;
use mentions::Mentions;
use rustc_hash::{FxHashMap, FxHashSet};
pub(crate) use trie::Trie;

/// A function and a type may have the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Functions, macros and constants.
    Values,
    /// Types and protocols.
    Types,
}

impl Namespace {
    pub(crate) fn contains(self, def: Def) -> bool {
        matches!(
            (self, def),
            (Namespace::Values, Def::Function(_)) | (Namespace::Types, Def::Type(_))
        )
    }

    /// The names that every program has, as a program would write them.
    pub(crate) fn built_in_names(self) -> impl Iterator<Item = Name> {
        let fixed: &[Name] = match self {
            Namespace::Values => &[Name::PI, Name::E],
            Namespace::Types => &[Name::OBJECT, Name::NUMBER, Name::STRING, Name::BOOLEAN],
        };
        let prelude = built_in_items().iter().filter(move |item| self.contains(item.def));
        prelude.map(|item| Name::new(item.def.name().as_str())).chain(fixed.iter().copied())
    }
}

/// Each part is built on first use, which the check of a correct program seldom comes to.
#[derive(Default)]
pub(crate) struct NameIndex {
    /// By [`Namespace`].
    top_level: [OnceLock<Trie>; 2],
    method_owners: OnceLock<FxHashMap<Name, FxHashSet<Name>>>,
    mentions: OnceLock<Mentions>,
}

impl NameIndex {
    /// Call it for each declaration that has come or gone, once `declarations` show that.
    pub(crate) fn update(&mut self, def: Def, declarations: &Declarations) {
        let is_declared = !declarations.places(def).is_empty();
        for namespace in [Namespace::Values, Namespace::Types] {
            if let Some(trie) = self.top_level[namespace as usize].get_mut()
                && is_listed(namespace, def)
            {
                if is_declared { trie.insert(def.name()) } else { trie.remove(def.name()) }
            }
        }
        if let (Some(index), Def::Method { owner, name }) = (self.method_owners.get_mut(), def) {
            let owners = index.entry(name).or_default();
            _ = if is_declared { owners.insert(owner) } else { owners.remove(&owner) };
        }
    }

    /// Takes in edited files, and removed ones as `None`. Returns the names that have gained their
    /// first mention or lost their last.
    pub(crate) fn update_mentions(
        &mut self,
        edits: &[(SourceFile, Option<Arc<CollectedFile>>)],
    ) -> NameSet {
        let Some(mentions) = self.mentions.get_mut() else { return NameSet::EMPTY };
        let mut changed = Vec::new();
        for (file, contents) in edits {
            changed
                .extend(mentions.set_file(*file, contents.as_ref().map_or(&[], |it| it.items())));
        }
        NameSet::from_unsorted(&mut changed)
    }

    /// Builds every part now, so that no later search has to.
    pub(crate) fn build(&self, declarations: &Declarations) {
        self.top_level(Namespace::Values, declarations);
        self.top_level(Namespace::Types, declarations);
        self.all_method_owners(declarations);
        self.mentions(declarations);
    }

    pub(crate) fn mentions(&self, declarations: &Declarations) -> &Mentions {
        self.mentions.get_or_init(|| {
            let mut mentions = Mentions::default();
            for (file, collected) in declarations.files() {
                mentions.set_file(file, collected.items());
            }
            mentions
        })
    }

    /// The program's own names, without the built-in ones.
    pub(crate) fn top_level(&self, namespace: Namespace, declarations: &Declarations) -> &Trie {
        self.top_level[namespace as usize].get_or_init(|| {
            let mut trie = Trie::default();
            for def in declarations.defs().filter(|def| is_listed(namespace, *def)) {
                trie.insert(def.name());
            }
            trie
        })
    }

    /// The types and protocols that declare a method of this name, in no order.
    pub(crate) fn method_owners(
        &self,
        method: Name,
        declarations: &Declarations,
    ) -> impl Iterator<Item = Name> + use<'_> {
        self.all_method_owners(declarations).get(&method).into_iter().flatten().copied()
    }

    fn all_method_owners(&self, declarations: &Declarations) -> &FxHashMap<Name, FxHashSet<Name>> {
        self.method_owners.get_or_init(|| {
            let mut index = FxHashMap::<Name, FxHashSet<Name>>::default();
            for def in declarations.defs() {
                if let Def::Method { owner, name } = def {
                    index.entry(name).or_default().insert(owner);
                }
            }
            index
        })
    }
}

fn is_listed(namespace: Namespace, def: Def) -> bool {
    namespace.contains(def) && def.name() != Name::MISSING
}

//! What differs between two checks of a program.

use hulk_hir::build::{DeclarationChanges, DeclarationPlace, Declarations};
use hulk_hir::def::Def;
use hulk_hir::name::NameSet;
use hulk_source::SourceFile;
use hulk_types::infer::Published;
use rustc_hash::FxHashMap;

use crate::Namespace;
use crate::dependencies::Fingerprint;

/// It has one field for each kind of thing that a [`Tracked`](crate::Tracked) value can depend on.
#[derive(Default)]
pub struct Changes {
    /// The top-level names whose declarations, subtypes or inferred types may differ.
    pub(crate) names: NameSet,
    /// The top-level names in which the reasons for an inferred type may differ.
    pub(crate) evidence: NameSet,
    /// The names for which a search of the whole program may find something else.
    pub(crate) searches: NameSet,
    /// The functions, macros, types and protocols that have come or gone.
    pub(crate) top_level: Vec<Def>,
    /// Each edited file, with how many of its first declarations have neither changed nor moved.
    pub(crate) undisturbed: FxHashMap<SourceFile, usize>,
    /// Of all the above, once they are complete.
    pub(crate) fingerprint: Fingerprint,
}

impl Changes {
    /// `declarations` are as they stand after `changes`.
    pub(crate) fn add_declarations(
        &mut self,
        changes: DeclarationChanges,
        declarations: &Declarations,
    ) {
        let DeclarationChanges { names, added_or_removed, parents, undisturbed } = changes;
        for (file, count) in undisturbed {
            self.undisturbed.entry(file).and_modify(|it| *it = count.min(*it)).or_insert(count);
        }
        // A third copy of a declaration changes no entry, yet it is one more place to point at.
        let placed = added_or_removed.iter().map(|def| def.top_level_name());
        self.names.add_all(names.iter().chain(parents).chain(placed).collect());

        let is_method = |def: &&Def| matches!(def, Def::Method { .. });
        let methods = added_or_removed.iter().filter(is_method).map(|def| def.name());
        let mains = declarations.places(Def::Main).iter().filter(|main| self.disturbs(**main));
        let variables = mains.flat_map(|&main| declarations.item(main).body.locals.values());
        let searches = methods.chain(variables.map(|variable| variable.name)).collect();
        self.searches.add_all(searches);

        let is_top_level = |def: &Def| matches!(def, Def::Function(_) | Def::Type(_));
        self.top_level.extend(added_or_removed.into_iter().filter(is_top_level));
    }

    pub(crate) fn add_inference(&mut self, Published { types, evidence }: Published) {
        self.names.add_all(types);
        self.evidence.add_all(evidence);
    }

    /// Call it when nothing more will be added.
    pub(crate) fn seal(mut self) -> Changes {
        let all = &mut self.fingerprint;
        all.add_all(self.names.iter().chain(self.evidence.iter()).chain(self.searches.iter()));
        all.add_all(self.undisturbed.keys());
        let has_changed = |it: &Namespace| self.top_level.iter().any(|&def| it.contains(def));
        all.add_all([Namespace::Values, Namespace::Types].into_iter().filter(has_changed));
        self
    }

    /// Whether the file has been edited, added or removed.
    pub fn has_edited(&self, file: SourceFile) -> bool {
        self.undisturbed.contains_key(&file)
    }

    /// Whether something else may be at `place` now, or the same thing at other offsets.
    pub(crate) fn disturbs(&self, place: DeclarationPlace) -> bool {
        self.undisturbed.get(&place.file).is_some_and(|&count| place.position >= count)
    }
}

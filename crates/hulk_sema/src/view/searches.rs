//! Questions about the whole program. Each is answered from an index, and none by a scan.

use hulk_hir::collect::Local;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_source::{Span, closest_name};

use super::View;
use crate::dependencies::Spelling;
use crate::name_index::Trie;
use crate::{Mention, Namespace};

impl<'a> View<'a> {
    /// The declared or built-in name that `wrong` was most likely meant to be.
    pub fn closest_name(&self, namespace: Namespace, wrong: Name) -> Option<Name> {
        let declared = self.top_level_names(namespace).candidates_for(wrong);
        let candidates = declared.into_iter().chain(namespace.built_in_names());
        let closest = closest_name(wrong.as_str(), candidates.map(Name::as_str)).map(Name::new);
        self.record(|it| it.rest.spellings.push(Spelling { namespace, wrong, closest }));
        closest
    }

    /// The types and protocols that declare a method of this name, in no order.
    pub fn method_owners(&self, method: Name) -> impl Iterator<Item = Name> + use<'a> {
        self.record(|recording| recording.searches.push(method));
        self.program.name_index().method_owners(method, self.declarations)
    }

    /// Whether any declaration of the program uses a name in this way.
    pub fn is_mentioned(&self, mention: Mention) -> bool {
        self.record(|recording| recording.searches.push(mention.name()));
        self.program.name_index().mentions(self.declarations).contains(mention)
    }

    /// The types that name `parent` as their parent, or the protocols that extend it, in no order.
    pub fn subtypes(&self, parent: Name) -> impl Iterator<Item = Name> + use<'a> {
        self.world.note(parent);
        self.program.indexer().subtypes(parent)
    }

    /// Where the main expression first declares a variable of this name.
    pub fn main_variable(&self, name: Name) -> Option<Span> {
        // Not through `place_of`: while the answer is no, other edits to the main expression do not
        // matter.
        self.world.note(Name::MAIN);
        self.record(|recording| recording.searches.push(name));
        let &[main] = self.declarations.places(Def::Main) else { return None };
        let is_it = |local: &&Local| local.name == name;
        let variable = self.declarations.item(main).body.locals.values().find(is_it)?;
        Some(self.span(main, variable.site))
    }

    pub(crate) fn top_level_names(&self, namespace: Namespace) -> &'a Trie {
        self.program.name_index().top_level(namespace, self.declarations)
    }
}

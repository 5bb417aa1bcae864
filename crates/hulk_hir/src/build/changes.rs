//! What an edit has changed about a program's declarations.

use std::sync::Arc;

use hulk_source::SourceFile;
use rustc_hash::FxHashMap;

use super::declarations::{items_of, members_of_first};
use crate::collect::{CollectedFile, Item};
use crate::def::Def;
use crate::name::{Name, NameSet};

#[derive(Default)]
pub struct DeclarationChanges {
    /// The top-level names about which a [`World`](super::World) may now answer differently.
    pub names: NameSet,
    /// What has come into a file or left it.
    pub added_or_removed: Vec<Def>,
    /// The types and protocols that have gained or lost a direct subtype.
    pub parents: Vec<Name>,
    /// Each edited file, with how many of its first declarations have neither changed nor moved.
    pub undisturbed: Vec<(SourceFile, usize)>,
}

impl DeclarationChanges {
    /// Records how two versions of a file differ, and returns what may need another entry for it.
    pub(super) fn compare(
        &mut self,
        file: SourceFile,
        old: Option<&CollectedFile>,
        new: Option<&CollectedFile>,
    ) -> Vec<Def> {
        let (old_items, new_items) = (items_of(old), items_of(new));
        let same_start = common_length(old_items.iter(), new_items.iter());
        let (old_rest, new_rest) = (&old_items[same_start..], &new_items[same_start..]);
        let same_end = common_length(old_rest.iter().rev(), new_rest.iter().rev());
        let old_middle = &old_rest[..old_rest.len() - same_end];
        let new_middle = &new_rest[..new_rest.len() - same_end];

        let unmoved = old.zip(new).map_or(0, |(old, new)| {
            common_length(old.source_maps().iter(), new.source_maps().iter())
        });
        self.undisturbed.push((file, same_start.min(unmoved)));

        let mut balance = FxHashMap::<Def, isize>::default();
        for (items, count) in [(old_middle, -1), (new_middle, 1)] {
            for item in items {
                *balance.entry(item.def).or_default() += count;
            }
        }
        self.added_or_removed.extend(balance.iter().filter(|it| *it.1 != 0).map(|it| *it.0));

        // A type's entry lists its methods, and a member's entry depends on its type being sound.
        let mut touched: Vec<Def> = balance.keys().copied().collect();
        touched.extend(balance.keys().filter_map(|def| def.owner()).map(Def::Type));
        for position in 0..new_middle.len() {
            touched.extend(members_of_first(&new_rest[position..]).iter().map(|it| it.def));
        }
        touched
    }
}

/// How many values two sequences have in common before they first differ.
fn common_length<T: PartialEq>(a: impl Iterator<Item = T>, b: impl Iterator<Item = T>) -> usize {
    a.zip(b).take_while(|(a, b)| a == b).count()
}

/// The names in the annotations of `items`.
pub(super) fn type_mentions(items: &[Arc<Item>]) -> NameSet {
    items.iter().flat_map(|item| &item.type_mentions).map(|mention| mention.name).collect()
}

//! Which file declares what, and where in it.
//!
//! This is a plain table that the driver owns. No query may read it, since every edit changes it.

use std::sync::Arc;

use hulk_source::SourceFile;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::collect::{CollectedFile, Item, SourceMap};
use crate::def::Def;
use crate::def_map::DefMap;

/// Where a declaration is: its file, and its position among the file's items.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DeclarationPlace {
    pub file: SourceFile,
    pub position: usize,
}

#[derive(Default)]
pub struct Declarations {
    files: FxHashMap<SourceFile, Arc<CollectedFile>>,
    places: DefMap<SmallVec<[DeclarationPlace; 1]>>,
    /// Those that have more than one place.
    repeated: FxHashSet<Def>,
}

impl Declarations {
    /// Each file comes with what its items declare, which spares a look at each of them.
    pub(super) fn new(files: &[(SourceFile, Arc<CollectedFile>, Vec<Def>)]) -> Declarations {
        let places = DefMap::with_room_for(files.iter().flat_map(|(.., defs)| defs).copied());
        let mut declarations = Declarations { places, ..Declarations::default() };
        for &(file, ref collected, ref defs) in files {
            declarations.files.insert(file, Arc::clone(collected));
            for (position, &def) in defs.iter().enumerate() {
                declarations.add_place(def, DeclarationPlace { file, position });
            }
        }
        declarations
    }

    /// Gives `file` new contents, or none if it has left the program. Returns those that it had.
    pub(super) fn replace(
        &mut self,
        file: SourceFile,
        new: Option<Arc<CollectedFile>>,
    ) -> Option<Arc<CollectedFile>> {
        let old = self.files.remove(&file);
        let (old_items, new_items) = (items_of(old.as_deref()), items_of(new.as_deref()));
        let unmoved = old_items.iter().zip(new_items).take_while(|(a, b)| a.def == b.def).count();
        for (position, item) in old_items.iter().enumerate().skip(unmoved) {
            self.remove_place(item.def, DeclarationPlace { file, position });
        }
        for (position, item) in new_items.iter().enumerate().skip(unmoved) {
            self.add_place(item.def, DeclarationPlace { file, position });
        }
        self.files.extend(new.map(|new| (file, new)));
        old
    }

    fn add_place(&mut self, def: Def, place: DeclarationPlace) {
        let places = self.places.entry(def).or_default();
        places.push(place);
        if places.len() > 1 {
            self.repeated.insert(def);
        }
    }

    fn remove_place(&mut self, def: Def, place: DeclarationPlace) {
        let places = self.places.entry(def).or_default();
        places.retain(|it| *it != place);
        match places.len() {
            0 => self.places.remove(def),
            1 => _ = self.repeated.remove(&def),
            _ => {}
        }
    }

    /// Empty for a built-in. More than one is a mistake, and they are in no order.
    pub fn places(&self, def: Def) -> &[DeclarationPlace] {
        self.places.get(def).map_or(&[], |places| places)
    }

    pub fn file(&self, file: SourceFile) -> &CollectedFile {
        &self.files[&file]
    }

    pub fn files(&self) -> impl Iterator<Item = (SourceFile, &CollectedFile)> {
        self.files.iter().map(|(&file, collected)| (file, &**collected))
    }

    pub fn item(&self, place: DeclarationPlace) -> &Arc<Item> {
        &self.file(place.file).items()[place.position]
    }

    pub fn source_map(&self, place: DeclarationPlace) -> &SourceMap {
        &self.file(place.file).source_maps()[place.position]
    }

    /// The members of the type or protocol at `place`, in order.
    pub fn members(&self, place: DeclarationPlace) -> &[Arc<Item>] {
        members_of_first(&self.file(place.file).items()[place.position..])
    }

    /// Everything that is declared, in no order.
    pub fn defs(&self) -> impl Iterator<Item = Def> {
        self.places.keys()
    }

    /// What is declared more than once, in no order.
    pub fn repeated(&self) -> impl Iterator<Item = Def> {
        self.repeated.iter().copied()
    }
}

/// A file that is not in the program has none.
pub(super) fn items_of(file: Option<&CollectedFile>) -> &[Arc<Item>] {
    file.map_or(&[], CollectedFile::items)
}

/// The members of the first of `items`, which directly follow it if it is a type or protocol.
pub(super) fn members_of_first(items: &[Arc<Item>]) -> &[Arc<Item>] {
    let rest = if matches!(items[0].def, Def::Type(_)) { &items[1..] } else { &[] };
    &rest[..rest.iter().take_while(|item| item.def.owner().is_some()).count()]
}

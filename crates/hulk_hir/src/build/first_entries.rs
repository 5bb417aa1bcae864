//! Makes the entries of a program's first check, a file to each core.
//!
//! This is tuning only: the outcome is what [`Indexer::apply`](super::Indexer::apply) would make of
//! the same files. A file's entries are made right after it is parsed, while its items are still in
//! that core's cache, on the guess that no other file declares the same names. The indexer then
//! corrects the few for which that was wrong.

use std::sync::Arc;

use hulk_source::{Db, Interrupted, SourceFile, join, par_map};

use super::declarations::members_of_first;
use super::entry::{Written, is_sound_type};
use super::inheritance::Inheritance;
use super::{Declarations, Declared, Entry, Index};
use crate::collect::{CollectedFile, collect_file};
use crate::def::Def;
use crate::def_map::DefMap;

pub(super) struct FirstEntries {
    pub(super) declarations: Declarations,
    pub(super) entries: DefMap<Entry>,
    pub(super) inheritance: Inheritance,
}

impl FirstEntries {
    pub(super) fn of(
        db: &dyn Db,
        index: Index,
        files: &[SourceFile],
    ) -> Result<FirstEntries, Interrupted> {
        let made = par_map(db, files, |db, &file| {
            let collected = Arc::clone(collect_file(db, file));
            let (defs, entries) = entries_of_file(db, index, &collected);
            ((file, collected, defs), entries)
        })?;
        let (files, entries): (Vec<_>, Vec<_>) = made.into_iter().unzip();
        let defs = || files.iter().flat_map(|(.., defs)| defs).copied();
        let tabulate = || {
            let mut table = DefMap::with_room_for(defs());
            for (def, &entry) in defs().zip(entries.iter().flatten()) {
                table.insert(def, entry);
            }
            table
        };
        let (declarations, entries) = join(|| Declarations::new(&files), tabulate);

        let mut inheritance = Inheritance::default();
        for def in defs() {
            if let Def::Type(name) = def
                && let Some(entry) = entries.get(def)
            {
                inheritance.update(name, &Declared::No, entry.declared(db));
            }
        }
        Ok(FirstEntries { declarations, entries, inheritance })
    }
}

fn entries_of_file(db: &dyn Db, index: Index, file: &CollectedFile) -> (Vec<Def>, Vec<Entry>) {
    let (items, mut is_in_sound_type) = (file.items(), false);
    let entry = |position: usize| {
        let item = &items[position];
        if item.def.owner().is_none() {
            is_in_sound_type = is_sound_type(item);
        }
        let written = Written::once(item, members_of_first(&items[position..]), is_in_sound_type);
        (item.def, Entry::of(db, index, item.def, written))
    };
    (0..items.len()).map(entry).unzip()
}

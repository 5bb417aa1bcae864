//! Goes through a file's declarations with their data fetched into the cache ahead of time.
//!
//! This is tuning only: [`prefetched_declarations`] yields just what [`file_declarations`] holds.

use std::sync::Arc;

use hulk_source::Db;

use super::{Declaration, Entry, Index, ProgramFile, file_declarations};
use crate::collect::{Item, collect_file};
use crate::prefetch::{GROUP, prefetch, prefetch_list};

/// Call it outside any query, which would come to depend on all that is fetched.
pub fn prefetched_declarations(
    db: &dyn Db,
    file: ProgramFile,
) -> impl Iterator<Item = Declaration<'_>> {
    let items = collect_file(db, file.source(db)).items();
    for item in items {
        prefetch(&**item);
    }
    prefetch_entries(db, file.index(db), items);
    let groups = file_declarations(db, file).chunks(GROUP).zip(items.chunks(GROUP));
    groups.flat_map(|(declarations, items)| {
        for item in items {
            prefetch_list(item.body.exprs.values());
            prefetch_list(item.body.locals.values());
        }
        declarations.iter().copied()
    })
}

/// Each step asks for what the one before has made it possible to find.
fn prefetch_entries(db: &dyn Db, index: Index, items: &[Arc<Item>]) {
    let table = index.first_entries(db);
    table.prefetch(items.iter().map(|item| item.def).step_by(GROUP));
    let entries: Vec<Entry> = items.iter().filter_map(|it| table.get(it.def).copied()).collect();
    let headings: Vec<_> = entries.iter().map(|entry| entry.heading(db)).collect();
    for &heading in &headings {
        prefetch(heading);
    }
    let signatures = headings.iter().filter_map(|heading| heading.plain_signature.as_ref());
    for slot in signatures.filter_map(|signature| signature.result.slot()) {
        prefetch(&*slot);
    }
}

//! What each directory holds, remembered from one scan to the next.
//!
//! A directory's time of change moves whenever an entry comes, goes or is renamed. While it stands
//! still, the old listing is true. So a scan costs one `stat` for each directory, however many
//! unrelated files lie in them.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::sync::Arc;
use std::{fs, io};

use rustc_hash::FxHashMap;

use crate::read::Stamp;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum EntryKind {
    File,
    Directory,
    Link,
}

impl EntryKind {
    /// `None` for a pipe or a device.
    pub(super) fn of(file_type: fs::FileType) -> Option<EntryKind> {
        match file_type {
            _ if file_type.is_file() => Some(EntryKind::File),
            _ if file_type.is_dir() => Some(EntryKind::Directory),
            _ => file_type.is_symlink().then_some(EntryKind::Link),
        }
    }
}

pub(super) type Entries = Arc<[(OsString, EntryKind)]>;

#[derive(Default)]
pub(crate) struct Listings {
    current: FxHashMap<OsString, (Stamp, Entries)>,
    /// Those of the scan before. What this scan does not ask for is then dropped.
    previous: FxHashMap<OsString, (Stamp, Entries)>,
}

impl Listings {
    pub(super) fn start_scan(&mut self) {
        self.previous = std::mem::take(&mut self.current);
    }

    /// The directories and links in `directory`, and the files that `is_wanted`, in no order.
    pub(super) fn list(
        &mut self,
        directory: &Path,
        is_wanted: impl Fn(&OsStr) -> bool,
    ) -> io::Result<Entries> {
        // Stamped first: a change in between then costs a second listing, and is not lost.
        let stamp = Stamp::of_directory(directory);
        let key = directory.as_os_str();
        let known = self.previous.remove_entry(key).or_else(|| self.current.remove_entry(key));
        let (key, entries) = match known {
            Some((key, (old, entries))) if Some(old) == stamp => (key, entries),
            _ => {
                let entries = fs::read_dir(directory)?.flatten().filter_map(|entry| {
                    let (name, kind) = (entry.file_name(), EntryKind::of(entry.file_type().ok()?)?);
                    (kind != EntryKind::File || is_wanted(&name)).then_some((name, kind))
                });
                (key.to_owned(), entries.collect())
            }
        };
        if let Some(stamp) = stamp {
            self.current.insert(key, (stamp, Arc::clone(&entries)));
        }
        Ok(entries)
    }
}

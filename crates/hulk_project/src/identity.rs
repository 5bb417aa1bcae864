//! When two paths are one file.
//!
//! `src/lib.hulk`, `link-to-src/lib.hulk` and, on a disk that ignores letter case, `SRC/Lib.hulk`
//! all name the same text. Whatever must agree on that text, such as an editor's buffer, an event
//! and the program that holds the file, compares identities and never the paths as they were spelt.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The path of a file with every link resolved, as the system itself spells it.
///
/// It is no inode number, since editors save by putting a new file in the place of the old one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Identity(Arc<Path>);

impl Identity {
    /// The file need not exist.
    pub(crate) fn of(path: &Path) -> Identity {
        Identity(fs::canonicalize(path).unwrap_or_else(|_| locate(path)).into())
    }

    /// For a path that is known to be resolved, or a name that is on no disk.
    pub(crate) fn of_resolved(path: impl Into<Arc<Path>>) -> Identity {
        Identity(path.into())
    }

    pub(crate) fn path(&self) -> &Path {
        &self.0
    }
}

/// Like an [`Identity`], except that a link at the end of `path` stands for itself.
pub(crate) fn locate(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let resolved =
        absolute.ancestors().skip(usize::from(absolute.is_symlink())).find_map(|above| {
            Some((fs::canonicalize(above).ok()?, absolute.strip_prefix(above).ok()?))
        });
    match resolved {
        Some((above, rest)) => above.components().chain(rest.components()).collect(),
        None => absolute,
    }
}

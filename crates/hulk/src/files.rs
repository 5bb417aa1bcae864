//! Replaces a file so that, whatever happens, it holds either all the old bytes or all the new.

use std::fs::{self, File};
use std::io;
use std::path::Path;

/// Who may do what with the new file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    /// As with the old one, which is somebody's work: if that is read-only, it stays as it is.
    Unchanged,
    Executable,
}

pub(crate) fn replace(
    path: &Path,
    access: Access,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    // A link stays a link.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device such as /dev/null must not be replaced, and a directory gives its error.
        return write(&mut File::options().write(true).open(&path)?);
    }
    let old = old.filter(|_| access == Access::Unchanged);
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }

    // Its name is hidden, so that a watcher takes no notice of it.
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if access == Access::Executable {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o777));
    }
    let mut draft = builder.tempfile_in(path.parent().unwrap_or(&path))?;
    write(draft.as_file_mut())?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and only root needs to.
            let _ = fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
        }
        draft.as_file().set_permissions(old.permissions())?;
        draft.as_file().sync_data()?;
    }
    draft.persist(&path)?;
    Ok(())
}

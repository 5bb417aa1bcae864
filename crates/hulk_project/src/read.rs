//! The one place where source is read: the size limit, decoding, and telling that a file changed.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, SystemTime};

use hulk_source::{Decoded, Undecodable, decode};

pub(crate) const SIZE_LIMIT: u64 = 64 << 20;

/// Some file systems keep times this coarsely, so a younger file can change and keep its stamp.
const COARSEST_CLOCK: Duration = Duration::from_secs(2);

/// Why a file gave no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unreadable {
    Io(io::ErrorKind),
    /// The size of a stream is not known.
    TooLarge(Option<u64>),
    NotText(Undecodable),
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Unreadable {
        Unreadable::Io(error.kind())
    }
}

pub fn read_source(path: &Path) -> Result<Decoded, Unreadable> {
    let file = File::open(path)?;
    match file.metadata()?.len() {
        size if size > SIZE_LIMIT => Err(Unreadable::TooLarge(Some(size))),
        size => read_with_capacity(file, size as usize),
    }
}

pub fn read_stream(stream: impl Read) -> Result<Decoded, Unreadable> {
    read_with_capacity(stream, 0)
}

fn read_with_capacity(stream: impl Read, capacity: usize) -> Result<Decoded, Unreadable> {
    let mut bytes = Vec::with_capacity(capacity);
    stream.take(SIZE_LIMIT + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > SIZE_LIMIT {
        return Err(Unreadable::TooLarge(None));
    }
    decode(bytes).map_err(Unreadable::NotText)
}

/// What the system tells of a file without reading it. While that stays the same, so does its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stamp {
    File {
        size: u64,
        changed: SystemTime,
        inode: u64,
    },
    /// A pipe or a device, which can be read only once.
    Stream,
}

impl Stamp {
    /// `None` if the file is gone, or so young that its stamp proves nothing.
    pub(crate) fn of(path: &Path) -> Option<Stamp> {
        let metadata = fs::metadata(path).ok()?;
        if !metadata.is_file() {
            return Some(Stamp::Stream);
        }
        Stamp::of_metadata(&metadata)
    }

    /// While a directory keeps its stamp, it has the same entries.
    pub(crate) fn of_directory(path: &Path) -> Option<Stamp> {
        Stamp::of_metadata(&fs::metadata(path).ok()?)
    }

    fn of_metadata(metadata: &Metadata) -> Option<Stamp> {
        let (changed, inode) = last_change_and_inode(metadata)?;
        let is_young = changed.elapsed().is_ok_and(|age| age < COARSEST_CLOCK);
        (!is_young).then_some(Stamp::File { size: metadata.len(), changed, inode })
    }
}

/// Tools such as `cp -p` can set the time of modification, but not that of the last change.
#[cfg(unix)]
fn last_change_and_inode(metadata: &Metadata) -> Option<(SystemTime, u64)> {
    use std::os::unix::fs::MetadataExt;
    let since_epoch =
        Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?);
    Some((SystemTime::UNIX_EPOCH.checked_add(since_epoch)?, metadata.ino()))
}

#[cfg(not(unix))]
fn last_change_and_inode(metadata: &Metadata) -> Option<(SystemTime, u64)> {
    Some((metadata.modified().ok()?, 0))
}

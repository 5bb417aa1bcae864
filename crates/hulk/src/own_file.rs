//! The file that this process was started from, which `hulk` copies, and starts again.
//!
//! The system's word for it is not enough. Started as `ld.so ./hulk`, the process's executable is the
//! loader. After an upgrade, its path leads to another version, or nowhere. So the file is found
//! and opened once, at the start, and before it is copied it must prove to hold this program.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

/// Text that is in the file of this version of `hulk`, on every system, and in no other program's.
static FINGERPRINT: &str = concat!("\0This is hulk ", env!("CARGO_PKG_VERSION"), " itself.\0");

pub(crate) struct OwnFile {
    pub(crate) file: File,
    /// Where it was at the start.
    path: PathBuf,
    /// The system started a loader, which then loaded this file.
    #[cfg(target_os = "linux")]
    has_loader: bool,
}

/// The first call must come at the start of the process.
pub(crate) fn get() -> io::Result<&'static OwnFile> {
    static OWN_FILE: OnceLock<io::Result<OwnFile>> = OnceLock::new();
    let own = OWN_FILE.get_or_init(OwnFile::open).as_ref();
    own.map_err(|error| io::Error::new(error.kind(), error.to_string()))
}

/// A new process of this very program, or else of what is now at its path.
pub(crate) fn command() -> io::Result<Command> {
    // A program may be allowed to run and not to be read.
    get().map(OwnFile::command).or_else(|_| std::env::current_exe().map(Command::new))
}

impl OwnFile {
    pub(crate) fn contents(&self) -> io::Result<Vec<u8>> {
        let (mut file, mut contents) = (&self.file, Vec::new());
        file.rewind()?;
        file.read_to_end(&mut contents)?;
        // Opaque to the optimiser, which must leave the text in the file in one piece.
        let fingerprint = std::hint::black_box(FINGERPRINT).as_bytes();
        if memchr::memmem::find(&contents, fingerprint).is_none() {
            let path = self.path.display();
            return Err(io::Error::other(format!("`{path}` is another program")));
        }
        Ok(contents)
    }
}

#[cfg(not(target_os = "linux"))]
impl OwnFile {
    fn open() -> io::Result<OwnFile> {
        let path = std::env::current_exe()?;
        Ok(OwnFile { file: File::open(&path)?, path })
    }

    fn command(&self) -> Command {
        Command::new(&self.path)
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::ffi::OsStr;
    use std::fs::{self, File, Metadata};
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::fs::MetadataExt;
    use std::os::unix::process::CommandExt;
    use std::path::PathBuf;
    use std::process::Command;

    use super::{FINGERPRINT, OwnFile};

    /// What the system started. It can be opened and run even after it was replaced or deleted.
    const STARTED: &str = "/proc/self/exe";

    impl OwnFile {
        pub(super) fn open() -> io::Result<OwnFile> {
            let started = std::env::current_exe()?;
            let loaded = mapped_file(FINGERPRINT.as_ptr().addr()).filter(|path| *path != started);
            match loaded.and_then(|path| Some((File::open(&path).ok()?, path))) {
                Some((file, path)) => Ok(OwnFile { file, path, has_loader: true }),
                None => {
                    Ok(OwnFile { file: File::open(STARTED)?, path: started, has_loader: false })
                }
            }
        }

        pub(super) fn command(&self) -> Command {
            let inode =
                |metadata: io::Result<Metadata>| metadata.ok().map(|it| (it.dev(), it.ino()));
            // The path comes first, since `ps` shows a process by the name of its file.
            let path = match inode(fs::metadata(&self.path)) == inode(self.file.metadata()) {
                true => self.path.clone(),
                false if self.has_loader => {
                    format!("/proc/{}/fd/{}", std::process::id(), self.file.as_raw_fd()).into()
                }
                false => STARTED.into(),
            };
            let mut command;
            if self.has_loader {
                command = Command::new(STARTED);
                command.arg(path);
            } else {
                command = Command::new(path);
                command.arg0(&self.path);
            }
            command
        }
    }

    /// The file whose contents are at `address`, from lines of `START-END MODE ... /PATH`.
    fn mapped_file(address: usize) -> Option<PathBuf> {
        let maps = fs::read("/proc/self/maps").ok()?;
        maps.split(|&byte| byte == b'\n').find_map(|line| {
            let (fields, path) = line.split_at(line.iter().position(|&byte| byte == b'/')?);
            let (start, end) = str::from_utf8(fields).ok()?.split(' ').next()?.split_once('-')?;
            let [start, end] = [start, end].map(|number| usize::from_str_radix(number, 16).ok());
            (start?..end?).contains(&address).then(|| OsStr::from_bytes(path).into())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_that_holds_this_program_is_copied() {
        let mut own = OwnFile::open().unwrap();
        assert!(own.contents().is_ok());
        own.file = File::open(env!("CARGO")).unwrap();
        assert!(own.contents().unwrap_err().to_string().contains("is another program"));
    }
}

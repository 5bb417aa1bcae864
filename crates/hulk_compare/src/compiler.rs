//! A compiler under test, and one run of it on one case.

mod process;

use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

pub(crate) use process::{Ending, Outcome};

use crate::Error;
use crate::case::Case;

/// What a compiler writes. Only on Windows is the second name looked for.
const OUTPUT_NAMES: &[&str] = if cfg!(windows) { &["output", "output.exe"] } else { &["output"] };
const SET_ASIDE_ENDING: &str = "before-hulk-compare";

pub struct Compiler {
    /// As the user wrote it.
    pub(crate) name: PathBuf,
    executable: PathBuf,
    interface: Interface,
    /// If it runs in its own directory: the turn to use that, since it has only one `./output`.
    turn: Option<Arc<Mutex<()>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interface {
    /// `COMPILER FILE` writes `./output`.
    Compiler,
    /// `COMPILER FILE` runs the program.
    Interpreter,
}

/// The current directory of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Scratch,
    BesideExecutable,
}

/// Which process did something.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Compiler,
    Output,
    Interpreter,
}

/// What came of a case: how the last process that was started ended.
#[derive(Clone, Debug)]
pub(crate) struct Observation {
    pub(crate) stage: Stage,
    pub(crate) outcome: Outcome,
    /// The compiler succeeded, but `./output` cannot be started.
    pub(crate) missing_output: Option<io::ErrorKind>,
}

/// How long a process may run.
#[derive(Clone, Copy)]
pub(crate) struct Limit<'a> {
    pub(crate) time: Duration,
    pub(crate) interrupted: &'a AtomicBool,
}

impl Compiler {
    /// Finds each of `names` as a path or else, like a shell, on `PATH`.
    pub fn find_all(
        names: &[PathBuf],
        interface: Interface,
        place: Place,
    ) -> Result<Vec<Compiler>, Error> {
        let mut turns = std::collections::HashMap::<_, Arc<Mutex<()>>>::new();
        let find = |name: &PathBuf| {
            let cannot_run = |cause| Error::CannotRun { compiler: name.clone(), cause };
            let executable = locate(name).map_err(cannot_run)?;
            let directory = executable.parent().and_then(|it| it.canonicalize().ok());
            let turn = (place == Place::BesideExecutable)
                .then(|| turns.entry(directory).or_default().clone());
            Ok(Compiler { name: name.clone(), executable, interface, turn })
        };
        names.iter().map(find).collect()
    }

    pub(crate) fn observe(&self, case: &Case, limit: Limit<'_>) -> Result<Observation, Error> {
        let scratch = Scratch::new(&case.text)?;
        let _turn =
            self.turn.as_ref().map(|turn| turn.lock().unwrap_or_else(PoisonError::into_inner));
        let own_directory = self.executable.parent().filter(|_| self.turn.is_some());
        let compiles = self.interface == Interface::Compiler;
        let _borrowed =
            own_directory.filter(|_| compiles).map(BorrowedDirectory::new).transpose()?;
        let directory = own_directory.map_or(scratch.path(Scratch::WORK), Path::to_owned);

        let run = |program: &Path, arguments: &[OsString], input: Option<&str>| {
            let mut command = Command::new(program);
            command.args(arguments).current_dir(&directory);
            // What it leaves among temporary files then goes with the scratch directory.
            command.envs(
                ["TMPDIR", "TMP", "TEMP"].map(|name| (name, scratch.path(Scratch::TEMPORARY))),
            );
            let most_output = case.expected.output.as_ref().map_or(0, String::len);
            let mut outcome = process::run(command, input, most_output, limit)?;
            // The directory has a random name, which would make like messages differ.
            let prefix = scratch.path("").display().to_string();
            outcome.errors = outcome.errors.replace(&prefix, "");
            Ok::<_, io::Error>(outcome)
        };
        let failed = |cause: io::Error| match cause.kind() {
            io::ErrorKind::Interrupted => Error::Interrupted,
            _ => Error::CannotRun { compiler: self.name.clone(), cause },
        };

        let (source, input) = (scratch.path(Scratch::SOURCE).into(), case.input.as_deref());
        let outcome =
            run(&self.executable, &[source], input.filter(|_| !compiles)).map_err(failed)?;
        let stage = if compiles { Stage::Compiler } else { Stage::Interpreter };
        let first = Observation { stage, outcome, missing_output: None };
        if !compiles || case.expected.refusal().is_some() || !first.outcome.is_clean_success() {
            return Ok(first);
        }
        let written = OUTPUT_NAMES.iter().map(|name| directory.join(name)).find(|it| it.exists());
        match written
            .ok_or(io::ErrorKind::NotFound.into())
            .and_then(|output| run(&output, &[], input))
        {
            Ok(outcome) => Ok(Observation { stage: Stage::Output, outcome, missing_output: None }),
            Err(cause) if is_our_trouble(&cause) => Err(failed(cause)),
            Err(cause) => Ok(Observation { missing_output: Some(cause.kind()), ..first }),
        }
    }
}

/// Whether a process failed to start for a reason that is not its file's.
fn is_our_trouble(cause: &io::Error) -> bool {
    use io::ErrorKind::*;
    matches!(cause.kind(), Interrupted | WouldBlock | OutOfMemory | StorageFull | QuotaExceeded)
}

/// An absolute path, since a run has another current directory. A link stays a link: a script may
/// look for its files beside the name by which it was called.
fn locate(name: &Path) -> io::Result<PathBuf> {
    let is_bare = name.parent() == Some(Path::new(""));
    let search_path = std::env::var_os("PATH").filter(|_| is_bare).unwrap_or_default();
    let on_path = std::env::split_paths(&search_path).map(|directory| directory.join(name));
    let spellings =
        |path: PathBuf| [path.clone(), path.with_added_extension(std::env::consts::EXE_EXTENSION)];
    let found =
        [name.to_owned()].into_iter().chain(on_path).flat_map(spellings).find(|it| it.is_file());
    match found {
        Some(path) => std::path::absolute(path),
        None if name.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        None => Err(io::ErrorKind::NotFound.into()),
    }
}

/// A directory for one run, which is removed afterwards with all that it then holds.
struct Scratch(tempfile::TempDir);

impl Scratch {
    const SOURCE: &str = "program.hulk";
    const WORK: &str = "work";
    const TEMPORARY: &str = "tmp";

    fn new(source: &str) -> Result<Scratch, Error> {
        let make = || {
            let scratch = Scratch(tempfile::TempDir::with_prefix("hulk-compare-")?);
            fs::write(scratch.path(Scratch::SOURCE), source)?;
            fs::create_dir(scratch.path(Scratch::WORK))?;
            fs::create_dir(scratch.path(Scratch::TEMPORARY))?;
            Ok(scratch)
        };
        make().map_err(|cause| Error::CannotWrite { path: std::env::temp_dir(), cause })
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }
}

#[cfg(unix)]
impl Drop for Scratch {
    /// A directory without the permission to write could not be emptied.
    fn drop(&mut self) {
        use std::os::unix::fs::PermissionsExt;
        let mut directories = vec![self.0.path().to_owned()];
        while let Some(directory) = directories.pop() {
            if fs::symlink_metadata(&directory).is_ok_and(|it| it.is_dir()) {
                let _ = fs::set_permissions(&directory, fs::Permissions::from_mode(0o700));
                directories.extend(
                    fs::read_dir(&directory).into_iter().flatten().flatten().map(|it| it.path()),
                );
            }
        }
    }
}

/// The compiler's own directory, for one run. An `output` that was there is put back afterwards.
struct BorrowedDirectory {
    /// Each name that the compiler may write, and where the user's file of that name waits.
    outputs: Vec<(PathBuf, Option<PathBuf>)>,
}

impl BorrowedDirectory {
    fn new(directory: &Path) -> Result<BorrowedDirectory, Error> {
        let mut borrowed = BorrowedDirectory { outputs: Vec::new() };
        for name in OUTPUT_NAMES {
            let output = directory.join(name);
            let aside = output.with_added_extension(SET_ASIDE_ENDING);
            if aside.symlink_metadata().is_ok() {
                return Err(Error::SetAsideAlready { path: aside });
            }
            match fs::rename(&output, &aside) {
                Ok(()) => borrowed.outputs.push((output, Some(aside))),
                Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                    borrowed.outputs.push((output, None))
                }
                Err(cause) => return Err(Error::CannotWrite { path: output, cause }),
            }
        }
        Ok(borrowed)
    }
}

impl Drop for BorrowedDirectory {
    fn drop(&mut self) {
        for (output, aside) in &self.outputs {
            // There may be none. If the user's file cannot go back, the next run says so.
            let _ = fs::remove_file(output).or_else(|_| fs::remove_dir_all(output));
            let _ = aside.as_ref().map(|aside| fs::rename(aside, output));
        }
    }
}

//! The edits that the check benchmark makes to a generated project, and their timing.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, ensure};

use super::measure::median_by_key;
use super::session::Session;

const SAVES: usize = 15;

/// Nobody saves again at once, so whatever a watcher does after its report is not timed.
const PAUSE: Duration = Duration::from_millis(100);

#[derive(Clone, Copy)]
pub(super) enum Edit {
    /// A constant in a function of a chapter.
    Body,
    /// A constant in a function of `core` that every chapter calls.
    SharedBody,
    NewDeclaration,
    /// The written result type of a function with one caller.
    Signature,
}

impl Edit {
    /// Version `step` of a file. Each differs from the one before it and from the `original`.
    pub(super) fn apply(self, original: &str, step: usize) -> Result<String> {
        match self {
            Edit::Body => replace(original, "+ 7) %", &format!("+ {}) %", step + 8)),
            Edit::SharedBody => replace(original, "a * 31", &format!("a * {}", step + 32)),
            Edit::NewDeclaration => {
                Ok(format!("{original}function added{step}(x: Number): Number => x + {step};\n"))
            }
            Edit::Signature => {
                let signature = ["(): Object => 42;", "(): String => \"42\";"][step % 2];
                replace(original, "(): Number => 42;", signature)
            }
        }
    }

    /// The median time of a report on a file that has been edited before.
    pub(super) fn time(self, session: &Session, path: &Path) -> Result<Duration> {
        let original = fs::read_to_string(path)?;
        let times = (0..=SAVES).map(|step| save(session, path, &self.apply(&original, step)?, 0));
        let times = times.collect::<Result<Vec<_>>>()?;
        save(session, path, &original, 0)?;
        Ok(median_by_key(times[1..].to_vec(), |time| *time))
    }
}

/// The median time of a report on a body edit in each of some files that had none before.
pub(super) fn time_first_edits(session: &Session, paths: &[PathBuf]) -> Result<Duration> {
    let times = paths
        .iter()
        .take(SAVES)
        .map(|path| save(session, path, &Edit::Body.apply(&fs::read_to_string(path)?, 0)?, 0));
    Ok(median_by_key(times.collect::<Result<Vec<_>>>()?, |time| *time))
}

/// Makes sure that the watcher checks the body that [`Edit::Body`] changes.
pub(super) fn confirm_checking(session: &Session, path: &Path) -> Result<()> {
    let original = fs::read_to_string(path)?;
    save(session, path, &replace(&original, "+ 7) %", "- true) %")?, 1)?;
    save(session, path, &original, 0).map(drop)
}

fn save(session: &Session, path: &Path, text: &str, new_errors: usize) -> Result<Duration> {
    std::thread::sleep(PAUSE);
    session.save_adding(path, text, new_errors)
}

fn replace(text: &str, old: &str, new: &str) -> Result<String> {
    ensure!(text.contains(old), "the generated file has no `{old}` to edit");
    Ok(text.replacen(old, new, 1))
}

//! One test: what is expected of a program, and a run of it under a time limit.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use hulk_project::{Problem, read_source};
use hulk_render::count;

use crate::child;

/// No file of expected output can be larger, so a program that prints more has failed.
const MOST_OUTPUT: u64 = 65 << 20;

pub(crate) struct Case {
    pub(crate) name: PathBuf,
    /// What `hulk run` is given.
    pub(super) program: PathBuf,
    /// The files of the test are this and an ending.
    stem: PathBuf,
}

/// Why a test failed.
#[derive(Default)]
pub(super) struct Fault {
    pub(super) reason: String,
    /// The expected output and the real one, if they differ.
    pub(super) outputs: Option<[String; 2]>,
    /// What the program wrote to standard error.
    pub(super) errors: String,
}

pub(crate) struct Expectation {
    pub(crate) input: String,
    pub(crate) output: Option<String>,
    pub(crate) exit_code: i32,
}

struct Ending {
    /// `None` if it ran out of time.
    status: Option<ExitStatus>,
    output: Vec<u8>,
    errors: Vec<u8>,
}

impl Case {
    pub(super) fn of_file(path: &Path) -> Option<Case> {
        Case::new(path, path.with_extension(""))
    }

    pub(super) fn of_directory(path: &Path) -> Option<Case> {
        Case::new(path, path.to_owned())
    }

    fn new(path: &Path, stem: PathBuf) -> Option<Case> {
        let case = Case { name: path.to_owned(), program: path.to_owned(), stem };
        let is_test = case.file("expected").is_some() || case.file("exit").is_some();
        is_test.then_some(case)
    }

    fn file(&self, ending: &str) -> Option<PathBuf> {
        Some(self.stem.with_added_extension(ending)).filter(|path| path.is_file())
    }

    /// These files are decoded as source is: they come from the same editors and shells.
    pub(crate) fn expectation(&self) -> Result<Expectation, String> {
        let read = |ending| {
            let text = self.file(ending).map(|path| match read_source(&path) {
                Ok(decoded) => Ok(decoded.text),
                Err(why) => Err(Problem::unreadable(&path, why).message()),
            });
            text.transpose()
        };
        let exit_code = read("exit")?.map_or(Ok(0), |text| text.trim().parse());
        Ok(Expectation {
            input: read("in")?.unwrap_or_default(),
            output: read("expected")?.as_deref().map(normalise),
            exit_code: exit_code
                .map_err(|_| format!("`{}.exit` must hold one number", self.stem.display()))?,
        })
    }

    /// `None` if it passed.
    pub(super) fn run(
        &self,
        command: &mut Command,
        timeout: Duration,
    ) -> io::Result<Option<Fault>> {
        let expected = match self.expectation() {
            Ok(expected) => expected,
            Err(reason) => return Ok(Some(Fault { reason, ..Fault::default() })),
        };
        let ending = run_to_end(command, &expected.input, timeout)?;
        let printed = normalise(&String::from_utf8_lossy(&ending.output));
        let outputs = expected.output.filter(|output| *output != printed);
        let reason = match ending.status {
            None => format!("still running after {}", count(timeout.as_secs() as usize, "second")),
            _ if ending.output.len() as u64 == MOST_OUTPUT => "it prints without end".to_owned(),
            Some(status) if status.code() != Some(expected.exit_code) => {
                format!("{}, expected {}", child::describe_ending(status), expected.exit_code)
            }
            _ if outputs.is_some() => "the output differs".to_owned(),
            _ => return Ok(None),
        };
        let outputs = outputs.map(|output| [output, printed]);
        Ok(Some(Fault { reason, outputs, errors: String::from_utf8_lossy(&ending.errors).into() }))
    }
}

fn run_to_end(command: &mut Command, input: &str, timeout: Duration) -> io::Result<Ending> {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    std::thread::scope(|scope| {
        // A program need not read its input.
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
        let (sender, output) = mpsc::channel();
        scope.spawn(move || sender.send(drain(stdout)));
        // Standard error closes when the process ends, and no sooner.
        let (sender, errors) = mpsc::channel();
        scope.spawn(move || sender.send(drain(stderr)));
        let errors = errors.recv_timeout(timeout).ok();
        if errors.is_none() {
            child.kill()?;
        }
        let status = child.wait()?;
        Ok(Ending {
            status: errors.is_some().then_some(status),
            output: output.recv().unwrap_or_default(),
            errors: errors.unwrap_or_default(),
        })
    })
}

/// Closes the pipe once it has had enough, which ends the program.
fn drain(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    // What was read before an error is all there is to compare.
    let _ = pipe.map(|pipe| pipe.take(MOST_OUTPUT).read_to_end(&mut bytes));
    bytes
}

/// Drops trailing blanks and empty last lines, and ends every line in LF.
fn normalise(text: &str) -> String {
    let lines = text.trim_end().lines().flat_map(|line| line.trim_end().split('\r'));
    lines.flat_map(|line| [line.trim_end(), "\n"]).collect()
}

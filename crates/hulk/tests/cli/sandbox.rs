//! A scratch directory in which to run `hulk`.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct Sandbox(TempDir);

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Outcome {
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// The entries of a directory that have an ending, in order. There must be some.
pub(crate) fn files_in(directory: &Path, ending: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(directory).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|path| path.extension() == Some(ending.as_ref())).collect();
    assert!(!paths.is_empty(), "no .{ending} files in {}", directory.display());
    paths.sort();
    paths
}

/// `hulk` with arguments that are separated by spaces.
pub(crate) fn hulk_in(directory: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_hulk"));
    command.args(arguments.split_whitespace()).current_dir(directory).env_remove("RUST_BACKTRACE");
    command
}

/// Runs a command to its end, which must not be a signal.
pub(crate) fn finish(command: &mut Command, input: &[u8]) -> Outcome {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    // It need not read its input.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    Outcome {
        code: output.status.code().unwrap_or_else(|| panic!("{command:?}: {}", output.status)),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Sandbox {
    pub(crate) fn new(files: &[(&str, &str)]) -> Sandbox {
        let sandbox = Sandbox(TempDir::with_prefix("hulk-").unwrap());
        for (name, text) in files {
            sandbox.write(name, text);
        }
        sandbox
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        hulk_in(self.0.path(), arguments)
    }

    pub(crate) fn hulk(&self, arguments: &str) -> Outcome {
        self.hulk_with_input(arguments, "")
    }

    pub(crate) fn hulk_with_input(&self, arguments: &str, input: &str) -> Outcome {
        finish(&mut self.command(arguments), input.as_bytes())
    }
}

impl Outcome {
    /// Its standard output, which must be all that it wrote.
    #[track_caller]
    pub(crate) fn success(self) -> String {
        assert!(self.code == 0 && self.stderr.is_empty(), "{self:#?}");
        self.stdout
    }

    /// It must have ended with `code`, and have written `words` to one of its streams.
    #[track_caller]
    pub(crate) fn says(&self, code: i32, words: &str) {
        let has_words = self.stdout.contains(words) || self.stderr.contains(words);
        assert!(self.code == code && has_words, "expected {code} and {words:?} in {self:#?}");
    }

    pub(crate) fn json(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Both streams and the exit code, without the time that ends a summary.
    pub(crate) fn transcript(&self) -> String {
        let text = format!("{}{}[exit {}]", self.stdout, self.stderr, self.code);
        let timeless = text.lines().map(|line| match line.rsplit_once(" · ") {
            Some((rest, time)) if time.ends_with(" ms") || time.ends_with(" s") => rest,
            _ => line,
        });
        timeless.flat_map(|line| [line, "\n"]).collect()
    }
}

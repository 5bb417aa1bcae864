//! Standalone executables: a copy of `hulk` itself with a program appended.
//!
//! The file ends in the payload, its length in eight bytes, and a mark that tells its kind.

use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;

use hulk_source::{Database, SourceFile};

use crate::arguments::{Engine, Limits};
use crate::engine;
use crate::exit::{Exit, Failure};
use crate::files::{self, Access};
use crate::output::Reporter;
use crate::own_file;

const MACHINE_CODE_MARK: [u8; 8] = *b"\0hulk\0mc";
const MODULE_MARK: [u8; 8] = *b"\0hulk\0ir";
const SCRIPT_MARK: [u8; 8] = *b"\0hulk\0sc";
const TRAILER_SIZE: u64 = 16;

pub(crate) enum Payload {
    MachineCode(Vec<u8>),
    /// A program for the interpreter.
    Module(Vec<u8>),
    /// A program that is evaluated from its source.
    Script {
        path: String,
        text: String,
    },
}

/// `None` if this process is `hulk` itself.
pub(crate) fn own_payload() -> Option<Payload> {
    let mut file = &own_file::get().ok()?.file;
    let trailer_start = file.seek(SeekFrom::End(-(TRAILER_SIZE as i64))).ok()?;
    let mut trailer = [[0; 8]; 2];
    file.read_exact(trailer.as_flattened_mut()).ok()?;
    let [length, mark] = trailer;
    if ![MACHINE_CODE_MARK, MODULE_MARK, SCRIPT_MARK].contains(&mark) {
        return None;
    }
    let length = u64::from_le_bytes(length);
    file.seek(SeekFrom::Start(trailer_start.checked_sub(length)?)).ok()?;
    let mut bytes = vec![0; usize::try_from(length).ok()?];
    file.read_exact(&mut bytes).ok()?;
    if mark == MACHINE_CODE_MARK {
        return Some(Payload::MachineCode(bytes));
    }
    if mark == MODULE_MARK {
        return Some(Payload::Module(bytes));
    }
    let text = str::from_utf8(&bytes).ok()?;
    let (path, text) = text.split_once('\0')?;
    Some(Payload::Script { path: path.to_owned(), text: text.to_owned() })
}

impl Payload {
    pub(crate) fn write_executable(self, path: &Path) -> Result<(), Failure> {
        let own = own_file::get().and_then(own_file::OwnFile::contents).map_err(|error| {
            let headline = format!("`hulk` cannot read its own executable, to copy it: {error}");
            Failure::new(Exit::File, headline)
        })?;
        let (bytes, mark) = match self {
            Payload::MachineCode(bytes) => (bytes, MACHINE_CODE_MARK),
            Payload::Module(bytes) => (bytes, MODULE_MARK),
            Payload::Script { path, text } => (format!("{path}\0{text}").into(), SCRIPT_MARK),
        };
        let written = files::replace(path, Access::Executable, |file| {
            file.write_all(&own)?;
            file.write_all(&bytes)?;
            file.write_all([(bytes.len() as u64).to_le_bytes(), mark].as_flattened())
        });
        written.map_err(|error| Failure::cannot_write(path, &error))
    }

    pub(crate) fn run(self, limits: &Limits, reporter: &Reporter) -> Result<Exit, Failure> {
        match self {
            Payload::MachineCode(bytes) => {
                engine::run_packed(&bytes, Engine::Native, limits, reporter)
            }
            Payload::Module(bytes) => engine::run_packed(&bytes, Engine::Vm, limits, reporter),
            Payload::Script { path, text } => {
                let db = Database::default();
                engine::run_script(&db, SourceFile::new(&db, path.into(), text), limits, reporter)
            }
        }
    }
}

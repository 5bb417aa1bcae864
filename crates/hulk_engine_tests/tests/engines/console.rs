//! When output is written, and what happens when it cannot be.

use std::io::{self, ErrorKind, Read, Write};
use std::sync::Mutex;

use hulk_ir::{Builtin, Module};
use hulk_runtime::{Console, RunOptions, RuntimeError};

use crate::support::{Engine, engines, print, program, repeat, verified};

/// A stream that tells each use of it to a function.
struct Spy<F>(F);

impl<F: FnMut(usize) -> io::Result<usize>> Write for Spy<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<F: FnMut(usize) -> io::Result<usize>> Read for Spy<F> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.0(bytes.len())
    }
}

fn lines(count: i64) -> Module {
    program(|_, body| repeat(body, count, print))
}

fn run_into(
    run: Engine,
    module: &Module,
    write: impl FnMut(usize) -> io::Result<usize> + Send,
) -> Result<(), RuntimeError> {
    run(verified(module), &RunOptions::default(), Console::new(io::empty(), Spy(write)))
}

#[test]
fn output_is_written_in_large_chunks() {
    for run in engines() {
        let mut sizes = Vec::new();
        let outcome = run_into(run, &lines(100_000), |size| {
            sizes.push(size);
            Ok(size)
        });
        assert_eq!((outcome, sizes.len(), sizes.iter().sum()), (Ok(()), 9, 588_890));
    }
}

#[test]
fn a_closed_pipe_ends_an_endless_program_quietly() {
    for run in engines() {
        assert_eq!(run_into(run, &lines(i64::MAX), |_| Err(ErrorKind::BrokenPipe.into())), Ok(()));
    }
}

#[test]
fn a_full_disk_is_an_error_even_at_the_end() {
    for run in engines() {
        let error = run_into(run, &lines(1), |_| Err(ErrorKind::StorageFull.into())).unwrap_err();
        assert_eq!(error.to_string(), "error[R0011]: cannot write the output: no storage space");
    }
}

#[test]
fn a_prompt_is_written_before_the_program_waits() {
    for run in engines() {
        let module = program(|_, body| {
            let prompt = body.string("name? ");
            body.builtin(Builtin::Write, &[prompt]);
            body.builtin(Builtin::ReadLine, &[]);
        });
        let events = Mutex::new(Vec::new());
        let note = |event, result| {
            events.lock().unwrap().push(event);
            Ok(result)
        };
        let console = Console::new(Spy(|_| note("read", 0)), Spy(|size| note("write", size)));
        run(verified(&module), &RunOptions::default(), console).unwrap();
        assert_eq!(events.into_inner().unwrap(), ["write", "read"]);
    }
}

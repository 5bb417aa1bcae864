//! Runs a compiled program on the chosen engine, and reports how it ended.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, BufWriter, Write};

use hulk_ir::{ErrorCode, Module, Verified};
use hulk_project::EvaluationError;
use hulk_render::Message;
use hulk_runtime::{Console, RunOptions, RuntimeError};
use hulk_source::{Db, Phase, SourceFile};

use crate::arguments::{Engine, Limits};
use crate::exit::{Exit, Failure};
use crate::output::Reporter;

impl Engine {
    /// The one that was asked for, or else the fastest that this computer has.
    pub(crate) fn or_default(engine: Option<Engine>) -> Result<Engine, Failure> {
        match (engine, hulk_native::is_supported()) {
            (None | Some(Engine::Native), true) => Ok(Engine::Native),
            (Some(Engine::Native), false) => {
                Err(Failure::usage("`hulk` cannot make machine code for this kind of computer")
                    .with_help("pass `--engine vm`"))
            }
            (None | Some(Engine::Vm), _) => Ok(Engine::Vm),
        }
    }
}

impl Limits {
    pub(crate) fn options(&self) -> RunOptions {
        let (seed, max_heap, collect_always) = (self.seed, self.max_heap, self.gc_stress);
        RunOptions { seed, max_heap, collect_always, ..RunOptions::default() }
    }
}

/// A module that this process has compiled. If it is malformed, that is a bug in `hulk`.
pub(crate) fn verified(module: &Module) -> Verified<'_> {
    Verified::new(module).unwrap_or_else(|error| panic!("the IR is malformed: {error}"))
}

pub(crate) fn run_module(
    module: &Module,
    engine: Option<Engine>,
    limits: &Limits,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let run = match Engine::or_default(engine)? {
        Engine::Native => hulk_native::run,
        Engine::Vm => hulk_vm::run,
    };
    conclude(run(verified(module), &limits.options(), Console::standard()), reporter)
}

/// What an executable carries for an engine: machine code or the IR's text, then a checksum.
pub(crate) fn pack(module: &Module, engine: Engine) -> Vec<u8> {
    let mut bytes = match engine {
        Engine::Native => hulk_native::compile(verified(module)),
        Engine::Vm => format!("{module:#}").into(),
    };
    bytes.extend(checksum(&bytes));
    bytes
}

/// Runs what [`pack`] made, read back from this process's own executable.
#[allow(unsafe_code, reason = "nothing can verify machine code")]
pub(crate) fn run_packed(
    packed: &[u8],
    engine: Engine,
    limits: &Limits,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let damaged = || {
        Failure::new(Exit::File, "the program in this executable is damaged")
            .with_help("build it again with `hulk build`")
    };
    let intact = packed.split_last_chunk().filter(|(bytes, sum)| checksum(bytes) == **sum);
    let (bytes, _) = intact.ok_or_else(damaged)?;
    let (options, console) = (limits.options(), Console::standard());
    let outcome = match engine {
        // SAFETY: `hulk build` appends the image to a copy of the build that compiled it, and the
        // checksum shows that it is unchanged. Whoever can forge both can change this code too.
        Engine::Native => unsafe { hulk_native::run_image(bytes, &options, console) },
        Engine::Vm => {
            let module = str::from_utf8(bytes).ok().and_then(|text| text.parse().ok());
            let module: Module = module.ok_or_else(damaged)?;
            hulk_vm::run(Verified::new(&module).map_err(|_| damaged())?, &options, console)
        }
    };
    conclude(outcome, reporter)
}

/// The algorithm may change between builds, but one build both writes and reads it.
fn checksum(bytes: &[u8]) -> [u8; 8] {
    let mut hasher = DefaultHasher::new();
    hasher.write(bytes);
    hasher.finish().to_le_bytes()
}

fn conclude(outcome: Result<(), RuntimeError>, reporter: &Reporter) -> Result<Exit, Failure> {
    match outcome {
        Ok(()) => Ok(Exit::Success),
        Err(error) => {
            let is_stream = error.code == ErrorCode::INPUT_OUTPUT;
            let exit = if is_stream { Exit::File } else { Exit::Error(Phase::Runtime) };
            fail(&Message::of_runtime_error(&error), exit, reporter)
        }
    }
}

pub(crate) fn run_script(
    db: &dyn Db,
    file: SourceFile,
    limits: &Limits,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let max_heap = limits.options().heap_limit();
    let mut output = BufWriter::new(io::stdout().lock());
    let outcome = hulk_project::evaluate(db, file, max_heap, &mut output);
    match outcome.and_then(|()| output.flush().map_err(EvaluationError::Output)) {
        Ok(()) => Ok(Exit::Success),
        Err(EvaluationError::Output(error)) => Err(Failure::of_output(&error)),
        Err(EvaluationError::Failed(error)) => {
            fail(&Message::of_diagnostic(db, &error), Exit::Error(Phase::Runtime), reporter)
        }
    }
}

fn fail(message: &Message<'_>, exit: Exit, reporter: &Reporter) -> Result<Exit, Failure> {
    reporter.message(message).map_err(|failure| failure.or_verdict(exit))?;
    Ok(exit)
}

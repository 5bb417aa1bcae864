//! Runs a compiled program on the chosen engine, and reports how it ended.

use std::io::{self, BufWriter, Write};

use hulk_ir::{ErrorCode, Module};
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
        RunOptions { seed: self.seed, max_heap: self.max_heap, collect_always: self.gc_stress }
    }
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
    conclude(run(module, &limits.options(), Console::standard()), reporter)
}

pub(crate) fn conclude(
    outcome: Result<(), RuntimeError>,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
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

//! Runs an input in a process of its own. The engines cannot be interrupted, so this is how Ctrl-C
//! ends an endless loop and leaves the session.

use std::io::{self, Write};
use std::process::Stdio;

use hulk_ide::repl::{Echo, Input, compile};
use serde::{Deserialize, Serialize};

use crate::arguments::{Execution, Limits, Shared};
use crate::exit::{Exit, Failure};
use crate::output::Reporter;
use crate::{child, engine};

/// What the REPL sends to the process.
#[derive(Serialize, Deserialize)]
struct Job {
    /// The name and text of each.
    files: Vec<(String, String)>,
    shows_value: bool,
    /// Sets one input's random numbers apart from another's under `--seed`.
    number: u64,
}

pub(super) fn run(
    program: Vec<Input>,
    echo: Echo,
    number: usize,
    shared: &Shared,
    execution: &Execution,
) -> Result<(), Failure> {
    let files = program.into_iter().map(|it| (it.name.display().to_string(), it.text)).collect();
    let job = Job { files, shows_value: matches!(echo, Echo::ValueAndType), number: number as u64 };
    let start = || {
        let mut command = child::command(["repl", "--evaluate"], shared, execution)?;
        let mut process = command.stdin(Stdio::piped()).spawn()?;
        if let Some(mut input) = process.stdin.take() {
            // It fails if the process has been stopped already, which its status tells.
            let _ = input.write_all(&serde_json::to_vec(&job)?);
        }
        process.wait()
    };
    let status = start().map_err(|error| Failure::usage(format!("cannot run it: {error}")))?;
    match status.code() {
        // It has reported its own errors.
        Some(code) if (0..=Exit::Bug.code()).contains(&code) => Ok(()),
        _ if is_interrupt(status) => Err(Failure::usage("stopped by Ctrl-C")),
        _ => Err(Failure::usage(format!("the run was ended by {status}"))),
    }
}

#[cfg(unix)]
fn is_interrupt(status: std::process::ExitStatus) -> bool {
    std::os::unix::process::ExitStatusExt::signal(&status) == Some(signal_hook::consts::SIGINT)
}

#[cfg(not(unix))]
fn is_interrupt(_: std::process::ExitStatus) -> bool {
    true
}

/// The other end: reads a job from standard input, and runs it.
pub(super) fn serve(execution: &Execution, reporter: &Reporter) -> Result<Exit, Failure> {
    child::follow_parent();
    let misuse = || Failure::usage("`--evaluate` takes what a REPL sends");
    let job: Job = serde_json::from_reader(io::stdin().lock()).map_err(|_| misuse())?;
    let files = job.files.into_iter().map(|(name, text)| Input { name: name.into(), text });
    let echo = if job.shows_value { Echo::ValueAndType } else { Echo::Nothing };
    let mut module = compile(&files.collect::<Vec<_>>(), echo).ok_or_else(misuse)?;
    if !execution.no_optimize {
        hulk_ir::optimize(&mut module);
    }
    let seed = execution.limits.seed.map(|seed| seed.wrapping_add(job.number));
    engine::run_module(&module, execution.engine, &Limits { seed, ..execution.limits }, reporter)
}

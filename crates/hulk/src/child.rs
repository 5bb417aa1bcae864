//! Runs a program in a `hulk` process of its own, which can be stopped and whose crash is only its.

use std::io;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

use crate::arguments::{Execution, Shared, spelling};
use crate::exit::{Exit, Failure};

/// `hulk run` of the program at `paths`, with this process's own options.
pub(crate) fn run_command(
    paths: &[PathBuf],
    shared: &Shared,
    execution: &Execution,
) -> io::Result<Command> {
    let mut command = command(["run", "--supervised"], shared, execution)?;
    command.arg("--").args(paths);
    Ok(command)
}

/// `hulk` with `arguments` and this process's own options.
pub(crate) fn command(
    arguments: [&str; 2],
    shared: &Shared,
    execution: &Execution,
) -> io::Result<Command> {
    let mut command = crate::own_file::command()?;
    command.args(arguments);
    let options = [
        ("--format", shared.display.format.map(|format| format.name().to_owned())),
        ("--color", Some(spelling(&shared.display.color))),
        ("--language", shared.language.map(|language| language.name().to_owned())),
        ("--engine", execution.engine.as_ref().map(spelling)),
        ("--seed", execution.limits.seed.map(|seed| seed.to_string())),
        ("--max-heap", execution.limits.max_heap.map(|bytes| bytes.to_string())),
    ];
    command
        .args(options.into_iter().filter_map(|(name, value)| Some(format!("{name}={}", value?))));
    let flags = [
        ("--strict", shared.strict),
        ("--no-optimize", execution.no_optimize),
        ("--gc-stress", execution.limits.gc_stress),
    ];
    command.args(flags.into_iter().filter_map(|(name, is_set)| is_set.then_some(name)));
    Ok(command)
}

pub(crate) fn cannot_start(error: io::Error) -> Failure {
    Failure::new(Exit::File, format!("cannot start a process for the program: {error}"))
}

pub(crate) fn describe_ending(status: ExitStatus) -> String {
    status.code().map_or_else(|| status.to_string(), |code| format!("exit code {code}"))
}

/// Ends this process once its parent has gone, so that no endless loop is left behind.
pub(crate) fn follow_parent() {
    #[cfg(unix)]
    {
        use std::os::unix::process::parent_id;
        let parent = parent_id();
        std::thread::spawn(move || {
            while parent_id() == parent {
                std::thread::sleep(std::time::Duration::from_millis(200));
            }
            Exit::Success.now()
        });
    }
}

//! Times whole processes. Rivals take turns, so that a change in the machine's load hits them all.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// What one run of a process cost, and what it printed.
pub(crate) struct Measurement {
    pub(crate) time: Duration,
    pub(crate) peak_bytes: u64,
    pub(crate) output: Vec<u8>,
}

impl Measurement {
    pub(crate) fn time_over(&self, baseline: &Measurement) -> f64 {
        self.time.as_secs_f64() / baseline.time.as_secs_f64()
    }
}

/// Runs `command` to its end with its output going to a pipe. It must succeed.
pub(crate) fn measure(command: &mut Command) -> Result<Measurement> {
    measure_exiting(command, &[0])
}

fn measure_exiting(command: &mut Command, exit_codes: &[i32]) -> Result<Measurement> {
    // Linux starts a child's peak memory at its parent's, so forget ours. Elsewhere this fails.
    let _ = std::fs::write("/proc/self/clear_refs", "5");

    let start = Instant::now();
    let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
    let mut child = spawned.with_context(|| format!("cannot start {command:?}"))?;
    let mut output = Vec::new();
    child.stdout.take().context("the output is piped")?.read_to_end(&mut output)?;
    let ending = child.wait4()?;
    let time = start.elapsed();
    let is_expected = ending.status.code().is_some_and(|code| exit_codes.contains(&code));
    ensure!(is_expected, "{command:?} ended with {}", ending.status);
    Ok(Measurement { time, peak_bytes: ending.rusage.maxrss, output })
}

/// Runs the commands in turn, `rounds` times, and gives each one's run of median time.
pub(crate) fn side_by_side(commands: &mut [Command], rounds: usize) -> Result<Vec<Measurement>> {
    side_by_side_exiting(commands, rounds, &[0])
}

/// The same for commands that may end with any of `exit_codes`.
pub(crate) fn side_by_side_exiting(
    commands: &mut [Command],
    rounds: usize,
    exit_codes: &[i32],
) -> Result<Vec<Measurement>> {
    let mut runs: Vec<Vec<Measurement>> = commands.iter().map(|_| Vec::new()).collect();
    for _ in 0..rounds.max(1) {
        for (command, runs) in commands.iter_mut().zip(&mut runs) {
            runs.push(measure_exiting(command, exit_codes)?);
        }
    }
    Ok(runs.into_iter().map(|runs| median_by_key(runs, |run| run.time)).collect())
}

/// The middle one of `values`, which must not be empty.
pub(crate) fn median_by_key<T, K: Ord>(mut values: Vec<T>, key: impl Fn(&T) -> K) -> T {
    values.sort_by_key(key);
    values.swap_remove(values.len() / 2)
}

/// Whether an optional tool is installed: it starts and accepts `version_flag`.
pub(crate) fn is_installed(tool: &str, version_flag: &str) -> bool {
    Command::new(tool).arg(version_flag).output().is_ok_and(|output| output.status.success())
}

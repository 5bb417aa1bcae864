//! Times a watcher from outside: from just before a save to the line that ends its report.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

/// A watcher that is silent for this long has missed the save.
const PATIENCE: Duration = Duration::from_secs(300);

/// A report in JSON can be a megabyte, and reading it must not hold the watcher up.
const READ_BUFFER: usize = 1 << 20;

/// What a report's summary says.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts {
    pub(crate) errors: usize,
    pub(crate) warnings: usize,
}

/// A running watcher. Dropping it ends the process.
pub(crate) struct Session {
    child: Child,
    /// When each report ended, and its summary.
    reports: Receiver<(Instant, Counts)>,
    first_counts: Counts,
}

impl Session {
    /// Starts `hulk check --watch` and waits for its first report.
    pub(crate) fn hulk(hulk: &Path, root: &Path) -> Result<Session> {
        let mut command = Command::new(hulk);
        command.args(["check", "--watch", "--format", "json"]).arg(root);
        Session::start(command, |line| {
            let is_summary = line.starts_with(r#"{"kind":"summary""#);
            let summary: Value = is_summary.then(|| serde_json::from_str(line))?.ok()?;
            let count = |field: &str| summary[field].as_u64()?.try_into().ok();
            Some(Counts { errors: count("errors")?, warnings: count("warnings")? })
        })
    }

    /// Starts `tsc --watch` and waits for its first report.
    pub(crate) fn typescript(tsc: &Path, root: &Path) -> Result<Session> {
        let mut command = Command::new(tsc);
        command.args(["--watch", "--preserveWatchOutput", "--pretty", "false"]).current_dir(root);
        Session::start(command, |line| {
            let errors = line.split_once("Found ")?.1.split(' ').next()?.parse().ok()?;
            Some(Counts { errors, warnings: 0 })
        })
    }

    fn start(mut command: Command, read_summary: fn(&str) -> Option<Counts>) -> Result<Session> {
        let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
        let mut child = spawned.with_context(|| format!("cannot start {command:?}"))?;
        let output = child.stdout.take().context("the output is piped")?;
        let (sender, reports) = mpsc::channel();
        std::thread::spawn(move || {
            let lines = BufReader::with_capacity(READ_BUFFER, output).lines().map_while(Result::ok);
            lines
                .filter_map(|line| Some((read_summary(&line)?, Instant::now())))
                .try_for_each(|(counts, end)| sender.send((end, counts)))
        });
        let mut session = Session { child, reports, first_counts: Counts::default() };
        (_, session.first_counts) = session.next_report()?;
        Ok(session)
    }

    pub(crate) fn first_counts(&self) -> Counts {
        self.first_counts
    }

    /// Saves a file in place, and waits for the report.
    pub(crate) fn save(&self, path: &Path, text: &str) -> Result<(Duration, Counts)> {
        // A second report on the save before must not pass for the answer to this one.
        self.reports.try_iter().for_each(drop);
        let start = Instant::now();
        fs::write(path, text)?;
        let (end, counts) = self.next_report()?;
        Ok((end - start, counts))
    }

    /// A save that must leave this many errors more than the first report had.
    pub(crate) fn save_adding(&self, path: &Path, text: &str, errors: usize) -> Result<Duration> {
        let (time, Counts { errors: found, .. }) = self.save(path, text)?;
        let expected = self.first_counts.errors + errors;
        ensure!(found == expected, "saving {} gave {found} errors, not {expected}", path.display());
        Ok(time)
    }

    fn next_report(&self) -> Result<(Instant, Counts)> {
        self.reports.recv_timeout(PATIENCE).context("the watcher gave no report")
    }

    /// The memory that the watcher holds now. Only Linux tells.
    pub(crate) fn resident_bytes(&self) -> Option<u64> {
        let status = fs::read_to_string(format!("/proc/{}/status", self.child.id())).ok()?;
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
        Some(line.split_whitespace().next()?.parse::<u64>().ok()? * 1024)
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        // These fail only if it has ended by itself.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

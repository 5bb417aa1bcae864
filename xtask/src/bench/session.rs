//! Times a watcher from outside: from just before a save to the line that ends its report.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// A watcher that is silent for this long has missed the save.
const PATIENCE: Duration = Duration::from_secs(300);

/// A running watcher. Dropping it ends the process.
pub(crate) struct Session {
    child: Child,
    /// When each report ended, and how many errors it had.
    reports: Receiver<(Instant, u64)>,
}

impl Session {
    /// Starts `hulk check --watch` and waits for its first report.
    pub(crate) fn hulk(hulk: &Path, root: &Path) -> Result<Session> {
        let mut command = Command::new(hulk);
        command.args(["check", "--watch", "--format", "json"]).arg(root);
        Session::start(command, |line| {
            serde_json::from_str::<serde_json::Value>(line).ok()?["errors"].as_u64()
        })
    }

    /// Starts `tsc --watch` and waits for its first report.
    pub(crate) fn typescript(tsc: &Path, root: &Path) -> Result<Session> {
        let mut command = Command::new(tsc);
        command.args(["--watch", "--preserveWatchOutput", "--pretty", "false"]).current_dir(root);
        Session::start(command, |line| line.split_once("Found ")?.1.split(' ').next()?.parse().ok())
    }

    fn start(mut command: Command, errors_in_summary: fn(&str) -> Option<u64>) -> Result<Session> {
        let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
        let mut child = spawned.with_context(|| format!("cannot start {command:?}"))?;
        let output = child.stdout.take().context("the output is piped")?;
        let (sender, reports) = mpsc::channel();
        std::thread::spawn(move || {
            let lines = BufReader::new(output).lines().map_while(Result::ok);
            lines
                .filter_map(|line| Some((Instant::now(), errors_in_summary(&line)?)))
                .try_for_each(|report| sender.send(report))
        });
        let session = Session { child, reports };
        let (_, errors) = session.next_report()?;
        ensure!(errors == 0, "{command:?} found {errors} errors in a generated project");
        Ok(session)
    }

    /// Saves a file in place, which must leave the project with this many `errors`.
    pub(crate) fn save(&self, path: &Path, text: &str, errors: u64) -> Result<Duration> {
        // A second report on the save before must not pass for the answer to this one.
        self.reports.try_iter().for_each(drop);
        let start = Instant::now();
        fs::write(path, text)?;
        let (end, found) = self.next_report()?;
        ensure!(found == errors, "saving {} gave {found} errors, not {errors}", path.display());
        Ok(end - start)
    }

    fn next_report(&self) -> Result<(Instant, u64)> {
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

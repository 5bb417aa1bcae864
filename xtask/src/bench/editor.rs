//! Times the language server from outside: from sending an edit to the answer to the next request.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

use super::check::{COLD_RUNS, STYLES, Sample, check_command, ratio};
use super::measure::{median_by_key, side_by_side};
use super::table::{Table, at_least, milliseconds};

const KEYSTROKES: usize = 21;
/// A fast typist's.
const PAUSE: Duration = Duration::from_millis(50);

/// Typing in a file of a generated project, with a request after each key.
struct Scenario {
    name: &'static str,
    method: &'static str,
    file: fn(&Sample) -> PathBuf,
    /// The code that is replaced, in turn, by each of `versions`. In those `|` is the cursor.
    code: &'static str,
    versions: &'static [&'static str],
    /// What every answer must hold.
    expected: &'static str,
}

const SCENARIOS: [Scenario; 5] = [
    Scenario {
        name: "hover on a function",
        method: "textDocument/hover",
        file: Sample::middle_file,
        code: "sqrt(square(self.x)",
        versions: &["sqrt(squ|are(self.x + 1)", "sqrt(squ|are(self.x + 12)"],
        expected: "function square(",
    },
    Scenario {
        name: "hover on a parameter",
        method: "textDocument/hover",
        file: Sample::middle_file,
        code: "units * self.area()",
        versions: &["uni|ts * 1 * self.area()", "uni|ts * 12 * self.area()"],
        expected: "units: Number",
    },
    // Only its callers settle it, so the reason for its type takes a look at each of them.
    Scenario {
        name: "hover on a parameter that all files pass",
        method: "textDocument/hover",
        file: Sample::core_file,
        code: "label @ \":\"",
        versions: &["la|bel @ \";\"", "la|bel @ \"::\""],
        expected: "label: String",
    },
    Scenario {
        name: "completion of a member",
        method: "textDocument/completion",
        file: Sample::middle_file,
        code: "self.corner.plus(by)",
        versions: &["self.corner.|", "self.corner.p|", "self.corner.pl|"],
        expected: "plus(",
    },
    Scenario {
        name: "completion of a name",
        method: "textDocument/completion",
        file: Sample::middle_file,
        code: "+ 7) %",
        versions: &["+ s|) %", "+ sc|) %", "+ sca|) %", "+ scal|) %"],
        expected: "function scale",
    },
];

/// Each request beside a cold check, and beside itself in a project of a tenth of the size.
pub(super) fn benchmark(hulk: &Path, lines: usize) -> Result<Table> {
    let heading = format!("From an edit to an answer, {lines} lines");
    let small_heading = format!("At {} lines", lines / 10);
    let mut table = Table::new(&[
        &heading,
        "Time",
        &small_heading,
        "Cold check",
        "Cold check over it",
        "Target",
    ]);
    for (style, name) in STYLES {
        let (sample, small) = (Sample::new(lines, style)?, Sample::new(lines / 10, style)?);
        let cold = side_by_side(&mut [check_command(hulk, sample.root())], COLD_RUNS)?[0].time;
        let (mut editor, mut small_editor) =
            (Editor::new(hulk, &sample)?, Editor::new(hulk, &small)?);
        for scenario in &SCENARIOS {
            let (time, small_time) =
                (editor.time(&sample, scenario)?, small_editor.time(&small, scenario)?);
            let factor = ratio(cold, time);
            let times = [time, small_time, cold].map(milliseconds);
            let verdict = [format!("{factor:.1}"), at_least(factor, 20.0)];
            table.row(
                [format!("{}, {name}", scenario.name)].into_iter().chain(times).chain(verdict),
            );
        }
    }
    Ok(table)
}

/// The median time from a change in a function's body to a hover, which waits for its check.
pub(super) fn time_keystroke(hulk: &Path, sample: &Sample) -> Result<Duration> {
    Editor::new(hulk, sample)?.time(sample, &SCENARIOS[0])
}

fn uri_of(path: &Path) -> String {
    format!("file://{}", path.display())
}

/// A client of a generated project. Dropping it ends the server.
struct Editor {
    server: Child,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    counter: u64,
}

impl Editor {
    fn new(hulk: &Path, sample: &Sample) -> Result<Editor> {
        let spawned =
            Command::new(hulk).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
        let mut server = spawned.context("cannot start the language server")?;
        let input = server.stdin.take().context("the input is piped")?;
        let output = BufReader::new(server.stdout.take().context("the output is piped")?);
        let mut editor = Editor { server, input, output, counter: 0 };
        editor.request("initialize", json!({ "rootUri": uri_of(sample.root()) }))?;
        Ok(editor)
    }

    fn time(&mut self, sample: &Sample, scenario: &Scenario) -> Result<Duration> {
        let Scenario { code, method, expected, .. } = scenario;
        let path = (scenario.file)(sample);
        let (uri, original) = (uri_of(&path), fs::read_to_string(&path)?);
        ensure!(original.contains(code), "the generated file has no `{code}` to edit");
        let opened = json!({ "uri": uri, "languageId": "hulk", "version": 0, "text": original });
        self.notify("textDocument/didOpen", json!({ "textDocument": opened }))?;
        // Any request waits for the check.
        self.request("textDocument/documentSymbol", json!({ "textDocument": { "uri": uri } }))?;

        let mut times = Vec::new();
        for version in scenario.versions.iter().cycle().take(KEYSTROKES) {
            let (typed, rest) = version.split_once('|').context("a version has a cursor")?;
            let (head, tail) = original.split_once(code).unwrap_or_default();
            let before = format!("{head}{typed}");
            let (line, column) = before.split('\n').enumerate().last().unwrap_or_default();
            let document = json!({ "uri": uri, "version": self.counter });
            let at = json!({ "textDocument": document, "position": { "line": line, "character": column.len() } });
            let change = json!({ "textDocument": document, "contentChanges": [{ "text": format!("{before}{rest}{tail}") }] });

            std::thread::sleep(PAUSE);
            let start = Instant::now();
            self.notify("textDocument/didChange", change)?;
            let (answer, arrival) = self.request(method, at)?;
            times.push(arrival - start);
            ensure!(answer.to_string().contains(expected), "no `{expected}` in {answer}");
        }
        self.notify("textDocument/didClose", json!({ "textDocument": { "uri": uri } }))?;
        Ok(median_by_key(times, |time| *time))
    }

    fn send(&mut self, mut message: Value) -> Result<()> {
        message["jsonrpc"] = json!("2.0");
        let text = message.to_string();
        Ok(self
            .input
            .write_all(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes())?)
    }

    fn notify(&mut self, method: &str, params: Value) -> Result<()> {
        self.send(json!({ "method": method, "params": params }))
    }

    /// The answer, and when its last byte came: decoding it is no work of the server's.
    fn request(&mut self, method: &str, params: Value) -> Result<(Value, Instant)> {
        self.counter += 1;
        self.send(json!({ "id": self.counter, "method": method, "params": params }))?;
        loop {
            let mut header = String::new();
            while !header.ends_with("\r\n\r\n") {
                ensure!(self.output.read_line(&mut header)? > 0, "the language server has ended");
            }
            let length = header.trim().trim_start_matches("Content-Length: ").parse()?;
            let mut bytes = vec![0; length];
            self.output.read_exact(&mut bytes)?;
            let arrival = Instant::now();
            let message: Value = serde_json::from_slice(&bytes)?;
            if message["id"] == self.counter {
                return Ok((message, arrival));
            }
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // These fail only if it has ended by itself.
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

//! The real watcher, on real file events.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::Value;

use crate::sandbox::{Sandbox, hulk_in};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

struct Watch {
    child: Child,
    /// Of both streams.
    lines: Receiver<String>,
}

impl Watch {
    fn start(mut command: Command) -> Watch {
        let (reader, writer) = std::io::pipe().unwrap();
        command.stdin(Stdio::null()).stdout(writer.try_clone().unwrap()).stderr(writer);
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            BufReader::new(reader).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        Watch { child: command.spawn().unwrap(), lines }
    }

    #[track_caller]
    fn line_with(&self, words: &str) -> String {
        let mut lines = std::iter::from_fn(|| self.lines.recv_timeout(PATIENCE).ok());
        lines.find(|line| line.contains(words)).unwrap_or_else(|| panic!("no line has {words:?}"))
    }

    /// The objects up to and including the next summary.
    fn report(&self) -> Option<Vec<Value>> {
        let mut report = Vec::<Value>::new();
        while report.last().is_none_or(|object| object["kind"] != "summary") {
            report.push(serde_json::from_str(&self.lines.recv_timeout(PATIENCE).ok()?).unwrap());
        }
        Some(report)
    }

    /// Waits for a report that equals that of a fresh check of `app`, and gives its summary.
    #[track_caller]
    fn catches_up(&self, sandbox: &Sandbox) -> Value {
        let fresh = verdict(&sandbox.hulk("check app --format json").json());
        let mut last = None;
        while let Some(mut report) = self.report() {
            if *last.insert(verdict(&report)) == fresh {
                return report.pop().unwrap();
            }
        }
        panic!("the last report was {last:#?}, and a fresh check gives {fresh:#?}");
    }

    #[track_caller]
    fn stays_silent(&self) {
        assert_eq!(self.lines.recv_timeout(Duration::from_millis(300)).ok(), None);
    }

    #[cfg(target_os = "linux")]
    fn signal(&self, name: &str) {
        let script = format!("kill -{name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

/// A report without what tells of the work that it took.
fn verdict(report: &[Value]) -> Vec<Value> {
    let (summary, diagnostics) = report.split_last().unwrap();
    let counts = ["files", "programs", "errors", "warnings"].map(|name| summary[name].clone());
    [diagnostics, &counts].concat()
}

fn project() -> Sandbox {
    Sandbox::new(&[
        ("app/hulk.toml", ""),
        ("app/main.hulk", "print(one() + two());"),
        ("app/lib/one.hulk", "function one() => 1;\nfunction two(): Number => 2;"),
    ])
}

fn watch(sandbox: &Sandbox, options: &str) -> Watch {
    let watch = Watch::start(sandbox.command(&format!("check app -w --format json {options}")));
    watch.catches_up(sandbox);
    watch
}

fn follow_every_kind_of_change(options: &str) {
    let sandbox = project();
    let watch = watch(&sandbox, options);
    let rename = |from, to| fs::rename(sandbox.path(from), sandbox.path(to)).unwrap();
    let errors = || watch.catches_up(&sandbox)["errors"].as_u64().unwrap();

    sandbox.write("app/main.hulk", "print(one() + three());");
    assert_eq!(errors(), 1, "a save in place");
    sandbox.write("app/.main.hulk.tmp", "print(three() + four());");
    rename("app/.main.hulk.tmp", "app/main.hulk");
    assert_eq!(errors(), 2, "a save by rename");
    sandbox.write("app/three.hulk", "function three() => 3;");
    assert_eq!(errors(), 1, "a new file");
    sandbox.write("app/new/deep/four.hulk", "function four() => true;");
    assert_eq!(errors(), 1, "a new directory");
    rename("app/new", "app/moved");
    watch.catches_up(&sandbox);
    sandbox.write("app/moved/deep/four.hulk", "function four() => 4;");
    assert_eq!(errors(), 0, "a save in a moved directory");
    rename("app/three.hulk", "three.hulk");
    assert_eq!(errors(), 1, "a file moved out");
    sandbox.write("app/.gitignore", "moved/");
    fs::create_dir(sandbox.path("app/.git")).unwrap();
    assert_eq!(errors(), 2, "a directory that is now ignored");
    sandbox.write("app/moved/deep/four.hulk", "function three() => 3;");
    assert_eq!(errors(), 2, "an ignored file that declares the other missing name");
    fs::remove_file(sandbox.path("app/main.hulk")).unwrap();
    assert_eq!(errors(), 0, "a deleted file");
    sandbox.write("app/lib/one.hulk", [0; 64]);
    assert_eq!(errors(), 1, "a file that is no longer text");
    fs::remove_dir_all(sandbox.path("app")).unwrap();
    assert_eq!(errors(), 1, "a deleted root");
    sandbox.write("app/lib/a.hulk", "print(1);");
    assert_eq!(errors(), 0, "a root that is back");
    sandbox.write("app/lib/b.hulk", "print(2);");
    assert_eq!(watch.catches_up(&sandbox)["programs"], 2, "a second main");
    sandbox.write("app/hulk.toml", "");
    assert_eq!(errors(), 1, "a new manifest");
}

#[test]
fn events_keep_the_report_true() {
    follow_every_kind_of_change("");
}

#[test]
fn polling_keeps_the_report_true() {
    follow_every_kind_of_change("--poll");
}

#[test]
fn a_body_edit_costs_one_body_and_other_events_cost_nothing() {
    let sandbox = project();
    let watch = watch(&sandbox, "");
    let edited = "function one() => 1;\nfunction two(): Number => 1 + 1;";
    sandbox.write("app/lib/one.hulk", edited);
    let summary = watch.catches_up(&sandbox);
    assert_eq!([&summary["reparsed"], &summary["rechecked"]], [1, 1]);
    assert_eq!(summary["changed"][0], "app/lib/one.hulk");

    sandbox.write("app/lib/one.hulk", edited);
    for name in ["app/notes.txt", "app/main.hulk~", "app/.hidden/a.hulk", "beside.hulk"] {
        sandbox.write(name, "(");
    }
    watch.stays_silent();
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_is_not_read_in_the_middle_of_a_save() {
    let sandbox = project();
    let watch = watch(&sandbox, "");
    let mut file = File::create(sandbox.path("app/main.hulk")).unwrap();
    file.write_all(b"print(").unwrap();
    std::thread::sleep(Duration::from_millis(100));
    file.write_all(b"one());").unwrap();
    drop(file);
    assert_eq!(watch.report().unwrap()[0]["errors"], 0);
}

#[cfg(unix)]
#[test]
fn the_current_directory_can_be_deleted_and_made_again() {
    let sandbox = project();
    let watch = Watch::start(hulk_in(&sandbox.path("app"), "run --watch"));
    watch.line_with("exit code 0");
    fs::remove_dir_all(sandbox.path("app")).unwrap();
    watch.line_with("cannot read `.`");
    sandbox.write("app/main.hulk", "print(\"back\");");
    watch.line_with("back");
}

#[test]
fn a_burst_ends_in_a_true_report() {
    let sandbox = project();
    let watch = watch(&sandbox, "");
    for n in 0..1000 {
        sandbox.write(&format!("app/d{}/f{n}.hulk", n % 20), format!("function f{n}() => {n};"));
        sandbox.write("app/main.hulk", format!("print(f{}());", n + 1));
    }
    let summary = watch.catches_up(&sandbox);
    assert_eq!([&summary["files"], &summary["errors"]], [1002, 1]);
    watch.stays_silent();
}

#[cfg(target_os = "linux")]
#[test]
fn lost_events_are_made_up_for() {
    let limit = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events").unwrap();
    let sandbox = project();
    let watch = watch(&sandbox, "");
    let mut logs = ["app/a.log", "app/b.log"].map(|name| File::create(sandbox.path(name)).unwrap());
    watch.signal("STOP");
    // The system merges an event with an equal one just before it.
    for event in 0..limit.trim().parse::<usize>().unwrap() + 1000 {
        logs[event % 2].write_all(b".").unwrap();
    }
    sandbox.write("app/new/broken.hulk", "function (");
    watch.signal("CONT");
    let summary = watch.catches_up(&sandbox);
    assert!(summary["notices"][0].as_str().unwrap().contains("dropped some file events"));
    sandbox.write("app/new/broken.hulk", "");
    assert_eq!(watch.catches_up(&sandbox)["errors"], 0);
}

#[cfg(debug_assertions)]
#[test]
fn the_status_line_says_what_happened_and_a_bug_does_not_end_the_watch() {
    let sandbox = project();
    let mut command = sandbox.command("check --watch app");
    command.env("HULK_PANIC_ON", "13");
    let watch = Watch::start(command);
    watch.line_with("watching 2 files · no errors · checked 3 bodies · ");
    sandbox.write("app/main.hulk", "print(13);");
    watch.line_with("this is a bug in `hulk`");
    watch.line_with("the next change starts a new one");
    sandbox.write("app/main.hulk", "print(x);");
    watch.line_with("app/main.hulk changed · 1 error · re-checked ");
}

#[test]
fn run_starts_again_after_each_change_that_checks() {
    let sandbox = project();
    let watch = Watch::start(sandbox.command("run --watch app"));
    watch.line_with("watching 2 files");
    assert_eq!(watch.line_with(""), "3");
    watch.line_with("exit code 0 after");
    let slow_and_endless = "while (true) { print(\"again\"); for (i in range(0, 100)) rand(); }";
    sandbox.write("app/main.hulk", slow_and_endless);
    watch.line_with("again");
    sandbox.write("app/main.hulk", "print(x);");
    watch.line_with("1 error");
    watch.stays_silent();
    sandbox.write("app/main.hulk", "print(\"mended\" @ two());");
    watch.line_with("mended2");
}

#[cfg(target_os = "linux")]
#[test]
fn run_outlives_the_replacement_of_its_own_binary() {
    let sandbox = project();
    // A copy that this process wrote could still be open in another test's child, and not start.
    let mut copy = Command::new("cp");
    assert!(
        copy.arg(env!("CARGO_BIN_EXE_hulk")).arg(sandbox.path("hulk")).status().unwrap().success()
    );
    let mut command = Command::new(sandbox.path("hulk"));
    command.args(["run", "--watch", "app"]).current_dir(sandbox.path(""));
    let watch = Watch::start(command);
    watch.line_with("exit code 0");

    fs::remove_file(sandbox.path("hulk")).unwrap();
    sandbox.write("app/main.hulk", "print(\"deleted\" @ 1);");
    watch.line_with("deleted1");
    sandbox.write("hulk", "another program");
    sandbox.write("app/main.hulk", "print(\"replaced\" @ 2);");
    watch.line_with("replaced2");
}

#[cfg(target_os = "linux")]
#[test]
fn a_write_through_another_hard_link_is_seen() {
    let sandbox = project();
    let link = |from, to| fs::hard_link(sandbox.path(from), sandbox.path(to)).unwrap();
    link("app/main.hulk", "early");
    let watch = watch(&sandbox, "");
    sandbox.write("early", "print(x);");
    assert_eq!(watch.catches_up(&sandbox)["errors"], 1, "a link from before the start");
    link("app/lib/one.hulk", "late");
    sandbox.write("late", "function one() => y;");
    assert_eq!(watch.catches_up(&sandbox)["errors"], 2, "a new link");

    sandbox.write("app/.draft", "print(one());");
    link("app/.draft", "third");
    fs::rename(sandbox.path("app/.draft"), sandbox.path("app/main.hulk")).unwrap();
    assert_eq!(watch.catches_up(&sandbox)["errors"], 1);
    sandbox.write("third", "print(z);");
    assert_eq!(watch.catches_up(&sandbox)["errors"], 2, "a link to a file that replaced another");
}

#[test]
fn saves_that_never_pause_still_get_a_report() {
    let sandbox = project();
    let watch = watch(&sandbox, "");
    let started = std::time::Instant::now();
    for save in 0.. {
        // Each takes longer to check than to write.
        let functions = (0..1000).map(|n| format!("function f{save}_{n}() => {n};\n"));
        sandbox.write("app/.draft", functions.collect::<String>());
        fs::rename(sandbox.path("app/.draft"), sandbox.path("app/many.hulk")).unwrap();
        if watch.lines.recv_timeout(Duration::from_millis(2)).is_ok() {
            break;
        }
        assert!(started.elapsed() < PATIENCE, "no report after {save} saves");
    }
    watch.catches_up(&sandbox);
}

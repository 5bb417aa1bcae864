//! `hulk compare`, against `hulk` itself and against scripts that get something wrong.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::sandbox::{Outcome, Sandbox, finish};

/// Compilers with one fault each: a `sed` script for the source, and what is done with the result.
/// The last column is a piece of the shrunk program.
const FAULTY_COMPILERS: &[(&str, &str, &str, &str)] = &[
    ("at-most-as-less", "s/<=/</g", "", "<="),
    ("lost-elif", "s/elif (/elif (false \\& /g", "", "elif"),
    ("no-space-in-join", "s/@@/@/g", "", "@@"),
    ("or-as-and", "/\\[/!s/ | / \\& /g", "", "|"),
    ("power-as-product", "s/\\^/*/g", "", "^"),
    ("remainder-as-difference", "s/%/-/g", "", "%"),
    ("range-from-zero", "s/range(1,/range(0,/g", "", "range(1,"),
    ("lost-tab-escape", "s/\\\\t/t/g", "", "\\t"),
    ("no-base", "s/base()/\"\"/g", "", "base()"),
    ("no-inherited-protocols", "s/ extends [A-Za-z0-9]*/ extends/", "", "extends"),
    ("no-negative-numbers", "", "unsigned", "print"),
    ("no-argument-counts", "", "accept E0503", "("),
    ("no-scopes", "", "accept E0301", "missing"),
    ("lexical-as-syntactic", "", "lexical", ""),
];

/// A sandbox with a one-line suite, and a directory for the scratch directories of the runs.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new(&[("suite/one.hulk", "print(1);"), ("suite/one.expected", "1\n")]);
    fs::create_dir(sandbox.path("tmp")).unwrap();
    sandbox
}

fn add_script(sandbox: &Sandbox, name: &str, body: &str) {
    sandbox
        .write("script.txt", format!("#!/bin/sh\nhulk='{}'\n{body}\n", env!("CARGO_BIN_EXE_hulk")));
    // A file that this process has had open for writing could still be "busy" in another test's fork.
    assert!(
        Command::new("cp")
            .args([sandbox.path("script.txt"), sandbox.path(name)])
            .status()
            .unwrap()
            .success()
    );
    fs::set_permissions(sandbox.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

/// An interpreter, since writing an executable takes `hulk` far longer than running a program.
fn add_faulty(sandbox: &Sandbox, (name, rewrite, result, _): (&str, &str, &str, &str)) {
    let run = r#""$hulk" run --engine vm changed.hulk"#;
    let last = match result.split_once(' ').unwrap_or((result, "")) {
        ("accept", code) => {
            format!(r#""$hulk" check changed.hulk | grep -q {code} && exit 0; exec {run}"#)
        }
        ("unsigned", _) => format!(r#"{run} > printed || exit; sed 's/^-//' printed"#),
        ("lexical", _) => format!("{run}; code=$?; [ $code = 1 ] && exit 2; exit $code"),
        _ => format!("exec {run}"),
    };
    add_script(sandbox, name, &format!("sed '{rewrite}' \"$1\" > changed.hulk\n{last}"));
}

fn compare_command(sandbox: &Sandbox, arguments: &str) -> Command {
    let mut command = sandbox.command(&format!("compare {arguments}"));
    command.env("TMPDIR", sandbox.path("tmp"));
    command
}

/// Every run must leave nothing behind.
fn compare(sandbox: &Sandbox, arguments: &str) -> Outcome {
    let outcome = finish(&mut compare_command(sandbox, arguments), b"");
    assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 0, "{outcome:#?}");
    outcome
}

fn of_kind(outcome: &Outcome, kind: &str) -> Vec<Value> {
    outcome.json().into_iter().filter(|record| record["kind"] == kind).collect()
}

/// Whether the process whose id is in this file still runs. A zombie does not.
fn is_running(sandbox: &Sandbox, id_file: &str) -> bool {
    let id = String::from_utf8(sandbox.read(id_file)).unwrap();
    let is_alive = |id: &str| {
        let state = Command::new("ps").args(["-o", "stat=", "-p", id]).output().unwrap().stdout;
        !matches!(state.trim_ascii().first(), None | Some(b'Z'))
    };
    // A process takes a moment to die of its signal.
    (0..50).all(|_| {
        id.lines().any(is_alive) && {
            std::thread::sleep(Duration::from_millis(100));
            true
        }
    })
}

#[test]
fn hulk_itself_has_no_difference() {
    let sandbox = sandbox();
    add_script(&sandbox, "vm", r#"exec "$hulk" run --engine vm "$1""#);
    compare(&sandbox, "vm --interpreter --generate 24 --seed 1 --features all --timeout 60")
        .says(0, "vm: no difference in ");
    let as_compiler =
        format!("{} --suite suite --generate 3 --seed 1 --timeout 60", env!("CARGO_BIN_EXE_hulk"));
    compare(&sandbox, &as_compiler).says(0, "no difference in 4 cases");
}

/// Only generated programs can find the fault, since the suite has one line.
fn assert_found_and_shrunk(faulty: (&str, &str, &str, &str), options: &str) {
    let (sandbox, name) = (sandbox(), faulty.0);
    add_faulty(&sandbox, faulty);
    let outcome =
        compare(&sandbox, &format!("{name} --interpreter --suite suite --format json {options}"));
    let findings = of_kind(&outcome, "finding");
    let is_short = |program: &str| program.len() <= 200 && program.contains(faulty.3);
    let is_found = findings.iter().any(|it| is_short(it["program"].as_str().unwrap()));
    assert!(outcome.code == 1 && is_found, "{name}: {findings:#?}");
}

#[test]
fn a_wrong_operator_is_found_and_shrunk() {
    assert_found_and_shrunk(
        FAULTY_COMPILERS[2],
        "--generate 4 --seed 1 --features variables --timeout 60",
    );
}

#[test]
fn a_missing_check_is_found_and_shrunk() {
    assert_found_and_shrunk(
        FAULTY_COMPILERS[11],
        "--generate 3 --seed 1 --features functions --timeout 60",
    );
}

#[test]
#[ignore = "takes minutes, and an optimised build"]
fn every_faulty_compiler_is_found_and_shrunk() {
    for &faulty in FAULTY_COMPILERS {
        assert_found_and_shrunk(faulty, "--generate 200 --seed 1");
    }
}

#[test]
fn the_report_shows_the_program_and_both_results_and_is_saved_as_tests() {
    let sandbox = sandbox();
    sandbox.write(
        "suite/long.hulk",
        "let a = 2, b = 7 in {\n print(a + b);\n print(b % a); // odd\n}",
    );
    sandbox.write("suite/long.expected", "9\r\n1\r\n");
    sandbox.write("suite/wrong.hulk", "print(1 +);");
    sandbox.write("suite/wrong.exit", "2");
    add_script(&sandbox, "good", r#"exec "$hulk" run --engine vm "$1""#);
    add_faulty(&sandbox, ("bad", "s/%/-/;s/+)/)/", "", ""));
    let outcome = compare(
        &sandbox,
        "good bad --interpreter --suite suite --generate 0 --seed 5 --out found --timeout 60",
    );
    expect_test::expect![[r#"
        wrong output: bad
          shrunk from suite/long.hulk
            │ print(7 % 2);
          expected: the program prints
            │ 1
          happened: the interpreter printed
            │ 5

        false acceptance: bad
          suite/wrong.hulk
            │ print(1 +);
          expected: exit code 2, for a syntactic error
          happened: the interpreter exited with 0
            │ 1

        passed                good   bad
        expressions            1/1   1/1
        variables              1/1   0/1
        syntactic-errors       1/1   0/1

        good: no difference in 3 cases
        bad: 2 differences in 3 cases, grouped into 2 findings
        to repeat this run, add `--seed 5`
        [exit 1]
    "#]]
    .assert_eq(&outcome.transcript());
    sandbox.hulk("test found/2-bad").says(0, "2 passed, 0 failed");
    compare(&sandbox, "bad --interpreter --suite found --generate 0 --timeout 60")
        .says(1, "2 differences in 2 cases");
    compare(
        &sandbox,
        "good --interpreter --suite suite --generate 0 --features functions --timeout 60",
    )
    .says(0, "left out 1 case");
}

#[test]
fn a_seed_repeats_a_run_however_many_go_side_by_side() {
    let sandbox = sandbox();
    add_script(&sandbox, "refuses", "grep -q sqrt \"$1\" && exit 3; exit 2");
    let run = |options: &str| {
        compare(
            &sandbox,
            &format!("refuses --suite suite --generate 4 --features expressions {options}"),
        )
        .stdout
    };
    assert_eq!(run("--seed 7 --jobs 1"), run("--seed 7 --jobs 3"));
    assert_ne!(run("--seed 7").replace("--seed 7", "--seed 8"), run("--seed 8"));
}

#[test]
fn misbehaviour_is_a_finding() {
    let writes =
        |output: &str| format!("printf '#!/bin/sh\\n{output}\\n' > output; chmod +x output");
    let cases = [
        ("exit 0".to_owned(), "no-executable", "compiler"),
        ("echo text > output".to_owned(), "no-executable", "compiler"),
        ("mkdir -p locked/in output; chmod 0 locked".to_owned(), "no-executable", "compiler"),
        ("kill -SEGV $$".to_owned(), "crash", "compiler"),
        ("exit 101".to_owned(), "crash", "compiler"),
        ("exit 3".to_owned(), "false-rejection", "compiler"),
        ("yes".to_owned(), "endless-output", "compiler"),
        (format!("read line; {}", writes("echo 1")), "reads-input", "compiler"),
        (writes("yes >&2"), "endless-output", "output"),
        (writes("echo 1; exit 1"), "crash", "output"),
        (writes("echo 1; cat > /dev/null"), "reads-input", "output"),
        (writes("echo 2"), "wrong-output", "output"),
    ];
    let sandbox = sandbox();
    for (script, fault, stage) in cases {
        add_script(&sandbox, "odd", &script);
        let outcome =
            compare(&sandbox, "odd --suite suite --generate 0 --format json --timeout 60");
        let [finding] = &of_kind(&outcome, "finding")[..] else { panic!("{script}: {outcome:#?}") };
        assert_eq!(
            (outcome.code, &finding["fault"], &finding["stage"]),
            (1, &fault.into(), &stage.into()),
            "{script}"
        );
        assert!(outcome.stdout.len() < 50_000, "{script}");
    }
    add_script(
        &sandbox,
        "tidy",
        &format!("[ -z \"$(ls -A)\" ] || exit 3; mktemp; {}", writes("echo 1.000000")),
    );
    compare(&sandbox, "tidy --suite suite --generate 0 --timeout 60").says(0, "no difference");
}

#[test]
fn all_that_a_compiler_starts_is_ended() {
    let sandbox = sandbox();
    let start =
        format!("sleep 1000 > /dev/null 2>&1 & echo $! >> '{}'", sandbox.path("ids").display());
    add_script(&sandbox, "forks", &format!("{start}; echo 1"));
    compare(&sandbox, "forks --interpreter --suite suite --generate 0 --timeout 60")
        .says(1, "left other processes running");
    add_script(&sandbox, "hangs", &format!("trap '' TERM; {start}; wait"));
    let outcome = compare(&sandbox, "hangs --generate 1000 --timeout 0.2 --jobs 6");
    outcome.says(1, "the compiler was still running after 0.2 s");
    outcome.says(1, "the rest were not run");
    assert!(!is_running(&sandbox, "ids"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_process_that_leaves_the_group_is_not_waited_for() {
    let sandbox = sandbox();
    let id = sandbox.path("id");
    let daemon = format!("setsid sh -c 'echo $$ >> {}; exec sleep 60' &", id.display());
    // With a run-time error expected, the case is not shrunk.
    sandbox.write("suite/one.exit", "4");
    add_script(&sandbox, "escapes", &format!("{daemon} echo 1; exit 4"));
    let outcome = compare(&sandbox, "escapes --interpreter --suite suite --generate 0 --timeout 3");
    let ids = fs::read_to_string(id).unwrap();
    assert!(Command::new("kill").args(ids.lines()).status().unwrap().success());
    outcome.says(1, "left other processes running");
}

#[test]
fn an_interruption_leaves_nothing_behind() {
    let sandbox = sandbox();
    sandbox.write("output", "mine");
    add_script(
        &sandbox,
        "hangs",
        "echo partial > output; sleep 1000 & echo $! > id.new; mv id.new id; wait",
    );
    let mut command = compare_command(&sandbox, "hangs --own-directory --timeout 1000");
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let deadline = Instant::now() + Duration::from_secs(60);
    while !sandbox.path("id").exists() && Instant::now() < deadline {
        std::thread::sleep(Duration::from_millis(20));
    }
    assert!(Command::new("kill").arg(child.id().to_string()).status().unwrap().success());
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    assert!(!is_running(&sandbox, "id"));
    assert_eq!(fs::read_dir(sandbox.path("tmp")).unwrap().count(), 0);
    assert_eq!(sandbox.read("output"), b"mine");
}

#[test]
fn a_compiler_may_run_in_its_own_directory() {
    let sandbox = sandbox();
    sandbox.write("mine/runtime.sh", "#!/bin/sh\necho 1\n");
    sandbox.write("mine/output", "precious");
    add_script(&sandbox, "mine/cc", "cp runtime.sh output && chmod +x output");
    let options = "--suite suite --generate 0 --timeout 60";
    compare(&sandbox, &format!("mine/cc {options}")).says(1, "runtime.sh");
    compare(&sandbox, &format!("mine/cc mine/cc --own-directory {options}"))
        .says(0, "no difference");
    assert_eq!(sandbox.read("mine/output"), b"precious");
    assert_eq!(fs::read_dir(sandbox.path("mine")).unwrap().count(), 3);
    sandbox.write("mine/output.before-hulk-compare", "older");
    compare(&sandbox, &format!("mine/cc --own-directory {options}")).says(66, "is in the way");
}

#[test]
fn what_a_compiler_prints_cannot_command_the_terminal() {
    let sandbox = sandbox();
    add_script(&sandbox, "shouts", r"printf '\033[2J\377\007' | tee /dev/stderr; seq 5000");
    let outcome = compare(&sandbox, "shouts --interpreter --suite suite --generate 0 --timeout 60");
    outcome.says(1, r"\u{1b}[2J");
    assert!(!outcome.stdout.contains(['\x1B', '\x07']) && outcome.stdout.lines().count() < 50);
}

#[test]
fn wrong_usage_is_explained() {
    let sandbox = sandbox();
    sandbox.write("plain", "#!/bin/sh\n");
    add_script(&sandbox, "fine", "exit 0");
    compare(&sandbox, "./nowhere").says(66, "cannot run `./nowhere`: no such file");
    compare(&sandbox, "plain").says(66, "chmod +x");
    compare(&sandbox, "fine --features lops").says(64, "did you mean `loops`?");
    compare(&sandbox, "fine --timeout 0").says(64, "above 0");
    compare(&sandbox, "fine --suite tmp").says(66, "error");
    compare(&sandbox, "fine --out plain/below").says(66, "cannot write `plain/below`");
}

//! `hulk run`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::sandbox::Sandbox;

#[test]
fn a_program_comes_from_a_file_a_directory_or_standard_input() {
    let sandbox = Sandbox::new(&[
        ("app/hulk.toml", ""),
        ("app/main.hulk", "print(one());"),
        ("app/lib/one.hulk", "function one() => 1;"),
        ("app/other/hulk.toml", ""),
        ("app/other/broken.hulk", "print("),
        ("two.txt", "print(2);"),
    ]);
    for path in ["app", "app/main.hulk", "app/lib/one.hulk"] {
        assert_eq!(sandbox.hulk(&format!("run {path}")).success(), "1\n");
    }
    assert_eq!(sandbox.hulk("run two.txt").success(), "2\n");
    assert_eq!(sandbox.hulk_with_input("run -", "print(3);").success(), "3\n");
    sandbox.hulk_with_input("run -", "print(x);").says(3, "<stdin>:1:7");
}

#[test]
fn a_folder_of_exercises_needs_a_choice() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1);"), ("b.hulk", "print(2);")]);
    sandbox.hulk("run").says(64, "name one of them, such as `a.hulk`");
}

#[test]
fn diagnostics_stay_off_standard_output() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(true && true);")]);
    let relaxed = sandbox.hulk("run");
    assert!(relaxed.stdout == "true\n" && relaxed.stderr.contains("warning["), "{relaxed:?}");
    let strict = sandbox.hulk("run --strict");
    assert_eq!((strict.code, &*strict.stdout), (2, ""));
}

#[test]
fn a_run_time_error_keeps_the_output_and_takes_every_format() {
    let sandbox = Sandbox::new(&[("a.hulk", "{ print(1);\n  [1, 2][2]; }")]);
    for (format, words) in [
        ("pretty", "2 │   [1, 2][2]; }"),
        ("short", "a.hulk:2:"),
        ("course", ") RUNTIME: "),
        ("json", r#""phase":"runtime","code":"R0002""#),
    ] {
        let outcome = sandbox.hulk(&format!("run --format {format}"));
        outcome.says(4, words);
        assert_eq!(outcome.stdout, "1\n");
    }
}

#[test]
fn a_seed_repeats_and_a_heap_limit_holds() {
    let sandbox = Sandbox::new(&[
        ("random.hulk", "print(rand());"),
        ("big.hulk", "let v = new Number[4000000] in print(v.size());"),
    ]);
    let random = |seed| sandbox.hulk(&format!("run random.hulk --seed {seed}")).success();
    assert_eq!(random(1), random(1));
    assert_ne!(random(1), random(2));
    assert_eq!(sandbox.hulk("run big.hulk --max-heap 200M").success(), "4000000\n");
    sandbox.hulk("run big.hulk --max-heap 10M").says(4, "R0007");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let sandbox = Sandbox::new(&[("a.hulk", "while (true) print(\"y\");")]);
    let mut command = sandbox.command("run");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let first_line = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first_line.unwrap().unwrap(), "y");
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn output_arrives_while_the_program_runs_on() {
    for (engine, lines) in [("", 1), ("", 100), ("--engine vm", 100)] {
        let program = format!("{{ for (i in range(0, {lines})) print(i); while (true) 1; }}");
        let sandbox = Sandbox::new(&[("a.hulk", &program)]);
        let expected: String = (0..lines).map(|line| format!("{line}\n")).collect();
        let file = std::fs::File::create(sandbox.path("out")).unwrap();
        let mut child = sandbox.command(&format!("run {engine}")).stdout(file).spawn().unwrap();
        let deadline = Instant::now() + Duration::from_secs(30);
        while sandbox.read("out").len() < expected.len() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(10));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(sandbox.read("out"), expected.as_bytes());
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_trouble_with_a_file() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1);")]);
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = sandbox.command("run").stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(66));
    assert!(String::from_utf8(output.stderr).unwrap().contains("R0011"));
}

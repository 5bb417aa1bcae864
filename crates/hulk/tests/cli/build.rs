//! `hulk build` and the course's `hulk FILE`.

use std::fs;
use std::process::Command;

use crate::sandbox::{Outcome, Sandbox, finish};

fn execute(sandbox: &Sandbox, name: &str, arguments: &[&str]) -> Outcome {
    finish(Command::new(sandbox.path(name)).args(arguments).env_clear(), b"")
}

#[test]
fn an_executable_needs_no_source_and_fails_as_a_run_does() {
    let sandbox = Sandbox::new(&[("app.hulk", "{ print(rand()); [1][1]; }")]);
    let run = sandbox.hulk("run app.hulk --seed 7");
    sandbox.hulk("build app.hulk").success();
    fs::remove_file(sandbox.path("app.hulk")).unwrap();
    assert_eq!(run.code, 4);
    assert_eq!(execute(&sandbox, "app", &["--seed", "7"]), run);
}

#[test]
fn a_directory_gets_its_executable_inside() {
    let sandbox = Sandbox::new(&[("app/main.hulk", "print(1);")]);
    sandbox.hulk("build app").success();
    assert_eq!(execute(&sandbox, "app/app", &[]).success(), "1\n");
}

#[test]
fn the_course_gets_its_output_or_its_error_lines() {
    let sandbox = Sandbox::new(&[("good.hulk", "print(true && true);"), ("bad.hulk", "\n  x;")]);
    let bad = sandbox.hulk("bad.hulk");
    assert_eq!((bad.code, &*bad.stdout, bad.stderr.lines().count()), (3, "", 1));
    assert!(bad.stderr.starts_with("(2,3) SEMANTIC: ") && !sandbox.path("output").exists());
    assert_eq!(sandbox.hulk("good.hulk").success(), "");
    assert_eq!(execute(&sandbox, "output", &[]).success(), "true\n");
    sandbox.hulk("missing.hulk").says(66, "cannot read `missing.hulk`");
}

#[test]
fn a_build_damages_nothing() {
    let source = "print(1);";
    let sandbox = Sandbox::new(&[("a.hulk", source), ("plain", source), ("bad.txt", "(")]);
    sandbox.hulk("build plain").says(64, "would replace the source `plain`");
    sandbox.hulk("build plain -o a.hulk").says(64, "would replace the source `a.hulk`");
    sandbox.hulk("build bad.txt -o plain").says(2, "error");
    sandbox.hulk("build a.hulk -o missing/a").says(66, "cannot write `missing/a`");
    sandbox.hulk("build a.hulk -o .").says(66, "cannot write `.`");
    assert_eq!([sandbox.read("a.hulk"), sandbox.read("plain")], [source.as_bytes(); 2]);
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[test]
fn an_executable_refuses_a_program_that_has_changed() {
    let sandbox = Sandbox::new(&[("app.hulk", r#"print("the greeting");"#)]);
    for command in ["build app.hulk", "build app.hulk --engine vm"] {
        sandbox.hulk(command).success();
        assert_eq!(execute(&sandbox, "app", &[]).success(), "the greeting\n");
        let mut bytes = sandbox.read("app");
        let greeting = bytes.windows(8).rposition(|window| window == b"greeting").unwrap();
        bytes[greeting] = b'G';
        sandbox.write("app", bytes);
        execute(&sandbox, "app", &[]).says(66, "the program in this executable is damaged");
    }
}

#[test]
fn an_executable_reports_a_full_heap() {
    let source = "let list: Object = 1 in while (true) list := [list];";
    let sandbox = Sandbox::new(&[("app.hulk", source)]);
    sandbox.hulk("build app.hulk").success();
    let built = execute(&sandbox, "app", &["--max-heap", "4M"]);
    built.says(4, "error[R0007]: out of memory");
    assert_eq!(built, sandbox.hulk("run app.hulk --engine vm --max-heap 4M"));
}

/// The stack for 100,000 of these frames is larger than all the addresses that the shell allows.
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[test]
fn a_stack_that_the_system_cuts_short_is_a_lack_of_memory() {
    let names = Vec::from_iter((0..1500).map(|number| format!("a{number}")));
    let (bindings, sum) = (names.join(" = rand(), "), names.join(" + "));
    let source = format!("function f(): Number => let {bindings} = 1 in f() + {sum}; f();");
    let sandbox = Sandbox::new(&[("app.hulk", &source)]);
    sandbox.hulk("build app.hulk").success();
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -v 1000000 && ./app"]).current_dir(sandbox.path(""));
    let outcome = finish(&mut shell, b"");
    outcome.says(4, "error[R0007]: out of memory");
    outcome.says(4, "the same call");
}

#[cfg(all(target_os = "linux", target_arch = "x86_64", target_env = "gnu"))]
#[test]
fn started_through_the_loader_hulk_still_finds_itself() {
    let sandbox = Sandbox::new(&[("app.hulk", "print(1);"), ("app.expected", "1")]);
    let through_loader = |arguments: &[&str]| {
        let mut loader = Command::new("/lib64/ld-linux-x86-64.so.2");
        finish(loader.args(arguments).current_dir(sandbox.path("")), b"")
    };
    let hulk = env!("CARGO_BIN_EXE_hulk");
    through_loader(&[hulk, "test", "app.hulk"]).says(0, "1 passed");
    through_loader(&[hulk, "build", "app.hulk"]).success();
    assert_eq!(execute(&sandbox, "app", &[]).success(), "1\n");
    assert_eq!(through_loader(&["./app"]).success(), "1\n");
}

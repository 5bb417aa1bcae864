//! YAPL, P and LIS through the same commands as HULK.

use std::fs;
use std::process::Command;

use crate::sandbox::{Sandbox, finish, repository};

const EXAMPLES: [(&str, &str, &str); 3] =
    [("derivatives", "yapl", "YAPL"), ("sorting", "p", "P"), ("primes", "lis", "LIS")];

fn example(name: &str, ending: &str) -> String {
    fs::read_to_string(repository().join("examples").join(name).with_extension(ending)).unwrap()
}

#[test]
fn a_text_file_is_told_which_language_to_name() {
    for (name, language, title) in EXAMPLES {
        let sandbox = Sandbox::new(&[("a.txt", &example(name, language))]);
        let advice = format!("looks like {title}, not HULK: pass `--language {language}`");
        let unnamed = sandbox.hulk("check a.txt --format short").stdout;
        assert!(unnamed.contains(&advice) && unnamed.lines().count() == 1, "{unnamed}");
        assert!(!sandbox.hulk("check a.txt --language hulk").stdout.contains("--language"));
        sandbox.hulk(&format!("check --language {title}")).says(0, "no errors · 1 file");
    }
}

#[test]
fn faulty_hulk_keeps_its_own_errors() {
    let check = |text| Sandbox::new(&[]).hulk_with_input("check -", text);
    check("x := 5;").says(3, "undefined variable `x`");
    check("x := 5;").says(3, "if this file is LIS, pass `--language lis`");
    check("x := 5 +").says(2, "expected an expression");
}

#[test]
fn each_builds_and_dumps() {
    for (name, language, _) in EXAMPLES {
        let file = format!("a.{}", language.to_uppercase());
        let sandbox = Sandbox::new(&[(&file, &example(name, language))]);
        sandbox.hulk("build -o built").success();
        let printed = finish(&mut Command::new(sandbox.path("built")), b"").success();
        assert_eq!(printed, example(name, "expected"));
        for stage in ["tokens", "syntax", "types"] {
            assert_ne!(sandbox.hulk(&format!("dump {stage} {file}")).success(), "");
        }
        sandbox.hulk(&format!("dump expanded {file}")).says(64, "have no `expanded` stage");
    }
}

#[test]
fn a_test_gives_its_program_the_input_file() {
    let echo = "class Main inherits IO { main() : Object { out_int(in_int() + 1) }; };";
    let files = [("a.cl", echo), ("a.in", "\u{FEFF}41\r\n"), ("a.expected", "42")];
    assert_eq!(Sandbox::new(&files).hulk("test").success(), "1 passed, 0 failed\n");
}

#[test]
fn a_directory_can_mix_languages() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1);"), ("b.lis", "x := 1 / 0"), ("c.p", "?")]);
    sandbox.hulk("check").says(1, "3 files in 3 programs");
    assert_eq!(sandbox.hulk("run").success(), "1\n");
    sandbox.hulk("run b.lis --format short").says(4, "b.lis:1:");
}

//! `hulk check`: formats, exit codes and options.

use serde_json::json;

use crate::sandbox::{Sandbox, finish};

const LEXICAL: &str = "print(1 ~ 2);";
const SYNTACTIC: &str = "print(1 +);";
const SEMANTIC: &str = "\nprint(año);";
const RELAXED: &str = "print(true && true);";

#[test]
fn the_lowest_phase_gives_the_exit_code() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1);")]);
    let mut codes = vec![sandbox.hulk("check").code];
    for (name, text) in [("b", RELAXED), ("c", SEMANTIC), ("d", SYNTACTIC), ("e", LEXICAL)] {
        sandbox.write(&format!("{name}.hulk"), text);
        codes.push(sandbox.hulk("check").code);
    }
    assert_eq!(codes, [0, 0, 3, 2, 1]);
    sandbox.hulk("check").says(1, "3 errors, 1 warning · 5 files in 5 programs");
    sandbox.hulk("check b.hulk --strict").says(2, "1 error");
}

#[test]
fn the_line_formats_agree_with_json() {
    let sandbox = Sandbox::new(&[("src/b.hulk", SEMANTIC), ("src/a.hulk", RELAXED)]);
    let objects = sandbox.hulk("check --format json").json();
    let [warning, error, summary] = &objects[..] else { panic!("{objects:?}") };
    let fields = |object: &serde_json::Value, names: &str| {
        json!(names.split(' ').map(|name| object[name].clone()).collect::<Vec<_>>())
    };
    assert_eq!(
        fields(error, "kind severity phase file line column end_line end_column"),
        json!(["diagnostic", "error", "semantic", "src/b.hulk", 2, 7, 2, 10])
    );
    assert_eq!(
        fields(summary, "kind files programs errors warnings reparsed rechecked"),
        json!(["summary", 2, 2, 1, 1, 2, 2])
    );
    assert!(summary["elapsed_ms"].as_f64().unwrap() > 0.0);

    let [warning, error] =
        [warning, error].map(|it| ["code", "message"].map(|name| it[name].as_str().unwrap()));
    assert_eq!(
        sandbox.hulk("check --format short").stdout,
        format!(
            "src/a.hulk:1:12: warning[{}]: {}\nsrc/b.hulk:2:7: error[{}]: {}\n",
            warning[0], warning[1], error[0], error[1]
        )
    );
    let course = sandbox.hulk("check --format course").stdout;
    assert_eq!(course, format!("(2,7) SEMANTIC: {}\n", error[1]));
}

#[test]
fn paths_that_give_no_program() {
    let sandbox = Sandbox::new(&[("empty/notes.md", ""), ("a.hulk", SYNTACTIC)]);
    sandbox.hulk("check nothing.hulk").says(66, "cannot read `nothing.hulk`: no such file");
    sandbox.hulk("check empty").says(66, "no source files found in `empty`");
    sandbox.hulk("check a.hulk nothing.hulk").says(66, "2 errors");
    sandbox.hulk("check --watch nothing").says(66, "cannot read `nothing`");
    let problem = &sandbox.hulk("check nothing.hulk --format json").json()[0];
    assert_eq!([&problem["code"], &problem["file"]], ["E0001", "nothing.hulk"]);
}

#[test]
fn wrong_usage_is_64() {
    let sandbox = Sandbox::new(&[]);
    for arguments in ["", "--strict", "check --format xml", "check --poll", "check -w -", "dump"] {
        let outcome = sandbox.hulk(arguments);
        assert!(outcome.code == 64 && outcome.stdout.is_empty(), "{arguments}: {outcome:?}");
    }
    sandbox.hulk("chekc").says(64, "try `hulk check`");
    sandbox.hulk("--version").says(0, env!("CARGO_PKG_VERSION"));
}

#[test]
fn colour_is_for_terminals_and_those_who_ask() {
    let sandbox = Sandbox::new(&[("a.hulk", SEMANTIC)]);
    let is_coloured = |arguments| sandbox.hulk(arguments).stdout.contains('\x1B');
    assert!(is_coloured("--color always check"));
    assert!(!is_coloured("check"));
    assert!(!is_coloured("check --color always --format json"));
}

#[test]
fn errors_past_the_limit_are_counted_and_go_before_warnings() {
    let errors: String = (0..130).map(|n| format!("function f{n}() => missing{n};\n")).collect();
    let sandbox = Sandbox::new(&[("a.hulk", RELAXED), ("b.hulk", &errors)]);
    let shown = |arguments| {
        let output = sandbox.hulk(arguments).stdout;
        ["error[", "warning["].map(|start| output.matches(start).count())
    };
    assert_eq!(shown("check"), [100, 0]);
    assert_eq!(shown("check --max-errors 3"), [3, 0]);
    assert_eq!(shown("check --max-errors 0"), [130, 1]);
    assert_eq!(shown("check --format short"), [130, 1]);
    sandbox.hulk("check").says(3, "31 more not shown");
}

#[test]
fn a_name_from_a_file_beside_a_lone_one_brings_up_the_manifest() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(one());"), ("b.hulk", "function one() => 1;")]);
    sandbox.hulk("check").says(0, "no errors · 2 files");
    sandbox.hulk("check a.hulk").says(3, "`b.hulk` declares `one`");
    sandbox.write("hulk.toml", "");
    sandbox.hulk("check a.hulk").says(0, "no errors · 2 files");
    sandbox.write("c.hulk", "print(2);");
    sandbox.hulk("check").says(3, "1 error");
}

#[cfg(target_os = "linux")]
#[test]
fn a_tight_limit_on_address_space_is_enough() {
    // Some 30 MB of heap, for which the stacks must leave room whether or not one more would fit.
    let large = format!("{{ {} }}", "1; ".repeat(100_000));
    let sandbox = Sandbox::new(&[("a.hulk", &large), ("b.hulk", SEMANTIC)]);
    for megabytes in [256, 384, 640, 896, 2048] {
        let script = format!("ulimit -v {} && exec \"$0\" check", megabytes << 10);
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_hulk")]);
        finish(shell.current_dir(sandbox.path("")), b"").says(3, "1 error · 2 files");
    }
}

#[cfg(debug_assertions)]
#[test]
fn a_panic_is_reported_as_a_bug() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(13);")]);
    let outcome = finish(sandbox.command("check").env("HULK_PANIC_ON", "13"), b"");
    outcome.says(70, "this is a bug in `hulk`");
}

#[test]
fn a_slip_of_syntax_gives_one_error() {
    for (source, words) in [
        ("sq(x, y) { x * y; } print(sq(1, 2));", "does not start with `function`"),
        ("one() { 1; } print(one());", "does not start with `function`"),
        ("sq(x, y: Number) { x * y; } print(1);", "does not start with `function`"),
        ("Box(v) { v = v; } print(new Box([1, 2]));", "does not start with `type`"),
        ("function f(n) => n = 0; if (f(1)) 1 else 2;", "comparison is written `==`"),
        ("function f(n) { n = 0; } if (f(1)) 1 else 2;", "E0208"),
    ] {
        let outcome = Sandbox::new(&[("a.hulk", source)]).hulk("check --format short");
        outcome.says(2, words);
        assert_eq!(outcome.stdout.lines().count(), 1, "{outcome:#?}");
    }
}

#[test]
fn an_uncalled_function_without_its_keyword_gives_one_error() {
    let outcome = Sandbox::new(&[("a.hulk", "product(x, y) { x * y; }")]).hulk("check");
    outcome.says(3, "write `function` before the name");
    outcome.says(3, "1 error");
}

#[test]
fn a_macro_of_another_file_takes_a_trailing_block() {
    let sandbox = Sandbox::new(&[
        ("hulk.toml", ""),
        ("macro.hulk", "def twice(*body) { body; body; }"),
        ("main.hulk", "twice() { twice(print(1)); }"),
    ]);
    assert_eq!(sandbox.hulk("run").success(), "1\n".repeat(4));
}

#[test]
fn a_report_says_when_a_file_has_too_many_errors_to_count() {
    let sandbox = Sandbox::new(&[("many.hulk", &"~;\n".repeat(1500)), ("few.hulk", "~;")]);
    sandbox.hulk("check many.hulk").says(1, "at least 1000 errors");
    sandbox.hulk("check many.hulk --format short").says(1, "many.hulk:1000:1: note: ");
    sandbox.hulk("check many.hulk --format json").says(1, r#""cut_short":true"#);
    assert!(!sandbox.hulk("check few.hulk").stdout.contains("at least"));
}

#[test]
fn a_look_at_the_neighbours_is_not_counted_as_parsing() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(f());"), ("b.hulk", "function f() => 1;")]);
    let lines = sandbox.hulk("check a.hulk --format json").json();
    assert!(lines[0]["help"].as_str().unwrap().contains("b.hulk"));
    assert_eq!([&lines[1]["files"], &lines[1]["reparsed"]], [1, 1]);
}

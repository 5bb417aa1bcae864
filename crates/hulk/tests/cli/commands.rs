//! The small commands: `new`, `dump` and `completions`.

use crate::sandbox::{Sandbox, files_in};

#[test]
fn a_new_project_checks_runs_and_is_formatted() {
    let sandbox = Sandbox::new(&[]);
    sandbox.hulk("new demo").success();
    sandbox.hulk("check --strict demo").says(0, "no errors · 2 files");
    assert_eq!(sandbox.hulk("test demo").success(), "1 passed, 0 failed\n");
    assert_eq!(sandbox.hulk("fmt --check demo").success(), "");
}

#[test]
fn a_new_project_takes_nobodys_place() {
    let sandbox = Sandbox::new(&[("work/sub/mine.hulk", "print(1);"), ("file", "")]);
    sandbox.hulk("new work").says(66, "`work/sub/mine.hulk` already is");
    assert!(!sandbox.path("work/hulk.toml").exists());
    sandbox.hulk("new file").says(66, "`file`");
}

#[test]
fn every_stage_can_be_dumped() {
    let source = "def twice(x) => x * 2;\nfunction next(n) => n + 1;\nprint(next(twice(rand())));";
    let sandbox = Sandbox::new(&[("a.hulk", source)]);
    for (stage, words) in [
        ("tokens", "FUNCTION_KW"),
        ("syntax", "CALL_EXPR"),
        ("inference", "next.n becomes Number, by demand"),
        ("types", "next(n: Number): Number"),
        ("expanded", "rand() * 2"),
        ("ir --no-optimize", "next"),
        ("bytecode --no-optimize", "next"),
    ] {
        sandbox.hulk(&format!("dump {stage} a.hulk")).says(0, words);
    }
}

#[test]
fn types_and_expansions_are_those_of_the_whole_program() {
    let sandbox = Sandbox::new(&[
        ("d/hulk.toml", ""),
        ("d/m.hulk", "print(f());"),
        ("d/a.hulk", "function f() => 1;"),
    ]);
    let dump = |stage| sandbox.hulk(&format!("dump {stage} d/m.hulk")).success();
    assert_eq!(dump("types"), "// d/a.hulk\nfunction f(): Number;\n// d/m.hulk\n");
    assert!(dump("inference").starts_with("Summaries\n  f\n    return Number\n\n"));
    assert!(dump("expanded").starts_with("// d/a.hulk\nfunction f()"));
    assert!(!dump("tokens").contains("FUNCTION_KW"));
}

#[test]
fn a_dump_has_only_the_errors_of_its_stages() {
    let sandbox = Sandbox::new(&[("a.hulk", "function f() => 1;\nprint(missing);")]);
    assert!(sandbox.hulk("dump syntax a.hulk").success().contains("missing"));
    sandbox.hulk("dump types a.hulk").says(3, "f(): Number");
    sandbox.hulk("dump inference a.hulk").says(3, "f.<result>: Number");
    let ir = sandbox.hulk("dump ir a.hulk");
    assert_eq!((ir.code, &*ir.stdout), (3, ""));
}

#[test]
fn shells_and_man_learn_the_options() {
    let sandbox = Sandbox::new(&[]);
    for shell in ["bash", "zsh", "fish", "powershell"] {
        sandbox.hulk(&format!("completions {shell}")).says(0, "max-heap");
    }
    sandbox.hulk("manual pages").success();
    let pages = files_in(&sandbox.path("pages"), "1");
    assert!(
        ["hulk.1", "hulk-check.1"].iter().all(|name| pages.iter().any(|it| it.ends_with(name)))
    );
}

#[test]
fn a_wrong_command_line_leads_to_the_right_one() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(1);"), ("b.hulk", "print(2);")]);
    for (typed, meant) in [
        ("init", "new ."),
        ("init demo", "new demo"),
        ("watch", "check --watch"),
        ("wacth a.hulk --watch", "check --watch a.hulk"),
        ("format a.hulk --check", "fmt a.hulk --check"),
        ("--watch", "check --watch"),
        ("a.hulk -w", "check a.hulk -w"),
        ("--watch run", "run --watch"),
        ("--format short chek a.hulk", "check --format short a.hulk"),
        ("--seed 3 a.hulk", "run --seed 3 a.hulk"),
        ("--run a.hulk", "run a.hulk"),
        ("a.hulk b.hulk", "check a.hulk b.hulk"),
        ("version", "--version"),
    ] {
        sandbox.hulk(typed).says(64, &format!("; try `hulk {meant}`"));
    }
    // A file of such a name is still compiled.
    sandbox.write("init", "print(");
    sandbox.hulk("init").says(2, "SYNTACTIC");
    sandbox.hulk("homework").says(66, "cannot read `homework`");
}

#[test]
fn no_hidden_command_or_option_is_offered() {
    let sandbox = Sandbox::new(&[]);
    for typed in ["manaul", "manaul pages", "x manaul", "run --supervise", "--supervise run"] {
        let outcome = sandbox.hulk(typed);
        let offers = |name| outcome.stderr.contains(name);
        assert!(outcome.code != 0 && !offers("manual") && !offers("supervised"), "{outcome:#?}");
    }
}

#[test]
fn each_language_has_a_starter_that_takes_the_next_steps() {
    let sandbox = Sandbox::new(&[]);
    for language in ["hulk", "yapl", "p", "lis"] {
        sandbox.hulk(&format!("new {language} --language {language}")).success();
        assert!(sandbox.path(&format!("{language}/main.{language}")).is_file());
        let output = sandbox.hulk(&format!("run {language}")).success();
        assert_eq!(output.as_bytes(), sandbox.read(&format!("{language}/main.expected")));
        sandbox.hulk(&format!("test {language}")).says(0, "1 passed");
    }
}

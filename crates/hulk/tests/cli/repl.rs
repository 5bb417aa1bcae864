//! `hulk repl`, from a pipe and in a terminal.

use std::fs;

use expect_test::expect_file;

use crate::sandbox::{Sandbox, files_in, finish, repository};
use crate::terminal::Terminal;

/// Each `test_data/repl/NAME.in` is typed in. `NAME.out` has both streams, as a terminal shows them.
#[test]
fn sessions_match_their_transcripts() {
    let directory = repository().join("test_data/repl");
    for path in files_in(&directory, "in") {
        let sandbox = Sandbox::new(&[("transcript", "")]);
        let transcript = fs::File::create(sandbox.path("transcript")).unwrap();
        let mut command = sandbox.command("repl --engine vm");
        command.current_dir(&directory).stdin(fs::File::open(&path).unwrap());
        let status = command.stdout(transcript.try_clone().unwrap()).stderr(transcript).status();
        assert!(status.unwrap().success(), "{}", path.display());
        expect_file![path.with_extension("out")]
            .assert_eq(&String::from_utf8(sandbox.read("transcript")).unwrap());
    }
}

#[test]
fn a_seed_repeats_a_session_but_not_an_input() {
    let run = || Sandbox::new(&[]).hulk_with_input("repl --seed 1", "rand()\nrand()\n").success();
    let output = run();
    assert_eq!(output, run());
    assert!(matches!(output.lines().collect::<Vec<_>>()[..], [first, second] if first != second));
}

#[test]
fn a_program_on_the_command_line_is_loaded_whole() {
    let files = [
        ("p/hulk.toml", ""),
        ("p/a.hulk", "function a() => b();"),
        ("p/b.hulk", "function b() => 1;"),
    ];
    let output = Sandbox::new(&files).hulk_with_input("repl p/a.hulk", "a()\r\n").success();
    assert_eq!(output, "loaded `p/a.hulk`\n1 : Number\n");
}

#[test]
fn piped_input_is_decoded_as_a_file_is() {
    let utf16 = "\u{feff}\"ñ\"\r\n1\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [utf16, b"\"\xF1\"\r1".to_vec()] {
        let output = finish(&mut Sandbox::new(&[]).command("repl"), &input).success();
        assert_eq!(output, "\"ñ\" : String\n1 : Number\n");
    }
}

#[test]
#[ignore = "needs tmux"]
fn a_terminal_has_editing_completion_history_and_ctrl_c() {
    let terminal = Terminal(Sandbox::new(&[]));
    let twice = format!(
        "trap : INT; for i in 1 2; do '{}' repl; echo status $?; done",
        env!("CARGO_BIN_EXE_hulk")
    );
    terminal.tmux(&["new-session", "-d", "-x", "100", "-y", "50", "sh", "-c", &twice]);
    terminal.press(&[], "hulk>");

    terminal.press(&["function añadir(a, b) {", "Enter"], "  ...");
    terminal.press(&["Tab", "a + b"], "  ...     a + b");
    terminal.press(&["Enter"], "a + b\n  ...");
    terminal.press(&["}", "Enter"], "function añadir(a: Number, b: Number): Number;\nhulk>");
    terminal.press(&["aña", "Tab"], "hulk> añadir");
    terminal.press(&["(1, 2)", "Left", "0", "Enter"], "21 : Number\nhulk>");

    terminal.press(&["{ print(\"running\"); while (true) 1; }", "Enter"], "\nrunning");
    terminal.press(&["C-c"], "stopped by Ctrl-C\n\nhulk>");
    terminal.press(&["1 +", "Enter"], "  ...");
    terminal.press(&["C-c"], "  ...\nhulk>");
    terminal.press(&["Up", "Up", "Enter"], "21 : Number\nhulk>");

    terminal.press(&["C-d"], "to leave\nhulk>");
    assert!(terminal.tmux(&["capture-pane", "-p"]).contains("status 0"));
    terminal.press(&["Up"], "hulk> añadir(1, 20)");
}

#[test]
fn a_replacement_drops_what_it_breaks_unless_it_is_wrong_itself() {
    let inputs =
        "function f(x) => x + 1; function g() => f(1); function h() => g(); function k() => 7;
        function f(a, b) => missing;
        h()
        function f(a, b) => a + b;
        f(k(), 2)
        :list
    ";
    let outcome = Sandbox::new(&[]).hulk_with_input("repl", inputs);
    outcome.says(0, "`g` no longer checks, and was dropped\nnote: `h` no longer");
    outcome.says(0, "\n2 : Number\n");
    let rest = "9 : Number\nfunction k(): Number;\nfunction f(a: Number, b: Number): Number;\n";
    assert!(outcome.stdout.ends_with(rest), "{outcome:#?}");
}

#[test]
fn exit_and_help_need_no_colon_unless_they_are_declared() {
    let run = |inputs| Sandbox::new(&[]).hulk_with_input("repl", inputs).success();
    assert_eq!(run("help\n"), run(":help\n"));
    for word in ["exit\n2", "quit;\n2", "exit()\n2", ":exit\n2"] {
        assert_eq!(run(word), "");
    }
    assert!(run("function exit() => 1\nexit()\n2").ends_with("1 : Number\n2 : Number\n"));
}

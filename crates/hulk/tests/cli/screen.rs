//! The redrawn screen of `--watch`, in a real terminal of 80 by 24.

use crate::sandbox::Sandbox;
use crate::terminal::Terminal;

/// Runs `hulk` in a shell that afterwards tells its exit code and whether the terminal is as it was.
fn start(files: &[(&str, &str)], arguments: &str) -> Terminal {
    let terminal = Terminal(Sandbox::new(files));
    let script = format!(
        "trap : INT; cd '{}'; before=$(stty -g); sh -c 'echo $$ > pid; exec \"$0\" {arguments}' '{}'; \
         code=$?; [ $before = $(stty -g) ] && echo restored $code; read line",
        terminal.0.path("").display(),
        env!("CARGO_BIN_EXE_hulk")
    );
    terminal.tmux(&["new-session", "-d", "-x", "80", "-y", "24", "sh", "-c", &script]);
    terminal
}

fn mistakes(count: usize) -> String {
    (1..=count).map(|n| format!("function f{n}() => missing{n};\n")).collect()
}

#[test]
#[ignore = "needs tmux"]
fn the_first_error_stays_in_sight_and_the_keys_reach_the_rest() {
    let source = format!("function g() => true && false;\n{}", mistakes(30));
    let terminal = start(&[("a.hulk", &source)], "check --watch");
    let starts_with = |name: &str| {
        let headline = format!("error[E0301]: undefined variable `{name}`");
        terminal.wait_for(|screen| screen.starts_with(&headline) && screen.contains("30 errors"))
    };
    assert!(starts_with("missing1").contains("more errors and 1 warning"));
    terminal.tmux(&["send-keys", "Down", "Down", "Up"]);
    starts_with("missing2");
    terminal.tmux(&["send-keys", "End"]);
    terminal.wait_for(|screen| screen.contains("warning[") && !screen.contains("more error"));

    terminal.tmux(&["send-keys", "Home"]);
    terminal.tmux(&["resize-window", "-x", "30", "-y", "14"]);
    terminal.wait_for(|screen| {
        screen.contains("\n  variable `missing1`\n") && screen.contains("29 more")
    });

    terminal.tmux(&["resize-window", "-x", "80", "-y", "24"]);
    terminal.0.write("a.hulk", mistakes(1));
    terminal
        .wait_for(|screen| screen.contains("a.hulk changed · 1 error") && !screen.contains("more"));
    terminal.press(&["q"], "restored 0");
    assert!(terminal.tmux(&["capture-pane", "-p"]).contains("`missing1`"));
}

#[test]
#[ignore = "needs tmux"]
fn a_signal_leaves_the_terminal_as_it_was() {
    let terminal = start(&[("a.hulk", &mistakes(9))], "check --watch");
    terminal.wait_for(|screen| screen.contains("q quits"));
    terminal.press(&["C-c"], "restored 130");

    let terminal = start(&[("a.hulk", &mistakes(9))], "check --watch");
    terminal.wait_for(|screen| screen.contains("q quits"));
    terminal.tmux(&["run-shell", &format!("kill $(cat '{}')", terminal.0.path("pid").display())]);
    terminal.press(&[], "restored 143");
}

#[test]
#[ignore = "needs tmux"]
fn a_running_program_gets_every_key() {
    let program = |name| {
        format!(
            "class Main inherits IO {{ main(): Object {{ {{ out_string(\"ready\\n\"); out_string({name}().concat(\"!\\n\")); }} }}; }};"
        )
    };
    let terminal = start(&[("a.yapl", &program("missing"))], "run --watch");
    terminal.wait_for(|screen| screen.contains("1 error"));
    terminal.0.write("a.yapl", program("in_string"));
    terminal.press(&[], "ready");
    terminal.tmux(&["send-keys", "quick jab", "Enter"]);
    terminal.wait_for(|screen| screen.contains("quick jab!\nexit code 0"));
}

//! Programs that are very deep, very long, or not text at all.

use crate::YAPL;

fn printing(expression: &str) -> String {
    format!("class Main inherits IO {{ main() : Object {{ out_int({expression}) }}; }};")
}

#[test]
fn long_chains_and_deep_nesting_run() {
    assert_eq!(YAPL.transcript(&printing(&format!("0{}", "+1".repeat(9000))), ""), "> 9000\n");
    let lets = format!("let n : Int in {} n", "let n : Int <- n + 1 in ".repeat(3000));
    assert_eq!(YAPL.transcript(&printing(&lets), ""), "> 3000\n");
}

#[test]
fn past_the_depth_limit_there_is_one_error() {
    let openers = [
        "(",
        "{",
        "1+",
        "~",
        "not ",
        "n <- ",
        "f(",
        "n.",
        "if ",
        "while ",
        "case ",
        "let n : Int in ",
    ];
    for opener in openers {
        assert_eq!(YAPL.codes(&printing(&opener.repeat(11_000))), ["Y0203"], "{opener}");
    }
}

#[test]
fn a_deep_hierarchy_runs() {
    let class = |n: usize| format!("class C{n} inherits C{} {{ a{n} : Int; }};\n", n - 1);
    let classes: String = (1..2000).map(class).collect();
    let root = "class C0 { a0 : Int <- 7; }; class Branch inherits C1234 {};";
    let main =
        printing("let c : C1234 <- if true then new C1999 else new Branch fi in c.a0 + c.a1234");
    assert_eq!(YAPL.transcript(&format!("{root}{classes}{main}"), ""), "> 7\n");
}

#[test]
fn a_long_cycle_is_one_short_error() {
    let class = |n: usize| format!("class C{n} inherits C{} {{}};\n", (n + 1) % 2000);
    let transcript =
        YAPL.transcript(&((0..2000).map(class).collect::<String>() + &printing("1")), "");
    assert!(
        transcript.starts_with("error[Y0304]") && transcript.lines().count() < 15,
        "{transcript}"
    );
}

#[test]
fn junk_gives_a_bounded_report() {
    let errors = YAPL.codes(&"class ? } ( \u{1} é \"\n".repeat(5000)).len();
    assert!((1..=3000).contains(&errors), "{errors}");
}

#[test]
fn control_characters_in_and_around_strings() {
    assert_eq!(YAPL.codes(&printing("\"a\0b\".length() + \"\\\0\".length()")), ["Y0106"; 2]);
    for line_end in ["\n", "\r\n", "\r"] {
        let program = printing(&format!("\u{b}\u{c}\u{a0}\"a\\{line_end}b\".length()"));
        assert_eq!(YAPL.transcript(&program, ""), "> 3\n");
    }
}

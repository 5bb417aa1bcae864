//! Programs that are very deep or not text at all, and values that are very large.

use crate::LIS;

#[test]
fn long_chains_and_deep_nesting_run() {
    assert_eq!(LIS.transcript(&format!("n := 0{}", "+1".repeat(9000)), ""), "> n = 9000\n");
    let nest = "if true then ".repeat(3000) + "n := 1" + &" end".repeat(3000);
    assert_eq!(LIS.transcript(&nest, ""), "> n = 1\n");
}

#[test]
fn past_the_depth_limit_there_is_one_error() {
    let operands = ["(", "{a:", "1+", "-", "~", "a.", "true ? 1 : "].map(|it| ("n := ", it));
    let commands = ["(", "if true then ", "while true {", "repeat "].map(|opener| ("", opener));
    for (start, opener) in operands.into_iter().chain(commands) {
        assert_eq!(LIS.codes(&(start.to_owned() + &opener.repeat(11_000))), ["L0203"], "{opener}");
    }
}

#[test]
fn junk_gives_a_bounded_report() {
    let errors = LIS.codes(&"if ? } ( \u{1} é \"\n;".repeat(5000)).len();
    assert!((1..=3000).contains(&errors), "{errors}");
}

#[test]
fn a_very_deep_object_is_printed_and_freed() {
    let program = "o := {}; n := 0; while n++ <= 200000 do o := {a: o} end";
    let object = "{a: ".repeat(200_000) + "{}" + &"}".repeat(200_000);
    assert!(LIS.transcript(program, "") == format!("> o = {object}\n> n = 200001\n"));
}

#[test]
fn garbage_does_not_count_toward_the_heap() {
    let program = "n := 0; while n++ < 400000 do o := {a: {}} end";
    assert_eq!(LIS.transcript(program, ""), "> n = 400000\n> o = {a: {}}\n");
}

#[test]
fn a_long_literal_keeps_its_digits() {
    let digits = "1000000789".repeat(1234);
    assert_eq!(LIS.transcript(&format!("n := 00{digits}"), ""), format!("> n = {digits}\n"));
}

#[test]
fn integers_that_outgrow_the_heap_are_an_error() {
    // Squaring a power of two is quick, because nearly all its digits are zero.
    let transcript = LIS.transcript("n := 2; while true do n := n * n end", "");
    assert!(transcript.starts_with("error[R0309]"), "{transcript}");
}

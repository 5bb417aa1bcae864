//! Very deep, very long and very wrong files.

use hulk_source::with_deep_stack;
use hulk_syntax::{MAX_DEPTH, MAX_ERRORS, parse};

use crate::diagnostics::diagnostics;

fn codes(text: &str) -> Vec<&'static str> {
    with_deep_stack(|| diagnostics(text).iter().map(|diagnostic| diagnostic.code.0).collect())
}

#[test]
fn code_below_the_limit_parses() {
    for text in [
        format!("1{}", " + 1".repeat(9000)),
        format!("1{}", " ^ 1".repeat(9000)),
        format!("{}1{}", "(".repeat(9000), ")".repeat(9000)),
        format!("{}x{}", "let x = 1 in {".repeat(3000), "}".repeat(3000)),
        format!("if (a) 1 {} else 2", "elif (a) 1 ".repeat(2 * MAX_DEPTH)),
        format!("print(\"{}\")", "a".repeat(1 << 20)),
        format!("{} /* {0} */ // {0}", "a".repeat(1 << 18)),
    ] {
        assert_eq!(codes(&text), [""; 0], "{}", &text[..40]);
    }
}

#[test]
fn every_way_to_nest_is_refused_once_past_the_limit() {
    for (start, step) in [
        ("", "("),
        ("", "["),
        ("", "{"),
        ("", "-"),
        ("", "1 + "),
        ("", "1 ^ "),
        ("", "a := "),
        ("", "f("),
        ("a", ".b"),
        ("a", " as T"),
        ("", "let a = 1 in "),
        ("", "let a = "),
        ("", "if (a) 1 else "),
        ("", "while (a) "),
        ("", "() => "),
        ("", "new T["),
        ("a as T", "[]"),
        ("a as ", "() -> "),
        ("function f(a: ", "("),
        ("type A { a = ", "("),
        ("match (a) { case (", "-"),
    ] {
        let text = format!("{start}{}", step.repeat(MAX_DEPTH + 100));
        let too_deep = codes(&text).into_iter().filter(|&code| code == "E0216").count();
        assert_eq!(too_deep, 1, "{start}{step}");
    }
}

#[test]
fn a_body_that_is_too_deep_costs_nothing_else() {
    let text = format!("function f() => 1{};\nfunction g() => 2 +;", " + 1".repeat(2 * MAX_DEPTH));
    assert_eq!(codes(&text), ["E0216", "E0201"]);
    assert_eq!(with_deep_stack(|| parse(&text).items().len()), 2);
}

#[test]
fn junk_gives_a_bounded_list() {
    let mut rng = fastrand::Rng::with_seed(1);
    let junk: String = (0..200_000).map(|_| rng.char('\0'..='\u{ff}')).collect();
    assert!((1000..=3000).contains(&codes(&junk).len()));
}

#[test]
fn errors_that_a_repair_explains_count_towards_the_limit() {
    assert_eq!(codes(&"function f() {\n".repeat(MAX_ERRORS + 100)).len(), MAX_ERRORS);
}

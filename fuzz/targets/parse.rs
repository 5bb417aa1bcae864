//! Any text parses to a tree that prints back, and what has no error formats once and for all.

#![no_main]

use hulk_source::with_deep_stack;
use hulk_syntax::parse;

libfuzzer_sys::fuzz_target!(|text: &str| with_deep_stack(|| check(text)));

fn check(text: &str) {
    let parsed = parse(text);
    assert!(parsed.syntax().text() == text, "the tree has another text");
    if let Some(formatted) = hulk_fmt::format(&parsed) {
        let visible = |text: &str| text.replace(char::is_whitespace, "");
        assert_eq!(visible(&formatted), visible(text), "more than white space changed");
        assert_eq!(hulk_fmt::format(&parse(&formatted)), Some(formatted), "not idempotent");
    }
}

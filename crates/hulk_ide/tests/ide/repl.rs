//! When the REPL takes an input for finished. Sessions are tested through the command.

use hulk_ide::repl::{Progress, progress};

#[test]
fn an_input_goes_on_while_more_text_could_make_it_right() {
    let cases: [(Progress, &[&str]); 4] = [
        (Progress::Blank, &["", "  // note", "/* a */"]),
        (Progress::Enclosed, &["f(1,", "type A {", "{ \"}\";", "/* a", "1 /*/", "[[1]"]),
        (
            Progress::Unfinished,
            &[
                "1 +",
                "let a = 1",
                "let a = 1,",
                "let a = 1 in",
                "let a = 1 in if (a > 0) a",
                "if (true)",
                "if (true) { 1; }",
                "if (true) 1 elif (false) 2",
                "function f(x)",
                "function f(x) =>",
                "function f(x): Number",
                "type A",
                "type A inherits",
                "while (true)",
                "[1].",
            ],
        ),
        (
            Progress::Finished,
            &[
                "1",
                "1 // note",
                "function f() => 1",
                "type A {}",
                "1 + ;",
                "1)",
                "\"open",
                "let a = 1;",
                "1 2",
                "~",
            ],
        ),
    ];
    for (expected, texts) in cases {
        texts.iter().for_each(|text| assert_eq!(progress(text), expected, "{text}"));
    }
}

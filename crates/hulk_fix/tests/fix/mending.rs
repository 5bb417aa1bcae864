//! Which fixes `hulk fix` applies, and in what order.

use std::path::Path;

use hulk_fix::Scope;
use hulk_languages::{Language, MAX_ERRORS};

use crate::fixture::Fixture;

#[track_caller]
fn mends(text: &str, expected: &str) {
    assert_eq!(Fixture::new(text).mended(), expected);
    assert_eq!(Fixture::new(expected).mended(), expected, "a second run must change nothing");
}

#[track_caller]
fn leaves(text: &str) {
    let fixture = Fixture::new(text);
    assert!(!fixture.diagnostics.is_empty());
    assert_eq!(fixture.mended(), text);
}

#[test]
fn errors_that_hide_each_other_are_all_mended() {
    mends(
        "type Point { norm() => 1; }\nlet p = new Pont() in { print(p.nrom())\nprint(True && true); }",
        "type Point { norm() => 1; }\nlet p = new Point() in { print(p.norm());\nprint(true & true); }",
    );
}

#[test]
fn an_error_without_a_fix_does_not_stop_the_others() {
    mends(
        "let total = 1 in {\nprint(true * 2)\nprint(totl);\n}",
        "let total = 1 in {\nprint(true * 2);\nprint(total);\n}",
    );
    mends(
        "function f() => 1 + ;\nprint(true && true);",
        "function f() => 1 + ;\nprint(true & true);",
    );
}

#[test]
fn a_fix_that_fails_its_trial_is_not_applied() {
    leaves(r#"let total = "none" in print(totl * 2);"#);
}

#[test]
fn of_two_readings_one_is_taken_only_if_the_other_fails() {
    leaves("let total1 = 1, total2 = 2 in print(total1 + total2 + total3 * 2);");
    mends(
        r#"let total1 = "s", total2 = 2 in print(total1 @ total2 @ total3 * 2);"#,
        r#"let total1 = "s", total2 = 2 in print(total1 @ total2 @ total2 * 2);"#,
    );
}

#[test]
fn no_value_is_made_up_and_no_cast_added() {
    leaves("function f(a: Number, b: Number) => a + b; print(f(1));");
    leaves("let o: Object = 1 in print(o + 1);");
    leaves("print(1 + if (true) 2);");
}

#[test]
fn code_is_not_rearranged_around_an_error() {
    leaves("function (n) => 2 * n;\nprint(double(1));");
    assert_eq!(Fixture::new(&Fixture::new("print(1);\nprint(2);").mended()).report(), "");
}

#[test]
fn a_plain_warning_is_left_alone() {
    leaves(r#"type A {} print("" @ new A());"#);
}

#[test]
fn many_fixes_are_tried_together_and_a_bad_one_is_found_among_them() {
    let program = |total: &str, and: &str| {
        let lines = format!("print({total} > 0 {and} true);\n").repeat(40);
        format!(
            "let total = 1, name = \"s\" in {{\n{lines}print(nmae * 2 @ name);\n{lines}total;\n}}"
        )
    };
    mends(&program("totl", "&&"), &program("total", "&"));
}

#[test]
fn mending_goes_on_past_the_most_that_a_file_reports() {
    let program = |and| format!("{{\n{}}}", format!("true {and} true;\n").repeat(MAX_ERRORS + 200));
    mends(&program("&&"), &program("&"));
}

#[test]
fn the_scope_says_what_may_change() {
    let files = [("a", "function f() => true && true;"), ("b", "print(f() && f());")];
    let mut draft = Fixture::of_files(Language::Hulk, &files).draft();
    let mut changed = |scope| {
        let mended = draft.mend(scope);
        assert_eq!(mended.repairs.len(), mended.files.len());
        Vec::from_iter(mended.files.into_iter().map(|(path, _)| path.display().to_string()))
    };
    assert_eq!(changed(Scope::EVERYTHING), ["a", "b"]);
    let is_wanted = &|_: &_, path: &Path, _: &str| path == "a";
    assert_eq!(changed(Scope { is_wanted, ..Scope::EVERYTHING }), ["a"]);
    let is_editable = &|path: &Path| path == "b";
    assert_eq!(changed(Scope { is_editable, ..Scope::EVERYTHING }), ["b"]);
}

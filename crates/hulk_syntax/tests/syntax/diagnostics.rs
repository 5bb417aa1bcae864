//! What each mistake is told, and what is left of the tree around it.

use std::fmt::Write as _;
use std::sync::LazyLock;

use hulk_source::{
    Database, Diagnostic, Fix, Label, SourceFile, Verdict, common_ends, parse_explanations,
};
use hulk_syntax::ast::{AstNode, Expr, MemberList, Name};
use hulk_syntax::{EXPLANATIONS, parse};
use hulk_testing::{check_goldens, samples};

pub(crate) const CASE_SEPARATOR: &str = "---\n";

pub(crate) fn diagnostics(text: &str) -> Vec<Diagnostic> {
    static FILE: LazyLock<SourceFile> =
        LazyLock::new(|| SourceFile::new(&Database::default(), "test.hulk".into(), String::new()));
    parse(text).errors().iter().map(|error| error.to_diagnostic(*FILE)).collect()
}

pub(crate) fn mended(text: &str, fix: &Fix) -> String {
    let mut text = text.to_owned();
    for edit in fix.edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.span.range), &edit.replacement);
    }
    text
}

/// The line at `offset`, and how many characters of it come before.
fn line_at(text: &str, offset: usize) -> (&str, usize) {
    let start = text[..offset].rfind('\n').map_or(0, |line_end| line_end + 1);
    (text[start..].lines().next().unwrap_or_default(), text[start..offset].chars().count())
}

fn render(text: &str) -> String {
    let mut page = String::new();
    for diagnostic in diagnostics(text) {
        let Diagnostic { severity, code, phase, message, .. } = &diagnostic;
        _ = writeln!(page, "{severity:?} {code} ({phase:?}): {message}");
        for Label { span, message } in
            [&diagnostic.primary].into_iter().chain(&diagnostic.secondary)
        {
            let (line, column) = line_at(text, span.range.start().into());
            let carets = "^".repeat(text[span.range].chars().count().max(1));
            let underline = format!("{:column$}{carets} {message}", "");
            _ = writeln!(page, "  | {line}\n  | {}", underline.trim_end());
        }
        for note in &diagnostic.notes {
            _ = writeln!(page, "  note: {note}");
        }
        if let Some(help) = &diagnostic.help {
            _ = writeln!(page, "  help: {help}");
        }
        for fix in &diagnostic.fixes {
            let mended = mended(text, fix);
            let (same_start, same_end) = common_ends(text, &mended);
            let start =
                mended[..mended.floor_char_boundary(same_start)].rfind('\n').map_or(0, |it| it + 1);
            let end = mended.ceil_char_boundary(mended.len() - same_end).max(start + 1);
            let end =
                mended[end.min(mended.len())..].find('\n').map_or(mended.len(), |it| end + it);
            let lines = mended[start..end].trim_end().replace('\n', "\n         ");
            _ = writeln!(page, "  {} {lines}", if fix.is_certain() { "fix:  " } else { "guess:" });
        }
    }
    page
}

#[test]
fn golden_messages() {
    check_goldens("syntax/errors", "hulk", "errors", |cases| {
        cases.split(CASE_SEPARATOR).map(render).collect::<Vec<_>>().join(CASE_SEPARATOR)
    });
}

#[test]
fn golden_recovery() {
    check_goldens("syntax/recovery", "hulk", "tree", |text| render(text) + &parse(text).dump());
}

#[test]
fn every_suggestion_mends_its_mistake() {
    for (_, cases) in samples("syntax/errors", "hulk") {
        for case in cases.split(CASE_SEPARATOR) {
            let before = diagnostics(case);
            assert!(!before.is_empty(), "nothing is wrong with {case}");
            for diagnostic in &before {
                let Some(fix) = diagnostic.fixes.first() else { continue };
                let text = mended(case, fix);
                let alike = |all: &[Diagnostic]| {
                    all.iter().filter(|other| other.message == diagnostic.message).count()
                };
                let after = diagnostics(&text);
                assert!(alike(&after) < alike(&before) && after.len() <= before.len(), "{text}");
            }
        }
    }
}

#[test]
fn separate_mistakes_are_all_reported() {
    let codes = |text| diagnostics(text).iter().map(|it| it.code.0).collect::<Vec<_>>().join(" ");
    assert_eq!(codes("{ let x = in x; print(1 +); f(~2); }"), "E0201 E0201 E0101");
    assert_eq!(codes("{\n  f(g(a);\n  h(b));\n}"), "E0203 E0204");
    assert_eq!(codes("{\n  x = 1;\n  y = 2;\n  z++;\n  w++;\n}"), "E0208 E0208 E0209 E0209");
    assert_eq!(codes("{\n  a()\n  b()\n  c()\n}"), "E0202 E0202");
    assert_eq!(codes("{\n  f(\"a);\n  f(\"b);\n}"), "E0104 E0104");
    assert_eq!(codes("type A {\n  x;\n  y;\n}"), "E0219 E0219");
    assert_eq!(
        codes("function f() {\n  a;\nfunction g() {\n  b;\nfunction h() => 1;"),
        "E0203 E0203"
    );
}

#[test]
fn a_list_knows_that_it_is_damaged() {
    let is_damaged = |text| match parse(text).tree().exprs().next() {
        Some(Expr::CallExpr(call)) => call.arg_list().unwrap().is_damaged(),
        _ => panic!("{text} is no call"),
    };
    assert_eq!(["f(a b)", "f(a", "f(a,)"].map(is_damaged), [true; 3]);
    assert_eq!(["f()", "f(a, b)", "f(a +)"].map(is_damaged), [false; 3]);
    let members = |text| parse(text).syntax().descendants().find_map(MemberList::cast).unwrap();
    assert!(members("type A { function (x) => x; }").is_damaged());
    assert!(!members("type A { m(x) => x +; }").is_damaged());
}

#[test]
fn a_wrong_token_loses_no_declaration() {
    let names = |text| {
        let parse = parse(text);
        assert_eq!(parse.errors().len(), 1, "{text}");
        let names = parse.syntax().descendants().filter_map(Name::cast);
        names.map(|name| name.text().to_owned()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(names(": f(x) => x;"), "f x");
    assert_eq!(names("type A { a = b c() => 1; }"), "A a c");
    assert_eq!(names("let a = 1 else b = 2 in b;"), "a b");
}

#[test]
fn a_declaration_in_a_block_is_still_an_item() {
    assert_eq!(parse("function f() { function g() => 1; g(); }").items().len(), 2);
}

#[test]
fn every_code_is_explained_with_examples_that_hold() {
    let explanations: Vec<_> = parse_explanations(EXPLANATIONS).collect();
    for code in include_str!("../../src/error/wording.rs").split("say(\"").skip(1) {
        assert!(explanations.iter().any(|it| code.starts_with(it.code.0)), "{}", &code[..5]);
    }
    for explanation in explanations {
        for example in explanation.examples().filter(|example| example.language == "hulk") {
            let codes: Vec<_> = diagnostics(example.source).iter().map(|it| it.code).collect();
            let is_wrong = example.verdict == Some(Verdict::Wrong);
            assert_eq!(
                codes,
                Vec::from_iter(is_wrong.then_some(explanation.code)),
                "{}",
                example.source
            );
        }
    }
}

//! A diagnostic is kept from one check to the next until something that it depends on changes, and
//! no longer.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use hulk_report::{Counts, Wording};
use hulk_source::{Diagnostic, with_deep_stack};
use hulk_testing::{check_and_shrink, for_each_seed};

use crate::edits::{replay, script};
use crate::fixture::Fixture;

const LIBRARY: &str = "
type Shape { area() => 0; }
function total(shape: Shape, count) => shape.area() * count;
function unrelated() => 1;
";

const FAULTY: &str = "
function misspelt() => totl(new Shape(), 1);
function too_few() => total(new Shape());
function no_method() => new Shape().perimeter();
function relaxed(a: Bool) => a && a;
";

fn report(fixture: &mut Fixture) -> Vec<Arc<Diagnostic>> {
    let report = fixture.program.report(&mut fixture.db, Wording::All).unwrap();
    report.files.iter().flat_map(|file| file.diagnostics.to_vec()).collect()
}

/// The codes of the diagnostics that are made anew when the library is changed to `text`.
fn worded_again_for(text: &str) -> Vec<&'static str> {
    let mut fixture = Fixture::new(&[("library", LIBRARY), ("faulty", FAULTY)]);
    let before = report(&mut fixture);
    assert_eq!(before.len(), 5);
    fixture.write("library", text);
    let is_new = |it: &Arc<Diagnostic>| !before.iter().any(|old| Arc::ptr_eq(old, it));
    report(&mut fixture).into_iter().filter(is_new).map(|it| it.code.0).collect()
}

#[test]
fn an_unrelated_edit_words_nothing_again() {
    for unrelated in ["function unrelated() => 2;", "type Other { size() => 1; }", "// Gone."] {
        let edited = LIBRARY.replace("function unrelated() => 1;", unrelated);
        assert_eq!(worded_again_for(&edited), [""; 0], "for {unrelated}");
    }
}

#[test]
fn an_edit_words_again_only_what_it_can_change() {
    let with = |declaration: &str| worded_again_for(&format!("{LIBRARY}{declaration}"));
    assert_eq!(with("function tot() => 1;"), ["E0302"], "a name as close as `total` came");
    assert_eq!(worded_again_for(&LIBRARY.replace("count", "times")), ["E0503"]);
    assert!(with("type Disc inherits Shape { perimeter() => 1; }").contains(&"E0312"));
}

#[test]
fn a_use_in_another_file_clears_a_declaration_for_as_long_as_it_is_there() {
    let types = "type Nil { height() => 0; } type Node inherits Nil { heigth() => 1; }";
    let mut fixture = Fixture::new(&[("types", types), ("user", "function f(n: Node) => 0;")]);
    let codes = |fixture: &mut Fixture| Vec::from_iter(report(fixture).iter().map(|it| it.code.0));
    assert_eq!(codes(&mut fixture), ["W0402"]);
    fixture.write("user", "function f(n: Node) => n.heigth();");
    assert_eq!(codes(&mut fixture), [""; 0]);
    fixture.write("user", "function f(n: Node) => n.height();");
    assert_eq!(codes(&mut fixture), ["W0402"]);
}

#[test]
fn what_is_not_worded_is_counted() {
    let mut fixture = Fixture::new(&[("library", LIBRARY), ("faulty", FAULTY)]);
    let report = fixture.program.report(&mut fixture.db, Wording::First(1)).unwrap();
    let codes: Vec<_> = report.diagnostics().map(|it| it.code.0).collect();
    assert_eq!(codes, ["E0302", "W0301", "W0204"]);
    assert_eq!(report.unworded, Counts { errors: 2, ..Counts::default() });
}

/// Checks `files`, then writes `edit`, and demands the diagnostics of a fresh check.
fn assert_follows(files: &[(&str, &str)], edit: (&str, &str)) {
    let write = |(path, text): &(&str, &str)| format!("== write {path}\n{text}\n");
    let writes: String = files.iter().map(write).collect();
    replay(&format!("{writes}== check\n{}== check", write(&edit)));
}

#[test]
fn advice_follows_a_new_caller_that_changes_no_type() {
    let files = [
        ("b", "function same(x) => x; function text() => same(\"a\");"),
        ("c", "function sum() => same(1) + 1;"),
    ];
    assert_follows(&files, ("a", "function truth() => same(true);"));
}

#[test]
fn advice_follows_a_main_expression_that_moves_past_another_caller() {
    let (main, caller) = ("same(true);", "function text() => same(\"a\");");
    let library = ("b", "function same(x) => x; function sum() => same(1) + 1;");
    assert_follows(
        &[("a", &[main, caller].join("\n")), library],
        ("a", &[caller, main].join("\n")),
    );
}

#[test]
fn advice_follows_the_type_of_a_function_that_is_passed() {
    let files = [
        ("a", "function same(x) => x; function pass() => same(constant);"),
        ("b", "function sum() => same(1) + 1;"),
        ("c", "function constant() => 1;"),
    ];
    assert_follows(&files, ("c", "function constant() => true;"));
}

#[test]
fn advice_follows_the_text_that_it_quotes() {
    let text = "function f() => for (i in 1.50) i;";
    assert_follows(&[("a", text)], ("a", &text.replace("1.50", "01.5")));
}

#[test]
fn a_call_stops_being_miswritten_when_another_argument_has_the_method() {
    let files = [
        ("a", "function measure(shape) => shape.aera();"),
        ("b", "type Shape { area() => 1; } function one() => measure(new Shape());"),
        ("c", "type Odd { aera() => 1; }"),
    ];
    assert_follows(&files, ("d", "function two() => measure(new Odd());"));
}

#[test]
fn a_consequence_stays_hidden_when_only_its_own_file_is_edited() {
    let user = "function f() => new B().m().size();";
    let types = "type A { m(): Number => 1; } type B inherits A { m() => \"s\"; }";
    assert_follows(&[("a", types), ("b", user)], ("b", &format!(" {user}")));
}

#[test]
fn a_syntax_error_hides_an_unchanged_error_on_its_line() {
    let text = "function f() => missing;";
    assert_follows(&[("a", text)], ("a", &format!("{text} function g( => 1;")));
}

/// Lines that are mostly wrong, in ways whose advice looks at other declarations.
const LINES: &[&str] = &[
    "function $f($v) => $e;",
    "function $f($v: $T) => $e;",
    "function $f($v, $v): Number => $e + $e;",
    "function $f($v) => $v.$m() + $f($v);",
    "function $f() => new $T().$m();",
    "function $f($v: Object) => $v.$m();",
    "function $f($v) => $f($v) @ $f($e) * 2;",
    "def $f($v) => $v + $e;",
    "type $T { $m() => $e; }",
    "type $T { $v = 1; $m() => self.$v; }",
    "type $T($v) { $v = $v; $m($v) => self.$v := $v; }",
    "type $T inherits $T { $m() => $e; }",
    "type $T inherits $T {}",
    "protocol $T { $m(): Number; }",
];

const EXPRESSIONS: &[&str] = &[
    "1",
    "\"one\"",
    "$v",
    "$v.$v",
    "$v.$m()",
    "$m($v)",
    "$f($e)",
    "$f($e) - 1",
    "$f(($v) => $e)",
    "(1 +  2).$m()",
    "new $T()",
    "new $T().$m($e)",
];

/// Fills each `$` hole, with names that are close enough to be suggested for each other.
fn fill(template: &str, rng: &mut Rng) -> String {
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let choices: &[&str] = match &piece[..1] {
            "f" => &["total", "totals", "tonal", "totally", "apply", "applied"],
            "T" => &["Shape", "Shapes", "Shade", "Disc", "Disk"],
            "m" => &["area", "areas", "size"],
            "v" => &["count", "counts", "side"],
            _ => EXPRESSIONS,
        };
        text += &fill(choices[rng.usize(..choices.len())], rng);
        text += &piece[1..];
    }
    text
}

fn edit(files: &mut [Vec<String>], rng: &mut Rng) {
    let file = rng.usize(..files.len());
    let line = match file {
        0 => fill("let $v = $e in $e;", rng),
        _ => fill(LINES[rng.usize(..LINES.len())], rng),
    };
    let lines = &mut files[file];
    let (one, other) = (rng.usize(..lines.len().max(1)), rng.usize(..lines.len().max(1)));
    match rng.u8(..8) {
        _ if lines.is_empty() => lines.push(line),
        0 | 1 if file > 0 && lines.len() < 3 => lines.push(line),
        2 => _ = lines.remove(one),
        3 => lines.swap(one, other),
        4 => lines[one].insert(0, ' '),
        // Changes the text that advice quotes, but no item and no position.
        5 => lines[one] = lines[one].replace("1 +  2", "1  + 2"),
        _ => lines[one] = line,
    }
}

#[test]
fn property_edits_leave_no_stale_advice() {
    with_deep_stack(|| {
        for_each_seed(12, |rng| {
            let mut files = vec![Vec::new(); 8];
            for _ in 0..12 {
                edit(&mut files, rng);
            }
            let script = script(rng, |rng| {
                edit(&mut files, rng);
                let text = |lines: &Vec<String>| lines.join("\n") + "\n";
                files.iter().map(text).enumerate().collect::<BTreeMap<_, _>>()
            });
            check_and_shrink(&script, replay);
        });
    });
}

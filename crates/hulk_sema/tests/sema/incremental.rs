//! Asserts, on salsa's own events, what an edit runs again.

use expect_test::expect;
use hulk_source::Activity;

use crate::fixture::Fixture;

const SHAPES: &str = "
type Shape { area() => 0; name() => \"shape\"; }
type Square(side) inherits Shape { side = side; area() => self.side ^ 2; }
function double(x: Number): Number => x * 2;
function same(x) => x;
def twice(e: Number) => e + e;
";

const USERS: &str = "
function quadruple(x) => double(double(x));
function describe(shape) => shape.name() @@ shape.area();
function successor() => same(1) + 1;
function doubled() => twice(4);
";

const MAIN: &str = "print(describe(new Square(quadruple(2))));";

fn checked_project() -> Fixture {
    let mut fixture = Fixture::new(&[("shapes", SHAPES), ("users", USERS), ("main", MAIN)]);
    assert_eq!(fixture.report(), "");
    fixture.db.take_executions();
    fixture
}

#[track_caller]
fn edit_shapes(from: &str, to: &str) -> (Activity, String) {
    assert!(SHAPES.contains(from));
    let mut fixture = checked_project();
    fixture.write("shapes", &SHAPES.replacen(from, to, 1));
    let report = fixture.report();
    (fixture.db.take_activity(), report)
}

#[test]
fn a_check_without_an_edit_runs_nothing() {
    let mut fixture = checked_project();
    fixture.check();
    assert_eq!(fixture.db.take_executions(), []);
}

#[test]
fn comments_blank_lines_and_parentheses_infer_nothing() {
    let nothing = (Activity { reparsed: 1, rechecked: 0 }, String::new());
    assert_eq!(edit_shapes("\ntype Shape", "// Shapes.\n\n\ntype Shape"), nothing);
    assert_eq!(edit_shapes("x * 2", "x /* twice */ *\n  2"), nothing);
    assert_eq!(edit_shapes("x * 2", "((x) * 2)"), nothing);
}

#[test]
fn a_body_edit_that_keeps_the_signature_checks_one_body() {
    let one = (Activity { reparsed: 1, rechecked: 1 }, String::new());
    assert_eq!(edit_shapes("x * 2", "x + x"), one);
    assert_eq!(edit_shapes("self.side ^ 2", "let s = self.side in s * s"), one);
    assert_eq!(edit_shapes("same(x) => x", "same(x) => if (true) x else x"), one);
}

#[test]
fn a_changed_signature_checks_its_users_and_no_others() {
    let (work, report) =
        edit_shapes("double(x: Number): Number => x * 2", "double(x: Number): Object => x * 2");
    // `double`, then `quadruple`, whose result changes in turn, and so the main expression.
    assert_eq!(work, Activity { reparsed: 1, rechecked: 3 });
    expect![[r#"
        main:1: E0501 `new Square` takes a `Number` for `side`, but is given an `Object`
        users:2: E0501 `double` takes a `Number` for `x`, but is given an `Object`
    "#]]
    .assert_eq(&report);
}

#[test]
fn a_new_unrelated_declaration_checks_only_itself() {
    let one = (Activity { reparsed: 1, rechecked: 1 }, String::new());
    assert_eq!(edit_shapes("\ntype Shape", "function half(x) => x / 2;\ntype Shape"), one);
    assert_eq!(edit_shapes("\ntype Shape", "type Circle inherits Shape {}\ntype Shape"), one);
    assert_eq!(edit_shapes("\ntype Shape", "def half(x) => x / 2;\ntype Shape"), one);
    // The header of `Square` too, since one of its methods could be a misspelt `sides`.
    let two = (Activity { reparsed: 1, rechecked: 2 }, String::new());
    assert_eq!(edit_shapes("area() => 0;", "area() => 0; sides() => 0;"), two);
}

#[test]
fn an_edited_macro_checks_its_callers_only() {
    let (work, report) = edit_shapes("e + e", "2 * e");
    assert_eq!((work, report), (Activity { reparsed: 1, rechecked: 2 }, String::new()));
}

#[test]
fn a_caller_that_widens_a_parameter_changes_errors_elsewhere_until_it_goes() {
    let mut fixture = checked_project();
    let types = fixture.types();
    fixture.write("caller", "function text() => same(\"a\");");
    expect![[r#"
        users:4: E0501 `+` takes a `Number` on each side, but is given an `Object`
    "#]]
    .assert_eq(&fixture.report());
    assert_eq!(fixture.db.take_activity(), Activity { reparsed: 1, rechecked: 3 });

    fixture.remove("caller");
    assert_eq!(fixture.report(), "");
    assert_eq!(fixture.types(), types);
    assert_eq!(fixture.db.take_activity(), Activity { reparsed: 0, rechecked: 2 });
}

#[test]
fn an_annotated_body_that_passes_another_type_checks_the_callee_too() {
    let caller = |argument| format!("function call(): Object => keep({argument});");
    let mut fixture = Fixture::new(&[("a", "function keep(x) => x;"), ("b", &caller("1"))]);
    fixture.check();
    fixture.db.take_activity();
    fixture.write("b", &caller("true"));
    assert_eq!(fixture.report(), "");
    assert_eq!(fixture.db.take_activity(), Activity { reparsed: 1, rechecked: 2 });
}

#[test]
fn an_error_moves_with_its_text_though_nothing_is_checked_again() {
    let mut fixture = Fixture::new(&[("a", "function f() => missing;")]);
    assert!(fixture.report().starts_with("a:1: E0301"));
    fixture.db.take_executions();
    fixture.write("a", "\n\nfunction f() => missing;");
    assert!(fixture.report().starts_with("a:3: E0301"));
    assert_eq!(fixture.db.take_activity(), Activity { reparsed: 1, rechecked: 0 });
}

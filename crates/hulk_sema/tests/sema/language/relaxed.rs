//! Forms outside standard HULK: each means what its standard spelling does, and gets a warning.

use expect_test::expect;

use super::{prints, rejects, tolerates};

#[test]
fn several_top_level_expressions_are_one_block() {
    tolerates("print(1); print(2);", "W0201", &["1", "2"]);
    tolerates("print(late()); function late() => 1;", "W0202", &["1"]);
}

#[test]
fn other_spellings_of_comments_operators_and_bodies() {
    tolerates("print(1); # a comment", "W0203", &["1"]);
    tolerates("print(false && print(true));", "W0204", &["false"]);
    tolerates("print(true || print(false));", "W0204", &["true"]);
    tolerates("function f(x) -> x + 1; print(f(1));", "W0205", &["2"]);
    tolerates("let f = (x) -> x + 1 in print(f(1));", "W0205", &["2"]);
    tolerates("type T { function m() => 1; } print(new T().m());", "W0206", &["1"]);
}

#[test]
fn bool_is_boolean_unless_the_program_declares_it() {
    tolerates("function not(b: Bool): Boolean => !b; print(not(true));", "W0301", &["false"]);
    prints("type Bool {} let b: Bool = new Bool() in print(b);", &["<Bool>"]);
    rejects(
        "type Bool {} let b: Bool = true in b;",
        "E0501",
        expect!["`b` is declared as a `Bool`, but is given a `Boolean`"],
    );
}

#[test]
fn a_bare_attribute_is_read_and_assigned_through_self() {
    tolerates("type T(n) { n = n; next() => n + 1; } print(new T(1).next());", "W0302", &["2"]);
    tolerates("type T { n = 0; set() { n := 5; self.n; } } print(new T().set());", "W0302", &["5"]);
    tolerates(
        "type T { n = 1; later() => let self = 0 in () => n; } print(new T().later()());",
        "W0302",
        &["1"],
    );
    tolerates("type T(f) { f = f; run() => f(4); } print(new T(sqrt).run());", "W0302", &["2"]);
}

#[test]
fn anything_else_of_that_name_wins_over_the_attribute() {
    prints(
        r#"function size() => "function";
        type T { n = 0; E = 0; size = 0; m(n) => n @@ size() @@ (E > 2); }
        print(new T().m("parameter"));"#,
        &["parameter function true"],
    );
    rejects(
        "type A { n = 0; } type B inherits A { m() => n; }",
        "E0301",
        expect!["undefined variable `n`"],
    );
}

#[test]
fn an_override_may_be_annotated_with_a_narrower_result() {
    tolerates(
        "type A { twin(): A => self; } type B inherits A { twin(): B => self; own() => 1; }
        print(new B().twin().own());",
        "W0401",
        &["1"],
    );
}

//! What operators take, and the type of each kind of expression.

use expect_test::expect;

use super::{infers, prints, rejects, warns};

#[test]
fn arithmetic_and_order_take_numbers() {
    prints(
        "print([1 + 2, 1 - 2, 2 * 3, 1 / 4, 7 % 4, 2 ^ 3, 2 ** -1, -2 ^ 2, +1] @ [1 < 2,
            2 <= 1]);",
        &["[3, -1, 6, 0.25, 3, 8, 0.5, -4, 1][true, false]"],
    );
    rejects(
        "1 + true;",
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given a `Boolean`"],
    );
    rejects(
        r#""a" * 2;"#,
        "E0501",
        expect!["`*` takes a `Number` on each side, but is given a `String`"],
    );
    rejects(r#"-"a";"#, "E0501", expect!["`-` takes a `Number`, but is given a `String`"]);
    rejects(
        r#""a" < "b";"#,
        "E0501",
        expect!["`<` takes a `Number` on each side, but is given a `String`"],
    );
    rejects(
        "let o: Object = 1 in o >= 1;",
        "E0501",
        expect!["`>=` takes a `Number` on each side, but is given an `Object`"],
    );
}

#[test]
fn logic_and_conditions_take_booleans() {
    prints("print([true & false, true | false, !true]);", &["[false, true, false]"]);
    rejects(
        "true & 1;",
        "E0501",
        expect!["`&` takes a `Boolean` on each side, but is given a `Number`"],
    );
    rejects(
        r#""a" | true;"#,
        "E0501",
        expect!["`|` takes a `Boolean` on each side, but is given a `String`"],
    );
    rejects("!0;", "E0501", expect!["`!` takes a `Boolean`, but is given a `Number`"]);
    rejects(
        "if (1) 2 else 3;",
        "E0501",
        expect!["a condition must be a `Boolean`, but this is a `Number`"],
    );
    rejects(
        r#"if (true) 1 elif ("s") 2 else 3;"#,
        "E0501",
        expect!["a condition must be a `Boolean`, but this is a `String`"],
    );
    rejects(
        "while (0) 1;",
        "E0501",
        expect!["a condition must be a `Boolean`, but this is a `Number`"],
    );
}

#[test]
fn equality_rejects_a_basic_type_beside_any_other_but_object() {
    prints(
        r#"type A {} type B {}
        let o: Object = 1 in print([o == 1, "s" == o, new A() == new B(), [1] != sqrt]);"#,
        &["[true, false, false, true]"],
    );
    rejects(r#"1 == "1";"#, "E0507", expect!["`==` cannot compare a `Number` with a `String`"]);
    rejects("true != 1;", "E0507", expect!["`!=` cannot compare a `Boolean` with a `Number`"]);
    rejects(
        r#"type A {} new A() == "s";"#,
        "E0507",
        expect!["`==` cannot compare an `A` with a `String`"],
    );
    rejects("[1] == 1;", "E0507", expect!["`==` cannot compare a `Number[]` with a `Number`"]);
    rejects(
        "protocol P {} function f(p: P) => p == true;",
        "E0507",
        expect!["`==` cannot compare a `P` with a `Boolean`"],
    );
}

#[test]
fn concatenation_takes_anything() {
    prints("let o: Object = 2 in print(1 @ true @@ [1] @ o);", &["1true [1]2"]);
    warns(r#"type A {} print("" @ new A());"#, "W0501", &["<A>"]);
    warns(r#"protocol P {} let p: P = 1 in print(p @@ "");"#, "W0501", &["1 "]);
    warns(r#"print("" @ sqrt);"#, "W0501", &["<function>"]);
}

#[test]
fn a_compound_expression_has_the_type_of_its_last_part() {
    infers(
        r#"function bound() => let a = 1 in "s";
        function looped() => while (false) true;
        function counted() => for (i in range(0, 1)) [i];
        function block() { "s"; 1; }
        function empty() {}
        function printed() => print("s");"#,
        &[
            "function bound(): String",
            "function looped(): Boolean",
            "function counted(): Number[]",
            "function block(): Number",
            "function empty(): Object",
            "function printed(): String",
        ],
    );
    rejects(
        r#"function f(): Number { 1; "s"; }"#,
        "E0501",
        expect!["`f` must return a `Number`, but this is a `String`"],
    );
    rejects(
        "function f(): Number {}",
        "E0501",
        expect!["`f` must return a `Number`, but this is an `Object`"],
    );
}

#[test]
fn an_assignment_conforms_to_its_place_and_has_its_type() {
    infers("function f(o: Object) => o := 1;", &["function f(o: Object): Object"]);
    prints("let a = 0, b = 0 in print((a := b := 2) + a + b);", &["6"]);
    rejects(
        r#"let a = 1 in a := "s";"#,
        "E0501",
        expect!["cannot assign a `String` to `a`, which is a `Number`"],
    );
    rejects(
        "type A {} type B inherits A {} let b = new B() in b := new A();",
        "E0501",
        expect!["cannot assign an `A` to `b`, which is a `B`"],
    );
    rejects(
        r#"type T { n = 0; m() => self.n := "s"; }"#,
        "E0501",
        expect!["cannot assign a `String` to the attribute `n`, which is a `Number`"],
    );
    rejects(
        "let o: Object = 0 in (o := 1) + 1;",
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given an `Object`"],
    );
}

#[test]
fn a_call_passes_one_conforming_argument_for_each_parameter() {
    rejects(
        "function f(a, b) => a; f(1);",
        "E0503",
        expect!["`f` takes 2 arguments, but is given 1"],
    );
    rejects(
        "type T { m() => 1; } new T().m(1);",
        "E0503",
        expect!["`T.m` takes no arguments, but is given 1"],
    );
    rejects(
        "type T(a) {} new T();",
        "E0503",
        expect!["`new T` takes 1 argument, but is given none"],
    );
    rejects("print(1, 2);", "E0503", expect!["`print` takes 1 argument, but is given 2"]);
    rejects(
        r#"sqrt("s");"#,
        "E0501",
        expect!["`sqrt` takes a `Number` for `x`, but is given a `String`"],
    );
    rejects(
        "type T { m(a: String) => a; } new T().m(1);",
        "E0501",
        expect!["`T.m` takes a `String` for `a`, but is given a `Number`"],
    );
    rejects(
        "type T { a: String = 1; }",
        "E0501",
        expect!["the attribute `a` is declared as a `String`, but is given a `Number`"],
    );
}

#[test]
fn a_plus_that_was_meant_to_join_text_is_one_mistake() {
    rejects(
        r#"function greet(name) => "Hello " + name + "!"; let s: String = greet("Ana") in s;"#,
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given a `String`"],
    );
}

#[test]
fn a_negation_that_takes_too_little_is_one_mistake() {
    rejects("!1 == 2;", "E0501", expect!["`!` takes a `Boolean`, but is given a `Number`"]);
}

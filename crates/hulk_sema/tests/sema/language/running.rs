//! What a checked program does.

use super::{fails, prints};

#[test]
fn numbers_are_64_bit_floats() {
    prints(
        "print([2 ^ 24 + 1, 2 ^ 53 + 1, 1 / 0, -1 / 0, 0 / 0, -7 % 3, 7 % -3, 5.5 % 2, 1 % 0]);",
        &["[16777217, 9007199254740992, Infinity, -Infinity, NaN, -1, 1, 1.5, NaN]"],
    );
}

#[test]
fn evaluation_goes_from_left_to_right() {
    prints(
        "type T { m(a, b) => a + b; }
        function say(x: Number) => print(x);
        function receiver() { print(3); new T(); }
        { say(1) ^ say(2); receiver().m(say(4), say(5)); [say(6)][say(0)] := say(7); }",
        &["1", "2", "3", "4", "5", "6", "0", "7"],
    );
    prints(
        "function pair(a, b) => a @ b;
        let n = 1 in print([n + (n := 10), pair(n, n := 2), [n, n := 3], n @ (n := 4) @ n]);",
        &["[11, 102, [2, 3], 344]"],
    );
    prints(r#"let f = (x) => "old" in print(f({ f := (x) => "new"; 0; }));"#, &["old"]);
}

#[test]
fn and_and_or_short_circuit() {
    prints(
        "{ false & print(true); true | print(true); true & print(false); false | print(true); }",
        &["false", "true"],
    );
}

#[test]
fn new_initialises_the_parent_first_and_then_in_order() {
    prints(
        r#"type A(x) { a = print("A.a"); b = print("A.b"); }
        type B(y) inherits A(print("argument")) { c = print("B.c"); d = print("B.d"); }
        new B(print("own"));"#,
        &["own", "argument", "A.a", "A.b", "B.c", "B.d"],
    );
}

#[test]
fn basic_values_compare_by_value_also_inside_object() {
    prints(
        r#"function same(a: Object, b: Object) => a == b;
        print([same(1, 1), same("ab", "a" @ "b"), same(true, true), same(1, "1"), same(0,
            false),
            same(0, -0), same(0 / 0, 0 / 0)]);"#,
        &["[true, true, true, false, false, true, false]"],
    );
}

#[test]
fn everything_else_compares_by_identity() {
    prints(
        "type T {} function make() => let n = 0 in () => n;
        let t = new T(), v = [1], f = make() in
            print([t == t, t == new T(), v == v, v == [1], f == f, f == make(),
                make == make]);",
        &["[true, false, true, false, true, false, true]"],
    );
}

#[test]
fn each_value_has_a_text() {
    prints(
        r#"type Point {}
        { print([42, 0.1 + 0.2, 1e21, 1e-7, -0, 1e20]); print([true, "s", new Point(), sqrt,
            [[1]]]); }"#,
        &[
            "[42, 0.30000000000000004, 1e+21, 1e-7, 0, 100000000000000000000]",
            "[true, s, <Point>, <function>, [[1]]]",
        ],
    );
    prints(
        "let v: Object[] = [1, 2], w = [3] in { v[1] := v; print(v); print([w, w]);
            print(range(0, 1)); }",
        &["[1, [...]]", "[[3], [3]]", "<Range>"],
    );
    prints(r#"print("a" @@ "b" @ "\t\"\\");"#, &["a b\t\"\\"]);
}

#[test]
fn a_loop_yields_its_last_value_or_the_default() {
    prints(
        r#"type T {}
        let n = 0 in print([while (n < 3) n := n + 1, for (s in ["a", "b"]) s,
            while (false) 1,
            (while (false) "s") @ "!", for (i in range(0, 0)) true, while (false) new T(),
                {}]);"#,
        &["[3, b, 0, !, false, null, null]"],
    );
    prints("let o: Object = while (false) 1 in print(o);", &["0"]);
}

#[test]
fn a_new_vector_holds_defaults_or_what_it_is_filled_with() {
    prints(
        r#"type T {}
        print([new Number[2], new Boolean[1], new String[1][0] == "", new T[1],
            new Number[][1],
            new Number[0], new Number[3]{ i -> i * i }]);"#,
        &["[[0, 0], [false], true, [null], [null], [], [0, 1, 4]]"],
    );
}

#[test]
fn an_unset_value_is_nothing_and_cannot_be_used() {
    prints(
        "type T {} protocol Any {}
        let unset = new T[1][0] in print([unset is T, unset is Object, unset is Any]);",
        &["[false, false, false]"],
    );
    fails("type T { m() => 1; } new T[1][0].m();", "R0004", &[]);
    fails("type T { x = 1; of(t: T) => t.x; } new T().of(new T[1][0]);", "R0004", &[]);
    fails("new Number[][1][0][0];", "R0004", &[]);
    fails("(while (false) sqrt)(1);", "R0004", &[]);
    fails("for (x in new Number[][1][0]) x;", "R0004", &[]);
}

#[test]
fn a_loop_over_a_vector_has_a_cursor_of_its_own() {
    prints(
        "let v = [1, 2], hidden: Number* = v in
            { print([[a * b | b in hidden] | a in hidden]); print([a | a in v] @ [a | a in
                v]); }",
        &["[[1, 2], [2, 4]]", "[1, 2][1, 2]"],
    );
    prints("let v = [1, 2, 3] in for (x in v) { v[2] := 9; print(x); };", &["1", "2", "9"]);
}

#[test]
fn explicit_next_uses_one_cursor_that_rewinds() {
    prints(
        "let v = [1, 2] in {
            v.next();
            for (x in v) x;
            print([v.current(), v.next(), v.current(), v.next(), v.next(), v.current()]);
        }",
        &["[1, true, 2, false, true, 1]"],
    );
}

#[test]
fn a_range_is_used_up_by_its_loop() {
    prints(
        "let r = range(0, 2) in print([i | i in r] @ [i | i in r] @ [i | i in range(0.5, 2)]);",
        &["[0, 1][][0.5, 1.5]"],
    );
    prints("for (i in range(0, 2)) { print(i); i := 10; };", &["0", "1"]);
}

#[test]
fn a_lambda_captures_variables() {
    prints(
        "let n = 0, get = () => n, inc = () => n := n + 1 in { n := 10; inc();
            print(get() @@ n); }",
        &["11 11"],
    );
    prints(
        "function counter(n) => () => n := n + 1;
        let a = counter(0), b = counter(10) in print([a(), a(), b(), a()]);",
        &["[1, 2, 11, 3]"],
    );
}

#[test]
fn each_pass_of_a_loop_has_fresh_variables() {
    prints(
        "let all: (() -> Number)[] = [rand, rand, rand, rand], n = 2 in {
            for (i in range(0, 2)) all[i] := () => i;
            while (n < 4) let own = n in { all[n] := () => own := own * 10; n := n + 1; };
            print([f() | f in all]);
        }",
        &["[0, 1, 20, 30]"],
    );
}

#[test]
fn is_and_as_test_the_run_time_type() {
    prints(
        r#"protocol P { m(): Number; } type A {} type B inherits A { m() => 1; }
        type C { m() => "s"; }
        for (x: Object in [new A(), new B(), new C(), 1]) print([x is A, x is B, x is P,
            x is Number]);"#,
        &[
            "[true, false, false, false]",
            "[true, true, true, false]",
            "[false, false, false, false]",
            "[false, false, false, true]",
        ],
    );
    prints(
        "let v: Object = [1], f: Object = (x: Object) => 1 in
            print([v is Number[], v is Object[], v is Object*, v is String*, v is Enumerable,
                f is (Number) -> Number, f is () -> Number, f is (Number) -> String]);",
        &["[true, false, true, false, true, true, false, false]"],
    );
}

#[test]
fn the_built_ins() {
    prints(
        "print([sqrt(9), sin(0), cos(0), exp(0), log(10, 100), PI, E,
            rand() >= 0 & rand() <= 1]);",
        &["[3, 0, 1, 1, 2, 3.141592653589793, 2.718281828459045, true]"],
    );
}

#[test]
fn a_run_time_error_keeps_what_was_printed() {
    fails("type A {} type B inherits A {} { print(1); new A() as B; print(2); }", "R0001", &["1"]);
    fails("protocol P { m(): Number; } 1 as P;", "R0001", &[]);
    fails("[1][1];", "R0002", &[]);
    fails("[1][-1] := 0;", "R0002", &[]);
    fails("[1, 2][0.5];", "R0002", &[]);
    fails("new Number[-1];", "R0003", &[]);
    fails("new Number[1.5]{ i -> i };", "R0003", &[]);
    fails("[1].current();", "R0005", &[]);
    fails("let v = [1] in { while (v.next()) 0; v.current(); }", "R0005", &[]);
    fails("function f(n): Number => 1 + f(n); f(0);", "R0006", &[]);
    fails("new Number[1e15];", "R0007", &[]);
}

#[test]
fn deep_recursion_works() {
    prints(
        "function depth(n) => if (n == 1) 1 else 1 + depth(n - 1); print(depth(100000));",
        &["100000"],
    );
}

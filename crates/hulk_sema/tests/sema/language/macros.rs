//! Expansion: the kinds of parameter, hygiene, `match` and the limits.

use expect_test::expect;

use super::{infers, prints, rejects};

#[test]
fn def_and_define_mean_the_same() {
    prints(
        "def a(x) => x + 1; define b(x: Number): Number -> x + 2; def c(x) { x + 3; }
        print([a(0), b(0), c(0)]);",
        &["[1, 2, 3]"],
    );
}

#[test]
fn a_call_is_replaced_before_inference() {
    prints(r#"def same(x) => x; print(same(1) + 1 @ same("s"));"#, &["2s"]);
    infers(
        "def square(x) => x * x; function f(n) => square(n);",
        &["function f(n: Number): Number"],
    );
    rejects("def m(x) => x; let f = m in f;", "E0605", expect!["the macro `m` is not a value"]);
    rejects("def m(x) => x; m(1, 2);", "E0503", expect!["`m` takes 1 argument, but is given 2"]);
}

#[test]
fn a_plain_argument_is_evaluated_at_each_use() {
    prints(
        "def twice(x) => x + x; def never(x) => 0;
        let n = 0 in print(twice(n := n + 1) @@ never(n := 100) @@ n);",
        &["3 0 2"],
    );
    prints("def double(x) => x * 2; print(double(1 + 2) ^ 2);", &["36"]);
    rejects(
        "def reset(x) => x := 0; let n = 1 in reset(n);",
        "E0310",
        expect!["cannot assign to the macro parameter `x`"],
    );
}

#[test]
fn an_argument_conforms_to_its_annotation() {
    prints("def same(x: Object) => x; print(same(1) + 1);", &["2"]);
    rejects(
        r#"def m(x: Number) => x @ x; m("s");"#,
        "E0501",
        expect!["the macro `m` takes a `Number` for `x`, but is given a `String`"],
    );
    rejects(
        r#"def inc(@n: Number) => n := n + 1; let s = "s" in inc(@s);"#,
        "E0501",
        expect!["the macro `inc` takes a `Number` for `n`, but is given a `String`"],
    );
    rejects(
        r#"def unused(x: Number) => 0; unused("s");"#,
        "E0501",
        expect!["the macro `unused` takes a `Number` for `x`, but is given a `String`"],
    );
    rejects(
        r#"def m(): Number => "s"; m();"#,
        "E0501",
        expect!["the macro `m` must return a `Number`, but this is a `String`"],
    );
    rejects(
        "def m(): Object => 1; m() + 1;",
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given an `Object`"],
    );
}

#[test]
fn a_block_parameter_is_the_block_after_the_call() {
    prints(
        "def twice(*body) { body; body; } let n = 1 in print(twice() { n := n * 3; n + 1; });",
        &["10"],
    );
    rejects(
        "def twice(*body) { body; body; } twice();",
        "E0601",
        expect!["the macro `twice` takes a block for `*body`"],
    );
    rejects("def m(x) => x; m(1) { 2; };", "E0606", expect!["this call takes no block"]);
    rejects("function f() => 1; f() { 2; };", "E0606", expect!["this call takes no block"]);
    rejects(
        "def m(*body, x) => body;",
        "E0607",
        expect!["the block parameter `*body` must be the last one"],
    );
}

#[test]
fn a_symbol_parameter_is_a_variable_or_attribute_of_the_caller() {
    prints(
        r#"def swap(@a, @b) => let kept = a in { a := b; b := kept; };
        type T { x = "x"; trade(y) { swap(@self.x, @y); self.x @ y; } }
        let a = 1, b = 2 in { swap(@b, @a); print(a @ b @ new T().trade("y")); }"#,
        &["21yx"],
    );
    rejects(
        "def inc(@n) => n := n + 1; let a = 0 in inc(a);",
        "E0601",
        expect!["the macro `inc` takes a variable or attribute for `@n`"],
    );
    rejects(
        "def inc(@n) => n := n + 1; inc(@1);",
        "E0601",
        expect!["the macro `inc` takes a variable or attribute for `@n`"],
    );
    rejects(
        "def m(x) => x; let a = 0 in m(@a);",
        "E0601",
        expect!["the macro `m` takes an expression for `x`, without `@`"],
    );
    rejects(
        "function f(x) => x; let a = 0 in f(@a);",
        "E0606",
        expect!["only a macro takes an argument with `@`"],
    );
    rejects(
        "def inc(@n) => n := n + 1; inc(@PI);",
        "E0310",
        expect!["cannot assign to the constant `PI`"],
    );
    rejects(
        "def inc(@n) => n := n + 1; inc(@missing);",
        "E0301",
        expect!["undefined variable `missing`"],
    );
    rejects(
        "def inc(@n) => n := n + 1; type T { x = 0; } let t = new T() in inc(@t.x);",
        "E0314",
        expect!["the attribute `x` is private to `T`"],
    );
}

#[test]
fn a_placeholder_is_a_name_that_the_caller_chooses() {
    prints(
        "def each($item, items, *body) => for (item in items) body;
        each(row, [1, 2]) { each(column, [row * 10]) { print(row + column); }; };",
        &["11", "22"],
    );
    prints(
        "def with($name, value, result) => let name = value in result;
        let x = 1 in print(with(x, x + 1, x * 10) + x);",
        &["21"],
    );
    rejects(
        "def with($name, result) => let name = 1 in result; with(1 + 1, 2);",
        "E0601",
        expect!["the macro `with` takes a name for `$name`"],
    );
    rejects(
        "def with($name, result) => let name = 1 in result; with(x, name);",
        "E0301",
        expect!["undefined variable `name`"],
    );
    rejects(
        "def with($name, result) => let name = 1 in result; { with(x, x); x; }",
        "E0301",
        expect!["undefined variable `x`"],
    );
}

#[test]
fn the_bodys_variables_capture_nothing_in_the_arguments() {
    prints(
        "def add_ten(x) => let n = 10 in n + x; let n = 1 in print(add_ten(add_ten(n)));",
        &["21"],
    );
    rejects(
        "def repeat(*body) => for (i in range(0, 2)) body; repeat() { print(i); };",
        "E0301",
        expect!["undefined variable `i`"],
    );
}

#[test]
fn the_callers_variables_capture_nothing_in_the_body() {
    prints(
        r#"function helper() => "global"; def m() => helper() @@ (PI > 3);
        let helper = () => "local", PI = 0 in print(m());"#,
        &["global true"],
    );
    rejects("def m() => n; let n = 1 in m();", "E0301", expect!["undefined variable `n`"]);
    rejects(
        "def m() => self; type T { get() => m(); }",
        "E0309",
        expect!["`self` exists only inside a method"],
    );
}

#[test]
fn match_takes_the_first_case_of_the_arguments_shape() {
    prints(
        r#"def shape(e) => match (e) {
            case (0) => "zero";
            case (a: Number + 0) => "plus zero";
            case (a: Number * b: Number + c: Number) => "fused" @@ a @@ b @@ c;
            case (a: Number + b: Number) => "sum" @@ a @@ b;
            case (-a: Number) => "minus" @@ a;
            default => "other";
        };
        for (text in [shape((0)), shape(1 + (0)), shape((2 * 3) + 4), shape(1 + 2 + 3),
            shape(-5),
            shape(1 - 1)]) print(text);"#,
        &["zero", "plus zero", "fused 2 3 4", "sum 3 3", "minus 5", "other"],
    );
    prints(
        r#"def kind(e) => match (e) { case ("a") => 1; case (true) => 2; case (s: String) => 3;
            default => 4; };
        print([kind("a"), kind(true), kind("b"), kind(false)]);"#,
        &["[1, 2, 3, 4]"],
    );
    rejects(
        "def left(e) => match (e) { case (a: Number + b: Number) => a; }; left(1 * 2);",
        "E0602",
        expect!["no case of the macro `left` matches its argument"],
    );
    rejects(
        "function f(n) => match (n) { default => 1; };",
        "E0604",
        expect!["`match` can only be used in a macro"],
    );
}

#[test]
fn a_binder_of_one_type_passes_over_a_variable_of_another() {
    prints(
        r#"def kind(e) => match (e) { case (n: Number) => "number"; case (s: String) => "string";
            };
        let n = 1, s = "s" in print(kind(n) @@ kind(s));"#,
        &["number string"],
    );
}

#[test]
fn macros_call_macros_and_themselves() {
    prints(
        "def terms(e) => match (e) { case (a: Number + b: Number) => terms(a) + terms(b);
            default => 1; };
        def inc(@n) => n := n + 1;
        def inc_twice(@n) { inc(@n); inc(@n); }
        let n = terms(1 + 2 * 3 + (4 + 5)) in print(inc_twice(@n));",
        &["6"],
    );
}

#[test]
fn an_expansion_has_limits() {
    rejects(
        "def forever(x) => forever(x); forever(1);",
        "E0603",
        expect!["the expansion of the macro `forever` goes more than 256 levels deep"],
    );
    rejects(
        "def ping() => pong(); def pong() => ping(); ping();",
        "E0603",
        expect!["the expansion of the macro `ping` goes more than 256 levels deep"],
    );
    rejects(
        "def count(n) => if (n == 0) 0 else count(n - 1); count(1);",
        "E0603",
        expect!["the expansion of the macro `count` goes more than 256 levels deep"],
    );
}

#[test]
fn a_body_is_checked_without_a_call() {
    rejects("def m() => missing();", "E0302", expect!["undefined function `missing`"]);
    rejects(
        "def m(x: String) => x * 2;",
        "E0501",
        expect!["`*` takes a `Number` on each side, but is given a `String`"],
    );
}

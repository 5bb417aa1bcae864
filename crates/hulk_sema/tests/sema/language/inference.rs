//! How a type is found where none is written.

use expect_test::expect;

use super::{infers, prints, rejects};

#[test]
fn a_variable_or_attribute_has_the_type_of_its_initialiser() {
    infers(
        r#"type T { n = 1; words = ["s"]; test = (x) => x > 0; }
        function f() => let a = "s", b = a in b;"#,
        &["n: Number", "words: String[]", "test: (Number) -> Boolean", "function f(): String"],
    );
    rejects(
        r#"let a = 1 in { a := "s"; }"#,
        "E0501",
        expect!["cannot assign a `String` to `a`, which is a `Number`"],
    );
}

#[test]
fn a_recursive_result_is_the_least_stable_type() {
    infers(
        r#"type A {} type B inherits A {} type C inherits A {}
        function down(n) => if (n == 0) "s" else down(n - 1);
        function even(n) => if (n == 0) new B() else odd(n - 1);
        function odd(n) => if (n == 0) new C() else even(n - 1);
        function only_uses() => only_uses() + 1;"#,
        &[
            "function down(n: Number): String",
            "function even(n: Number): A",
            "function odd(n: Number): A",
            "function only_uses(): Number",
        ],
    );
}

#[test]
fn operators_settle_a_parameter() {
    infers(
        "function f(a, b, c, d, v: Number[], i, n) { -a; b < 1; !c; while (d) v[i];
            new String[n]; 0; }",
        &[
            "function f(a: Number, b: Number, c: Boolean, d: Boolean, v: Number[], i: Number, n: Number): Number",
        ],
    );
}

#[test]
fn typed_parameters_places_and_results_settle_a_parameter() {
    infers(
        r#"type T(s: String) { b = true; set(x) => self.b := x; }
        function passed(x) => new T(x);
        function bound(x) => let t: T = x in 0;
        function assigned(x) => let s = "" in s := x;
        function stored(x) => [1][0] := x;
        function returned(x, y): String => if (true) x else { 0; y; };
        function listed(x): Number[] => [x];"#,
        &[
            "set(x: Boolean): Boolean",
            "function passed(x: String): T",
            "function bound(x: T): Number",
            "function assigned(x: String): String",
            "function stored(x: Number): Number",
            "function returned(x: String, y: String): String",
            "function listed(x: Number): Number[]",
        ],
    );
}

#[test]
fn a_demand_passes_through_other_parameters() {
    infers(
        "function a(x) => b(x); function b(x) => c(x); function c(x) => !x;
        type Parent(n) { half = n / 2; } type Child(m) inherits Parent(m) {}",
        &["function a(x: Boolean): Boolean", "type Child(m: Number) inherits Parent"],
    );
}

#[test]
fn uses_of_a_variable_or_attribute_initialised_from_it_count() {
    infers(
        "function f(x) => let y = x, z = y in z + 1;
        type T(flag) { kept = flag; m() => !self.kept; }",
        &["function f(x: Number): Number", "type T(flag: Boolean)", "kept: Boolean"],
    );
}

#[test]
fn a_method_shares_its_parameters_uses_with_its_overrides() {
    infers(
        "type A { m(a, b) => a + 1; }
        type B inherits A { m(c, d) => 0; }
        type C inherits A { m(e, f) => if (f) 1 else 0; }",
        &[
            "m(a: Number, b: Boolean): Number",
            "m(c: Number, d: Boolean): Number",
            "m(e: Number, f: Boolean): Number",
        ],
    );
    infers(
        "type A { m(a) => 0; } type B inherits A { m(b: String) => 1; }",
        &["m(a: String): Number"],
    );
    rejects(
        "type A { m(x) => x + 1; } type B inherits A { m(x) => if (x) 1 else 0; }",
        "E0509",
        expect!["the parameter `x` of `A.m` is used both as a `Number` and as a `Boolean`"],
    );
}

#[test]
fn the_most_specific_demand_wins_whatever_the_callers_pass() {
    infers(
        "type A {} type B inherits A {} type C inherits B {}
        function a(x: A) => 0; function b(x: B) => 0;
        function f(x) => a(x) + b(x);
        f(new C());",
        &["function f(x: B): Number"],
    );
    rejects(
        r#"function f(x) => x + 1; { f(1); f("s"); }"#,
        "E0501",
        expect!["`f` takes a `Number` for `x`, but is given a `String`"],
    );
}

#[test]
fn demands_that_no_type_meets_are_an_error() {
    rejects(
        "function f(x) => if (x) x + 1 else 0; f(1);",
        "E0509",
        expect!["the parameter `x` of `f` is used both as a `Number` and as a `Boolean`"],
    );
    rejects(
        "type A {} type B {} function f(x) => let a: A = x, b: B = x in 0;",
        "E0509",
        expect!["the parameter `x` of `f` is used both as an `A` and as a `B`"],
    );
    rejects(
        "type T(x) { kept = x; a() => -self.kept; b() => !self.kept; }",
        "E0509",
        expect!["the parameter `x` of `T` is used both as a `Number` and as a `Boolean`"],
    );
    rejects(
        "(x) => x & x > 0;",
        "E0509",
        expect!["the parameter `x` of the lambda is used both as a `Number` and as a `Boolean`"],
    );
}

#[test]
fn demands_of_several_protocols_combine() {
    prints(
        "protocol P { p(): Number; } protocol Q { q(): Number; }
        type A { p() => 1; q() => 2; } type B { p() => 3; q() => 4; }
        function p(x: P) => x.p(); function q(x: Q) => x.q();
        function both(x) => p(x) @ q(x);
        print(both(new A()) @ both(new B()));",
        &["1234"],
    );
}

#[test]
fn callers_settle_it_where_the_demand_lacks_a_method() {
    prints(
        "type A {} type B inherits A { own() => 1; }
        function a(x: A) => 0; function f(x) => a(x) + x.own();
        print(f(new B()));",
        &["1"],
    );
}

#[test]
fn printing_joining_comparing_and_casting_demand_nothing() {
    infers(
        r#"function f(a, b, c, d, e) { print(a); b @ ""; c == 1; d is Number; e as Number; }"#,
        &["function f(a: Object, b: Object, c: Object, d: Object, e: Object): Number"],
    );
}

#[test]
fn without_demands_it_is_the_join_of_all_arguments() {
    infers(
        r#"type A {} type B inherits A {} type C inherits A {}
        function one(x) => x; function related(x) => x; function mixed(x) => x;
        function relay(x) => one(x);
        function never_called() => related(new C());
        { relay("s"); related(new B()); mixed(1); mixed(true); }"#,
        &[
            "function one(x: String): String",
            "function related(x: A): A",
            "function mixed(x: Object): Object",
        ],
    );
    rejects(
        r#"function same(x) => x; { same("s"); same(1) + 1; }"#,
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given an `Object`"],
    );
}

#[test]
fn calls_of_any_version_of_a_method_count_for_all() {
    infers(
        r#"type A { m(a) => 0; } type B inherits A { m(b) => 1; }
        { new A().m(1); new B().m("s"); }"#,
        &["m(a: Object): Number", "m(b: Object): Number"],
    );
}

#[test]
fn use_as_a_protocol_or_functor_counts_as_a_call() {
    infers(
        "protocol P { m(s: String): Object; }
        type T { m(x) => x; }
        function same(x) => x;
        let p: P = new T(), f: (Boolean) -> Boolean = same in 0;",
        &["m(x: String): String", "function same(x: Boolean): Boolean"],
    );
    prints("let same = (x) => x, f: (Number) -> Number = same in print(f(1) + same(2));", &["3"]);
}

#[test]
fn with_no_demands_and_no_callers_it_is_object() {
    infers(
        "function f(x) => x; type T(a) { a = a; get() => self.a; set(b) => self.a := b; }",
        &["function f(x: Object): Object", "type T(a: Object)", "set(b: Object): Object"],
    );
}

#[test]
fn code_that_nothing_calls_still_checks() {
    prints(
        "function map(items, f) => [f(x) | x in items];
        function first(v) => v[0];
        function chain(x) => x.a().b(x).c();
        type Point(x) { x = x; minus(other) => self.x - other.x; }",
        &[],
    );
    prints(
        "type P(x) { x = x; x() => self.x; double() => self.x() * 2;
            older(o) => self.x() > o.x(); }
        type Point(x) { x = x; x() => self.x; }
        type Polar inherits Point { rho() => self.x() ^ 2; }
        function same(x) => x; function next(x) => same(x) + 1;",
        &[],
    );
}

#[test]
fn a_lambdas_parameters_come_from_the_expected_type() {
    prints(
        r#"type A { name() => "a"; } type B inherits A { name() => "b"; }
        function with(f: (A) -> (A) -> String) => f(new A())(new B());
        print(with((x) => (y) => x.name() @ y.name()));"#,
        &["ab"],
    );
    rejects(
        "let f: (String) -> Number = (x) => x + 1 in f;",
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given a `String`"],
    );
}

#[test]
fn or_else_from_its_uses_and_callers() {
    infers(
        r#"function used() => (x) => x + 1;
        function called() => let f = (x) => x in { f("s"); f; };
        function neither() => (x) => x;"#,
        &[
            "function used(): (Number) -> Number",
            "function called(): (String) -> String",
            "function neither(): (Object) -> Object",
        ],
    );
}

#[test]
fn what_stays_open_asks_for_an_annotation() {
    rejects("function f() => f(); f() + 1;", "E0510", expect!["cannot infer the result of `f`"]);
    rejects(
        "function f() => g(); function g() => f(); function h() => f();",
        "E0510",
        expect!["cannot infer the result of `f`"],
    );
    rejects("type T { m() => self.m(); }", "E0510", expect!["cannot infer the result of `T.m`"]);
    rejects("let v = [] in v.size();", "E0511", expect!["cannot infer the element type of `[]`"]);
    rejects("print([]);", "E0511", expect!["cannot infer the element type of `[]`"]);
    rejects(
        "type T { items = []; size() => self.items.size(); }",
        "E0511",
        expect!["cannot infer the element type of `[]`"],
    );
    prints("function f(): Number => f(); function g(v: Number[]) => v; print(g([]));", &["[]"]);
}

#[test]
fn a_parameter_whose_arguments_are_lost_to_a_mistake_causes_no_more() {
    rejects(
        r#"type City { name() => "a"; index() => 1; }
        type Route(end) { end = end; end() => self.end; text() => self.end.name(); }
        print(new Route(1, new City()).end().index());"#,
        "E0503",
        expect!["`new Route` takes 1 argument, but is given 2"],
    );
}

#[test]
fn what_is_wanted_of_an_uncalled_result_reaches_its_elements() {
    infers(
        "function pair(a) => [a, a]; function first(v: Number[]) => v[0];
        function unused(x) => first(pair(x));",
        &["function pair(a: Number): Number[]"],
    );
    infers(
        "type Queue(first) { all = [first]; take() => self.all[0]; }
        function unused(s) => new Queue(s).take().size() + 1;",
        &["function unused(s: { size(): Number }): Number"],
    );
}

#[test]
fn an_argument_that_cannot_be_indexed_is_blamed() {
    rejects(
        "function f(v) => v[0]; f(1) + 1;",
        "E0501",
        expect!["`f` takes an `Object[]` for `v`, but is given a `Number`"],
    );
    rejects(
        "function f(v) => v[0][1].area(); f([1]);",
        "E0501",
        expect![
            "each element of the vector must be a `{ area(): Object }[]`, but this is a `Number`"
        ],
    );
}

#[test]
fn an_empty_vector_has_the_methods_that_a_parameter_needs() {
    prints("function count(v) => v.size(); print(count([]) + 1);", &["1"]);
}

#[test]
fn types_that_grow_without_bound_end() {
    infers("function wrap(x) => wrap([x]) + 1; wrap(1);", &["function wrap(x: Object): Number"]);
    infers(
        "function nest(n) => if (n == 0) 0 else [nest(n - 1)];",
        &["function nest(n: Number): Object"],
    );
    prints(
        "function delay(f, n) => if (n == 0) 0 else delay(() => f, n - 1); print(delay(1, 3));",
        &["0"],
    );
    prints(
        "type Box(x) { x = x; boxed() => new Box([self.x]); get() => self.x; }
        print(new Box(1).boxed().boxed().get());",
        &["[[1]]"],
    );
}

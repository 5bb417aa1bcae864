//! Declared protocols, and those that iterables, vectors and functors stand for.

use expect_test::expect;

use super::{infers, prints, rejects};

#[test]
fn a_protocols_methods_are_fully_annotated() {
    rejects(
        "protocol P { m(x): Number; }",
        "E0405",
        expect!["the parameter `x` of a protocol's method needs a type"],
    );
}

#[test]
fn a_type_conforms_by_its_own_and_inherited_methods() {
    prints(
        "protocol P { a(): Number; b(): Number; }
        type A { a() => 1; } type B inherits A { b() => 2; }
        let p: P = new B() in print(p.a() + p.b());",
        &["3"],
    );
    rejects(
        "protocol P { a(): Number; b(): Number; } type A { a() => 1; } let p: P = new A() in p;",
        "E0502",
        expect!["`A` does not conform to `P`: it has no method `b`"],
    );
    rejects(
        "protocol P { a(): Number; } type A { a = 1; } let p: P = new A() in p;",
        "E0502",
        expect!["`A` does not conform to `P`: it has no method `a`"],
    );
    rejects(
        "protocol P { a(): Number; } type A { a(x) => 1; } let p: P = new A() in p;",
        "E0502",
        expect!["`A` does not conform to `P`: its method `a` takes 1 argument, not 0"],
    );
    rejects(
        "protocol P { a(): Number; } type A { a() => 1; b() => 2; }
        let p: P = new A() in p.b();",
        "E0312",
        expect!["`P` has no method `b`"],
    );
}

#[test]
fn everything_conforms_to_an_empty_protocol() {
    prints(
        r#"protocol Any {} let all: Any[] = [1, "s", sqrt] in print(all @@ (true is Any));"#,
        &["[1, s, <function>] true"],
    );
}

#[test]
fn parameters_may_be_wider_and_the_result_narrower() {
    prints(
        "type A {} type B inherits A {}
        protocol P { m(x: B): A; }
        type T { m(x: A): B => new B(); }
        let p: P = new T() in print(p.m(new B()));",
        &["<B>"],
    );
    rejects(
        "protocol P { m(x: Object): Number; } type T { m(x: Number) => x; }
        let p: P = new T() in p;",
        "E0502",
        expect![
            "`T` does not conform to `P`: its method `m` takes `Number` as argument 1, not `Object`"
        ],
    );
    rejects(
        "protocol P { m(): Number; } type T { m(): Object => 1; } let p: P = new T() in p;",
        "E0502",
        expect!["`T` does not conform to `P`: its method `m` returns `Object`, not `Number`"],
    );
}

#[test]
fn a_protocol_conforms_to_another_by_its_methods() {
    prints(
        "protocol Wide { a(): Object; } protocol Narrow { a(): Number; b(): Number; }
        type T { a() => 1; b() => 2; }
        let narrow: Narrow = new T(), wide: Wide = narrow in print(wide.a());",
        &["1"],
    );
    rejects(
        "protocol Wide { a(): Object; } protocol Narrow { a(): Number; }
        function f(wide: Wide): Narrow => wide;",
        "E0502",
        expect![
            "`Wide` does not conform to `Narrow`: its method `a` returns `Object`, not `Number`"
        ],
    );
    rejects(
        "protocol P { a(): Number; } type T { a() => 1; } function f(p: P): T => p;",
        "E0501",
        expect!["`f` must return a `T`, but this is a `P`"],
    );
}

#[test]
fn recursive_protocols_are_assumed_to_conform() {
    prints(
        "protocol Even { next(): Odd; n(): Number; } protocol Odd { next(): Even; }
        type Count(n: Number) { n = n; n() => self.n; next(): Count => new Count(self.n + 1);
            }
        let e: Even = new Count(0) in print(e.next().next().n());",
        &["2"],
    );
    rejects(
        "protocol Even { next(): Odd; } protocol Odd { next(): Even; odd(): Boolean; }
        type Loop { next(): Loop => self; }
        let e: Even = new Loop() in e;",
        "E0502",
        expect!["`Loop` does not conform to `Even`: its method `next` returns `Loop`, not `Odd`"],
    );
}

#[test]
fn a_protocol_may_extend_several_and_restate_a_method() {
    prints(
        r#"protocol Root { get(): Object; }
        protocol Left extends Root { put(x: Number): Object; }
        protocol Right extends Root { get(): Number; }
        protocol Both extends Left, Right { put(x: Object): String; }
        type T { get() => 1; put(x: Object) => "put" @@ x; }
        let both: Both = new T(), left: Left = both in
            print(both.put(both.get() + 1) @@ left.put(3));"#,
        &["put 2 put 3"],
    );
    rejects(
        "protocol P { a(): Number; } protocol Q extends P { b(): Number; }
        type T { b() => 1; } let q: Q = new T() in q;",
        "E0502",
        expect!["`T` does not conform to `Q`: it has no method `a`"],
    );
    rejects(
        "protocol P { m(): Number; } protocol Q extends P { m(): Object; }",
        "E0406",
        expect!["`Q.m` cannot restate `P.m`: it returns `Object`, not `Number`"],
    );
    rejects(
        "protocol P { m(x: Object): Number; } protocol Q extends P { m(x: Number): Number; }",
        "E0406",
        expect!["`Q.m` cannot restate `P.m`: it takes `Number` as argument 1, not `Object`"],
    );
    rejects(
        "protocol P { m(): Number; } protocol Q { m(): String; } protocol R extends P, Q {}",
        "E0406",
        expect!["`R` inherits both `P.m` and `Q.m`, which disagree"],
    );
}

#[test]
fn a_protocol_is_no_parent_and_has_no_cycles_or_constructor() {
    rejects(
        "protocol P extends Q {} protocol Q extends P {}",
        "E0402",
        expect!["`P` and `Q` extend each other in a cycle"],
    );
    rejects("protocol P {} new P();", "E0407", expect!["`new` cannot make the protocol `P`"]);
    rejects("new Iterable();", "E0407", expect!["`new` cannot make the protocol `Iterable`"]);
    rejects(
        "protocol P {} type T inherits P {}",
        "E0401",
        expect!["`T` cannot inherit from the protocol `P`"],
    );
    rejects(
        "type T {} protocol P extends T {}",
        "E0401",
        expect!["the protocol `P` cannot extend the type `T`"],
    );
}

#[test]
fn a_loop_takes_whatever_has_next_and_current() {
    prints(
        "type Down(n) { n = n + 1; next() => (self.n := self.n - 1) > 0; current() => self.n; }
        function sum(numbers: Number*) => let total = 0 in for (n in
            numbers) total := total + n;
        { print(sum(new Down(3))); print([n * 2 | n in new Down(2)]); }",
        &["6", "[4, 2]"],
    );
    rejects("for (x in 3) x;", "E0505", expect!["cannot loop over a `Number`"]);
    rejects(r#"for (x in "text") x;"#, "E0505", expect!["cannot loop over a `String`"]);
    rejects(
        "type T { next() => true; } [x | x in new T()];",
        "E0505",
        expect!["cannot loop over a `T`: it has no method `current`"],
    );
    rejects(
        "type T { next() => 1; current() => 1; } for (x in new T()) x;",
        "E0505",
        expect!["cannot loop over a `T`: its method `next` returns `Number`, not `Boolean`"],
    );
    rejects(
        r#"type T { next() => true; current() => "s"; } let t: Number* = new T() in t;"#,
        "E0502",
        expect![
            "`T` does not conform to `Number*`: its method `current` returns `String`, not `Number`"
        ],
    );
}

#[test]
fn or_else_an_iter_that_returns_such_a_thing() {
    prints(
        "type Bag { iter() => range(1, 3); }
        let bag = new Bag(), any: Enumerable = bag in {
            print([[x * y | y in bag] | x in bag]);
            for (x in any) print(x);
        }",
        &["[[1, 2], [2, 4]]", "1", "2"],
    );
    prints(
        "type Both { next() => false; current() => 0; iter() => range(0, 5); }
        print([x | x in new Both()]);",
        &["[]"],
    );
    rejects(
        "type T { iter() => 1; } for (x in new T()) x;",
        "E0505",
        expect![
            "cannot loop over a `T`: its method `iter` returns a `Number`, which is not iterable"
        ],
    );
}

#[test]
fn the_loop_variable_has_the_result_type_of_current() {
    infers(
        "protocol Words extends Iterable { current(): String; }
        function words(w: Words) => for (x in w) x;
        function objects(i: Iterable) => for (x in i) x;
        function same(i: Iterable): Object* => i;
        function back(i: Object*): Iterable => i;",
        &["function words(w: Words): String", "function objects(i: Iterable): Object"],
    );
    rejects(
        "function f(i: Iterable) => for (x in i) x + 1;",
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given an `Object`"],
    );
    rejects(
        "for (x: String in range(0, 1)) x;",
        "E0501",
        expect!["`x` is declared as a `String`, but each element is a `Number`"],
    );
}

#[test]
fn a_vector_is_mutable_and_has_a_fixed_length() {
    prints(
        "let v = [1, 2], same = v in {
            same[0] := 5;
            print(v @@ v.size() @@ v[1]);
            let i = v.iter() in while (i.next()) print(i.current() + 1);
        }",
        &["[5, 2] 2 2", "6", "3"],
    );
    rejects(
        r#"let v = [1] in v[0] := "s";"#,
        "E0501",
        expect!["cannot assign a `String` to an element of `v`, which is a `Number`"],
    );
    rejects("[1][true];", "E0501", expect!["an index must be a `Number`, but this is a `Boolean`"]);
    rejects(
        r#"new Number["3"];"#,
        "E0501",
        expect!["the length of a vector must be a `Number`, but this is a `String`"],
    );
    rejects(
        r#"new Number[1]{ i -> "s" };"#,
        "E0501",
        expect!["each element of the vector must be a `Number`, but this is a `String`"],
    );
    rejects(r#""text"[0];"#, "E0506", expect!["cannot index a `String`"]);
    rejects("function f(v: Number*) => v[0];", "E0506", expect!["cannot index a `Number*`"]);
    rejects("[1].push(2);", "E0312", expect!["`Number[]` has no method `push`"]);
}

#[test]
fn vectors_are_covariant_only_as_iterables() {
    prints(
        "type A {} type B inherits A {}
        let v = [new B()], w: A* = v, rows = [[1]], nested: Object** = rows in
            { for (a in w) print(a); for (row in nested) for (x in row) print(x); }",
        &["<B>", "1"],
    );
    rejects(
        "type A {} type B inherits A {} let v = [new B()], w: A[] = v in w;",
        "E0501",
        expect!["`w` is declared as an `A[]`, but is given a `B[]`"],
    );
    rejects(
        "let v = [1], w: Object[] = v in w;",
        "E0501",
        expect!["`w` is declared as an `Object[]`, but is given a `Number[]`"],
    );
    rejects(
        "let v = [1], w: String* = v in w;",
        "E0502",
        expect!["`w` is declared as a `String*`, but is given a `Number[]`"],
    );
}

#[test]
fn a_vector_conforms_to_a_protocol_of_its_methods() {
    prints(
        r#"protocol Sized { size(): Number; }
        let s: Sized = [1, 2], e: Enumerable = ["a"] in { print(s.size()); for (x in
            e) print(x); }"#,
        &["2", "a"],
    );
}

#[test]
fn a_literal_takes_the_expected_element_type_or_else_the_join() {
    prints(
        r#"let v: Object[] = [1], w: Object[] = [i | i in range(0, 1)], rows: Object[][] = [[],
            {1, 2}] in
            { v[0] := "s"; w[0] := true; rows[1][0] := "t"; print(v @ w @ rows); }"#,
        &["[s][true][[], [t, 2]]"],
    );
    infers(
        r#"type A {} type B inherits A {} type C inherits A {}
        function related() => [new B(), new C()];
        function mixed() => {1, "s"};
        function rows() => [[i > 0] | i in range(0, 2)];"#,
        &["function related(): A[]", "function mixed(): Object[]", "function rows(): Boolean[][]"],
    );
    rejects(
        r#"let v: Number[] = [1, "s"] in v;"#,
        "E0501",
        expect!["each element of the vector must be a `Number`, but this is a `String`"],
    );
    rejects(
        "let v: String[] = [i | i in range(0, 1)] in v;",
        "E0501",
        expect!["each element of the vector must be a `String`, but this is a `Number`"],
    );
}

#[test]
fn anything_with_invoke_can_be_called() {
    prints(
        "type Add(n) { n = n; invoke(x) => x + self.n; }
        function twice(x) => 2 * x;
        function apply(f: (Number) -> Number) => f(4) @ f.invoke(16);
        print([apply(new Add(1)), apply(twice), apply(sqrt), apply((x) => -x),
            new Add(2)(3)]);",
        &["[517, 832, 24, -4-16, 5]"],
    );
    rejects("let n = 1 in n(2);", "E0504", expect!["`n` is a `Number`, which cannot be called"]);
    rejects("type T {} new T()();", "E0504", expect!["a `T` cannot be called"]);
    rejects(
        "let f = (x) => x in f(1, 2);",
        "E0503",
        expect!["`f` takes 1 argument, but is given 2"],
    );
    rejects(
        r#"let f = (x: Number) => x in f("s");"#,
        "E0501",
        expect!["`f` takes a `Number` as argument 1, but is given a `String`"],
    );
}

#[test]
fn a_lambda_conforms_to_a_protocol_of_invoke() {
    prints(
        "protocol Test { invoke(x: Number): Boolean; }
        function is_small(n) => n < 2;
        let a: Test = (x) => x > 0, b: Test = is_small, c: (Number) -> Boolean = a in
            print(a(1) & b(1) & c(1));",
        &["true"],
    );
    rejects(
        "protocol Test { holds(x: Number): Boolean; } let t: Test = (x: Number) => true in t;",
        "E0502",
        expect!["`(Number) -> Boolean` does not conform to `Test`: it has no method `holds`"],
    );
}

#[test]
fn functors_have_the_variance_of_protocols() {
    prints(
        r#"let f: (Number) -> Object = (x: Object): String => "got" @@ x in print(f(1));"#,
        &["got 1"],
    );
    rejects(
        "let f: (Object) -> Number = sqrt in f;",
        "E0502",
        expect![
            "`f` is declared as a function `(Object) -> Number`, but is given a function `(Number) -> Number`"
        ],
    );
    rejects(
        "let f: (Number) -> String = sqrt in f;",
        "E0502",
        expect![
            "`f` is declared as a function `(Number) -> String`, but is given a function `(Number) -> Number`"
        ],
    );
    rejects(
        "let f: (Number) -> Number = log in f;",
        "E0502",
        expect![
            "`f` is declared as a function `(Number) -> Number`, but is given a function `(Number, Number) -> Number`"
        ],
    );
    rejects(
        "let f: () -> Number = 1 in f;",
        "E0502",
        expect!["`f` is declared as a function `() -> Number`, but is given a `Number`"],
    );
}

#[test]
fn built_ins_are_values() {
    prints(
        "let show = print, power = log, numbers = range, random = rand in
            { show(power(2, 8)); show([i | i in numbers(0, 2)]); show(random() <= 1); }",
        &["3", "[0, 1]", "true"],
    );
}

#[test]
fn a_lambda_has_several_spellings() {
    prints(
        "let a = (x: Number): Number => x, b = function (x) -> x + 1,
            c = function (x) => x + 2,
            d = function (x: Number): Number { x + 3; } in print([a(0), b(0), c(0), d(0)]);",
        &["[0, 1, 2, 3]"],
    );
    rejects(
        "(x: Number): String => x;",
        "E0501",
        expect!["the lambda must return a `String`, but this is a `Number`"],
    );
}

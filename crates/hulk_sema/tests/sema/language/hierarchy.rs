//! Conformance, joins, parents, overrides and casts.

use expect_test::expect;

use super::{infers, prints, rejects};

#[test]
fn a_type_conforms_to_itself_its_ancestors_and_object() {
    prints(
        r#"type A {} type B inherits A {} type C inherits B {}
        let c: C = new C(), a: A = c, all: Object[] = [a, 1, "s", true, [1], sqrt] in
            print(all);"#,
        &["[<C>, 1, s, true, [1], <function>]"],
    );
    rejects(
        "type A {} type B inherits A {} let b: B = new A() in b;",
        "E0501",
        expect!["`b` is declared as a `B`, but is given an `A`"],
    );
    rejects(
        "type A {} type B {} let b: B = new A() in b;",
        "E0501",
        expect!["`b` is declared as a `B`, but is given an `A`"],
    );
    rejects(
        "let o: Object = 1, n: Number = o in n;",
        "E0501",
        expect!["`n` is declared as a `Number`, but is given an `Object`"],
    );
}

#[test]
fn the_join_is_the_nearest_common_ancestor() {
    infers(
        r#"type A {} type B inherits A {} type C inherits B {} type D inherits B {}
        type F inherits A {}
        function siblings() => if (true) new C() else new D();
        function cousins() => if (true) new C() elif (false) new D() else new F();
        function lineal() => if (true) new C() else new A();
        function unrelated() => if (true) 1 else "s";
        function vectors() => if (true) [new C()] else [new D()];"#,
        &[
            "function siblings(): B",
            "function cousins(): A",
            "function lineal(): A",
            "function unrelated(): Object",
            "function vectors(): Object",
        ],
    );
    rejects(
        r#"(if (true) 1 else "s") + 1;"#,
        "E0501",
        expect!["`+` takes a `Number` on each side, but is given a `String`"],
    );
}

#[test]
fn the_join_is_a_protocol_among_them_that_the_rest_conform_to() {
    infers(
        "protocol P { m(): Number; } type A { m() => 1; } type B { m() => 2; } type C {}
        function with(p: P) => if (true) new A() elif (true) new B() else p;
        function without() => if (true) new A() else new B();
        function misfit(p: P) => if (true) new C() else p;",
        &["function with(p: P): P", "function without(): Object", "function misfit(p: P): Object"],
    );
}

#[test]
fn each_branch_is_checked_against_an_expected_type() {
    prints(
        "protocol P { m(): Number; } type A { m() => 1; } type B { m() => 2; }
        function result(c): P => if (c) new A() else { 0; let b = new B() in b; };
        function param(p: P) => p.m();
        let p: P = if (false) new A() else new B() in {
            print(p.m() @ result(true).m() @ param(if (true) new B() else new A()));
            print((p := if (true) new A() else new B()).m());
        }",
        &["212", "1"],
    );
    rejects(
        r#"let n: Number = if (true) 1 else "s" in n;"#,
        "E0501",
        expect!["`n` is declared as a `Number`, but is given a `String`"],
    );
}

#[test]
fn the_parent_is_a_declared_type_range_or_object() {
    prints(
        "type A inherits Object {}
        type Evens(n) inherits Range(0, n) { current() => 2 * base(); }
        { print(new A()); print([x | x in new Evens(3)]); }",
        &["<A>", "[0, 2, 4]"],
    );
    rejects("type A inherits Number {}", "E0401", expect!["`A` cannot inherit from `Number`"]);
    rejects("type A inherits String {}", "E0401", expect!["`A` cannot inherit from `String`"]);
    rejects("type A inherits Boolean {}", "E0401", expect!["`A` cannot inherit from `Boolean`"]);
    rejects(
        "type A inherits Missing {} new A(1).inherited();",
        "E0303",
        expect!["undefined type `Missing`"],
    );
}

#[test]
fn inheritance_has_no_cycles() {
    rejects("type A inherits A {}", "E0402", expect!["`A` inherits from itself"]);
    rejects(
        "type A inherits B {} type B inherits C {} type C inherits A {} type D inherits A {}
        let a: A = new D() in a.m();",
        "E0402",
        expect!["`A`, `B` and `C` inherit from each other in a cycle"],
    );
}

#[test]
fn a_type_without_parameters_or_arguments_takes_its_parents() {
    prints(
        r#"type A(x: Number, y: String) { text = x @ y; text() => self.text; }
        type B inherits A {}
        type C inherits B { twice = x * 2; twice() => self.twice; }
        let c = new C(4, "s") in print(c.text() @@ c.twice());"#,
        &["4s 8"],
    );
    rejects(
        "type A(x: Number) {} type B inherits A {} new B();",
        "E0503",
        expect!["`new B` takes 1 argument, but is given none"],
    );
    rejects(
        r#"type A(x: Number) {} type B inherits A {} new B("s");"#,
        "E0501",
        expect!["`new B` takes a `Number` for `x`, but is given a `String`"],
    );
}

#[test]
fn any_other_type_supplies_all_that_its_parent_takes() {
    prints(
        "type A(x) { x = x; x() => self.x; } type B inherits A(7) {} print(new B().x());",
        &["7"],
    );
    rejects(
        "type A(x) {} type B(x) inherits A {}",
        "E0403",
        expect!["`A` takes 1 argument, but `B` passes it none"],
    );
    rejects(
        "type A(x) {} type B() inherits A {}",
        "E0403",
        expect!["`A` takes 1 argument, but `B` passes it none"],
    );
    rejects(
        "type A(x) {} type B inherits A(1, 2) {}",
        "E0403",
        expect!["`A` takes 1 argument, but `B` passes it 2"],
    );
    rejects(
        "type B inherits Object(1) {}",
        "E0403",
        expect!["`Object` takes no arguments, but `B` passes it 1"],
    );
    rejects(
        r#"type A(x: Number) {} type B inherits A("s") {}"#,
        "E0501",
        expect!["`new A` takes a `Number` for `x`, but is given a `String`"],
    );
    rejects(
        "type A(x) {} type B inherits A(7) {} new B(7);",
        "E0503",
        expect!["`new B` takes no arguments, but is given 1"],
    );
}

#[test]
fn an_override_has_the_same_parameters() {
    infers(
        "type A { m(x: String) => 1; } type B inherits A { m(y) => 2; }",
        &["m(y: String): Number"],
    );
    rejects(
        "type A { m(x: Number) => 1; } type B inherits A { m(x: String) => 1; }",
        "E0404",
        expect!["`B.m` cannot override `A.m`: it takes `String` as argument 1, not `Number`"],
    );
    rejects(
        "type A { m(x: Number) => 1; } type B inherits A { m(x: Object) => 1; }",
        "E0404",
        expect!["`B.m` cannot override `A.m`: it takes `Object` as argument 1, not `Number`"],
    );
    rejects(
        "type A { m(x: A) => 1; } type B inherits A { m(x: B) => 1; }",
        "E0404",
        expect!["`B.m` cannot override `A.m`: it takes `B` as argument 1, not `A`"],
    );
    rejects(
        "type A { m() => 1; } type B inherits A {} type C inherits B { m(x) => 1; }",
        "E0404",
        expect!["`C.m` cannot override `A.m`: it takes 1 argument, not 0"],
    );
}

#[test]
fn an_overrides_result_is_the_same_or_if_inferred_conforms() {
    prints(
        r#"type A { twin(): A => new A(); }
        type B inherits A { twin() => new B(); own() => "own"; }
        print(new B().twin().own());"#,
        &["own"],
    );
    rejects(
        r#"type A { m(): Number => 1; } type B inherits A { m(): String => "s"; }"#,
        "E0404",
        expect!["`B.m` cannot override `A.m`: it returns `String`, not `Number`"],
    );
    rejects(
        "type A { m(): Number => 1; } type B inherits A { m(): Object => 1; }",
        "E0404",
        expect!["`B.m` cannot override `A.m`: it returns `Object`, not `Number`"],
    );
    rejects(
        r#"type A { m(): Number => 1; } type B inherits A { m() => "s"; }"#,
        "E0501",
        expect!["`B.m` must return a `Number`, but this is a `String`"],
    );
    rejects(
        r#"type A { m() => 1; } type B inherits A { m() => "s"; }"#,
        "E0501",
        expect!["`B.m` must return a `Number`, but this is a `String`"],
    );
}

#[test]
fn new_makes_only_declared_types_range_and_object() {
    prints("print(new Object() @@ new Range(0, 1).next());", &["<Object> true"]);
    rejects("new Number();", "E0407", expect!["`new` cannot make a `Number`"]);
    rejects(r#"new String("s");"#, "E0407", expect!["`new` cannot make a `String`"]);
}

#[test]
fn a_cast_needs_related_types_or_a_protocol() {
    prints(
        "protocol P { m(): Number; } type A {} type B inherits A { m() => 1; }
        let a: A = new B(), o: Object = 2 in
            print((a as B).m() + (a as P).m() + ((a as P) as B).m() + (o as Number * 2));",
        &["7"],
    );
    rejects("1 as String;", "E0508", expect!["a `Number` can never be a `String`"]);
    rejects(
        "type A {} type B inherits A {} type C inherits A {} new B() as C;",
        "E0508",
        expect!["a `B` can never be a `C`"],
    );
    rejects("[1] as Object[];", "E0508", expect!["a `Number[]` can never be an `Object[]`"]);
}

#[test]
fn is_takes_any_value() {
    prints(
        r#"type A {} print([1 is String, "s" is A, new A() is Number, sqrt is A, [1] is Object]);"#,
        &["[false, false, false, false, true]"],
    );
}

#[test]
fn an_override_that_does_not_fit_leaves_its_callers_alone() {
    rejects(
        r#"type A { m() => "s"; } type B inherits A { m() => 1; } new B().m() + 1;"#,
        "E0501",
        expect!["`B.m` must return a `String`, but this is a `Number`"],
    );
}

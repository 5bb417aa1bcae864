//! Scopes, namespaces, `self`, `base` and privacy.

use expect_test::expect;

use super::{prints, rejects};
use crate::fixture::Fixture;

#[test]
fn declarations_are_visible_in_any_order() {
    prints(
        r#"function first(): Named => new Late(second());
        function second() => twice(2);
        def twice(x) => x * 2;
        type Late(n) inherits Later { n = n; name() => base() @ self.n; }
        type Later { name() => "late"; }
        protocol Named { name(): String; }
        print(first().name());"#,
        &["late4"],
    );
}

#[test]
fn functions_and_types_have_separate_namespaces() {
    prints(
        "type Pair { size() => 2; }
        function Pair() => new Pair();
        let Number = 1 in print(Pair().size() + Number);",
        &["3"],
    );
}

#[test]
fn a_name_is_declared_once_in_its_namespace() {
    rejects(
        "function f() => 1; function f(x) => x; f();",
        "E0305",
        expect!["the name `f` is declared twice"],
    );
    rejects(
        "function f() => 1; def f() => 2; f();",
        "E0305",
        expect!["the name `f` is declared twice"],
    );
    rejects(
        "type T {} type T { m() => 1; } new T().m();",
        "E0305",
        expect!["the type name `T` is declared twice"],
    );
    rejects(
        "type T {} protocol T { m(): Number; }",
        "E0305",
        expect!["the type name `T` is declared twice"],
    );
}

#[test]
fn a_program_has_one_main_expression() {
    let report = Fixture::new(&[("a", "print(1);"), ("b", "print(2);")]).report();
    assert_eq!(report, "b:1: E0308 the program has more than one main expression\n");
}

#[test]
fn a_member_is_declared_once() {
    rejects(
        r#"type T { a = 1; a = "s"; get() => self.a + 1; }"#,
        "E0305",
        expect!["the attribute `T.a` is declared twice"],
    );
    rejects(
        "type T { m() => 1; m(x) => x; } new T().m(1);",
        "E0305",
        expect!["the method `T.m` is declared twice"],
    );
    rejects(
        "protocol P { m(): Number; m(): Number; }",
        "E0305",
        expect!["the method `P.m` is declared twice"],
    );
}

#[test]
fn a_parameter_is_declared_once() {
    rejects("function f(a, a) => a;", "E0306", expect!["the parameter `a` is declared twice"]);
    rejects(
        "type T(a, a) { x = a; y = a; }",
        "E0306",
        expect!["the parameter `a` is declared twice"],
    );
    rejects("type T { m(a, b, a) => b; }", "E0306", expect!["the parameter `a` is declared twice"]);
    rejects(
        "protocol P { m(a: Number, a: Number): Number; }",
        "E0306",
        expect!["the parameter `a` is declared twice"],
    );
    rejects("def m(a, @a) => a;", "E0306", expect!["the parameter `a` is declared twice"]);
    rejects("(a, a) => a;", "E0306", expect!["the parameter `a` is declared twice"]);
}

#[test]
fn an_attribute_and_a_method_may_share_a_name() {
    prints(
        r#"type T { x = 1; x() => "method" @@ self.x; both() => self.x() @@ self.x; }
        print(new T().both());"#,
        &["method 1 1"],
    );
}

#[test]
fn an_undefined_name_is_an_error() {
    rejects("print(x);", "E0301", expect!["undefined variable `x`"]);
    rejects("print(f(1));", "E0302", expect!["undefined function `f`"]);
    rejects("let x: Missing = 1 in x + 1;", "E0303", expect!["undefined type `Missing`"]);
    rejects("new Missing().m();", "E0303", expect!["undefined type `Missing`"]);
    rejects("1 is Missing;", "E0303", expect!["undefined type `Missing`"]);
    rejects(
        "function f(g: (Missing[]) -> Number) => g([]);",
        "E0303",
        expect!["undefined type `Missing`"],
    );
    rejects("type T { m() => 1; } T().m();", "E0304", expect!["`T` is a type, not a function"]);
    rejects("type T {} new T().m();", "E0312", expect!["`T` has no method `m`"]);
    rejects("type T { m() => self.x; }", "E0313", expect!["`T` has no attribute `x`"]);
}

#[test]
fn a_program_may_redeclare_a_built_in() {
    prints(r#"function sqrt(x) => "root of" @@ x; print(sqrt(4));"#, &["root of 4"]);
    prints("function print(a, b) => a + b; print(1, 2);", &[]);
    prints("function PI() => 3; print(PI());", &["3"]);
    prints("def rand() => 4; print(rand());", &["4"]);
    prints(
        "protocol Iterable { first(): Number; }
        type One { first() => 1; }
        let one: Iterable = new One() in for (x in [one.first()]) print(x);",
        &["1"],
    );
}

#[test]
fn range_gives_the_built_in_range_whatever_the_program_declares() {
    prints(
        r#"type Range(name) { name = name; name() => self.name; }
        { print(new Range("mine").name()); for (i in range(0, 2)) print(i); print(range(0,
            1) is Range); }"#,
        &["mine", "0", "1", "false"],
    );
    rejects(
        "type Range {} let r: Range = range(0, 1) in r;",
        "E0501",
        expect!["`r` is declared as a `Range`, but is given a built-in `Range`"],
    );
}

#[test]
fn the_four_basic_types_cannot_be_redeclared() {
    rejects(
        "type Object {}",
        "E0307",
        expect!["the built-in type `Object` cannot be declared again"],
    );
    rejects(
        "type Number {} let n: Number = 1 in n + 1;",
        "E0307",
        expect!["the built-in type `Number` cannot be declared again"],
    );
    rejects(
        "protocol String { size(): Number; }",
        "E0307",
        expect!["the built-in type `String` cannot be declared again"],
    );
    rejects(
        "type Boolean {}",
        "E0307",
        expect!["the built-in type `Boolean` cannot be declared again"],
    );
}

#[test]
fn each_binding_opens_a_scope() {
    prints("let a = 7, a = a * 6 in print(a);", &["42"]);
    prints(
        r#"let a = 1 in { let a = "inner" in print(a := "changed"); print(a); }"#,
        &["changed", "1"],
    );
    rejects("let a = b, b = 1 in a;", "E0301", expect!["undefined variable `b`"]);
    rejects("let a = a in a;", "E0301", expect!["undefined variable `a`"]);
    rejects("{ let a = 1 in a; a; }", "E0301", expect!["undefined variable `a`"]);
    rejects("{ for (i in range(0, 1)) i; i; }", "E0301", expect!["undefined variable `i`"]);
    rejects("{ [i | i in range(0, 1)]; i; }", "E0301", expect!["undefined variable `i`"]);
    rejects("function f() => a; let a = 1 in f();", "E0301", expect!["undefined variable `a`"]);
}

#[test]
fn constants_can_be_hidden_but_not_assigned() {
    prints(r#"let PI = "pie", E = 1 in print(PI @ (E := 2));"#, &["pie2"]);
    rejects("PI := 3;", "E0310", expect!["cannot assign to the constant `PI`"]);
    rejects("E := 3;", "E0310", expect!["cannot assign to the constant `E`"]);
    rejects("function f() => 1; f := f;", "E0310", expect!["cannot assign to the function `f`"]);
}

#[test]
fn words_with_a_role_are_ordinary_names_elsewhere() {
    prints(
        "let base = 2, self = 3, def = 4, define = 5, match = 6, case = 7, default = 8 in
            print(base + self + def + define + match + case + default);",
        &["35"],
    );
}

#[test]
fn a_local_wins_over_a_function_in_a_call() {
    prints(r#"function f(x) => "global"; let f = (x) => "local" in print(f(1));"#, &["local"]);
    prints(
        r#"function f() => "global"; function g(f) => f(); print(g(() => "parameter"));"#,
        &["parameter"],
    );
    rejects(
        "type T {} function f() => 1; let f = new T() in f();",
        "E0504",
        expect!["`f` is a `T`, which cannot be called"],
    );
}

#[test]
fn a_number_string_or_boolean_yields_to_the_function() {
    prints("let rand = rand() in print((rand := rand()) < 1);", &["true"]);
    prints(
        r#"function name() => "f"; let name = "v", print = true in print(name @ name());"#,
        &["vf"],
    );
    prints("function root(sqrt: Number) => sqrt(sqrt); print(root(9));", &["3"]);
}

#[test]
fn an_unannotated_parameter_never_yields() {
    rejects(
        "function root(sqrt) => sqrt(9); root(9);",
        "E0502",
        expect![
            "`root` cannot take a `Number` for `sqrt`: it is not a function, and has no method `invoke`"
        ],
    );
}

#[test]
fn a_types_parameters_reach_initialisers_and_parent_arguments() {
    prints(
        "type A(x) { x = x; x() => self.x; }
        type B(y) inherits A(y + 1) { z = y * 10; z() => self.z; }
        let b = new B(2) in print(b.x() @@ b.z());",
        &["3 20"],
    );
    rejects("type A(x) { m() => x; }", "E0301", expect!["undefined variable `x`"]);
    rejects("type A { a = 1; b = a; }", "E0301", expect!["undefined variable `a`"]);
}

#[test]
fn self_is_not_visible_before_the_object_exists() {
    rejects(
        "type A { a = 1; b = self.a; }",
        "E0309",
        expect!["`self` exists only inside a method"],
    );
    rejects("type A { f = () => self; }", "E0309", expect!["`self` exists only inside a method"]);
    rejects(
        "type A(x) {} type B inherits A(self) {}",
        "E0309",
        expect!["`self` exists only inside a method"],
    );
    rejects("function f() => self;", "E0309", expect!["`self` exists only inside a method"]);
}

#[test]
fn self_can_be_hidden_but_not_assigned() {
    prints(
        r#"type A { m() => let self = 1 in self := self + 1; n(self) => self; }
        print(new A().m() @@ new A().n("hidden"));"#,
        &["2 hidden"],
    );
    rejects("type A { m() => self := new A(); }", "E0310", expect!["cannot assign to `self`"]);
}

#[test]
fn base_calls_the_nearest_ancestors_version() {
    prints(
        r#"type A { m(x) => "A" @ x @ self.n(); n() => "a"; }
        type B inherits A { m(x) => "B" @ base(x + 1); }
        type C inherits B {}
        type D inherits C { m(x) => "D" @ base(x * 10); n() => "d"; }
        print(new D().m(1));"#,
        &["DBA11d"],
    );
    prints(
        "type A { m() => 1; }
        type B inherits A { m() => let later = () => base() + 1 in later(); }
        print(new B().m());",
        &["2"],
    );
    prints(
        "type A { m() => 1; }
        type B inherits A { m() => let base = 10, self = 0 in base + base(); }
        print(new B().m());",
        &["11"],
    );
}

#[test]
fn base_needs_an_overridden_method() {
    rejects(
        "type A { m() => base(); }",
        "E0311",
        expect!["`base` has nothing to call: no ancestor of `A` has a method `m`"],
    );
    rejects(
        "type A { m() => 1; } type B inherits A { n() => base(); }",
        "E0311",
        expect!["`base` has nothing to call: no ancestor of `B` has a method `n`"],
    );
    rejects(
        "type A { m() => 1; } type B inherits A { x = base(); }",
        "E0311",
        expect!["`base` can only be called inside a method"],
    );
    rejects(
        "function f() => base();",
        "E0311",
        expect!["`base` can only be called inside a method"],
    );
    rejects(
        "type A { m() => 1; } type B inherits A { m() => base(1); }",
        "E0503",
        expect!["`A.m` takes no arguments, but is given 1"],
    );
}

#[test]
fn methods_are_virtual() {
    prints(
        r#"type A { name() => "A"; greet() => "I am" @@ self.name(); }
        type B inherits A { name() => "B"; }
        let a: A = new B() in print(a.greet());"#,
        &["I am B"],
    );
}

#[test]
fn methods_reach_the_attributes_of_any_instance_of_their_type() {
    prints(
        "type A(x: Number) { x = x; take(other: A) => self.x := self.x + (other.x := 5); }
        type B inherits A {}
        print(new A(1).take(new B(2)));",
        &["6"],
    );
    prints(
        "type A { x = 1; of(b: B) => b.x; later() => () => self.x; }
        type B inherits A {}
        print(new A().of(new B()) + new B().later()());",
        &["2"],
    );
}

#[test]
fn attributes_are_private() {
    rejects(
        "type A { x = 1; } new A().x;",
        "E0314",
        expect!["the attribute `x` is private to `A`"],
    );
    rejects(
        "type A { x = 1; } new A().x := 2;",
        "E0314",
        expect!["the attribute `x` is private to `A`"],
    );
    rejects(
        "type A { x = 1; } type B inherits A { m() => self.x; }",
        "E0314",
        expect!["the attribute `x` is private to `A`"],
    );
    rejects(
        "type A { x = 1; } type B { m(a: A) => a.x; }",
        "E0314",
        expect!["the attribute `x` is private to `A`"],
    );
}

#[test]
fn a_subtypes_attribute_of_the_same_name_is_separate() {
    prints(
        r#"type A { x = 1; old() => self.x; of(b: B) => b.x; }
        type B inherits A { x = "own"; own() => self.x := self.x @ "!"; }
        let b = new B() in print(b.own() @@ b.old() @@ b.of(b));"#,
        &["own! 1 1"],
    );
}

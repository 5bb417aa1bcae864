//! The protocols that inference makes for a parameter from what its body does with it.

use expect_test::expect;

use super::{infers, prints, rejects};

#[test]
fn the_join_is_kept_where_it_has_the_methods() {
    infers(
        "type A { m() => 1; } type B inherits A {} type C inherits A {}
        function f(x) => x.m(); { f(new B()); f(new C()); }",
        &["function f(x: A): Number"],
    );
}

#[test]
fn otherwise_a_protocol_is_synthesised() {
    prints(
        "type Square { area() => 4; } type Disc { area() => 3; other() => 0; }
        function area(s) => s.area() * 2;
        print(area(new Square()) + area(new Disc()));",
        &["14"],
    );
    infers("function area(s) => s.area() * 2;", &["function area(s: { area(): Number }): Number"]);
    rejects(
        "type A { area() => 4; } type B {} function f(s) => s.area() * 2;
        { f(new A()); f(new B()); }",
        "E0502",
        expect!["`f` cannot take a `B` for `s`: it has no method `area`"],
    );
    rejects(
        r#"type A { area() => 4; } type B { area() => "s"; }
        function f(s) => s.area() * 2; { f(new A()); f(new B()); }"#,
        "E0502",
        expect!["`f` cannot take a `B` for `s`: its method `area` returns `String`, not `Number`"],
    );
}

#[test]
fn a_synthesised_method_has_arguments_and_nested_results() {
    prints(
        r#"type Inch { size() => 25; } type Foot { size() => 305; }
        type A { unit(name) => new Inch(); } type B { unit(name) => new Foot(); }
        function size(x) => x.unit("length").size();
        print(size(new A()) + size(new B()));"#,
        &["330"],
    );
    infers(
        r#"function f(x) => !x.inner(1, "s").test();"#,
        &["function f(x: { inner(Number, String): { test(): Boolean } }): Boolean"],
    );
}

#[test]
fn a_synthesised_result_that_nothing_demands_is_the_join() {
    prints(
        r#"type A { name() => "a"; } type B { name() => "b"; }
        function name(x) => x.name();
        let first: String = name(new A()) in print(first @ name(new B()));"#,
        &["ab"],
    );
}

#[test]
fn calling_a_parameter_synthesises_a_functor() {
    prints(
        "type Double { invoke(x) => 2 * x; }
        function twice(f, x) => f(f(x));
        print(twice(sqrt, 16) + twice(new Double(), 1) + twice((x) => x + 1, 0));",
        &["8"],
    );
    infers("function test(f) => !f(1);", &["function test(f: (Number) -> Boolean): Boolean"]);
}

#[test]
fn looping_over_a_parameter_synthesises_an_iterable() {
    prints(
        "function sum(items) => let total = 0 in for (x in items) total := total + x;
        print(sum([1, 2]) + sum(range(0, 4)));",
        &["9"],
    );
    prints(
        "type A { m() => 1; } type B { m() => 2; }
        function all(items) => [x.m() | x in items];
        print(all([new A()]) @ all([new B()]));",
        &["[1][2]"],
    );
    prints(
        "type Bag { iter() => range(0, 2); }
        function all(items) => [x + 1 | x in items];
        print(all(new Bag()) @ all([5]));",
        &["[1, 2][6]"],
    );
    infers(
        "function sum(items) => for (x in items) x + 1;",
        &["function sum(items: Number*): Number"],
    );
    rejects(
        "function sum(items) => for (x in items) x + 1; sum(3);",
        "E0502",
        expect![
            "`sum` cannot take a `Number` for `items`: it cannot be looped over, as it has no method `current`"
        ],
    );
}

#[test]
fn a_walk_along_methods_gets_a_recursive_protocol() {
    prints(
        "type End { is_end() => true; rest() => self; }
        type Link(rest) { rest = rest; is_end() => false; rest() => self.rest; }
        function length(list) => if (list.is_end()) 0 else 1 + length(list.rest());
        print(length(new End()) + length(new Link(new End())));",
        &["1"],
    );
}

#[test]
fn self_application_ends() {
    prints("function apply(f) => f(f); print(apply((g) => 1));", &["1"]);
    prints("function omega(f) => f(f);", &[]);
    prints(
        "let step = (again, n) => if (n == 0) 1 else n * again(again, n - 1) in
            print(step(step, 5));",
        &["120"],
    );
}

#[test]
fn a_miswritten_method_call_is_one_mistake_however_many_callers_there_are() {
    rejects(
        "type B { area() => 1; } type A { area() => 2; }
        function f(items) => [s.aera() | s in items];
        let all = [new B()] in { f(all); f([new A()]); }",
        "E0502",
        expect!["`A` has no method `aera`"],
    );
    rejects(
        "protocol Visitor { leaf(): Number; } protocol Node { accept(v: Visitor): Number; }
        type Leaf { accept(v) => v.laef(); }
        let node: Node = new Leaf() in node;",
        "E0502",
        expect!["`Visitor` has no method `laef`"],
    );
    rejects(
        "type A { area() => 1; }
        type Box(a) { a = a; get() => self.a; area() => self.a.aera(); }
        let a: A = new Box(new A()).get() in a;",
        "E0502",
        expect!["`A` has no method `aera`"],
    );
    rejects(
        "type A { area() => 1; } function f(s) => s.aera();
        function g() => f(new A()); f(new A());",
        "E0502",
        expect!["`A` has no method `aera`"],
    );
    rejects(
        "type A { area() => 1; } function f(s) => s.area(1);
        function g() => f(new A()); f(new A());",
        "E0502",
        expect!["`A.area` takes no arguments, but is given 1"],
    );
}

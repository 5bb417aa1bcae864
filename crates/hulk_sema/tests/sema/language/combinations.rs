//! Features in pairs, where compilers tend to break.

use expect_test::expect;

use super::{infers, prints, rejects};

#[test]
fn an_attribute_is_called_on_any_instance_that_has_no_such_method() {
    let adder = |other: &str| {
        format!(
            "type Adder(n) {{ f = (x) => x + n; both({other}) => self.f(1) * other.f(2); }}
             type Sub inherits Adder {{}}
             print(new Adder(10).both(new Adder(20)) + new Adder(0).both(new Sub(1)));"
        )
    };
    prints(&adder("other: Adder"), &["245"]);
    prints(&adder("other"), &["245"]);
    infers(&adder("other"), &["both(other: Adder): Number"]);
    prints(
        "type T(n) { f = (x) => x * n; all(others) => for (o in others) print(o.f(2)); }
         new T(0).all([new T(1), new T(2)]);",
        &["2", "4"],
    );
}

#[test]
fn a_method_of_every_argument_comes_before_an_attribute_of_their_parent() {
    prints(
        "type A { size = 0; of(other) => other.size(); }
         type B inherits A { size() => 1; }
         type C inherits A { size() => 2; }
         print(new A().of(new B()) + new A().of(new C()));",
        &["3"],
    );
}

#[test]
fn an_attribute_that_is_private_or_no_function_cannot_be_called() {
    rejects("type T { f = () => 1; } new T().f();", "E0312", expect!["`T` has no method `f`"]);
    rejects(
        "type T { x = 1; m(other: T) => other.x(); }",
        "E0312",
        expect!["`T` has no method `x`"],
    );
    rejects("type T { x = 1; m() => self.x(); }", "E0504", expect!["a `Number` cannot be called"]);
}

#[test]
fn a_number_goes_through_a_protocol_that_takes_object() {
    prints(
        "protocol Sink { put(x: Number): Object; }
        type Any { put(x: Object): Number => if (x is Number) (x as Number) + 1 else 0; }
        let sink: Sink = new Any() in print(sink.put(1.5) @@ (sink.put(1) == 2));",
        &["2.5 true"],
    );
}

#[test]
fn basic_values_go_through_wider_functors_and_iterables() {
    prints(
        "function apply(f: (Boolean) -> Object) => f(true);
        function show(items: Iterable) => for (x in items) print(x is Number);
        { print(apply((x: Object): Boolean => x == true)); show([1]); show(range(0, 1));
            show([true]); }",
        &["true", "true", "true", "false"],
    );
}

#[test]
fn an_override_narrows_object_to_number() {
    prints(
        r#"type A { get(): Object => "s"; } type B inherits A { get() => 1; }
        let a: A = new B() in print(a.get() @@ new B().get() + 1);"#,
        &["1 2"],
    );
}

#[test]
fn a_closure_is_made_in_a_comprehension() {
    prints(
        "let adders = [(x) => x + i | i in range(0, 3)] in print([add(10) | add in adders]);",
        &["[10, 11, 12]"],
    );
    prints(
        "let counters = new (() -> Number)[2]{ i -> () => i := i + 10 } in
            print([counters[0](), counters[0](), counters[1]()]);",
        &["[10, 20, 11]"],
    );
}

#[test]
fn a_closure_captures_self_and_a_types_parameter() {
    prints(
        "type T(n) { bump = () => n := n + 1; read = () => n; calls = 0;
            action() => () => { self.calls := self.calls + 1; (self.bump)(); };
            state() => (self.read)() @@ self.calls; }
        let t = new T(5), action = t.action() in { action(); action(); print(t.state()); }",
        &["7 2"],
    );
}

#[test]
fn an_attribute_that_holds_a_functor_is_called() {
    prints(
        "type Button(handler) { handler = handler; click(n) => self.handler(n) + 1; }
        print(new Button((x) => x * 2).click(4));",
        &["9"],
    );
    prints(
        r#"type T { f = () => "attribute"; f() => "method"; both() => self.f() @@ (self.f)(); }
        print(new T().both());"#,
        &["method attribute"],
    );
}

#[test]
fn closures_nest() {
    prints(
        r#"function curry(f) => (a) => (b) => (c) => f(a, b, c);
        print(curry((a, b, c) => a @ b @ c)(1)("s")(true));"#,
        &["1strue"],
    );
}

#[test]
fn a_lambda_recurses_through_its_variable() {
    prints(
        "let f: (Number) -> Number = (n) => 0 in
            { f := (n) => if (n == 0) 1 else n * f(n - 1); print(f(5)); }",
        &["120"],
    );
}

#[test]
fn functors_of_one_signature_join() {
    prints(
        "function twice(x) => 2 * x;
        function pick(n) => if (n == 0) sqrt elif (n == 1) twice else (x) => x + 1;
        print([pick(i)(4) | i in range(0, 3)] @ [f(9) | f in [sqrt, twice, (x) => x]]);",
        &["[2, 8, 5][3, 18, 9]"],
    );
}

#[test]
fn a_macro_is_called_in_a_method_an_initialiser_and_parent_arguments() {
    prints(
        "def double(x) => x * 2; def inc(@n) => n := n + 1;
        type A(n) { n = double(n); next() => inc(@self.n); }
        type B(n) inherits A(double(n)) { next() => double(base()); }
        print(new B(1).next());",
        &["10"],
    );
}

#[test]
fn a_macro_makes_closures() {
    prints(
        r#"def lazy(e) => () => e; def fn($x, e) => (x) => e;
        let n = 1, get = lazy(n * 2), word = lazy("s"), add = fn(a, a + n) in
            { n := 5; print(get() + add(1) @ word()); }"#,
        &["16s"],
    );
}

#[test]
fn a_lambda_is_a_macros_argument_with_a_type_for_each_use() {
    prints(r#"def both(f) => (f(1) + 1) @ f("s"); print(both((x) => x));"#, &["2s"]);
}

#[test]
fn a_macro_declares_a_comprehensions_variable() {
    prints(
        "def map($x, items, e) => [e | x in items];
        print(map(row, range(1, 3), map(column, range(1, 3), row * column)));",
        &["[[1, 2], [2, 4]]"],
    );
}

#[test]
fn a_macro_calls_methods_and_makes_objects() {
    prints(
        r#"type A { m() => 1; } type B { m() => "s"; } def call(x) => x.m();
        def make() => new A();
        print(call(make()) + 1 @ call(new B()));"#,
        &["2s"],
    );
}

#[test]
fn a_macros_block_calls_the_enclosing_function() {
    prints(
        "def when(c, *body) => if (c) body else 0;
        function sum(n) => when(n > 0) { n + sum(n - 1); };
        print(sum(4));",
        &["10"],
    );
}

#[test]
fn an_inherited_constructor_has_inferred_parameters() {
    infers(
        r#"type A(x, y) { x = x; y = y; x() => self.x; }
        type B inherits A { half = y / 2; }
        type C inherits B {}
        new C("s", 1);"#,
        &["type A(x: String, y: Number)", "x(): String"],
    );
    rejects(
        r#"type A(x) { x = x + 1; } type B inherits A {} new B("s");"#,
        "E0501",
        expect!["`new B` takes a `Number` for `x`, but is given a `String`"],
    );
}

#[test]
fn an_inferred_method_meets_a_protocol_through_a_parent() {
    prints(
        r#"protocol Greeter { greet(name: String): String; }
        type A { greet(name) => name; }
        type B inherits A { greet(name) => "hi" @@ base(name); }
        let all: Greeter[] = [new A(), new B()] in print([g.greet("Ana") | g in all]);"#,
        &["[Ana, hi Ana]"],
    );
}

#[test]
fn an_inferred_method_is_reached_only_by_a_cast() {
    prints(
        "protocol P { m(x: Number): Number; } type T { m(x) => x * 1; }
        let o: Object = new T() in print((o is P) @@ (o as P).m(1));",
        &["true 1"],
    );
}

#[test]
fn an_abstract_method_takes_its_parameters_from_overrides() {
    prints(
        "type Shape { scale(k) => self; area() => 0; }
        type Square(s) inherits Shape { s = s; scale(k) => new Square(self.s * k);
            area() => self.s ^ 2; }
        function grown(shape: Shape) => shape.scale(2).area();
        print(grown(new Square(3)));",
        &["36"],
    );
}

#[test]
fn an_iterator_is_inherited_and_overridden() {
    prints(
        "type Up(n) { i = 0; n = n; next() => (self.i := self.i + 1) <= self.n;
            current() => self.i; }
        type Squares inherits Up { current() => base() ^ 2; }
        type Skip inherits Range { next() => base() & base(); }
        let up: Up = new Squares(3), r: Range = new Skip(0, 5) in print([x | x in
            up] @ [x | x in r]);",
        &["[1, 4, 9][1, 3]"],
    );
}

#[test]
fn an_iterator_yields_functors() {
    prints(
        "type Powers { n = 0; next() => (self.n := self.n + 1) < 4;
            current() => let n = self.n in (x) => x ^ n; }
        print([power(2) | power in new Powers()]);",
        &["[2, 4, 8]"],
    );
}

#[test]
fn a_functor_object_is_overridden() {
    prints(
        "type Same { invoke(x) => x; } type Next inherits Same { invoke(x) => base(x) + 1; }
        function apply(f: (Number) -> Number) => f(1);
        print([apply(f) | f in [new Same(), new Next()]]);",
        &["[1, 2]"],
    );
}

#[test]
fn a_parameter_is_indexed_without_an_annotation() {
    prints(
        r#"function swap(v, i, j) => let kept = v[i] in { v[i] := v[j]; v[j] := kept; v; };
        function trace(m) => let t = 0 in for (i in range(0, m.size())) t := t + m[i][i];
        print(swap(["a", "b"], 0, 1) @ trace([[1, 2], [3, 4]]));"#,
        &["[b, a]5"],
    );
}

#[test]
fn an_empty_vector_takes_its_type_from_other_callers_or_branches() {
    prints(
        r#"function size(v) => v.size();
        function some(c) => if (c) [1] else [];
        print(size([]) + size(["s"]) + some(false).size());"#,
        &["1"],
    );
}

#[test]
fn a_recursion_passes_through_a_loop() {
    prints(
        r#"type Tree(name, children: Tree[]) { name = name; children = children;
            walk() { print(self.name); for (child in self.children) child.walk(); } }
        new Tree("root", [new Tree("leaf", [])]).walk();"#,
        &["root", "leaf"],
    );
}

#[test]
fn double_dispatch_needs_no_annotations() {
    prints(
        "type Leaf { accept(v) => v.leaf(self); }
        type Pair(a, b) { a = a; b = b; accept(v) => v.pair(self.a.accept(v),
            self.b.accept(v)); }
        type Count { leaf(l) => 1; pair(a, b) => a + b; }
        type Depth { leaf(l) => 0; pair(a, b) => 1 + if (a > b) a else b; }
        let tree = new Pair(new Leaf(), new Pair(new Leaf(), new Leaf())) in
            print(tree.accept(new Count()) @@ tree.accept(new Depth()));",
        &["3 2"],
    );
}

#[test]
fn a_use_of_a_getters_result_is_no_use_of_the_parameter() {
    rejects(
        "type A { go() => 1; } type B { go() => 2; } type Box(e) { e = e; get() => self.e; }
        { new Box(new A()).get().go(); new Box(new B()); }",
        "E0312",
        expect!["`Object` has no method `go`"],
    );
}

#[test]
fn a_synthesised_protocol_takes_vectors_and_objects() {
    prints(
        "type Bag { size() => 7; } function size(x) => x.size();
        print(size([1]) + size(new Bag()));",
        &["8"],
    );
}

#[test]
fn a_cast_reaches_an_attribute_of_the_enclosing_type() {
    prints(
        r#"type P(x) { x = x; equals(other) => other is P & (other as P).x == self.x; }
        print([new P(1).equals(new P(1)), new P(1).equals(new P(2)), new P(1).equals("s")]);"#,
        &["[true, false, false]"],
    );
}

#[test]
fn a_redeclared_built_in_is_a_value_and_leaves_loops_alone() {
    prints(
        "function range(n) => [n, n]; type Range { m() => 1; }
        let f = range in print([x + new Range().m() | x in f(1)]);",
        &["[2, 2]"],
    );
}

#[test]
fn control_flow_is_an_operand() {
    prints(
        "print([1 + { 2; 3; }, 2 * let a = 2 in a + 1, 1 + for (i in range(0, 3)) i]);",
        &["[4, 6, 3]"],
    );
}

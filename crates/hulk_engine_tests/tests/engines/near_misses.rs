//! Programs that an optimisation or an engine's short cut nearly applies to, and must leave alone.
//!
//! Random programs seldom come this close. Each case fails if one condition of its rule is dropped.

use hulk_ir::{Builtin, Primitive, Type};

use crate::support::{self, function, in_brief, print, program, run_all_ways};

/// The program can call `yes()` and `no()`, whose results the optimiser does not know.
#[track_caller]
fn prints(text: &str, expected: &str) {
    let prelude = "function yes(): Boolean => rand() < 2; function no(): Boolean => rand() > 2;";
    support::prints(&format!("{prelude}\n{text}"), expected);
}

#[track_caller]
fn module_prints(text: &str, expected: &str) {
    assert_eq!(in_brief(&run_all_ways(&text.parse().unwrap())), expected);
}

#[test]
fn a_load_is_repeated_after_a_store_on_one_path_in_an_inner_loop_or_in_a_method() {
    prints(
        "type A { put(v: Number[]): Number => v[0] := 7; }
         type B inherits A { put(v: Number[]): Number => v[0] := 8; }
         let v = [1], a = if (yes()) new B() else new A(), never = no() in {
             print(v[0]);
             if (never) v[0] := 2 else 0;
             print(v[0]);
             a.put(v);
             print(v[0]);
         }",
        "1 1 8",
    );
    prints(
        "let v = [0], i = 0 in {
             print(v[0]);
             while (i < 2) {
                 print(v[0]);
                 let j = 0 in while (j < 2) { v[0] := v[0] + 1; j := j + 1; };
                 i := i + 1;
             };
         }",
        "0 0 2",
    );
}

#[test]
fn what_one_branch_has_found_out_is_not_known_after_it() {
    prints(
        "let b = yes() in { if (b) print(1) else print(2); if (b) print(3) else print(4); }",
        "1 3",
    );
    prints(
        "type A { m(): Number => 1; } type B inherits A {}
         let v = new A[3] in {
             v[1] := new A();
             v[2] := new B();
             let a = v[0] in print(if (a is B) 0 else a.m());
         }",
        "R0004",
    );
    for last in ["a.m()", "use(a)"] {
        prints(
            &format!(
                "type A {{ m(): Number => 1; }}
                 function use(a: A): Number => a.m();
                 let v = new A[2] in {{
                     v[1] := new A();
                     let a = v[0] in {{ if (no()) a.m() else 0; print({last}); }};
                 }}"
            ),
            "R0004",
        );
    }
}

/// The engines and the optimiser must agree on the call that overflows, too.
#[test]
fn a_depth_check_on_one_path_does_not_serve_another() {
    prints(
        "function f(n: Number): Number => if (n < 0) f(n) + 1 else f(n + 1) + 2; f(0);",
        "R0006",
    );
    prints(
        "function leaf(n: Number): Number => n + 1;
         function f(n: Number): Number { if (n < 0) leaf(n) else 0; f(leaf(n)); }
         f(0);",
        "R0006",
    );
}

#[test]
fn float_arithmetic_keeps_its_roundings_and_its_negative_zero() {
    prints(
        "let zero = if (yes()) -0 else 1, n = if (yes()) 49 else 1, i = -1 in {
             print(1 / (zero + 0));
             print(n / 49);
             while (i < 1) { print(1 / (i * 0 % 5)); print(1 - i * n); i := i + 1; };
         }",
        "Infinity 1 -Infinity 50 Infinity 1",
    );
    prints(
        "function down(i: Number): Number {
             let k = 0 in while (k < 1) { print(1 / (i % 2)); k := k + 1; };
             if (i > -2) down(i - 1) else 0;
         }
         down(0);",
        "Infinity -1 -Infinity",
    );
    for (start, expected) in [("-0", "-Infinity"), ("-2", "-Infinity -1 Infinity")] {
        let body = "print(1 / (i % 2)); i := i + 1;";
        prints(&format!("let i = {start} in while (i < 1) {{ {body} }};"), expected);
    }
    // The first test does not end the loop, so it does not keep the product below 2^53.
    prints(
        "let i = 0, j = 0 in while (i < 2 | j < 5) {
             print((i * 2251799813685248 + 1) % 2);
             i := i + 1;
             j := j + 1;
         };",
        "1 1 1 1 0",
    );
}

#[test]
fn an_index_is_checked_unless_a_test_has_put_it_inside() {
    for (start, test, body, expected) in [
        ("-1", "i < v.size()", "print(v[i])", "R0002"),
        ("0", "i < longer.size()", "print(v[i])", "7 R0002"),
        ("0", "i <= last", "print(v[i])", "7 R0002"),
        ("0", "i < 2", "if (i < v.size()) print(0) else print(1); print(v[i])", "0 7 1 R0002"),
        ("0", "i < 2", "if (i < v.size()) print(0) else print(v[i])", "0 R0002"),
        ("0", "i < 2", "v[i]; print(i)", "0 R0002"),
    ] {
        let function = format!(
            "function show(v: Number[], longer: Number[], last: Number) =>
                 let i = {start} in while ({test}) {{ {body}; i := i + 1; }};"
        );
        prints(&format!("{function} show([7], [7, 8], 1);"), expected);
    }
}

#[test]
fn a_parameter_is_whole_only_if_every_call_makes_it_so() {
    let show = "let k = 0 in while (k < 1) { print(v[i]); k := k + 1; }";
    prints(
        &format!(
            "type A {{ show(v: Number[], i: Number): Number => {show}; }}
             type B inherits A {{ show(v: Number[], i: Number): Number => 0; }}
             (if (yes()) new A() else new B()).show([7], 0.5);"
        ),
        "R0002",
    );
    prints(
        &format!(
            "function f(v: Number[], i: Number): Number {{ {show}; if (i == 1) f(v, i / 2) else 0; }}
             f([7, 8], 1);"
        ),
        "8 R0002",
    );
}

#[test]
fn a_store_before_the_base_case_happens_once() {
    prints(
        "type Counter {
             calls = 0;
             down(n: Number): Number {
                 self.calls := self.calls + 1;
                 if (n <= 0) self.calls else self.down(n - 1);
             }
         }
         print(new Counter().down(9));",
        "10",
    );
}

#[test]
fn the_text_of_a_vector_is_taken_before_the_vector_changes() {
    module_prints(
        r#"class V#4 of int
           function main#0() -> any
             v0 = int 0
             v1 = vector_of V#4(v0)
             v2 = string "!"
             v3 = concatenate(v1, v2)
             v4 = int 1
             set_element int(v1, v0, v4)
             v5 = concatenate(v3, v1)
             print(v5)
             return v5"#,
        "[0]![1]",
    );
}

#[test]
fn an_object_that_is_stored_in_a_local_one_escapes() {
    module_prints(
        "class Box#4
           field content#0: any
         function main#0() -> any
           v0 = new Box#4
           v1 = new Box#4
           v2 = random
           v3 = float.equal(v2, v2)
           branch v3, block1, block2
         block1:
           set_field content#0(v0, v1)
           jump block2
         block2:
           v4 = get_field content#0(v0)
           print(v4)
           return v4",
        "<Box>",
    );
}

#[test]
fn a_field_that_a_new_object_omits_is_unset() {
    let module = program(|module, body| {
        let class = module.declare_class("Box");
        let field = module.add_field(class, "content", Type::Any);
        let empty = body.new_object(class, &[]);
        let full = body.new_object(class, &[empty]);
        let is_empty = function(module, "is_empty", (&[Type::Any], Type::Bool), |body, _| {
            let content = body.get_field(body.parameter(0), field);
            body.primitive(Primitive::IsUnset, &[content])
        });
        for object in [empty, full] {
            let answer = body.call(is_empty, &[object]);
            print(body, answer);
        }
    });
    assert_eq!(in_brief(&run_all_ways(&module)), "true false");
}

/// More classes of vectors reach the store than the analysis of classes can list.
#[test]
fn a_store_to_a_vector_of_unknown_class_reaches_every_class() {
    let module = program(|module, body| {
        let clear = function(module, "clear", (&[Type::Any], Type::Any), |body, _| {
            let (first, unset) = (body.int(0), body.unset());
            body.set_element(Type::Any, body.parameter(0), first, unset);
            unset
        });
        let (first, text) = (body.int(0), body.string("set"));
        for _ in 0..8 {
            let vector = body.vector_of(module.declare_vector_class("V", Type::Any), &[text]);
            body.call(clear, &[vector]);
            let element = body.get_element(Type::Any, vector, first);
            let is_unset = body.primitive(Primitive::IsUnset, &[element]);
            body.builtin(Builtin::Write, &[is_unset]);
        }
    });
    assert_eq!(run_all_ways(&module), "true".repeat(8));
}

/// The interpreter joins a step with the test after it, and a move with the return after it.
#[test]
fn neighbouring_instructions_on_different_registers_stay_apart() {
    prints(
        "function step(a: Number, b: Number, c: Number): Number =>
             let next = a + 1 in if (c < b) next else c;
         print(step(0, 1, 0));",
        "1",
    );
    module_prints(
        "function main#0() -> any
           v0 = int 0
           v1 = int 1
           v2 = call step#1(v0, v1, v0)
           v3 = int.box(v2)
           print(v3)
           v4 = call first#2(v0, v1)
           v5 = int.box(v4)
           print(v5)
           return v5
         function step#1(v0: int, v1: int, v2: int) -> int
           v3 = int 1
           v4 = int.add(v0, v3)
           v5 = int.less(v2, v1)
           branch v5, block1, block2
         block1:
           return v4
         block2:
           return v2
         function first#2(v0: int, v1: int) -> int
           jump block1(v1, v1)
         block1(v2: int, v3: int):
           return v0",
        "1 0",
    );
}

/// A set of many scattered classes is a row of bits, several words long.
#[test]
fn a_class_test_tells_a_hundred_classes_apart() {
    let is_member = |number: usize| number.is_multiple_of(3);
    let module = program(|module, body| {
        let classes = Vec::from_iter((0..100).map(|_| module.declare_class("C")));
        let set = module.class_set(&Vec::from_iter(classes.iter().copied().step_by(3)));
        let test = function(module, "test", (&[Type::Any], Type::Any), |body, _| {
            let is_instance = body.is_instance(body.parameter(0), set);
            body.builtin(Builtin::Write, &[is_instance])
        });
        for class in classes {
            let object = body.new_object(class, &[]);
            body.call(test, &[object]);
        }
    });
    let expected: String = (0..100).map(|number| is_member(number).to_string()).collect();
    assert_eq!(run_all_ways(&module), expected);
}

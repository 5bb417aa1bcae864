//! The wording, the place and the call stack of each run-time error.

use expect_test::expect;
use hulk_ir::{ClassId, FunctionBuilder, ModuleBuilder, Primitive, Type};

use crate::support::{check, line, print, program, run_all_ways};

fn headline(build: impl FnOnce(&ModuleBuilder, &mut FunctionBuilder)) -> String {
    let report = run_all_ways(&program(build));
    report.strip_suffix("  in `main` at test:1:1\n").unwrap_or(&report).into()
}

#[test]
fn bad_indices_and_lengths() {
    let cases = [(3.0, 3.0), (3.0, -1.0), (3.0, 0.5), (3.0, f64::NAN), (3.0, 1e300), (1.0, 1.0)];
    let more = [(0.0, 0.0), (1.0, -0.0), (-1.0, 0.0), (2.5, 0.0), (f64::NAN, 0.0), (1e15, 0.0)];
    let reports = cases.into_iter().chain(more).chain([(1e300, 0.0)]).map(|(length, index)| {
        headline(|module, body| {
            let (length, index) = (body.float(length), body.float(index));
            let class = module.declare_vector_class("V", Type::Float);
            let vector = body.new_vector(class, length, length);
            let element = body.get_element(Type::Float, vector, index);
            print(body, element);
        })
    });
    expect![[r#"
        error[R0002]: index 3 is out of range: the indices go from 0 to 2
        error[R0002]: index -1 is out of range: the indices go from 0 to 2
        error[R0002]: index 0.5 is not a whole number
        error[R0002]: index NaN is not a whole number
        error[R0002]: index 1e+300 is out of range: the indices go from 0 to 2
        error[R0002]: index 1 is out of range: the only index is 0
        error[R0002]: index 0 is out of range: there are no elements
        1
        error[R0003]: cannot make a vector of length -1, which is negative
        error[R0003]: cannot make a vector of length 2.5, which is not a whole number
        error[R0003]: cannot make a vector of length NaN, which is not a whole number
        error[R0007]: out of memory
        error[R0007]: out of memory
    "#]]
    .assert_eq(&reports.collect::<String>());
}

#[test]
fn integer_errors() {
    use Primitive::*;
    let cases = [
        (IntDivide, 1, 0),
        (CheckedAdd, i64::MAX, 1),
        (CheckedSubtract, i64::MIN, 1),
        (CheckedMultiply, i64::MIN, -1),
        (IntDivide, i64::MIN, -1),
    ];
    let reports = cases.map(|(primitive, left, right)| {
        headline(|_, body| {
            let operands = [body.int(left), body.int(right)];
            let result = body.primitive(primitive, &operands);
            let text = body.builtin(hulk_ir::Builtin::IntText, &[result]);
            print(body, text);
        })
    });
    expect![[r#"
        error[R0008]: division by zero
        error[R0009]: integer overflow: the result does not fit in 64 bits
        error[R0009]: integer overflow: the result does not fit in 64 bits
        error[R0009]: integer overflow: the result does not fit in 64 bits
        -9223372036854775808
    "#]]
    .assert_eq(&reports.concat());
}

#[test]
fn an_error_keeps_the_output_and_shows_each_call() {
    check(
        |module, body| {
            let inner = module.declare_function("inner", &[Type::Any], Type::Any);
            let mut callee = module.define_function(inner);
            let (value, strings) = (callee.parameter(0), module.class_set(&[ClassId::STRING]));
            let string = callee.at(line(module, 3)).cast(value, strings, "String");
            callee.return_value(string);
            callee.finish();

            let outer = module.declare_function("outer", &[Type::Any], Type::Any);
            let mut callee = module.define_function(outer);
            let value = callee.parameter(0);
            let result = callee.at(line(module, 2)).call(inner, &[value]);
            callee.return_value(result);
            callee.finish();

            for argument in [body.string("fine"), body.float(7.0)] {
                let result = body.call(outer, &[argument]);
                print(body, result);
            }
        },
        expect![[r#"
            fine
            error[R0001]: cannot cast `Number` to `String`
              in `inner` at test:3:1
              in `outer` at test:2:1
              in `main` at test:1:1
        "#]],
    );
}

#[test]
fn an_error_in_a_hidden_function_points_to_its_caller() {
    check(
        |module, body| {
            let vector = body.vector_of(module.declare_vector_class("V", Type::Float), &[]);
            body.at(line(module, 5)).call_method(module.selector("current", 0), None, vector, &[]);
        },
        expect![[r#"
            error[R0005]: `current()` has no element to give: call `next()` first, and stop once it is false
              in `main` at test:5:1
        "#]],
    );
}

#[test]
fn the_unset_value_has_no_methods() {
    check(
        |module, body| {
            let unset = body.unset();
            body.call_method(module.selector("speak", 0), None, unset, &[]);
        },
        expect![[r#"
            error[R0004]: cannot call `speak` on an unset value
              in `main` at test:1:1
        "#]],
    );
}

/// `count` functions that call each other in a ring, for ever.
fn ring(count: usize) -> String {
    run_all_ways(&program(|module, body| {
        let declare = |number| module.declare_function(&format!("f{number}"), &[], Type::Any);
        let functions: Vec<_> = (0..count).map(declare).collect();
        for (number, &function) in functions.iter().enumerate() {
            let mut callee = module.define_function(function);
            let result =
                callee.at(line(module, number + 2)).call(functions[(number + 1) % count], &[]);
            callee.return_value(result);
            callee.finish();
        }
        body.call(functions[0], &[]);
    }))
}

#[test]
fn a_recursion_is_folded_in_the_call_stack() {
    expect![[r#"
        error[R0006]: stack overflow: more than 100,000 nested calls
          in `f0` at test:2:1
          ... the same call 100499 more times
          in `main` at test:1:1
        error[R0006]: stack overflow: more than 100,000 nested calls
          in `f2` at test:4:1
          in `f1` at test:3:1
          in `f0` at test:2:1
          ... the same 3 calls 33499 more times
          in `main` at test:1:1
    "#]]
    .assert_eq(&(ring(1) + &ring(3)));
}

#[test]
fn a_call_stack_that_does_not_fold_is_cut() {
    let report = ring(50);
    assert_eq!(report.lines().count(), 32);
    assert!(report.contains("\n  ... 100471 more calls\n"), "{report}");
}

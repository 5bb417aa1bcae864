//! Arithmetic and checks at the edges of their ranges, where an engine's own fast path can differ.

use hulk_ir::Primitive::{self, *};
use hulk_ir::{Builtin, Constant, FunctionBuilder, ModuleBuilder, Type, Value};
use hulk_runtime::RunOptions;

use crate::support::{print, program, repeat, run, run_both_ways};

fn edge_values(ty: Type) -> Vec<Constant> {
    let [two_52, two_63] = [52, 63].map(|exponent| 2f64.powi(exponent));
    let floats = [0.0, 1e-300, 0.5, 1.0, 2.0, 2.5, 7.0, 1e10, two_52 - 0.5, two_52, two_52 + 1.0];
    let floats = floats.into_iter().chain([3e18, two_63 / 2.0, two_63, 1e300, f64::INFINITY]);
    let ints = [0, 1, 2, 7, 1 << 31, 1 << 32, i64::MAX];
    match ty {
        Type::Float => {
            floats.flat_map(|x| [x, -x]).chain([f64::NAN]).map(Constant::float).collect()
        }
        Type::Int => ints.into_iter().flat_map(|n| [n, !n]).map(Constant::Int).collect(),
        Type::Bool => vec![Constant::Bool(false), Constant::Bool(true)],
        Type::Any => Vec::new(),
    }
}

/// Runs `pass` with each constant, read from a vector so that no compiler knows it.
fn for_each_unknown(
    module: &ModuleBuilder,
    body: &mut FunctionBuilder,
    constants: &[Constant],
    pass: impl FnOnce(&mut FunctionBuilder, Value),
) {
    let ty = constants[0].ty();
    let values: Vec<Value> = constants.iter().map(|&each| body.constant(each)).collect();
    let vector = body.vector_of(module.declare_vector_class("V", ty), &values);
    let vector = body.builtin(Builtin::Copy, &[vector]);
    repeat(body, values.len() as i64, |body, index| {
        let value = body.get_element(ty, vector, index);
        pass(body, value);
    });
}

/// Prints all 64 bits of an integer, and the sign of a zero.
fn print_exactly(body: &mut FunctionBuilder, value: Value) {
    let text = match body.type_of(value) {
        Type::Int => body.builtin(Builtin::IntText, &[value]),
        Type::Float => {
            let (one, space) = (body.float(1.0), body.string(" "));
            let inverse = body.primitive(FloatDivide, &[one, value]);
            body.concatenate(&[value, space, inverse])
        }
        Type::Bool | Type::Any => value,
    };
    print(body, text);
}

/// The last operands for which a primitive is defined and does not fail.
fn last_operands(primitive: Primitive) -> Vec<Constant> {
    let mut values = edge_values(*primitive.parameters().last().unwrap());
    values.retain(|&value| match (primitive, value) {
        (IntRemainder, Constant::Int(divisor)) => divisor > 0,
        (IntDivide, Constant::Int(divisor)) => divisor != 0,
        (BoxInt, Constant::Int(number)) => i32::try_from(number).is_ok(),
        _ => true,
    });
    values
}

#[test]
fn the_engines_agree_on_every_primitive_of_numbers_and_booleans() {
    for &primitive in Primitive::ALL {
        let may_fail =
            matches!(primitive, CheckedAdd | CheckedSubtract | CheckedMultiply | CheckLength);
        if may_fail || primitive.parameters().contains(&Type::Any) {
            continue;
        }
        let lasts = last_operands(primitive);
        let apply = |body: &mut FunctionBuilder, operands: &[Value]| {
            let result = body.primitive(primitive, operands);
            print_exactly(body, result);
        };
        let module = program(|module, body| match *primitive.parameters() {
            [first, _] => for_each_unknown(module, body, &edge_values(first), |body, left| {
                for_each_unknown(module, body, &lasts, |body, right| apply(body, &[left, right]));
                if matches!(primitive, FloatRemainder | FloatPower | IntDivide | IntRemainder) {
                    for &constant in &lasts {
                        let right = body.constant(constant);
                        apply(body, &[left, right]);
                    }
                }
            }),
            _ => for_each_unknown(module, body, &lasts, |body, only| apply(body, &[only])),
        });
        let result = run_both_ways(&module, &RunOptions::default());
        assert!(!result.contains("error"), "{primitive:?}: {result}");
    }
}

/// The result of `work` on one operand that no compiler knows.
fn outcome(
    operand: Constant,
    work: impl FnOnce(&ModuleBuilder, &mut FunctionBuilder, Value) -> Value,
) -> String {
    let module = program(|module, body| {
        for_each_unknown(module, body, &[operand], |body, operand| {
            let result = work(module, body, operand);
            print_exactly(body, result);
        });
    });
    run(&module, &RunOptions::default(), b"")
}

#[test]
fn an_index_must_be_whole_and_inside() {
    for index in edge_values(Type::Float).into_iter().chain(edge_values(Type::Int)) {
        let result = outcome(index, |module, body, index| {
            let elements = [body.int(10), body.int(11)];
            let vector = body.vector_of(module.declare_vector_class("V", Type::Int), &elements);
            body.get_element(Type::Int, vector, index)
        });
        let position = match index {
            Constant::Float(bits) => f64::from_bits(bits),
            Constant::Int(number) => number as f64,
            _ => unreachable!(),
        };
        let expected = match position {
            0.0 => "10\n",
            1.0 => "11\n",
            _ => "error[R0002]",
        };
        assert!(result.starts_with(expected), "{index:?}: {result}");
    }
}

#[test]
fn a_length_must_be_whole_and_not_negative() {
    for length in edge_values(Type::Float) {
        let result = outcome(length, |_, body, length| body.primitive(CheckLength, &[length]));
        let Constant::Float(bits) = length else { unreachable!() };
        let expected = hulk_ir::arithmetic::vector_length(f64::from_bits(bits));
        let expected = expected.map_or("error[R0003]".to_owned(), |length| format!("{length}\n"));
        assert!(result.starts_with(&expected), "{length:?}: {result}");
    }
}

#[test]
fn checked_arithmetic_fails_exactly_on_overflow() {
    for (left, right) in
        [(i64::MAX, 1), (i64::MAX, -1), (i64::MIN, -1), (i64::MIN, 1), (1 << 32, 1 << 31)]
    {
        for (primitive, expected) in [
            (CheckedAdd, left.checked_add(right)),
            (CheckedSubtract, left.checked_sub(right)),
            (CheckedMultiply, left.checked_mul(right)),
        ] {
            let result = outcome(Constant::Int(left), |_, body, left| {
                let right = body.int(right);
                body.primitive(primitive, &[left, right])
            });
            let expected = expected.map_or("error[R0009]".to_owned(), |exact| format!("{exact}\n"));
            assert!(result.starts_with(&expected), "{primitive:?} {left} {right}: {result}");
        }
    }
}

//! Frames of unusual shapes: very large, very deep, or with arguments on the stack.

use hulk_ir::{Builtin, MAX_CALL_DEPTH, Module, Primitive, Type, Value};
use hulk_runtime::RunOptions;

use crate::support::{
    function, print, program, repeat, run, run_all_ways, run_both_ways, transcript, verified, when,
};

/// Each of `calls` nested calls keeps `width` numbers across the next, and adds one to the result.
fn wide_recursion(calls: u32, width: usize) -> Module {
    program(|module, main| {
        let down = function(module, "down", (&[Type::Int], Type::Float), |body, down| {
            let (level, one) = (body.parameter(0), body.int(1));
            let is_bottom = body.equal(level, one);
            when(body, is_bottom, |body| {
                let one = body.float(1.0);
                body.return_value(one);
            });
            let kept: Vec<Value> = (0..width).map(|_| body.builtin(Builtin::Random, &[])).collect();
            let below = body.primitive(Primitive::IntSubtract, &[level, one]);
            let count = body.call(down, &[below]);
            for number in kept {
                let is_lost = body.primitive(Primitive::FloatLess, &[count, number]);
                when(body, is_lost, |body| body.return_value(number));
            }
            let one = body.float(1.0);
            body.primitive(Primitive::FloatAdd, &[count, one])
        });
        let calls = main.int(calls.into());
        let count = main.call(down, &[calls]);
        print(main, count);
    })
}

#[test]
fn the_limit_on_calls_is_the_same_for_large_frames() {
    let result = |calls| run(&wide_recursion(calls, 100), &RunOptions::default(), b"");
    assert_eq!(result(MAX_CALL_DEPTH), format!("{MAX_CALL_DEPTH}\n"));
    assert!(result(MAX_CALL_DEPTH + 1).starts_with("error[R0006]"));
}

#[test]
fn references_passed_on_the_stack_survive_a_collection() {
    let types = [Type::Any, Type::Float, Type::Bool].repeat(12);
    let module = program(|module, main| {
        let join = function(module, "join", (&types, Type::Any), |body, _| {
            let parameters = Vec::from_iter((0..types.len()).map(|each| body.parameter(each)));
            let first = body.concatenate(&parameters[..3]);
            body.concatenate(&[&[first], &parameters[3..]].concat())
        });
        repeat(main, 2, |main, _| {
            let mut arguments = Vec::new();
            for number in 0..12 {
                let text = main.int(number);
                let text = main.builtin(Builtin::IntText, &[text]);
                arguments.extend([text, main.float(0.5), main.bool(number % 2 == 0)]);
            }
            let joined = main.call(join, &arguments);
            let again = main.concatenate(&[joined, arguments[0], arguments[33]]);
            print(main, again);
        });
    });
    let line: String = (0..12).map(|number| format!("{number}0.5{}", number % 2 == 0)).collect();
    assert_eq!(run_all_ways(&module), format!("{line}011\n").repeat(2));
}

fn literal_of_new_objects(count: usize) -> Module {
    program(|module, body| {
        let (class, all) = (module.declare_class("C"), module.declare_vector_class("V", Type::Any));
        let field = module.add_field(class, "number", Type::Int);
        repeat(body, 2, |body, round| {
            let objects = Vec::from_iter((0..count).map(|_| body.new_object(class, &[round])));
            let vector = body.vector_of(all, &objects);
            let first = body.get_element(Type::Any, vector, round);
            let numbers = [first, objects[count - 1]].map(|each| body.get_field(each, field));
            let text = body.concatenate(&numbers);
            print(body, text);
        });
    })
}

/// Each object outlives the allocation of all later ones. Only the table of roots may grow with the
/// square of their number, by four bytes an entry.
#[test]
fn many_references_outlive_many_allocations_in_little_code() {
    const COUNT: usize = 100;
    assert_eq!(run_all_ways(&literal_of_new_objects(24)), "00\n11\n");
    if hulk_native::is_supported() {
        let size = hulk_native::compile(verified(&literal_of_new_objects(COUNT))).len();
        assert!(size < 4 * COUNT * COUNT / 2 + 500 * COUNT, "{size} bytes");
    }
}

/// So many references outlive so many allocations that the native code keeps all values in slots.
#[test]
fn a_function_with_too_many_roots_to_track_still_loops_and_collects() {
    const COUNT: i64 = 1200;
    let module = program(|module, body| {
        let class = module.declare_vector_class("V", Type::Any);
        let [sum, last] =
            [body.float(0.5), body.string("none")].map(|first| body.variable_with(first));
        repeat(body, 3, |body, round| {
            let texts =
                Vec::from_iter((0..COUNT).map(|_| body.builtin(Builtin::IntText, &[round])));
            let vector = body.vector_of(class, &texts);
            repeat(body, COUNT, |body, index| {
                let text = body.get_element(Type::Any, vector, index);
                let number = body.builtin(Builtin::ParseInt, &[text]);
                let (before, number) =
                    (body.get(sum), body.primitive(Primitive::IntToFloat, &[number]));
                let after = body.primitive(Primitive::FloatAdd, &[before, number]);
                body.set(sum, after);
            });
            let pair = [body.get(last), texts[0]];
            let pair = body.vector_of(class, &pair);
            body.set(last, pair);
        });
        for variable in [sum, last] {
            let value = body.get(variable);
            print(body, value);
        }
    });
    let options = RunOptions { max_heap: Some(128 << 10), ..RunOptions::default() };
    assert_eq!(run_both_ways(&module, &options), "3600.5\n[[[none, 0], 1], 2]\n");
}

#[test]
#[allow(unsafe_code, reason = "it runs an image")]
fn a_compiled_image_is_reproducible_and_reports_errors_without_its_module() {
    if !hulk_native::is_supported() {
        return;
    }
    let (module, options) = (wide_recursion(MAX_CALL_DEPTH + 1, 2), RunOptions::default());
    let image = hulk_native::compile(verified(&module));
    assert!(image == hulk_native::compile(verified(&module)));
    // SAFETY: the image has just been compiled.
    let result =
        transcript(b"", |console| unsafe { hulk_native::run_image(&image, &options, console) });
    assert_eq!(result, run(&module, &options, b""));
}

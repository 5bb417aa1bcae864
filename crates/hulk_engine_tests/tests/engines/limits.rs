//! Deep stacks, large heaps, and the limits of both.

use hulk_ir::{
    Builtin, ClassId, FieldId, FunctionBuilder, MAX_CALL_DEPTH, Module, ModuleBuilder, Primitive,
    Type, Value,
};
use hulk_runtime::RunOptions;

use crate::support::{
    line, optimized, print, program, repeat, run, run_all_ways, run_both_ways, transcript, verified,
};

const MEGABYTE: u64 = 1 << 20;
const OUT_OF_MEMORY: &str = "error[R0007]: out of memory\n  in `main` at test:1:1\n";

fn run_in_heap(module: &Module, bytes: u64) -> String {
    run(module, &RunOptions { max_heap: Some(bytes), ..RunOptions::default() }, b"")
}

#[derive(Clone, Copy)]
struct Node {
    class: ClassId,
    number: FieldId,
    next: FieldId,
}

impl Node {
    fn declare(module: &ModuleBuilder) -> Node {
        let class = module.declare_class("Node");
        let number = module.add_field(class, "number", Type::Int);
        Node { class, number, next: module.add_field(class, "next", Type::Any) }
    }

    /// A list of the numbers below `length`.
    fn list(self, body: &mut FunctionBuilder, length: i64) -> Value {
        let head = body.variable(Type::Any);
        let unset = body.unset();
        body.set(head, unset);
        repeat(body, length, |body, index| {
            let rest = body.get(head);
            let node = body.new_object(self.class, &[index, rest]);
            body.set(head, node);
        });
        body.get(head)
    }

    fn print_sum(self, body: &mut FunctionBuilder, list: Value, length: i64) {
        let (node, sum) = (body.variable_with(list), body.variable(Type::Int));
        repeat(body, length, |body, _| {
            let (this, before) = (body.get(node), body.get(sum));
            let (number, next) =
                (body.get_field(this, self.number), body.get_field(this, self.next));
            let after = body.primitive(Primitive::IntAdd, &[before, number]);
            body.set(sum, after);
            body.set(node, next);
        });
        let sum = body.get(sum);
        let text = body.builtin(Builtin::IntText, &[sum]);
        print(body, text);
    }
}

/// Each of `calls` nested calls holds a node across the deeper ones.
fn nested_calls(calls: u32) -> String {
    let module = program(|module, main| {
        let node = Node::declare(module);
        let function = module.declare_function("down", &[Type::Int], Type::Int);
        let mut body = module.define_function(function);
        let (level, one) = (body.parameter(0), body.int(1));
        let (bottom, deeper) = (body.new_block(), body.new_block());
        let is_bottom = body.equal(level, one);
        body.branch(is_bottom, bottom, deeper);
        body.switch_to(bottom);
        body.return_value(one);
        body.switch_to(deeper);
        let held = body.at(line(module, 2)).new_object(node.class, &[one]);
        let below = body.primitive(Primitive::IntSubtract, &[level, one]);
        let count = body.call(function, &[below]);
        let own = body.get_field(held, node.number);
        let count = body.primitive(Primitive::IntAdd, &[count, own]);
        body.return_value(count);
        body.finish();
        let calls = main.int(calls.into());
        let count = main.call(function, &[calls]);
        print(main, count);
    });
    run_both_ways(&module, &RunOptions::default())
}

#[test]
fn calls_nest_up_to_the_limit_and_no_further() {
    assert_eq!(nested_calls(MAX_CALL_DEPTH), format!("{MAX_CALL_DEPTH}\n"));
    assert!(nested_calls(MAX_CALL_DEPTH + 1).starts_with("error[R0006]"));
}

#[test]
fn endless_recursion_of_hidden_functions_is_an_error() {
    let module = program(|module, main| {
        let function = module.declare_function("hidden", &[], Type::Any);
        let mut body = module.define_function(function);
        let result = body.call(function, &[]);
        body.return_value(result);
        body.finish();
        main.call(function, &[]);
    });
    assert!(run_all_ways(&module).starts_with("error[R0006]"));
}

#[test]
fn a_list_of_three_million_nodes_lives_if_the_heap_allows() {
    let module = program(|module, body| {
        let node = Node::declare(module);
        let list = node.list(body, 3_000_000);
        node.print_sum(body, list, 3_000_000);
    });
    assert_eq!(run_in_heap(&module, 100 * MEGABYTE), "4499998500000\n");
    for bytes in [0, 100, 10 * MEGABYTE] {
        assert_eq!(run_in_heap(&module, bytes), OUT_OF_MEMORY);
    }
}

#[test]
fn old_garbage_is_reclaimed_and_old_vectors_keep_young_elements() {
    let module = program(|module, body| {
        let (node, class) = (Node::declare(module), module.declare_vector_class("V", Type::Any));
        let (length, unset) = (body.int(20_000), body.unset());
        let kept = body.new_vector(class, length, unset);
        repeat(body, 300_000, |body, round| {
            let stride = body.int(7919);
            let scattered = body.primitive(Primitive::IntMultiply, &[round, stride]);
            let index = body.primitive(Primitive::IntRemainder, &[scattered, length]);
            let fresh = body.new_object(node.class, &[index]);
            body.set_element(Type::Any, kept, index, fresh);
        });
        let head = body.variable(Type::Any);
        repeat(body, 20_000, |body, index| {
            let (element, rest) = (body.get_element(Type::Any, kept, index), body.get(head));
            body.set_field(element, node.next, rest);
            body.set(head, element);
        });
        let list = body.get(head);
        node.print_sum(body, list, 20_000);
    });
    assert_eq!(run_in_heap(&module, MEGABYTE), "199990000\n");
}

/// The barrier logs single slots of a long vector, until there are so many that it scans them all.
#[test]
fn an_old_vector_keeps_every_young_element_however_many_stores_came_before() {
    const LENGTH: i64 = 100;
    let module = program(|module, body| {
        let (node, class) = (Node::declare(module), module.declare_vector_class("V", Type::Any));
        let (length, first, unset) = (body.int(LENGTH), body.int(0), body.unset());
        let vector = body.new_vector(class, length, unset);
        node.list(body, 100_000);
        for (count, is_one_slot) in [(LENGTH / 2, true), (LENGTH, false)] {
            repeat(body, count, |body, index| {
                let text = body.builtin(Builtin::IntText, &[index]);
                body.set_element(Type::Any, vector, if is_one_slot { first } else { index }, text);
            });
        }
        node.list(body, 300_000);
        print(body, vector);
    });
    assert_eq!(run_in_heap(&module, 64 * MEGABYTE), format!("{:?}\n", Vec::from_iter(0..LENGTH)));
}

/// The vector is too large for the nursery, so it is old from the start.
#[test]
fn a_large_new_vector_keeps_its_young_element() {
    let module = program(|module, body| {
        let (node, class) = (Node::declare(module), module.declare_vector_class("V", Type::Any));
        let (length, last) = (body.int(100_000), body.int(99_999));
        let young = body.builtin(Builtin::IntText, &[last]);
        let vector = body.new_vector(class, length, young);
        node.list(body, 100_000);
        let element = body.get_element(Type::Any, vector, last);
        print(body, element);
    });
    assert_eq!(run_in_heap(&module, 64 * MEGABYTE), "99999\n");
}

#[test]
fn a_vector_nested_very_deeply_prints() {
    const DEPTH: usize = 200_000;
    let module = program(|module, body| {
        let (class, nest) = (module.declare_vector_class("V", Type::Any), body.variable(Type::Any));
        repeat(body, DEPTH as i64, |body, _| {
            let inner = body.get(nest);
            let outer = body.vector_of(class, &[inner]);
            body.set(nest, outer);
        });
        let nest = body.get(nest);
        print(body, nest);
    });
    let expected = format!("{}null{}\n", "[".repeat(DEPTH), "]".repeat(DEPTH));
    assert!(run_in_heap(&module, 64 * MEGABYTE) == expected);
}

/// Copying the string each time would move a million megabytes.
#[test]
fn a_string_grows_at_both_ends_in_linear_time() {
    let module = program(|_, body| {
        let piece = body.string("0123456789012345678901234");
        let text = body.variable_with(piece);
        repeat(body, 200_000, |body, _| {
            let before = body.get(text);
            let longer = body.concatenate(&[before, piece]);
            body.builtin(Builtin::StringLength, &[longer]);
            let longer = body.concatenate(&[piece, longer]);
            body.set(text, longer);
        });
        let text = body.get(text);
        let length = body.builtin(Builtin::StringLength, &[text]);
        print(body, length);
    });
    assert_eq!(run_in_heap(&module, 64 * MEGABYTE), "10000025\n");
}

/// Each pass keeps a second extension of the string, so copies of it would fill the heap.
#[test]
fn a_string_that_is_extended_in_two_ways_is_not_copied() {
    const PASSES: i64 = 30_000;
    for at_front in [false, true] {
        let module = program(|module, body| {
            let (piece, mark, passes) =
                (body.string("0123456789"), body.string("!"), body.int(PASSES));
            let kept = body.new_vector(module.declare_vector_class("V", Type::Any), passes, mark);
            let text = body.variable_with(piece);
            repeat(body, PASSES, |body, pass| {
                let before = body.get(text);
                let [marked, longer] = [mark, piece].map(|added| {
                    body.concatenate(&if at_front { [added, before] } else { [before, added] })
                });
                body.set_element(Type::Any, kept, pass, marked);
                body.set(text, longer);
            });
            let (middle, three) = (body.int(PASSES / 2), body.int(3));
            let marked = body.get_element(Type::Any, kept, middle);
            let start = body.int(if at_front { 0 } else { 10 * (PASSES / 2) + 8 });
            let part = body.builtin(Builtin::Substring, &[marked, start, three]);
            print(body, part);
        });
        assert_eq!(run_in_heap(&module, 16 * MEGABYTE), if at_front { "!01\n" } else { "89!\n" });
    }
}

#[test]
fn text_that_doubles_sixty_times_is_a_full_heap() {
    for in_vectors in [false, true] {
        let module = program(|module, body| {
            let (class, start) = (module.declare_vector_class("V", Type::Any), body.string("ab"));
            let doubled = body.variable_with(start);
            repeat(body, 60, |body, _| {
                let halves = [body.get(doubled); 2];
                let whole = if in_vectors {
                    body.vector_of(class, &halves)
                } else {
                    body.concatenate(&halves)
                };
                body.set(doubled, whole);
            });
            let doubled = body.get(doubled);
            body.concatenate(&[start, doubled]);
        });
        assert_eq!(run_in_heap(&module, MEGABYTE), OUT_OF_MEMORY);
    }
}

/// So many values are live across so many blocks that the interpreter stops tracking them exactly.
#[test]
fn thousands_of_references_stay_live_across_thousands_of_loops() {
    let module = program(|module, body| {
        let node = Node::declare(module);
        let lists: Vec<Value> = (0..1500).map(|_| node.list(body, 2)).collect();
        lists.into_iter().for_each(|list| node.print_sum(body, list, 2));
    });
    let options = RunOptions { max_heap: Some(MEGABYTE / 8), ..RunOptions::default() };
    for module in [optimized(&module), module] {
        let output = transcript(b"", |console| hulk_vm::run(verified(&module), &options, console));
        assert_eq!(output, "1\n".repeat(1500));
    }
}

#[test]
fn an_object_may_have_hundreds_of_references() {
    let module = program(|module, body| {
        let class = module.declare_class("Wide");
        let ty = |position: i64| if position % 3 == 0 { Type::Int } else { Type::Any };
        let fields: Vec<_> =
            (0..200).map(|each| module.add_field(class, "field", ty(each))).collect();
        let (wide, global) =
            (body.new_object(class, &[]), module.declare_global("wide", Type::Any));
        body.set_global(global, wide);
        for (position, &field) in (0..).zip(&fields) {
            let number = body.int(position);
            let value =
                if ty(position) == Type::Int { number } else { body.concatenate(&[number]) };
            body.set_field(wide, field, value);
        }
        let original = body.get_global(global);
        let copy = body.builtin(Builtin::Copy, &[original]);
        let parts: Vec<_> = fields.iter().map(|&field| body.get_field(copy, field)).collect();
        let text = body.concatenate(&parts);
        print(body, text);
    });
    let expected: String = (0..200).map(|number| number.to_string()).collect();
    assert_eq!(run_all_ways(&module).trim(), expected);
}

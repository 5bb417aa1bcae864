//! Text forms, strings and the other built-ins.

use expect_test::expect;
use hulk_ir::{Builtin, Primitive, Type};
use hulk_runtime::RunOptions;

use crate::support::{
    check, engines, print, program, repeat, run, run_some_way, transcript, verified,
};

#[test]
fn numbers_print_as_in_javascript() {
    check(
        |module, body| {
            let numbers = [42.0, -0.0, 0.1 + 0.2, 1e21, 1e20, 1e-7, -2.5, f64::INFINITY, f64::NAN];
            let numbers = numbers.map(|number| body.float(number));
            for element in [Type::Float, Type::Any] {
                let vector = body.vector_of(module.declare_vector_class("V", element), &numbers);
                print(body, vector);
            }
        },
        expect![[r#"
            [42, 0, 0.30000000000000004, 1e+21, 100000000000000000000, 1e-7, -2.5, Infinity, NaN]
            [42, 0, 0.30000000000000004, 1e+21, 100000000000000000000, 1e-7, -2.5, Infinity, NaN]
        "#]],
    );
}

#[test]
fn a_vector_shows_dots_only_where_it_holds_itself() {
    check(
        |module, body| {
            let point = body.new_object(module.declare_class("Point"), &[]);
            let truths = [body.bool(true), body.bool(false)];
            let shared = body.vector_of(module.declare_vector_class("B", Type::Bool), &truths);
            let (unset, text, int) = (body.unset(), body.string("año"), body.int(-7));
            let class = module.declare_vector_class("V", Type::Any);
            let vector = body.vector_of(class, &[unset, shared, shared, point, unset, text, int]);
            let first = body.int(0);
            body.set_element(Type::Any, vector, first, vector);
            print(body, vector);
        },
        expect![[r#"
            [[...], [true, false], [true, false], <Point>, null, año, -7]
        "#]],
    );
}

#[test]
fn equality_is_by_value_for_numbers_booleans_and_strings() {
    check(
        |module, body| {
            let class = module.declare_class("Point");
            let (a, b, ab) = (body.string("a"), body.string("b"), body.string("ab"));
            let pairs = [
                (body.float(0.0), body.float(-0.0)),
                (body.float(f64::NAN), body.float(f64::NAN)),
                (body.float(1.0), body.int(1)),
                (body.int(1), body.bool(true)),
                (body.unset(), body.unset()),
                (body.concatenate(&[a, b]), ab),
                (a, ab),
                (body.new_object(class, &[]), body.new_object(class, &[])),
            ];
            let equal = pairs.map(|(left, right)| body.primitive(Primitive::Equal, &[left, right]));
            let vector = body.vector_of(module.declare_vector_class("B", Type::Bool), &equal);
            print(body, vector);
        },
        expect![[r#"
            [true, false, false, false, true, true, false, false]
        "#]],
    );
}

#[test]
fn string_operations_count_characters() {
    check(
        |_, body| {
            let (long, tail) = (body.string(&"x".repeat(200)), body.string("ñandú"));
            let text = body.concatenate(&[long, tail]);
            let (start, count) = (body.int(199), body.int(3));
            let length = body.builtin(Builtin::StringLength, &[text]);
            let part = body.builtin(Builtin::Substring, &[text, start, count]);
            let order = body.builtin(Builtin::CompareStrings, &[long, text]);
            for value in [length, part, order] {
                print(body, value);
            }
            body.builtin(Builtin::Substring, &[tail, count, count]);
        },
        expect![[r#"
            205
            xña
            -1
            error[R0010]: a substring of length 3 from position 3 is outside a string of length 5
              in `main` at test:1:1
        "#]],
    );
}

/// Each operand is the newest value, so the built-in's own allocation moves it.
#[test]
fn a_built_in_follows_an_operand_that_moves() {
    check(
        |module, body| {
            let class = module.declare_vector_class("V", Type::Any);
            let (one, three) = (body.int(1), body.int(3));
            for (builtin, others) in
                [(Builtin::Resize, &[one][..]), (Builtin::Resize, &[three]), (Builtin::Copy, &[])]
            {
                let text = body.builtin(Builtin::IntText, &[three]);
                let vector = body.vector_of(class, &[text, one]);
                let result = body.builtin(builtin, &[&[vector], others].concat());
                print(body, result);
            }
        },
        expect![[r#"
            [3]
            [3, 1, null]
            [3, 1]
        "#]],
    );
}

#[test]
fn the_result_of_each_built_in_outlives_a_collection() {
    check(
        |module, body| {
            let class = module.declare_class("Box");
            let content = module.add_field(class, "content", Type::Any);
            let (one, text) = (body.int(1), body.string("abc"));
            let original = body.new_object(class, &[text]);
            let results = [
                body.builtin(Builtin::ClassName, &[original]),
                body.builtin(Builtin::IntText, &[one]),
                body.builtin(Builtin::Substring, &[text, one, one]),
                body.builtin(Builtin::ReadLine, &[]),
                body.builtin(Builtin::Copy, &[original]),
            ];
            // The original is old by now, but its copy is young, and needs no write barrier.
            let [name, .., copy] = results;
            body.set_field(copy, content, name);
            let all = body.concatenate(&results);
            let stored = body.get_field(copy, content);
            print(body, all);
            print(body, stored);
        },
        expect![[r#"
            Box1b<Box>
            Box
        "#]],
    );
}

#[test]
fn lines_of_input_parse_as_integers() {
    let module = program(|_, body| {
        repeat(body, 7, |body, _| {
            let (line, arrow) = (body.builtin(Builtin::ReadLine, &[]), body.string(" -> "));
            let number = body.builtin(Builtin::ParseInt, &[line]);
            let text = body.concatenate(&[line, arrow, number]);
            print(body, text);
        });
    });
    let input = b"  12 monkeys\r\n-2147483648\n2147483648\n+5\n\xFF-\n7";
    expect![[r#"
          12 monkeys -> 12
        -2147483648 -> -2147483648
        2147483648 -> 0
        +5 -> 5
        �- -> 0
        7 -> 7
         -> 0
    "#]]
    .assert_eq(&run(&module, &RunOptions::default(), input));
}

#[test]
fn a_seed_fixes_the_random_numbers() {
    let module = program(|_, body| {
        let number = body.builtin(Builtin::Random, &[]);
        print(body, number);
    });
    let with = |seed| run(&module, &RunOptions { seed, ..RunOptions::default() }, b"");
    assert_eq!(with(Some(7)), with(Some(7)));
    assert_ne!(with(Some(7)), with(Some(8)));
    for run in engines() {
        let unseeded =
            transcript(b"", |console| run(verified(&module), &RunOptions::default(), console));
        assert!((0.0..1.0).contains(&unseeded.trim().parse::<f64>().unwrap()));
    }
}

/// Strings share buffers, so extending one must never show in another.
#[test]
fn property_strings_keep_their_text_when_others_extend_them() {
    hulk_testing::for_each_seed(20, |random| {
        let mut expected = String::new();
        let module = program(|_, body| {
            let texts = ["", "a", "ñ", &"b".repeat(90), &"c".repeat(300)];
            let mut strings = Vec::from(texts.map(|text| (body.string(text), text.to_owned())));
            for _ in 0..40 {
                let recent = strings.len() - 1 - random.usize(..3);
                let mut parts = vec![recent];
                for _ in 0..random.usize(1..3) {
                    parts.insert(
                        random.usize(..=parts.len()),
                        random.usize(..texts.len() + 1).min(recent),
                    );
                }
                let values: Vec<_> = parts.iter().map(|&part| strings[part].0).collect();
                let text = parts.iter().map(|&part| strings[part].1.as_str()).collect();
                strings.push((body.concatenate(&values), text));
            }
            for (value, text) in &strings {
                let (other, other_text) = &strings[random.usize(..strings.len())];
                let count = text.chars().count();
                let start = random.usize(..=count);
                let taken = random.usize(..=count - start);
                let [from, length] = [start, taken].map(|number| body.int(number as i64));
                let flat = body.string(text);
                let facts = [
                    body.builtin(Builtin::StringLength, &[*value]),
                    body.builtin(Builtin::CompareStrings, &[*value, *other]),
                    body.equal(*value, flat),
                    body.builtin(Builtin::Substring, &[*value, from, length]),
                ];
                let facts = body.concatenate(&facts);
                print(body, *value);
                print(body, facts);
                let part: String = text.chars().skip(start).take(taken).collect();
                expected += &format!("{text}\n{count}{}true{part}\n", text.cmp(other_text) as i8);
            }
        });
        assert_eq!(run_some_way(&module, random.u64(..)), expected);
    });
}

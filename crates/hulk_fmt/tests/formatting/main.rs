//! The style, on golden files, and the guarantees, on any program.

use hulk_source::with_deep_stack;
use hulk_syntax::{Parse, SyntaxKind, parse};
use hulk_testing::{Annotations, TypedProgram, check_goldens, for_each_seed, random_hulk_syntax};

/// Every node and token but white space, in order. Blanks at the end of a comment are white space.
fn shape(parse: &Parse) -> Vec<(SyntaxKind, usize, Option<String>)> {
    let elements = parse.syntax().descendants_with_tokens();
    let elements = elements.filter(|element| element.kind() != SyntaxKind::WHITESPACE);
    let described = elements.map(|element| {
        let children = element.as_node().map_or(0, |node| node.children().count());
        let text = element.as_token().map(|token| token.text().trim_end().to_owned());
        (element.kind(), children, text)
    });
    described.collect()
}

/// Formats `text`, and checks all that must hold of any result.
fn format(text: &str) -> String {
    let before = parse(text);
    let formatted = hulk_fmt::format(&before).unwrap_or_else(|| panic!("errors in:\n{text}"));
    let after = parse(&formatted);
    assert!(shape(&before) == shape(&after), "another tree:\n{text}\n---\n{formatted}");
    let again = hulk_fmt::format(&after).expect("the result has no errors");
    assert!(again == formatted, "not idempotent:\n{text}\n---\n{formatted}\n---\n{again}");
    assert!(!formatted.lines().any(|line| line.ends_with(' ')), "trailing blank:\n{formatted}");
    formatted
}

#[test]
fn golden_files() {
    check_goldens("fmt", "hulk", "formatted", format);
}

#[test]
fn property_only_white_space_changes_and_only_once() {
    with_deep_stack(|| for_each_seed(300, |rng| _ = format(&random_hulk_syntax(rng))));
}

#[test]
fn property_well_typed_programs_keep_their_tokens_and_tree() {
    with_deep_stack(|| {
        for_each_seed(20, |rng| _ = format(&TypedProgram::new(rng).text(Annotations::Some(0))));
    });
}

#[test]
fn a_file_with_errors_is_refused() {
    assert_eq!(hulk_fmt::format(&parse("print(1;")), None);
    assert_eq!(hulk_fmt::format(&parse("print(\"\\q\");")), None);
}

#[test]
fn a_file_without_code_keeps_its_comments() {
    assert_eq!(format(""), "");
    assert_eq!(format(" \n\n"), "");
    assert_eq!(format("\n\n// one\n\n\n/* two */"), "// one\n\n/* two */\n");
}

#[test]
fn lines_end_as_the_first_one_does() {
    assert_eq!(format("{\r\na;\n\r\nb}"), "{\r\n    a;\r\n\r\n    b\r\n}\r\n");
    assert_eq!(format("// one\r{a}"), "// one\r{\r    a\r}\r");
    assert_eq!(format("{a}"), "{\n    a\n}\n");
}

#[test]
fn a_line_holds_exactly_100_characters() {
    let call = |width: usize| format!("f(\"{}\", x);\n", "ñ".repeat(width - 9));
    assert_eq!(format(&call(100)), call(100));
    assert_eq!(format(&call(101)).lines().count(), 4);
}

#[test]
fn a_sign_never_starts_the_line_after_a_brace() {
    let long = "x".repeat(99);
    assert!(format(&format!("{{ a }} - {long} - {long};")).contains("} - x"));
}

#[test]
fn deep_trees_stay_linear_in_size() {
    let shapes = [
        format!("1{}", " + 1".repeat(9000)),
        format!("a{}", ".b()".repeat(9000)),
        format!("{}x", "let x = 1 in ".repeat(3000)),
        format!("{}x", "if (a) 1 else ".repeat(3000)),
        format!("{}x{}", "{".repeat(9000), "}".repeat(9000)),
        format!("{}x{}", "f(".repeat(4000), ")".repeat(4000)),
        format!("{}x", "-".repeat(9000)),
    ];
    with_deep_stack(|| {
        for text in shapes {
            assert!(format(&text).len() < 100 * text.len());
        }
    });
}

#[test]
fn the_examples_of_the_manual_are_formatted() {
    let manual = include_str!("../../../../docs/formatter.md").replace("\r\n", "\n");
    let examples: Vec<_> = manual.split("```").filter_map(|it| it.strip_prefix("hulk\n")).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert_eq!(format(example), example);
    }
}

//! A declaration that is half typed disturbs nothing around it.
//!
//! Each round copies a declaration or a member of an example under a new name, and types the copy
//! into that program token by token, checking after each.

use std::ops::Range;

use fastrand::Rng;
use hulk_source::with_deep_stack;
use hulk_syntax::SyntaxKind::{LITERAL, MEMBER_LIST, NAME, NAME_EXPR, PROTOCOL_DECL, TYPE_DECL};
use hulk_syntax::ast::{AstNode, Item};
use hulk_syntax::{Kind, SyntaxNode, parse};
use hulk_testing::for_each_seed;

use crate::fixture::Fixture;

const PROGRAMS: [&str; 4] = [
    include_str!("../../../../examples/bank.hulk"),
    include_str!("../../../../examples/macros.hulk"),
    include_str!("../../../../examples/routes.hulk"),
    include_str!("../../../../examples/streams.hulk"),
];

/// The examples have none, and a lone `protocol` is the likeliest keyword to swallow a type.
const PROTOCOL: &str = "protocol Fresh {\n    size(): Number;\n    at(index: Number): Object;\n}";

/// Text that is to be typed at `offset`, where `after` already follows it.
struct Typing {
    offset: usize,
    text: String,
    after: &'static str,
}

fn renamed(node: &SyntaxNode) -> String {
    let name = node.children().find(|child| child.kind() == NAME).unwrap().text_range();
    let mut text = node.to_string();
    text.insert_str((name.end() - node.text_range().start()).into(), "_fresh");
    text
}

fn choose_typing(program: &str, rng: &mut Rng) -> Typing {
    let top_level: Vec<SyntaxNode> = parse(program).syntax().children().collect();
    let declarations: Vec<_> = top_level.iter().filter(|it| Item::can_cast(it.kind())).collect();
    let declaration = declarations[rng.usize(..declarations.len())];
    let list = declaration.children().find(|child| child.kind() == MEMBER_LIST);
    let members: Vec<SyntaxNode> = list.iter().flat_map(SyntaxNode::children).collect();
    let is_type = matches!(declaration.kind(), TYPE_DECL | PROTOCOL_DECL);
    if is_type && !members.is_empty() && rng.u8(..3) > 0 {
        let text = renamed(&members[rng.usize(..members.len())]);
        return match members.get(rng.usize(..=members.len())) {
            Some(next) => {
                Typing { offset: next.text_range().start().into(), text, after: "\n    " }
            }
            None => {
                let offset = usize::from(declaration.text_range().end()) - 1;
                Typing { offset, text: format!("    {text}"), after: "\n" }
            }
        };
    }
    let text = if rng.u8(..8) == 0 { PROTOCOL.to_owned() } else { renamed(declaration) };
    // The main expression is one of many places, but the one that no keyword protects.
    let next = if rng.u8(..3) == 0 { top_level.len() - 1 } else { rng.usize(..top_level.len()) };
    let offset = top_level[next].text_range().start().into();
    Typing { offset, text, after: ["\n", "\n\n"][rng.usize(..2)] }
}

/// The offsets in `text` at which its tokens end.
fn token_ends(text: &str) -> Vec<usize> {
    let tokens = parse(text).syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    let written = tokens.filter(|it| !it.kind().is_trivia() && !it.text().is_empty());
    written.map(|token| token.text_range().end().into()).collect()
}

/// How many errors there are, and whether all of them are in `typed`.
fn errors(fixture: &mut Fixture, typed: Range<usize>) -> (usize, bool) {
    let mut errors = fixture.check();
    errors.retain(|it| it.is_error());
    let is_in_place = |start: usize| (typed.start..=typed.end).contains(&start);
    (errors.len(), errors.iter().all(|it| is_in_place(it.primary.span.range.start().into())))
}

#[test]
fn property_a_half_typed_declaration_gives_few_errors_and_all_at_its_place() {
    let (mut prefixes, mut noisy) = (0, Vec::new());
    with_deep_stack(|| {
        for_each_seed(24, |rng| {
            let program = PROGRAMS[rng.usize(..PROGRAMS.len())];
            let Typing { offset, text, after } = choose_typing(program, rng);
            let with =
                |typed: &str| [&program[..offset], typed, after, &program[offset..]].concat();
            let mut fixture = Fixture::new(&[("main.hulk", &with(&text))]);
            // A copy may be wrong when finished: `base` needs the name that it had.
            if errors(&mut fixture, 0..0).0 > 0 {
                return;
            }
            for end in token_ends(&text) {
                fixture.write("main.hulk", &with(&text[..end]));
                let (count, is_in_place) = errors(&mut fixture, offset..offset + end);
                prefixes += 1;
                if count > 2 || !is_in_place {
                    let next_line = program[offset..].lines().next().unwrap_or_default();
                    let case = format!("{}{after}{next_line}\n{}", &text[..end], fixture.report());
                    assert!(count <= 4, "{case}");
                    noisy.push(case);
                }
            }
        });
    });
    println!("{} of {prefixes} prefixes were noisy", noisy.len());
    assert!(noisy.len() * 100 <= prefixes, "of {prefixes}:\n{}", noisy.join("\n"));
}

#[test]
fn an_unclosed_comment_or_string_is_one_error_wherever_it_starts() {
    let program = PROGRAMS[0];
    let (library, main) = program.split_at(program.rfind("for (tellers").unwrap());
    let mut fixture = Fixture::new(&[("main.hulk", main)]);
    let root = parse(library).syntax();
    let operands = root.descendants().filter(|it| matches!(it.kind(), NAME_EXPR | LITERAL));
    let operands: Vec<Range<usize>> = operands.map(|it| it.text_range().into()).collect();
    let ends = token_ends(library);
    for_each_seed(30, |rng| {
        let (end, operand) =
            (ends[rng.usize(..ends.len())], &operands[rng.usize(..operands.len())]);
        for (range, typed) in [
            (end..end, " /*"),
            (end..end, "\n/* What comes next,\n   in a few words.\n"),
            (operand.clone(), "\""),
            (operand.clone(), "\"some text"),
        ] {
            let text = [&library[..range.start], typed, &library[range.end..]].concat();
            fixture.write("library.hulk", &text);
            let report = fixture.report();
            assert_eq!(report.lines().count(), 1, "{typed} at {range:?}\n{report}");
        }
    });
}

#[test]
fn a_method_that_becomes_the_body_of_a_half_typed_one_is_one_error() {
    for typed in ["fresh() =>", "fresh() => 1 +", "fresh() => self.", "fresh ="] {
        let library =
            format!("type A {{\n    {typed}\n    add(x) {{ x + x; }}\n}}\ntype B inherits A {{}}");
        let main = "{ new A().add(1); new B().add(2); }";
        let report = Fixture::new(&[("library.hulk", &library), ("main.hulk", main)]).report();
        assert!(report.lines().count() == 1 && report.starts_with("library"), "{typed}\n{report}");
    }
}

//! What holds of any text.

use std::ops::Range;

use hulk_source::with_deep_stack;
use hulk_syntax::ast::{self, AstNode};
use hulk_syntax::{Kind, Parse, parse};
use hulk_testing::{for_each_seed, mutate_token, random_hulk_syntax, samples};

use crate::diagnostics::diagnostics;

pub(crate) const TOKENS: &str = "( ) [ ] { } , ; : . = := => -> + * ! @ | x T 1 \"s\" let in if else elif \
    while for function type protocol inherits new is";
pub(crate) const ODDITIES: &str = "\" ' “ ” \\ $ _ # /* */ // ~ ? – ≤ é 1e 0. \0 \u{feff} \r \n \n\t def \
    match case default return var class print not and then self < > ++ == && si sino sea en += _x switch";

pub(crate) fn token_ranges(parse: &Parse) -> Vec<Range<usize>> {
    let tokens = parse.syntax().descendants_with_tokens().filter_map(|it| it.into_token());
    tokens.filter(|it| !it.kind().is_trivia()).map(|it| it.text_range().into()).collect()
}

/// The tree has the text, every range is inside it, and every value can be read.
fn check_sound(text: &str) {
    let root = parse(text).syntax();
    assert!(root.text() == text, "{text}");
    for diagnostic in diagnostics(text) {
        let labels = diagnostic.secondary.iter().chain([&diagnostic.primary]).map(|it| it.span);
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
        for fix in &diagnostic.fixes {
            assert!(
                fix.edits.is_sorted_by(|a, b| a.span.range.end() <= b.span.range.start()),
                "{text}"
            );
        }
        for span in labels.chain(edits.map(|it| it.span)) {
            assert!(text.get(Range::<usize>::from(span.range)).is_some(), "{text}");
        }
    }
    for node in root.descendants() {
        ast::Literal::cast(node.clone()).inspect(|literal| _ = literal.value());
        ast::Name::cast(node).inspect(|name| assert!(!name.text().is_empty(), "{text}"));
    }
}

#[test]
fn a_keyword_that_a_repair_puts_in_is_no_name() {
    check_sound("+ ≤ \n\t for((1\"s\" 1 var \" \n\t ?{ && if := |is ++ > $ @ . ");
}

#[test]
fn the_edits_of_a_fix_do_not_overlap() {
    check_sound("x ~ y : ? z");
    check_sound("x ? : z");
}

#[test]
fn property_the_grammar_has_no_false_errors() {
    for_each_seed(300, |rng| {
        let text = random_hulk_syntax(rng);
        let parse = parse(&text);
        assert!(!parse.has_errors(), "{text}\n{:?}", parse.errors());
    });
}

#[test]
fn property_any_text_prints_back() {
    let pieces: Vec<_> = TOKENS.split(' ').chain(ODDITIES.split(' ')).collect();
    for_each_seed(300, |rng| {
        let piece =
            |_| [pieces[rng.usize(..pieces.len())], [" ", " ", ""][rng.usize(..3)]].concat();
        check_sound(&(0..24).map(piece).collect::<String>());
    });
}

#[test]
fn property_damaged_programs_print_back() {
    let pieces: Vec<_> = TOKENS.split(' ').chain(ODDITIES.split(' ')).collect();
    with_deep_stack(|| {
        for_each_seed(40, |rng| {
            let mut text = random_hulk_syntax(rng) + "end";
            text.truncate(text.floor_char_boundary(rng.usize(1..2000)));
            for _ in 0..rng.usize(..4) {
                let tokens = token_ranges(&parse(&text));
                if !tokens.is_empty() {
                    text = mutate_token(rng, &text, &tokens, &pieces);
                }
            }
            check_sound(&text);
        });
    });
}

#[test]
fn one_wrong_token_nearly_always_gives_one_error() {
    let vocabulary: Vec<_> = TOKENS.split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut rejected, mut with_follow_ons) = (0, 0);
    for (_, text) in samples("fmt", "formatted") {
        let tokens = token_ranges(&parse(&text));
        for _ in 0..100 {
            let parse = parse(&mutate_token(&mut rng, &text, &tokens, &vocabulary));
            let errors = parse.errors().iter().filter(|error| !error.is_relaxed()).count();
            rejected += usize::from(errors > 0);
            with_follow_ons += usize::from(errors > 1);
        }
    }
    assert!(with_follow_ons * 50 < rejected, "{with_follow_ons} of {rejected}");
}

#[test]
fn a_file_that_is_cut_short_gives_at_most_one_error() {
    for (_, text) in samples("syntax/trees", "hulk") {
        for end in 0..text.len() {
            assert!(parse(&text[..end]).errors().len() <= 1, "{}", &text[..end]);
        }
    }
}

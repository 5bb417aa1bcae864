//! Any text checks without a panic, and what is said about it points into it.

use std::ops::Range;

use fastrand::Rng;
use hulk_source::with_deep_stack;
use hulk_syntax::{Kind, parse};
use hulk_testing::{
    Annotations, CrowdedProgram, TypedProgram, check_and_shrink, for_each_seed, mutate_token,
    random_hulk_syntax,
};

use crate::fixture::Fixture;

const VOCABULARY: &str = "( ) [ ] { } , ; : . = := => -> + * @ $ | x self base A Object 1 \" let \
    in if else for function type protocol inherits extends def match case new is as";

fn check_any(text: &str) {
    let mut fixture = Fixture::new(&[("any", text)]);
    for diagnostic in fixture.check() {
        let labels = diagnostic.secondary.iter().chain([&diagnostic.primary]).map(|it| it.span);
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
        for span in labels.chain(edits.map(|it| it.span)) {
            assert!(text.get(Range::<usize>::from(span.range)).is_some(), "a label is astray");
        }
    }
    fixture.types();
    fixture.trace();
}

fn damage(rng: &mut Rng, text: &str) -> String {
    let root = parse(text).syntax();
    let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    let tokens: Vec<Range<usize>> =
        tokens.filter(|it| !it.kind().is_trivia()).map(|it| it.text_range().into()).collect();
    match rng.choice(&tokens) {
        None => text.to_owned(),
        Some(token) if rng.u8(..10) == 0 => text[..token.start].to_owned(),
        Some(_) => mutate_token(rng, text, &tokens, &VOCABULARY.split(' ').collect::<Vec<_>>()),
    }
}

#[test]
fn property_any_text_checks() {
    with_deep_stack(|| {
        for_each_seed(100, |rng| {
            let text = match rng.u8(..8) {
                0 => TypedProgram::new(rng).text(Annotations::Some(0)),
                1..=3 => CrowdedProgram::new(rng).text(),
                _ => random_hulk_syntax(rng),
            };
            let text = (0..rng.usize(..5)).fold(text, |text, _| damage(rng, &text));
            check_and_shrink(&text, check_any);
        });
    });
}

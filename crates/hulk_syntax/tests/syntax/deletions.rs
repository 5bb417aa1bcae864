//! What is said when any one token of a real program is deleted.

use std::ops::Range;

use hulk_source::Diagnostic;
use hulk_syntax::parse;
use hulk_testing::for_each_seed;

use crate::diagnostics::diagnostics;
use crate::properties::token_ranges;

pub(crate) const PROGRAMS: [&str; 4] = [
    include_str!("../../../../examples/bank.hulk"),
    include_str!("../../../../examples/macros.hulk"),
    include_str!("../../../../examples/routes.hulk"),
    include_str!("../../../../examples/streams.hulk"),
];

/// Whether `diagnostic` is on the line of `offset`, or at the end of the line before.
fn is_at(text: &str, diagnostic: &Diagnostic, offset: usize) -> bool {
    let line = |offset: usize| text[..offset].matches('\n').count();
    let range = Range::<usize>::from(diagnostic.primary.span.range);
    (line(range.start)..=line(range.end) + 1).contains(&line(offset))
}

#[test]
fn property_a_deleted_token_gives_one_error_at_its_place() {
    let mut deletions = Vec::new();
    for node in PROGRAMS.iter().flat_map(|program| parse(program).syntax().children()) {
        let declaration = node.to_string();
        for Range { start, end } in token_ranges(&parse(&declaration)) {
            deletions.push(([&declaration[..start], &declaration[end..]].concat(), start));
        }
    }
    for_each_seed(1, |rng| {
        let (mut rejected, mut missed) = (0, Vec::new());
        for (text, offset) in rng.choose_multiple(&deletions, 800) {
            let found = diagnostics(text);
            rejected += usize::from(!found.is_empty());
            if found.len() > 1 || found.iter().any(|it| !is_at(text, it, *offset)) {
                missed.push(text);
            }
        }
        assert!(rejected > 400 && missed.len() * 100 <= rejected * 3, "of {rejected}: {missed:#?}");
    });
}

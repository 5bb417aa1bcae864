//! Programs in other compilers' dialects, and what their fixes make of them.

use hulk_source::Diagnostic;
use hulk_testing::check_goldens;

use crate::diagnostics::{CASE_SEPARATOR, diagnostics, mended};

/// Applies one certain fix at a time, in the order that `pick` gives, until none is left.
fn standardised(case: &str, pick: fn(Vec<Diagnostic>) -> Option<Diagnostic>) -> String {
    let mut text = case.to_owned();
    for _ in 0..100 {
        let mut fixable = diagnostics(&text);
        fixable.retain(|it| matches!(&it.fixes[..], [only] if only.is_certain()));
        let Some(diagnostic) = pick(fixable) else { return text };
        text = mended(&text, &diagnostic.fixes[0]);
    }
    panic!("the fixes of {case} never end");
}

fn codes(text: &str) -> String {
    diagnostics(text).iter().map(|it| format!(" {}", it.code)).collect()
}

#[test]
fn golden_fixed_programs() {
    check_goldens("syntax/dialects", "hulk", "fixed", |cases| {
        let fix = |case: &str| {
            let fixed = standardised(case, |all| all.into_iter().next());
            let backwards = standardised(case, |mut all| all.pop());
            assert_eq!(codes(&fixed), codes(&backwards), "{backwards}");
            for comment in case.lines().filter_map(|line| line.split_once("// ")) {
                assert!(fixed.contains(comment.1) && backwards.contains(comment.1), "{fixed}");
            }
            format!("// Before:{}\n// After:{}\n{fixed}", codes(case), codes(&fixed))
        };
        cases.split(CASE_SEPARATOR).map(fix).collect::<Vec<_>>().join(CASE_SEPARATOR)
    });
}

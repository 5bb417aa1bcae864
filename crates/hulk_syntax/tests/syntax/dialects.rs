//! Programs in other compilers' dialects, and what their fixes make of them.

use hulk_source::Diagnostic;
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::{SyntaxNode, SyntaxToken, parse};
use hulk_testing::{check_goldens, for_each_seed};

use crate::deletions::PROGRAMS;
use crate::diagnostics::{CASE_SEPARATOR, diagnostics, mended};
use crate::properties::token_ranges;

/// Applies one certain fix at a time, in the order that `pick` gives, until none is left.
fn standardised(case: &str, pick: fn(Vec<Diagnostic>) -> Option<Diagnostic>) -> String {
    let mut text = case.to_owned();
    for _ in 0..300 {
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

/// How someone with another language's habits may write `token`, if that is a syntax error.
fn foreign_spelling(token: &SyntaxToken) -> Option<String> {
    let (text, parent) = (token.text(), token.parent()?);
    let is_in_block = |node: &SyntaxNode| node.parent().is_some_and(|it| it.kind() == BLOCK_EXPR);
    let is_condition = |node: &SyntaxNode| {
        node.next_sibling().is_some()
            && node.parent().is_some_and(|it| matches!(it.kind(), IF_ARM | WHILE_EXPR))
    };
    Some(match token.kind() {
        COLON_EQ => "=".to_owned(),
        EQ_EQ if is_condition(&parent) => "=".to_owned(),
        AMP => "and".to_owned(),
        PIPE if parent.kind() == BINARY_EXPR => "or".to_owned(),
        STRING if !text.contains(['\'', '\\']) => text.replace('"', "'"),
        ELSE_KW | ELIF_KW if is_in_block(&parent) => format!("; {text}"),
        NEW_KW => "nuevo".to_owned(),
        LET_KW => "sea".to_owned(),
        FOR_KW => "para".to_owned(),
        IN_KW if parent.kind() != COMPREHENSION_EXPR => "en".to_owned(),
        FUNCTION_KW if parent.kind() == FUNCTION_DECL => "funcion".to_owned(),
        _ => return None,
    })
}

#[test]
fn property_many_habits_at_once_are_mended_into_the_original() {
    let words = |text: &str| -> Vec<String> {
        token_ranges(&parse(text)).into_iter().map(|range| text[range].to_owned()).collect()
    };
    let declarations: Vec<SyntaxNode> =
        PROGRAMS.iter().flat_map(|it| parse(it).syntax().children()).collect();
    for_each_seed(40, |rng| {
        let declaration = &declarations[rng.usize(..declarations.len())];
        // An `else {}` is left out, as well as tokens spelt otherwise.
        let mut text = String::new();
        for token in declaration.descendants_with_tokens().filter_map(|it| it.into_token()) {
            text += &foreign_spelling(&token)
                .filter(|_| rng.bool())
                .unwrap_or_else(|| token.to_string());
        }
        let text = text.replace("; else {};", ";").replace("else {};", ";");
        let fixed = standardised(&text, |all| all.into_iter().next());
        // Nobody can tell whether the `if` that ends a macro is used for its value.
        assert!(
            declaration.kind() == MACRO_DECL && codes(&fixed) == " E0205"
                || words(&fixed) == words(&declaration.to_string()),
            "{text}\n{fixed}"
        );
    });
}

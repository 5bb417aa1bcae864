//! Tokens and trees as text, for `hulk dump` and for golden files.

use std::fmt::Write as _;

use rowan::{NodeOrToken, SyntaxNode, WalkEvent};

use crate::{Kind, Tokens};

/// Past this depth a line shows its depth as a number. Indenting further would make the size of
/// the dump quadratic in the depth.
const DEEPEST_INDENT: usize = 60;

/// One token a line: `IDENT@0..5 "print"`.
pub fn dump_tokens<K: Kind, E>(tokens: &Tokens<'_, K, E>) -> String {
    let mut dump = String::new();
    for token in tokens.all() {
        _ = writeln!(dump, "{:?}@{:?} {:?}", token.kind, token.range, &tokens.text[token.range]);
    }
    dump
}

/// One node or token a line, indented by depth.
pub fn dump_tree<K: Kind>(root: &SyntaxNode<K>) -> String {
    let mut dump = String::new();
    let mut depth = 0;
    for event in root.preorder_with_tokens() {
        let WalkEvent::Enter(element) = event else {
            depth -= 1;
            continue;
        };
        dump.extend(std::iter::repeat_n("  ", depth.min(DEEPEST_INDENT)));
        if depth > DEEPEST_INDENT {
            _ = write!(dump, "({depth}) ");
        }
        _ = write!(dump, "{:?}@{:?}", element.kind(), element.text_range());
        if let NodeOrToken::Token(token) = element {
            _ = write!(dump, " {:?}", token.text());
        }
        dump.push('\n');
        depth += 1;
    }
    dump
}

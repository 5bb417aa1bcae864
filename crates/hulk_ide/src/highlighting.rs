//! Says what each token is, so that an editor can colour a file without a grammar of its own.

use hulk_language_kit::index::{Token, TokenClass};
use hulk_source::{Role, SymbolKind, TextRange};

use crate::Naming;

#[derive(Debug)]
pub struct Highlight {
    /// A comment or a string may span lines.
    pub range: TextRange,
    pub kind: HighlightKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HighlightKind {
    Keyword,
    Comment,
    String,
    Number,
    Symbol { kind: SymbolKind, is_declaration: bool, is_built_in: bool },
}

/// Both lists are in order.
pub(crate) fn highlights(tokens: &[Token], namings: &[Naming]) -> Vec<Highlight> {
    let highlights = tokens.iter().filter_map(|&Token { range, class }| {
        let kind = match class {
            TokenClass::Keyword => HighlightKind::Keyword,
            TokenClass::Comment => HighlightKind::Comment,
            TokenClass::String => HighlightKind::String,
            TokenClass::Number => HighlightKind::Number,
            TokenClass::Punctuation => return None,
            TokenClass::Name => {
                let index =
                    namings.binary_search_by_key(&range.start(), |it| it.span.range.start());
                let Naming { kind, role, is_built_in, .. } = namings[index.ok()?];
                HighlightKind::Symbol {
                    kind,
                    is_declaration: role == Role::Declaration,
                    is_built_in,
                }
            }
        };
        Some(Highlight { range, kind })
    });
    highlights.collect()
}

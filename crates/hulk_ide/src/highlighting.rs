//! Says what each token is, so that an editor can colour a file without a grammar of its own.

use hulk_sema::semantics::{Role, SymbolKind};
use hulk_source::{SourceFile, TextRange};
use hulk_syntax::SyntaxKind::{COMMENT, IDENT, NUMBER, STRING};

use crate::{Analysis, tokens};

#[derive(Debug)]
pub struct Highlight {
    /// Only a comment spans lines.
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

impl Analysis<'_> {
    /// In order. Punctuation and undefined names are left out.
    pub fn highlights(&self, file: SourceFile) -> Vec<Highlight> {
        let occurrences = self.semantics.occurrences(file, self.whole(file));
        let root = self.parse(file).syntax();
        let highlights = tokens::all(&root).filter_map(|token| {
            let range = token.text_range();
            let kind = match token.kind() {
                COMMENT => HighlightKind::Comment,
                STRING => HighlightKind::String,
                NUMBER => HighlightKind::Number,
                IDENT => {
                    let index = occurrences
                        .binary_search_by_key(&range.start(), |it| it.span.range.start());
                    let found = index.ok().map(|index| occurrences[index]);
                    let found = found.or_else(|| self.type_mention(file, &token))?;
                    HighlightKind::Symbol {
                        kind: found.symbol.kind(),
                        is_declaration: found.role == Role::Declaration,
                        is_built_in: found.symbol.is_built_in(),
                    }
                }
                kind if kind.is_keyword() => HighlightKind::Keyword,
                _ => return None,
            };
            Some(Highlight { range, kind })
        });
        highlights.collect()
    }
}

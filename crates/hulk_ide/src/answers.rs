//! What an [`Analysis`](crate::Analysis) answers with.

use std::ops::Range;

use hulk_source::{Role, Span, SymbolKind, TextRange, TextSize};

use crate::Edit;

/// A name in the source that stands for a symbol.
#[derive(Clone, Copy, Debug)]
pub struct Naming {
    pub span: Span,
    pub role: Role,
    pub kind: SymbolKind,
    pub is_built_in: bool,
}

#[derive(Debug)]
pub struct Hover {
    pub range: TextRange,
    /// Code. A member comes after the name of its type.
    pub signature: String,
    /// Markdown.
    pub documentation: Option<String>,
    /// Markdown: why an inferred parameter has its type.
    pub reason: Option<String>,
}

#[derive(Debug, Default)]
pub struct Completions {
    /// The part of the word before the cursor, with which every item starts in some letter case.
    pub typed: TextRange,
    /// The likeliest first.
    pub items: Vec<Completion>,
    /// There are more, so a longer prefix must be asked for anew.
    pub is_incomplete: bool,
}

#[derive(Debug)]
pub struct Completion {
    pub label: String,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
    pub signature: Option<String>,
}

impl Completion {
    pub(crate) fn keyword(keyword: &str) -> Completion {
        Completion { label: keyword.to_owned(), kind: None, signature: None }
    }
}

#[derive(Debug)]
pub struct SignatureHelp {
    pub signature: String,
    /// Bytes of `signature`.
    pub params: Vec<Range<usize>>,
    /// Past the last parameter if there are too many arguments.
    pub active: usize,
    /// Markdown.
    pub documentation: Option<String>,
}

#[derive(Debug)]
pub struct OutlineEntry {
    pub name: String,
    pub kind: SymbolKind,
    pub signature: String,
    pub range: TextRange,
    pub name_range: TextRange,
    pub members: Vec<OutlineEntry>,
}

#[derive(Debug)]
pub struct FoundSymbol {
    pub name: String,
    pub kind: SymbolKind,
    pub owner: Option<String>,
    pub span: Span,
}

/// An annotation that was left out: shown in place, and written out on request.
#[derive(Debug)]
pub struct TypeHint {
    /// The declared name. The hint for a function or method is of its result.
    pub name: TextRange,
    /// Where the annotation belongs.
    pub offset: TextSize,
    /// Such as `: Number`.
    pub annotation: String,
    pub(crate) is_writable: bool,
}

impl TypeHint {
    /// `None` where no annotation can say what was inferred.
    pub fn edit(&self) -> Option<Edit> {
        let range = TextRange::empty(self.offset);
        self.is_writable.then(|| Edit { range, replacement: self.annotation.clone() })
    }
}

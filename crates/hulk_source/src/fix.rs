//! A way to mend a diagnostic, as edits of the source.

use crate::{SourceFile, Span, TextRange, TextSize};

/// Replaces a range of one file. An empty range inserts, and an empty replacement deletes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edit {
    pub span: Span,
    /// Its lines end in `\n`, whatever the file's do.
    pub replacement: String,
}

impl Edit {
    pub fn replace(span: Span, replacement: impl Into<String>) -> Edit {
        Edit { span, replacement: replacement.into() }
    }

    pub fn insert(file: SourceFile, offset: TextSize, text: impl Into<String>) -> Edit {
        Edit::replace(Span::new(file, TextRange::empty(offset)), text)
    }

    pub fn delete(span: Span) -> Edit {
        Edit::replace(span, "")
    }
}

/// Whether a fix says what the author meant. That the result checks is another question, which is
/// settled by trying the fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Certainty {
    /// If the program checks with it, it is what was meant, as `&` is for `and`. `hulk fix` may
    /// apply it.
    Certain,
    /// One reading of several, or one that makes up a value or adds a cast. It is only offered.
    Guess,
}

/// Edits that together mend one diagnostic. They may lie in several files.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    pub certainty: Certainty,
    /// What a menu calls it, where the diagnostic's help does not say.
    pub title: Option<String>,
    /// Places in the text as it is before any of them. They do not overlap, and insertions at one
    /// offset appear in this order.
    pub edits: Vec<Edit>,
}

impl Fix {
    pub fn new(certainty: Certainty, edits: impl IntoIterator<Item = Edit>) -> Fix {
        Fix { certainty, title: None, edits: edits.into_iter().collect() }
    }

    pub fn certain(edits: impl IntoIterator<Item = Edit>) -> Fix {
        Fix::new(Certainty::Certain, edits)
    }

    pub fn guess(edits: impl IntoIterator<Item = Edit>) -> Fix {
        Fix::new(Certainty::Guess, edits)
    }

    pub fn with_title(mut self, title: impl Into<String>) -> Fix {
        self.title = Some(title.into());
        self
    }

    pub fn is_certain(&self) -> bool {
        self.certainty == Certainty::Certain
    }
}

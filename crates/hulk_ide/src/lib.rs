//! Editor features for every language, behind one interface, and the state of the REPL.
//!
//! [`Analysis`] is that interface. HULK implements it on its checked program, in `hulk`. YAPL, P and
//! LIS share one implementation, `indexed`, which reads a table of names that each of them fills in.
//! What needs only tokens and names, such as colours and rename, is written once for both.
//!
//! Nothing here knows the protocol or touches a file. Places are byte offsets, which must lie on a
//! character boundary of the file's text. Like the checker, all of it needs a stack of
//! [`hulk_source::STACK_SIZE`].

mod analysis;
mod answers;
mod comments;
mod cursor;
mod highlighting;
mod hulk;
mod indexed;
mod rename;
pub mod repl;
mod scratch;
mod search;

use hulk_source::{TextRange, TextSize};

pub use analysis::{Analysis, analyse};
pub use answers::{
    Completion, Completions, FoundSymbol, Hover, Naming, OutlineEntry, SignatureHelp, TypeHint,
};
pub use highlighting::{Highlight, HighlightKind};
pub use hulk_source::{Role, SymbolKind};
pub use rename::RenameError;
pub use scratch::Scratch;
pub use search::search;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub replacement: String,
}

/// `edits` are in order, and do not overlap.
pub fn apply_edits(text: &str, edits: &[Edit]) -> String {
    let (mut edited, mut copied) = (String::new(), TextSize::new(0));
    for edit in edits {
        edited += &text[TextRange::new(copied, edit.range.start())];
        edited += &edit.replacement;
        copied = edit.range.end();
    }
    edited + &text[usize::from(copied)..]
}

//! Editor features for HULK, as plain functions of a checked program, and the state of the REPL.
//!
//! Nothing here knows the protocol or touches a file. Places are byte offsets, which must lie on a
//! character boundary of the file's text. Like the checker, all of it needs a stack of
//! [`hulk_source::STACK_SIZE`].

mod completion;
mod documentation;
mod formatting;
mod highlighting;
mod hints;
mod hover;
mod navigation;
mod outline;
mod rename;
pub mod repl;
mod scratch;
mod signature_help;
mod tokens;

pub use completion::{Completion, Completions};
pub use formatting::format;
pub use highlighting::{Highlight, HighlightKind};
pub use hints::TypeHint;
pub use hover::Hover;
use hulk_sema::Program;
use hulk_sema::semantics::Semantics;
pub use hulk_sema::semantics::{Occurrence, Role, SymbolKind};
use hulk_source::{Database, SourceFile, TextRange, TextSize};
use hulk_syntax::Parse;
pub use outline::{FoundSymbol, OutlineEntry};
pub use rename::RenameError;
pub use scratch::Scratch;
pub use signature_help::SignatureHelp;

/// One program, as of its last check, which must have run to its end.
pub struct Analysis<'a> {
    db: &'a Database,
    semantics: Semantics<'a>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub replacement: String,
}

impl<'a> Analysis<'a> {
    pub fn new(db: &'a Database, program: &'a Program) -> Analysis<'a> {
        Analysis { db, semantics: Semantics::new(db, program) }
    }

    /// The database keeps no trees, as they would outweigh all the rest.
    fn parse(&self, file: SourceFile) -> Parse {
        hulk_syntax::parse(file.text(self.db))
    }

    fn whole(&self, file: SourceFile) -> TextRange {
        TextRange::up_to(TextSize::of(file.text(self.db)))
    }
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

//! The questions that an editor asks, in whatever language.

use hulk_language_kit::index::Token;
use hulk_languages::{Compilation, Language};
use hulk_source::{Database, SourceFile, Span, TextRange, TextSize};

use crate::hulk::HulkAnalysis;
use crate::indexed::IndexedAnalysis;
use crate::rename::FileEdits;
use crate::{
    Completions, Edit, FoundSymbol, Highlight, Hover, Naming, OutlineEntry, RenameError,
    SignatureHelp, TypeHint, highlighting, rename,
};

/// A program in any language but HULK must have its one file.
pub fn analyse<'a>(db: &'a Database, program: &'a Compilation) -> Box<dyn Analysis + 'a> {
    match program.hulk() {
        Some(hulk) => Box::new(HulkAnalysis::new(db, hulk)),
        None => Box::new(IndexedAnalysis::new(db, program)),
    }
}

/// One program, as of its last check, which must have run to its end.
pub trait Analysis {
    fn db(&self) -> &Database;

    fn language(&self) -> Language;

    /// In order of path.
    fn files(&self) -> Vec<SourceFile>;

    fn has_syntax_errors(&self, file: SourceFile) -> bool;

    /// In order, without white space.
    fn tokens(&self, file: SourceFile) -> Vec<Token>;

    /// Every name in the file that stands for something, in order.
    fn namings(&self, file: SourceFile) -> Vec<Naming>;

    /// The name that a cursor at `offset` is in, or at either end of.
    fn naming_at(&self, file: SourceFile, offset: TextSize) -> Option<Naming>;

    /// The places in this file that name the very same symbol. Editors ask at each move of the
    /// cursor, so it looks at no other file.
    fn namings_in_file(&self, file: SourceFile, offset: TextSize) -> Vec<Naming>;

    /// The declared names that the one at `offset` can stand for.
    fn definitions(&self, file: SourceFile, offset: TextSize) -> Vec<Span>;

    /// In the whole program, by file and position, declarations included. With a method come all
    /// those that must have the same name, such as its overrides.
    fn references(&self, file: SourceFile, offset: TextSize) -> Vec<Naming>;

    fn hover(&self, file: SourceFile, offset: TextSize) -> Option<Hover>;

    fn completions(&self, file: SourceFile, offset: TextSize) -> Completions;

    /// For the call that the cursor is in.
    fn signature_help(&self, file: SourceFile, offset: TextSize) -> Option<SignatureHelp>;

    fn outline(&self, file: SourceFile) -> Vec<OutlineEntry>;

    /// The top-level declarations and members of the program that have a wanted name, in no order.
    fn declarations(&self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<FoundSymbol>;

    /// For the names declared in `range`, in order. Only a language that infers types has any.
    fn type_hints(&self, _file: SourceFile, _range: TextRange) -> Vec<TypeHint> {
        Vec::new()
    }

    /// `None` if the file has syntax errors, or its language no formatter.
    fn format(&self, _file: SourceFile) -> Option<Vec<Edit>> {
        None
    }

    /// In order. Punctuation and undefined names are left out.
    fn highlights(&self, file: SourceFile) -> Vec<Highlight> {
        highlighting::highlights(&self.tokens(file), &self.namings(file))
    }

    /// The name that a rename at `offset` would change.
    fn prepare_rename(&self, file: SourceFile, offset: TextSize) -> Result<TextRange, RenameError> {
        rename::renamable(self, file, offset).map(|naming| naming.span.range)
    }

    fn rename(
        &self,
        file: SourceFile,
        offset: TextSize,
        name: &str,
    ) -> Result<FileEdits, RenameError> {
        rename::rename(self, file, offset, name)
    }
}

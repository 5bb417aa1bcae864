//! From a name to its declaration, and to its other uses.

use hulk_sema::semantics::Occurrence;
use hulk_source::{SourceFile, Span, TextSize};

use crate::Analysis;

impl Analysis<'_> {
    /// A method of a synthesised protocol leads to the methods that can stand behind it.
    pub fn definitions(&self, file: SourceFile, offset: TextSize) -> Vec<Span> {
        let found = self.semantics.occurrence_at(file, offset);
        found.map(|it| self.semantics.declaration_spans(it.symbol)).unwrap_or_default()
    }

    /// In the whole program, declarations included. A method's overrides and protocols count.
    pub fn references(&self, file: SourceFile, offset: TextSize) -> Vec<Occurrence> {
        let found = self.semantics.occurrence_at(file, offset);
        found.map(|it| self.semantics.references(it.symbol)).unwrap_or_default()
    }

    /// The places in this file that name the very same symbol. Editors ask at each move of the
    /// cursor, so it looks at no other file.
    pub fn namings_in_file(&self, file: SourceFile, offset: TextSize) -> Vec<Occurrence> {
        let Some(found) = self.semantics.occurrence_at(file, offset) else { return Vec::new() };
        let mut all = self.semantics.occurrences(file, self.whole(file));
        all.retain(|it| it.symbol == found.symbol);
        all
    }
}

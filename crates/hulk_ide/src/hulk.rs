//! The editor's questions about HULK, answered from the checked program.

mod completion;
mod documentation;
mod formatting;
mod hints;
mod hover;
mod outline;
mod signature_help;
pub(crate) mod tokens;

use hulk_language_kit::index::Token;
use hulk_languages::Language;
use hulk_sema::Program;
use hulk_sema::semantics::{Occurrence, Semantics};
use hulk_source::{Database, SourceFile, Span, TextRange, TextSize};
use hulk_syntax::Parse;
use hulk_syntax::SyntaxKind::IDENT;

use crate::{
    Analysis, Completions, Edit, FoundSymbol, Hover, Naming, OutlineEntry, SignatureHelp, TypeHint,
};

pub(crate) struct HulkAnalysis<'a> {
    db: &'a Database,
    semantics: Semantics<'a>,
}

impl<'a> HulkAnalysis<'a> {
    pub(crate) fn new(db: &'a Database, program: &'a Program) -> HulkAnalysis<'a> {
        HulkAnalysis { db, semantics: Semantics::new(db, program) }
    }

    /// The database keeps no trees, as they would outweigh all the rest.
    fn parse(&self, file: SourceFile) -> Parse {
        hulk_syntax::parse(file.text(self.db))
    }

    fn occurrences(&self, file: SourceFile) -> Vec<Occurrence> {
        self.semantics.occurrences(file, TextRange::up_to(TextSize::of(file.text(self.db))))
    }
}

fn naming(Occurrence { span, symbol, role }: Occurrence) -> Naming {
    Naming { span, role, kind: symbol.kind(), is_built_in: symbol.is_built_in() }
}

impl Analysis for HulkAnalysis<'_> {
    fn db(&self) -> &Database {
        self.db
    }

    fn language(&self) -> Language {
        Language::Hulk
    }

    fn files(&self) -> Vec<SourceFile> {
        self.semantics.files()
    }

    fn has_syntax_errors(&self, file: SourceFile) -> bool {
        self.parse(file).has_errors()
    }

    fn tokens(&self, file: SourceFile) -> Vec<Token> {
        tokens::all(&self.parse(file).syntax()).filter_map(tokens::classify).collect()
    }

    fn namings(&self, file: SourceFile) -> Vec<Naming> {
        let (occurrences, root) = (self.occurrences(file), self.parse(file).syntax());
        let names = tokens::all(&root).filter(|token| token.kind() == IDENT).filter_map(|token| {
            let start = token.text_range().start();
            let index = occurrences.binary_search_by_key(&start, |it| it.span.range.start());
            index.ok().map(|index| occurrences[index]).or_else(|| self.type_mention(file, &token))
        });
        names.map(naming).collect()
    }

    fn naming_at(&self, file: SourceFile, offset: TextSize) -> Option<Naming> {
        self.semantics.occurrence_at(file, offset).map(naming)
    }

    fn namings_in_file(&self, file: SourceFile, offset: TextSize) -> Vec<Naming> {
        let Some(found) = self.semantics.occurrence_at(file, offset) else { return Vec::new() };
        let all = self.occurrences(file).into_iter();
        all.filter(|it| it.symbol == found.symbol).map(naming).collect()
    }

    /// A method of a synthesised protocol leads to the methods that can stand behind it.
    fn definitions(&self, file: SourceFile, offset: TextSize) -> Vec<Span> {
        let found = self.semantics.occurrence_at(file, offset);
        found.map(|it| self.semantics.declaration_spans(it.symbol)).unwrap_or_default()
    }

    fn references(&self, file: SourceFile, offset: TextSize) -> Vec<Naming> {
        let found = self.semantics.occurrence_at(file, offset).into_iter();
        found.flat_map(|it| self.semantics.references(it.symbol)).map(naming).collect()
    }

    fn hover(&self, file: SourceFile, offset: TextSize) -> Option<Hover> {
        self.describe_name_at(file, offset)
    }

    fn completions(&self, file: SourceFile, offset: TextSize) -> Completions {
        self.complete_word_at(file, offset)
    }

    fn signature_help(&self, file: SourceFile, offset: TextSize) -> Option<SignatureHelp> {
        self.describe_call_at(file, offset)
    }

    fn outline(&self, file: SourceFile) -> Vec<OutlineEntry> {
        self.outline_entries(file)
    }

    fn declarations(&self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<FoundSymbol> {
        let mut found = Vec::new();
        for symbol in self.semantics.declarations().filter(|it| is_wanted(it.name())) {
            for span in self.semantics.declaration_spans(symbol) {
                let (name, owner) = (symbol.name().to_owned(), symbol.owner().map(str::to_owned));
                found.push(FoundSymbol { name, kind: symbol.kind(), owner, span });
            }
        }
        found
    }

    fn type_hints(&self, file: SourceFile, range: TextRange) -> Vec<TypeHint> {
        self.missing_annotations(file, range)
    }

    fn format(&self, file: SourceFile) -> Option<Vec<Edit>> {
        formatting::format(file.text(self.db))
    }
}

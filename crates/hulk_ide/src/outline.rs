//! The declarations of a file as a tree, and a search of the program's by name.

use hulk_sema::semantics::{Occurrence, Role, Symbol, SymbolKind};
use hulk_source::{SourceFile, Span, TextRange};
use hulk_syntax::SyntaxKind::{MEMBER_LIST, NAME};
use hulk_syntax::SyntaxNode;
use hulk_syntax::ast::AstNode;

use crate::Analysis;

#[derive(Debug)]
pub struct OutlineEntry {
    pub name: &'static str,
    pub kind: SymbolKind,
    pub signature: String,
    pub range: TextRange,
    pub name_range: TextRange,
    pub members: Vec<OutlineEntry>,
}

#[derive(Debug)]
pub struct FoundSymbol {
    pub name: &'static str,
    pub kind: SymbolKind,
    pub owner: Option<&'static str>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Whole,
    Start,
    Part,
    Scattered,
}

impl Analysis<'_> {
    pub fn outline(&self, file: SourceFile) -> Vec<OutlineEntry> {
        let mut declarations = self.semantics.occurrences(file, self.whole(file));
        declarations.retain(|it| it.role == Role::Declaration);
        let items = self.parse(file).items();
        items.iter().filter_map(|item| self.entry(item.syntax(), &declarations)).collect()
    }

    fn entry(&self, node: &SyntaxNode, declarations: &[Occurrence]) -> Option<OutlineEntry> {
        let name_range = node.children().find(|child| child.kind() == NAME)?.text_range();
        let index =
            declarations.binary_search_by_key(&name_range.start(), |it| it.span.range.start());
        let symbol = declarations[index.ok()?].symbol;
        let lists = node.children().filter(|child| child.kind() == MEMBER_LIST);
        let members = lists.flat_map(|list| list.children());
        Some(OutlineEntry {
            name: symbol.name(),
            kind: symbol.kind(),
            signature: self.semantics.signature(symbol),
            range: node.text_range(),
            name_range,
            members: members.filter_map(|member| self.entry(&member, declarations)).collect(),
        })
    }

    /// The best `most` declarations, in several programs, whose names hold the letters of `query`
    /// in order and in any case.
    pub fn search(programs: &[Analysis<'_>], query: &str, most: usize) -> Vec<FoundSymbol> {
        let query = query.to_lowercase();
        let mut found = Vec::new();
        for analysis in programs {
            let ranked = |symbol: Symbol| Some((rank(symbol.name(), &query)?, symbol));
            for (rank, symbol) in analysis.semantics.declarations().filter_map(ranked) {
                let (name, kind, owner) = (symbol.name(), symbol.kind(), symbol.owner());
                for span in analysis.semantics.declaration_spans(symbol) {
                    let place = (span.file.path(analysis.db), span.range.start());
                    found.push((FoundSymbol { name, kind, owner, span }, rank, place));
                }
            }
        }
        found.sort_by_key(|(it, rank, place)| (*rank, it.name, it.owner, *place));
        found.into_iter().take(most).map(|(symbol, ..)| symbol).collect()
    }
}

fn rank(name: &str, query: &str) -> Option<Rank> {
    let name = name.to_lowercase();
    let mut letters = name.chars();
    match name.find(query) {
        Some(0) if name.len() == query.len() => Some(Rank::Whole),
        Some(0) => Some(Rank::Start),
        Some(_) => Some(Rank::Part),
        None => query.chars().all(|it| letters.any(|own| own == it)).then_some(Rank::Scattered),
    }
}

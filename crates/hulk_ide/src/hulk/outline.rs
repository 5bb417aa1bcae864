//! The declarations of a file as a tree.

use hulk_sema::semantics::Occurrence;
use hulk_source::SourceFile;
use hulk_syntax::SyntaxKind::{MEMBER_LIST, NAME};
use hulk_syntax::SyntaxNode;
use hulk_syntax::ast::AstNode;

use super::HulkAnalysis;
use crate::OutlineEntry;

impl HulkAnalysis<'_> {
    pub(super) fn outline_entries(&self, file: SourceFile) -> Vec<OutlineEntry> {
        let declarations = self.semantics.declarations_in(file);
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
            name: symbol.name().to_owned(),
            kind: symbol.kind(),
            signature: self.semantics.signature(symbol),
            range: node.text_range(),
            name_range,
            members: members.filter_map(|member| self.entry(&member, declarations)).collect(),
        })
    }
}

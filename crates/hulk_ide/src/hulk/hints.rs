//! The annotations that were left out: shown in place, and written out on request.

use hulk_source::{Role, SourceFile, TextRange, TextSize};
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::SyntaxNode;
use hulk_syntax::ast::{self, AstNode};

use super::HulkAnalysis;
use crate::TypeHint;

impl HulkAnalysis<'_> {
    pub(super) fn missing_annotations(&self, file: SourceFile, range: TextRange) -> Vec<TypeHint> {
        let mut declarations = self.semantics.occurrences(file, range);
        declarations.retain(|it| it.role == Role::Declaration);
        if declarations.is_empty() {
            return Vec::new();
        }
        // In a macro a type can differ from call to call.
        let root = self.parse(file).syntax();
        let outside_macros = root.children().filter(|node| node.kind() != MACRO_DECL);
        let near = outside_macros.filter(|node| node.text_range().intersect(range).is_some());
        let names = near.flat_map(|node| node.descendants()).filter(|node| node.kind() == NAME);
        let hints = names.filter_map(|name| {
            let start = name.text_range().start();
            let index =
                declarations.binary_search_by_key(&start, |it| it.span.range.start()).ok()?;
            let offset = place_of_missing_annotation(&name)?;
            let ty = self.semantics.value_type(declarations[index].symbol)?;
            let (annotation, is_writable) = (format!(": {}", ty.text), ty.is_writable);
            Some(TypeHint { name: name.text_range(), offset, annotation, is_writable })
        });
        let mut hints: Vec<_> = hints.collect();
        hints.sort_by_key(|hint| hint.offset);
        hints
    }
}

fn place_of_missing_annotation(name: &SyntaxNode) -> Option<TextSize> {
    let declaration = name.parent()?;
    if declaration.children().any(|child| ast::Type::can_cast(child.kind())) {
        return None;
    }
    match declaration.kind() {
        PARAM | ATTRIBUTE => Some(name.text_range().end()),
        FUNCTION_DECL | METHOD => {
            let params = declaration.children().find_map(ast::ParamList::cast)?;
            Some(params.r_paren_token()?.text_range().end())
        }
        _ => None,
    }
}

//! The type of every expression in a file.

use hulk_source::{SourceFile, TextRange};

use super::Semantics;
use hulk_hir::build::type_text;
use hulk_hir::ty::Ty;
use hulk_types::check::type_body;

impl Semantics<'_> {
    /// Each expression that has a type, by where it is written, in no order. One in a macro comes
    /// once for each expansion.
    pub fn expression_types(&self, file: SourceFile) -> Vec<(TextRange, String)> {
        let mut types = Vec::new();
        for declaration in self.view.places_in(file) {
            let body = self.view.body(declaration);
            let typing = type_body(self.view.world(), self.view.item(declaration), body);
            for (id, expr) in body.exprs.iter() {
                let (span, ty) = (self.view.written_span(declaration, expr.site), typing.expr(id));
                if span.file == file && ty != Ty::Error {
                    types.push((span.range, type_text(self.view.world(), ty)));
                }
            }
        }
        types
    }
}

//! The signature of the call that the cursor is in, and which of its arguments is being written.

use hulk_sema::semantics::Symbol;
use hulk_source::{Role, SourceFile, SymbolKind, TextRange, TextSize};
use hulk_syntax::SyntaxKind::{COMMA, LET_EXPR};
use hulk_syntax::SyntaxToken;

use super::{HulkAnalysis, tokens};
use crate::SignatureHelp;
use crate::cursor::open_call;

impl HulkAnalysis<'_> {
    pub(super) fn describe_call_at(
        &self,
        file: SourceFile,
        offset: TextSize,
    ) -> Option<SignatureHelp> {
        let (text, root) = (file.text(self.db), self.parse(file).syntax());
        let parts_bindings = |token: &SyntaxToken| {
            token.kind() == COMMA && token.parent().is_some_and(|it| it.kind() == LET_EXPR)
        };
        let before = tokens::backwards(&root, offset).filter(|token| !parts_bindings(token));
        let (name, active) = open_call(text, before.filter_map(tokens::classify))?;
        let callee = self.callee(file, name)?;
        let call = self.semantics.call_signature(callee)?;

        let new = if callee.kind() == SymbolKind::Type { "new " } else { "" };
        let mut signature = format!("{new}{}(", &text[name]);
        let mut params = Vec::new();
        for param in &call.params {
            signature += if params.is_empty() { "" } else { ", " };
            params.push(signature.len()..signature.len() + param.len());
            signature += param;
        }
        signature.push(')');
        signature.extend(call.result.map(|result| format!(": {result}")));
        Some(SignatureHelp { signature, params, active, documentation: self.documentation(callee) })
    }

    fn callee(&self, file: SourceFile, name: TextRange) -> Option<Symbol> {
        match self.semantics.occurrence_at(file, name.start()) {
            Some(found) => (found.role != Role::Declaration).then_some(found.symbol),
            // The parser has given the unfinished call up, but completion copes with that.
            None => {
                let symbols = self.candidates(file, name.end()).1.symbols;
                let mut symbols = symbols.into_iter();
                symbols
                    .find(|(label, _)| **label == file.text(self.db)[name])
                    .map(|(_, symbol)| symbol)
            }
        }
    }
}

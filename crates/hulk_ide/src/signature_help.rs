//! The signature of the call that the cursor is in, and which of its arguments is being written.

use std::ops::Range;

use hulk_sema::semantics::{Role, Symbol, SymbolKind};
use hulk_source::{SourceFile, TextSize};
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::{SyntaxNode, SyntaxToken};

use crate::{Analysis, tokens};

#[derive(Debug)]
pub struct SignatureHelp {
    pub signature: String,
    /// Bytes of `signature`.
    pub params: Vec<Range<usize>>,
    /// Past the last parameter if there are too many arguments.
    pub active: usize,
    /// Markdown.
    pub documentation: Option<String>,
}

impl Analysis<'_> {
    pub fn signature_help(&self, file: SourceFile, offset: TextSize) -> Option<SignatureHelp> {
        let (name, active) = open_call(&self.parse(file).syntax(), offset)?;
        let callee = self.callee(file, &name)?;
        let call = self.semantics.call_signature(callee)?;

        let new = if callee.kind() == SymbolKind::Type { "new " } else { "" };
        let mut signature = format!("{new}{}(", name.text());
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

    fn callee(&self, file: SourceFile, name: &SyntaxToken) -> Option<Symbol> {
        match self.semantics.occurrence_at(file, name.text_range().start()) {
            Some(found) => (found.role != Role::Declaration).then_some(found.symbol),
            // The parser has given the unfinished call up, but completion copes with that.
            None => {
                let symbols = self.candidates(file, name.text_range().end()).1.symbols;
                let mut symbols = symbols.into_iter();
                symbols.find(|(label, _)| *label == name.text()).map(|(_, symbol)| symbol)
            }
        }
    }
}

/// The name before the innermost `(` that is open at `offset`, and the commas since. It goes by
/// tokens, as the tree of an unfinished call is a guess.
fn open_call(root: &SyntaxNode, offset: TextSize) -> Option<(SyntaxToken, usize)> {
    let is_code = |token: &SyntaxToken| !matches!(token.kind(), WHITESPACE | COMMENT);
    let mut before = tokens::backwards(root, offset).filter(is_code).peekable();
    let (mut depth, mut commas) = (0_usize, 0);
    while let Some(token) = before.next() {
        // A token that the parser set aside has lost its kind.
        match (token.text(), depth) {
            (")" | "]" | "}", _) => depth += 1,
            ("(" | "[" | "{", 1..) => depth -= 1,
            (",", 0) if token.parent().is_none_or(|it| it.kind() != LET_EXPR) => commas += 1,
            ("(", 0) => match before.next_if(|it| it.kind() == IDENT) {
                Some(name) => return Some((name, commas)),
                None => commas = 0,
            },
            ("[", 0) => commas = 0,
            ("{" | ";", 0) => return None,
            _ => {}
        }
    }
    None
}

//! What is shown of the name under the pointer: its signature, its comment, and the reason for an
//! inferred type.

use hulk_sema::semantics::Occurrence;
use hulk_source::{Label, Role, SourceFile, Span, SymbolKind, TextRange, TextSize};
use hulk_syntax::SyntaxKind::*;
use hulk_syntax::SyntaxToken;

use super::{HulkAnalysis, tokens};
use crate::Hover;

/// Longer code in a reason is cut, since its place is given too.
const LONGEST_QUOTATION: usize = 60;

impl HulkAnalysis<'_> {
    pub(super) fn describe_name_at(&self, file: SourceFile, offset: TextSize) -> Option<Hover> {
        let Occurrence { span, symbol, .. } = self
            .semantics
            .occurrence_at(file, offset)
            .or_else(|| self.basic_type_at(file, offset))?;
        let signature = self.semantics.signature(symbol);
        let signature = match (symbol.owner(), symbol.kind()) {
            (Some(owner), _) => format!("{owner}.{signature}"),
            (None, SymbolKind::Variable) => format!("let {signature}"),
            (None, _) => signature,
        };
        let reason = symbol.slot().and_then(|slot| {
            let origin = hulk_report::type_origin(self.semantics.view(), slot, span);
            // With no use and no caller, the only place is the parameter itself.
            let own = self.semantics.declaration_spans(symbol);
            let places = origin.places.iter().filter(|place| !own.contains(&place.span));
            let places: Vec<String> = places.map(|place| self.quote(place, file)).collect();
            let paragraphs = match (&origin.notes[..], &places[..]) {
                ([], []) => return None,
                ([], _) => places,
                (notes, _) => {
                    let list = places.iter().map(|place| format!("\n- {place}"));
                    vec![notes.join("\n\n") + &list.collect::<String>()]
                }
            };
            // The account skips to the start of a chain of parameters and attributes.
            let account = paragraphs.join("\n\n");
            let is_own = account.contains(&format!("`{}`", symbol.name()));
            Some(format!(
                "Inferred{}: {account}",
                if is_own { "" } else { " from what reaches it" }
            ))
        });
        let documentation = self.documentation(symbol);
        Some(Hover { range: span.range, signature, documentation, reason })
    }

    /// The checker records no place for the four types that need no lookup.
    fn basic_type_at(&self, file: SourceFile, offset: TextSize) -> Option<Occurrence> {
        let root = self.parse(file).syntax();
        let mut around =
            tokens::at(&root, offset).into_iter().chain(tokens::backwards(&root, offset).take(1));
        around.find_map(|token| self.type_mention(file, &token))
    }

    pub(crate) fn type_mention(&self, file: SourceFile, token: &SyntaxToken) -> Option<Occurrence> {
        let name = token.parent().filter(|it| matches!(it.kind(), NAME_TYPE | NAME_REF))?;
        name.parent().filter(|it| !matches!(it.kind(), FIELD_EXPR | METHOD_CALL_EXPR))?;
        let symbol = self.semantics.type_named(token.text())?;
        Some(Occurrence { span: Span::new(file, token.text_range()), symbol, role: Role::Use })
    }

    /// An argument or an operand says little without its call or operator.
    fn with_context(&self, span: Span) -> TextRange {
        let token = tokens::at(&self.parse(span.file).syntax(), span.range.start());
        let mut above = token.iter().flat_map(SyntaxToken::parent_ancestors);
        let whole = above.find(|node| node.text_range().len() > span.range.len()).and_then(
            |node| match node.kind() {
                ARG_LIST => node.parent(),
                BINARY_EXPR | PREFIX_EXPR | INDEX_EXPR | ASSIGN_EXPR | IF_ARM => Some(node),
                _ => None,
            },
        );
        whole.map_or(span.range, |node| node.text_range())
    }

    fn quote(&self, Label { span, message }: &Label, from: SourceFile) -> String {
        let code = &span.file.text(self.db)[self.with_context(*span)];
        let line = code.split(['\r', '\n', '`']).next().unwrap_or_default();
        let shown: String = line.chars().take(LONGEST_QUOTATION).collect();
        let cut = if shown.len() < code.len() { "…" } else { "" };
        let line = span.start(self.db).line;
        let place = match span.file.path(self.db).file_name().filter(|_| span.file != from) {
            Some(name) => format!("{}:{line}", name.display()),
            None => format!("line {line}"),
        };
        format!("{message}: `{shown}{cut}` ({place})")
    }
}

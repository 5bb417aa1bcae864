//! The requests that help to write the text of one document.

use gen_lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionParams, CompletionResponse,
    DocumentFormattingParams, TextEdit,
};
use hulk_ide::SymbolKind;

use super::Subject;
use crate::checked::Checked;

pub(super) fn completion(
    project: &Checked<'_>,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let (subject, offset) = Subject::at(project, &params.text_document_position_params)?;
    let completions = subject.analysis.completions(subject.file, offset);
    let range = subject.positions.range(completions.typed);
    let items = completions.items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        label: item.label.clone(),
        kind: Some(completion_kind(project, item.kind)),
        detail: item.signature,
        sort_text: Some(format!("{rank:05}")),
        // Clients differ on where a word with an accent starts.
        text_edit: Some(TextEdit { range, new_text: item.label }.into()),
        ..CompletionItem::default()
    });
    let (items, is_incomplete) = (items.collect(), completions.is_incomplete);
    Some(CompletionList { items, is_incomplete, ..CompletionList::default() }.into())
}

fn completion_kind(project: &Checked<'_>, kind: Option<SymbolKind>) -> CompletionItemKind {
    match kind {
        None => CompletionItemKind::Keyword,
        Some(SymbolKind::Function | SymbolKind::Macro) => CompletionItemKind::Function,
        Some(SymbolKind::Type) => CompletionItemKind::Class,
        Some(SymbolKind::Protocol) => CompletionItemKind::Interface,
        Some(SymbolKind::Method) => CompletionItemKind::Method,
        Some(SymbolKind::Attribute) => CompletionItemKind::Field,
        Some(SymbolKind::Constant) if project.client.knows_constants => {
            CompletionItemKind::Constant
        }
        Some(
            SymbolKind::Constant
            | SymbolKind::Parameter
            | SymbolKind::Variable
            | SymbolKind::Receiver,
        ) => CompletionItemKind::Variable,
    }
}

pub(super) fn formatting(
    project: &Checked<'_>,
    params: DocumentFormattingParams,
) -> Option<Vec<TextEdit>> {
    let Subject { analysis, file, positions } = Subject::new(project, &params.text_document.uri)?;
    project.version_to_edit(file);
    Some(positions.edits(analysis.format(file)?))
}

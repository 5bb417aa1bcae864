//! The requests that list and classify the names of a file or a workspace.

use gen_lsp_types::{
    self as lsp, BaseSymbolInformation, DocumentSymbol, DocumentSymbolParams,
    DocumentSymbolResponse, Location, Position, Range, SemanticToken, SemanticTokens,
    SemanticTokensParams, SymbolInformation, Uri, WorkspaceSymbolParams, WorkspaceSymbolResponse,
};
use hulk_ide::{HighlightKind, OutlineEntry, SymbolKind};

use super::Subject;
use crate::checked::Checked;
use crate::positions::Positions;

const MOST_WORKSPACE_SYMBOLS: usize = 200;

pub(crate) const TOKEN_TYPES: [&str; 12] = [
    "keyword",
    "comment",
    "string",
    "number",
    "function",
    "macro",
    "class",
    "interface",
    "method",
    "property",
    "parameter",
    "variable",
];
pub(crate) const TOKEN_MODIFIERS: [&str; 3] = ["declaration", "defaultLibrary", "readonly"];

fn symbol_kind(kind: SymbolKind) -> lsp::SymbolKind {
    match kind {
        SymbolKind::Function | SymbolKind::Macro => lsp::SymbolKind::Function,
        SymbolKind::Type => lsp::SymbolKind::Class,
        SymbolKind::Protocol => lsp::SymbolKind::Interface,
        SymbolKind::Method => lsp::SymbolKind::Method,
        SymbolKind::Attribute => lsp::SymbolKind::Field,
        SymbolKind::Constant => lsp::SymbolKind::Constant,
        SymbolKind::Parameter | SymbolKind::Variable | SymbolKind::Receiver => {
            lsp::SymbolKind::Variable
        }
    }
}

pub(super) fn document_symbols(
    project: &Checked<'_>,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let Subject { analysis, file, positions } = Subject::new(project, &params.text_document.uri)?;
    let tree = outline(analysis.outline(file), &positions);
    if project.client.takes_symbol_trees {
        return Some(tree.into());
    }
    let mut list = Vec::new();
    flatten(tree, None, &params.text_document.uri, &mut list);
    Some(list.into())
}

fn flatten(
    tree: Vec<DocumentSymbol>,
    owner: Option<&str>,
    uri: &Uri,
    list: &mut Vec<SymbolInformation>,
) {
    for DocumentSymbol { name, kind, range, children, .. } in tree {
        list.push(information(&name, kind, owner, Location { uri: uri.clone(), range }));
        flatten(children.unwrap_or_default(), Some(&name), uri, list);
    }
}

fn information(
    name: &str,
    kind: lsp::SymbolKind,
    owner: Option<&str>,
    location: Location,
) -> SymbolInformation {
    let (name, container_name) = (name.to_owned(), owner.map(str::to_owned));
    let base_symbol_information = BaseSymbolInformation { name, kind, tags: None, container_name };
    #[expect(deprecated, reason = "the protocol keeps the field")]
    SymbolInformation { deprecated: None, location, base_symbol_information }
}

fn outline(entries: Vec<OutlineEntry>, positions: &Positions<'_>) -> Vec<DocumentSymbol> {
    #[expect(deprecated, reason = "the protocol keeps the field")]
    let convert = |entry: OutlineEntry| DocumentSymbol {
        name: entry.name,
        detail: Some(entry.signature),
        kind: symbol_kind(entry.kind),
        tags: None,
        deprecated: None,
        range: positions.range(entry.range),
        selection_range: positions.range(entry.name_range),
        children: Some(outline(entry.members, positions)).filter(|members| !members.is_empty()),
    };
    entries.into_iter().map(convert).collect()
}

pub(super) fn workspace_symbols(
    project: &Checked<'_>,
    params: WorkspaceSymbolParams,
) -> Option<WorkspaceSymbolResponse> {
    let mut locator = project.locator();
    let analyses = project.analyses();
    let found = hulk_ide::search(
        analyses.iter().map(|it| &**it as _),
        &params.query,
        MOST_WORKSPACE_SYMBOLS,
    );
    let symbols = found.into_iter().map(|it| {
        information(&it.name, symbol_kind(it.kind), it.owner.as_deref(), locator.location(it.span))
    });
    Some(symbols.collect::<Vec<_>>().into())
}

pub(super) fn semantic_tokens(
    project: &Checked<'_>,
    params: SemanticTokensParams,
) -> Option<SemanticTokens> {
    let Subject { analysis, file, positions } = Subject::new(project, &params.text_document.uri)?;
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for highlight in analysis.highlights(file) {
        let (name, modifiers) = token(highlight.kind);
        let token_type = TOKEN_TYPES.iter().position(|known| *known == name)? as u32;
        let token_modifiers_bitset =
            (0..).zip(modifiers).map(|(bit, is_set)| u32::from(is_set) << bit).sum();
        for Range { start, end } in positions.by_line(highlight.range).map(|it| positions.range(it))
        {
            let delta_line = start.line - previous.line;
            let delta_start =
                start.character - if delta_line == 0 { previous.character } else { 0 };
            let length = end.character - start.character;
            data.push(SemanticToken {
                delta_line,
                delta_start,
                length,
                token_type,
                token_modifiers_bitset,
            });
            previous = start;
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

/// One of [`TOKEN_TYPES`], and which of [`TOKEN_MODIFIERS`] apply.
fn token(kind: HighlightKind) -> (&'static str, [bool; 3]) {
    let name = match kind {
        HighlightKind::Keyword => "keyword",
        HighlightKind::Comment => "comment",
        HighlightKind::String => "string",
        HighlightKind::Number => "number",
        HighlightKind::Symbol { kind, is_declaration, is_built_in } => {
            let name = match kind {
                SymbolKind::Function => "function",
                SymbolKind::Macro => "macro",
                SymbolKind::Type => "class",
                SymbolKind::Protocol => "interface",
                SymbolKind::Method => "method",
                SymbolKind::Attribute => "property",
                SymbolKind::Parameter => "parameter",
                SymbolKind::Variable | SymbolKind::Constant | SymbolKind::Receiver => "variable",
            };
            let is_readonly = matches!(kind, SymbolKind::Constant | SymbolKind::Receiver);
            return (name, [is_declaration, is_built_in, is_readonly]);
        }
    };
    (name, [false; 3])
}

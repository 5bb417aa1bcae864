//! The requests whose answers change the text.

use gen_lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, CompletionItem,
    CompletionItemKind, CompletionList, CompletionParams, CompletionResponse,
    DocumentFormattingParams, PrepareRenameParams, PrepareRenameResult, RenameParams, TextEdit,
    WorkspaceEdit,
};
use hulk_ide::{Edit, RenameError, SymbolKind};
use hulk_source::{SourceFile, Suggestion, TextRange};
use lsp_server::ErrorCode;

use super::{Refusal, Subject};
use crate::diagnostics;
use crate::project::{Checked, Locator};

/// Longer code makes no title for a menu.
const LONGEST_QUOTATION: usize = 40;

pub(super) fn completion(
    project: &Checked<'_>,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let (subject, offset) = Subject::at(project, &params.text_document_position_params)?;
    let completions = subject.analysis.completions(subject.file, offset);
    let range = subject.positions.range(completions.typed);
    let items = completions.items.into_iter().enumerate().map(|(rank, item)| CompletionItem {
        label: item.label.to_owned(),
        kind: Some(completion_kind(item.kind)),
        detail: item.signature,
        sort_text: Some(format!("{rank:05}")),
        // Clients differ on where a word with an accent starts.
        text_edit: Some(TextEdit { range, new_text: item.label.to_owned() }.into()),
        ..CompletionItem::default()
    });
    let (items, is_incomplete) = (items.collect(), completions.is_incomplete);
    Some(CompletionList { items, is_incomplete, ..CompletionList::default() }.into())
}

fn completion_kind(kind: Option<SymbolKind>) -> CompletionItemKind {
    match kind {
        None => CompletionItemKind::Keyword,
        Some(SymbolKind::Function | SymbolKind::Macro) => CompletionItemKind::Function,
        Some(SymbolKind::Type) => CompletionItemKind::Class,
        Some(SymbolKind::Protocol) => CompletionItemKind::Interface,
        Some(SymbolKind::Method) => CompletionItemKind::Method,
        Some(SymbolKind::Attribute) => CompletionItemKind::Field,
        Some(SymbolKind::Constant) => CompletionItemKind::Constant,
        Some(SymbolKind::Parameter | SymbolKind::Variable | SymbolKind::Receiver) => {
            CompletionItemKind::Variable
        }
    }
}

pub(super) fn formatting(
    project: &Checked<'_>,
    params: DocumentFormattingParams,
) -> Option<Vec<TextEdit>> {
    let positions = Subject::new(project, &params.text_document.uri)?.positions;
    Some(positions.edits(hulk_ide::format(positions.text)?))
}

impl From<RenameError> for Refusal {
    fn from(error: RenameError) -> Refusal {
        Refusal { code: ErrorCode::RequestFailed, message: error.to_string() }
    }
}

pub(super) fn prepare_rename(
    project: &Checked<'_>,
    params: PrepareRenameParams,
) -> Result<Option<PrepareRenameResult>, Refusal> {
    let at = Subject::at(project, &params.text_document_position_params);
    let (subject, offset) = at.ok_or(RenameError::NoSymbol)?;
    let range = subject.analysis.prepare_rename(subject.file, offset)?;
    Ok(Some(subject.positions.range(range).into()))
}

pub(super) fn rename(
    project: &Checked<'_>,
    params: RenameParams,
) -> Result<Option<WorkspaceEdit>, Refusal> {
    let at = Subject::at(project, &params.text_document_position_params);
    let (subject, offset) = at.ok_or(RenameError::NoSymbol)?;
    let edits = subject.analysis.rename(subject.file, offset, &params.new_name)?;
    Ok(Some(workspace_edit(&mut project.locator(), edits)))
}

fn workspace_edit(
    locator: &mut Locator<'_>,
    files: impl IntoIterator<Item = (SourceFile, Vec<Edit>)>,
) -> WorkspaceEdit {
    let changes = files.into_iter().map(|(file, edits)| {
        let (uri, positions) = locator.file(file);
        (uri.clone(), positions.edits(edits))
    });
    WorkspaceEdit { changes: Some(changes.collect()), ..WorkspaceEdit::default() }
}

pub(super) fn code_actions(
    project: &Checked<'_>,
    params: CodeActionParams,
) -> Option<Vec<CodeActionResponse>> {
    let (file, analysis) = project.file(&params.text_document.uri)?;
    let mut locator = project.locator();
    let range = locator.file(file).1.text_range(params.range);
    let text = file.text(project.db);

    let mut actions = Vec::new();
    for diagnostic in &project.report.diagnostics {
        let span = diagnostic.primary.span;
        let is_here = span.file == file && span.range.intersect(range).is_some();
        let Some(Suggestion { span, replacement }) =
            diagnostic.suggestion.clone().filter(|_| is_here)
        else {
            continue;
        };
        actions.push(CodeAction {
            title: fix_title(&span.file.text(project.db)[span.range], &replacement),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostics::convert(diagnostic, &mut locator)]),
            is_preferred: Some(true),
            edit: Some(workspace_edit(
                &mut locator,
                [(span.file, vec![Edit { range: span.range, replacement }])],
            )),
            ..CodeAction::default()
        });
    }

    let hints = analysis.map(|analysis| analysis.type_hints(file, range)).unwrap_or_default();
    let annotations: Vec<(TextRange, Edit)> =
        hints.iter().filter_map(|hint| Some((hint.name, hint.edit()?))).collect();
    let title = match &annotations[..] {
        [] => None,
        [(name, edit)] => {
            Some(format!("Write out the type of `{}`{}", &text[*name], edit.replacement))
        }
        several => Some(format!("Write out {} inferred types", several.len())),
    };
    let edits = annotations.into_iter().map(|(_, edit)| edit).collect();
    actions.extend(title.map(|title| CodeAction {
        title,
        kind: Some(CodeActionKind::RefactorRewrite),
        edit: Some(workspace_edit(&mut locator, [(file, edits)])),
        ..CodeAction::default()
    }));

    let is_wanted = |action: &CodeAction| match (&params.context.only, &action.kind) {
        (Some(only), Some(kind)) => only.iter().any(|it| kind.as_str().starts_with(it.as_str())),
        _ => true,
    };
    Some(actions.into_iter().filter(is_wanted).map(Into::into).collect())
}

fn fix_title(old: &str, new: &str) -> String {
    let quoted = |code: &str| {
        let words = code.split_whitespace().collect::<Vec<_>>().join(" ");
        let shown: String = words.chars().take(LONGEST_QUOTATION).collect();
        format!("`{shown}{}`", if shown.len() < words.len() { "…" } else { "" })
    };
    match (old, new) {
        ("", _) => format!("Insert {}", quoted(new)),
        (_, "") => format!("Remove {}", quoted(old)),
        _ => format!("Change to {}", quoted(new)),
    }
}

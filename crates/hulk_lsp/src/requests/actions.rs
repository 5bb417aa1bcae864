//! Code actions: the fixes of diagnostics, and writing out inferred types.

use gen_lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Command};
use hulk_ide::Edit;
use hulk_source::{Suggestion, TextRange};
use serde_json::json;

use crate::capabilities::ActionForm;
use crate::checked::Checked;
use crate::diagnostics;
use crate::edits::workspace_edit;

/// How a client that takes no edit inside an action has one made. Its arguments are the edit, and
/// the revision of the documents that it was made for.
pub(crate) const APPLY_EDIT_COMMAND: &str = "hulk.applyEdit";

/// Longer code makes no title for a menu.
const LONGEST_QUOTATION: usize = 40;

pub(super) fn code_actions(
    project: &Checked<'_>,
    params: CodeActionParams,
) -> Option<Vec<CodeActionResponse>> {
    let (file, program) = project.file(&params.text_document.uri)?;
    let analysis = project.analysis(program);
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
            is_preferred: project.client.takes_preferred_actions.then_some(true),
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
    Some(actions.into_iter().filter(is_wanted).filter_map(|it| offer(project, it)).collect())
}

/// `None` for a client that has no way to take the edit.
fn offer(project: &Checked<'_>, action: CodeAction) -> Option<CodeActionResponse> {
    match project.client.actions {
        ActionForm::Literal => Some(action.into()),
        ActionForm::Command => {
            let arguments = Some(vec![json!(action.edit), json!(project.documents.revision())]);
            let command = APPLY_EDIT_COMMAND.to_owned();
            Some(Command { title: action.title, tooltip: None, command, arguments }.into())
        }
        ActionForm::Unsupported => None,
    }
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

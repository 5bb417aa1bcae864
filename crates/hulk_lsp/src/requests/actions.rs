//! Code actions: the fixes of diagnostics, and writing out inferred types.

use std::collections::BTreeMap;

use gen_lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Command};
use hulk_ide::Edit;
use hulk_project::Program;
use hulk_source::{
    Database, Diagnostic, Fix, SourceFile, TextRange, TextSize, common_ends, with_line_ends_of,
};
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

/// Each fix costs a check, and a selection can hold a thousand diagnostics.
const MOST_FIXES_TRIED: usize = 16;

pub(super) fn code_actions(
    project: &Checked<'_>,
    params: CodeActionParams,
) -> Option<Vec<CodeActionResponse>> {
    let (file, program) = project.file(&params.text_document.uri)?;
    let range = project.locator().file(file).1.text_range(params.range);
    // Kinds are paths: asking for `source` is asking for `source.fixAll` too.
    let is_named = |kind: CodeActionKind| {
        let only = params.context.only.as_ref()?;
        let is_below = |wanted: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(wanted.as_str());
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        Some(only.iter().any(is_below))
    };
    let mut actions = Vec::new();
    if is_named(CodeActionKind::QuickFix) != Some(false) {
        actions.extend(quick_fixes(project, program, file, range));
    }
    if is_named(CodeActionKind::RefactorRewrite) != Some(false) {
        actions.extend(write_out_types(project, program, file, range));
    }
    // Editors ask for the others at each move of the cursor, which this is too slow for.
    if is_named(CodeActionKind::SourceFixAll) == Some(true) {
        actions.extend(fix_all(project, program, file));
    }
    Some(actions.into_iter().filter_map(|action| offer(project, action)).collect())
}

fn quick_fixes(
    project: &Checked<'_>,
    program: &Program,
    file: SourceFile,
    range: TextRange,
) -> Vec<CodeAction> {
    let here = project
        .diagnostics_of(file)
        .iter()
        .filter(|it| it.primary.span.range.intersect(range).is_some());
    let fixes =
        here.flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (&**diagnostic, fix)));
    let proven = project.prover.proven(project.db, program, fixes.take(MOST_FIXES_TRIED).collect());

    let mut locator = project.locator();
    let titles =
        Vec::from_iter(proven.iter().map(|(diagnostic, fix)| title(project.db, diagnostic, fix)));
    let mut actions = Vec::new();
    for (&(diagnostic, fix), title) in proven.iter().zip(&titles) {
        let is_ambiguous = titles.iter().filter(|other| *other == title).count() > 1;
        let title = match fix.edits.first().filter(|_| is_ambiguous) {
            Some(edit) => format!("{title} (at {})", edit.span.start(project.db)),
            None => title.clone(),
        };
        // An editor applies the preferred fix without showing a menu.
        let rivals = proven.iter().filter(|it| std::ptr::eq(it.0, diagnostic) && it.1.is_certain());
        let is_preferred = fix.is_certain() && rivals.count() == 1;
        actions.push(CodeAction {
            title,
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![diagnostics::convert(diagnostic, &mut locator)]),
            is_preferred: project.client.takes_preferred_actions.then_some(is_preferred),
            edit: Some(workspace_edit(&mut locator, edits_by_file(project.db, fix))),
            ..CodeAction::default()
        });
    }
    actions
}

/// In order, and with the line ends of each file.
fn edits_by_file(db: &Database, fix: &Fix) -> BTreeMap<SourceFile, Vec<Edit>> {
    let mut edits = Vec::from_iter(&fix.edits);
    edits.sort_by_key(|edit| (edit.span.range.start(), edit.span.range.end()));
    let mut files = BTreeMap::<_, Vec<_>>::new();
    for edit in edits {
        let replacement = with_line_ends_of(edit.span.file.text(db), &edit.replacement);
        files.entry(edit.span.file).or_default().push(Edit { range: edit.span.range, replacement });
    }
    files
}

fn write_out_types(
    project: &Checked<'_>,
    program: &Program,
    file: SourceFile,
    range: TextRange,
) -> Option<CodeAction> {
    let hints = hulk_ide::analyse(project.db, program.compilation()).type_hints(file, range);
    let annotations =
        Vec::from_iter(hints.iter().filter_map(|hint| Some((hint.name, hint.edit()?))));
    let title = match &annotations[..] {
        [] => return None,
        [(name, edit)] => {
            format!("Write out the type of `{}`{}", &file.text(project.db)[*name], edit.replacement)
        }
        several => format!("Write out {} inferred types", several.len()),
    };
    let edits = annotations.into_iter().map(|(_, edit)| edit).collect();
    Some(CodeAction {
        title,
        kind: Some(CodeActionKind::RefactorRewrite),
        edit: Some(workspace_edit(&mut project.locator(), [(file, edits)])),
        ..CodeAction::default()
    })
}

/// What `hulk fix` would write, if it could change only this file. Editors can run it on saving.
fn fix_all(project: &Checked<'_>, program: &Program, file: SourceFile) -> Option<CodeAction> {
    project.diagnostics_of(file).iter().find(|it| it.has_certain_fix())?;
    let others = program.files().filter(|other| *other != file);
    let frozen = Vec::from_iter(others.map(|other| other.path(project.db).to_owned()));
    let new = project.workspace.mend(program, &frozen).ok()?.rewrites.pop()?.new;
    let edit = changed_lines(file.text(project.db), &new);
    Some(CodeAction {
        title: "Apply every fix whose meaning is not in doubt".to_owned(),
        kind: Some(CodeActionKind::SourceFixAll),
        edit: Some(workspace_edit(&mut project.locator(), [(file, vec![edit])])),
        ..CodeAction::default()
    })
}

/// One edit, from the first line that differs to the last.
fn changed_lines(old: &str, new: &str) -> Edit {
    let (same_start, same_end) = common_ends(old, new);
    let is_line_feed = |byte: &u8| *byte == b'\n';
    let (before, after) = (&old.as_bytes()[..same_start], &old.as_bytes()[old.len() - same_end..]);
    let start = before.iter().rposition(is_line_feed).map_or(0, |at| at + 1);
    let kept = after.iter().position(is_line_feed).map_or(0, |at| after.len() - at - 1);
    let range = TextRange::new(TextSize::of(&old[..start]), TextSize::of(&old[..old.len() - kept]));
    Edit { range, replacement: new[start..new.len() - kept].to_owned() }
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

fn title(db: &Database, diagnostic: &Diagnostic, fix: &Fix) -> String {
    let ([edit], None) = (&fix.edits[..], &fix.title) else {
        return diagnostic.title_of(fix).to_owned();
    };
    let (old, new) = (&edit.span.file.text(db)[edit.span.range], edit.replacement.as_str());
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

//! Renames a symbol in its program, and in every program that shares one of the edited files.

use std::collections::{BTreeMap, HashSet};

use gen_lsp_types::{PrepareRenameParams, PrepareRenameResult, RenameParams, WorkspaceEdit};
use hulk_ide::{Edit, RenameError};
use hulk_source::{SourceFile, TextSize};
use lsp_server::ErrorCode;

use super::{Refusal, Subject};
use crate::checked::Checked;
use crate::edits::workspace_edit;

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
    let mut pending = subject.analysis.rename(subject.file, offset, &params.new_name)?;

    let mut renamed = HashSet::new();
    // A shared file is edited once, under the first of its paths.
    let mut by_file = BTreeMap::<SourceFile, BTreeMap<TextSize, Edit>>::new();
    let places = |(file, edits): &(SourceFile, Vec<Edit>)| {
        Vec::from_iter(edits.iter().map(|edit| (*file, edit.range.start())))
    };
    renamed.extend(pending.iter().flat_map(places));
    while let Some((file, edits)) = pending.pop() {
        let sharers = project.in_every_program(file);
        for &(file, program) in &sharers {
            let analysis = project.analysis(program);
            for offset in edits.iter().map(|edit| edit.range.start()) {
                if renamed.insert((file, offset)) && analysis.prepare_rename(file, offset).is_ok() {
                    let more = analysis.rename(file, offset, &params.new_name)?;
                    renamed.extend(more.iter().flat_map(places));
                    pending.extend(more);
                }
            }
        }
        let known = by_file.entry(sharers.first().map_or(file, |first| first.0)).or_default();
        known.extend(edits.into_iter().map(|edit| (edit.range.start(), edit)));
    }
    let files = by_file.into_iter().map(|(file, edits)| (file, edits.into_values().collect()));
    Ok(Some(workspace_edit(&mut project.locator(), files)))
}

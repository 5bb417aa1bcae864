//! Edits as the client takes them. Every answer that may change another file is made here.

use gen_lsp_types::{
    OptionalVersionedTextDocumentIdentifier, TextDocumentEdit, TextDocumentIdentifier,
    WorkspaceEdit,
};
use hulk_ide::Edit;
use hulk_source::SourceFile;

use crate::checked::Locator;

/// Where it can, this names the version of each open document, so that the client refuses the edits
/// if the user has typed since.
pub(crate) fn workspace_edit(
    locator: &mut Locator<'_>,
    files: impl IntoIterator<Item = (SourceFile, Vec<Edit>)>,
) -> WorkspaceEdit {
    let project = locator.project;
    let mut changes = Vec::new();
    for (file, edits) in files {
        let version = project.version_to_edit(file);
        let (uri, positions) = locator.file(file);
        changes.push((uri.clone(), version, positions.edits(edits)));
    }
    if !project.client.takes_versioned_edits {
        let changes = changes.into_iter().map(|(uri, _, edits)| (uri, edits));
        return WorkspaceEdit { changes: Some(changes.collect()), ..WorkspaceEdit::default() };
    }
    changes.sort_by(|a, b| a.0.0.cmp(&b.0.0));
    let versioned = changes.into_iter().map(|(uri, version, edits)| {
        let text_document_identifier = TextDocumentIdentifier { uri };
        let text_document =
            OptionalVersionedTextDocumentIdentifier { version, text_document_identifier };
        TextDocumentEdit { text_document, edits: edits.into_iter().map(Into::into).collect() }
            .into()
    });
    WorkspaceEdit { document_changes: Some(versioned.collect()), ..WorkspaceEdit::default() }
}

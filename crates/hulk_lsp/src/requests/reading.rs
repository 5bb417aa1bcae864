//! The requests that explain code, and those that lead through it.

use gen_lsp_types::{
    ActiveParameter, Definition, DefinitionParams, DefinitionResponse, DocumentHighlight,
    DocumentHighlightParams, Hover, HoverParams, InlayHint, InlayHintKind, InlayHintParams,
    Location, MarkupContent, MarkupKind, ParameterInformation, ParameterInformationLabel,
    ReferenceParams, SignatureHelp, SignatureHelpParams, SignatureInformation,
};
use hulk_ide::Role;

use super::Subject;
use crate::checked::Checked;

/// A longer type would push the code out of sight. Hovering shows all of it.
const LONGEST_HINT: usize = 40;

pub(super) fn hover(project: &Checked<'_>, params: HoverParams) -> Option<Hover> {
    let (subject, offset) = Subject::at(project, &params.text_document_position_params)?;
    let hover = subject.analysis.hover(subject.file, offset)?;
    let kind = project.client.hover_markup.clone();
    let code = match kind {
        MarkupKind::Markdown => {
            format!("```{}\n{}\n```", subject.analysis.language().name(), hover.signature)
        }
        _ => hover.signature,
    };
    let parts: Vec<_> = [code].into_iter().chain(hover.documentation).chain(hover.reason).collect();
    let range = Some(subject.positions.range(hover.range));
    Some(Hover { contents: MarkupContent { kind, value: parts.join("\n\n") }.into(), range })
}

pub(super) fn inlay_hints(
    project: &Checked<'_>,
    params: InlayHintParams,
) -> Option<Vec<InlayHint>> {
    let Subject { analysis, file, positions } = Subject::new(project, &params.text_document.uri)?;
    let hints = analysis.type_hints(file, positions.text_range(params.range)).into_iter();
    let hints = hints.map(|hint| {
        let mut label: String = hint.annotation.chars().take(LONGEST_HINT).collect();
        label.extend((label.len() < hint.annotation.len()).then_some('…'));
        InlayHint {
            position: positions.position(hint.offset),
            label: label.into(),
            kind: Some(InlayHintKind::Type),
            text_edits: hint.edit().map(|edit| positions.edits([edit])),
            tooltip: None,
            padding_left: None,
            padding_right: None,
            data: None,
        }
    });
    Some(hints.collect())
}

pub(super) fn signature_help(
    project: &Checked<'_>,
    params: SignatureHelpParams,
) -> Option<SignatureHelp> {
    let (subject, offset) = Subject::at(project, &params.text_document_position_params)?;
    let help = subject.analysis.signature_help(subject.file, offset)?;
    let units = |end: usize| help.signature[..end].encode_utf16().count() as u32;
    let parameters = help.params.iter().map(|param| ParameterInformation {
        label: match project.client.takes_label_offsets {
            true => ParameterInformationLabel::Tuple((units(param.start), units(param.end))),
            false => help.signature[param.clone()].into(),
        },
        documentation: None,
    });
    let signature = SignatureInformation {
        parameters: Some(parameters.collect()),
        label: help.signature,
        documentation: help.documentation.map(|value| {
            match project.client.signature_markup.clone() {
                kind @ MarkupKind::Markdown => MarkupContent { kind, value }.into(),
                _ => value.into(),
            }
        }),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(ActiveParameter::Int(help.active as u32)),
    })
}

pub(super) fn definition(
    project: &Checked<'_>,
    params: DefinitionParams,
) -> Option<DefinitionResponse> {
    let (subject, offset) = Subject::at(project, &params.text_document_position_params)?;
    let mut locator = project.locator();
    let spans = subject.analysis.definitions(subject.file, offset).into_iter();
    Some(Definition::LocationList(spans.map(|span| locator.location(span)).collect()).into())
}

pub(super) fn references(project: &Checked<'_>, params: ReferenceParams) -> Option<Vec<Location>> {
    let (subject, offset) = Subject::at(project, &params.text_document_position_params)?;
    let mut locator = project.locator();
    let mut references = subject.analysis.references(subject.file, offset);
    references.retain(|it| params.context.include_declaration || it.role != Role::Declaration);
    Some(references.iter().map(|it| locator.location(it.span)).collect())
}

pub(super) fn document_highlights(
    project: &Checked<'_>,
    params: DocumentHighlightParams,
) -> Option<Vec<DocumentHighlight>> {
    let (subject, offset) = Subject::at(project, &params.text_document_position_params)?;
    let found = subject.analysis.namings_in_file(subject.file, offset).into_iter();
    let ranges = found.map(|it| subject.positions.range(it.span.range));
    Some(ranges.map(|range| DocumentHighlight { range, kind: None }).collect())
}

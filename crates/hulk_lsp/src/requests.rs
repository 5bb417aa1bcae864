//! Routes each request to its handler. A handler only translates: `hulk_ide` finds the answer.

mod actions;
mod editing;
mod reading;
mod renaming;
mod symbols;

use gen_lsp_types::{self as lsp, Request, TextDocumentPositionParams, Uri};
use hulk_ide::Analysis;
use hulk_source::{SourceFile, TextSize};
use lsp_server::ErrorCode;
use serde_json::Value;

pub(crate) use actions::APPLY_EDIT_COMMAND;
pub(crate) use symbols::{TOKEN_MODIFIERS, TOKEN_TYPES};

use crate::checked::Checked;
use crate::positions::Positions;

pub(crate) struct Refusal {
    pub(crate) code: ErrorCode,
    pub(crate) message: String,
}

pub(crate) fn answer(
    project: &mut Checked<'_>,
    method: &str,
    params: &Value,
) -> Result<Value, Refusal> {
    if let Some(uri) = params["textDocument"]["uri"].as_str() {
        project.prefer(&uri.into());
    }
    let call = Call { project, method, params };
    (call.on::<lsp::HoverRequest>(reading::hover))
        .or_else(|| call.on::<lsp::InlayHintRequest>(reading::inlay_hints))
        .or_else(|| call.on::<lsp::SignatureHelpRequest>(reading::signature_help))
        .or_else(|| call.on::<lsp::DefinitionRequest>(reading::definition))
        .or_else(|| call.on::<lsp::ReferencesRequest>(reading::references))
        .or_else(|| call.on::<lsp::DocumentHighlightRequest>(reading::document_highlights))
        .or_else(|| call.on::<lsp::DocumentSymbolRequest>(symbols::document_symbols))
        .or_else(|| call.on::<lsp::WorkspaceSymbolRequest>(symbols::workspace_symbols))
        .or_else(|| call.on::<lsp::SemanticTokensRequest>(symbols::semantic_tokens))
        .or_else(|| call.on::<lsp::CompletionRequest>(editing::completion))
        .or_else(|| call.on::<lsp::CodeActionRequest>(actions::code_actions))
        .or_else(|| call.on::<lsp::DocumentFormattingRequest>(editing::formatting))
        .or_else(|| call.on_refusable::<lsp::PrepareRenameRequest>(renaming::prepare_rename))
        .or_else(|| call.on_refusable::<lsp::RenameRequest>(renaming::rename))
        .unwrap_or_else(|| {
            let message = format!("`{method}` is not supported");
            Err(Refusal { code: ErrorCode::MethodNotFound, message })
        })
}

struct Call<'a> {
    project: &'a Checked<'a>,
    method: &'a str,
    params: &'a Value,
}

impl Call<'_> {
    /// `None` if the call is of another method.
    fn on<R: Request>(
        &self,
        handler: fn(&Checked<'_>, R::Params) -> R::Result,
    ) -> Option<Result<Value, Refusal>> {
        self.on_refusable::<R>(|project, params| Ok(handler(project, params)))
    }

    fn on_refusable<R: Request>(
        &self,
        handler: impl FnOnce(&Checked<'_>, R::Params) -> Result<R::Result, Refusal>,
    ) -> Option<Result<Value, Refusal>> {
        (self.method == R::METHOD.as_str()).then(|| {
            let params = serde_json::from_value(self.params.clone()).map_err(|error| Refusal {
                code: ErrorCode::InvalidParams,
                message: error.to_string(),
            })?;
            Ok(serde_json::json!(handler(self.project, params)?))
        })
    }
}

/// The file that a request is about.
struct Subject<'a> {
    analysis: Box<dyn Analysis + 'a>,
    file: SourceFile,
    positions: Positions<'a>,
}

impl<'a> Subject<'a> {
    fn new(project: &Checked<'a>, uri: &Uri) -> Option<Subject<'a>> {
        let (file, program) = project.file(uri)?;
        let analysis = project.analysis(program);
        Some(Subject { analysis, file, positions: Positions::of_file(project.db, file) })
    }

    fn at(
        project: &Checked<'a>,
        at: &TextDocumentPositionParams,
    ) -> Option<(Subject<'a>, TextSize)> {
        let subject = Subject::new(project, &at.text_document.uri)?;
        let offset = subject.positions.offset(at.position);
        Some((subject, offset))
    }
}

//! What the server and the client tell each other at the start.

use std::path::PathBuf;

use gen_lsp_types::{MarkupKind, Uri};
use serde_json::{Value, json};

use crate::requests::{APPLY_EDIT_COMMAND, TOKEN_MODIFIERS, TOKEN_TYPES};
use crate::uri;

/// What a client has announced. It gets nothing newer than the protocol's first version otherwise.
///
/// This is picked out of the JSON, so that an oddity elsewhere in that huge object cannot keep the
/// server from starting.
pub(crate) struct Client {
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) watches_files: bool,
    /// The requests with which it can be told to ask again for what it shows in other documents.
    pub(crate) refreshes: Vec<&'static str>,
    pub(crate) takes_versioned_edits: bool,
    pub(crate) takes_related_information: bool,
    pub(crate) takes_symbol_trees: bool,
    pub(crate) takes_label_offsets: bool,
    pub(crate) takes_preferred_actions: bool,
    /// Constants are the one kind of completion of ours that came later.
    pub(crate) knows_constants: bool,
    pub(crate) hover_markup: MarkupKind,
    pub(crate) signature_markup: MarkupKind,
    pub(crate) actions: ActionForm,
    prepares_renames: bool,
}

/// How a client can be given a code action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ActionForm {
    /// With its edit inside.
    Literal,
    /// As a command, upon which the server asks the client to apply the edit.
    Command,
    Unsupported,
}

impl Default for Client {
    fn default() -> Client {
        Client::new(&Value::Null)
    }
}

impl Client {
    pub(crate) fn new(initialize: &Value) -> Client {
        let workspace = &initialize["capabilities"]["workspace"];
        let document = &initialize["capabilities"]["textDocument"];
        let signature = &document["signatureHelp"]["signatureInformation"];
        let refreshes = [
            ("inlayHint", "workspace/inlayHint/refresh"),
            ("semanticTokens", "workspace/semanticTokens/refresh"),
        ];
        let refreshes =
            refreshes.into_iter().filter(|(name, _)| workspace[name]["refreshSupport"] == true);
        let actions = if document["codeAction"]["codeActionLiteralSupport"].is_object() {
            ActionForm::Literal
        } else if workspace["applyEdit"] == true {
            ActionForm::Command
        } else {
            ActionForm::Unsupported
        };
        Client {
            folders: folders(initialize),
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            refreshes: refreshes.map(|(_, method)| method).collect(),
            takes_versioned_edits: workspace["workspaceEdit"]["documentChanges"] == true,
            takes_related_information: document["publishDiagnostics"]["relatedInformation"] == true,
            takes_symbol_trees: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            takes_label_offsets: signature["parameterInformation"]["labelOffsetSupport"] == true,
            takes_preferred_actions: document["codeAction"]["isPreferredSupport"] == true,
            // A client that lists its kinds promises to bear with any other.
            knows_constants: document["completion"]["completionItemKind"]["valueSet"].is_array(),
            hover_markup: markup(&document["hover"]["contentFormat"]),
            signature_markup: markup(&signature["documentationFormat"]),
            actions,
            prepares_renames: document["rename"]["prepareSupport"] == true,
        }
    }
}

/// From the newest of the three fields that the client has filled in.
fn folders(initialize: &Value) -> Vec<PathBuf> {
    let path = |uri: &Value| uri::to_path(&Uri::from(uri.as_str()?));
    match initialize["workspaceFolders"].as_array().filter(|folders| !folders.is_empty()) {
        Some(folders) => folders.iter().filter_map(|folder| path(&folder["uri"])).collect(),
        None => {
            let root_path = initialize["rootPath"].as_str().map(PathBuf::from);
            Vec::from_iter(path(&initialize["rootUri"]).or(root_path.filter(|it| it.is_absolute())))
        }
    }
}

/// `formats` is in the client's order of preference.
fn markup(formats: &Value) -> MarkupKind {
    let mut formats = formats.as_array().into_iter().flatten();
    match formats.find(|format| *format == "markdown" || *format == "plaintext") {
        Some(format) if format == "markdown" => MarkupKind::Markdown,
        _ => MarkupKind::PlainText,
    }
}

pub(crate) fn initialize_result(client: &Client) -> Value {
    const INCREMENTAL: u8 = 2;
    let mut result = json!({
        "serverInfo": { "name": "hulk", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "hoverProvider": true,
            "inlayHintProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": true,
            "completionProvider": { "triggerCharacters": ["."] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
                "full": true,
            },
            "documentFormattingProvider": true,
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    });
    let capabilities = &mut result["capabilities"];
    if client.prepares_renames {
        capabilities["renameProvider"] = json!({ "prepareProvider": true });
    }
    match client.actions {
        ActionForm::Literal => {
            let kinds = ["quickfix", "refactor.rewrite", "source.fixAll"];
            capabilities["codeActionProvider"] = json!({ "codeActionKinds": kinds });
        }
        ActionForm::Command => {
            capabilities["codeActionProvider"] = json!(true);
            capabilities["executeCommandProvider"] = json!({ "commands": [APPLY_EDIT_COMMAND] });
        }
        ActionForm::Unsupported => {}
    }
    result
}

/// Asks for all changes on disk: a moved directory is reported under its own name alone.
pub(crate) fn watch_registration() -> Value {
    json!({
        "registrations": [{
            "id": "files",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": [{ "globPattern": "**/*" }] },
        }],
    })
}

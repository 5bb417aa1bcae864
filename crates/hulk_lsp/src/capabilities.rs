//! What the server and the client tell each other at the start.

use std::path::PathBuf;

use gen_lsp_types::Uri;
use serde_json::{Value, json};

use crate::requests::{TOKEN_MODIFIERS, TOKEN_TYPES};
use crate::uri;

/// The little that matters of a client. It is picked out of the JSON, so that an oddity elsewhere
/// in that huge object cannot keep the server from starting.
pub(crate) struct Client {
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) watches_files: bool,
    /// The requests with which it can be told to ask again for what it shows in other documents.
    pub(crate) refreshes: Vec<&'static str>,
}

impl Client {
    pub(crate) fn new(initialize: &Value) -> Client {
        let mut folders: Vec<&Value> = initialize["workspaceFolders"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|it| &it["uri"])
            .collect();
        if folders.is_empty() {
            folders.push(&initialize["rootUri"]);
        }
        let path = |folder: &Value| uri::to_path(&Uri::from(folder.as_str()?));
        let workspace = &initialize["capabilities"]["workspace"];
        let refreshes = [
            ("inlayHint", "workspace/inlayHint/refresh"),
            ("semanticTokens", "workspace/semanticTokens/refresh"),
        ];
        let refreshes =
            refreshes.into_iter().filter(|(name, _)| workspace[name]["refreshSupport"] == true);
        Client {
            folders: folders.into_iter().filter_map(path).collect(),
            watches_files: workspace["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            refreshes: refreshes.map(|(_, method)| method).collect(),
        }
    }
}

pub(crate) fn initialize_result() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": "hulk", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL, "save": true },
            "hoverProvider": true,
            "inlayHintProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentHighlightProvider": true,
            "renameProvider": { "prepareProvider": true },
            "completionProvider": { "triggerCharacters": ["."] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": TOKEN_MODIFIERS },
                "full": true,
            },
            "documentFormattingProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix", "refactor.rewrite"] },
            "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
        },
    })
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

//! Speaks the protocol to a real `hulk lsp`.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Client {
    pub(super) sandbox: Sandbox,
    /// What the server has asked or told, other than diagnostics.
    pub(super) heard: Vec<Value>,
    /// Every notification of diagnostics, in order.
    pub(super) published: Vec<Value>,
    process: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    /// The latest, by URI.
    diagnostics: BTreeMap<String, Value>,
    counter: i64,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|count| *count > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

/// All that the server asks about, except for versioned edits.
pub(super) fn modern_capabilities() -> Value {
    json!({
        "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } },
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "signatureHelp": { "signatureInformation": {
                "documentationFormat": ["markdown"],
                "parameterInformation": { "labelOffsetSupport": true },
            } },
            "completion": { "completionItemKind": { "valueSet": [] } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
            "rename": { "prepareSupport": true },
        },
    })
}

impl Client {
    /// Returns the server's capabilities.
    pub(super) fn initialize(&mut self, folder: Option<&str>, capabilities: Value) -> Value {
        let params =
            json!({ "rootUri": folder.map(|it| self.uri(it)), "capabilities": capabilities });
        let result = self.request("initialize", params);
        self.notify("initialized", json!({}));
        result["capabilities"].clone()
    }

    /// Starts a server whose workspace is the directory `root` of a sandbox with these files.
    pub(super) fn new(files: &[(&str, &str)]) -> Client {
        Client::with(files, |_| {})
    }

    pub(super) fn with(files: &[(&str, &str)], configure: impl FnOnce(&mut Command)) -> Client {
        let mut client = Client::uninitialized(files, configure);
        let params = json!({ "rootUri": client.uri(""), "capabilities": modern_capabilities() });
        assert_eq!(client.request("initialize", params)["serverInfo"]["name"], "hulk");
        client.notify("initialized", json!({}));
        client
    }

    pub(super) fn uninitialized(
        files: &[(&str, &str)],
        configure: impl FnOnce(&mut Command),
    ) -> Client {
        let sandbox = Sandbox::new(&[("root/.keep", "")]);
        files.iter().for_each(|(name, text)| sandbox.write(&format!("root/{name}"), text));
        let mut command = sandbox.command("lsp");
        configure(command.stdin(Stdio::piped()).stdout(Stdio::piped()));
        let mut process = command.spawn().unwrap();
        let (input, mut output) =
            (process.stdin.take().unwrap(), BufReader::new(process.stdout.take().unwrap()));
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        let (heard, published, diagnostics) = Default::default();
        Client { sandbox, heard, published, process, input, messages, diagnostics, counter: 0 }
    }

    /// Of a file in the workspace. What has a scheme is one already.
    pub(super) fn uri(&self, name: &str) -> String {
        match name.contains(':') {
            true => name.to_owned(),
            false => format!("file://{}/{name}", self.sandbox.path("root").display()),
        }
    }

    pub(super) fn send_raw(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    pub(super) fn send_text(&mut self, text: &str) {
        self.send_raw(format!("Content-Length: {}\r\n\r\n{text}", text.len()).as_bytes());
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.send_text(
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        );
    }

    /// Waits for one message, and returns it if it is a response.
    fn receive(&mut self) -> Option<Value> {
        let message = self.messages.recv_timeout(PATIENCE).expect("the server says something");
        match message["method"].as_str() {
            None => return Some(message),
            Some("textDocument/publishDiagnostics") => {
                let params = &message["params"];
                self.published.push(params.clone());
                self.diagnostics.insert(params["uri"].as_str().unwrap().into(), params.clone());
            }
            Some(_) => self.heard.push(message),
        }
        None
    }

    pub(super) fn next_response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive()).flatten().next().unwrap()
    }

    /// The whole response.
    pub(super) fn call(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.send_text(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        let response = self.next_response();
        assert_eq!(response["id"], id);
        response
    }

    #[track_caller]
    pub(super) fn request(&mut self, method: &str, params: Value) -> Value {
        let response = self.call(method, params);
        response.get("result").unwrap_or_else(|| panic!("{method}: {response}")).clone()
    }

    /// Parameters that serve every request about a place in a file, or about all of it.
    pub(super) fn at(&self, name: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1, "isRetrigger": false },
            "options": { "tabSize": 4, "insertSpaces": true },
            "newName": "fresh",
        })
    }

    #[track_caller]
    pub(super) fn ask(&mut self, method: &str, name: &str, line: u32, character: u32) -> Value {
        self.request(&format!("textDocument/{method}"), self.at(name, line, character))
    }

    pub(super) fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "plaintext", text);
    }

    pub(super) fn open_as(&mut self, name: &str, language: &str, text: &str) {
        let item =
            json!({ "uri": self.uri(name), "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Sends `didSave` or `didClose`.
    pub(super) fn tell(&mut self, event: &str, name: &str) {
        let params = json!({ "textDocument": { "uri": self.uri(name) } });
        self.notify(&format!("textDocument/{event}"), params);
    }

    /// Returns the new version.
    pub(super) fn change(&mut self, name: &str, changes: Value) -> i64 {
        self.counter += 1;
        let document = json!({ "uri": self.uri(name), "version": self.counter });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
        self.counter
    }

    /// Waits until the last diagnostics of a file have these codes, and returns their notification.
    #[track_caller]
    pub(super) fn await_codes(&mut self, name: &str, codes: &[&str]) -> Value {
        self.await_diagnostics(name, |params| {
            params["diagnostics"].as_array().unwrap().iter().map(|it| &it["code"]).eq(codes)
        })
    }

    #[track_caller]
    pub(super) fn await_diagnostics(
        &mut self,
        name: &str,
        is_it: impl Fn(&Value) -> bool,
    ) -> Value {
        loop {
            match self.diagnostics.get(&self.uri(name)) {
                Some(params) if is_it(params) => return params.clone(),
                // A failing test shows what it printed.
                latest => println!("waiting on {name}: {latest:?}"),
            }
            assert_eq!(self.receive(), None);
        }
    }

    /// All that is shown, by URI, once the server has caught up.
    pub(super) fn settled_diagnostics(&mut self) -> BTreeMap<String, Value> {
        const MARKER: &str = "untitled:marker";
        self.open(MARKER, "");
        let version = self.change(MARKER, json!([{ "text": "" }]));
        self.await_diagnostics(MARKER, |it| it["version"] == version);
        self.ask("hover", MARKER, 0, 0);
        let all = self.diagnostics.iter().map(|(uri, it)| (uri.clone(), it["diagnostics"].clone()));
        all.filter(|(_, diagnostics)| *diagnostics != json!([])).collect()
    }

    pub(super) fn exit(&mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.process.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // These fail only if it has exited.
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

/// On one line.
pub(super) fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

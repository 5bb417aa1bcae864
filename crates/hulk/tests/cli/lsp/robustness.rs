//! Whatever a client sends gets an answer or an error, and the server goes on.

use serde_json::json;

use super::client::{Client, range};
use crate::sandbox::Sandbox;

const REQUESTS: [&str; 13] = [
    "hover",
    "inlayHint",
    "signatureHelp",
    "definition",
    "references",
    "documentHighlight",
    "documentSymbol",
    "semanticTokens/full",
    "completion",
    "codeAction",
    "formatting",
    "prepareRename",
    "rename",
];
const PARSE_ERROR: i32 = -32700;
const INVALID_REQUEST: i32 = -32600;
const METHOD_NOT_FOUND: i32 = -32601;
const INVALID_PARAMS: i32 = -32602;
const NOT_INITIALIZED: i32 = -32002;
const REQUEST_FAILED: i32 = -32803;

#[track_caller]
fn assert_serves(client: &mut Client) {
    client.open("alive.hulk", "print(1);");
    assert_eq!(client.ask("hover", "alive.hulk", 0, 0)["range"], range(0, 0, 5));
}

#[test]
fn malformed_messages_get_errors() {
    let mut client = Client::new(&[]);
    for (text, code, id) in [
        ("{", PARSE_ERROR, json!(null)),
        ("", PARSE_ERROR, json!(null)),
        ("[]", INVALID_REQUEST, json!(null)),
        (r#"{"id": 7, "method": 3}"#, INVALID_REQUEST, json!(7)),
        (r#"{"id": 1.5, "method": "shutdown"}"#, INVALID_REQUEST, json!(1.5)),
        (r#"{"id": "a", "method": "textDocument/unheardOf"}"#, METHOD_NOT_FOUND, json!("a")),
    ] {
        client.send_text(text);
        let response = client.next_response();
        assert_eq!((&response["error"]["code"], &response["id"]), (&json!(code), &id), "{text}");
    }
    for bytes in [
        &b"Content-Length: 2\r\n\r\n\xFF\xFE"[..],
        b"Content-Length: 99999999999999\r\n\r\n{}",
        b"junk\r\n\r\n",
    ] {
        client.send_raw(bytes);
        assert_eq!(client.next_response()["error"]["code"], PARSE_ERROR);
        assert_serves(&mut client);
    }
    for request in REQUESTS {
        let response = client.call(&format!("textDocument/{request}"), json!({ "position": -1 }));
        assert_eq!(response["error"]["code"], INVALID_PARAMS, "{request}");
    }
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    client.change("never-opened.hulk", json!([{ "text": "" }]));
    assert_serves(&mut client);
    assert!(client.heard.iter().any(|it| it["method"] == "window/logMessage"));
}

#[test]
fn every_request_takes_any_position_in_any_document() {
    let text = "type Ñ(x) {\r\n  f() => \"😀\" @ self.\r}\nnew Ñ(1).f(";
    let mut client = Client::new(&[]);
    client.open("a.hulk", text);
    let inside = (0..5).flat_map(|line| (0..24).map(move |character| ("a.hulk", line, character)));
    let outside = [
        ("a.hulk", u32::MAX, u32::MAX),
        ("absent.hulk", 0, 0),
        ("", 0, 0),
        ("http://x/a.hulk", 0, 0),
    ];
    for (name, line, character) in inside.chain(outside) {
        for request in REQUESTS {
            let response =
                client.call(&format!("textDocument/{request}"), client.at(name, line, character));
            let is_refused_rename =
                request.ends_with("ename") && response["error"]["code"] == REQUEST_FAILED;
            assert!(response.get("result").is_some() || is_refused_rename, "{request}: {response}");
        }
    }
}

#[test]
fn an_edit_outside_the_text_is_made_at_its_end() {
    let mut client = Client::new(&[]);
    client.open("a.hulk", "print(\r\n");
    let changes = json!([{ "range": range(0, 99, 50), "text": "PI" }, { "range": range(9, 0, 0), "text": ");" }]);
    let version = client.change("a.hulk", changes);
    assert_eq!(
        client.await_diagnostics("a.hulk", |it| it["version"] == version)["diagnostics"],
        json!([])
    );
    assert_eq!(client.ask("hover", "a.hulk", 0, 7)["range"], range(0, 6, 8));
}

#[test]
fn a_byte_order_mark_and_half_an_emoji_keep_their_columns() {
    let mut client = Client::new(&[]);
    let document =
        json!({ "uri": client.uri("a.hulk"), "languageId": "hulk", "version": 0, "text": "TEXT" });
    let message =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } });
    // The last escape is one of a backslash, in HULK too.
    let text = r#"\ufeff\"\ud83d\ud83d\ude00\ude00\\\\ud83d\" @ PI;"#;
    client.send_text(&message.to_string().replace("TEXT", text));
    client.await_codes("a.hulk", &[]);
    assert_eq!(client.ask("hover", "a.hulk", 0, 18)["range"], range(0, 17, 19));
}

#[test]
fn the_deepest_program_can_be_asked_about() {
    let mut client = Client::new(&[]);
    client.open("a.hulk", &format!("let a = 1 in a{};", " + a".repeat(9_000)));
    assert_eq!(client.ask("references", "a.hulk", 0, 13).as_array().unwrap().len(), 9_002);
    assert_eq!(client.ask("completion", "a.hulk", 0, 14)["items"][0]["label"], "a");
}

#[test]
fn a_request_that_is_cancelled_in_time_is_not_answered() {
    let mut client = Client::new(&[]);
    // The first request keeps the server busy until the rest has been read.
    let text: String = (0..3_000).map(|it| format!("function f{it}(x) => x + 1;\n")).collect();
    client.open("a.hulk", &text);
    let hover = |id| json!({ "id": id, "method": "textDocument/hover", "params": client.at("a.hulk", 0, 9) });
    let messages =
        [hover(100), hover(101), json!({ "method": "$/cancelRequest", "params": { "id": 101 } })];
    let framed = messages.map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len()));
    client.send_raw(framed.concat().as_bytes());
    assert!(client.next_response()["result"].is_object());
    assert_eq!(client.next_response()["error"]["code"], -32800);
}

#[test]
#[cfg(debug_assertions)]
fn a_bug_costs_one_answer() {
    const INTERNAL_ERROR: i32 = -32603;
    let mut client = Client::with(&[], |it| {
        _ = it.env("HULK_PANIC_ON", "boom").stderr(std::process::Stdio::null())
    });
    client.open("a.hulk", "boom");
    let response = client.call("textDocument/hover", client.at("a.hulk", 0, 0));
    assert_eq!(response["error"]["code"], INTERNAL_ERROR);
    client.change("a.hulk", json!([{ "text": "PI;" }]));
    assert_eq!(client.ask("hover", "a.hulk", 0, 0)["range"], range(0, 0, 2));
}

#[test]
fn a_session_has_a_start_and_an_end() {
    let mut client = Client::uninitialized(&[], |_| {});
    assert_eq!(client.call("shutdown", json!(null))["error"]["code"], NOT_INITIALIZED);
    client.request("initialize", json!(null));
    assert_eq!(client.call("initialize", json!({}))["error"]["code"], INVALID_REQUEST);
    assert_serves(&mut client);
    assert_eq!(client.request("shutdown", json!(null)), json!(null));
    assert_eq!(
        client.call("workspace/symbol", json!({ "query": "" }))["error"]["code"],
        INVALID_REQUEST
    );
    assert_eq!(client.exit(), Some(0));

    assert_eq!(Client::new(&[]).exit(), Some(1));
    assert_eq!(Sandbox::new(&[]).hulk("lsp").code, 1);
}

//! A client gets only what it has announced.

use serde_json::{Value, json};

use super::client::{Client, range};

const TEXT: &str = "type A { size(n) => n * 2; }\n// Adds.\nfunction add(a, b) => a + b;\nadd(PI, true) + addd(1, 2);";

fn client(capabilities: Value) -> (Client, Value) {
    let mut client =
        Client::uninitialized(&[], |it| _ = it.args(["--stdio", "--clientProcessId=1"]));
    let served = client.initialize(Some(""), capabilities);
    client.open("a.hulk", TEXT);
    (client, served)
}

#[test]
fn a_client_that_announces_nothing_gets_the_oldest_forms() {
    let (mut client, served) = client(json!({}));
    assert_eq!(served["renameProvider"], true);
    assert_eq!(served["codeActionProvider"], json!(null));
    assert_eq!(client.ask("codeAction", "a.hulk", 3, 16), json!([]));

    let value = "function add(a: Number, b: Number): Number\n\nAdds.";
    assert_eq!(
        client.ask("hover", "a.hulk", 3, 0)["contents"],
        json!({ "kind": "plaintext", "value": value })
    );
    let signature = &client.ask("signatureHelp", "a.hulk", 3, 4)["signatures"][0];
    assert_eq!(
        signature["parameters"],
        json!([{ "label": "a: Number" }, { "label": "b: Number" }])
    );
    assert_eq!(signature["documentation"], "Adds.");
    let variable = 6;
    assert_eq!(client.ask("completion", "a.hulk", 3, 6)["items"][0]["kind"], variable);

    let location = json!({ "uri": client.uri("a.hulk"), "range": range(0, 9, 26) });
    let method = json!({ "name": "size", "kind": 6, "containerName": "A", "location": location });
    assert_eq!(client.ask("documentSymbol", "a.hulk", 0, 0)[1], method);

    let error = &client.await_codes("a.hulk", &["E0501", "E0302"])["diagnostics"][0];
    assert_eq!(error["relatedInformation"], json!(null));
    assert!(error["message"].as_str().unwrap().contains("\na.hulk:3:"), "{error}");
}

#[test]
fn without_action_literals_a_fix_is_a_command() {
    let (mut client, served) = client(json!({ "workspace": { "applyEdit": true } }));
    assert_eq!(served["codeActionProvider"], true);
    let command = client.ask("codeAction", "a.hulk", 3, 16)[0].clone();
    assert_eq!(served["executeCommandProvider"]["commands"], json!([command["command"]]));

    client.request("workspace/executeCommand", command.clone());
    let edits = json!([{ "range": range(3, 16, 20), "newText": "add" }]);
    let asked = client.heard.pop().unwrap();
    assert_eq!(asked["method"], "workspace/applyEdit");
    assert_eq!(asked["params"]["edit"]["changes"][client.uri("a.hulk")], edits);

    client.change("a.hulk", json!([{ "text": "" }]));
    let content_modified = -32801;
    assert_eq!(client.call("workspace/executeCommand", command)["error"]["code"], content_modified);
}

//! No edit is made for a text that the file no longer has.

use serde_json::json;

use super::client::{Client, modern_capabilities, range};

const MAIN: &str = "print(twice(1));";
const PROJECT: [(&str, &str); 3] =
    [("hulk.toml", ""), ("lib.hulk", "function twice(n) => n * 2;"), ("main.hulk", MAIN)];

fn checked_client() -> Client {
    let mut client = Client::new(&PROJECT);
    client.open("main.hulk", MAIN);
    client.await_codes("main.hulk", &[]);
    client
}

#[test]
fn a_rename_sees_changes_that_the_client_did_not_report() {
    let mut client = checked_client();
    client.sandbox.write("root/lib.hulk", "// A comment came first.\nfunction twice(n) => n * 2;");
    client.sandbox.write("root/new/more.hulk", "function four() => twice(2);");
    let edit = |range| json!([{ "range": range, "newText": "fresh" }]);
    let expected = json!({
        client.uri("lib.hulk"): edit(range(1, 9, 14)),
        client.uri("main.hulk"): edit(range(0, 6, 11)),
        client.uri("new/more.hulk"): edit(range(0, 19, 24)),
    });
    assert_eq!(client.ask("rename", "main.hulk", 0, 7)["changes"], expected);
}

#[test]
fn any_other_edit_of_a_closed_file_is_for_its_text_on_disk() {
    let mut client = checked_client();
    client.sandbox.write("root/lib.hulk", "\nfunction twice(n)  => n * 2;\n");
    let edits = client.ask("formatting", "lib.hulk", 0, 0);
    assert_eq!(edits[1], json!({ "range": range(1, 17, 19), "newText": " " }));
}

#[test]
fn a_save_shows_changes_that_the_client_did_not_report() {
    let mut client = checked_client();
    client.sandbox.write("root/lib.hulk", "");
    client.tell("didSave", "main.hulk");
    client.await_codes("main.hulk", &["E0302"]);
}

#[test]
fn edits_name_their_versions_for_a_client_that_takes_them() {
    let mut client = Client::uninitialized(&PROJECT, |_| {});
    let mut capabilities = modern_capabilities();
    capabilities["workspace"]["workspaceEdit"] = json!({ "documentChanges": true });
    client.initialize(Some(""), capabilities);
    client.open("main.hulk", "");
    let version = client.change("main.hulk", json!([{ "text": MAIN }]));
    let change = |name, version, range| {
        json!({
            "textDocument": { "uri": client.uri(name), "version": version },
            "edits": [{ "range": range, "newText": "fresh" }],
        })
    };
    let expected = [
        change("lib.hulk", None, range(0, 9, 14)),
        change("main.hulk", Some(version), range(0, 6, 11)),
    ];
    assert_eq!(client.ask("rename", "main.hulk", 0, 7), json!({ "documentChanges": expected }));
}

#[test]
fn an_event_that_cannot_matter_makes_the_server_look_at_nothing() {
    let mut files = PROJECT.to_vec();
    files.extend([
        (".gitignore", "out/"),
        (".git/index", ""),
        ("out/a.hulk", ""),
        ("notes.md", ""),
    ]);
    let mut client = Client::new(&files);
    client.open("main.hulk", MAIN);
    client.await_codes("main.hulk", &[]);
    // Only a walk of the tree would find this.
    client.sandbox.write("root/new/deep/more.hulk", "function four() => twice(2);");
    let references_after = |client: &mut Client, name: &str| {
        let changes = json!([{ "uri": client.uri(name), "type": 2 }]);
        client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
        client.ask("references", "main.hulk", 0, 7).as_array().unwrap().len()
    };
    for name in [
        ".git/index",
        ".git/index.lock",
        "out/a.hulk",
        "out",
        "notes.md",
        "",
        "lib.hulk",
        "main.hulk",
    ] {
        assert_eq!(references_after(&mut client, name), 2, "{name}");
    }
    client.open("lib.hulk", PROJECT[1].1);
    client.tell("didClose", "lib.hulk");
    assert_eq!(references_after(&mut client, "gone.tmp"), 2);
    assert_eq!(references_after(&mut client, "new/deep/more.hulk"), 3);
}

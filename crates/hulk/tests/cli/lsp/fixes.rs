//! Code actions offer the fixes that have been tried and work.

use serde_json::{Value, json};

use super::client::{Client, range};

/// The actions of one kind, for all of a file.
fn actions(client: &mut Client, name: &str, kind: &str) -> Vec<Value> {
    let mut params = client.at(name, 0, 0);
    params["range"]["end"]["line"] = json!(1000);
    params["context"]["only"] = json!([kind]);
    client.request("textDocument/codeAction", params).as_array().unwrap().clone()
}

#[test]
fn a_fix_that_would_cause_another_error_is_not_offered() {
    let mut client = Client::new(&[]);
    client.open("a.hulk", "let total = \"none\" in print(totl + 1);");
    assert!(client.await_codes("a.hulk", &["E0301"]).to_string().contains("`total`"));
    assert_eq!(actions(&mut client, "a.hulk", "quickfix"), [] as [Value; 0]);

    client.change("a.hulk", json!([{ "range": range(0, 12, 18), "text": "123456" }]));
    let offered = actions(&mut client, "a.hulk", "quickfix");
    let edits = json!([{ "range": range(0, 28, 32), "newText": "total" }]);
    assert_eq!(offered[0]["edit"]["changes"][client.uri("a.hulk")], edits);
}

#[test]
fn the_other_languages_get_proven_fixes_too() {
    let mut client = Client::new(&[("a.lis", "total := 1; n := totl"), ("b.hulk", "prnt(1);")]);
    assert_eq!(actions(&mut client, "a.lis", "quickfix")[0]["title"], "Change to `total`");
    assert_eq!(actions(&mut client, "b.hulk", "quickfix")[0]["title"], "Change to `print`");
}

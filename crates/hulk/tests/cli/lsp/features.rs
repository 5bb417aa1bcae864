//! Each request, with `ñ`, an emoji and CRLF before the cursor.

use serde_json::{Value, json};

use super::client::{Client, range};

const LIBRARY: &str = "/* 😀\r\n */\r\n/* ñ😀 */ function año(día) => día * 2;\r\n";
/// `año` is at columns 14 to 17 of line 1.
const MAIN: &str = "// ñ😀\r\nprint(\"ñ😀\" @ año(1));\r\n";

fn client() -> Client {
    let mut client = Client::new(&[("lib.hulk", LIBRARY), ("main.hulk", "")]);
    client.open("main.hulk", MAIN);
    client
}

fn each<'a>(list: &'a Value, field: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|item| &item[field]).collect()
}

#[test]
fn hover_and_signature_help() {
    let mut client = client();
    let hover = client.ask("hover", "main.hulk", 1, 14);
    assert_eq!(hover["contents"]["value"], "```hulk\nfunction año(día: Number): Number\n```");
    assert_eq!(hover["range"], range(1, 14, 17));
    assert_eq!(client.ask("hover", "main.hulk", 1, 13), json!(null));
    assert_eq!(
        client.ask("hover", "lib.hulk", 2, 23)["contents"]["value"],
        "```hulk\ndía: Number\n```\n\nInferred: `día` is `Number` because of this use: `día * 2` (line 3)"
    );

    let help = &client.ask("signatureHelp", "main.hulk", 1, 18)["signatures"][0];
    assert_eq!(help["label"], "año(día: Number): Number");
    assert_eq!(help["parameters"][0]["label"], json!([4, 15]));
}

#[test]
fn definition_references_and_rename() {
    let mut client = client();
    let (library, main) = (client.uri("lib.hulk"), client.uri("main.hulk"));
    let declaration = json!({ "uri": library, "range": range(2, 19, 22) });
    let usage = json!({ "uri": main, "range": range(1, 14, 17) });
    assert_eq!(client.ask("definition", "main.hulk", 1, 17), json!([declaration]));
    assert_eq!(client.ask("references", "main.hulk", 1, 15), json!([declaration, usage]));
    assert_eq!(
        client.ask("documentHighlight", "main.hulk", 1, 15),
        json!([{ "range": usage["range"] }])
    );
    assert_eq!(client.ask("prepareRename", "main.hulk", 1, 15), usage["range"]);

    let edit = |place: &Value| json!([{ "range": place["range"], "newText": "fresh" }]);
    let changes = json!({ "changes": { library: edit(&declaration), main: edit(&usage) } });
    assert_eq!(client.ask("rename", "main.hulk", 1, 15), changes);

    let mut params = client.at("main.hulk", 1, 15);
    params["newName"] = json!("print");
    let refusal = &client.call("textDocument/rename", params)["error"]["message"];
    assert!(refusal.as_str().unwrap().starts_with("renaming it to `print` would cause an error"));
}

#[test]
fn completion_right_after_an_edit() {
    let mut client = client();
    let typing = json!([{ "range": range(1, 14, 22), "text": "a" }, { "range": range(1, 15, 15), "text": "ñ" }]);
    client.change("main.hulk", typing);
    let items = &client.ask("completion", "main.hulk", 1, 16)["items"];
    assert_eq!(each(items, "detail"), ["function año(día: Number): Number"]);
    assert_eq!(items[0]["textEdit"], json!({ "range": range(1, 14, 16), "newText": "año" }));
}

#[test]
fn symbols_and_semantic_tokens() {
    let mut client = client();
    let outline = client.ask("documentSymbol", "lib.hulk", 0, 0);
    assert_eq!(
        (&outline[0]["range"], &outline[0]["selectionRange"]),
        (&range(2, 10, 39), &range(2, 19, 22))
    );
    let found = client.request("workspace/symbol", json!({ "query": "AÑ" }));
    assert_eq!(
        each(&found, "location"),
        [&json!({ "uri": client.uri("lib.hulk"), "range": range(2, 19, 22) })]
    );

    let (keyword, comment, number, function, parameter, declaration) = (0, 1, 3, 4, 10, 1);
    let tokens = [
        [0, 0, 5, comment, 0],
        [1, 0, 3, comment, 0],
        [1, 0, 9, comment, 0],
        [0, 10, 8, keyword, 0],
        [0, 9, 3, function, declaration],
        [0, 4, 3, parameter, declaration],
        [0, 8, 3, parameter, 0],
        [0, 6, 1, number, 0],
    ];
    assert_eq!(client.ask("semanticTokens/full", "lib.hulk", 0, 0)["data"], json!(tokens.concat()));
}

#[test]
fn inferred_types_are_hinted_and_written_out() {
    let mut client = client();
    let mut params = client.at("lib.hulk", 0, 0);
    params["range"] = range(2, 0, 99);
    let hints = client.request("textDocument/inlayHint", params.clone());
    assert_eq!(each(&hints, "label"), [": Number"; 2]);
    assert_eq!(each(&hints, "position"), [&range(2, 26, 26)["end"], &range(2, 27, 27)["end"]]);
    assert_eq!(
        each(&client.request("textDocument/codeAction", params), "title"),
        ["Write out 2 inferred types"]
    );

    let action = &client.ask("codeAction", "lib.hulk", 2, 24)[0];
    assert_eq!(action["title"], "Write out the type of `día`: Number");
    let edits = json!([{ "range": range(2, 26, 26), "newText": ": Number" }]);
    assert_eq!(action["edit"]["changes"][client.uri("lib.hulk")], edits);
}

#[test]
fn a_suggestion_is_a_quick_fix() {
    let mut client = client();
    client.change("main.hulk", json!([{ "range": range(1, 17, 17), "text": "s" }]));
    let action = &client.ask("codeAction", "main.hulk", 1, 15)[0];
    assert_eq!(
        (&action["title"], &action["kind"]),
        (&json!("Change to `año`"), &json!("quickfix"))
    );
    let edits = json!([{ "range": range(1, 14, 18), "newText": "año" }]);
    assert_eq!(action["edit"]["changes"][client.uri("main.hulk")], edits);

    let mut params = client.at("main.hulk", 1, 15);
    params["context"]["only"] = json!(["refactor"]);
    assert_eq!(client.request("textDocument/codeAction", params), json!([]));
}

#[test]
fn formatting_keeps_line_ends_and_leaves_broken_text_alone() {
    let mut client = client();
    assert_eq!(client.ask("formatting", "main.hulk", 0, 0), json!([]));
    client.change("main.hulk", json!([{ "range": range(1, 13, 13), "text": "  " }]));
    assert_eq!(
        client.ask("formatting", "main.hulk", 0, 0),
        json!([{ "range": range(1, 13, 16), "newText": " " }])
    );
    client.change("main.hulk", json!([{ "range": range(1, 13, 13), "text": "(" }]));
    assert_eq!(client.ask("formatting", "main.hulk", 0, 0), json!(null));
}

#[test]
fn the_other_languages_have_the_same_features() {
    let files = [
        (
            "a.cl",
            "yapl",
            "class Main { total : Int; main() : Int {\ntotal }; };",
            "Main.total : Int",
        ),
        ("b.p", "p", "VARIABLES total: NUM; INSTRUCCIONES\ntotal = 1;", "total: NUM"),
        ("c.lis", "lis", "total := 1;\ntotal += 1", "total: an integer"),
    ];
    let mut client = Client::new(&files.map(|(name, _, text, _)| (name, text)));
    for (name, language, text, signature) in files {
        let hover = client.ask("hover", name, 1, 0);
        assert_eq!(hover["contents"]["value"], format!("```{language}\n{signature}\n```"));
        let start = text.find("total").unwrap() as u32;
        let (declaration, usage) = (range(0, start, start + 5), range(1, 0, 5));
        assert_eq!(each(&client.ask("definition", name, 1, 0), "range"), [&declaration]);
        assert_eq!(each(&client.ask("references", name, 1, 0), "range"), [&declaration, &usage]);
        let edits = &client.ask("rename", name, 1, 0)["changes"][client.uri(name)];
        assert_eq!(each(edits, "range"), [&declaration, &usage]);
        assert_eq!(each(&client.ask("completion", name, 1, 3)["items"], "label"), ["total"]);
        assert!(client.ask("documentSymbol", name, 0, 0).to_string().contains("total"));
        assert_ne!(client.ask("semanticTokens/full", name, 0, 0)["data"], json!([]));
        assert_eq!(client.ask("formatting", name, 0, 0), json!(null));
    }
    let found = client.request("workspace/symbol", json!({ "query": "tot" }));
    assert_eq!(each(&found, "name"), ["total"; 3]);
}

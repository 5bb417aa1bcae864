//! Diagnostics follow the buffers and the disk, in every file and language.

use serde_json::json;

use super::client::{Client, modern_capabilities, range};

const MISMATCH: &str = "E0501";
const UNDEFINED_FUNCTION: &str = "E0302";

const PROJECT: [(&str, &str); 3] =
    [("hulk.toml", ""), ("lib.hulk", "function f(n) => n * 2;"), ("main.hulk", "print(f(1));")];

#[test]
fn an_unsaved_edit_shows_in_a_file_that_is_not_open() {
    let mut client = Client::new(&PROJECT);
    client.open("lib.hulk", "function f(n) => !n;");
    let error = &client.await_codes("main.hulk", &[MISMATCH])["diagnostics"][0];
    assert_eq!((&error["range"], &error["severity"]), (&range(0, 8, 9), &json!(1)));
    assert_eq!(error["relatedInformation"][0]["location"]["uri"], client.uri("lib.hulk"));

    client.change("lib.hulk", json!([{ "range": range(0, 9, 10), "text": "g" }]));
    client.await_codes("main.hulk", &[UNDEFINED_FUNCTION]);
    client.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": client.uri("lib.hulk") } }),
    );
    client.await_codes("main.hulk", &[]);
}

#[test]
fn changes_on_disk_count_unless_a_buffer_covers_them() {
    let mut client = Client::new(&PROJECT);
    let tell = |client: &mut Client| {
        let changes = json!([{ "uri": client.uri("lib.hulk"), "type": 2 }]);
        client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    };
    client.open("main.hulk", "print(f(1));");
    client.await_codes("main.hulk", &[]);
    assert_eq!(client.heard[0]["method"], "client/registerCapability");

    std::fs::remove_file(client.sandbox.path("root/lib.hulk")).unwrap();
    tell(&mut client);
    client.await_codes("main.hulk", &[UNDEFINED_FUNCTION]);

    client.open("lib.hulk", "function f(n) => n;");
    client.await_codes("main.hulk", &[]);
    client.sandbox.write("root/lib.hulk", "function f(n) => !n;");
    tell(&mut client);
    assert!(client.ask("hover", "main.hulk", 0, 6).to_string().contains("f(n: Number)"));
}

#[test]
fn a_client_that_watches_nothing_has_the_disk_read_at_each_save() {
    let mut client = Client::uninitialized(&PROJECT, |_| {});
    client.request("initialize", json!({ "workspaceFolders": [{ "uri": client.uri("") }] }));
    client.open("main.hulk", "print(f(1));");
    client.await_codes("main.hulk", &[]);
    client.sandbox.write("root/lib.hulk", "");
    client.notify(
        "textDocument/didSave",
        json!({ "textDocument": { "uri": client.uri("main.hulk") } }),
    );
    client.await_codes("main.hulk", &[UNDEFINED_FUNCTION]);
}

#[test]
fn programs_are_those_of_the_command_line() {
    let mut client = Client::new(&[("a.hulk", "function f() => 1;"), ("b.hulk", "f();")]);
    client.open("b.hulk", "f();");
    client.await_codes("b.hulk", &[]);
    // With a second main expression, each file is a program.
    client.open("a.hulk", "function f() => 1; f();");
    assert!(client.await_codes("b.hulk", &[UNDEFINED_FUNCTION]).to_string().contains("hulk.toml"));
}

#[test]
fn documents_outside_the_workspace_are_checked_too() {
    let mut client = Client::new(&[]);
    client.sandbox.write("other/hulk.toml", "");
    client.sandbox.write("other/año 1.hulk", "function f() => g();");
    let uri = |name| format!("file://{}/{name}", client.sandbox.path("other").display());
    let (main, library) = (uri("main.hulk"), uri("a%C3%B1o%201.hulk"));
    client.open(&main, "f();");
    client.await_codes(&library, &[UNDEFINED_FUNCTION]);
    client.open("untitled:Untitled-1", "1 + true;");
    client.await_codes("untitled:Untitled-1", &[MISMATCH]);
}

#[test]
fn yapl_p_and_lis_get_the_diagnostics_of_a_check() {
    let files = [
        ("a.cl", "class Main { main(): Int { missing }; };"),
        ("b.p", "PROGRAMA ñ"),
        ("c.lis", "x := ;"),
    ];
    let mut client = Client::new(&files);
    for (name, text) in files {
        let report = client.sandbox.hulk(&format!("check --format json root/{name}")).json();
        let codes: Vec<_> = report.iter().filter_map(|line| line["code"].as_str()).collect();
        assert!(!codes.is_empty() && !codes[0].starts_with('E'), "{codes:?}");
        client.await_codes(name, &codes);

        // A text file is in the language that the editor says.
        let language = name[2..].replace("cl", "yapl");
        client.open_as(&format!("{name}.txt"), &language, text);
        client.await_codes(&format!("{name}.txt"), &codes);
    }
    client.open("a.cl", "class Main { main(): Int { 1 }; };");
    client.await_codes("a.cl", &[]);
}

#[test]
fn relaxed_forms_are_warnings_unless_the_server_is_strict() {
    for (flags, severity) in [(&[][..], 2), (&["--strict", "--stdio"], 1)] {
        let mut client = Client::with(&[("a.hulk", "true && false;")], |it| _ = it.args(flags));
        let published = client.await_diagnostics("a.hulk", |_| true);
        assert_eq!(published["diagnostics"][0]["severity"], severity);
    }
}

#[test]
fn a_burst_of_edits_ends_in_the_truth_about_the_last() {
    let mut client = Client::new(&PROJECT);
    client.open("lib.hulk", "");
    let filler: String =
        (0..200).map(|it| format!("function filler{it}(x) => x + {it};\n")).collect();
    let edit = |step| {
        client.change("lib.hulk", json!([{ "text": format!("{filler}function f{step}() => !1;") }]))
    };
    let last = (0..100).map(edit).max();
    let published = client.await_diagnostics("lib.hulk", |it| it["version"].as_i64() == last);
    assert_eq!(published["diagnostics"][0]["range"], range(200, 19, 20));
    client.await_codes("main.hulk", &[UNDEFINED_FUNCTION]);
}

#[test]
fn a_keystroke_publishes_only_what_it_has_changed() {
    let library = "function f(n: Number) => n;\nfunction g() => 1;";
    let mut client = Client::new(&[
        ("lib.hulk", library),
        ("main.hulk", "f(true);"),
        ("other.hulk", "function h() => !1;"),
    ]);
    client.open("lib.hulk", library);
    let published_by = |client: &mut Client, range, text: &str| {
        let version = client.change("lib.hulk", json!([{ "range": range, "text": text }]));
        client.await_diagnostics("lib.hulk", |it| it["version"] == version);
        // The answer comes after the last notification of that check.
        client.ask("hover", "lib.hulk", 0, 0);
        let names = client
            .published
            .drain(..)
            .map(|it| it["uri"].as_str().unwrap().rsplit('/').next().unwrap().to_owned());
        Vec::from_iter(names)
    };
    published_by(&mut client, range(1, 16, 17), "2");
    assert_eq!(published_by(&mut client, range(1, 16, 17), "34"), ["lib.hulk"]);

    // No offset changes, but the parameter that the error points at is now on another line.
    assert_eq!(published_by(&mut client, range(0, 8, 9), "\n"), ["lib.hulk", "main.hulk"]);
    let error = &client.await_codes("main.hulk", &[MISMATCH])["diagnostics"][0];
    assert_eq!(error["relatedInformation"][0]["location"]["range"]["start"]["line"], 1);
}

#[test]
fn after_any_series_of_edits_the_client_has_what_a_new_server_would_tell_it() {
    const NAMES: [&str; 3] = ["a.hulk", "b.hulk", "c.hulk"];
    const LINES: [&str; 6] = [
        "function f(n: Number) => n;\n",
        "function\nf(n: Number) => n;\n",
        "function g() => f(true);\n",
        "function h() => g() && missing;\n",
        "// 😀\n",
        "function (\n",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut client = Client::new(&NAMES.map(|name| (name, "")));
    let mut is_open = [false; 3];
    for step in 0..120 {
        let index = random.usize(..NAMES.len());
        let (name, text) =
            (NAMES[index], String::from_iter((0..2).map(|_| LINES[random.usize(..LINES.len())])));
        client.sandbox.write(&format!("root/{name}"), &text);
        match (is_open[index], random.u8(..4)) {
            (false, 0) => client.tell("didSave", name),
            (false, _) => (_, is_open[index]) = (client.open(name, &text), true),
            (true, 0) => (_, is_open[index]) = (client.tell("didClose", name), false),
            (true, _) => _ = client.change(name, json!([{ "text": text }])),
        }
        let shown = client.settled_diagnostics();
        if step % 10 == 9 {
            let mut fresh = Client::uninitialized(&[], |_| {});
            fresh.initialize(Some(&client.uri("")), modern_capabilities());
            assert_eq!(shown, fresh.settled_diagnostics(), "step {step}");
        }
    }
}

//! A file is one file, by whatever path or spelling the client names it.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::client::{Client, modern_capabilities, range};

const MISMATCH: &str = "E0501";

#[test]
fn a_buffer_without_a_name_stands_alone() {
    let mut client = Client::new(&[]);
    client.open("file://", "function f() => 1 + true;");
    client.await_codes("file://", &[MISMATCH]);
    assert_eq!(
        client.request("workspace/symbol", json!({ "query": "" })).as_array().unwrap().len(),
        1
    );
    client.tell("didClose", "file://");
    client.await_codes("file://", &[]);
    assert!(client.published.iter().all(|it| it["uri"] == "file://"));
}

#[test]
fn errors_outlast_a_change_of_spelling() {
    for (name, ours, theirs) in [
        ("año/a.hulk", "a%C3%B1o/a.hulk", "a%c3%b1o/a.hulk"),
        ("año/a.hulk", "a%C3%B1o/a.hulk", "año/a.hulk"),
        ("tarea (1)/a.hulk", "tarea%20%281%29/a.hulk", "tarea%20(1)/a.hulk"),
        ("hola!/a.hulk", "hola%21/a.hulk", "hola!/a.hulk"),
    ] {
        let mut client = Client::new(&[(name, "1 + true;")]);
        // The client takes the spellings for one, so the last word on either counts.
        let assert_shown = |client: &mut Client, new, old| {
            client.await_codes(new, &[MISMATCH]);
            client.await_codes(old, &[]);
            assert_eq!(client.published.last().unwrap()["uri"], client.uri(new));
        };
        client.await_codes(ours, &[MISMATCH]);
        client.open(theirs, "1 + true;");
        assert_shown(&mut client, theirs, ours);
        client.change(ours, json!([{ "text": "PI + true;" }]));
        assert_eq!(client.ask("hover", theirs, 0, 0)["range"], range(0, 0, 2));
        client.tell("didClose", theirs);
        assert_shown(&mut client, ours, theirs);
    }
}

#[cfg(unix)]
mod links {
    use super::*;

    const LIBRARY: &str = "function twice(n) => n * 2;";
    const EDITED: &str = "// Not saved yet.\nfunction twice(n) => n * 2;";

    /// The projects `app` and `tool` both have `shared` as their `lib`.
    fn client(folder: Option<&str>) -> Client {
        let files = [
            ("app/hulk.toml", ""),
            ("app/main.hulk", "print(twice(1));"),
            ("tool/hulk.toml", ""),
            ("tool/main.hulk", "twice(2);"),
            ("shared/lib.hulk", LIBRARY),
        ];
        let mut client = Client::uninitialized(&files, |_| {});
        for link in ["root/app/lib", "root/tool/lib"] {
            std::os::unix::fs::symlink("../shared", client.sandbox.path(link)).unwrap();
        }
        client.initialize(folder, modern_capabilities());
        client
    }

    /// Where a rename puts the new name, by file.
    fn renamed(
        client: &mut Client,
        name: &str,
        line: u32,
        character: u32,
    ) -> BTreeMap<String, Value> {
        let answer = client.ask("rename", name, line, character);
        let changes = answer["changes"].as_object().unwrap().iter().map(|(uri, edits)| {
            assert_eq!(edits.as_array().unwrap().len(), 1);
            (uri.replace(&client.uri(""), ""), edits[0]["range"].clone())
        });
        changes.collect()
    }

    #[test]
    fn a_buffer_stands_in_for_its_file_under_either_path() {
        for (folder, library) in [
            (Some("app"), "app/lib/lib.hulk"),
            (Some("app"), "shared/lib.hulk"),
            (None, "app/lib/lib.hulk"),
        ] {
            let mut client = client(folder);
            client.open(library, EDITED);
            let expected = BTreeMap::from([
                ("app/main.hulk".to_owned(), range(0, 6, 11)),
                (library.to_owned(), range(1, 9, 14)),
            ]);
            assert_eq!(renamed(&mut client, "app/main.hulk", 0, 7), expected);
            assert_eq!(renamed(&mut client, library, 1, 9), expected);
            client.change(library, json!([{ "text": "function twice(n) => !n;" }]));
            client.await_codes("app/main.hulk", &[MISMATCH]);
        }
    }

    #[test]
    fn a_rename_in_a_shared_file_reaches_each_of_its_programs() {
        let mut client = client(Some(""));
        client.open("tool/lib/lib.hulk", EDITED);
        let expected = BTreeMap::from([
            ("app/main.hulk".to_owned(), range(0, 6, 11)),
            ("tool/lib/lib.hulk".to_owned(), range(1, 9, 14)),
            ("tool/main.hulk".to_owned(), range(0, 0, 5)),
        ]);
        assert_eq!(renamed(&mut client, "app/main.hulk", 0, 7), expected);
        client.change("tool/lib/lib.hulk", json!([{ "text": "function twice(n: Number) => !n;" }]));
        client.await_codes("tool/lib/lib.hulk", &[MISMATCH]);
    }

    #[test]
    fn of_two_documents_on_one_file_only_the_later_text_is_edited() {
        let mut client = client(Some("app"));
        client.open("shared/lib.hulk", LIBRARY);
        client.open("app/lib/lib.hulk", LIBRARY);
        assert!(renamed(&mut client, "shared/lib.hulk", 0, 9).contains_key("shared/lib.hulk"));

        client.change("shared/lib.hulk", json!([{ "text": EDITED }]));
        assert_eq!(renamed(&mut client, "app/main.hulk", 0, 7)["shared/lib.hulk"], range(1, 9, 14));
        assert_eq!(client.ask("formatting", "app/lib/lib.hulk", 0, 0), json!(null));

        client.tell("didClose", "shared/lib.hulk");
        assert_eq!(
            renamed(&mut client, "app/main.hulk", 0, 7)["app/lib/lib.hulk"],
            range(0, 9, 14)
        );
    }
}

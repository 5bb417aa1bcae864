//! What the user sees, in full: `test_data/cli/*/NAME.txt` is all that `NAME.hulk` gives.

use expect_test::expect_file;

use crate::sandbox::{files_in, finish, hulk_in, repository};

fn compare(directory: &str, commands: &[&str]) {
    let directory = repository().join("test_data/cli").join(directory);
    for path in files_in(&directory, "hulk") {
        let transcripts = commands.iter().map(|command| {
            let arguments = format!("{command} {}", path.file_name().unwrap().display());
            let transcript = finish(&mut hulk_in(&directory, &arguments), b"").transcript();
            format!("$ hulk {arguments}\n{transcript}")
        });
        let transcripts = transcripts.collect::<Vec<_>>().join("\n");
        expect_file![path.with_extension("txt")].assert_eq(&transcripts);
    }
}

#[test]
fn rendered_errors() {
    compare("errors", &["check", "check --format short", "check --format course"]);
}

#[test]
fn program_output() {
    compare("programs", &["run"]);
}

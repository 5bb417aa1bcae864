//! What the user sees, in full: `test_data/cli/*/NAME.txt` is all that `NAME.hulk` gives.

use std::fs;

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
fn rendered_semantic_errors() {
    compare("semantic", &["check"]);
}

#[test]
fn every_semantic_code_has_a_rendered_sample() {
    let samples = files_in(&repository().join("test_data/cli/semantic"), "txt");
    let rendered: String = samples.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    let codes = hulk_project::explanations().map(|explanation| explanation.code.0);
    let is_semantic =
        |code: &&str| code.starts_with(['E', 'W']) && ("03"..="06").contains(&&code[1..3]);
    let missing: Vec<_> =
        codes.filter(is_semantic).filter(|code| !rendered.contains(code)).collect();
    // It takes two files.
    assert_eq!(missing, ["E0308"]);
}

#[test]
fn program_output() {
    compare("programs", &["run"]);
}

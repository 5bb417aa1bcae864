//! An error that is due to which files make up a program says so.

use crate::{MAIN, Tree, verdict};

const USER: &str = "print(area(2));";
const AREA: &str = "function area(r: Number) => r * r;";

fn said(files: &[(&str, &str)], root: &str) -> String {
    let tree = Tree::new(files);
    verdict(&mut tree.open(&[root])).join("\n").replace(&format!("{}/", tree.root.display()), "")
}

#[test]
fn a_second_main_expression_is_named_as_the_cause_of_a_missing_name() {
    let library = format!("{AREA} print(area(1));");
    let parted = said(&[("main.hulk", USER), ("lib/shapes.hulk", &library)], "");
    for words in [
        "`lib/shapes.hulk` declares `area`",
        "`lib/shapes.hulk` and `main.hulk` both end in a main expression",
        "keep a main expression in only one",
    ] {
        assert!(parted.contains(words), "{parted}");
    }
    let misspelt = said(&[("main.hulk", "print(aera(2));"), ("shapes.hulk", &library)], "");
    assert!(!misspelt.contains("main expression"), "{misspelt}");
}

#[test]
fn a_clash_between_joined_files_says_why_they_are_one_program() {
    let why = "because at most one of them ends in a main expression";
    assert!(said(&[("a.hulk", AREA), ("b.hulk", AREA)], "").contains(why));
    assert!(!said(&[("a.hulk", AREA), ("b.hulk", AREA), ("hulk.toml", "")], "").contains(why));
    assert!(!said(&[("a.hulk", &AREA.repeat(2)), ("b.hulk", MAIN)], "").contains(why));
}

#[test]
fn an_ignored_file_that_declares_a_missing_name_is_named() {
    for path in ["old_shapes.hulk", "gen/shapes.hulk", "gen/2d/shapes.hulk"] {
        let rules = [(".git/HEAD", ""), (".gitignore", "old_*\ngen/"), ("hulk.toml", "")];
        let files = [&rules[..], &[("main.hulk", USER), (path, AREA)]].concat();
        for root in ["", "main.hulk"] {
            let report = said(&files, root);
            let hint = format!("`{path}` declares `area`, but a `.gitignore` keeps it out");
            assert!(report.contains(&hint) && report.ends_with("1 files, 1 programs"), "{report}");
        }
    }
}

//! A workspace that is told of changes says what a new one would.

use std::fs;

use hulk_source::{Activity, Db, Interrupted};

use crate::{MAIN, Tree, verdict};

#[test]
fn a_buffer_stands_in_for_its_file_until_it_is_closed() {
    let tree = Tree::new(&[("hulk.toml", ""), ("a.hulk", MAIN)]);
    let mut workspace = tree.open(&[""]);
    let on_disk = verdict(&mut workspace);

    workspace.set_buffer(&tree.path("a.hulk"), "print(1".to_owned());
    workspace.path_changed(&tree.path("a.hulk"));
    assert_eq!(workspace.check().unwrap().errors(), 1);

    workspace.set_buffer(&tree.path("a.hulk"), "print(one());".to_owned());
    workspace.set_buffer(&tree.path("unsaved.hulk"), "function one() => 1;".to_owned());
    assert_eq!(verdict(&mut workspace), ["2 files, 1 programs"]);

    workspace.close_buffer(&tree.path("a.hulk"));
    workspace.close_buffer(&tree.path("unsaved.hulk"));
    assert_eq!(verdict(&mut workspace), on_disk);
}

#[test]
fn a_save_reads_no_other_file() {
    let tree = Tree::new(&[("a.hulk", MAIN), ("b.hulk", "function b() => 1;")]);
    let mut workspace = tree.open(&[""]);
    workspace.check().unwrap();
    tree.write("a.hulk", "print(2);");
    tree.write("b.hulk", "function (");
    workspace.path_changed(&tree.path("a.hulk"));
    let report = workspace.check().unwrap();
    assert_eq!((report.errors(), report.activity.reparsed), (0, 1));
    workspace.rescan();
    assert_ne!(workspace.check().unwrap().errors(), 0);
}

#[test]
fn an_interrupted_check_loses_no_change() {
    let tree = Tree::new(&[("a.hulk", MAIN)]);
    let mut workspace = tree.open(&[""]);
    workspace.check().unwrap();
    tree.write("a.hulk", "print(");
    workspace.path_changed(&tree.path("a.hulk"));
    workspace.db().interrupt().raise();
    assert_eq!(workspace.check().err(), Some(Interrupted));
    workspace.db().interrupt().clear();
    assert_eq!(verdict(&mut workspace), verdict(&mut tree.open(&[""])));
}

#[test]
fn new_names_bring_a_new_database_only_now_and_then() {
    let tree = Tree::new(&[("a.hulk", MAIN)]);
    let mut workspace = tree.open(&[""]);
    let mut collections = 0;
    for n in 0..1000 {
        workspace.set_buffer(&tree.path("a.hulk"), format!("function f{n}() => 1;\nprint(x);"));
        let before = verdict(&mut workspace);
        if workspace.collect_garbage() {
            collections += 1;
            assert_eq!(workspace.check().unwrap().activity, Activity::default());
            assert_eq!(verdict(&mut workspace), before);
        }
    }
    assert!((1..10).contains(&collections), "{collections}");
}

const DIRECTORIES: [&str; 4] = ["", "x/", "x/y/", "z/"];
const NAMES: [&str; 4] = ["a.hulk", "b.hulk", "c.hlk", "d.lis"];
const TEXTS: [&str; 8] = [
    "print(f(1));",
    "print(g());",
    "function f(x) => x;",
    "function f(x: String) => x; function g() => f(\"\");",
    "function g() => 2; g() + 1;",
    "function (",
    "\0\0\0\0",
    "",
];

/// Returns the paths that it touched, and no others.
fn change_something(tree: &Tree, random: &mut fastrand::Rng) -> Vec<String> {
    let mut pick = |options: &[&'static str]| *random.choice(options).unwrap();
    let (directory, other) = (pick(&DIRECTORIES), pick(&DIRECTORIES[1..]));
    let special = format!("{directory}{}", pick(&["hulk.toml", ".gitignore", ".git"]));
    let (file, text) = (format!("{directory}{}", pick(&NAMES)), pick(&TEXTS));
    let moved = format!("{other}{}", pick(&NAMES));
    // What is to be moved or removed need not be there.
    let rename = |from: &str, to: &str| drop(fs::rename(tree.path(from), tree.path(to)));
    match random.u8(..15) {
        0 => {
            tree.write(&special, "# b\n");
            vec![special]
        }
        1 | 7 => {
            let rules = format!("{directory}.gitignore");
            tree.write(&rules, "b.hulk\ny/\n");
            vec![rules]
        }
        8 => {
            fs::create_dir_all(tree.path(other)).unwrap();
            vec![other.to_owned()]
        }
        2 => {
            drop(fs::remove_file(tree.path(&special)));
            vec![special]
        }
        3 => {
            drop(fs::remove_file(tree.path(&file)));
            vec![file]
        }
        4 => {
            drop(fs::remove_dir_all(tree.path(other)));
            vec![other.to_owned()]
        }
        5 => {
            rename(&file, &moved);
            vec![file, moved]
        }
        6 => {
            rename(other, "z");
            vec![other.to_owned(), "z".to_owned()]
        }
        _ => {
            tree.write(&file, text);
            vec![file]
        }
    }
}

#[test]
fn property_any_series_of_changes_gives_the_verdict_of_a_fresh_check() {
    hulk_testing::for_each_seed(10, |random| {
        let roots: &[&str] = [&[""][..], &["x", "z"], &["x/a.hulk"]][random.usize(..3)];
        let tree = Tree::new(&[("x/a.hulk", TEXTS[0]), (".git", "")]);
        let mut workspace = tree.open(roots);
        for step in 0..60 {
            for path in change_something(&tree, random) {
                workspace.path_changed(&tree.path(&path));
            }
            assert_eq!(verdict(&mut workspace), verdict(&mut tree.open(roots)), "step {step}");
        }
    });
}

#[test]
fn a_directory_without_sources_comes_and_goes_without_a_scan() {
    let tree = Tree::new(&[("a.hulk", MAIN), ("data/notes.txt", "")]);
    let mut workspace = tree.open(&[""]);
    let before = verdict(&mut workspace);
    // Only a scan would find this.
    tree.write("unannounced.hulk", "function (");

    tree.write("data/new/deep/notes.txt", "");
    workspace.path_changed(&tree.path("data/new"));
    assert_eq!(verdict(&mut workspace), before);
    fs::rename(tree.path("data/new"), tree.path("data/old")).unwrap();
    workspace.path_changed(&tree.path("data/new"));
    workspace.path_changed(&tree.path("data/old"));
    assert_eq!(verdict(&mut workspace), before);

    tree.write("data/old/deep/b.hulk", "");
    workspace.path_changed(&tree.path("data/old/deep/b.hulk"));
    assert_eq!(workspace.check().unwrap().files, 3);
}

#[test]
fn a_remembered_listing_gives_way_to_a_change_in_its_directory() {
    let tree = Tree::new(&[("x/a.hulk", MAIN), ("z/b.hulk", "")]);
    // A younger directory is not remembered.
    std::thread::sleep(std::time::Duration::from_millis(2100));
    let mut workspace = tree.open(&[""]);
    assert_eq!(tree.programs(&mut workspace), "[x/a.hulk z/b.hulk]");
    fs::rename(tree.path("z/b.hulk"), tree.path("z/c.hulk")).unwrap();
    workspace.rescan();
    assert_eq!(tree.programs(&mut workspace), "[x/a.hulk z/c.hulk]");
}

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

fn change_something(tree: &Tree, random: &mut fastrand::Rng) -> Vec<String> {
    let mut pick = |options: &[&'static str]| *random.choice(options).unwrap();
    let (directory, other) = (pick(&DIRECTORIES), pick(&DIRECTORIES[1..]));
    let special = format!("{directory}{}", pick(&["hulk.toml", ".gitignore"]));
    let (file, text) = (format!("{directory}{}", pick(&NAMES)), pick(&TEXTS));
    let moved = format!("{other}{}", pick(&NAMES));
    // What is to be moved or removed need not be there.
    let rename = |from: &str, to: &str| drop(fs::rename(tree.path(from), tree.path(to)));
    match random.u8(..12) {
        0 => tree.write(&special, "# b\n"),
        1 => tree.write(&format!("{directory}.gitignore"), "b.hulk\ny/\n"),
        2 => drop(fs::remove_file(tree.path(&special))),
        3 => drop(fs::remove_file(tree.path(&file))),
        4 => drop(fs::remove_dir_all(tree.path(other))),
        5 => rename(&file, &moved),
        6 => rename(other, "z"),
        _ => {
            tree.write(&file, text);
            return vec![file];
        }
    }
    vec![file, moved, special, other.to_owned(), "z".to_owned()]
}

#[test]
fn property_any_series_of_changes_gives_the_verdict_of_a_fresh_check() {
    hulk_testing::for_each_seed(10, |random| {
        let roots: &[&str] = [&[""][..], &["x", "z"], &["x/a.hulk"]][random.usize(..3)];
        let tree = Tree::new(&[("x/a.hulk", TEXTS[0])]);
        let mut workspace = tree.open(roots);
        for step in 0..60 {
            for path in change_something(&tree, random) {
                workspace.path_changed(&tree.path(&path));
            }
            assert_eq!(verdict(&mut workspace), verdict(&mut tree.open(roots)), "step {step}");
        }
    });
}

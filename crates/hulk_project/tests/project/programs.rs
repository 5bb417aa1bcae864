//! The rules for what a program is.

use hulk_project::{Language, Workspace};

use crate::{LIBRARY, MAIN, Tree};

#[track_caller]
fn check(files: &[(&str, &str)], roots: &[&str], expected: &str) {
    let tree = Tree::new(files);
    assert_eq!(tree.programs(&mut tree.open(roots)), expected);
}

const NESTED: &[(&str, &str)] = &[
    ("hulk.toml", ""),
    ("a.hulk", MAIN),
    ("lib/b.HLK", MAIN),
    ("lib/c.p", ""),
    ("inner/hulk.toml", ""),
    ("inner/d.hulk", MAIN),
];

#[test]
fn a_manifest_makes_one_program_down_to_the_next() {
    check(NESTED, &[""], "[a.hulk lib/b.HLK] [inner/d.hulk] [lib/c.p]");
}

#[test]
fn naming_a_part_of_a_project_means_all_of_it() {
    check(NESTED, &["lib/b.HLK"], "[a.hulk lib/b.HLK]");
    check(NESTED, &["lib"], "[a.hulk lib/b.HLK] [lib/c.p]");
    check(NESTED, &["a.hulk", "lib/b.HLK", "a.hulk"], "[a.hulk lib/b.HLK]");
    check(NESTED, &["inner/d.hulk"], "[inner/d.hulk]");
    check(NESTED, &["lib/c.p"], "[lib/c.p]");
}

#[test]
fn a_directory_can_stand_for_its_own_program_alone() {
    let tree = Tree::new(NESTED);
    let mut workspace = tree.open(&[""]);
    workspace.prefer_one_program();
    assert_eq!(tree.programs(&mut workspace), "[a.hulk lib/b.HLK]");
}

#[test]
fn a_folder_is_one_program_until_it_has_two_mains() {
    let mut files = vec![("a.hulk", MAIN), ("sub/b.hulk", LIBRARY)];
    check(&files, &[""], "[a.hulk sub/b.hulk]");
    check(&files, &["a.hulk"], "[a.hulk]");
    files.extend([("own/hulk.toml", ""), ("own/c.hulk", MAIN)]);
    check(&files, &[""], "[a.hulk sub/b.hulk] [own/c.hulk]");
    files.push(("d.hulk", MAIN));
    check(&files, &[""], "[a.hulk] [d.hulk] [own/c.hulk] [sub/b.hulk]");
}

#[test]
fn the_walk_skips_what_is_ignored_hidden_or_a_backup() {
    let names = [
        "a.hulk",
        "a.hulk~",
        "#a.hulk#",
        ".#a.hulk",
        ".cache/b.hulk",
        "build/c.hulk",
        "sub/old_d.hulk",
        "sub/old_kept.hulk",
        "notes.txt",
    ];
    let mut files = names.map(|name| (name, LIBRARY)).to_vec();
    files.extend([
        (".git/HEAD", ""),
        (".gitignore", "build/\nold_*\n"),
        ("sub/.gitignore", "!old_kept.hulk\n"),
    ]);
    check(&files, &[""], "[a.hulk sub/old_kept.hulk]");
    check(&files, &["sub"], "[sub/old_kept.hulk]");
    check(&files, &["build"], "[build/c.hulk]");
    check(&files, &["notes.txt", "sub/old_d.hulk"], "[notes.txt] [sub/old_d.hulk]");
}

#[test]
fn a_language_applies_only_where_the_ending_does_not_tell() {
    let tree = Tree::new(&[("a.txt", ""), ("b.hulk", MAIN), ("c.md", "")]);
    let mut workspace = Workspace::new(Some(Language::Lis));
    workspace.add_root(&tree.root);
    assert_eq!(tree.programs(&mut workspace), "[b.hulk] [a.txt]");
    let language = |name| workspace.program_of(&tree.path(name)).unwrap().language();
    assert_eq!([language("a.txt"), language("b.hulk")], [Language::Lis, Language::Hulk]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_once_and_cycles_end() {
    let tree = Tree::new(&[("app/a.hulk", MAIN), ("shared/b.hulk", LIBRARY)]);
    for (link, target) in [
        ("app/again.hulk", "a.hulk"),
        ("app/itself", "."),
        ("app/lib", "../shared"),
        ("shared/back", "../app"),
        ("app/loop.hulk", "loop.hulk"),
        ("app/nowhere.hulk", "missing"),
    ] {
        std::os::unix::fs::symlink(target, tree.path(link)).unwrap();
    }
    assert_eq!(tree.programs(&mut tree.open(&["app"])), "[app/a.hulk app/lib/b.hulk]");
}

#[cfg(unix)]
#[test]
fn a_file_is_one_file_by_whichever_path_it_is_named() {
    let tree =
        Tree::new(&[("app/hulk.toml", ""), ("app/main.hulk", MAIN), ("shared/a.hulk", LIBRARY)]);
    std::os::unix::fs::symlink("../shared", tree.path("app/lib")).unwrap();
    std::os::unix::fs::symlink("main.hulk", tree.path("app/alias.hulk")).unwrap();
    for roots in [&["app/lib/a.hulk"][..], &["app/alias.hulk"], &["shared/a.hulk", "app"]] {
        assert_eq!(tree.programs(&mut tree.open(roots)), "[app/lib/a.hulk app/main.hulk]");
    }
    assert_eq!(tree.programs(&mut tree.open(&["shared/a.hulk"])), "[shared/a.hulk]");
}

#[test]
fn ignore_rules_hold_where_git_applies_them() {
    let mut files = vec![(".gitignore", "b.hulk"), ("app/a.hulk", MAIN), ("app/b.hulk", LIBRARY)];
    let check_both = |files: &[(&str, &str)], expected| {
        check(files, &[""], expected);
        check(files, &["app"], expected);
    };
    check_both(&files, "[app/a.hulk app/b.hulk]");
    files.push((".git/HEAD", ""));
    check_both(&files, "[app/a.hulk]");
    files.push(("app/.git", "gitdir: elsewhere"));
    check_both(&files, "[app/a.hulk app/b.hulk]");
}

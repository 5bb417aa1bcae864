//! `hulk fix`: what it does to files. Which fixes it applies is tested in `hulk_fix`.

use hulk_source::{Encoding, TextSize};
use serde_json::json;

use crate::sandbox::Sandbox;

const BROKEN: &str = "// año\n{\n    print(1) // one\n    print(true && true);\n}\n";
const MENDED: &str = "// año\n{\n    print(1); // one\n    print(true & true);\n}\n";

const POINT: &str = "type Point {\n    x = 1;\n}\n";
const USER: &str = "print(new Point().x);\n";

fn text(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8(sandbox.read(name)).unwrap()
}

#[test]
fn a_correct_program_is_not_touched() {
    let sandbox = Sandbox::new(&[("a.hulk", "print( 1+2 ) ;")]);
    let modified = || sandbox.path("a.hulk").metadata().unwrap().modified().unwrap();
    let before = modified();
    sandbox.hulk("fix").says(0, "no errors");
    assert_eq!(sandbox.hulk("fix --diff").success(), "");
    assert_eq!((text(&sandbox, "a.hulk"), modified()), ("print( 1+2 ) ;".to_owned(), before));
}

#[test]
fn a_file_keeps_its_encoding_and_line_ends() {
    let sandbox = Sandbox::new(&[]);
    for (encoding, line_end) in [
        (Encoding::Utf8, "\r"),
        (Encoding::Utf8WithMark, "\n"),
        (Encoding::Utf16BigEndian, "\r\n"),
        (Encoding::Windows1252 { evidence: TextSize::new(0) }, "\r\n"),
    ] {
        let bytes = |text: &str| encoding.encode(&text.replace('\n', line_end));
        sandbox.write("a.hulk", bytes(BROKEN));
        sandbox.hulk("fix").says(0, "fixed a.hulk:3: missing `;`");
        assert_eq!(sandbox.read("a.hulk"), bytes(MENDED));
    }
}

#[test]
fn what_is_left_is_reported_as_a_check_would() {
    let sandbox = Sandbox::new(&[("a.hulk", &BROKEN.replace("(1)", "(-true)"))]);
    let fixed = sandbox.hulk("fix --format short");
    let checked = sandbox.hulk("check --format short");
    assert_eq!((fixed.code, &fixed.stdout), (3, &checked.stdout));
    assert_eq!(fixed.stderr.lines().count(), 2);
}

#[test]
fn the_diff_and_the_filter_change_no_file() {
    let sandbox = Sandbox::new(&[("a.hulk", BROKEN)]);
    sandbox.hulk("fix --diff").says(2, "+    print(1); // one\n+    print(true & true);\n");
    let filtered = sandbox.hulk_with_input("fix -", BROKEN);
    assert_eq!((filtered.code, &*filtered.stdout), (0, MENDED));
    let filtered = sandbox.hulk_with_input("fix -", "-true;");
    assert_eq!((filtered.code, &*filtered.stdout), (3, "-true;"));
    assert_eq!(sandbox.hulk("fix - a.hulk").code, 64);
    assert_eq!(text(&sandbox, "a.hulk"), BROKEN);
}

#[test]
fn json_has_the_fixes_of_a_check_and_those_that_were_applied() {
    let sandbox = Sandbox::new(&[("a.hulk", "print(true && true);")]);
    let warning = &sandbox.hulk("check --format json").json()[0];
    assert_eq!(warning["fixes"][0]["certain"], true);
    assert_eq!(warning["fixes"][0]["edits"], json!([warning["suggestion"]]));
    assert_eq!(sandbox.hulk("fix --diff --format json").json()[0]["kind"], "diff");
    let [fixed, summary] = &sandbox.hulk("fix --format json").json()[..] else { panic!() };
    assert_eq!([&fixed["kind"], &fixed["code"], &summary["kind"]], ["fixed", "W0204", "summary"]);
}

#[test]
fn other_files_of_the_program_change_only_where_a_fix_needs_it() {
    let other = "function f() => true && true;";
    let files = [("hulk.toml", ""), ("point.hulk", POINT), ("main.hulk", USER), ("f.hulk", other)];
    let sandbox = Sandbox::new(&files);
    let error = &sandbox.hulk("check main.hulk --format json").json()[1];
    assert!(error["suggestion"].is_null() && error["fixes"][0]["edits"][1].is_object(), "{error}");
    sandbox.hulk("fix main.hulk").says(0, "1 warning");
    assert_eq!(sandbox.hulk("run").stdout, "1\n");
    assert_eq!(text(&sandbox, "f.hulk"), other);
}

#[test]
fn a_name_that_another_file_may_declare_is_no_misspelling() {
    let main = "function areas() => 1;\nprint(area() > 0 && true);";
    let sandbox = Sandbox::new(&[("main.hulk", main), ("other.hulk", "function area() => 2;")]);
    assert_eq!(sandbox.hulk("fix main.hulk").code, 3);
    assert_eq!(text(&sandbox, "main.hulk"), main.replace("&&", "&"));

    sandbox.write("main.hulk", main);
    sandbox.write("other.hulk", [0; 100]);
    assert_eq!(sandbox.hulk("fix").code, 1);
    assert_eq!(text(&sandbox, "main.hulk"), main.replace("&&", "&"));
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive_and_no_fix_is_made_by_half() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let user = format!("{{ {USER} print(true && true); }}");
    let sandbox = Sandbox::new(&[("real.txt", &user), ("point.hulk", POINT)]);
    symlink("real.txt", sandbox.path("main.hulk")).unwrap();
    for (name, mode) in [("real.txt", 0o640), ("point.hulk", 0o444)] {
        fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    sandbox.hulk("fix").says(66, "cannot write `point.hulk`");
    assert!(sandbox.path("main.hulk").is_symlink());
    assert_eq!(sandbox.path("real.txt").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(text(&sandbox, "real.txt"), user.replace("&&", "&"));
    assert_eq!(text(&sandbox, "point.hulk"), POINT);
}

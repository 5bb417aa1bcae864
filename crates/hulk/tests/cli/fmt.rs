//! `hulk fmt`: what it does to files. The style itself is tested in `hulk_fmt`.

use hulk_source::{Encoding, TextSize};

use crate::sandbox::Sandbox;

const UNTIDY: &str = "// año\nprint( 1+2 );\n";
const TIDY: &str = "// año\nprint(1 + 2);\n";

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
        sandbox.write("a.hulk", bytes(UNTIDY));
        assert_eq!(sandbox.hulk("fmt").success(), "formatted a.hulk\n");
        assert_eq!(sandbox.read("a.hulk"), bytes(TIDY));
        assert_eq!(sandbox.hulk("fmt --check").success(), "");
    }
}

#[test]
fn check_and_the_filter_change_no_file() {
    let sandbox = Sandbox::new(&[("a.hulk", UNTIDY)]);
    sandbox.hulk("fmt --check").says(1, "-print( 1+2 );\n+print(1 + 2);");
    assert_eq!(sandbox.hulk_with_input("fmt -", UNTIDY).success(), TIDY);
    assert_eq!(sandbox.hulk_with_input("fmt --check -", UNTIDY).code, 1);
    assert_eq!(sandbox.read("a.hulk"), UNTIDY.as_bytes());
}

#[test]
fn broken_files_and_other_languages_are_left_alone() {
    let files = [("a.hulk", "print( 1+ );"), ("b.hulk", UNTIDY), ("c.lis", "x:=1")];
    let sandbox = Sandbox::new(&files);
    sandbox.hulk("fmt").says(2, "a.hulk:1:");
    let texts = files.map(|(name, _)| String::from_utf8(sandbox.read(name)).unwrap());
    assert_eq!(texts, [files[0].1, TIDY, files[2].1]);
    sandbox.hulk("fmt c.lis").says(64, "only HULK can be formatted");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive() {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::new(&[("real.hulk", UNTIDY), ("locked.hulk", UNTIDY)]);
    symlink("real.hulk", sandbox.path("link.hulk")).unwrap();
    for (name, mode) in [("real.hulk", 0o640), ("locked.hulk", 0o444)] {
        fs::set_permissions(sandbox.path(name), PermissionsExt::from_mode(mode)).unwrap();
    }
    sandbox.hulk("fmt link.hulk locked.hulk").says(66, "cannot write `locked.hulk`");
    assert!(sandbox.path("link.hulk").is_symlink());
    assert_eq!(sandbox.path("real.hulk").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(sandbox.read("real.hulk"), TIDY.as_bytes());
    assert_eq!(sandbox.read("locked.hulk"), UNTIDY.as_bytes());
}

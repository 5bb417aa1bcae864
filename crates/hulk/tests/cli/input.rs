//! Files as people save them, and files that nobody should have saved.

use std::fs::File;

use hulk_source::Encoding;

use crate::sandbox::Sandbox;

const WINDOWS_1252: Encoding = Encoding::Windows1252 { evidence: hulk_source::TextSize::new(0) };

/// The text as each editor would save it, but for Windows-1252, which adds a warning.
fn spellings(text: &str) -> Vec<Vec<u8>> {
    let encodings = [Encoding::Utf8WithMark, Encoding::Utf16LittleEndian, Encoding::Utf16BigEndian];
    let line_ends = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
    encodings.map(|encoding| encoding.encode(text)).into_iter().chain(line_ends).collect()
}

#[test]
fn every_encoding_and_line_end_gives_the_result_of_the_clean_file() {
    let sandbox = Sandbox::new(&[]);
    let wrong = "// ¿Qué año?\nlet año = \"niño €\" in\n\tprint(\"é\" @ año + ñu);\n";
    let right = "// ¿Qué año?\nlet año =\u{A0}\"niño €\" in\n\tprint(año);\n";
    for (text, arguments) in [(wrong, "check"), (wrong, "check --format short"), (right, "run")] {
        sandbox.write("canción.hulk", text);
        let clean = sandbox.hulk(arguments).transcript();
        for bytes in spellings(text) {
            sandbox.write("canción.hulk", bytes);
            assert_eq!(sandbox.hulk(arguments).transcript(), clean);
        }
    }
    sandbox.write("canción.hulk", WINDOWS_1252.encode(right));
    let outcome = sandbox.hulk("run --format short");
    assert_eq!(outcome.stdout, "niño €\n");
    outcome.says(0, "canción.hulk:1:4: warning[W0001]");
}

#[test]
fn what_is_not_source_is_refused() {
    let sandbox = Sandbox::new(&[]);
    sandbox.write("a.hulk", b"\x7FELF\x02\x01\x01\0\0\0\0\0\0\0\0\0");
    for command in ["check", "run", "build", "fmt", "dump tokens"] {
        sandbox.hulk(&format!("{command} a.hulk")).says(1, "`a.hulk` is a binary file");
    }
    File::create(sandbox.path("a.hulk")).unwrap().set_len(65 << 20).unwrap();
    for command in ["check", "run", "build", "fmt", "dump tokens"] {
        sandbox.hulk(&format!("{command} a.hulk")).says(66, "`a.hulk` is 65.0 MiB");
    }
}

#[test]
fn a_long_line_is_clipped_around_its_label() {
    let padding = "1, ".repeat(20_000);
    let sandbox = Sandbox::new(&[("a.hulk", &format!("print([{padding}missing, {padding}1]);"))]);
    let outcome = sandbox.hulk("check");
    outcome.says(3, "a.hulk:1:60008");
    let lines: Vec<_> = outcome.stdout.lines().collect();
    let column = |line: &str, word| line[..line.find(word).unwrap()].chars().count();
    assert_eq!(column(lines[3], "missing"), column(lines[4], "^^^^^^^"));
    assert!(outcome.stdout.len() < 1000, "{}", outcome.stdout);
}

#[test]
fn junk_gives_a_bounded_report() {
    let mut random = fastrand::Rng::with_seed(1);
    let alphabet: Vec<char> = "ab1 \n\r\t\"\\(){}[];.~ñ😀\x1B\u{9B}\u{202E}".chars().collect();
    let junk: String = (0..100_000).map(|_| *random.choice(&alphabet).unwrap()).collect();
    let long_name = format!("print({});", "x".repeat(100_000));
    for text in [junk, long_name] {
        let outcome = Sandbox::new(&[("a.hulk", &text)]).hulk("check");
        assert!((1..=3).contains(&outcome.code) && outcome.stdout.len() < 100_000, "{outcome:?}");
    }
}

#[cfg(unix)]
#[test]
fn control_characters_never_reach_the_terminal() {
    let name = "a\x1B[2J\u{9B}.hulk";
    let sandbox = Sandbox::new(&[(name, "print(\"\x1B[31m\u{9B}\u{202E}\" + \x07 1);")]);
    let formats = ["pretty", "short", "course", "json"].map(|it| format!("check --format {it}"));
    let others = ["dump tokens .", "dump syntax .", "run", "fmt"].map(String::from);
    for arguments in formats.iter().chain(&others) {
        let text = sandbox.hulk(arguments).transcript();
        assert!(!text.contains(['\x1B', '\x07', '\u{9B}', '\u{202E}']), "{arguments}: {text:?}");
    }
    assert_eq!(sandbox.hulk("check --format json").json()[0]["file"], name);
}

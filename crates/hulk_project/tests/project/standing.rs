//! Diagnostics and their text are kept from one report to the next, and never wrongly.

use std::fs;
use std::sync::Arc;

use hulk_project::{Report, Workspace};
use hulk_render::{Format, Page, Renderer};

use crate::Tree;

const FILES: [&str; 5] = ["a.hulk", "b.hulk", "lib/c.hulk", "old.hulk", "d.txt"];

/// Many have errors with labels in other lines or files, or declare what others lack. Some have the
/// length of another, so that putting one for the other moves no offset.
const LINES: [&[u8]; 20] = [
    b"function area(side: Number): Number => side * side;\n",
    b"function area(side: String): Number => 1234 * 1234;\n",
    b"function one() => area(\"wide\");\n",
    b"function two() => aera(2) + missing;\n",
    b"function three() => true && false;\n",
    b"function four(x: Bool) => new Shape().size(x);\r\n",
    b"type Shape { size(x: Number) => x; }\n",
    b"type Shape {\n  size(x: Number) => x;\n}\n",
    b"function five(x) => x + 1;\n",
    b"function six() => five(\"a\") @ five(true);\n",
    b"function seven() => (1 + ;\n",
    b"function eight() => 1 + 2;\n",
    b"print(one());\n",
    b"// a comment\n",
    b"// a\n// note\n",
    b"// \xC3\xB1 o ni\xC3\xB1o\n",
    b"// a\xF1o\n",
    b"/* x */ ",
    b"\r",
    b"class Main { main(): Int { 1 }; };\n",
];

struct Options {
    format: Format,
    is_strict: bool,
    limit: usize,
}

fn open(tree: &Tree, roots: &[&str], options: &Options) -> (Workspace, Renderer) {
    let mut workspace = tree.open(roots);
    workspace.set_strict(options.is_strict);
    (workspace, Renderer::new(options.format, &Page::plain()))
}

fn update(renderer: &mut Renderer, workspace: &Workspace, report: &Report) {
    renderer.update(workspace.db(), report.by_file.iter().map(|it| (it.file, &it.diagnostics)));
}

/// What a pipe and a screen would show of the next check, and its counts.
fn shown(workspace: &mut Workspace, renderer: &mut Renderer, limit: usize) -> [String; 3] {
    let report = workspace.check().unwrap();
    update(renderer, workspace, &report);
    let errors = report.errors().min(limit);
    [
        renderer.in_order(workspace.db(), errors, limit - errors).concat(),
        renderer.errors_first(workspace.db(), limit).map(|block| block.to_string()).collect(),
        format!("{:?}", (report.errors(), report.warnings(), report.failed_phase())),
    ]
}

#[test]
fn property_a_kept_report_reads_as_a_fresh_one() {
    hulk_testing::for_each_seed(12, |random| {
        let options = Options {
            format: [Format::Pretty, Format::Json][random.usize(..2)],
            is_strict: random.bool(),
            limit: [2, 5, usize::MAX][random.usize(..3)],
        };
        let tree = Tree::new(&[(".git", ""), (".gitignore", "old.hulk")]);
        if random.usize(..3) == 0 {
            tree.write("hulk.toml", "");
        }
        let mut files: [Vec<&[u8]>; 5] = Default::default();
        for name in FILES {
            tree.write(name, "");
        }
        let roots: &[&str] = [&[""][..], &["", "d.txt"], &["a.hulk"]][random.usize(..3)];
        let (mut workspace, mut renderer) = open(&tree, roots, &options);
        workspace.word_at_most(options.limit);
        for step in 0..50 {
            let file = random.usize(..FILES.len());
            let (lines, line) = (&mut files[file], *random.choice(&LINES).unwrap());
            let at = random.usize(..=lines.len());
            match random.u8(..6) {
                0 if at < lines.len() => drop(lines.remove(at)),
                1 | 2 if at < lines.len() => lines[at] = line,
                _ => lines.insert(at, line),
            }
            let is_binary = random.u8(..25) == 0;
            let bytes = if is_binary { vec![0; 64] } else { lines.concat() };
            fs::write(tree.path(FILES[file]), bytes).unwrap();
            workspace.path_changed(&tree.path(FILES[file]));
            if random.u8(..25) == 0 {
                workspace.restart();
            }
            let (mut fresh, mut fresh_renderer) = open(&tree, roots, &options);
            assert_eq!(
                shown(&mut workspace, &mut renderer, options.limit),
                shown(&mut fresh, &mut fresh_renderer, options.limit),
                "step {step}"
            );
        }
    });
}

#[test]
fn a_save_renders_only_what_it_can_have_moved() {
    let mistakes = |between: &str| format!("function f() => x;\n{between}\nfunction g() => y;\n");
    let tree = Tree::new(&[
        ("a.hulk", &mistakes("// one line")),
        ("b.hulk", "function h() => true && area();"),
        ("old.hulk", "function area() => true;"),
        (".git", ""),
        (".gitignore", "old.hulk"),
    ]);
    let options = Options { format: Format::Short, is_strict: true, limit: usize::MAX };
    let (mut workspace, mut renderer) = open(&tree, &[""], &options);
    let mut blocks = |workspace: &mut Workspace| {
        let report = workspace.check().unwrap();
        update(&mut renderer, workspace, &report);
        Vec::from_iter(renderer.errors_first(workspace.db(), options.limit))
    };
    let before = blocks(&mut workspace);
    tree.write("a.hulk", &mistakes("//\n// lines"));
    workspace.path_changed(&tree.path("a.hulk"));
    let after = blocks(&mut workspace);
    assert!(before[1].contains("a.hulk:3:") && after[1].contains("a.hulk:4:"), "{after:?}");
    let kept = Vec::from_iter(before.iter().zip(&after).map(|(old, new)| Arc::ptr_eq(old, new)));
    assert_eq!(kept[1..], [false, true, true]);

    tree.write("a.hulk", &(mistakes("//\n// lines") + "function more() => 1;\n"));
    workspace.path_changed(&tree.path("a.hulk"));
    assert!(after.iter().zip(&blocks(&mut workspace)).all(|(old, new)| Arc::ptr_eq(old, new)));
}

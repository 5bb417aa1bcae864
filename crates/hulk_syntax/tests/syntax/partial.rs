//! Whatever the edit, and whatever errors the file has, parsing a part gives what the whole does.

use fastrand::Rng;
use hulk_source::with_deep_stack;
use hulk_syntax::ast::Typed;
use hulk_syntax::{MAX_ERRORS, Outline, parse};
use hulk_testing::{for_each_seed, samples};

use crate::properties::{ODDITIES, TOKENS};

const LIBRARY: &str = "function a() => 1 && 2;
type B {
    x = 2;
    m() => self.x;
}
function c() { 3; }
# a macro
def d($i) => 4;
protocol E { m(): Number; }
function f() => \"ñ\";
a();
";

/// What can join, split or hide sections.
const LINES: [&str; 8] = [
    "\nfunction g() => 0;\n",
    "\ntype G {\n",
    "\n}\n",
    "\ndef h(",
    "\nprint(1);\n",
    "\nc(x) { 1; }\n",
    "\r\n",
    "",
];

/// The outline of `new`, and whether it was had by parsing only a part.
#[track_caller]
fn reparse(outline: &Outline, old: &str, new: &str) -> (Outline, bool) {
    let whole = parse(new);
    let Some(part) = outline.reparse(old, new) else { return (whole.into_outline(), false) };
    let range = part.old_range.start()..part.shift.offset(part.old_range.end());
    let mut items = whole.items_of(&whole.downward());
    items.retain(|item| range.contains(&item.text_range().start()));
    let shape = |item: &hulk_syntax::ast::Item<hulk_syntax::ast::Down<'_>>| {
        (item.text_range(), hulk_parsing::Cursor::green_node(item.cursor()).to_owned())
    };
    assert!(items.iter().map(shape).eq(part.items().iter().map(shape)), "from\n{old}\nto\n{new}");
    assert!(part.outline == whole.into_outline(), "from\n{old}\nto\n{new}");
    (part.outline, true)
}

fn edit(text: &str, rng: &mut Rng) -> String {
    let pieces: Vec<&str> = TOKENS.split(' ').chain(ODDITIES.split(' ')).collect();
    let piece = match rng.u8(..4) {
        0 => LINES[rng.usize(..LINES.len())],
        1 => ["{", "}", "/*", "*/", "\"", "", "", ""][rng.usize(..8)],
        _ => pieces[rng.usize(..pieces.len())],
    };
    let mut start = text.floor_char_boundary(rng.usize(..=text.len()));
    if rng.u8(..3) == 0 {
        start = text[..start].rfind('\n').map_or(0, |line_end| line_end + rng.usize(..2));
    }
    let end = text.ceil_char_boundary(start + [0, 0, 1, 2, 20][rng.usize(..5)]);
    [&text[..start], piece, &text[end..]].concat()
}

#[test]
fn property_a_series_of_edits_gives_what_the_whole_does() {
    let mut cases = Vec::new();
    for (_, text) in samples("syntax/errors", "hulk") {
        cases.extend(text.split("---\n").map(str::to_owned));
    }
    let counts = std::sync::Mutex::new((0, 0));
    with_deep_stack(|| {
        for_each_seed(16, |rng| {
            let mut text = String::new();
            for _ in 0..rng.usize(..3) {
                text = text + "function z() => 0;\n" + &cases[rng.usize(..cases.len())];
            }
            text += LIBRARY;
            let mut outline = parse(&text).into_outline();
            for _ in 0..12 {
                let edited = edit(&text, rng);
                let (next, was_partial) = reparse(&outline, &text, &edited);
                let mut counts = counts.lock().unwrap();
                *counts = (counts.0 + usize::from(was_partial), counts.1 + 1);
                (text, outline) = (edited, next);
            }
        });
    });
    let (partial, all) = counts.into_inner().unwrap();
    assert!(partial * 4 > all * 3 || all < 100, "only {partial} of {all} were parsed in part");
}

#[test]
fn only_the_edited_declaration_is_parsed_among_errors_and_relaxed_forms() {
    let old = LIBRARY.replace("{ 3; }", "{ 3 +").replace("a();", "a(); a(;");
    let new = old.replace("self.x;", "self.x + ;");
    let part = parse(&old).into_outline().reparse(&old, &new).unwrap();
    assert_eq!(&old[part.old_range], "type B {\n    x = 2;\n    m() => self.x;\n}\n");
    assert!(!part.touches_main);
    assert_eq!(part.outline.errors(&new), parse(&new).errors());
}

#[test]
fn what_reaches_across_sections_is_parsed_whole() {
    let filler = "function a() => 1;\nfunction b() => 2;\n";
    let many = format!("function w() => x{};\n", " && x".repeat(MAX_ERRORS - 1));
    for (first, old_last, new_last) in [
        ("type T {\n", "function m() => 1;", "function m() => 1; }"),
        ("function f() => /* 1;\n", "function m() => 1;", "function m() => */ 1;"),
        ("m(y) { 1; }\n", "function n() => 1;", "function n() => m(1);"),
        (&many, "function m() => x;", "function m() => x && x && x;"),
    ] {
        let [old, new] = [old_last, new_last].map(|last| [first, filler, last].concat());
        assert!(!with_deep_stack(|| reparse(&parse(&old).into_outline(), &old, &new).1), "{new}");
    }
}

#[test]
fn methods_that_are_not_indented_stay_in_their_type() {
    let parse = parse("type A {\nfunction m() => 1;\nfunction n() => 2;\n}\nfunction f() => 3;\n");
    assert!(!parse.has_errors());
    assert_eq!(parse.items().len(), 2);
}

#[test]
fn no_prefix_of_a_declaration_is_a_main_expression() {
    let has_main = |text: &str| parse(text).into_outline().has_main(text);
    for declaration in [
        "function fresh(x: Number): Number {\n    let s = x in {\n        print(s);\n    };\n\n    x;\n}",
        "function fresh(x) =>\n    if (x > 0) x\n    else -x;",
        "function fresh(x)\n{\nprint(x);\nlet a = 1 in\nprint(a);\n}",
        "type Fresh(a) inherits Old(a) {\n    a = a;\n    m(x) { print(x); }\n}",
        "type Fresh {\na = 1;\nm() {\nprint(1);\n}\n}",
        "protocol Fresh extends Old {\n    m(): Number;\n}",
        "define fresh(@x, $i, *body) => match (x) { case (1) => body; };",
    ] {
        for end in 0..=declaration.len() {
            let typed = &declaration[..end];
            for library in
                [format!("function old() => 1;\n{typed}"), format!("{typed}\ntype Old {{}}\n")]
            {
                assert!(!has_main(&library), "{library}");
            }
            let script = format!("print(1);\n{typed}");
            assert!(has_main(&script), "{script}");
        }
    }
}

//! Whatever the edits, parsing a part gives what parsing the whole does.

use std::sync::Arc;

use fastrand::Rng;
use hulk_source::with_deep_stack;
use hulk_testing::{Annotations, TypedProgram, for_each_seed};

use super::{EarlierParse, Lowered};

const LIBRARY: &str = "function a() => 1;
type B { x = 2; m() => self.x; }
function c() { 3; }
def d($i) => 4;
protocol E { m(): Number; }
function f() => \"ñ\";
a();
";

/// What can join, split or hide declarations.
const PIECES: [&str; 20] = [
    "",
    " ",
    "\n",
    ";",
    "}",
    "{",
    "/*",
    "*/",
    "//",
    "\"",
    "1",
    "x",
    "é",
    "$",
    "(",
    "1;",
    "/* */",
    "function g() => 0;",
    "\ntype G {}\n",
    "} type H {",
];

/// Hands each version of a file to the next, as `edit_file` does.
#[derive(Default)]
struct Reparser(Option<EarlierParse>);

#[track_caller]
fn lower(reparser: &mut Reparser, text: &str) -> Arc<Lowered> {
    let lowered = Arc::new(Lowered::new(text, reparser.0.as_ref()));
    assert!(*lowered == Lowered::new(text, None), "it differs for\n{text}");
    reparser.0 = Some(EarlierParse { text: text.to_owned(), lowered: Arc::clone(&lowered) });
    lowered
}

#[test]
fn only_the_edited_declaration_and_the_one_before_are_parsed_again() {
    let mut reparser = Reparser::default();
    let broken = LIBRARY.replace("=> 1;", "=> { 1 +").replace("a();", "a() && a();");
    let old = lower(&mut reparser, &broken);
    let new = lower(&mut reparser, &broken.replace("=> 4", "=> 4 +"));
    let pairs = old.items.iter().zip(&*new.items);
    let parsed = pairs.filter(|(old, new)| !Arc::ptr_eq(old, new)).map(|it| it.1.def.to_string());
    assert_eq!(parsed.collect::<Vec<_>>(), ["c", "d"]);
}

#[test]
fn property_any_piece_at_any_place_gives_what_the_whole_does() {
    let places: Vec<_> = LIBRARY.char_indices().collect();
    for_each_seed(25, |rng| {
        let (offset, character) = places[rng.usize(..places.len())];
        let (before, mut reparser) = (&LIBRARY[..offset], Reparser::default());
        for piece in PIECES {
            for after in [&LIBRARY[offset..], &LIBRARY[offset + character.len_utf8()..]] {
                lower(&mut reparser, LIBRARY);
                lower(&mut reparser, &[before, piece, after].concat());
            }
        }
    });
}

#[test]
fn an_edit_can_change_how_a_distant_main_expression_is_read() {
    let filler = "\nfunction a() => 1;\nfunction b() => 2;\n";
    let text =
        format!("def m(x, *block) => x; {filler} function c() => m(1); {filler} m(y) {{ 1; }}");
    let mut reparser = Reparser::default();
    assert_eq!(lower(&mut reparser, &text).errors, []);
    assert_ne!(lower(&mut reparser, &text.replace("def m", "def n")).errors, []);
}

fn edit(text: &str, rng: &mut Rng) -> String {
    let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
    let (index, other) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
    match rng.u8(..6) {
        0 => lines.swap(index, other),
        1 => lines.insert(index, lines[other].clone()),
        2 if lines.len() > 1 => _ = lines.remove(index),
        _ => {
            let start = lines[index].floor_char_boundary(rng.usize(..=lines[index].len()));
            let end = lines[index].ceil_char_boundary(start + rng.usize(..3));
            lines[index].replace_range(start..end, PIECES[rng.usize(1..PIECES.len())]);
        }
    }
    lines.concat()
}

#[test]
fn property_a_series_of_edits_gives_what_the_whole_does() {
    with_deep_stack(|| {
        for_each_seed(2, |rng| {
            let program = Annotations::All.apply(TypedProgram::new(rng).marked_text());
            let mut text = if rng.bool() { program } else { LIBRARY.to_owned() };
            let mut reparser = Reparser::default();
            for _ in 0..40 {
                let mut edited = edit(&text, rng);
                if rng.bool() {
                    edited = edit(&edited, rng);
                }
                if lower(&mut reparser, &edited).errors.len() <= 3 {
                    text = edited;
                }
            }
        });
    });
}

//! Hints, highlights, outlines, the search for symbols, and formatting.

use expect_test::expect;
use hulk_ide::{Edit, HighlightKind, OutlineEntry, apply_edits};
use hulk_source::TextRange;

use crate::fixture::Fixture;

const PROGRAM: &str = r#"protocol Named { name(): String; }
type Dog(age) { age = age + 0; name() => "dog"; friend(): Object => self; }
type Puppy inherits Dog { friend() => self; }
function area(shape, scale: Number) => shape.area() * scale; // Of any shape.
def twice(e) => let t = e in t + t;
for (dog in [new Dog(1)]) let f = (n) => n + PI, v = new Number[1]{ i -> i } in twice(f(2));
"#;

#[test]
fn hints_stand_where_annotations_would() {
    let fixture = Fixture::new(PROGRAM);
    let hints = fixture.analysis().type_hints(fixture.file, fixture.whole());
    let shown = hints.iter().map(|hint| {
        let mark = if hint.edit().is_some() { "" } else { ", unwritable" };
        Edit {
            range: TextRange::empty(hint.offset),
            replacement: format!("«{}{mark}»", hint.annotation),
        }
    });
    expect![[r#"
        protocol Named { name(): String; }
        type Dog(age«: Number») { age«: Number» = age + 0; name()«: String» => "dog"; friend(): Object => self; }
        type Puppy inherits Dog { friend()«: Puppy, unwritable» => self; }
        function area(shape«: { area(): Number }, unwritable», scale: Number)«: Number» => shape.area() * scale; // Of any shape.
        def twice(e) => let t = e in t + t;
        for (dog«: Dog» in [new Dog(1)]) let f«: (Number) -> Number» = (n«: Number») => n + PI, v«: Number[]» = new Number[1]{ i -> i } in twice(f(2));
    "#]].assert_eq(&apply_edits(PROGRAM, &shown.collect::<Vec<_>>()));
}

#[test]
fn a_hidden_built_in_type_is_not_written_out() {
    let fixture = Fixture::new("type Range {} let r = [range(0, 1)] in r;");
    let hints = fixture.analysis().type_hints(fixture.file, fixture.whole());
    assert_eq!((&*hints[0].annotation, hints[0].edit()), (": Range[]", None));
}

#[test]
fn highlights_tell_the_kinds_of_name_apart() {
    let fixture = Fixture::new(PROGRAM);
    let mut kinds = Vec::<(String, Vec<&str>)>::new();
    for highlight in fixture.analysis().highlights(fixture.file) {
        let kind = match highlight.kind {
            HighlightKind::Symbol { kind, is_built_in: true, .. } => format!("built-in {kind:?}"),
            HighlightKind::Symbol { kind, .. } => format!("{kind:?}"),
            other => format!("{other:?}"),
        };
        match kinds.iter_mut().find(|(known, _)| *known == kind) {
            Some((_, texts)) => texts.push(&PROGRAM[highlight.range]),
            None => kinds.push((kind, vec![&PROGRAM[highlight.range]])),
        }
    }
    let lines = kinds.iter().map(|(kind, texts)| format!("{kind}: {}\n", texts.join(" ")));
    expect![[r#"
        Keyword: protocol type type inherits function def let in for in new let new in
        Protocol: Named
        Method: name name friend friend area
        built-in Type: String Object Number Number
        Type: Dog Puppy Dog Dog
        Parameter: age age shape scale shape scale e e n n
        Attribute: age
        Number: 0 1 1 2
        String: "dog"
        built-in Receiver: self self
        Function: area
        Comment: // Of any shape.
        Macro: twice twice
        Variable: t t t dog f v i i f
        built-in Constant: PI
    "#]]
    .assert_eq(&lines.collect::<String>());
}

#[test]
fn the_outline_nests_members() {
    fn show(entries: &[OutlineEntry], indent: &str) -> String {
        let show_one = |entry: &OutlineEntry| {
            assert_eq!(&PROGRAM[entry.name_range], entry.name);
            format!("{indent}{:?} {}\n{}", entry.kind, entry.signature, show(&entry.members, "  "))
        };
        entries.iter().map(show_one).collect()
    }
    let fixture = Fixture::new(PROGRAM);
    expect![[r#"
        Protocol protocol Named
          Method name(): String
        Type type Dog(age: Number)
          Attribute age: Number
          Method name(): String
          Method friend(): Object
        Type type Puppy inherits Dog
          Method friend(): Puppy
        Function function area(shape: { area(): Number }, scale: Number): Number
        Macro def twice(e)
    "#]]
    .assert_eq(&show(&fixture.analysis().outline(fixture.file), ""));
}

#[test]
fn a_search_puts_the_closest_names_first() {
    let first =
        Fixture::new("function parseNumber() => 1; function sum() => 1; type Numbers { num = 1; }");
    let second = Fixture::new("function nextUnusedMark() => 1;");
    let found = hulk_ide::search([&*first.analysis(), &*second.analysis()], "num", 10);
    let names: Vec<_> = found.iter().map(|it| (it.owner.as_deref(), it.name.as_str())).collect();
    let members = [(Some("Numbers"), "num")];
    let others = ["Numbers", "parseNumber", "nextUnusedMark"].map(|name| (None, name));
    assert_eq!(names, [&members[..], &others].concat());
}

#[test]
fn formatting_touches_only_the_gaps_that_change() {
    let text = "function f(x)=>x  + 1;\r\n\r\n\r\nprint(\u{a0}\"a  b\" )  ; ";
    let format = |text| {
        let fixture = Fixture::new(text);
        fixture.analysis().format(fixture.file)
    };
    let edits = format(text).unwrap();
    assert_eq!(apply_edits(text, &edits), "function f(x) => x + 1;\r\n\r\nprint(\"a  b\");\r\n");
    assert!(edits.iter().all(|edit| !text[edit.range].contains(|it: char| it.is_ascii_graphic())));
    assert_eq!(format("print(1);\n"), Some(Vec::new()));
    assert_eq!(format("print(1"), None);
}

#[test]
fn the_outline_of_a_wide_visitor_spells_the_start_of_its_protocol() {
    let node = |n| format!("type N{n} inherits Node {{ accept(v) => v.visit{n:03}(); }}\n");
    let fixture = Fixture::new(&format!(
        "type Node {{ accept(v) => 1; }}\n{}",
        String::from_iter((0..200).map(node))
    ));
    let outline = fixture.analysis().outline(fixture.file);
    let signature = &outline[200].members[0].signature;
    assert!(
        signature.starts_with("accept(v: { visit000(): Number; visit001(): Number; "),
        "{signature}"
    );
    assert!(signature.contains("; ... })") && signature.len() < 400, "{signature}");
}

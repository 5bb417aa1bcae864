//! Completion, mostly in code that does not parse.

use std::fmt::Write;

use crate::fixture::Fixture;

const DECLARATIONS: &str = "\
type Shape { area() => 0; } type Square(side) inherits Shape { side = side; grow(by) => by + 1; }
protocol Sized { size(): Number; } function square(n) => n * n;\n---\n";

#[track_caller]
fn check(source: &str, expected: &str) {
    let fixture = Fixture::new(&format!("{DECLARATIONS}{source}"));
    let completions = fixture.analysis().completions(fixture.file, fixture.cursor);
    let labels: Vec<_> = completions.items.iter().map(|item| item.label.as_str()).collect();
    assert_eq!(labels.join(" "), expected, "{source}");
}

#[test]
fn members_come_after_a_dot_however_the_code_goes_on() {
    for rest in ["", ";", "\n", "\nprint(1);", "()", "\nfunction g() => 1;", " + 1;"] {
        check(&format!("let s = new Square(1) in s.$0{rest}"), "area grow");
        check(&format!("function f(s: Square) => s.$0{rest}"), "area grow");
        check(&format!("function f(s: Square) {{\n  print(s.$0{rest}\n}}"), "area grow");
        check(&format!("function f(s: Square) {{\n  if (s.g$0{rest}\n}}"), "grow");
    }
    check("[new Square(1)][0].$0", "area grow");
    check("for (s in [new Shape()]) s.$0", "area");
    check("function f(s) => s.$0;\nf(new Shape());", "area");
    check("[1].$0", "current iter next size");
    check("\"text\".$0", "");
    check("undefined.$0", "");
}

#[test]
fn attributes_are_offered_only_where_they_can_be_reached() {
    for rest in ["\n}", "\n  g() => 1;\n}", ";\n}", "\n  y = 1;\n}", ""] {
        check(&format!("type T inherits Shape {{\n  at = 1;\n  f() => self.a$0{rest}"), "area at");
        check(&format!("type T {{\n  s = new Shape();\n  f() => self.s.$0{rest}"), "area");
        check(&format!("type T {{\n  at = 1;\n  f() {{\n    self.a$0\n  }}{rest}"), "at");
    }
    check("type T { x = 1; f(other: T) => other.$0; }", "f x");
    check("type T inherits Square { f() => self.$0; }", "area f grow");
}

#[test]
fn locals_in_scope_come_first_and_innermost_first() {
    check("function f(sa) => let sb = 1, sc = s$0, sd = 2 in 1;", "sb sa sqrt sin square");
    check("{ let so = 1 in so; for (si in [1]) [sq$0 | sq1 in [2]]; }", "sq1 sqrt square");
    check("let square = 1 in (sqa) => sq$0", "sqa square sqrt");
    check("type T(sqa) { x = sq$0; }", "sqa sqrt square");
    check("type T(sea) { f() => se$0 }", "self");
    check("type T inherits Square { x = sid$0; }", "side");
    check("type T inherits Shape { area() => b$0 }", "base");
    check("let año = 1 in print(AÑ$0", "año");
}

#[test]
fn a_macro_shows_only_what_its_caller_named() {
    let each = "def each($i, *body) => let hidden = 1 in for (i in [new Shape()]) body;\n";
    check(&format!("{each}each(here) {{ h$0 }}"), "here");
    check(&format!("{each}def outer($j, e) => each(j) {{ e; }}; outer(here, h$0"), "here");
    check(&format!("{each}each(here) {{ here.$0 }}"), "area");
    check(
        "def m(e) => match (e) { case (da: Number + db: Number) => d$0; case (dc: String) => 1; };",
        "da db default",
    );
}

#[test]
fn types_come_where_a_type_can_stand() {
    check("let s: S$0", "String Shape Sized Square");
    check("function f(a: Sq$0) => 1;", "Square");
    check("function f(g: (Number, Sq$0) -> Number) => 1;", "Square");
    check("type T {\n  map(change: (Sq$0\n}", "Square");
    check("function f(g: (Number) -> Sq$0", "Square");
    check("function f(g: (Number) -> Number, sq$0) => 1;", "");
    check("1 is Sh$0", "Shape");
    check("new Sq$0", "Square");
    check("type T inherits S$0", "Shape Square");
    check("protocol P extends S$0 {}", "Sized");
}

#[test]
fn keywords_fit_their_place() {
    check("ty$0", "type");
    check("function f() => t$0", "true");
    check("let a = 1 i$0", "in is");
    check("if (true) 1 el$0", "elif else");
    check("if (true) { 1; }\nel$0", "elif else");
    check("if (true) wh$0", "while");
    check("type T(x) $0", "inherits");
    check("protocol P e$0", "extends");
}

#[test]
fn nothing_is_offered_for_a_new_name_or_outside_code() {
    for source in
        ["let s$0", "function f(s$0", "type T { s$0 }", "// s$0", "\"s$0\";", "1e$0", "/* $0"]
    {
        check(source, "");
    }
}

#[test]
fn a_large_program_gives_a_part_and_follows_edits() {
    let mut source = String::new();
    (0..500).for_each(|number| _ = writeln!(source, "function item{number}() => 1;"));
    let mut fixture = Fixture::new(&format!("{source}---\nitem$0"));
    let found = fixture.analysis().completions(fixture.file, fixture.cursor);
    assert!(found.is_incomplete && found.items.len() == 100);

    for name in ["item499b", "item499c"] {
        let text = format!("item499;\nfunction {name}() => 1;");
        fixture.file = fixture.scratch.replace(fixture.file, text);
        fixture.scratch.check();
        let found = fixture.analysis().completions(fixture.file, 7.into());
        let labels: Vec<_> = found.items.iter().map(|item| item.label.as_str()).collect();
        assert_eq!((labels, found.is_incomplete), (vec!["item499", name], false));
    }
}

//! YAPL, P and LIS, through the interface that HULK has.

use expect_test::{Expect, expect};
use hulk_ide::{HighlightKind, OutlineEntry};
use hulk_languages::Language;

use crate::fixture::{Fixture, check_marks_in};

const YAPL: Language = Language::Yapl;
const P: Language = Language::P;
const LIS: Language = Language::Lis;

#[track_caller]
fn definition(language: Language, source: &str) {
    check_marks_in(language, source, |it| it.analysis().definitions(it.file, it.cursor));
}

#[track_caller]
fn references(language: Language, source: &str) {
    check_marks_in(language, source, |it| {
        it.analysis().references(it.file, it.cursor).iter().map(|found| found.span).collect()
    });
}

fn hover(language: Language, source: &str) -> String {
    let it = Fixture::of(language, source);
    let hover = it.analysis().hover(it.file, it.cursor).unwrap();
    Vec::from_iter([hover.signature].into_iter().chain(hover.documentation)).join(" // ")
}

fn completions(language: Language, source: &str) -> String {
    let it = Fixture::of(language, source);
    let items = it.analysis().completions(it.file, it.cursor).items;
    Vec::from_iter(items.into_iter().map(|item| item.label)).join(" ")
}

fn rename(language: Language, source: &str, name: &str) -> String {
    let it = Fixture::of(language, source);
    let edits = it.analysis().rename(it.file, it.cursor, name);
    edits.map_or_else(|error| error.to_string(), |edits| it.edited(&edits))
}

fn outline(language: Language, source: &str, expected: Expect) {
    fn show(entries: &[OutlineEntry], indent: &str) -> String {
        let line = |it: &OutlineEntry| {
            format!("{indent}{:?} {}\n{}", it.kind, it.signature, show(&it.members, "  "))
        };
        entries.iter().map(line).collect()
    }
    let it = Fixture::of(language, source);
    expected.assert_eq(&show(&it.analysis().outline(it.file), ""));
}

#[test]
fn yapl_names_lead_to_what_the_checker_takes_them_for() {
    definition(YAPL, "class «A» {}; class B inherits A$0 {};");
    definition(
        YAPL,
        "class A { «x» : Int; }; class B inherits A { f() : Int { let x : Int <- x$0 in x }; };",
    );
    definition(YAPL, "class A { f(x : Int) : Int { case x of «x» : Int => x$0; esac }; };");
    definition(
        YAPL,
        "class A { «f»() : A { self }; }; class B inherits A { f() : A { self@A.f$0() }; };",
    );
    definition(YAPL, "class A { «f» : Int; f() : SELF_TYPE { self }; g() : Int { f().f$0 }; };");
    references(
        YAPL,
        "class A { «f»() : Int { 1 }; }; class B inherits A { «f$0»() : Int { «f»() }; };
         class C inherits A { «f»() : Int { (new A).«f»() }; }; class D { f() : Int { f() }; };",
    );
    references(YAPL, "class «A» { a : «A» <- new «A$0»; f(a : «A») : «A» { a@«A».f(a) }; };");
}

#[test]
fn p_names_follow_their_scopes() {
    let program = |inner: &str, main: &str| {
        format!("PROGRAMA VARIABLES n: NUM; SUBPROGRAMAS {inner} INSTRUCCIONES {main}")
    };
    references(
        P,
        &program(
            "FUNCION «f»(NUM n) dev (NUM r) INSTRUCCIONES dev «f»(n); FFUNCION",
            "n = «f$0»(1); «f»(2);",
        ),
    );
    references(
        P,
        &program("FUNCION f(NUM «n») dev (NUM «n») INSTRUCCIONES dev «n$0»; FFUNCION", "n = 1;"),
    );
    references(
        P,
        &program("", "{PARATODO(«n»: [0, n], «n$0» > 0) && EXISTE(n: [0, 1], n > 0)} n = 1;"),
    );
    definition(
        P,
        "PROGRAMA VARIABLES «n»: NUM; SUBPROGRAMAS PROCEDIMIENTO p() INSTRUCCIONES n$0 = 1; FPROCEDIMIENTO INSTRUCCIONES p();",
    );
}

#[test]
fn lis_keeps_variables_and_fields_apart() {
    references(LIS, "«a» := {a: 1}; b := «a$0».a + «a»++; swap «a» b; «a» += 1");
    references(LIS, "a := {«a»: 1}; b := {«a»: a.«a$0»}");
    definition(LIS, "b := a$0; a += 1; «a» := 1; a := 2");
}

#[test]
fn a_hover_has_the_declaration_and_its_comment() {
    let yapl = "class A {\n  -- Twice `n`.\n  f(n : Int) : Int { n * 2 };\n};\nclass B inherits A { g() : Int { f$0(1) }; };";
    assert_eq!(hover(YAPL, yapl), "A.f(n : Int) : Int // Twice `n`.");
    assert_eq!(
        hover(YAPL, "(* A\n * shape. *)\nclass A$0 inherits IO {};"),
        "class A inherits IO // A\nshape."
    );
    assert_eq!(
        hover(YAPL, "class A { n : Int <- \"\".length$0(); };"),
        "String.length() : Int // The number of characters."
    );
    assert_eq!(
        hover(P, "VARIABLES\n// Marks.\nv: SEQ(NUM);\nINSTRUCCIONES v$0 = [];"),
        "v: SEQ(NUM) // Marks."
    );
    assert_eq!(
        hover(LIS, "// A flag.\nx := 1;\nx$0 := true"),
        "x: an integer or a boolean // A flag."
    );
}

#[test]
fn yapl_completes_unfinished_code() {
    let inside = |body: &str| {
        let class = "class Cell { cost : Int; cell() : Cell { self }; };";
        completions(
            YAPL,
            &format!(
                "{class}\nclass Main {{\n  count : Int;\n  main(c : Cell) : Object {{\n    {body}\n  }};\n}};"
            ),
        )
    };
    assert_eq!(inside("c.cell().$0"), "cost cell abort type_name copy");
    assert_eq!(inside("{ c.c$0\n c; }"), "cost cell copy");
    assert_eq!(inside("main(c.ce$0"), "cell");
    assert_eq!(inside("let cat : Int <- 1, cow : Int <- c$0"), "cat c count copy case");
    assert_eq!(inside("case c of car : Cell => c$0"), "car c count copy case");
    assert_eq!(inside("new $0"), "Object IO Int Bool String Cell Main SELF_TYPE");
    assert_eq!(inside("if c t$0"), "then");
    assert_eq!(inside("\"c$0\" -- c"), "");
    assert_eq!(completions(YAPL, "class A {};\nc$0"), "class");
}

#[test]
fn p_and_lis_complete_unfinished_code() {
    let p =
        "VARIABLES media: NUM; SUBPROGRAMAS FUNCION mayor(NUM minimo) dev (NUM r) INSTRUCCIONES";
    assert_eq!(
        completions(P, &format!("{p}\n m$0\nFFUNCION INSTRUCCIONES")),
        "minimo mayor mostrar mientras"
    );
    assert_eq!(
        completions(P, &format!("{p} dev 1; FFUNCION INSTRUCCIONES media = m$0")),
        "media mayor mostrar"
    );
    assert_eq!(completions(P, "VARIABLES v: $0"), "NUM LOG SEQ");
    assert_eq!(completions(LIS, "size := {side: 1}; s$0"), "size swap skip");
    assert_eq!(completions(LIS, "size := {side: 1}; n := size.$0"), "side");
    assert_eq!(completions(LIS, "a := 1; b := 2; swap a $0"), "a b");
}

#[test]
fn a_call_shows_its_parameters() {
    for (language, source, active) in [
        (YAPL, "class A { f() : String { \"a\".substr(1, $0 }; };", "n : Int"),
        (
            P,
            "SUBPROGRAMAS PROCEDIMIENTO p(SEQ(NUM) v, LOG b) INSTRUCCIONES FPROCEDIMIENTO INSTRUCCIONES p([1, 2$0",
            "SEQ(NUM) v",
        ),
    ] {
        let it = Fixture::of(language, source);
        let help = it.analysis().signature_help(it.file, it.cursor).unwrap();
        assert_eq!(&help.signature[help.params[help.active].clone()], active);
    }
}

#[test]
fn outlines() {
    outline(
        YAPL,
        "class A inherits IO { n : Int; f(x : Int) : A { let y : A in y }; };",
        expect![[r#"
            Type class A inherits IO
              Attribute n : Int
              Method f(x : Int) : A
        "#]],
    );
    outline(
        P,
        "VARIABLES a, b: LOG; SUBPROGRAMAS FUNCION f(NUM n) dev (NUM r) VARIABLES i: NUM; INSTRUCCIONES dev n; FFUNCION INSTRUCCIONES",
        expect![[r#"
            Variable a: LOG
            Variable b: LOG
            Function FUNCION f(NUM n) dev (NUM r)
              Variable i: NUM
        "#]],
    );
    outline(
        LIS,
        "p := {x: 1}; n := p.x; n := missing",
        expect![[r#"
        Variable p: an object
        Attribute x: an integer
        Variable n: an integer
    "#]],
    );
}

#[test]
fn a_rename_is_tried_first() {
    let yapl = "class Main { a : Int; main() : Int { let b$0 : Int in a + b }; };";
    assert_eq!(
        rename(YAPL, yapl, "c"),
        "class Main { a : Int; main() : Int { let c : Int in a + c }; };"
    );
    assert!(rename(YAPL, yapl, "a").starts_with("`a` is taken"));
    assert!(rename(YAPL, yapl, "Big").contains("would cause an error"));
    for name in ["LET", "año", "a b", ""] {
        assert_eq!(rename(YAPL, yapl, name), format!("`{name}` is not a valid name"));
    }
    assert!(
        rename(YAPL, "class Main$0 { main() : Int { 1 }; };", "Other")
            .contains("would cause an error")
    );
    assert_eq!(
        rename(YAPL, "class Main { copy$0() : SELF_TYPE { self }; main() : Int { 1 }; };", "twin"),
        "`copy` is built in, and cannot be renamed"
    );

    let p = "VARIABLES a, b: NUM; INSTRUCCIONES a$0 = 1; b = a;";
    assert_eq!(rename(P, p, "año"), "VARIABLES año, b: NUM; INSTRUCCIONES año = 1; b = año;");
    assert!(rename(P, p, "b").starts_with("`b` is taken"));
    assert_eq!(rename(LIS, "a$0 := {a: 1}; b := a.a", "a'"), "a' := {a: 1}; b := a'.a");
    assert!(rename(LIS, "a$0 := 1; b := 2", "b").starts_with("`b` is taken"));
    assert!(rename(LIS, "a$0 := 1; b := (a", "c").starts_with("mend the syntax errors"));
}

#[test]
fn names_are_coloured_by_what_they_stand_for() {
    let it = Fixture::of(
        YAPL,
        "CLASS A { f(x : Int) : A { if x < 1 and true then self else y fi }; }; -- ok",
    );
    let colours =
        it.analysis().highlights(it.file).into_iter().map(|highlight| match highlight.kind {
            HighlightKind::Symbol { kind, .. } => {
                format!("{}:{kind:?}", &it.text()[highlight.range])
            }
            kind => format!("{}:{kind:?}", &it.text()[highlight.range]),
        });
    expect!["CLASS:Keyword A:Type f:Method x:Parameter Int:Type A:Type if:Keyword x:Parameter 1:Number and:Keyword true:Keyword then:Keyword self:Receiver else:Keyword fi:Keyword -- ok:Comment"].assert_eq(&Vec::from_iter(colours).join(" "));
}

//! Which edits count as a fix of a diagnostic. The tests make up their own, good and bad.

use hulk_fix::Draft;
use hulk_languages::Language;
use hulk_source::{Edit, Fix, Span, TextRange, TextSize};

use crate::fixture::Fixture;

/// Replaces the first `old` in any of the files.
fn edit(fixture: &Fixture, old: &str, new: &str) -> Edit {
    let span = fixture.files.iter().find_map(|&file| {
        let start = TextSize::try_from(file.text(&fixture.db).find(old)?).unwrap();
        Some(Span::new(file, TextRange::at(start, TextSize::of(old))))
    });
    Edit::replace(span.unwrap(), new)
}

fn is_proven(draft: &mut Draft, fixture: &Fixture, edits: &[(&str, &str)]) -> bool {
    let fix = Fix::guess(edits.iter().map(|(old, new)| edit(fixture, old, new)));
    draft.proves(&fixture.db, &fixture.diagnostics[0], &fix)
}

/// Whether these edits are a fix of the program's first diagnostic.
fn proves(text: &str, edits: &[(&str, &str)]) -> bool {
    let fixture = Fixture::new(text);
    is_proven(&mut fixture.draft(), &fixture, edits)
}

#[test]
fn a_fix_must_remove_its_error() {
    let text = "let total = 1 in print(totl);";
    assert!(proves(text, &[("totl", "total")]));
    assert!(!proves(text, &[("totl", "totl")]));
    assert!(!proves(text, &[("totl", "zzzzzz")]));
    assert!(!proves(text, &[("1", "2")]));
}

#[test]
fn an_error_about_what_the_fix_wrote_is_caused_by_it() {
    assert!(!proves(r#"let total = "none" in print(totl * 2);"#, &[("totl", "total")]));
    assert!(!proves("let total = 1 in print(totl);", &[("totl", "(total total")]));
}

#[test]
fn an_error_behind_an_unknown_name_or_a_syntax_error_was_hidden() {
    assert!(proves("type Point {} let p = new Pont() in p.fly();", &[("Pont", "Point")]));
    assert!(proves("{ print(1 2); print(true * 2); }", &[(" 2", "")]));
}

#[test]
fn respelling_a_token_causes_no_type_error_but_adding_one_may() {
    assert!(proves("print('a' * 2);", &[("'a'", r#""a""#)]));
    assert!(proves("let s: String = true and true in s;", &[("and", "&")]));
    let fixture = Fixture::new("print(sqrt(1 2));");
    let insertion = |text| Fix::guess([Edit::insert(fixture.files[0], 12.into(), text)]);
    let proves =
        |text| fixture.draft().proves(&fixture.db, &fixture.diagnostics[0], &insertion(text));
    assert!(proves(" +") && !proves(","));
}

#[test]
fn deleting_a_word_answers_for_what_it_joins() {
    assert!(!proves("{ print(1) let (2); }", &[("let", "")]));
}

#[test]
fn only_a_certain_fix_may_bring_out_more_errors_than_it_removes() {
    let fixture = Fixture::new("type Point {} let p = new Pont() in { p.fly(); p.swim(); }");
    let proves = |fix| fixture.draft().proves(&fixture.db, &fixture.diagnostics[0], &fix);
    let edits = [edit(&fixture, "Pont", "Point")];
    assert!(proves(Fix::certain(edits.clone())) && !proves(Fix::guess(edits)));
}

#[test]
fn a_wrong_type_hides_nothing() {
    let text = "type A {} type B inherits A { own() => 1; }
        let it = new B() in { it := new A(); it.own(); }";
    assert!(!proves(text, &[("let it", "let it: A")]));
    assert!(proves(&text.replace("it.own()", "it"), &[("let it", "let it: A")]));
}

#[test]
fn other_errors_may_stay_and_move() {
    let text = "function f() => totl;\nfunction g() => true * 2;\nfunction h() => 1;";
    assert!(proves(text, &[("totl", "{\n\n1000000;\n}")]));
    let swap = [("totl", "1"), ("function g() => true * 2;", ""), ("=> 1;", "=> true * 2;")];
    assert!(proves(text, &swap));
}

#[test]
fn an_old_error_does_not_excuse_a_second_of_its_kind() {
    let text = "function f(): String => 1; function g() => 5 * 2; function h() => true * 2;";
    assert!(proves(text, &[("1", r#""1""#)]));
    assert!(!proves(text, &[("1", r#""1""#), ("5", "true")]));
}

#[test]
fn a_fix_keeps_comments() {
    let text = "print(totl /* the sum */ + 1);";
    assert!(!proves(text, &[("totl /* the sum */ + 1", "1")]));
    assert!(proves(text, &[("totl /* the sum */ + 1", "/* the sum */ 1")]));
    assert!(proves(r#"print(totl @ "http://");"#, &[(r#"totl @ "http://""#, "1")]));
}

#[test]
fn a_fix_may_span_files_and_a_draft_follows_its_program() {
    let main = ("main", "print(new Point().x);");
    let getter = [(".x", ".x()"), ("1;", "1; x() => self.x;")];
    let fixture = Fixture::of_files(Language::Hulk, &[main, ("point", "type Point { x = 1; }")]);
    let mut draft = fixture.draft();
    assert!(is_proven(&mut draft, &fixture, &getter));
    assert!(!is_proven(&mut draft, &fixture, &getter[1..]));

    let renamed = ("other", "type Point { x = 1; x(n) => n; }");
    let fixture = Fixture::of_files(Language::Hulk, &[main, renamed]);
    draft.copy(&fixture.db, fixture.files.iter().copied());
    assert!(!is_proven(&mut draft, &fixture, &getter));
    assert!(is_proven(&mut draft, &fixture, &[(".x", ".x(2)")]));
}

#[test]
fn the_other_languages_are_tried_alike() {
    let text = "class Main { size : Int; name : String; main() : Int { siz + 1 }; };";
    let fixture = Fixture::of_files(Language::Yapl, &[("main", text)]);
    assert!(is_proven(&mut fixture.draft(), &fixture, &[("siz +", "size +")]));
    assert!(!is_proven(&mut fixture.draft(), &fixture, &[("siz +", "name +")]));
}

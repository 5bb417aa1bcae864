//! What a rename changes, and what it refuses.

use crate::fixture::Fixture;

fn rename(source: &str, name: &str) -> String {
    let fixture = Fixture::new(source);
    match fixture.analysis().rename(fixture.file, fixture.cursor, name) {
        Ok(edits) => fixture.edited(&edits),
        Err(error) => error.to_string(),
    }
}

#[test]
fn it_follows_overrides_and_protocols_across_files() {
    let source = "protocol P { f(): Number; }\n---\n\
                  type A { f$0() => 1; } type B inherits A { f() => base(); } type C { f(x) => x; }\n---\n\
                  function g(p: P, s) => p.f() + s.f(); g(new B(), new A());";
    let renamed = source.replace("$0", "").replace("f()", "año()");
    assert_eq!(rename(source, "año"), renamed);
}

#[test]
fn each_kind_of_symbol_can_be_renamed() {
    for source in [
        "type Old$0 {} function f(a: Old[], g: (Old) -> Old*) => new Old() is Old;",
        "protocol Old {} protocol Q extends Old$0 {}",
        "type A { Old$0 = 1; f(other: A) => self.Old + other.Old + Old; }",
        "type A { Old = () => 1; f(a: A, b) => self.Old() + a.Old$0() + b.Old(); g() => self.f(self, self); }",
        "function Old(n) => Old(n - 1) + 1; let g = Old$0 in g(1);",
        "def Old$0(x) => x; def other(x) => Old(x); Old(1);",
        "[Old$0 * Old | Old in range(0, 3)];",
        "(Old$0) => Old + 1;",
        "def m(e) => match (e) { case (Old$0: Number + 0) => Old; };",
        "// It has an error already.\nlet Old$0 = 1 in Old + missing;",
    ] {
        assert_eq!(rename(source, "New"), source.replace("$0", "").replace("Old", "New"));
    }
}

#[test]
fn a_clash_is_refused() {
    let taken = |line| format!("`b` is taken: the name at a.hulk:{line} would change its meaning");
    assert_eq!(rename("let b = 1 in let a$0 = 2 in\na + b;", "b"), taken(2));
    assert_eq!(rename("let a$0 = 1 in let b = 2 in\n\na + b;", "b"), taken(3));
    assert_eq!(rename("function a$0() => 1;\nfunction f(b) => a();", "b"), taken(2));
    assert_eq!(rename("type A { b() => 1; }\ntype B inherits A { a$0() => 2; }", "b"), taken(1));
    assert!(rename("function f$0(x) => x;\n---\nsqrt(4);", "sqrt").contains("b.hulk:1"));
    for source in [
        "function a$0() => 1;\n---\nfunction b() => 2;",
        "function f(a$0, b) => 1;",
        "type a$0 {} protocol b {}",
        "type A { a$0 = 1; b = 2; }",
        // The loop needs the old name without spelling it.
        "type A { next$0() => false; current() => 1; } for (x in new A()) x;",
        "protocol Sized { size$0(): Number; } let s: Sized = [1] in s.size();",
    ] {
        assert!(
            rename(source, "b").starts_with("renaming it to `b` would cause an error: "),
            "{source}"
        );
    }
}

#[test]
fn a_name_that_is_taken_elsewhere_is_no_clash() {
    assert_eq!(
        rename("{ let a$0 = 1 in a; let b = 2 in b; }", "b"),
        "{ let b = 1 in b; let b = 2 in b; }"
    );
    assert_eq!(rename("type b {} function a$0() => 1;", "b"), "type b {} function b() => 1;");
}

#[test]
fn what_cannot_be_renamed_says_why() {
    assert_eq!(rename("print$0(1);", "show"), "`print` is built in, and cannot be renamed");
    assert_eq!(rename("[1].size$0();", "n"), "`size` is built in, and cannot be renamed");
    assert_eq!(
        rename("type A { f() => self$0; }", "me"),
        "`self` is built in, and cannot be renamed"
    );
    assert_eq!(rename("1 +$0 2;", "a"), "there is nothing to rename here");
    for name in ["", "let", "1a", "a b", "_a", "a;", "a // b"] {
        assert_eq!(rename("let x$0 = 1 in x;", name), format!("`{name}` is not a valid name"));
    }
    assert_eq!(
        rename("function f$0() => 1;\n---\nif f( else ) f", "g"),
        "mend the syntax errors in b.hulk first: they may hide a use"
    );
}

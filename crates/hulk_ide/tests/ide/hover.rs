//! Hovers and signature help.

use expect_test::{Expect, expect};

use crate::fixture::Fixture;

fn check(sources: &[&str], expected: Expect) {
    let shown = sources.iter().map(|source| {
        let fixture = Fixture::new(source);
        let Some(hover) = fixture.analysis().hover(fixture.file, fixture.cursor) else {
            return "(nothing)\n".to_owned();
        };
        let prose = hover.documentation.into_iter().chain(hover.reason).collect::<Vec<_>>();
        let prose = prose.iter().flat_map(|it| it.lines()).map(|line| format!("  | {line}\n"));
        format!("{}\n{}", hover.signature, prose.collect::<String>())
    });
    expected.assert_eq(&shown.collect::<String>());
}

#[test]
fn signatures_have_their_inferred_parts() {
    check(
        &[
            "function ha$0lf(n) => n / 2;",
            "type P(x) { x = x + 0; sum(o: P) => self.x + o.x$0; }",
            "type P(x) { norm() => 1; } new P(\"a\").norm$0();",
            "type P(x) {} new P$0(true);",
            "type A { f() => self$0; }",
            "let v$0 = [new Object()] in v;",
            "let f = (x) => x * 2 in $0f;",
            "def repeat(n: Number, *body) => body; repeat$0(1) { 2; };",
            "[1].size$0();",
            "let n: Num$0ber = PI in n;",
            "PI$0;",
            "undefined$0;",
            "1 +$0 2;",
        ],
        expect![[r#"
            function half(n: Number): Number
            P.x: Number
            P.norm(): Number
            type P(x: Boolean)
            self: A
            let v: Object[]
            let f: (Number) -> Number
            def repeat(n: Number, *body)
            size(): Number
              | The number of elements.
            type Number
              | A 64-bit floating-point number.
            PI: Number
              | The ratio of a circle's circumference to its diameter.
            (nothing)
            (nothing)
        "#]],
    );
}

#[test]
fn the_comment_directly_above_is_shown() {
    check(
        &[
            "// Far.\n\n// One,\r\n/// and *two*.\r\nfunction f() => 1;\n---\nf$0();",
            "/**\n * A block.\n * More.\n */\ntype A$0 {}",
            "type A {\n  a = 1; // Of a.\n  b$0 = 2;\n}",
            "type A {\n  // Of the method.\n  f$0() => 2;\n}",
            "// Of the function.\nfunction f(x$0: Number) => 1;",
            "// The answer.\nlet a = 42, b = 1 in a$0;",
        ],
        expect![[r#"
            function f(): Number
              | One,
              | and *two*.
            type A
              | A block.
              | More.
            A.b: Number
            A.f(): Number
              | Of the method.
            x: Number
            let a: Number
              | The answer.
        "#]],
    );
}

#[test]
fn an_inferred_parameter_says_why() {
    check(
        &[
            "function f(x$0) => x * 2;",
            "function f(x) => print(x$0);\n---\nf(\"text\");",
            "function f(x$0) => x;\n{ f(1);\nf(\"a\"); }",
            "function f(x$0) => x;",
            "function f(x$0) => x;\nfunction g(y) => f(y);\ng(true);",
            "function f(s$0) => s.area() * 2;",
            "function g(n: Number) => n;\nfunction f(x$0) => g(x);",
            "function apply(f: (String) -> String) => f(\"\");\napply((s$0) => s);",
        ],
        expect![[r#"
            x: Number
              | Inferred: `x` is `Number` because of this use: `x * 2` (line 1)
            x: String
              | Inferred: `x` is `String` because this is passed for it: `f("text")` (b.hulk:1)
            x: Object
              | Inferred: the parameter `x` of `f` is `Object` because one call passes a `Number` and another a `String`
              | - this call passes a `Number`: `f(1)` (line 2)
              | - this call passes a `String`: `f("a")` (line 3)
            x: Object
              | Inferred: the parameter `x` of `f` is `Object` because no use demands a type and no call passes one
            x: Boolean
              | Inferred from what reaches it: `y` is `Boolean` because this is passed for it: `g(true)` (line 3)
            s: { area(): Number }
              | Inferred: `s` is `{ area(): Number }` because of this use: `s.area() * 2` (line 1)
            x: Number
              | Inferred: `x` is `Number` because of this use: `g(x)` (line 2)
            s: String
              | Inferred: `s` is `String` because of the type expected of this lambda: `apply((s) => s)` (line 2)
        "#]],
    );
}

/// The signature with its active parameter in `«»`.
fn help(source: &str) -> String {
    let fixture = Fixture::new(source);
    let Some(mut help) = fixture.analysis().signature_help(fixture.file, fixture.cursor) else {
        return String::new();
    };
    if let Some(active) = help.params.get(help.active) {
        help.signature.insert(active.end, '»');
        help.signature.insert(active.start, '«');
    }
    help.signature
}

#[test]
fn signature_help_follows_the_argument() {
    let declared = "function f(a, b) => a + b; type P(x: Number, y) { m(s: String) => s; }
                    type Q inherits P {} def d(@v, *body) => body;\n";
    for (call, expected) in [
        ("f($0", "f(«a: Number», b: Number): Number"),
        ("f(1, $0", "f(a: Number, «b: Number»): Number"),
        ("print(f(1, $0);", "f(a: Number, «b: Number»): Number"),
        ("f([1, 2][0], (3 + $0));", "f(a: Number, «b: Number»): Number"),
        ("f(let a = 1, b = \",\" in $0a, 2);", "f(«a: Number», b: Number): Number"),
        ("f(1, 2, $0);", "f(a: Number, b: Number): Number"),
        ("f(sqrt($0), 2);", "sqrt(«x: Number»): Number"),
        ("new Q(1, $0", "new Q(x: Number, «y»)"),
        ("new P(1, 2).m($0", "m(«s: String»): String"),
        ("{ let p = new P(1, 2) in p.m($0\n  print(1); }", "m(«s: String»): String"),
        ("let g = (n) => n + 1 in g($0);", "g(«Number»): Number"),
        ("d($0", "d(«@v», *body)"),
        ("f(1, 2)$0;", ""),
        ("function h(a, $0) => 1;", ""),
    ] {
        assert_eq!(help(&format!("{declared}{call}")), expected, "{call}");
    }
}

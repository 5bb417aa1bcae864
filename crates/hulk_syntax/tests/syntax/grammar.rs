//! How each rule of the grammar groups its tokens.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{BinaryOp, Expr, Item, PrefixOp, Sigil};
use hulk_syntax::{Kind, SyntaxElement, SyntaxNode, parse};
use hulk_testing::check_goldens;

/// The tokens, with each node of several parts between `⟨` and `⟩`. Lists get no marks.
fn grouping(node: &SyntaxNode) -> String {
    let parts = node.children_with_tokens().filter(|part| !part.kind().is_trivia());
    let parts: Vec<_> = parts
        .map(|part| match part {
            SyntaxElement::Node(child) => grouping(&child),
            SyntaxElement::Token(token) => token.text().to_owned(),
        })
        .collect();
    let is_list = matches!(
        node.kind(),
        FILE | ARG_LIST | PARAM_LIST | PARAM | PARAM_TYPE_LIST | LET_BINDING | IF_ARM
    );
    if is_list || parts.len() == 1 { parts.join(" ") } else { format!("⟨{}⟩", parts.join(" ")) }
}

/// Each line, without its marks, must parse into the groups that they show. `⏎` is a line break.
#[track_caller]
fn check(lines: &str) {
    for line in lines.trim().lines().map(str::trim) {
        let parse = parse(&line.replace(['⟨', '⟩'], "").replace('⏎', "\n"));
        assert!(!parse.has_errors(), "{line}: {:?}", parse.errors());
        assert_eq!(grouping(&parse.syntax()), line.replace("⏎ ", ""));
    }
}

#[test]
fn golden_trees() {
    check_goldens("syntax/trees", "hulk", "tree", |text| {
        let parse = parse(text);
        assert_eq!(parse.errors(), []);
        parse.dump()
    });
}

#[test]
fn each_level_binds_tighter_than_the_one_before() {
    check(
        "⟨a := ⟨b | ⟨c & ⟨d == ⟨e < ⟨f @ ⟨g + ⟨h * ⟨- ⟨i ^ ⟨j . k⟩⟩⟩⟩⟩⟩⟩⟩⟩⟩⟩
        ⟨⟨⟨⟨⟨⟨⟨⟨! ⟨⟨a [ 0 ]⟩ ** b⟩⟩ % c⟩ - d⟩ @@ e⟩ >= f⟩ != g⟩ && h⟩ || i⟩
        ⟨⟨⟨a @ b⟩ is T⟩ == ⟨c as U⟩⟩",
    );
}

#[test]
fn only_assignment_and_power_group_to_the_right() {
    check(
        "⟨a := ⟨b := c⟩⟩
        ⟨a ^ ⟨b ** c⟩⟩
        ⟨⟨a | b⟩ | c⟩
        ⟨⟨a & b⟩ & c⟩
        ⟨⟨a == b⟩ != c⟩
        ⟨⟨⟨⟨a < b⟩ > c⟩ is T⟩ <= d⟩
        ⟨⟨a @ b⟩ @@ c⟩
        ⟨⟨a - b⟩ + c⟩
        ⟨⟨⟨a / b⟩ * c⟩ % d⟩
        ⟨⟨⟨⟨a ( )⟩ . b ( )⟩ [ c ]⟩ . d⟩",
    );
}

#[test]
fn a_sign_is_looser_than_a_power_and_may_follow_one() {
    check(
        "⟨- ⟨2 ^ 2⟩⟩
        ⟨⟨2 ^ ⟨- 1⟩⟩ * 3⟩
        ⟨a - ⟨- ⟨+ b⟩⟩⟩",
    );
}

#[test]
fn control_forms_are_operands_that_reach_to_the_right() {
    check(
        "⟨1 + ⟨if ( c ) 2 elif ( d ) 3 else ⟨4 + 5⟩⟩⟩
        ⟨if ( a ) ⟨if ( b ) 1 else 2⟩ else ⟨if ( c ) 3 else 4⟩⟩
        ⟨2 * ⟨let a = 1 , let b : T = 2 in ⟨a := ⟨b + 1⟩⟩⟩⟩
        ⟨- ⟨while ( c ) ⟨a + b⟩⟩⟩
        ⟨a @ ⟨for ( x : T in xs ) ⟨x @ b⟩⟩⟩
        ⟨f := ⟨( x ) => ⟨( ) : T => ⟨x + 1⟩⟩⟩⟩",
    );
}

#[test]
fn lambdas_in_each_spelling() {
    check(
        "⟨( a , b : T ) => a⟩
        ⟨( a ) -> a⟩
        ⟨function ( a ) : T -> a⟩
        ⟨function ( ) => a⟩
        ⟨⟨function ( ) ⟨{ a }⟩⟩ ( )⟩
        ⟨⟨( a )⟩ ( b )⟩",
    );
}

#[test]
fn a_new_line_after_a_brace_starts_the_next_expression() {
    check(
        "⟨while ( c ) ⟨{ }⟩⟩ ⏎ ⟨( a )⟩
        ⟨{ ⟨{ }⟩ ⏎ ⟨[ a ]⟩ ; ⟨{ }⟩ ⏎ ⟨- a⟩ ; ⟨{ }⟩ ⏎ ⟨+ a⟩ ; ⟨{ }⟩ a }⟩
        ⟨function f ( ) => ⟨{ }⟩⟩ ⏎ ⟨( a )⟩
        ⟨⟨{ a }⟩ - b⟩
        ⟨⟨{ a }⟩ ⏎ * b⟩
        ⟨( ⟨⟨{ a }⟩ ⏎ - b⟩ )⟩
        ⟨let x = ⟨⟨{ a }⟩ ⏎ + b⟩ in x⟩
        ⟨a ⏎ - b⟩",
    );
}

#[test]
fn a_bar_before_a_variable_and_in_starts_a_comprehension() {
    check(
        "⟨[ ⟨a | b⟩ | x in xs ]⟩
        ⟨[ a || x : T in ⟨b | c⟩ ]⟩
        ⟨[ ⟨if ( c ) a else b⟩ | x in xs ]⟩
        ⟨[ ⟨let y = ⟨a | x⟩ in y⟩ ]⟩
        ⟨[ ⟨let y = a in y⟩ | x in xs ]⟩
        ⟨[ ⟨a | b⟩ , c ]⟩",
    );
}

#[test]
fn a_star_after_a_cast_multiplies_if_an_operand_follows() {
    check(
        "⟨⟨x as T⟩ * 2⟩
        ⟨⟨x as T⟩ ** ⟨- 2⟩⟩
        ⟨⟨x as ⟨T *⟩⟩ == y⟩
        ⟨x is ⟨⟨T *⟩ [ ]⟩⟩
        ⟨⟨x as ⟨T [ ]⟩⟩ [ 0 ]⟩",
    );
}

#[test]
fn types() {
    check(
        "⟨x as ⟨( A , B ) -> ⟨( ) -> ⟨C [ ]⟩⟩⟩⟩
        ⟨x as ⟨⟨( ⟨( A ) -> B⟩ )⟩ *⟩⟩
        ⟨function ( ) : ⟨( A ) -> B⟩ -> b⟩",
    );
}

#[test]
fn braces_hold_a_block_unless_they_hold_a_comma() {
    let kind = |text| parse(text).syntax().first_child().map(|node| node.kind());
    assert_eq!(kind("{}"), Some(BLOCK_EXPR));
    assert_eq!(kind("{a}"), Some(BLOCK_EXPR));
    assert_eq!(kind("{let a = 1, b = 2 in a}"), Some(BLOCK_EXPR));
    assert_eq!(kind("{a, b}"), Some(VECTOR_EXPR));
}

#[test]
fn new_makes_an_object_or_a_vector() {
    check(
        "⟨⟨new T ( a )⟩ . m ( )⟩
        ⟨⟨new ⟨T [ ]⟩ [ n ]⟩ [ 0 ]⟩
        ⟨new ⟨( A ) -> B⟩ [ n ] ⟨{ i -> f }⟩⟩",
    );
}

#[test]
fn macros_and_their_calls() {
    check(
        "⟨def m ( $ a , @ b : T , * c ) : T -> a ;⟩
        ⟨m ( k , ⟨@ ⟨self . x⟩⟩ ) ⟨{ k }⟩⟩
        ⟨m ( k ) ⟨{ ⟨let m = f in ⟨m ( 1 )⟩⟩ }⟩⟩
        ⟨match ( e ) { ⟨case ( ⟨⟨a : T * b : T⟩ + 0⟩ ) => a ;⟩ ⟨default => ⟨{ }⟩⟩ }⟩",
    );
}

#[test]
fn words_that_are_keywords_elsewhere_are_names() {
    check(
        "⟨let base = 2 , self = 1 , match = 3 in ⟨⟨case + default⟩ + ⟨def ( define )⟩⟩⟩
        ⟨match ( a ) ⟨{ b }⟩⟩
        ⟨match ( a ) { ⟨default => ⟨match ( b )⟩ ;⟩ }⟩
        ⟨⟨⟨return ( class )⟩ - null⟩ + ⟨not [ and ]⟩⟩
        ⟨while ( c ) ⟨{ }⟩⟩ ⟨mod ( a , b )⟩
        ⟨if ( c ) ⟨then ( 1 )⟩ else ⟨return - 1⟩⟩",
    );
}

#[test]
fn what_the_grammar_leaves_out_is_refused() {
    for text in [
        "function f() => 1",
        "function f() {1, 2}",
        "type A { x = 1 }",
        "{ ; }",
        "{1,}",
        "(a) := 1",
        "a + b := 1",
        "f(*a)",
        "[@a]",
        "function f(*a) => a;",
        "x as (A, B)",
        "()",
    ] {
        assert!(parse(text).has_errors(), "{text}");
    }
}

#[test]
fn a_file_needs_no_main_expression() {
    for text in ["", "// nothing", "function f() {}", "type A {};", "protocol P {};"] {
        assert_eq!(parse(text).errors(), [], "{text}");
    }
}

#[test]
fn operators_and_sigils_have_typed_values() {
    let first = |text: &str| parse(text).tree().exprs().next();
    let binary = |spelling: &str| match first(&format!("a {spelling} b")) {
        Some(Expr::BinaryExpr(it)) => it.op(),
        _ => None,
    };
    for spelling in "| & == != < > <= >= @ @@ + - * / % ^".split(' ') {
        assert_eq!(binary(spelling).map(BinaryOp::spelling), Some(spelling));
    }
    assert_eq!(["**", "&&", "||"].map(binary), ["^", "&", "|"].map(binary));
    for spelling in ["-", "+", "!"] {
        let Some(Expr::PrefixExpr(it)) = first(&format!("{spelling}a")) else { panic!() };
        assert_eq!(it.op().map(PrefixOp::spelling), Some(spelling));
    }
    let [Item::MacroDecl(it)] = &parse("def m(a: T*, @b, $c, *d) {}").items()[..] else { panic!() };
    let sigils: Vec<_> = it.param_list().unwrap().params().map(|param| param.sigil()).collect();
    assert_eq!(sigils, [None, Some(Sigil::Symbol), Some(Sigil::Placeholder), Some(Sigil::Block)]);
}

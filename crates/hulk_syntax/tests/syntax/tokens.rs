//! What each token looks like, and what a literal stands for.

use hulk_syntax::ast::{Expr, LiteralValue};
use hulk_syntax::{dump_tokens, parse};
use hulk_testing::check_goldens;

#[test]
fn golden_files() {
    check_goldens("syntax/tokens", "hulk", "tokens", dump_tokens);
}

#[test]
fn literals_have_their_values() {
    for (text, value) in [
        ("12", LiteralValue::Number(12.0)),
        ("007", LiteralValue::Number(7.0)),
        ("2.5e-3", LiteralValue::Number(0.0025)),
        ("1e21", LiteralValue::Number(1e21)),
        ("1e999", LiteralValue::Number(f64::INFINITY)),
        ("true", LiteralValue::Boolean(true)),
        ("false", LiteralValue::Boolean(false)),
        (r#""""#, LiteralValue::String("".into())),
        (r#""año""#, LiteralValue::String("año".into())),
        (r#""\"\\n\n\t\r""#, LiteralValue::String("\"\\n\n\t\r".into())),
        ("“guessed”", LiteralValue::String("guessed".into())),
    ] {
        let Some(Expr::Literal(literal)) = parse(text).tree().exprs().next() else {
            panic!("{text} is no literal");
        };
        assert_eq!(literal.value(), value);
    }
}

#[test]
fn every_line_end_ends_a_comment_and_a_string() {
    for end in ["\n", "\r\n", "\r"] {
        assert_eq!(parse(&format!("// a{end}1")).tree().exprs().count(), 1);
        assert_eq!(parse(&format!("\"a{end}b\"")).errors().len(), 1);
    }
}

#[test]
fn a_dollar_is_a_token_only_before_a_parameter_of_a_macro() {
    let dollars = |text| dump_tokens(text).matches("DOLLAR").count();
    assert_eq!(dollars("define m($a, b: (T, U) -> V, $c, $d) => 1;"), 3);
    assert_eq!(dollars("def m($a) => f($a, $a);"), 1);
    assert_eq!(dollars("function f($a) => 1; def m(a: $T) => 1;"), 0);
}

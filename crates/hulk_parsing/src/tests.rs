//! The parser's guarantees, shown on a language of sums.

use expect_test::expect;
use rowan::WalkEvent;

use crate::ast::{AstNode, nth_child};
use crate::*;
use kinds::SyntaxKind::{self, *};
use kinds::{Expr, SyntaxNode};

#[allow(dead_code, unreachable_pub)]
mod kinds {
    crate::syntax_kinds! {
        tokens { DIGIT, }
        symbols { PLUS = "+", L_PAREN = "(", R_PAREN = ")", SEMICOLON = ";", }
        keywords { END_KW = "end", }
        contextual_keywords {}
        nodes { ROOT, SUM, GROUP, LITERAL, }
    }
    crate::ast_node!(Sum = SUM);
    crate::ast_node!(Literal = LITERAL);
    crate::ast_enum!(Expr = Sum | Literal);
}

#[derive(Debug, PartialEq)]
enum Error {
    Stray(TextRange),
    Unexpected(TextRange),
    TooDeep(TextRange),
}

impl ParseError for Error {
    fn too_deep(range: TextRange) -> Error {
        Error::TooDeep(range)
    }

    fn range(&self) -> TextRange {
        let (Error::Stray(range) | Error::Unexpected(range) | Error::TooDeep(range)) = self;
        *range
    }
}

type SumParser<'text> = Parser<'text, SyntaxKind, Error>;

fn parse(text: &str) -> Parsed<SyntaxKind, Error> {
    let mut tokens = Tokens::new(text);
    for (index, byte) in text.bytes().enumerate() {
        let kind = match byte {
            b' ' => WHITESPACE,
            b'0'..=b'9' => DIGIT,
            _ => SyntaxKind::from_symbol(&text[index..=index]).unwrap_or(STRAY),
        };
        if kind == STRAY {
            tokens.disruptive_error(Error::Stray(TextRange::at((index as u32).into(), 1.into())));
        }
        tokens.push(kind, index + 1);
    }
    let mut parser = Parser::new(tokens);
    parser.repeat_until(TokenSet::EMPTY, |parser| {
        parser.contain_depth(sum, |parser, _| {
            parser.repeat_until(token_set![SEMICOLON], Parser::bump);
        });
        expect(parser, SEMICOLON);
    });
    let parsed = parser.finish(ROOT);
    assert!(parsed.syntax().text() == text);
    parsed
}

fn expect(parser: &mut SumParser<'_>, kind: SyntaxKind) {
    if !parser.eat(kind) {
        parser.error(Error::Unexpected(parser.current_range()));
    }
}

fn sum(parser: &mut SumParser<'_>) {
    let mut left = operand(parser);
    while parser.at(PLUS) {
        let marker = parser.precede(left);
        parser.bump();
        operand(parser);
        left = parser.complete(marker, SUM);
    }
}

fn operand(parser: &mut SumParser<'_>) -> CompletedMarker<SyntaxKind> {
    let marker = parser.start();
    if parser.eat(L_PAREN) {
        sum(parser);
        expect(parser, R_PAREN);
        return parser.complete(marker, GROUP);
    }
    expect(parser, DIGIT);
    let literal = parser.complete(marker, LITERAL);
    if parser.previous() != DIGIT {
        parser.missing();
    }
    literal
}

/// The depth of the tree, and how many errors there are.
fn measure(text: String) -> (usize, usize) {
    let work = move || {
        let parsed = parse(&text);
        let depths = parsed.syntax().preorder().scan(0, |depth, event| {
            *depth = if let WalkEvent::Enter(_) = event { *depth + 1 } else { *depth - 1 };
            Some(*depth)
        });
        (depths.max().unwrap(), parsed.errors().len())
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(work).unwrap().join().unwrap()
}

#[test]
fn trivia_stays_outside_nodes() {
    expect![[r#"
        ROOT@0..8
          WHITESPACE@0..1 " "
          SUM@1..5
            LITERAL@1..2
              DIGIT@1..2 "1"
            PLUS@2..3 "+"
            WHITESPACE@3..4 " "
            LITERAL@4..5
              DIGIT@4..5 "2"
          WHITESPACE@5..6 " "
          SEMICOLON@6..7 ";"
          WHITESPACE@7..8 " "
    "#]]
    .assert_eq(&dump_tree(&parse(" 1+ 2 ; ").syntax()));
}

#[test]
fn a_missing_child_keeps_its_place() {
    let sum: SyntaxNode = parse("+2;").syntax().first_child().unwrap();
    assert_eq!(nth_child::<_, Expr>(&sum, 0), None);
    assert_eq!(nth_child::<_, Expr>(&sum, 1).unwrap().syntax().text(), "2");
}

#[test]
fn one_mistake_is_one_error() {
    assert!(matches!(parse("1 ? 2;").errors(), [Error::Stray(_)]));
    assert!(matches!(parse("1 ))) 2;").errors(), [Error::Unexpected(_)]));
    assert_eq!(parse("1+; 2+3; 4+;").errors().len(), 2);
}

#[test]
fn errors_are_bounded() {
    assert_eq!(parse(&"?".repeat(3 * MAX_ERRORS)).errors().len(), MAX_ERRORS);
    assert_eq!(parse(&"1+2+;".repeat(3 * MAX_ERRORS)).errors().len(), MAX_ERRORS);
}

#[test]
fn the_depth_limit_is_exact_for_chains_and_for_nesting() {
    let chain = |operators: usize| format!("1{};", "+1".repeat(operators));
    let nest = |levels: usize| format!("{}1{};", "(".repeat(levels), ")".repeat(levels));
    for shape in [chain, nest] {
        assert_eq!(measure(shape(MAX_DEPTH - 2)), (MAX_DEPTH, 0));
        assert_eq!(measure(shape(MAX_DEPTH - 1)), (2, 1));
        assert_eq!(measure(shape(10 * MAX_DEPTH) + "1+2;"), (3, 1));
    }
}

#[test]
fn stray_characters_are_named() {
    assert_eq!(StrayCharacter('–').to_string(), "`–` (en dash, U+2013)");
    assert_eq!(StrayCharacter('\u{1b}').to_string(), "U+001B (escape character)");
    assert_eq!(StrayCharacter('；').look_alike(), Some(";"));
    assert_eq!(StrayCharacter('～').look_alike(), Some("~"));
}

//! P's tokens.

use hulk_language_kit::{Lexeme, Mistake, SyntaxError, tokenize};
use hulk_parsing::{Tokens, scan};
use logos::Logos;

use super::OwnMistake;
use crate::generated::kinds::SyntaxKind::{self, *};

#[derive(Logos, Clone, Copy)]
enum Start {
    #[regex("[A-Za-z_]")]
    Word,
    #[regex("[0-9]")]
    Integer,
    #[token("\"")]
    String,
    #[token("//")]
    LineComment,
    #[token("/*")]
    BlockComment,
    #[regex(r"==|!=|<=|>=|&&|\|\||[-<>!=+*()\[\]{},:;]")]
    // No program holds these, so the parser may as well explain them.
    #[regex(r":=|<>|\+=|-=|\+\+")]
    Symbol,
}

pub(crate) fn lex(text: &str) -> Tokens<'_, SyntaxKind, SyntaxError<SyntaxKind>> {
    tokenize(text, |start, lexeme| match start {
        Some(Start::Word) => word(lexeme),
        Some(Start::Integer) => number(lexeme),
        Some(Start::String) => {
            let rest = lexeme.rest();
            let end = rest.find(['"', '\n', '\r']).filter(|end| rest[*end..].starts_with('"'));
            lexeme.extend(end.map_or(0, |end| end + 1));
            lexeme.reject(OwnMistake::String)
        }
        Some(Start::LineComment) => lexeme.line_comment(),
        Some(Start::BlockComment) => lexeme.block_comment("*/"),
        Some(Start::Symbol) => lexeme.symbol(),
        None if lexeme.text().starts_with(char::is_alphabetic) => word(lexeme),
        None => lexeme.stray(),
    })
}

fn word(lexeme: &mut Lexeme<'_, SyntaxKind>) -> SyntaxKind {
    SyntaxKind::from_keyword(lexeme.word()).unwrap_or(IDENT)
}

fn number(lexeme: &mut Lexeme<'_, SyntaxKind>) -> SyntaxKind {
    lexeme.integer(Some(i64::MAX));
    let after_point = lexeme.rest().strip_prefix('.').unwrap_or_default();
    let decimals = scan::length_while(after_point, |next| next.is_ascii_digit());
    if decimals > 0 {
        lexeme.extend(1 + decimals);
        lexeme.report(Mistake::Own(OwnMistake::Fraction));
    }
    INT
}

//! LIS's tokens.

use hulk_language_kit::{Lexeme, Mistake, SyntaxError, tokenize};
use hulk_parsing::Tokens;
use logos::Logos;

use super::OwnMistake;
use crate::generated::kinds::SyntaxKind::{self, *};

/// What follows the backslash, and what the two stand for.
pub(crate) const ESCAPES: [(char, char); 5] =
    [('"', '"'), ('\\', '\\'), ('n', '\n'), ('t', '\t'), ('r', '\r')];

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
    #[regex(r":=|\+=|-=|\+\+|==|!=|<=|>=|&&|\|\||[-=<>+*/&|~!?:.,;(){}]")]
    Symbol,
}

pub(crate) fn lex(text: &str) -> Tokens<'_, SyntaxKind, SyntaxError<SyntaxKind>> {
    tokenize(text, |start, lexeme| match start {
        Some(Start::Word) => word(lexeme),
        Some(Start::Integer) => {
            lexeme.integer(None);
            INT
        }
        Some(Start::String) => {
            lexeme.string(escape);
            STRING
        }
        Some(Start::LineComment) => lexeme.line_comment(),
        Some(Start::BlockComment) => lexeme.nesting_comment("*/"),
        Some(Start::Symbol) => lexeme.symbol(),
        None if lexeme.misquoted_string() => STRING,
        None if lexeme.text().starts_with(char::is_alphabetic) => word(lexeme),
        None => lexeme.stray(),
    })
}

fn word(lexeme: &mut Lexeme<'_, SyntaxKind>) -> SyntaxKind {
    lexeme.word();
    while lexeme.rest().starts_with('\'') {
        lexeme.extend(1);
        lexeme.word();
    }
    SyntaxKind::from_keyword(lexeme.text()).unwrap_or(IDENT)
}

fn escape(lexeme: &mut Lexeme<'_, SyntaxKind>, special: char) {
    let next = lexeme.rest().chars().next();
    let Some(letter) = next.filter(|next| special == '\\' && !matches!(next, '\n' | '\r')) else {
        return;
    };
    lexeme.extend(letter.len_utf8());
    if escaped(letter).is_none() {
        lexeme.report_last(1 + letter.len_utf8(), Mistake::Own(OwnMistake::BadEscape));
    }
}

fn escaped(letter: char) -> Option<char> {
    ESCAPES.into_iter().find(|(known, _)| *known == letter).map(|(_, meaning)| meaning)
}

/// The text that a string literal stands for.
pub(crate) fn string_value(literal: &str) -> String {
    let mut characters = literal.chars().skip(1);
    let next = || match characters.next()? {
        '"' => None,
        '\\' => escaped(characters.next()?),
        plain => Some(plain),
    };
    std::iter::from_fn(next).collect()
}

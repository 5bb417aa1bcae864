//! YAPL's tokens.

use hulk_language_kit::{Lexeme, Mistake, SyntaxError, tokenize};
use hulk_parsing::Tokens;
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
    #[token("--")]
    LineComment,
    #[token("(*")]
    BlockComment,
    #[regex(r"<-|=>|<=|>=|==|!=|&&|\|\||[-<>=+*/~&|^.@,:;(){}]")]
    // No program holds these, so the parser may as well explain them.
    #[regex(r":=|->|\+=|-=|\+\+")]
    Symbol,
    #[token("//")]
    ForeignLineComment,
    #[token("/*")]
    ForeignBlockComment,
}

pub(crate) fn lex(text: &str) -> Tokens<'_, SyntaxKind, SyntaxError<SyntaxKind>> {
    tokenize(text, |start, lexeme| match start {
        Some(Start::Word) => word(lexeme),
        Some(Start::Integer) => {
            lexeme.integer(Some(i32::MAX.into()));
            INT
        }
        Some(Start::String) => {
            lexeme.string(escape_or_nul);
            STRING
        }
        Some(Start::LineComment) => lexeme.line_comment(),
        Some(Start::BlockComment) => lexeme.nesting_comment("*)"),
        Some(Start::Symbol) => lexeme.symbol(),
        Some(Start::ForeignLineComment) => lexeme.foreign_comment(None, OwnMistake::ForeignComment),
        Some(Start::ForeignBlockComment) => {
            lexeme.foreign_comment(Some("*/"), OwnMistake::ForeignComment)
        }
        None if lexeme.misquoted_string() => STRING,
        None if lexeme.text().starts_with(char::is_alphabetic) => word(lexeme),
        None => lexeme.stray(),
    })
}

fn word(lexeme: &mut Lexeme<'_, SyntaxKind>) -> SyntaxKind {
    let word = lexeme.word();
    if !word.is_ascii() {
        lexeme.report(Mistake::Own(OwnMistake::NameOutsideAscii));
    } else if word.starts_with('_') {
        lexeme.report(Mistake::Own(OwnMistake::NameStartsWithUnderscore));
    }
    let mut keywords = SyntaxKind::KEYWORDS.iter();
    let keyword = keywords.find(|keyword| keyword.eq_ignore_ascii_case(word));
    let name = if word.starts_with(char::is_uppercase) { TYPE_NAME } else { IDENT };
    keyword.and_then(|keyword| SyntaxKind::from_keyword(keyword)).unwrap_or(name)
}

fn escape_or_nul(lexeme: &mut Lexeme<'_, SyntaxKind>, special: char) {
    match lexeme.rest().chars().next() {
        _ if special == '\0' => lexeme.report_last(1, Mistake::Own(OwnMistake::NulInString)),
        Some('\0') | None => {}
        Some('\r') if lexeme.rest().starts_with("\r\n") => lexeme.extend(2),
        Some(escaped) => lexeme.extend(escaped.len_utf8()),
    }
}

/// The text that a string literal stands for.
pub(crate) fn string_value(literal: &str) -> String {
    let mut characters = literal.chars().skip(1).peekable();
    let mut value = String::with_capacity(literal.len());
    while let Some(character) = characters.next() {
        value.push(match character {
            '"' => break,
            '\\' => match characters.next() {
                Some('n') => '\n',
                Some('t') => '\t',
                Some('r') => '\r',
                Some('b') => '\u{8}',
                Some('f') => '\u{c}',
                Some('\r') => characters.next_if_eq(&'\n').unwrap_or('\n'),
                Some(other) => other,
                None => break,
            },
            other => other,
        });
    }
    value
}

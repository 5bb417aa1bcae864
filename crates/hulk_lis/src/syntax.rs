//! From text to a lossless tree.

mod commands;
mod expressions;
mod lexer;

use hulk_language_kit::{Cursor, Dialect, Parse, common_kinds};
use hulk_parsing::{Brackets, Token, TokenSet, token_set};
use hulk_source::{Db, SourceFile};

pub(crate) use lexer::{ESCAPES, lex, string_value};

use crate::generated::kinds::SyntaxKind::{self, *};

type Parser<'text> = Cursor<'text, SyntaxKind>;

/// The lexical and syntactic mistakes that only LIS has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(unreachable_pub, reason = "the generated `SyntaxKind` is `pub`, and names this type")]
pub enum OwnMistake {
    BadEscape,
    ForeignCommand,
    Call,
    IncrementAsCommand,
    FieldAsCommand,
    FieldAsTarget,
    ElseWithoutBraces,
    NoCommand,
}

fn parse(text: &str) -> Parse<SyntaxKind> {
    Cursor::parse(lex(text), PROGRAM, commands::program)
}

#[salsa::tracked(returns(ref))]
pub(crate) fn parse_file(db: &dyn Db, file: SourceFile) -> Parse<SyntaxKind> {
    parse(file.text(db))
}

/// Whether a text is probably LIS, though it may have errors.
pub fn looks_like(text: &str) -> bool {
    let tokens = lex(text);
    let has = |kind| tokens.significant().iter().any(|token| token.kind == kind);
    let has_own_words = has(REPEAT_KW) && has(UNTIL_KW)
        || has(COLON_EQ) && has(END_KW) && (has(THEN_KW) || has(DO_KW));
    has_own_words || parse(text).errors().is_empty()
}

impl Brackets for SyntaxKind {
    // Whether a keyword has an `end` depends on what follows it, so only brackets are counted.
    const OPENERS: TokenSet = token_set![L_PAREN, L_BRACE];
    const CLOSERS: TokenSet = token_set![R_PAREN, R_BRACE];

    fn starts_declaration(_: &[Token<Self>]) -> bool {
        false
    }
}

impl Dialect for SyntaxKind {
    common_kinds!();

    const COMPARISONS: TokenSet = token_set![EQ, EQ_EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ];

    fn foreign_spellings(self) -> &'static [&'static str] {
        match self {
            END_KW => &["fi", "od", "done", "endif", "endwhile"],
            THEN_KW => &["do"],
            DO_KW => &["then", "loop"],
            COLON_EQ => &["=="],
            COLON => &[":=", "="],
            AMP => &["and"],
            PIPE => &["or"],
            TILDE => &["not"],
            _ => &[],
        }
    }
}

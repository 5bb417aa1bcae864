//! From text to a lossless tree.

mod classes;
mod control;
mod expressions;
mod lexer;

use hulk_language_kit::{Cursor, Dialect, Parse, common_kinds};
use hulk_parsing::{Brackets, Token, TokenSet, token_set};
use hulk_source::{Db, SourceFile};

pub(crate) use lexer::{lex, string_value};

use crate::generated::kinds::SyntaxKind::{self, *};

type Parser<'text> = Cursor<'text, SyntaxKind>;

/// The lexical and syntactic mistakes that only YAPL has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(unreachable_pub, reason = "the generated `SyntaxKind` is `pub`, and names this type")]
pub enum OwnMistake {
    NameOutsideAscii,
    NameStartsWithUnderscore,
    NulInString,
    ForeignComment,
    Return,
    Cast,
    CompoundAssignment,
    ConstructorArguments,
    TypeBeforeName,
    MissingType,
    CapitalisedName,
    LowercaseType,
    TypeAsValue,
    /// Several expressions stand where one may.
    NeedsBlock,
    NotAssignable,
    IfWithoutElse,
    LetWithoutBody,
    OutsideClass,
}

pub(crate) fn parse(text: &str) -> Parse<SyntaxKind> {
    Cursor::parse(lex(text), PROGRAM, classes::program)
}

#[salsa::tracked(returns(ref))]
pub(crate) fn parse_file(db: &dyn Db, file: SourceFile) -> Parse<SyntaxKind> {
    parse(file.text(db))
}

/// Whether a text is probably YAPL, though it may have errors.
pub fn looks_like(text: &str) -> bool {
    let tokens = lex(text);
    let has = |kinds: &[SyntaxKind]| {
        let mut runs = tokens.significant().windows(kinds.len());
        runs.any(|run| run.iter().map(|token| token.kind).eq(kinds.iter().copied()))
    };
    let has_class =
        has(&[CLASS_KW, TYPE_NAME, L_BRACE]) || has(&[CLASS_KW, TYPE_NAME, INHERITS_KW]);
    has_class && has(&[R_PAREN, COLON, TYPE_NAME, L_BRACE]) && has(&[R_BRACE, SEMICOLON, R_BRACE])
}

impl Brackets for SyntaxKind {
    const OPENERS: TokenSet = token_set![L_PAREN, L_BRACE, IF_KW, WHILE_KW, CASE_KW];
    const CLOSERS: TokenSet = token_set![R_PAREN, R_BRACE, FI_KW, POOL_KW, ESAC_KW];

    fn starts_declaration(tokens: &[Token<Self>]) -> bool {
        let kind = |n: usize| tokens.get(n).map_or(EOF, |token| token.kind);
        match (kind(0), kind(1)) {
            (CLASS_KW, TYPE_NAME | IDENT) => true,
            (IDENT, L_PAREN) => matches!(kind(2), R_PAREN | IDENT) && kind(3) == COLON,
            _ => false,
        }
    }
}

impl Dialect for SyntaxKind {
    common_kinds!();

    const COMPARISONS: TokenSet = token_set![EQ, EQ_EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ];

    fn foreign_spellings(self) -> &'static [&'static str] {
        match self {
            CLASS_KW => &["type"],
            INHERITS_KW => &["extends", ":"],
            LOOP_KW => &["do"],
            POOL_KW => &["end", "done", "od", "endwhile"],
            FI_KW => &["end", "endif"],
            ESAC_KW => &["end", "endcase"],
            LET_KW => &["var"],
            LEFT_ARROW => &["=", ":="],
            FAT_ARROW => &["->", ":", "=", "<-"],
            COLON => &["->"],
            _ => &[],
        }
    }
}

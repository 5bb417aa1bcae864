//! From text to a lossless tree.

mod expressions;
mod lexer;
mod sections;
mod statements;

use hulk_language_kit::{Cursor, Dialect, Parse, common_kinds};
use hulk_parsing::{Brackets, Token, TokenSet, token_set};
use hulk_source::{Db, SourceFile};

pub(crate) use lexer::lex;

use crate::generated::kinds::SyntaxKind::{self, *};

type Parser<'text> = Cursor<'text, SyntaxKind>;

/// The lexical and syntactic mistakes that only P has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(unreachable_pub, reason = "the generated `SyntaxKind` is `pub`, and names this type")]
pub enum OwnMistake {
    String,
    Fraction,
    CompoundAssignment,
    TypeBeforeName,
    TypeAfterParameter,
    InitialValue,
    UnknownType,
    NestedSequence,
    FunctionWithoutOutputs,
    ProcedureWithOutputs,
    MisplacedDeclaration,
    MisplacedSection,
    MisplacedProgress,
}

#[salsa::tracked(returns(ref))]
pub(crate) fn parse_file(db: &dyn Db, file: SourceFile) -> Parse<SyntaxKind> {
    Cursor::parse(lex(file.text(db)), PROGRAM, sections::program)
}

/// Whether a text is probably P, though it may have errors.
pub fn looks_like(text: &str) -> bool {
    let tokens = lex(text);
    let has = |kind| tokens.significant().iter().any(|token| token.kind == kind);
    has(INSTRUCCIONES_KW) || has(VARIABLES_KW) && has(SUBPROGRAMAS_KW)
}

/// Whether the current token is `keyword`, or a misspelling of it that cannot be a name.
fn at_keyword(p: &Parser<'_>, keyword: SyntaxKind) -> bool {
    const AFTER_A_NAME: TokenSet =
        token_set![EQ, COMMA, COLON, L_BRACKET, L_PAREN, COLON_EQ, PLUS_EQ, MINUS_EQ, PLUS_PLUS];
    p.at(keyword)
        || p.at(IDENT) && !AFTER_A_NAME.contains(p.nth(1)) && p.nth_is_misspelt(0, keyword)
}

impl Brackets for SyntaxKind {
    const OPENERS: TokenSet = token_set![L_PAREN, L_BRACKET, L_BRACE, SI_KW, MIENTRAS_KW];
    const CLOSERS: TokenSet = token_set![R_PAREN, R_BRACKET, R_BRACE, FSI_KW, FMIENTRAS_KW];

    fn starts_declaration(tokens: &[Token<Self>]) -> bool {
        const SECTIONS: TokenSet = token_set![
            VARIABLES_KW,
            SUBPROGRAMAS_KW,
            INSTRUCCIONES_KW,
            FUNCION_KW,
            PROCEDIMIENTO_KW
        ];
        tokens.first().is_some_and(|token| SECTIONS.contains(token.kind))
    }
}

impl Dialect for SyntaxKind {
    common_kinds!();

    const COMPARISONS: TokenSet = token_set![EQ_EQ, BANG_EQ, LT, LT_EQ, GT, GT_EQ];

    fn foreign_spellings(self) -> &'static [&'static str] {
        match self {
            SI_KW => &["if"],
            ENTONCES_KW => &["then", "hacer"],
            SINO_KW => &["else"],
            FSI_KW => &["finsi", "fin_si", "fi", "endif", "end", "fin"],
            MIENTRAS_KW => &["while"],
            HACER_KW => &["do", "entonces"],
            FMIENTRAS_KW => &["fin_mientras", "endwhile", "end", "fin"],
            RUPTURA_KW => &["break"],
            DEV_KW => &["return", "devolver", "devuelve", "retornar"],
            FFUNCION_KW => &["FPROCEDIMIENTO", "FIN_FUNCION", "FINFUNCION"],
            FPROCEDIMIENTO_KW => &["FFUNCION"],
            NUM_KW => &["int", "integer", "entero", "numero", "number"],
            LOG_KW => &["bool", "boolean", "booleano", "logico"],
            EQ => &[":=", "=="],
            EQ_EQ => &["="],
            BANG_EQ => &["<>"],
            AMP_AMP => &["and", "y"],
            PIPE_PIPE => &["or", "o"],
            _ => &[],
        }
    }
}

//! The recursive-descent parser, with a module for each part of the grammar.
//!
//! Each rule is a function that consumes its tokens and wraps them in a node. A rule never fails:
//! it reports what is wrong, and still leaves a node where its caller expects one. `f(1 +)` gives
//! one error and a call whose argument is an `ERROR_EXPR`, so the rest of the file is checked as
//! usual.
//!
//! [`habits`], [`foreign_keywords`] and [`foreign_operators`] recognise the syntax of other
//! languages, and [`recovery`] gets past what nobody recognises. They act only on tokens that no
//! valid program has, so their guesses cannot change the meaning of one.

mod atoms;
mod bindings;
mod branches;
mod control;
mod declaration_keywords;
mod expressions;
mod foreign_keywords;
mod foreign_operators;
mod habits;
mod items;
mod members;
mod params;
mod patterns;
mod recovery;
mod statements;
mod types;

use hulk_parsing::{Brackets, CompletedMarker, Token, TokenSet, token_set};

pub(crate) use foreign_keywords::is_return;

use crate::SyntaxKind::{self, *};
use crate::error::SyntaxError;
use crate::lexer::Tokens;

pub(crate) type Parser<'text> = hulk_parsing::Parser<'text, SyntaxKind, SyntaxError>;
type Node = CompletedMarker<SyntaxKind>;

const OPENERS: TokenSet = token_set![L_PAREN, L_BRACKET, L_BRACE];
const CLOSERS: TokenSet = token_set![R_PAREN, R_BRACKET, R_BRACE];
const DECLARATION_KEYWORDS: TokenSet = token_set![FUNCTION_KW, TYPE_KW, PROTOCOL_KW];
const ARROWS: TokenSet = token_set![FAT_ARROW, THIN_ARROW];
pub(crate) const NAMES: TokenSet = token_set![IDENT, MALFORMED];
const LITERALS: TokenSet = token_set![NUMBER, STRING, TRUE_KW, FALSE_KW];
/// What starts an expression and cannot continue one.
const OPERAND_ONLY: TokenSet = NAMES.union(LITERALS).union(token_set![
    LET_KW,
    IF_KW,
    WHILE_KW,
    FOR_KW,
    NEW_KW,
    FUNCTION_KW,
    BANG,
    L_BRACE
]);
/// What ends an operand that an operator is likely to follow.
pub(crate) const OPERAND_END: TokenSet =
    NAMES.union(LITERALS).union(token_set![R_PAREN, R_BRACKET]);
pub(crate) const EXPRESSION_START: TokenSet =
    OPERAND_ONLY.union(token_set![L_PAREN, L_BRACKET, PLUS, MINUS]);

/// Runs the grammar. The parser that it returns can then build the tree, or give only a trial.
pub(crate) fn parse(tokens: Tokens<'_>) -> Parser<'_> {
    let mut parser = Parser::new(tokens);
    statements::file(&mut parser);
    parser
}

impl Brackets for SyntaxKind {
    const OPENERS: TokenSet = OPENERS;
    const CLOSERS: TokenSet = CLOSERS;

    #[inline]
    fn starts_declaration(tokens: &[Token<SyntaxKind>]) -> bool {
        matches!(tokens, [keyword, name, ..]
            if DECLARATION_KEYWORDS.contains(keyword.kind) && NAMES.contains(name.kind))
    }
}

impl SyntaxKind {
    /// The other bracket of a pair.
    pub(crate) fn partner(self) -> SyntaxKind {
        match self {
            L_PAREN => R_PAREN,
            R_PAREN => L_PAREN,
            L_BRACKET => R_BRACKET,
            R_BRACKET => L_BRACKET,
            L_BRACE => R_BRACE,
            R_BRACE => L_BRACE,
            other => other,
        }
    }
}

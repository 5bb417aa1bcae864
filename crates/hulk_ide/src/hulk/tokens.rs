//! Finds tokens by position. The parser adds empty ones where it mends a mistake, and these skip them.

use hulk_language_kit::index::{Token, TokenClass};
use hulk_source::TextSize;
use hulk_syntax::{Kind, SyntaxKind, SyntaxNode, SyntaxToken};

pub(crate) fn all(root: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> {
    let tokens = root.descendants_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| !token.text().is_empty())
}

/// The token that holds the character at `offset`.
pub(crate) fn at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let mut node = root.clone();
    loop {
        let child = node.children_with_tokens().find(|it| it.text_range().contains(offset))?;
        match child.as_node() {
            Some(inner) => node = inner.clone(),
            None => return child.into_token(),
        }
    }
}

/// The tokens that start before `offset`, nearest first, trivia included.
pub(crate) fn backwards(root: &SyntaxNode, offset: TextSize) -> impl Iterator<Item = SyntaxToken> {
    let last = offset.checked_sub(1.into()).and_then(|before| at(root, before));
    std::iter::successors(last, SyntaxToken::prev_token).filter(|token| !token.text().is_empty())
}

/// The nearest token before `offset` that is not trivia.
pub(crate) fn previous(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    backwards(root, offset).find(|token| !token.kind().is_trivia())
}

/// `None` for white space.
pub(crate) fn classify(token: SyntaxToken) -> Option<Token> {
    let class = match token.kind() {
        SyntaxKind::WHITESPACE => return None,
        SyntaxKind::COMMENT => TokenClass::Comment,
        SyntaxKind::STRING => TokenClass::String,
        SyntaxKind::NUMBER => TokenClass::Number,
        SyntaxKind::IDENT => TokenClass::Name,
        kind if kind.is_keyword() => TokenClass::Keyword,
        _ => TokenClass::Punctuation,
    };
    Some(Token { range: token.text_range(), class })
}

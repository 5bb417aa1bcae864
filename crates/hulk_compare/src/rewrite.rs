//! Changes to a program's text, and the questions about its tree that lead to them.

use hulk_syntax::SyntaxKind::*;
use hulk_syntax::ast::{self, AstNode, Expr};
use hulk_syntax::{Kind, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    range: TextRange,
    replacement: String,
}

pub(crate) fn replace(range: TextRange, replacement: impl Into<String>) -> Edit {
    Edit { range, replacement: replacement.into() }
}

pub(crate) fn delete(range: TextRange) -> Edit {
    replace(range, "")
}

pub(crate) fn insert(offset: TextSize, text: impl Into<String>) -> Edit {
    replace(TextRange::empty(offset), text)
}

/// Of two edits that overlap, the one that starts first is made.
pub(crate) fn apply(text: &str, edits: impl IntoIterator<Item = Edit>) -> String {
    let mut edits: Vec<Edit> = edits.into_iter().collect();
    edits.sort_by_key(|edit| edit.range.start());
    let (mut edited, mut copied) = (String::new(), 0);
    for Edit { range, replacement } in edits {
        if let Some(kept) = text.get(copied..range.start().into()) {
            edited += kept;
            edited += &replacement;
            copied = range.end().into();
        }
    }
    edited + &text[copied..]
}

pub(crate) fn range(node: &impl AstNode<Language = SyntaxKind>) -> TextRange {
    node.syntax().text_range()
}

/// The nodes of one type in and below `node`, in order.
pub(crate) fn all<T: AstNode<Language = SyntaxKind>>(
    node: &SyntaxNode,
) -> impl Iterator<Item = T> + use<T> {
    node.descendants().filter_map(T::cast)
}

/// Without white space and comments.
pub(crate) fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let tokens = node.descendants_with_tokens().filter_map(|it| it.into_token());
    tokens.filter(|token| !token.kind().is_trivia())
}

pub(crate) fn token_after(token: &SyntaxToken) -> Option<SyntaxToken> {
    std::iter::successors(token.next_token(), SyntaxToken::next_token)
        .find(|it| !it.kind().is_trivia())
}

pub(crate) fn token_before(token: &SyntaxToken) -> Option<SyntaxToken> {
    std::iter::successors(token.prev_token(), SyntaxToken::prev_token)
        .find(|it| !it.kind().is_trivia())
}

/// The token right after a node, if it is of this kind.
pub(crate) fn followed_by(node: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    token_after(&node.last_token()?).filter(|it| it.kind() == kind)
}

/// The name that a declaration, a member or a parameter declares.
pub(crate) fn name_of(node: &SyntaxNode) -> String {
    node.children().find_map(ast::Name::cast).map(|it| it.text().to_owned()).unwrap_or_default()
}

/// The annotation of a parameter, an attribute or a result.
pub(crate) fn annotation_of(node: &SyntaxNode) -> Option<ast::Type> {
    node.children().find_map(ast::Type::cast)
}

/// Deletes that annotation, with its colon.
pub(crate) fn delete_annotation(node: &SyntaxNode) -> Option<Edit> {
    let colon = node.children_with_tokens().find(|it| it.kind() == COLON)?;
    Some(delete(colon.text_range().cover(range(&annotation_of(node)?))))
}

/// Deletes an item of a list, with one of the commas around it.
pub(crate) fn delete_from_list(item: &SyntaxNode) -> Edit {
    let before = || token_before(&item.first_token()?).filter(|it| it.kind() == COMMA);
    let comma = followed_by(item, COMMA).or_else(before);
    delete(comma.map_or(item.text_range(), |comma| comma.text_range().cover(item.text_range())))
}

pub(crate) fn without_parentheses(expr: Expr) -> Expr {
    match &expr {
        Expr::ParenExpr(outer) => outer.expr().map_or(expr, without_parentheses),
        _ => expr,
    }
}

/// The name that a call calls, if it is a plain one.
pub(crate) fn called_name(call: &ast::CallExpr) -> Option<String> {
    match call.callee()? {
        Expr::NameExpr(name) => Some(name.text().to_owned()),
        _ => None,
    }
}

/// Whether a node gives its parent its value, as a block's last expression or a branch does.
pub(crate) fn is_tail(node: &SyntaxNode) -> bool {
    let passes_on = |parent: SyntaxNode| {
        matches!(
            parent.kind(),
            PAREN_EXPR | BLOCK_EXPR | LET_EXPR | IF_EXPR | IF_ARM | WHILE_EXPR | FOR_EXPR
        )
    };
    node.kind() == IF_ARM || node.next_sibling().is_none() && node.parent().is_some_and(passes_on)
}

/// The expressions from which one gets its value: for an `if`, those that end its branches.
pub(crate) fn tails(node: &SyntaxNode) -> Vec<SyntaxNode> {
    let found: Vec<_> = node.children().filter(is_tail).flat_map(|it| tails(&it)).collect();
    if found.is_empty() { vec![node.clone()] } else { found }
}

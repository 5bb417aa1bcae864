//! The typed view of the tree: what `hulk.ungram` generates, and the values of its tokens.

mod operators;

use std::borrow::Cow;

pub use hulk_parsing::ast::{AstNode, Children, Typed};
use hulk_parsing::ast::{child_kinds, token_range, token_text};
use hulk_parsing::{Cursor, TextRange, token_set};
pub use operators::{BinaryOp, Precedence, PrefixOp};
use rowan::{GreenNodeData, GreenTokenData, Language, NodeOrToken};

use crate::SyntaxKind::{self, *};
pub use crate::generated::nodes::*;
use crate::lexer;

/// The cursor for lowering. See [`hulk_parsing::Downward`].
pub type Down<'tree> = hulk_parsing::Downward<'tree, SyntaxKind>;

#[derive(Clone, Debug, PartialEq)]
pub enum LiteralValue<'tree> {
    Number(f64),
    /// Without its quotes, and with its escapes replaced.
    String(Cow<'tree, str>),
    Boolean(bool),
}

/// The mark before a macro's parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sigil {
    /// `*body`
    Block,
    /// `@variable`
    Symbol,
    /// `$name`
    Placeholder,
}

impl Sigil {
    pub fn text(self) -> &'static str {
        match self {
            Sigil::Block => "*",
            Sigil::Symbol => "@",
            Sigil::Placeholder => "$",
        }
    }
}

impl<N: Cursor<Kind = SyntaxKind>> Literal<N> {
    pub fn value(&self) -> LiteralValue<'_> {
        match only_token(self.cursor()) {
            (NUMBER, text) => {
                LiteralValue::Number(text.parse().expect("the lexer checked the number"))
            }
            (STRING, text) => LiteralValue::String(lexer::string_value(text)),
            (kind, _) => LiteralValue::Boolean(kind == TRUE_KW),
        }
    }
}

impl<N: Cursor<Kind = SyntaxKind>> Param<N> {
    pub fn sigil(&self) -> Option<Sigil> {
        Some(match token_text(self.cursor(), token_set![STAR, AT, DOLLAR])?.0 {
            STAR => Sigil::Block,
            AT => Sigil::Symbol,
            _ => Sigil::Placeholder,
        })
    }
}

impl<N: Cursor<Kind = SyntaxKind>> TypeDecl<N> {
    /// Where its `inherits` is.
    pub fn inherits_range(&self) -> Option<TextRange> {
        token_range(self.cursor(), token_set![INHERITS_KW])
    }
}

macro_rules! names {
    ($($node:ident),*) => {$(
        impl<N: Cursor<Kind = SyntaxKind>> $node<N> {
            pub fn text(&self) -> &str {
                only_token(self.cursor()).1
            }
        }
    )*};
}
names!(Name, NameRef, NameExpr, NameType);

macro_rules! operations {
    ($($node:ident: $operator:ident),*) => {$(
        impl<N: Cursor<Kind = SyntaxKind>> $node<N> {
            pub fn op(&self) -> Option<$operator> {
                child_kinds(self.cursor()).find_map($operator::from_token)
            }
        }
    )*};
}
operations!(
    BinaryExpr: BinaryOp, BinaryPattern: BinaryOp, PrefixExpr: PrefixOp, PrefixPattern: PrefixOp
);

macro_rules! lists {
    ($($node:ident),*) => {$(
        impl<N: Cursor<Kind = SyntaxKind>> $node<N> {
            /// Whether a syntax error may have added or lost an element.
            pub fn is_damaged(&self) -> bool {
                is_damaged(self.cursor())
            }
        }
    )*};
}
lists!(ArgList, ParamList, MemberList);

fn is_damaged(list: &impl Cursor) -> bool {
    let is_name = |part: NodeOrToken<&GreenNodeData, &GreenTokenData>| {
        SyntaxKind::kind_from_raw(part.kind()) == NAME
    };
    list.green_node().children().any(|child| match SyntaxKind::kind_from_raw(child.kind()) {
        PARAM | ATTRIBUTE | METHOD => {
            child.into_node().is_some_and(|node| !node.children().any(is_name))
        }
        kind => matches!(kind, MISSING | ERROR | STRAY),
    })
}

fn only_token(node: &impl Cursor) -> (SyntaxKind, &str) {
    let token = node.green_node().children().next().and_then(NodeOrToken::into_token);
    let token = token.expect("a name or a literal is one token");
    (SyntaxKind::kind_from_raw(token.kind()), token.text())
}

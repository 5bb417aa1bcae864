//! The typed view of the tree: what `hulk.ungram` generates, and the values of its tokens.

mod operators;

use std::borrow::Cow;

pub use hulk_parsing::ast::{AstChildren, AstNode};
use hulk_parsing::{ast::token_text, token_set};
pub use operators::{BinaryOp, Precedence, PrefixOp};
use rowan::{GreenNodeData, GreenTokenData, Language, NodeOrToken};

use crate::SyntaxKind::{self, *};
pub use crate::generated::nodes::*;
use crate::{SyntaxNode, lexer};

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

impl Literal {
    pub fn value(&self) -> LiteralValue<'_> {
        match only_token(self.syntax()) {
            (NUMBER, text) => {
                LiteralValue::Number(text.parse().expect("the lexer checked the number"))
            }
            (STRING, text) => LiteralValue::String(lexer::string_value(text)),
            (kind, _) => LiteralValue::Boolean(kind == TRUE_KW),
        }
    }
}

impl Param {
    pub fn sigil(&self) -> Option<Sigil> {
        Some(match token_text(self.syntax(), token_set![STAR, AT, DOLLAR])?.0 {
            STAR => Sigil::Block,
            AT => Sigil::Symbol,
            _ => Sigil::Placeholder,
        })
    }
}

macro_rules! names {
    ($($node:ident),*) => {$(
        impl $node {
            pub fn text(&self) -> &str {
                only_token(self.syntax()).1
            }
        }
    )*};
}
names!(Name, NameRef, NameExpr, NameType);

macro_rules! operations {
    ($($node:ident: $operator:ident),*) => {$(
        impl $node {
            pub fn op(&self) -> Option<$operator> {
                child_kinds(self.syntax()).find_map($operator::from_token)
            }
        }
    )*};
}
operations!(
    BinaryExpr: BinaryOp, BinaryPattern: BinaryOp, PrefixExpr: PrefixOp, PrefixPattern: PrefixOp
);

macro_rules! lists {
    ($($node:ident),*) => {$(
        impl $node {
            /// Whether a syntax error may have added or lost an element.
            pub fn is_damaged(&self) -> bool {
                is_damaged(self.syntax())
            }
        }
    )*};
}
lists!(ArgList, ParamList, MemberList);

fn is_damaged(list: &SyntaxNode) -> bool {
    let is_name = |part: NodeOrToken<&GreenNodeData, &GreenTokenData>| {
        SyntaxKind::kind_from_raw(part.kind()) == NAME
    };
    list.green().children().any(|child| match SyntaxKind::kind_from_raw(child.kind()) {
        PARAM | ATTRIBUTE | METHOD => {
            child.into_node().is_some_and(|node| !node.children().any(is_name))
        }
        kind => matches!(kind, MISSING | ERROR | STRAY),
    })
}

fn child_kinds(node: &SyntaxNode) -> impl Iterator<Item = SyntaxKind> {
    node.green().children().map(|child| SyntaxKind::kind_from_raw(child.kind()))
}

fn only_token(node: &SyntaxNode) -> (SyntaxKind, &str) {
    let token = node.green().children().next().and_then(NodeOrToken::into_token);
    let token = token.expect("a name or a literal is one token");
    (SyntaxKind::kind_from_raw(token.kind()), token.text())
}

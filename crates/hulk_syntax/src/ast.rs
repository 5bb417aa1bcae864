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

impl<N: Cursor<Kind = SyntaxKind>> MemberList<N> {
    /// Whether its `}` is not written, so that more members may be to come.
    pub fn is_unfinished(&self) -> bool {
        token_text(self.cursor(), token_set![R_BRACE]).is_none_or(|(_, text)| text.is_empty())
    }
}

impl<N: Cursor<Kind = SyntaxKind>> Member<N> {
    /// The `name` of a `name(a, b) { ... }` in which this member ends. That is the call of a macro,
    /// but it is also what becomes of the next method when this member stops after its `=>`.
    pub fn final_block_call(&self) -> Option<NameExpr<N>> {
        let last_child = |node: &N| {
            let mut walk = node.walk();
            std::iter::from_fn(|| N::next_child(&mut walk, |_| true)).last()
        };
        let mut chain = std::iter::successors(last_child(self.cursor()), last_child)
            .take_while(|node| !matches!(node.node_kind(), BLOCK_EXPR | ARG_LIST));
        let call = chain.find_map(CallExpr::wrap).filter(|call| call.trailing_block().is_some())?;
        let has_only_names = call.arg_list()?.args().all(|it| matches!(it, Expr::NameExpr(_)));
        match call.callee()? {
            Expr::NameExpr(name) if has_only_names => Some(name),
            _ => None,
        }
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

impl<N: Cursor<Kind = SyntaxKind>> Expr<N> {
    /// Whether it is an operation, a call or a vector whose shape recovery has guessed. Checking it
    /// would find mistakes in the guess, and not in what the user meant.
    pub fn is_guessed(&self) -> bool {
        let node = self.cursor();
        match node.node_kind() {
            FIELD_EXPR | METHOD_CALL_EXPR if !child_kinds(node).any(|kind| kind == NAME_REF) => {
                true
            }
            BINARY_EXPR | FIELD_EXPR | INDEX_EXPR | PAREN_EXPR => has_repair(node.green_node()),
            CALL_EXPR | METHOD_CALL_EXPR | NEW_EXPR => {
                let arguments = hulk_parsing::ast::child::<N, ArgList<N>>(node);
                // A method's arguments tell inference what its receiver must have.
                let is_misleading = |list: ArgList<N>| {
                    has_repair(list.cursor().green_node())
                        || node.node_kind() == METHOD_CALL_EXPR
                            && (list.is_damaged() || list.args().any(|it| it.is_unclosed_string()))
                };
                has_repair(node.green_node()) || arguments.is_some_and(is_misleading)
            }
            VECTOR_EXPR => is_damaged(node) || has_repair(node.green_node()),
            _ => false,
        }
    }

    /// Such a string may have swallowed the arguments after it.
    fn is_unclosed_string(&self) -> bool {
        token_text(self.cursor(), token_set![MALFORMED])
            .is_some_and(|(_, text)| text.starts_with('"'))
    }
}

/// Whether a token directly in `node` was inserted or deleted to make it parse.
fn has_repair(node: &GreenNodeData) -> bool {
    node.children().filter_map(NodeOrToken::into_token).any(
        |token| match SyntaxKind::kind_from_raw(token.kind()) {
            STRAY => true,
            kind => kind != MISSING && token.text().is_empty(),
        },
    )
}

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

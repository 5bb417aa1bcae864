//! The building blocks of the generated typed trees.
//!
//! In a rowan tree every node has the same Rust type. A *typed node*, such as `IfExpr`, wraps a
//! node of one kind and has an accessor for each of its parts, which searches the children. Any
//! part may be absent, since the source may have errors. A typed node wraps any [`Cursor`], and by
//! default a `SyntaxNode`.

use std::marker::PhantomData;

use rowan::{Language, NodeOrToken, SyntaxNode, SyntaxToken};

pub use rowan::ast::AstNode;

use crate::{Cursor, Kind, TokenSet};

/// A typed node over any cursor. rowan's [`AstNode`] does the same for a `SyntaxNode` only.
pub trait Typed<N: Cursor>: Sized {
    /// Whether a node of `kind` can be wrapped in this type.
    fn takes(kind: N::Kind) -> bool;

    fn wrap(node: N) -> Option<Self>;

    fn cursor(&self) -> &N;

    #[inline]
    fn text_range(&self) -> rowan::TextRange {
        self.cursor().range()
    }
}

/// The children of type `T`.
#[derive(Clone)]
pub struct Children<N: Cursor, T>(N::Walk, PhantomData<T>);

impl<N: Cursor, T: Typed<N>> Iterator for Children<N, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        T::wrap(N::next_child(&mut self.0, T::takes)?)
    }
}

#[inline]
pub fn children<N: Cursor, T: Typed<N>>(parent: &N) -> Children<N, T> {
    Children(parent.walk(), PhantomData)
}

/// The first child of type `T`.
#[inline]
pub fn child<N: Cursor, T: Typed<N>>(parent: &N) -> Option<T> {
    children(parent).next()
}

/// The child at `index` among those of type `T`, where each [`missing`](crate::Parser::missing)
/// child counts too. So `if () a else b` has no condition, and `a` is still its first branch.
#[inline]
pub fn nth_child<N: Cursor, T: Typed<N>>(parent: &N, index: usize) -> Option<T> {
    let mut places = child_kinds(parent).filter(|&kind| kind == N::Kind::MISSING || T::takes(kind));
    let is_present = |kind: &N::Kind| *kind != N::Kind::MISSING;
    let present_before = places.by_ref().take(index).filter(is_present).count();
    places.next().filter(is_present)?;
    children(parent).nth(present_before)
}

/// The kinds of the nodes and tokens directly in `parent`.
#[inline]
pub fn child_kinds<N: Cursor>(parent: &N) -> impl Iterator<Item = N::Kind> {
    parent.green_node().children().map(|child| N::Kind::kind_from_raw(child.kind()))
}

/// The first token directly in `parent` that is one of `kinds`.
pub fn token<K: Kind>(parent: &SyntaxNode<K>, kinds: TokenSet) -> Option<SyntaxToken<K>> {
    let mut tokens = parent.children_with_tokens().filter_map(NodeOrToken::into_token);
    tokens.find(|token| kinds.contains(token.kind()))
}

/// The range of the token that [`token`] would find, for any cursor.
pub fn token_range<N: Cursor>(parent: &N, kinds: TokenSet) -> Option<rowan::TextRange> {
    let mut range = rowan::TextRange::empty(parent.range().start());
    parent.green_node().children().find_map(|child| {
        range = rowan::TextRange::at(range.end(), child.text_len());
        kinds.contains(N::Kind::kind_from_raw(child.kind())).then_some(range)
    })
}

/// The kind and text of the first token directly in `parent` that is one of `kinds`. It is much
/// cheaper than [`token`], and the text borrows from the node.
pub fn token_text<N: Cursor>(parent: &N, kinds: TokenSet) -> Option<(N::Kind, &str)> {
    let tokens = parent.green_node().children().filter_map(NodeOrToken::into_token);
    let mut tokens = tokens.map(|token| (N::Kind::kind_from_raw(token.kind()), token.text()));
    tokens.find(|&(kind, _)| kinds.contains(kind))
}

/// Implements rowan's [`AstNode`] for a [`Typed`] node.
#[doc(hidden)]
#[macro_export]
macro_rules! rowan_ast_node {
    ($name:ident) => {
        impl $crate::ast::AstNode for $name {
            type Language = SyntaxKind;

            #[inline]
            fn can_cast(kind: SyntaxKind) -> bool {
                <Self as $crate::ast::Typed<SyntaxNode>>::takes(kind)
            }

            #[inline]
            fn cast(node: SyntaxNode) -> Option<Self> {
                $crate::ast::Typed::wrap(node)
            }

            #[inline]
            fn syntax(&self) -> &SyntaxNode {
                $crate::ast::Typed::cursor(self)
            }
        }
    };
}

/// Declares the typed view of one kind of node. `SyntaxKind` and `SyntaxNode` must be in scope.
#[macro_export]
macro_rules! ast_node {
    ($(#[$attribute:meta])* $name:ident = $kind:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $name<N = SyntaxNode>(N);

        impl<N: $crate::Cursor<Kind = SyntaxKind>> $crate::ast::Typed<N> for $name<N> {
            #[inline]
            fn takes(kind: SyntaxKind) -> bool {
                kind == SyntaxKind::$kind
            }

            #[inline]
            fn wrap(node: N) -> Option<Self> {
                (node.node_kind() == SyntaxKind::$kind).then(|| Self(node))
            }

            #[inline]
            fn cursor(&self) -> &N {
                &self.0
            }
        }

        $crate::rowan_ast_node!($name);
    };
}

/// Declares a choice between typed nodes, each in a variant of its own name.
#[macro_export]
macro_rules! ast_enum {
    ($name:ident = $($variant:ident)|+) => {
        #[allow(clippy::enum_variant_names)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name<N = SyntaxNode> {
            $($variant($variant<N>),)+
        }

        impl<N: $crate::Cursor<Kind = SyntaxKind>> $crate::ast::Typed<N> for $name<N> {
            #[inline]
            fn takes(kind: SyntaxKind) -> bool {
                $($variant::<N>::takes(kind))||+
            }

            #[inline]
            fn wrap(node: N) -> Option<Self> {
                let kind = node.node_kind();
                $(if $variant::<N>::takes(kind) {
                    return $variant::wrap(node).map(Self::$variant);
                })+
                None
            }

            #[inline]
            fn cursor(&self) -> &N {
                match self {
                    $(Self::$variant(node) => node.cursor(),)+
                }
            }
        }

        $crate::rowan_ast_node!($name);

        $(impl<N> From<$variant<N>> for $name<N> {
            fn from(node: $variant<N>) -> Self {
                Self::$variant(node)
            }
        })+
    };
}

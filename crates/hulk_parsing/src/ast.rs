//! What the generated typed trees are made of.

use rowan::{NodeOrToken, SyntaxNode, SyntaxToken};

pub use rowan::ast::support::children;
pub use rowan::ast::{AstChildren, AstNode};

use crate::{Kind, TokenSet};

/// The first child of type `N`.
pub fn child<K: Kind, N: AstNode<Language = K>>(parent: &SyntaxNode<K>) -> Option<N> {
    // The green children are searched first because looking at them allocates nothing.
    let mut kinds = parent.green().children().map(|child| K::kind_from_raw(child.kind()));
    kinds.any(N::can_cast).then(|| children(parent).next())?
}

/// The child at `index` among those of type `N`, where each [`missing`](crate::Parser::missing)
/// child counts too. So `if () a else b` has no condition, and `a` is still its first branch.
pub fn nth_child<K: Kind, N: AstNode<Language = K>>(
    parent: &SyntaxNode<K>,
    index: usize,
) -> Option<N> {
    let kinds = parent.green().children().map(|child| K::kind_from_raw(child.kind()));
    let mut places = kinds.filter(|&kind| kind == K::MISSING || N::can_cast(kind));
    let present_before = places.by_ref().take(index).filter(|&kind| kind != K::MISSING).count();
    places.next().filter(|&kind| kind != K::MISSING)?;
    children(parent).nth(present_before)
}

/// The first token directly in `parent` that is one of `kinds`.
pub fn token<K: Kind>(parent: &SyntaxNode<K>, kinds: TokenSet) -> Option<SyntaxToken<K>> {
    let mut tokens = parent.children_with_tokens().filter_map(NodeOrToken::into_token);
    tokens.find(|token| kinds.contains(token.kind()))
}

/// The kind and text of the first token directly in `parent` that is one of `kinds`. It is much
/// cheaper than [`token`], and the text borrows from the node.
pub fn token_text<K: Kind>(parent: &SyntaxNode<K>, kinds: TokenSet) -> Option<(K, &str)> {
    let tokens = parent.green().children().filter_map(NodeOrToken::into_token);
    let mut tokens = tokens.map(|token| (K::kind_from_raw(token.kind()), token.text()));
    tokens.find(|&(kind, _)| kinds.contains(kind))
}

/// Declares the typed view of one kind of node. `SyntaxKind` and `SyntaxNode` must be in scope.
#[macro_export]
macro_rules! ast_node {
    ($(#[$attribute:meta])* $name:ident = $kind:ident) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct $name(SyntaxNode);

        impl $crate::ast::AstNode for $name {
            type Language = SyntaxKind;

            #[inline]
            fn can_cast(kind: SyntaxKind) -> bool {
                kind == SyntaxKind::$kind
            }

            #[inline]
            fn cast(node: SyntaxNode) -> Option<Self> {
                Self::can_cast(node.kind()).then(|| Self(node))
            }

            #[inline]
            fn syntax(&self) -> &SyntaxNode {
                &self.0
            }
        }
    };
}

/// Declares a choice between typed nodes, each in a variant of its own name.
#[macro_export]
macro_rules! ast_enum {
    ($name:ident = $($variant:ident)|+) => {
        #[allow(clippy::enum_variant_names)]
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($variant),)+
        }

        impl $crate::ast::AstNode for $name {
            type Language = SyntaxKind;

            #[inline]
            fn can_cast(kind: SyntaxKind) -> bool {
                $($variant::can_cast(kind))||+
            }

            #[inline]
            fn cast(node: SyntaxNode) -> Option<Self> {
                let kind = node.kind();
                $(if $variant::can_cast(kind) {
                    return $variant::cast(node).map(Self::$variant);
                })+
                None
            }

            #[inline]
            fn syntax(&self) -> &SyntaxNode {
                match self {
                    $(Self::$variant(node) => node.syntax(),)+
                }
            }
        }

        $(impl From<$variant> for $name {
            fn from(node: $variant) -> Self {
                Self::$variant(node)
            }
        })+
    };
}

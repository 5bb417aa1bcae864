//! Two ways to point at a node of a tree.
//!
//! rowan stores a tree as *green* nodes, which know their kind, length and children, but not their
//! position or parent. Its `SyntaxNode` adds both, at the cost of an allocation for each node that
//! is visited. An editor needs that. Lowering only walks down, so it uses [`Downward`], which adds
//! just the position. The typed nodes of [`crate::ast`] work with either.

use std::marker::PhantomData;

use rowan::{GreenNodeData, NodeOrToken, SyntaxNode, TextRange, TextSize};

use crate::Kind;

/// A node that knows where it is in its text.
pub trait Cursor: Clone {
    type Kind: Kind;
    /// The state of an iteration over the children.
    type Walk: Clone;

    fn green_node(&self) -> &GreenNodeData;

    fn range(&self) -> TextRange;

    fn walk(&self) -> Self::Walk;

    /// The next child node of a wanted kind.
    fn next_child(walk: &mut Self::Walk, is_wanted: impl Fn(Self::Kind) -> bool) -> Option<Self>;

    #[inline]
    fn node_kind(&self) -> Self::Kind {
        <Self::Kind as rowan::Language>::kind_from_raw(self.green_node().kind())
    }

    /// This node and all below it, each before its children.
    fn preorder_nodes(self) -> impl Iterator<Item = Self> {
        let mut open = vec![self.walk()];
        std::iter::successors(Some(self), move |_| {
            loop {
                if let Some(child) = Self::next_child(open.last_mut()?, |_| true) {
                    open.push(child.walk());
                    return Some(child);
                }
                open.pop();
            }
        })
    }
}

impl<K: Kind> Cursor for SyntaxNode<K> {
    type Kind = K;
    type Walk = rowan::SyntaxNodeChildren<K>;

    #[inline]
    fn green_node(&self) -> &GreenNodeData {
        self.green()
    }

    fn range(&self) -> TextRange {
        self.text_range()
    }

    fn walk(&self) -> Self::Walk {
        self.children()
    }

    fn next_child(walk: &mut Self::Walk, is_wanted: impl Fn(K) -> bool) -> Option<Self> {
        walk.find(|child| is_wanted(child.kind()))
    }
}

/// A green node and its position. Unlike a `SyntaxNode` it cannot reach its parent, and so costs
/// no allocation and no reference count.
#[derive(Clone, Copy, Debug)]
pub struct Downward<'tree, K> {
    green: &'tree GreenNodeData,
    start: TextSize,
    language: PhantomData<K>,
}

impl<'tree, K: Kind> Downward<'tree, K> {
    pub fn root(green: &'tree GreenNodeData) -> Self {
        Downward::at(green, TextSize::new(0))
    }

    /// A node whose text begins at `start`.
    pub fn at(green: &'tree GreenNodeData, start: TextSize) -> Self {
        Downward { green, start, language: PhantomData }
    }
}

impl<'tree, K: Kind> Cursor for Downward<'tree, K> {
    type Kind = K;
    type Walk = (rowan::Children<'tree>, TextSize);

    #[inline]
    fn green_node(&self) -> &GreenNodeData {
        self.green
    }

    #[inline]
    fn range(&self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    #[inline]
    fn walk(&self) -> Self::Walk {
        (self.green.children(), self.start)
    }

    #[inline]
    fn next_child((children, end): &mut Self::Walk, is_wanted: impl Fn(K) -> bool) -> Option<Self> {
        children.find_map(|child| {
            let start = *end;
            *end += child.text_len();
            match child {
                NodeOrToken::Node(green) if is_wanted(K::kind_from_raw(green.kind())) => {
                    Some(Downward { green, start, language: PhantomData })
                }
                _ => None,
            }
        })
    }
}

//! Turns the parser's events into a rowan tree, and puts the trivia back.

use std::marker::PhantomData;

use rowan::{GreenNode, SyntaxNode, TextSize};

use crate::sharing::{ElementId, Elements};
use crate::{Kind, Token};

/// Events come in postfix order, a node after its children. So wrapping a finished node in
/// another, as every binary operator does, only appends events.
#[derive(Clone, Copy)]
pub(crate) enum Event<K> {
    Token(K),
    Missing,
    /// `children` does not count trivia.
    Node {
        kind: K,
        children: u32,
    },
}

/// A file's tree with its errors and warnings, by position. Unlike a `SyntaxNode` it is `Send`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parsed<K, E> {
    green: GreenNode,
    errors: Vec<E>,
    language: PhantomData<K>,
}

impl<K: Kind, E> Parsed<K, E> {
    pub(crate) fn new(green: GreenNode, errors: Vec<E>) -> Self {
        Parsed { green, errors, language: PhantomData }
    }

    pub fn green(&self) -> &GreenNode {
        &self.green
    }

    pub fn syntax(&self) -> SyntaxNode<K> {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn errors(&self) -> &[E] {
        &self.errors
    }
}

pub(crate) fn build<K: Kind>(
    text: &str,
    tokens: &[Token<K>],
    trivia: &[Token<K>],
    events: &[Event<K>],
    root: K,
) -> GreenNode {
    let mut elements = Elements::new(text, tokens.len());
    let mut tokens = tokens.iter();
    let mut trivia = trivia.iter();
    let mut offset = TextSize::new(0);
    // A stack of the finished tokens and nodes that have no parent yet.
    let mut orphans = Vec::<ElementId>::new();
    // The indexes in `orphans` of those that are not trivia, which are what an event counts.
    let mut significant = Vec::<usize>::new();
    for &event in events {
        let element = match event {
            Event::Token(kind) => {
                let token = tokens.next().expect("each token event consumed a token");
                while offset < token.range.start() {
                    let piece = trivia.next().expect("tokens cover the text");
                    orphans.push(elements.token(K::kind_to_raw(piece.kind), piece.range.into()));
                    offset = piece.range.end();
                }
                offset = token.range.end();
                elements.token(K::kind_to_raw(kind), token.range.into())
            }
            Event::Missing => elements.token(K::kind_to_raw(K::MISSING), 0..0),
            Event::Node { kind, children } => {
                let first_child = significant.len() - children as usize;
                let start = significant[first_child];
                let node = elements.node(K::kind_to_raw(kind), &orphans[start..]);
                significant.truncate(first_child);
                orphans.truncate(start);
                node
            }
        };
        significant.push(orphans.len());
        orphans.push(element);
    }
    for piece in trivia {
        orphans.push(elements.token(K::kind_to_raw(piece.kind), piece.range.into()));
    }
    elements.unshared_node(K::kind_to_raw(root), &orphans)
}

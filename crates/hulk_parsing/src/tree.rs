//! Turns the parser's events into a rowan tree, and puts the trivia back.
//!
//! It does not use rowan's `GreenNodeBuilder`. That shares equal nodes through a cache, which makes
//! parsing about 40% slower, and takes quadratic time on a long chain of operators.

use std::marker::PhantomData;

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxNode, TextRange, TextSize};
use rustc_hash::FxHashMap;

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
    // Most tokens repeat, so equal ones share their memory.
    let mut known_tokens = FxHashMap::<(u16, &str), GreenToken>::default();
    let mut green_token = |kind: K, range: TextRange| {
        let (kind, text) = (K::kind_to_raw(kind), &text[range]);
        let token =
            known_tokens.entry((kind.0, text)).or_insert_with(|| GreenToken::new(kind, text));
        NodeOrToken::Token(token.clone())
    };
    let mut tokens = tokens.iter();
    let mut trivia = trivia.iter();
    let mut offset = TextSize::new(0);
    // A stack of the finished tokens and nodes that have no parent yet.
    let mut orphans = Vec::new();
    // The indexes in `orphans` of those that are not trivia, which are what an event counts.
    let mut significant = Vec::<usize>::new();
    for &event in events {
        let element = match event {
            Event::Token(kind) => {
                let token = tokens.next().expect("each token event consumed a token");
                while offset < token.range.start() {
                    let piece = trivia.next().expect("tokens cover the text");
                    orphans.push(green_token(piece.kind, piece.range));
                    offset = piece.range.end();
                }
                offset = token.range.end();
                green_token(kind, token.range)
            }
            Event::Missing => green_token(K::MISSING, TextRange::default()),
            Event::Node { kind, children } => {
                let first_child = significant.len() - children as usize;
                let start = significant[first_child];
                significant.truncate(first_child);
                NodeOrToken::Node(GreenNode::new(K::kind_to_raw(kind), orphans.drain(start..)))
            }
        };
        significant.push(orphans.len());
        orphans.push(element);
    }
    for piece in trivia {
        orphans.push(green_token(piece.kind, piece.range));
    }
    GreenNode::new(K::kind_to_raw(root), orphans)
}

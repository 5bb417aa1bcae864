//! Turns the parser's events into a rowan tree, and puts the trivia back.

use std::marker::PhantomData;

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxNode, TextSize};

use crate::{Kind, Token};

/// Events come in postfix order, a node after its children. So wrapping a finished node in
/// another, as every binary operator does, needs no patching.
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

type GreenElement = NodeOrToken<GreenNode, GreenToken>;

pub(crate) fn build<K: Kind>(
    text: &str,
    tokens: &[Token<K>],
    trivia: &[Token<K>],
    events: &[Event<K>],
    root: K,
) -> GreenNode {
    let mut cache = TokenCache::new(tokens.len());
    let mut green_token = |kind, token: &Token<K>| -> GreenElement {
        cache.get(K::kind_to_raw(kind), &text[token.range]).into()
    };
    let mut tokens = tokens.iter();
    let mut trivia = trivia.iter();
    let mut offset = TextSize::new(0);
    // What has no parent yet, and the indexes in it of all that is not trivia.
    let mut elements = Vec::<GreenElement>::new();
    let mut significant = Vec::<usize>::new();
    for &event in events {
        let element = match event {
            Event::Token(kind) => {
                let token = tokens.next().expect("each token event consumed a token");
                while offset < token.range.start() {
                    let piece = trivia.next().expect("tokens cover the text");
                    elements.push(green_token(piece.kind, piece));
                    offset = piece.range.end();
                }
                offset = token.range.end();
                green_token(kind, token)
            }
            Event::Missing => GreenToken::new(K::kind_to_raw(K::MISSING), "").into(),
            Event::Node { kind, children } => {
                let first_child = significant.len() - children as usize;
                let children = elements.drain(significant[first_child]..);
                significant.truncate(first_child);
                GreenNode::new(K::kind_to_raw(kind), children).into()
            }
        };
        significant.push(elements.len());
        elements.push(element);
    }
    elements.extend(trivia.map(|piece| green_token(piece.kind, piece)));
    GreenNode::new(K::kind_to_raw(root), elements)
}

/// Shares equal tokens. It forgets on a collision, so no text can make it slow or large.
struct TokenCache {
    slots: Vec<Option<GreenToken>>,
}

impl TokenCache {
    fn new(token_count: usize) -> TokenCache {
        TokenCache { slots: vec![None; (token_count / 4).clamp(16, 4096).next_power_of_two()] }
    }

    #[inline]
    fn get(&mut self, kind: rowan::SyntaxKind, text: &str) -> GreenToken {
        let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(0x9E37_79B1);
        let hash = text.bytes().take(16).fold(text.len() as u32, mix);
        let index = (hash >> 20) as usize & (self.slots.len() - 1);
        match &mut self.slots[index] {
            Some(token) if token.kind() == kind && token.text() == text => token.clone(),
            slot => slot.insert(GreenToken::new(kind, text)).clone(),
        }
    }
}

//! Makes each distinct token and small node of a file once.
//!
//! Most of a tree repeats: `self.x`, `: Number`, a run of indentation. Finding a repeat by number
//! costs no allocation and no reference count, and the tree takes much less memory. The tables
//! forget on a collision, so no text can make them slow or large.

use std::ops::Range;

use rowan::{GreenNode, GreenToken, NodeOrToken, SyntaxKind};

/// Longer nodes seldom repeat.
const MOST_SHARED_CHILDREN: usize = 6;
const LARGEST_TABLE: usize = 4096;
/// The bytes of a token that its key holds.
const KEY_BYTES: usize = 16;

/// An index of [`Elements::all`], where 0 is none.
pub(crate) type ElementId = u32;

#[derive(Clone, Copy, Default, PartialEq)]
struct TokenKey {
    start: u128,
    length: u32,
    kind: u16,
}

#[derive(Clone, Copy, Default, PartialEq)]
struct NodeKey {
    children: [ElementId; MOST_SHARED_CHILDREN],
    kind: u32,
}

pub(crate) struct Elements<'text> {
    text: &'text str,
    all: Vec<NodeOrToken<GreenNode, GreenToken>>,
    tokens: Vec<(TokenKey, ElementId)>,
    nodes: Vec<(NodeKey, ElementId)>,
}

impl<'text> Elements<'text> {
    pub(crate) fn new(text: &'text str, token_count: usize) -> Elements<'text> {
        let table =
            |share: usize| (token_count / share).clamp(16, LARGEST_TABLE).next_power_of_two();
        let mut all = Vec::with_capacity(token_count / 2);
        all.push(GreenToken::new(SyntaxKind(0), "").into());
        Elements {
            text,
            all,
            tokens: vec![Default::default(); table(8)],
            nodes: vec![Default::default(); table(4)],
        }
    }

    #[inline(always)]
    pub(crate) fn token(&mut self, kind: SyntaxKind, range: Range<usize>) -> ElementId {
        let length = range.len();
        let start = leading_bytes(&self.text.as_bytes()[range.start..], length);
        let key = TokenKey { start, length: length as u32, kind: kind.0 };
        let hash = mix(mix(length as u64, start as u64), (start >> 64) as u64);
        let slot = slot(hash, self.tokens.len());
        let (known, id) = self.tokens[slot];
        if known == key && id != 0 && (length <= KEY_BYTES || self.has_text(id, range.clone())) {
            return id;
        }
        let id = self.new_token(kind, range);
        self.tokens[slot] = (key, id);
        id
    }

    #[inline]
    pub(crate) fn node(&mut self, kind: SyntaxKind, children: &[ElementId]) -> ElementId {
        if children.len() > MOST_SHARED_CHILDREN {
            return self.add(self.unshared_node(kind, children).into());
        }
        let padded = std::array::from_fn(|index| children.get(index).copied().unwrap_or(0));
        let key = NodeKey { children: padded, kind: kind.0.into() };
        let hash = padded.iter().fold(key.kind.into(), |hash, &child| mix(hash, child.into()));
        let slot = slot(hash, self.nodes.len());
        if self.nodes[slot].0 != key {
            self.nodes[slot] = (key, self.add(self.unshared_node(kind, children).into()));
        }
        self.nodes[slot].1
    }

    pub(crate) fn unshared_node(&self, kind: SyntaxKind, children: &[ElementId]) -> GreenNode {
        GreenNode::new(kind, children.iter().map(|&child| self.all[child as usize].clone()))
    }

    #[inline(never)]
    fn new_token(&mut self, kind: SyntaxKind, range: Range<usize>) -> ElementId {
        self.add(GreenToken::new(kind, &self.text[range]).into())
    }

    #[inline]
    fn add(&mut self, element: NodeOrToken<GreenNode, GreenToken>) -> ElementId {
        self.all.push(element);
        (self.all.len() - 1) as ElementId
    }

    fn has_text(&self, id: ElementId, range: Range<usize>) -> bool {
        self.all[id as usize].as_token().is_some_and(|token| token.text() == &self.text[range])
    }
}

/// Up to `length` of the first bytes, as a number. Mostly this is one load and a mask.
#[inline]
fn leading_bytes(bytes: &[u8], length: usize) -> u128 {
    let chunk = bytes.first_chunk().copied().unwrap_or_else(|| {
        std::array::from_fn::<_, KEY_BYTES, _>(|index| bytes.get(index).copied().unwrap_or(0))
    });
    const MASKS: [u128; KEY_BYTES + 1] = {
        let mut masks = [u128::MAX; KEY_BYTES + 1];
        let mut length = 0;
        while length < KEY_BYTES {
            masks[length] = (1 << (8 * length)) - 1;
            length += 1;
        }
        masks
    };
    u128::from_le_bytes(chunk) & MASKS[length.min(KEY_BYTES)]
}

#[inline]
fn mix(hash: u64, word: u64) -> u64 {
    hash.wrapping_add(word).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

/// The high bits of a product are the well mixed ones.
#[inline]
fn slot(hash: u64, table_size: usize) -> usize {
    (hash >> (u64::BITS - LARGEST_TABLE.ilog2())) as usize & (table_size - 1)
}

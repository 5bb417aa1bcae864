//! The cursor that a grammar drives: it looks at tokens and records the tree as events.
//!
//! A grammar makes a node by calling [`Parser::start`], consuming the node's tokens with
//! [`Parser::bump`], and calling [`Parser::complete`]. In `a + b` it learns of the sum only after
//! it has completed `a`, so [`Parser::precede`] starts a node around one that is already finished.

use std::cell::Cell;

use rowan::{TextRange, TextSize};

use crate::fence::Fences;
use crate::recovery::Reports;
use crate::tree::{self, Event};
use crate::{Fence, Kind, Parsed, Token, TokenSet, Tokens, scan};

/// The most nodes on a path from the root. Rowan and every later pass recurse this deep.
pub const MAX_DEPTH: usize = 10_000;

/// What the parser needs from a language's type of errors.
pub trait ParseError {
    /// The error for a tree that passes [`MAX_DEPTH`] at `range`.
    fn too_deep(range: TextRange) -> Self;

    fn range(&self) -> TextRange;
}

/// The start of a node. It must be given to [`Parser::complete`].
#[must_use]
pub struct Marker {
    first_child: u32,
    first_token: u32,
}

/// A finished node, which [`Parser::precede`] can wrap in another.
#[derive(Clone, Copy, Debug)]
pub struct CompletedMarker<K> {
    pub kind: K,
    first_child: u32,
    first_token: u32,
}

/// A parser never fails. Past the depth limit it pretends that the file has ended, so that every
/// rule of the grammar returns by itself. It measures depth by the open nodes, so a rule must hold
/// a [`Marker`] whenever it recurses.
pub struct Parser<'text, K, E> {
    text: &'text str,
    pub(crate) tokens: Vec<Token<K>>,
    trivia: Vec<Token<K>>,
    pub(crate) position: usize,
    current: K,
    /// The index of the `EOF` token: the real one, or the one that stands in at a fence.
    pub(crate) end: usize,
    pub(crate) fences: Fences,
    pub(crate) behind_fence: Option<(Fence, Token<K>)>,
    /// The index of the token behind the last [`Fence::Declaration`] that was passed.
    pub(crate) last_fence: usize,
    pub(crate) has_crossed_fences: Cell<bool>,
    events: Vec<Event<K>>,
    /// The height of each finished token and node that has no parent yet.
    heights: Vec<u16>,
    /// The nodes that are started and not finished, the root included.
    open_nodes: usize,
    pub(crate) is_too_deep: bool,
    pub(crate) reports: Reports<E>,
}

impl<'text, K: Kind, E: ParseError> Parser<'text, K, E> {
    /// Starts the root node, which [`Parser::finish`] completes.
    pub fn new(tokens: Tokens<'text, K, E>) -> Self {
        let Tokens { text, mut significant, trivia, errors, next_is_disrupted, .. } = tokens;
        let range = TextRange::empty(match (tokens.following, significant.last()) {
            (Some(_), Some(last)) => last.range.end(),
            _ => TextSize::of(text),
        });
        let end = significant.len();
        significant.push(Token { kind: K::EOF, range, is_disrupted: next_is_disrupted });
        Parser {
            text,
            current: significant[0].kind,
            events: Vec::with_capacity(significant.len() * 2),
            tokens: significant,
            trivia,
            position: 0,
            end,
            fences: tokens.fences,
            behind_fence: tokens.following.map(|token| (Fence::Declaration, token)),
            last_fence: 0,
            has_crossed_fences: Cell::new(false),
            heights: Vec::new(),
            open_nodes: 1,
            is_too_deep: false,
            reports: Reports::new(errors),
        }
    }

    /// Builds the tree. Tokens that the grammar left go in an error node.
    pub fn finish(mut self, root: K) -> Parsed<K, E> {
        self.resume();
        self.skip(|parser| {
            while !parser.at_end() {
                parser.bump();
            }
        });
        let green = tree::build(self.text, &self.tokens, &self.trivia, &self.events, root);
        Parsed::new(green, self.reports.into_sorted())
    }

    #[inline]
    pub fn current(&self) -> K {
        self.current
    }

    /// The kind of the token `n` after the current one, trivia aside.
    #[inline]
    pub fn nth(&self, n: usize) -> K {
        if self.is_too_deep { K::EOF } else { self.nth_token(n).kind }
    }

    #[inline]
    pub fn at(&self, kind: K) -> bool {
        self.current == kind
    }

    #[inline]
    pub fn at_any(&self, kinds: TokenSet) -> bool {
        kinds.contains(self.current)
    }

    #[inline]
    pub fn at_end(&self) -> bool {
        self.at(K::EOF)
    }

    /// The whole source.
    pub fn text(&self) -> &'text str {
        self.text
    }

    /// The tokens without trivia, from the start of the file through the next `EOF`.
    pub fn tokens(&self) -> &[Token<K>] {
        &self.tokens[..=self.end]
    }

    /// The index of the current token in [`Parser::tokens`].
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    #[inline]
    fn nth_token(&self, n: usize) -> &Token<K> {
        &self.tokens[(self.position + n).min(self.end)]
    }

    #[inline]
    pub fn nth_text(&self, n: usize) -> &'text str {
        &self.text[self.nth_range(n)]
    }

    #[inline]
    pub fn current_text(&self) -> &'text str {
        self.nth_text(0)
    }

    #[inline]
    pub fn nth_range(&self, n: usize) -> TextRange {
        self.nth_token(n).range
    }

    #[inline]
    pub fn current_range(&self) -> TextRange {
        self.nth_range(0)
    }

    /// The kind of the last token consumed, or `EOF` at the start.
    #[inline]
    pub fn previous(&self) -> K {
        self.position.checked_sub(1).map_or(K::EOF, |index| self.tokens[index].kind)
    }

    /// The range of the last token consumed, which is empty at the start.
    pub fn previous_range(&self) -> TextRange {
        self.position.checked_sub(1).map(|index| self.tokens[index].range).unwrap_or_default()
    }

    /// From the start of `node` to the end of the last token consumed.
    pub fn range_from(&self, node: CompletedMarker<K>) -> TextRange {
        self.tokens[node.first_token as usize].range.cover(self.previous_range())
    }

    /// Whether a line ends between the previous token and the current one.
    pub fn at_line_start(&self) -> bool {
        self.nth_at_line_start(0)
    }

    pub fn nth_at_line_start(&self, n: usize) -> bool {
        let before = if n == 0 { self.previous_range() } else { self.nth_range(n - 1) };
        let token = match &self.behind_fence {
            Some((_, hidden)) if self.position + n >= self.end => hidden,
            _ => self.nth_token(n),
        };
        scan::has_line_break(&self.text[TextRange::new(before.end(), token.range.start())])
    }

    /// Consumes the current token, unless the file has ended.
    #[inline]
    pub fn bump(&mut self) {
        self.bump_as(self.current);
    }

    /// Consumes the current token and gives it another kind, as for a contextual keyword.
    #[inline]
    pub fn bump_as(&mut self, kind: K) {
        if !self.at_end() {
            self.events.push(Event::Token(kind));
            self.heights.push(0);
            self.position += 1;
            self.current = self.tokens[self.position].kind;
        }
    }

    /// Consumes the current token if it is a `kind`.
    #[inline]
    pub fn eat(&mut self, kind: K) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.bump();
        }
        is_there
    }

    /// Wraps the current token in a node of its own.
    #[inline]
    pub fn bump_into(&mut self, node: K) -> CompletedMarker<K> {
        let marker = self.start();
        self.bump();
        self.complete(marker, node)
    }

    /// Adds an empty placeholder for a child that was left out, so that the later children keep
    /// their indexes for [`crate::ast::nth_child`]. Use it for only one type of child in a node.
    pub fn missing(&mut self) {
        self.events.push(Event::Missing);
        self.heights.push(0);
    }

    #[inline]
    pub fn start(&mut self) -> Marker {
        self.open_node(0);
        Marker { first_child: self.heights.len() as u32, first_token: self.position as u32 }
    }

    /// Starts a node whose first child is `node`.
    #[inline]
    pub fn precede(&mut self, node: CompletedMarker<K>) -> Marker {
        self.open_node(self.heights.get(node.first_child as usize).copied().unwrap_or(0));
        Marker { first_child: node.first_child, first_token: node.first_token }
    }

    /// Finishes a node. One without children is left out of the tree.
    #[inline]
    pub fn complete(&mut self, marker: Marker, kind: K) -> CompletedMarker<K> {
        let Marker { first_child, first_token } = marker;
        self.open_nodes -= 1;
        let children = &self.heights[first_child as usize..];
        if let Some(&tallest) = children.iter().max()
            && self.open_nodes + usize::from(tallest) < MAX_DEPTH
        {
            self.events.push(Event::Node { kind, children: children.len() as u32 });
            self.heights.truncate(first_child as usize);
            self.heights.push(tallest + 1);
        }
        CompletedMarker { kind, first_child, first_token }
    }

    /// Wraps whatever `parse` consumes in a node.
    #[inline]
    pub fn node(&mut self, kind: K, parse: impl FnOnce(&mut Self)) -> CompletedMarker<K> {
        let marker = self.start();
        parse(self);
        self.complete(marker, kind)
    }

    /// Runs `parse`. If that passes the depth limit, what it consumed becomes one flat error node,
    /// `skip_rest` (given the position where it began) adds the rest, and parsing goes on. Without
    /// this around it, a construct that is too deep costs the rest of the file.
    pub fn contain_depth(
        &mut self,
        parse: impl FnOnce(&mut Self),
        skip_rest: impl FnOnce(&mut Self, usize),
    ) {
        let (events, children, start) = (self.events.len(), self.heights.len(), self.position);
        let was_too_deep = self.is_too_deep;
        parse(self);
        if self.is_too_deep && !was_too_deep {
            let reached = self.position;
            self.events.truncate(events);
            self.heights.truncate(children);
            self.position = start;
            self.resume();
            self.skip(|parser| {
                for _ in start..reached {
                    parser.bump();
                }
                skip_rest(parser, start);
            });
        }
    }

    #[inline]
    fn open_node(&mut self, height_of_children: u16) {
        self.open_nodes += 1;
        if self.open_nodes + usize::from(height_of_children) > MAX_DEPTH {
            self.stop_as_too_deep();
        }
    }

    #[cold]
    fn stop_as_too_deep(&mut self) {
        self.certain_error(E::too_deep(self.current_range()));
        self.is_too_deep = true;
        self.current = K::EOF;
    }

    pub(crate) fn resume(&mut self) {
        self.is_too_deep = false;
        self.current = self.tokens[self.position].kind;
    }
}

//! Where each [`Site`] of one item is in its file.

use std::sync::Arc;

use hulk_source::{TextRange, TextSize};

use super::Site;

#[derive(Clone, Debug)]
pub struct SourceMap {
    /// In the text that was parsed.
    ranges: Arc<[TextRange]>,
    /// Since then.
    moved: Move,
}

/// How far text has moved, either way.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Move(i64);

impl Move {
    pub(super) fn between(from: TextSize, to: TextSize) -> Move {
        Move(i64::from(u32::from(to)) - i64::from(u32::from(from)))
    }

    pub(super) fn apply(self, range: TextRange) -> TextRange {
        let start = i64::from(u32::from(range.start())) + self.0;
        TextRange::at(TextSize::new(start as u32), range.len())
    }
}

impl SourceMap {
    pub(super) fn new(ranges: &[TextRange]) -> SourceMap {
        SourceMap { ranges: ranges.into(), moved: Move::default() }
    }

    pub(super) fn moved(&self, by: Move) -> SourceMap {
        SourceMap { ranges: Arc::clone(&self.ranges), moved: Move(self.moved.0 + by.0) }
    }

    pub fn range(&self, site: Site) -> TextRange {
        self.moved.apply(self.ranges[site.index as usize])
    }

    fn ranges(&self) -> impl Iterator<Item = TextRange> {
        self.ranges.iter().map(|&range| self.moved.apply(range))
    }

    /// Whether one of its sites in `text` is `name`.
    pub fn spells(&self, text: &str, name: &str) -> bool {
        self.ranges().any(|site| &text[site] == name)
    }

    pub fn touches(&self, range: TextRange) -> bool {
        self.ranges().any(|site| site.intersect(range).is_some())
    }
}

impl PartialEq for SourceMap {
    fn eq(&self, other: &SourceMap) -> bool {
        if Arc::ptr_eq(&self.ranges, &other.ranges) {
            return self.moved.0 == other.moved.0;
        }
        self.ranges().eq(other.ranges())
    }
}

impl Eq for SourceMap {}

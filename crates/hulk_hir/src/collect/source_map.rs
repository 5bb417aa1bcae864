//! Where each [`Site`] of one item is in its file.

use std::sync::Arc;

use hulk_source::TextRange;
use hulk_syntax::Shift;

use super::Site;

#[derive(Clone, Debug)]
pub struct SourceMap {
    /// The range of each site, in the version of the text that was parsed.
    ranges: Arc<[TextRange]>,
    /// How far later edits have moved them all. So an edit above the item copies no range.
    shift: Shift,
}

impl SourceMap {
    pub(super) fn new(ranges: &[TextRange]) -> SourceMap {
        SourceMap { ranges: ranges.into(), shift: Shift::default() }
    }

    pub(super) fn shifted(&self, by: Shift) -> SourceMap {
        SourceMap { ranges: Arc::clone(&self.ranges), shift: self.shift.then(by) }
    }

    pub fn range(&self, site: Site) -> TextRange {
        self.shift.range(self.ranges[site.index as usize])
    }

    fn ranges(&self) -> impl Iterator<Item = TextRange> {
        self.ranges.iter().map(|&range| self.shift.range(range))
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
            return self.shift == other.shift;
        }
        self.ranges().eq(other.ranges())
    }
}

impl Eq for SourceMap {}

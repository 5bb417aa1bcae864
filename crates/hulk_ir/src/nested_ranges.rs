//! Finds the innermost of some subtrees around a node, in a tree that is numbered in preorder.

use std::ops::Range;

/// Turns nested ranges, sorted by falling start, into disjoint runs in which the innermost wins.
pub(crate) fn flatten<T: Copy>(mut nested: Vec<(Range<u32>, T)>) -> Vec<(Range<u32>, T)> {
    let mut runs = Vec::new();
    let mut open: Vec<(u32, T)> = Vec::new();
    let mut position = 0;
    loop {
        let next = nested.pop();
        let start = next.as_ref().map_or(u32::MAX, |(range, _)| range.start);
        while let Some(&(end, item)) = open.last() {
            if position < end.min(start) {
                runs.push((position..end.min(start), item));
                position = end.min(start);
            }
            if end > start {
                break;
            }
            open.pop();
        }
        let Some((range, item)) = next else { return runs };
        position = start;
        open.push((range.end, item));
    }
}

//! One body as the solver sees it: its summary, and the history of what it has stated.

use std::sync::Arc;

use hulk_source::SourceFile;

use super::Summary;
use super::cell::CellId;
use super::fact::Fact;
use super::time::Time;
use crate::name::NameSet;

/// A summary this many times as large is evaluated this many times as seldom. A main expression
/// that calls every link of a long chain would otherwise be evaluated whole for each of them.
const SIZE_PER_ROUND: usize = 128;
/// Keeps the clock far from overflowing.
const LONGEST_PERIOD: usize = 1 << 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct UnitId(pub(super) u32);

/// Where a declaration is: its file, and its position among the file's declarations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Home {
    pub(crate) file: SourceFile,
    pub(crate) position: usize,
}

/// From `time` on the unit states a fact (`count` is 1), or no longer does (-1).
#[derive(Clone, Copy)]
pub(super) struct Delta {
    pub(super) cell: CellId,
    pub(super) fact: Fact,
    pub(super) time: Time,
    pub(super) count: i32,
}

impl Delta {
    fn key(&self) -> (CellId, Fact) {
        (self.cell, self.fact)
    }
}

pub(super) struct Unit {
    pub(super) summary: Arc<Summary>,
    pub(super) home: Home,
    pub(super) deltas: Vec<Delta>,
    pub(super) links: Vec<CellId>,
    pub(super) consulted: NameSet,
    /// When it is next on the agenda.
    pub(super) due: Option<Time>,
}

impl Unit {
    pub(super) fn new(summary: Arc<Summary>, home: Home) -> Unit {
        let (deltas, links, consulted) = Default::default();
        Unit { summary, home, deltas, links, consulted, due: None }
    }

    /// It is evaluated only in rounds that are multiples of this.
    pub(super) fn period(&self) -> u32 {
        (self.summary.size() / SIZE_PER_ROUND).next_power_of_two().min(LONGEST_PERIOD) as u32
    }

    /// Makes `stated` what the unit states at `time`, and returns the corrections that it took.
    pub(super) fn restate(&mut self, time: Time, mut stated: Vec<(CellId, Fact)>) -> Vec<Delta> {
        stated.sort_unstable();
        stated.dedup();
        let now = stated.into_iter().map(|(cell, fact)| Delta { cell, fact, time, count: 1 });
        let so_far = self.deltas.iter().filter(|delta| delta.time <= time);
        let undone = so_far.map(|delta| Delta { time, count: -delta.count, ..*delta });
        let corrections = consolidate(undone.chain(now).collect());
        if !corrections.is_empty() {
            self.deltas = consolidate([&self.deltas[..], &corrections].concat());
            self.deltas.shrink_to_fit();
        }
        corrections
    }

    pub(super) fn next_delta_after(&self, time: Time) -> Option<Time> {
        self.deltas.iter().map(|delta| delta.time).filter(|it| *it > time).min()
    }
}

/// Sums the deltas of one fact at one time, and drops those that cancel.
fn consolidate(mut deltas: Vec<Delta>) -> Vec<Delta> {
    deltas.sort_by_key(|delta| (delta.key(), delta.time));
    deltas.dedup_by(|next, kept| {
        let is_same = next.key() == kept.key() && next.time == kept.time;
        kept.count += if is_same { next.count } else { 0 };
        is_same
    });
    deltas.retain(|delta| delta.count != 0);
    deltas
}

//! One body as the solver sees it: its summary, and the history of what it has stated.

use std::sync::Arc;

use hulk_source::SourceFile;

use super::Summary;
use super::evaluate::Evaluation;
use super::fact::Fact;
use super::time::{Time, earliest};
use crate::def::Slot;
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Link {
    /// And perhaps writes too.
    Reads,
    Writes,
}

/// From `time` on the unit states a fact (`count` is 1), or no longer does (-1).
#[derive(Clone, Copy)]
pub(super) struct Delta {
    pub(super) slot: Slot,
    pub(super) fact: Fact,
    pub(super) time: Time,
    pub(super) count: i32,
}

pub(super) struct Unit {
    pub(super) summary: Arc<Summary>,
    pub(super) home: Home,
    pub(super) deltas: Box<[Delta]>,
    /// The slots that it has dealt with at any time, sorted.
    pub(super) links: Box<[(Slot, Link)]>,
    pub(super) consulted: NameSet,
}

/// How one evaluation changes a unit. Working it out takes only reading, so any thread can.
#[derive(Default)]
pub(super) struct Revision {
    /// Each is `None` where the unit's own is still right.
    pub(super) deltas: Option<Box<[Delta]>>,
    pub(super) links: Option<Box<[(Slot, Link)]>>,
    pub(super) consulted: Option<NameSet>,
    /// How many of a [`Revisions`]' corrections and new links are this unit's.
    pub(super) corrections: usize,
    pub(super) new_links: usize,
    pub(super) next: Option<Time>,
}

/// The revisions of several units, in order.
#[derive(Default)]
pub(super) struct Revisions {
    pub(super) units: Vec<Revision>,
    pub(super) corrections: Vec<Delta>,
    pub(super) new_links: Vec<(Slot, Link)>,
    deltas: Vec<Delta>,
    links: Vec<(Slot, Link)>,
}

fn link_key(&(slot, link): &(Slot, Link)) -> (usize, Link) {
    (slot.search_key(), link)
}

impl Unit {
    pub(super) fn new(summary: Arc<Summary>, home: Home) -> Unit {
        let (deltas, links, consulted) = Default::default();
        Unit { summary, home, deltas, links, consulted }
    }

    /// It is evaluated only in rounds that are multiples of this.
    pub(super) fn period(&self) -> u32 {
        (self.summary.size() / SIZE_PER_ROUND).next_power_of_two().min(LONGEST_PERIOD) as u32
    }

    pub(super) fn has_link(&self, slot: Slot, link: Link) -> bool {
        self.links.binary_search_by_key(&link_key(&(slot, link)), link_key).is_ok()
    }
}

impl Revisions {
    /// Adds what it takes for `evaluation` to be what `unit` states and reads at `time`.
    pub(super) fn add(
        &mut self,
        unit: &Unit,
        time: Time,
        evaluation: &Evaluation,
        mut consulted: NameSet,
    ) {
        let (corrections, new_links) = (self.corrections.len(), self.new_links.len());
        let (deltas, links) = (self.restate(unit, time, evaluation), self.relink(unit, evaluation));
        let times = deltas.as_ref().unwrap_or(&unit.deltas).iter().map(|delta| delta.time);
        let next = earliest(evaluation.expires, times.filter(|it| *it > time).min());
        let consulted = (!unit.consulted.includes(&consulted)).then(|| {
            consulted.add_all(unit.consulted.clone());
            consulted
        });
        let (corrections, new_links) =
            (self.corrections.len() - corrections, self.new_links.len() - new_links);
        self.units.push(Revision { deltas, links, consulted, corrections, new_links, next });
    }

    fn restate(
        &mut self,
        unit: &Unit,
        time: Time,
        evaluation: &Evaluation,
    ) -> Option<Box<[Delta]>> {
        let deltas = &mut self.deltas;
        deltas.clear();
        deltas.extend(evaluation.statements.iter().map(|it| Delta {
            slot: it.slot,
            fact: it.fact,
            time,
            count: 1,
        }));
        consolidate(deltas);
        deltas.iter_mut().for_each(|delta| delta.count = 1);
        let so_far = unit.deltas.iter().filter(|delta| delta.time <= time);
        deltas.extend(so_far.map(|delta| Delta { time, count: -delta.count, ..*delta }));
        consolidate(deltas);
        if deltas.is_empty() {
            return None;
        }
        self.corrections.extend_from_slice(deltas);
        deltas.extend_from_slice(&unit.deltas);
        consolidate(deltas);
        Some(deltas[..].into())
    }

    fn relink(&mut self, unit: &Unit, evaluation: &Evaluation) -> Option<Box<[(Slot, Link)]>> {
        let reads = evaluation.reads.iter().map(|&slot| (slot, Link::Reads));
        let writes = evaluation.statements.iter().map(|it| (it.slot, Link::Writes));
        let is_new =
            |&(slot, link): &_| !unit.has_link(slot, link) && !unit.has_link(slot, Link::Reads);
        let links = &mut self.links;
        links.clear();
        links.extend(reads.chain(writes).filter(is_new));
        if links.is_empty() {
            return None;
        }
        links.sort_unstable_by_key(link_key);
        links.dedup_by_key(|(slot, _)| *slot);
        self.new_links.extend_from_slice(links);
        links.extend_from_slice(&unit.links);
        links.sort_by_key(link_key);
        Some(links[..].into())
    }
}

/// Sums the deltas of one fact at one time, and drops those that cancel.
fn consolidate(deltas: &mut Vec<Delta>) {
    let by_slot = |a: &Delta, b: &Delta| a.slot.search_key().cmp(&b.slot.search_key());
    deltas
        .sort_by(|a, b| by_slot(a, b).then_with(|| a.fact.cmp(&b.fact)).then(a.time.cmp(&b.time)));
    deltas.dedup_by(|next, kept| {
        let is_same = (next.slot, next.time) == (kept.slot, kept.time) && next.fact == kept.fact;
        kept.count += if is_same { next.count } else { 0 };
        is_same
    });
    deltas.retain(|delta| delta.count != 0);
}

//! One body as the solver sees it: its summary, and the history of what it has stated.

use std::cmp::Ordering;
use std::sync::Arc;

use hulk_source::SourceFile;
use itertools::{EitherOrBoth, Itertools};

use super::Summary;
use super::evaluate::Evaluation;
use super::fact::Fact;
use super::page::Message;
use super::time::{Time, earliest};
use crate::name::NameSet;
use crate::slot::Slot;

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
    ReadsType,
    /// Reads what matters to a value that the slot is given.
    ReadsWants,
    /// Only states facts about it.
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
    /// Sorted by slot, fact and time.
    pub(super) deltas: Box<[Delta]>,
    /// The slots that it has dealt with at any time, sorted.
    pub(super) links: Box<[(Slot, Link)]>,
    pub(super) consulted: NameSet,
}

/// Scratch space and output of evaluating several units on one thread.
#[derive(Default)]
pub(super) struct Revisions {
    pub(super) messages: Vec<Message>,
    deltas: Vec<Delta>,
    links: Vec<(Slot, Link)>,
}

fn link_key(&(slot, link): &(Slot, Link)) -> (usize, Link) {
    (slot.number(), link)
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
    /// Makes `evaluation` what the unit states and reads at `time`. Returns when that may next change.
    pub(super) fn revise(
        &mut self,
        id: UnitId,
        unit: &mut Unit,
        time: Time,
        evaluation: &mut Evaluation,
    ) -> Option<Time> {
        self.restate(unit, time, evaluation);
        self.relink(id, unit, evaluation);
        let next_delta = unit.deltas.iter().map(|delta| delta.time).filter(|it| *it > time).min();
        earliest(evaluation.expires, next_delta)
    }

    /// Merges the statements into the deltas. Both are sorted by slot and fact.
    fn restate(&mut self, unit: &mut Unit, time: Time, evaluation: &mut Evaluation) {
        let statements = &mut evaluation.statements;
        statements.sort_unstable_by(|a, b| fact_order((a.slot, &a.fact), (b.slot, &b.fact)));
        statements.dedup_by_key(|it| (it.slot, it.fact));
        let timelines = unit.deltas.chunk_by(|a, b| a.slot == b.slot && a.fact == b.fact);
        let pairs = timelines.merge_join_by(statements.iter(), |old, new| {
            fact_order((old[0].slot, &old[0].fact), (new.slot, &new.fact))
        });
        let messages = self.messages.len();
        self.deltas.clear();
        for pair in pairs {
            let (slot, fact, timeline, is_stated) = match pair {
                EitherOrBoth::Both(timeline, new) => (new.slot, new.fact, timeline, true),
                EitherOrBoth::Left(timeline) => {
                    (timeline[0].slot, timeline[0].fact, timeline, false)
                }
                EitherOrBoth::Right(new) => (new.slot, new.fact, &[][..], true),
            };
            let (earlier, rest) = timeline.split_at(timeline.partition_point(|it| it.time < time));
            let (now, later) = rest.split_at(rest.partition_point(|it| it.time == time));
            let sum = |deltas: &[Delta]| deltas.iter().map(|it| it.count).sum::<i32>();
            let needed = i32::from(is_stated) - sum(earlier);
            let delta = |count| (count != 0).then_some(Delta { slot, fact, time, count });
            self.messages.extend(delta(needed - sum(now)).map(Message::Tally));
            self.deltas.extend_from_slice(earlier);
            self.deltas.extend(delta(needed));
            self.deltas.extend_from_slice(later);
        }
        if self.messages.len() > messages {
            unit.deltas = self.deltas[..].into();
        }
    }

    fn relink(&mut self, id: UnitId, unit: &mut Unit, evaluation: &mut Evaluation) {
        let links = &mut evaluation.reads;
        links.extend(evaluation.statements.iter().map(|it| (it.slot, Link::Writes)));
        links.sort_unstable_by_key(link_key);
        links.dedup_by(|next, kept| next == kept || *next == (kept.0, Link::Writes));
        self.links.clear();
        for pair in
            unit.links.iter().merge_join_by(links.iter(), |a, b| link_key(a).cmp(&link_key(b)))
        {
            if let EitherOrBoth::Right(&(slot, link)) = pair {
                self.messages.push(Message::Link(slot, id, link));
            }
            self.links.push(*pair.into_left());
        }
        if self.links.len() > unit.links.len() {
            unit.links = self.links[..].into();
        }
    }
}

fn fact_order(a: (Slot, &Fact), b: (Slot, &Fact)) -> Ordering {
    a.0.number().cmp(&b.0.number()).then_with(|| a.1.cmp(b.1))
}

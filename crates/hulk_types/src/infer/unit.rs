//! One body as the solver sees it: its summary, and the history of what it has stated.

use std::cmp::Ordering;
use std::sync::Arc;

use hulk_hir::build::DeclarationPlace;
use hulk_hir::prefetch::{prefetch, prefetch_list};
use hulk_hir::slot::Slot;

use super::cells::Cells;
use super::evaluation::{Evaluation, Statement};
use super::fact::Fact;
use super::page::{Message, Outbox};
use super::summary::{Summary, Term};
use super::time::{Time, earliest};

/// A summary this many times as large is evaluated this many times as seldom. A main expression
/// that calls every link of a long chain would otherwise be evaluated whole for each of them.
const SIZE_PER_ROUND: usize = 128;
/// Keeps the clock far from overflowing.
const LONGEST_PERIOD: usize = 1 << 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnitId(pub(super) u32);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Link {
    ReadsType,
    /// Reads what matters to a value that the slot is given.
    ReadsWants,
    /// Only states facts about it.
    Writes,
}

/// A slot and a link in one number, which sorts by slot and then by link.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct SlotLink(u64);

impl SlotLink {
    pub(super) fn new(slot: Slot, link: Link) -> SlotLink {
        SlotLink(u64::from(slot.to_bits()) << 32 | link as u64)
    }

    pub(super) fn slot(self) -> Slot {
        Slot::from_bits((self.0 >> 32) as u32)
    }

    pub(super) fn link(self) -> Link {
        [Link::ReadsType, Link::ReadsWants, Link::Writes][self.0 as u32 as usize]
    }
}

/// From `time` on the unit states a fact (`count` is 1), or no longer does (-1).
#[derive(Clone, Copy)]
pub(super) struct Delta {
    pub(super) slot: Slot,
    pub(super) fact: Fact,
    pub(super) time: Time,
    pub(super) count: i32,
}

impl Delta {
    fn statement(&self) -> Statement {
        Statement { slot: self.slot, fact: self.fact }
    }
}

pub struct Unit {
    pub(super) summary: Arc<Summary>,
    /// It is evaluated only in rounds that are multiples of this.
    pub(super) period: u32,
    pub(super) declaration: DeclarationPlace,
    /// Sorted by slot, fact and time.
    pub(super) deltas: Box<[Delta]>,
    /// The slots that it has dealt with at any time, sorted.
    pub(super) links: Box<[SlotLink]>,
}

/// Scratch space and output of evaluating several units on one thread.
#[derive(Default)]
pub(super) struct Revisions {
    pub(super) outbox: Outbox,
    deltas: Vec<Delta>,
    links: Vec<SlotLink>,
}

impl Unit {
    pub fn new(summary: Arc<Summary>, declaration: DeclarationPlace) -> Unit {
        let period = (summary.size() / SIZE_PER_ROUND).next_power_of_two().min(LONGEST_PERIOD);
        let (deltas, links) = Default::default();
        Unit { summary, period: period as u32, declaration, deltas, links }
    }

    pub(super) fn has_link(&self, slot: Slot, link: Link) -> bool {
        self.links.binary_search(&SlotLink::new(slot, link)).is_ok()
    }

    pub(super) fn has_spoken_of(&self, slot: Slot) -> bool {
        self.deltas.binary_search_by_key(&slot.number(), |delta| delta.slot.number()).is_ok()
    }

    /// Each step asks for what the one before has made it possible to find.
    pub(super) fn prefetch_all<'a>(units: impl Iterator<Item = &'a Unit> + Clone, cells: &Cells) {
        for unit in units.clone() {
            prefetch(&*unit.summary);
            prefetch(&*unit.deltas);
            prefetch(&*unit.links);
        }
        for unit in units.clone() {
            prefetch_list(unit.summary.terms.values());
            prefetch(&*unit.summary.uses);
            let reads = unit.links.iter().filter(|it| it.link() != Link::Writes);
            reads.for_each(|it| cells.prefetch_value(it.slot()));
        }
        units.flat_map(|unit| unit.summary.terms.values()).for_each(Term::prefetch_parts);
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
        statements.sort_unstable_by(|a, b| fact_order(*a, *b));
        statements.dedup();
        let (mut old, mut new) = (&unit.deltas[..], &statements[..]);
        let mut has_changed = false;
        self.deltas.clear();
        loop {
            let recorded = old.first().map(Delta::statement);
            let (next, is_stated) = match (recorded, new.first()) {
                (Some(it), Some(&stated)) if fact_order(it, stated).is_lt() => (it, false),
                (_, Some(&stated)) => (stated, true),
                (Some(it), None) => (it, false),
                (None, None) => break,
            };
            new = &new[usize::from(is_stated)..];
            let mut take_if = |is_due: fn(&Time, &Time) -> bool| {
                let (first, rest) = old.split_first()?;
                (first.statement() == next && is_due(&first.time, &time)).then(|| {
                    old = rest;
                    *first
                })
            };
            let mut needed = i32::from(is_stated);
            while let Some(earlier) = take_if(Time::lt) {
                needed -= earlier.count;
                self.deltas.push(earlier);
            }
            let now = take_if(Time::eq).map_or(0, |it| it.count);
            let delta = |count| Delta { slot: next.slot, fact: next.fact, time, count };
            if needed != now {
                has_changed = true;
                self.outbox.send(Message::Tally(delta(needed - now)));
            }
            if needed != 0 {
                self.deltas.push(delta(needed));
            }
            while let Some(later) = take_if(Time::gt) {
                self.deltas.push(later);
            }
        }
        if has_changed {
            unit.deltas = self.deltas[..].into();
        }
    }

    fn relink(&mut self, id: UnitId, unit: &mut Unit, evaluation: &mut Evaluation) {
        let links = &mut evaluation.reads;
        links.extend(evaluation.statements.iter().map(|it| SlotLink::new(it.slot, Link::Writes)));
        links.sort_unstable();
        links.dedup_by(|next, kept| {
            next == kept || *next == SlotLink::new(kept.slot(), Link::Writes)
        });
        let mut old = &unit.links[..];
        self.links.clear();
        for &link in &*links {
            while let [earlier, rest @ ..] = old
                && *earlier < link
            {
                self.links.push(*earlier);
                old = rest;
            }
            if old.first() != Some(&link) {
                self.outbox.send(Message::Link(link.slot(), id, link.link()));
                self.links.push(link);
            }
        }
        if self.links.len() + old.len() > unit.links.len() {
            unit.links = [&self.links, old].concat().into();
        }
    }
}

#[inline(always)]
fn fact_order(a: Statement, b: Statement) -> Ordering {
    a.slot.to_bits().cmp(&b.slot.to_bits()).then_with(|| a.fact.cmp(&b.fact))
}

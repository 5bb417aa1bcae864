//! One summary as the solver sees it, with the record of what it has stated.
//!
//! The record holds only changes. A unit that gives `x` a `Cat` from round 1, and an `Animal` in
//! its place from round 4, has three:
//!
//! ```text
//! x is given Cat      +1 in round 1    -1 in round 4
//! x is given Animal   +1 in round 4
//! ```
//!
//! An evaluation corrects the record for its own round, and sends the cells just the corrections.

use std::sync::Arc;

use hulk_hir::build::{DeclarationPlace, World};
use hulk_hir::def::Def;
use hulk_hir::slot::Slot;
use itertools::{EitherOrBoth, Itertools};
use smallvec::SmallVec;

use super::cell::{Message, Tally};
use super::cells::Outbox;
use super::evaluation::{Evaluation, Link, LinkKind, Statement};
use super::pace::Pace;
use super::time::{Time, earliest};
use crate::infer::summary::Summary;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct UnitId(pub(super) u32);

pub struct Unit {
    pub(super) summary: Arc<Summary>,
    pub(super) declaration: DeclarationPlace,
    pub(super) pace: Pace,
    /// Sorted by statement, and then by time.
    pub(super) record: Box<[Delta]>,
    /// The slots that it has read or spoken of in any round, sorted.
    pub(super) links: Box<[Link]>,
}

/// From `time` on the unit makes a statement (`count` is 1), or no longer does (-1).
#[derive(Clone, Copy)]
pub(super) struct Delta {
    pub(super) statement: Statement,
    pub(super) time: Time,
    pub(super) count: i32,
}

impl Delta {
    /// The cell counts it from the next round on.
    fn send(self, outbox: &mut Outbox) {
        let Delta { statement: Statement { slot, fact }, time, count } = self;
        outbox.send(slot, Message::Tally(Tally { fact, time: time.next(), count }));
    }
}

impl Unit {
    pub(in crate::infer) fn new(summary: Arc<Summary>, declaration: DeclarationPlace) -> Unit {
        let pace = Pace::of(&summary);
        Unit { summary, declaration, pace, record: Box::default(), links: Box::default() }
    }

    /// What identifies it from one version of its file to the next.
    pub(super) fn key(&self) -> (Def, Option<u32>) {
        (self.summary.def, self.summary.piece)
    }

    pub(super) fn linked_slots(&self) -> impl Iterator<Item = Slot> {
        self.links.iter().map(|link| link.slot)
    }

    pub(super) fn has_link(&self, link: Link) -> bool {
        self.links.binary_search(&link).is_ok()
    }

    pub(super) fn has_spoken_of(&self, slot: Slot) -> bool {
        self.record.binary_search_by_key(&slot.number(), |it| it.statement.slot.number()).is_ok()
    }

    /// Makes the record right for the round of `evaluation`, given that it is right before then.
    /// Returns when the unit is due next, unless a cell wakes it sooner.
    pub(super) fn evaluate(
        &mut self,
        id: UnitId,
        world: &World<'_>,
        evaluation: &mut Evaluation<'_>,
        outbox: &mut Outbox,
    ) -> Option<Time> {
        let time = evaluation.time;
        let expires = if let Some((standing, turn)) = self.wait_for_turn(time) {
            self.restate(&standing, time, outbox);
            Some(turn)
        } else {
            evaluation.run(world, &self.summary);
            // The stable sort is the quicker one for long lists of wants, which come in sorted runs.
            evaluation.statements.sort();
            evaluation.statements.dedup();
            self.restate(&evaluation.statements, time, outbox);
            self.add_links(id, evaluation, outbox);
            evaluation.expires
        };
        // What the record says of later rounds may have rested on what has just been corrected.
        let next_delta = self.record.iter().map(|delta| delta.time).filter(|it| *it > time).min();
        earliest(expires, next_delta)
    }

    /// If its [pace](super::pace) staggers it now: the statements that stand, and until when.
    fn wait_for_turn(&self, time: Time) -> Option<(Vec<Statement>, Time)> {
        // No more statements can stand than the record is long, which spares most units the count.
        if !Pace::staggers(self.record.len(), time) {
            return None;
        }
        let turn =
            Some(self.pace.next_staggered_turn(&self.summary, time)).filter(|it| *it > time)?;
        let stands = |deltas: &&[Delta]| {
            deltas.iter().filter(|it| it.time < time).map(|it| it.count).sum::<i32>() > 0
        };
        let standing: Vec<_> =
            self.by_statement().filter(stands).map(|it| it[0].statement).collect();
        Pace::staggers(standing.len(), time).then_some((standing, turn))
    }

    fn by_statement(&self) -> impl Iterator<Item = &[Delta]> {
        self.record.chunk_by(|a, b| a.statement == b.statement)
    }

    /// Corrects the record so that at `time` it adds up to just `statements`, which are sorted.
    fn restate(&mut self, statements: &[Statement], time: Time, outbox: &mut Outbox) {
        let mut record = SmallVec::<[Delta; 32]>::new();
        let mut has_changed = false;
        for pair in
            self.by_statement().merge_join_by(statements, |old, new| old[0].statement.cmp(new))
        {
            let (statement, deltas, is_stated) = match pair {
                EitherOrBoth::Left(deltas) => (deltas[0].statement, deltas, false),
                EitherOrBoth::Both(deltas, &statement) => (statement, deltas, true),
                EitherOrBoth::Right(&statement) => (statement, &[][..], true),
            };
            let (mut needed, mut recorded) = (i32::from(is_stated), 0);
            for &delta in deltas {
                if delta.time < time {
                    needed -= delta.count;
                    record.push(delta);
                } else if delta.time == time {
                    recorded = delta.count;
                }
            }
            if needed != recorded {
                has_changed = true;
                Delta { statement, time, count: needed - recorded }.send(outbox);
            }
            if needed != 0 {
                record.push(Delta { statement, time, count: needed });
            }
            for &later in deltas.iter().filter(|delta| delta.time > time) {
                record.push(later);
            }
        }
        if has_changed {
            self.record = record[..].into();
        }
    }

    /// Tells the cells that the unit has not had to do with before, so that they can wake it.
    fn add_links(&mut self, id: UnitId, evaluation: &mut Evaluation<'_>, outbox: &mut Outbox) {
        let links = &mut evaluation.links;
        let writes = |slot| Link { slot, kind: LinkKind::Writes };
        links.extend(evaluation.statements.iter().map(|it| writes(it.slot)));
        links.sort_unstable();
        links.dedup_by(|next, kept| next == kept || *next == writes(kept.slot));
        let mut known = self.links.iter().peekable();
        links.retain(|link| {
            while known.next_if(|it| *it < link).is_some() {}
            known.peek() != Some(&link)
        });
        if links.is_empty() {
            return;
        }
        for link in &*links {
            outbox.send(link.slot, Message::Link(id, link.kind));
        }
        self.links = self.links.iter().merge(&*links).copied().collect();
    }

    /// Empties the record, and gives the messages that take all of it back.
    pub(super) fn withdraw_all(&mut self) -> Outbox {
        let mut outbox = Outbox::default();
        for delta in std::mem::take(&mut self.record) {
            Delta { count: -delta.count, ..delta }.send(&mut outbox);
        }
        outbox
    }

    /// Forgets its links, and gives the messages that tell the cells so.
    pub(super) fn unlink_all(&mut self) -> Outbox {
        let mut outbox = Outbox::default();
        for link in std::mem::take(&mut self.links) {
            outbox.send(link.slot, Message::Unlink);
        }
        outbox
    }
}

//! The engine's side of a [`Round`]: it answers from the cells, and notes what was read and stated.

use std::cmp::Ordering;

use hulk_hir::build::World;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;

use super::cells::Cells;
use super::time::{Time, earliest};
use crate::infer::rules::{self, Cause, Epoch, Fact, Round, Value};
use crate::infer::summary::Summary;

/// A fact about a slot. They sort by the slot's number, and then by fact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Statement {
    pub(super) slot: Slot,
    pub(super) fact: Fact,
}

/// How a unit has to do with a slot. They sort by the slot's number, and then by kind.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Link {
    pub(super) slot: Slot,
    pub(super) kind: LinkKind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum LinkKind {
    ReadsType,
    ReadsWants,
    /// It states facts about the slot, and does not read it.
    Writes,
}

/// One evaluation after another can use the same one, which saves allocating its lists again.
pub(super) struct Evaluation<'a> {
    cells: &'a Cells,
    pub(super) time: Time,
    pub(super) statements: Vec<Statement>,
    /// One for each statement, if they are asked for.
    causes: Option<Vec<Cause>>,
    pub(super) links: Vec<Link>,
    /// The first later time at which an answer will differ, as far as the records say now.
    pub(super) expires: Option<Time>,
}

impl<'a> Evaluation<'a> {
    pub(super) fn new(cells: &'a Cells, time: Time) -> Evaluation<'a> {
        let (statements, causes, links, expires) = Default::default();
        Evaluation { cells, time, statements, causes, links, expires }
    }

    pub(super) fn with_causes(cells: &'a Cells, time: Time) -> Evaluation<'a> {
        Evaluation { causes: Some(Vec::new()), ..Evaluation::new(cells, time) }
    }

    /// Replaces the lists by what `summary` states and reads, unsorted and with repeats.
    pub(super) fn run(&mut self, world: &World<'_>, summary: &Summary) {
        self.statements.clear();
        if let Some(causes) = &mut self.causes {
            causes.clear();
        }
        self.links.clear();
        self.expires = None;
        rules::evaluate(world, summary, self);
    }

    pub(super) fn statements_with_causes(&self) -> impl Iterator<Item = (Statement, Cause)> {
        self.statements.iter().copied().zip(self.causes.iter().flatten().copied())
    }

    fn read(&mut self, slot: Slot, kind: LinkKind) -> Value {
        let (value, next_change) = self.cells.value_at(slot, self.time);
        self.links.push(Link { slot, kind });
        self.expires = earliest(self.expires, next_change);
        value
    }
}

impl Round for Evaluation<'_> {
    fn has_reached(&mut self, epoch: Epoch) -> bool {
        if self.is_before(epoch) {
            self.expires = earliest(self.expires, Some(Time::start_of(epoch)));
        }
        !self.is_before(epoch)
    }

    fn is_before(&self, epoch: Epoch) -> bool {
        self.time < Time::start_of(epoch)
    }

    fn read_type(&mut self, slot: Slot) -> Value {
        self.read(slot, LinkKind::ReadsType)
    }

    fn read_wants(&mut self, slot: Slot) -> Value {
        self.read(slot, LinkKind::ReadsWants).for_arguments()
    }

    fn type_by_callers(&mut self, slot: Slot) -> Option<Ty> {
        self.links.push(Link { slot, kind: LinkKind::ReadsType });
        self.cells.get(slot)?.type_by_callers()
    }

    #[inline]
    fn state(&mut self, slot: Slot, fact: Fact, cause: Cause) {
        self.statements.push(Statement { slot, fact });
        if let Some(causes) = &mut self.causes {
            causes.push(cause);
        }
    }
}

impl Ord for Statement {
    #[inline]
    fn cmp(&self, other: &Statement) -> Ordering {
        self.slot.number().cmp(&other.slot.number()).then_with(|| self.fact.cmp(&other.fact))
    }
}

impl PartialOrd for Statement {
    #[inline]
    fn partial_cmp(&self, other: &Statement) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Link {
    #[inline]
    fn cmp(&self, other: &Link) -> Ordering {
        let key = |link: &Link| (link.slot.number() as u64) << 8 | link.kind as u64;
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Link {
    #[inline]
    fn partial_cmp(&self, other: &Link) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

//! What one evaluation of a summary has stated and read.

use hulk_hir::collect::Site;
use hulk_hir::slot::Slot;

use super::evaluate::Meaning;
use super::fact::Fact;
use super::time::Time;
use super::unit::{Link, SlotLink};

/// How far back to look for a repeat of what is stated or read. The rest are dropped after sorting.
const NEAR_REPEATS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Statement {
    pub(super) slot: Slot,
    pub(super) fact: Fact,
}

/// What a diagnostic needs in order to say where a fact came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cause {
    pub(super) site: Site,
    /// The slot that the type or the want was copied from.
    pub(super) via: Option<Slot>,
}

impl From<Site> for Cause {
    fn from(site: Site) -> Cause {
        Cause { site, via: None }
    }
}

#[derive(Default)]
pub(super) struct Evaluation {
    pub(super) statements: Vec<Statement>,
    /// One for each statement, where they are asked for.
    causes: Option<Vec<Cause>>,
    pub(super) reads: Vec<SlotLink>,
    /// The first later time at which the outcome may differ, as far as is known now.
    pub(super) expires: Option<Time>,
    /// One for each term. Here so that its buffer is kept.
    pub(super) meanings: Vec<Meaning>,
}

impl Evaluation {
    pub(super) fn with_causes() -> Evaluation {
        Evaluation { causes: Some(Vec::new()), ..Evaluation::default() }
    }

    pub(super) fn clear(&mut self) {
        self.statements.clear();
        self.causes.iter_mut().for_each(Vec::clear);
        self.reads.clear();
        self.meanings.clear();
        self.expires = None;
    }

    #[inline]
    pub(super) fn state(&mut self, statement: Statement, cause: Cause) {
        match &mut self.causes {
            Some(causes) => {
                self.statements.push(statement);
                causes.push(cause);
            }
            None => push_unless_near(&mut self.statements, statement),
        }
    }

    #[inline]
    pub(super) fn read(&mut self, slot: Slot, link: Link) {
        push_unless_near(&mut self.reads, SlotLink::new(slot, link));
    }

    pub(super) fn explained(&self) -> impl Iterator<Item = (Statement, Cause)> {
        self.statements.iter().copied().zip(self.causes.iter().flatten().copied())
    }
}

fn push_unless_near<T: PartialEq>(list: &mut Vec<T>, new: T) {
    if !list[list.len().saturating_sub(NEAR_REPEATS)..].contains(&new) {
        list.push(new);
    }
}

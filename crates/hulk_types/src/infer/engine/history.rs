//! A copy of the records of all units and cells, for a trace to show.

use std::sync::Arc;

use hulk_hir::build::DeclarationPlace;
use hulk_hir::slot::Slot;

use super::time::Time;
use super::{FailedSlots, Solver};
use crate::infer::rules::{Fact, Value};
use crate::infer::summary::Summary;

/// All that a solver has done to get to its types. The lists are in no order.
pub struct History {
    pub(in crate::infer) summaries: Vec<(DeclarationPlace, Arc<Summary>)>,
    pub(in crate::infer) events: Vec<Event>,
    /// The evaluations since [`Solver::note_evaluations`], if that was called.
    pub(in crate::infer) evaluations: Vec<(Time, Arc<Summary>)>,
    pub(in crate::infer) slots: Vec<Slot>,
    pub(in crate::infer) failed: FailedSlots,
}

pub(crate) struct Event {
    pub(crate) time: Time,
    pub(crate) slot: Slot,
    pub(crate) change: Change,
}

pub(crate) enum Change {
    Becomes(Value),
    Stated(Arc<Summary>, Fact),
    Withdrawn(Arc<Summary>, Fact),
}

impl Solver {
    /// Has the next [`Solver::take_history`] also list each evaluation from now on. The records alone
    /// do not show those that changed nothing.
    pub fn note_evaluations(&mut self) {
        self.evaluations = Some(Vec::new());
    }

    /// Like [`Solver::history`], with the evaluations that were noted. No unit may have gone since.
    pub fn take_history(&mut self) -> History {
        let noted = self.evaluations.take().into_iter().flatten();
        let evaluations = noted.map(|(time, id)| (time, Arc::clone(&self.units.get(id).summary)));
        History { evaluations: evaluations.collect(), ..self.history() }
    }

    pub fn history(&self) -> History {
        let (mut summaries, mut events, mut slots) = (Vec::new(), Vec::new(), Vec::new());
        for unit in self.units.iter() {
            summaries.push((unit.declaration, Arc::clone(&unit.summary)));
            for delta in &unit.record {
                let change = if delta.count > 0 { Change::Stated } else { Change::Withdrawn };
                let change = change(Arc::clone(&unit.summary), delta.statement.fact);
                events.push(Event { time: delta.time, slot: delta.statement.slot, change });
            }
        }
        for cell in self.cells.iter() {
            slots.push(cell.slot);
            for &(time, value) in &cell.record {
                events.push(Event { time, slot: cell.slot, change: Change::Becomes(value) });
            }
        }
        History { summaries, events, evaluations: Vec::new(), slots, failed: self.failed_slots() }
    }
}

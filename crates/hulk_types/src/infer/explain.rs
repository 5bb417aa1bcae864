//! Says why a slot has its type, or none.
//!
//! The solver keeps no reasons. When a diagnostic needs one, the few units that speak of the slot
//! are evaluated once more.

use std::cell::RefCell;
use std::rc::Rc;

use hulk_hir::build::{DeclarationPlace, Index, World};
use hulk_hir::collect::Site;
use hulk_hir::slot::Slot;
use hulk_hir::ty::Ty;
use hulk_source::{Db, par_map_to_the_end};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Solver;
use super::evaluate::evaluate;
use super::evaluation::{Cause, Evaluation, Statement};
use super::fact::{Fact, Firmness, Want};
use super::time::{Epoch, Time};
use super::unit::{Link, Unit, UnitId};

/// A slot with no more speakers than this is explained on one thread.
const UNITS_PER_TASK: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// An override's annotation, or the type expected of a lambda.
    Exact(Ty),
    Wanted(Want),
    /// An argument, or a branch of the body.
    Given(Ty),
}

/// One place that had a say in a slot's type.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    pub reason: Reason,
    pub declaration: DeclarationPlace,
    pub site: Site,
    /// The slot that it was passed on from.
    pub via: Option<Slot>,
}

/// All the places that had a say in a slot's type.
pub struct SlotEvidence {
    /// In no meaningful order.
    pub places: Vec<Evidence>,
    /// Whether a reason names a type that is made from other slots' types, as a lambda's is. It can
    /// then change although [`Published::evidence`](super::Published) does not say so.
    pub rests_on_other_slots: bool,
}

/// The slots for which inference found no type, in the order of their numbers.
pub struct FailedSlots {
    /// Parameters whose uses demand types that nothing has at once.
    pub conflicts: Vec<Slot>,
    /// Results that wait for a value that never comes.
    pub stuck: Vec<Slot>,
}

/// Results that wait for each other and for nothing else.
#[derive(Clone, Debug)]
pub struct UnsettledCycle {
    /// Sorted.
    pub slots: Vec<Slot>,
    /// Where the first of them gets its value.
    pub declaration: DeclarationPlace,
    pub site: Site,
}

impl Solver {
    pub fn failed_slots(&self) -> FailedSlots {
        let mut failed: Vec<Slot> = self.failed.iter().copied().collect();
        failed.sort_unstable_by_key(|slot| slot.number());
        let is_conflict = |slot: &Slot| self.cells.get(*slot).is_some_and(|it| it.is_conflict);
        let (conflicts, stuck) = failed.into_iter().partition(is_conflict);
        FailedSlots { conflicts, stuck }
    }
}

pub struct Explainer<'a> {
    solver: &'a Solver,
    index: Index,
    /// It knows only what is written, as during inference.
    world: World<'a>,
    /// Sorted by slot.
    statements: RefCell<FxHashMap<UnitId, Vec<(Statement, Cause)>>>,
    evidence: RefCell<FxHashMap<Slot, Rc<SlotEvidence>>>,
}

impl<'a> Explainer<'a> {
    pub fn new(solver: &'a Solver, db: &'a dyn Db, index: Index) -> Explainer<'a> {
        Explainer {
            solver,
            index,
            world: World::new(db, index),
            statements: RefCell::default(),
            evidence: RefCell::default(),
        }
    }

    /// Whether its uses settled the slot, so that its callers had no say.
    pub fn is_settled_by_uses(&self, slot: Slot) -> bool {
        let value = self.solver.cells.get(slot).map(|cell| cell.value_at(Time::END).0);
        value.is_some_and(|it| it.firmness == Firmness::Demanded)
    }

    pub fn evidence(&self, slot: Slot) -> Rc<SlotEvidence> {
        if let Some(known) = self.evidence.borrow().get(&slot) {
            return Rc::clone(known);
        }
        let solver = self.solver;
        let mut all = SlotEvidence { places: Vec::new(), rests_on_other_slots: false };
        let cell = solver.cells.get(slot);
        let is_called = cell.is_some_and(|cell| cell.type_by_callers().is_some());
        let speakers = cell.map(|cell| solver.units.speakers_of(cell)).unwrap_or_default();
        self.evaluate_once(&speakers);
        let evaluated = self.statements.borrow();
        for id in speakers {
            let (unit, statements) = (solver.units.get(id), &evaluated[&id]);
            let first = statements.partition_point(|(it, _)| it.slot.number() < slot.number());
            let own = statements[first..].iter().take_while(|(it, _)| it.slot == slot);
            for (Statement { fact, .. }, cause) in own {
                let reason = match *fact {
                    Fact::Exact(ty) => Reason::Exact(ty),
                    Fact::Want(Want::Wish(_)) if is_called => continue,
                    Fact::Want(Want::OrAttribute { .. }) => continue,
                    Fact::Want(Want::Wish(want)) => Reason::Wanted(*want),
                    Fact::Want(want) => Reason::Wanted(want),
                    Fact::Given(ty) => {
                        let closed = solver.closed(&self.world, ty);
                        all.rests_on_other_slots |= closed != ty;
                        Reason::Given(closed)
                    }
                    Fact::EmptyVector | Fact::Firm | Fact::Uncalled | Fact::Stuck => continue,
                };
                all.places.push(Evidence {
                    reason,
                    declaration: unit.declaration,
                    site: cause.site,
                    via: cause.via,
                });
            }
        }
        Rc::clone(self.evidence.borrow_mut().entry(slot).or_insert(all.into()))
    }

    fn evaluate_once(&self, ids: &[UnitId]) {
        let (Solver { cells, units, .. }, index) = (self.solver, self.index);
        let new: Vec<_> =
            ids.iter().copied().filter(|id| !self.statements.borrow().contains_key(id)).collect();
        let tasks: Vec<&[UnitId]> = new.chunks(UNITS_PER_TASK).collect();
        let outcomes = par_map_to_the_end(self.world.db(), &tasks, |db, task| {
            let (world, mut evaluation) = (World::new(db, index), Evaluation::with_causes());
            Unit::prefetch_all(task.iter().map(|&id| units.get(id)), cells);
            let statements_of = |&id: &UnitId| {
                evaluate(&world, &units.get(id).summary, cells, Time::END, &mut evaluation);
                let mut statements: Vec<_> = evaluation.explained().collect();
                statements.sort_by_key(|(it, _)| it.slot.number());
                (id, statements)
            };
            task.iter().map(statements_of).collect::<Vec<_>>()
        });
        self.statements.borrow_mut().extend(outcomes.into_iter().flatten());
    }

    /// A result that only waits for a cycle is not a mistake of its own.
    pub fn unsettled_cycles(&self, stuck: &FxHashSet<Slot>) -> Vec<UnsettledCycle> {
        let Solver { cells, units, .. } = self.solver;
        let users =
            stuck.iter().filter_map(|&slot| cells.get(slot)).flat_map(|cell| units.users_of(cell));
        let users: FxHashSet<UnitId> = users.map(|(id, _)| id).collect();

        let mut waits_for = DiGraphMap::<Slot, (), FxBuildHasher>::default();
        let (mut places, mut evaluation) = (FxHashMap::default(), Evaluation::with_causes());
        for unit in users.into_iter().map(|id| units.get(id)) {
            evaluate(&self.world, &unit.summary, cells, Epoch::Loops.end(), &mut evaluation);
            evaluation
                .reads
                .retain(|it| it.link() == Link::ReadsType && stuck.contains(&it.slot()));
            for (own, cause) in evaluation.explained().filter(|(it, _)| it.fact == Fact::Stuck) {
                places.insert(own.slot, (unit.declaration, cause.site));
                waits_for.add_node(own.slot);
                waits_for.extend(evaluation.reads.iter().map(|awaited| (own.slot, awaited.slot())));
            }
        }

        let groups = kosaraju_scc(&waits_for);
        let group_of: FxHashMap<Slot, usize> = (0..)
            .zip(&groups)
            .flat_map(|(group, ids)| ids.iter().map(move |&id| (id, group)))
            .collect();
        let stays_inside =
            |id: &Slot| waits_for.neighbors(*id).all(|next| group_of[&next] == group_of[id]);
        (groups.iter())
            .filter(|group| group.iter().all(stays_inside))
            .filter_map(|group| {
                let mut cycle: Vec<Slot> = group.clone();
                cycle.sort_unstable();
                let &(declaration, site) = places.get(&cycle[0])?;
                Some(UnsettledCycle { slots: cycle, declaration, site })
            })
            .collect()
    }
}

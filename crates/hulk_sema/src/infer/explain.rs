//! Says why a slot has its type, or none.
//!
//! The solver keeps no reasons. When a diagnostic needs one, the few units that speak of the slot
//! are evaluated once more.

use std::rc::Rc;

use hulk_source::{Db, par_map_to_the_end};
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Solver;
use super::evaluate::evaluate;
use super::evaluation::{Cause, Evaluation, Statement};
use super::fact::{Fact, Firmness, Want};
use super::time::{Epoch, Time};
use super::unit::{Home, Link, Unit, UnitId};
use crate::build::{Index, World};
use crate::collect::Site;
use crate::slot::Slot;
use crate::ty::Ty;

/// A slot with no more speakers than this is explained on one thread.
const UNITS_PER_TASK: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reason {
    /// An override's annotation, or the type expected of a lambda.
    Exact(Ty),
    Wanted(Want),
    /// An argument, or a branch of the body.
    Given(Ty),
}

/// One place that had a say in a slot's type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evidence {
    pub(crate) reason: Reason,
    pub(crate) home: Home,
    pub(crate) site: Site,
    /// The slot that it was passed on from.
    pub(crate) via: Option<Slot>,
}

#[derive(Debug)]
pub(crate) enum Failure {
    /// The uses of a parameter demand types that nothing has at once.
    Conflict(Slot),
    /// Results that wait for each other and for nothing else, sorted. `site` is in the first.
    Unsettled { cycle: Vec<Slot>, home: Home, site: Site },
}

pub(crate) struct Explainer<'a> {
    solver: &'a Solver,
    index: Index,
    /// It knows only what is written, as during inference.
    world: World<'a>,
    /// Sorted by slot.
    statements: FxHashMap<UnitId, Vec<(Statement, Cause)>>,
    evidence: FxHashMap<Slot, Rc<[Evidence]>>,
}

impl<'a> Explainer<'a> {
    pub(crate) fn new(solver: &'a Solver, db: &'a dyn Db, index: Index) -> Explainer<'a> {
        Explainer {
            solver,
            index,
            world: World::new(db, index),
            statements: FxHashMap::default(),
            evidence: FxHashMap::default(),
        }
    }

    /// Whether its uses settled the slot, so that its callers had no say.
    pub(crate) fn is_settled_by_uses(&self, slot: Slot) -> bool {
        let value = self.solver.cells.get(slot).map(|cell| cell.value_at(Time::END).0);
        value.is_some_and(|it| it.firmness == Firmness::Demanded)
    }

    /// In no meaningful order.
    pub(crate) fn evidence(&mut self, slot: Slot) -> Rc<[Evidence]> {
        if let Some(known) = self.evidence.get(&slot) {
            return Rc::clone(known);
        }
        let solver = self.solver;
        let mut all = Vec::new();
        let cell = solver.cells.get(slot);
        let is_called = cell.is_some_and(|cell| cell.type_by_callers().is_some());
        let speakers = cell.map(|cell| solver.units.speakers_of(cell)).unwrap_or_default();
        self.evaluate_once(&speakers);
        for id in speakers {
            let (unit, statements) = (solver.units.get(id), &self.statements[&id]);
            let first = statements.partition_point(|(it, _)| it.slot.number() < slot.number());
            let own = statements[first..].iter().take_while(|(it, _)| it.slot == slot);
            for (Statement { fact, .. }, cause) in own {
                let reason = match *fact {
                    Fact::Exact(ty) => Reason::Exact(ty),
                    Fact::Want(Want::Wish(_)) if is_called => continue,
                    Fact::Want(Want::OrAttribute { .. }) => continue,
                    Fact::Want(Want::Wish(want)) => Reason::Wanted(*want),
                    Fact::Want(want) => Reason::Wanted(want),
                    Fact::Given(ty) => Reason::Given(solver.closed(&self.world, ty)),
                    Fact::EmptyVector | Fact::Firm | Fact::Uncalled | Fact::Stuck => continue,
                };
                all.push(Evidence { reason, home: unit.home, site: cause.site, via: cause.via });
            }
        }
        Rc::clone(self.evidence.entry(slot).or_insert(all.into()))
    }

    fn evaluate_once(&mut self, ids: &[UnitId]) {
        let (Solver { cells, units, .. }, index) = (self.solver, self.index);
        let new: Vec<_> =
            ids.iter().copied().filter(|id| !self.statements.contains_key(id)).collect();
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
        self.statements.extend(outcomes.into_iter().flatten());
    }

    /// In no meaningful order.
    pub(crate) fn failures(&self) -> Vec<Failure> {
        let is_conflict =
            |slot: &Slot| self.solver.cells.get(*slot).is_some_and(|it| it.is_conflict);
        let (conflicts, stuck): (FxHashSet<Slot>, _) =
            self.solver.failed.iter().copied().partition(is_conflict);
        conflicts.into_iter().map(Failure::Conflict).chain(self.unsettled(&stuck)).collect()
    }

    /// A result that only waits for a cycle is not a mistake of its own.
    fn unsettled(&self, stuck: &FxHashSet<Slot>) -> Vec<Failure> {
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
                places.insert(own.slot, (unit.home, cause.site));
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
                let &(home, site) = places.get(&cycle[0])?;
                Some(Failure::Unsettled { cycle, home, site })
            })
            .collect()
    }
}

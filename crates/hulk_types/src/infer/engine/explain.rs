//! Says why a slot has its type, or none.
//!
//! Keeping a reason with every fact would slow down each check for the sake of a few messages. So
//! the solver keeps none. When a diagnostic needs one, the units that speak of the slot are evaluated
//! once more, against the final types, and this time they say where each fact comes from.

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
use smallvec::{SmallVec, smallvec};

use super::Solver;
use super::evaluation::{Evaluation, LinkKind, Statement};
use super::time::Time;
use super::unit::UnitId;
use crate::infer::rules::{Cause, Epoch, Fact, Firmness, TypeFinaliser, Want, implementers_slot};

/// A slot that no more units than this speak of is explained on one thread.
const UNITS_PER_TASK: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Reason {
    /// An override's annotation, or the type expected of a lambda.
    Exact(Ty),
    Wanted(Want),
    /// An argument, or a branch of the body.
    Given(Ty),
}

/// One place that had a say in a slot's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// What each unit that has been evaluated again states, sorted by slot.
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
        let Solver { cells, units, .. } = self.solver;
        let type_of_slot = |slot| cells.final_type(slot);
        let mut finaliser = TypeFinaliser::new(&self.world, &type_of_slot);
        let mut all = SlotEvidence { places: Vec::new(), rests_on_other_slots: false };
        let is_called = cells.get(slot).is_some_and(|cell| cell.type_by_callers().is_some());
        let mut seen_in_pieces = FxHashSet::default();
        for (id, fact, cause) in self.facts_about(slot) {
            let reason = match fact {
                Fact::Exact(ty) => Reason::Exact(ty),
                Fact::Want(Want::Wish(_)) if is_called => continue,
                Fact::Want(Want::OrAttribute { .. }) => continue,
                Fact::Want(Want::Wish(want)) => Reason::Wanted(*want),
                Fact::Want(want) => Reason::Wanted(want),
                Fact::Given(ty) => {
                    let finalised = finaliser.finalise(ty);
                    all.rests_on_other_slots |= finalised != ty;
                    Reason::Given(finalised)
                }
                Fact::GivenFunctor(_)
                | Fact::EmptyVector
                | Fact::Firm
                | Fact::Uncalled
                | Fact::Stuck
                | Fact::Implementer(_) => continue,
            };
            for (id, site) in self.sites_of(id, cause) {
                let unit = units.get(id);
                let place =
                    Evidence { reason, declaration: unit.declaration, site, via: cause.via };
                // Several pieces of one body may have a copy of the same call.
                if unit.summary.piece.is_none() || seen_in_pieces.insert(place) {
                    all.places.push(place);
                }
            }
        }
        Rc::clone(self.evidence.borrow_mut().entry(slot).or_insert(all.into()))
    }

    /// What is stated about `slot` in the end, by which unit, and why.
    fn facts_about(&self, slot: Slot) -> Vec<(UnitId, Fact, Cause)> {
        let Solver { cells, units, .. } = self.solver;
        let speakers = cells.get(slot).map(|cell| units.speakers_of(cell)).unwrap_or_default();
        self.evaluate_once(&speakers);
        let (evaluated, mut facts) = (self.statements.borrow(), Vec::new());
        for id in speakers {
            let statements = &evaluated[&id];
            let first = statements.partition_point(|(it, _)| it.slot.number() < slot.number());
            let own = statements[first..].iter().take_while(|(it, _)| it.slot == slot);
            facts.extend(own.map(|(statement, cause)| (id, statement.fact, *cause)));
        }
        facts
    }

    /// Where the program says what the unit `id` has stated. That is in the unit's own body, unless it
    /// is a protocol that speaks for an implementer.
    fn sites_of(&self, id: UnitId, cause: Cause) -> SmallVec<[(UnitId, Site); 1]> {
        let Some(implementer) = cause.implementer else { return smallvec![(id, cause.site)] };
        let protocol = self.solver.units.get(id).summary.def.name();
        let uses = self.facts_about(implementers_slot(protocol)).into_iter();
        (uses.filter(|(_, fact, _)| *fact == Fact::Implementer(implementer)))
            .map(|(user, _, cause)| (user, cause.site))
            .collect()
    }

    fn evaluate_once(&self, ids: &[UnitId]) {
        let (Solver { cells, units, .. }, index) = (self.solver, self.index);
        let new: Vec<_> =
            ids.iter().copied().filter(|id| !self.statements.borrow().contains_key(id)).collect();
        let tasks: Vec<&[UnitId]> = new.chunks(UNITS_PER_TASK).collect();
        let outcomes = par_map_to_the_end(self.world.db(), &tasks, |db, task| {
            let (world, mut evaluation) =
                (World::new(db, index), Evaluation::with_causes(cells, Time::END));
            let statements_of = |&id: &UnitId| {
                evaluation.run(&world, &units.get(id).summary);
                let mut statements: Vec<_> = evaluation.statements_with_causes().collect();
                statements.sort_by_key(|(it, _)| it.slot.number());
                (id, statements)
            };
            task.iter().map(statements_of).collect::<Vec<_>>()
        });
        self.statements.borrow_mut().extend(outcomes.into_iter().flatten());
    }

    /// The cycles among the `stuck` results. In `f() => g(); g() => f(); h() => f();` that is `f`
    /// and `g`. `h` only waits for them, which is no mistake of its own.
    pub fn unsettled_cycles(&self, stuck: &FxHashSet<Slot>) -> Vec<UnsettledCycle> {
        let Solver { cells, units, .. } = self.solver;
        let users =
            stuck.iter().filter_map(|&slot| cells.get(slot)).flat_map(|cell| units.users_of(cell));
        let users: FxHashSet<UnitId> = users.map(|(id, _)| id).collect();

        let mut waits_for = DiGraphMap::<Slot, (), FxBuildHasher>::default();
        let (mut places, mut evaluation) =
            (FxHashMap::default(), Evaluation::with_causes(cells, Time::end_of(Epoch::Loops)));
        for unit in users.into_iter().map(|id| units.get(id)) {
            evaluation.run(&self.world, &unit.summary);
            evaluation
                .links
                .retain(|it| it.kind == LinkKind::ReadsType && stuck.contains(&it.slot));
            for (own, cause) in
                evaluation.statements_with_causes().filter(|(it, _)| it.fact == Fact::Stuck)
            {
                places.insert(own.slot, (unit.declaration, cause.site));
                waits_for.add_node(own.slot);
                waits_for.extend(evaluation.links.iter().map(|awaited| (own.slot, awaited.slot)));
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

//! What a body states about its own result.
//!
//! The body alone decides a result: it is given the type of each branch. What callers want of the
//! result counts in only two cases. An attribute passes the wants on to its initialiser. And in
//! `function first(v) => v[0]`, if nothing calls `first` with a typed argument, they go back to `v`
//! as wishes.

use hulk_hir::collect::Site;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Source, Ty};

use super::evaluate::{Evaluator, Meaning};
use super::fact::Fact;
use super::flow::Argument;
use super::{Cause, Epoch, Round};
use crate::infer::summary::{Operand, OwnResult, Term};

impl<R: Round> Evaluator<'_, R> {
    pub(super) fn own_result(&mut self, OwnResult { slot, body, inherited }: OwnResult) {
        if slot.takes_wants() {
            for want in self.round.read_wants(slot).wants() {
                self.want(body.term, want, Cause::new(body.site, Some(slot)));
            }
        }
        match inherited {
            Some(inherited) => self.give_override_result(slot, body, inherited),
            None => self.give_result(slot, body, Site::NAME),
        }
    }

    /// An override's result may be narrower than the inherited one. If the body's type does not
    /// conform, the result is the inherited one, and the checker holds each branch to that.
    fn give_override_result(&mut self, slot: Slot, body: Operand, inherited: Source) {
        self.assign(Argument::Term(body), inherited.into());
        let (own, inherited_type) = (self.typed(body.term), self.type_of(inherited.into()));
        let mut falls_back = |ty| match own {
            Some(own) => own.ty == Ty::Error || !self.world.conforms(own.ty, ty),
            None => self.round.has_reached(Epoch::Defaults),
        };
        match inherited_type.filter(|it| it.ty != Ty::Error && falls_back(it.ty)) {
            Some(it) => {
                self.state(slot, Fact::Given(it.ty), Cause::new(Site::NAME, inherited.slot()))
            }
            None => self.give_result(slot, body, Site::NAME),
        }
    }

    pub(super) fn give_result(&mut self, slot: Slot, body: Operand, site: Site) {
        let branches = self.branches(body);
        if !slot.takes_wants() {
            for &branch in &branches {
                self.pass_wishes_on(slot, branch);
            }
        }
        let Some(typed) = self.typed(body.term) else {
            if self.round.has_reached(Epoch::Loops) && !self.round.has_reached(Epoch::GiveUp) {
                self.state(slot, Fact::Stuck, site);
            }
            return;
        };
        if typed.is_firm {
            self.state(slot, Fact::Firm, site);
        }
        for branch in branches {
            self.give(Argument::Term(branch), slot);
        }
    }

    /// If a branch comes from a slot that nothing calls, that slot hears what is wanted of the result.
    fn pass_wishes_on(&mut self, result: Slot, branch: Operand) {
        if self.has_uncalled_source(branch, result) {
            self.state(result, Fact::Uncalled, branch.site);
            for want in self.round.read_wants(result).wants() {
                self.want(branch.term, want.as_wish(), Cause::new(branch.site, Some(result)));
            }
        }
    }

    fn has_uncalled_source(&mut self, value: Operand, result: Slot) -> bool {
        match &self.summary.terms[value.term] {
            Term::Vector(parts) | Term::Branches(parts) => {
                parts.iter().any(|&part| self.has_uncalled_source(part, result))
            }
            Term::Indexed(collection) | Term::Element(collection) => {
                self.is_uncalled_slot(value, result) || self.is_uncalled_slot(*collection, result)
            }
            _ => self.is_uncalled_slot(value, result),
        }
    }

    fn is_uncalled_slot(&mut self, value: Operand, result: Slot) -> bool {
        self.slot_of(Meaning::Same(value.term))
            .is_some_and(|it| it != result && self.is_uncalled(it))
    }
}

//! What a body states about its own result.

use hulk_hir::collect::Site;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Source, Ty};

use super::evaluate::{Evaluator, Meaning};
use super::evaluation::Cause;
use super::fact::Fact;
use super::flow::Giver;
use super::summary::{Operand, OwnResult, Term};
use super::time::Epoch;

impl Evaluator<'_> {
    pub(super) fn own_result(&mut self, OwnResult { slot, body, inherited }: OwnResult) {
        if slot.takes_wants() {
            for want in self.read_wants(slot).wants() {
                self.want(body.term, want, Cause { site: body.site, via: Some(slot) });
            }
        }
        match inherited {
            Some(inherited) => self.give_override_result(slot, body, inherited),
            None => self.give_result(slot, body, Site::NAME),
        }
    }

    /// Where the body's own type would not do, the result is the inherited one. Each branch of the
    /// body is then checked against that, as against an annotation.
    fn give_override_result(&mut self, slot: Slot, body: Operand, inherited: Source) {
        self.assign(Giver::Term(body), inherited.into(), None);
        let (own, inherited_type) = (self.typed(body.term), self.type_of(inherited.into()));
        let mut falls_back = |ty| match own {
            Some(own) => own.ty == Ty::Error || !self.world.conforms(own.ty, ty),
            None => self.has_reached(Epoch::Defaults),
        };
        match inherited_type.filter(|it| it.ty != Ty::Error && falls_back(it.ty)) {
            Some(it) => self.state(
                slot,
                Fact::Given(it.ty),
                Cause { site: Site::NAME, via: inherited.slot() },
            ),
            None => self.give_result(slot, body, Site::NAME),
        }
    }

    pub(super) fn give_result(&mut self, slot: Slot, body: Operand, site: Site) {
        let branches = self.branches(body);
        if !slot.takes_wants() {
            branches.iter().for_each(|&branch| self.pass_wishes_on(slot, branch));
        }
        let Some(typed) = self.typed(body.term) else {
            if self.has_reached(Epoch::Loops) && !self.has_reached(Epoch::GiveUp) {
                self.state(slot, Fact::Stuck, site);
            }
            return;
        };
        if typed.is_firm {
            self.state(slot, Fact::Firm, site);
        }
        for branch in branches {
            self.give(Giver::Term(branch), slot);
        }
    }

    fn pass_wishes_on(&mut self, result: Slot, branch: Operand) {
        if self.has_uncalled_source(branch, result) {
            self.state(result, Fact::Uncalled, branch.site);
            for want in self.read_wants(result).wants() {
                self.want(
                    branch.term,
                    want.as_wish(),
                    Cause { site: branch.site, via: Some(result) },
                );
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

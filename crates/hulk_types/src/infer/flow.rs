//! What follows when a value goes to a place: its type goes forward, and the wants come back.

use std::borrow::Cow;

use hulk_hir::build::{Conformance, Lookup};
use hulk_hir::collect::Site;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Signature, Source, Ty};
use smallvec::{SmallVec, smallvec};

use super::evaluate::{Evaluator, Meaning};
use super::evaluation::Cause;
use super::fact::{Fact, Want};
use super::summary::{LambdaTerm, Operand, Term, TermId};
use super::time::Epoch;

/// A value on its way somewhere.
#[derive(Clone, Copy)]
pub(super) enum Giver {
    Term(Operand),
    /// A part of a signature, where one signature stands in for another.
    Source(Source, Site),
}

impl Giver {
    fn site(self) -> Site {
        match self {
            Giver::Term(operand) => operand.site,
            Giver::Source(_, site) => site,
        }
    }
}

#[derive(Clone, Copy)]
struct Destination<'a> {
    /// What the value will be used as, once that is known.
    ty: Option<Ty>,
    is_firm: bool,
    wants: &'a [Want],
    /// The slot that the wants come from.
    via: Option<Slot>,
    /// The parameter that the value helps to settle.
    collector: Option<Slot>,
}

impl Evaluator<'_> {
    /// Passes a value for a parameter, or to a place with a written type.
    pub(super) fn pass(&mut self, giver: Giver, to: Source) {
        match to {
            Source::Known(ty) => {
                let demand = Want::demand(ty);
                let wants = demand.as_slice();
                self.deliver(
                    giver,
                    Destination { ty: Some(ty), is_firm: true, wants, via: None, collector: None },
                );
            }
            Source::Inferred(slot) if slot.is_parameter_like() => {
                let value = self.read_wants(slot);
                let destination = Destination {
                    ty: value.ty,
                    is_firm: value.is_firm(),
                    wants: &value.wants(),
                    via: Some(slot),
                    collector: (!value.is_firm()).then_some(slot),
                };
                self.deliver(giver, destination);
            }
            Source::Inferred(_) => self.assign(giver, to.into(), None),
        }
    }

    /// Stores a value in a place whose type it has no say in.
    ///
    /// That is a demand only if no caller can change the place's type. Otherwise the value could
    /// be held to a type that the place had for one round, and hold the place to it in turn.
    pub(super) fn assign(&mut self, giver: Giver, place: Meaning, term: Option<TermId>) {
        let typed = match term {
            Some(term) => self.typed(term),
            None => self.type_of(place),
        };
        let is_open = |ty: Ty| matches!(ty.innermost().0, Ty::Callables(_));
        let is_firm = typed.is_some_and(|it| it.is_firm && !is_open(it.ty));
        let ty = typed.map(|it| it.ty);
        let mut wants: SmallVec<[Want; 4]> = SmallVec::new();
        wants.extend(ty.and_then(if is_firm { Want::demand } else { Want::hint }));
        let via = self.slot_of(place);
        if let Some(slot) = via.filter(|slot| !is_firm && slot.takes_wants()) {
            wants.extend(self.read_wants(slot).wants());
        }
        self.deliver(giver, Destination { ty, is_firm, wants: &wants, via, collector: None });
    }

    /// The branches of nested `if`s, or the operand alone.
    pub(super) fn branches(&self, operand: Operand) -> SmallVec<[Operand; 4]> {
        if !matches!(self.summary.terms[operand.term], Term::Branches(_)) {
            return smallvec![operand];
        }
        let (mut found, mut pending): (_, SmallVec<[_; 4]>) = (SmallVec::new(), smallvec![operand]);
        while let Some(operand) = pending.pop() {
            match &self.summary.terms[operand.term] {
                Term::Branches(branches) => pending.extend(branches.iter().rev().copied()),
                _ => found.push(operand),
            }
        }
        found
    }

    fn deliver(&mut self, giver: Giver, to: Destination<'_>) {
        match giver {
            Giver::Term(operand)
                if matches!(self.summary.terms[operand.term], Term::Branches(_)) =>
            {
                for branch in self.branches(operand) {
                    self.deliver_one(Giver::Term(branch), to);
                }
            }
            _ => self.deliver_one(giver, to),
        }
    }

    fn meaning_of(&self, giver: Giver) -> Meaning {
        match giver {
            Giver::Term(operand) => Meaning::Same(operand.term),
            Giver::Source(source, _) => source.into(),
        }
    }

    fn deliver_one(&mut self, giver: Giver, to: Destination<'_>) {
        let (from, cause) =
            (self.slot_of(self.meaning_of(giver)), Cause { site: giver.site(), via: to.via });
        if from.is_some() && from == to.via {
            return;
        }
        // A part of a synthesised protocol that flows back into it makes the protocol recursive.
        if let (Some(from), Some(ty @ Ty::Synthesised(protocol))) = (from, to.ty)
            && from.is_synthesised()
            && from != protocol.slot
            && from.root() == protocol.slot.root()
        {
            self.state(from, Fact::Want(Want::Type(ty)), cause);
        } else {
            for &want in to.wants {
                match (giver, from) {
                    (Giver::Term(operand), _) => self.want(operand.term, want, cause),
                    (Giver::Source(..), Some(slot)) if slot.takes_wants() => {
                        self.want_of_slot(slot, want, cause)
                    }
                    (Giver::Source(..), _) => {}
                }
            }
            if let Some(slot) = to.collector
                && self.has_reached(Epoch::Callers)
            {
                self.give(giver, slot);
                from.into_iter().for_each(|from| self.wish_to_fit(from, slot, cause));
            }
        }
        if let Some(expected) = to.ty.filter(|ty| ty.is_structural() || matches!(ty, Ty::Vector(_)))
        {
            self.adapt(giver, expected, to.is_firm);
        }
    }

    /// An argument that nothing settles should not widen a parameter that other callers do settle.
    fn wish_to_fit(&mut self, argument: Slot, param: Slot, cause: Cause) {
        if self.is_uncalled(argument) {
            let demand = self.type_by_callers(param).and_then(Want::demand);
            demand.into_iter().for_each(|want| self.want_of_slot(argument, want.as_wish(), cause));
        }
    }

    pub(super) fn give(&mut self, giver: Giver, slot: Slot) {
        let meaning = self.meaning_of(giver);
        if let Some(typed) = self.type_of(meaning) {
            let cause = Cause { site: giver.site(), via: self.slot_of(meaning) };
            self.state(slot, Fact::Given(typed.ty), cause);
            if matches!(giver, Giver::Term(it) if matches!(&self.summary.terms[it.term], Term::Vector(all) if all.is_empty()))
            {
                self.state(slot, Fact::EmptyVector, cause);
            }
        }
    }

    /// A literal vector or lambda takes its parts from the expected type. Any other value is used
    /// as it.
    fn adapt(&mut self, giver: Giver, expected: Ty, is_firm: bool) {
        let literal = match giver {
            Giver::Term(operand) => Some(&self.summary.terms[operand.term]),
            Giver::Source(..) => None,
        };
        match literal {
            Some(Term::Vector(elements))
                if let Some(element) = self.world.expected_element(expected) =>
            {
                for &operand in elements.iter() {
                    match element {
                        Source::Known(ty) if !is_firm => {
                            let to = Destination {
                                ty: Some(ty),
                                is_firm,
                                wants: &[],
                                via: None,
                                collector: None,
                            };
                            self.deliver(Giver::Term(operand), to);
                        }
                        _ => self.pass(Giver::Term(operand), element),
                    }
                }
            }
            Some(Term::Vector(elements)) if elements.is_empty() => {
                self.use_as(Ty::vector(Ty::Object), expected, giver.site());
            }
            Some(Term::Lambda(lambda))
                if is_firm
                    && let Lookup::Found(invoke) = self.world.method(expected, Name::INVOKE)
                    && invoke.signature.params.len() == lambda.signature.params.len() =>
            {
                self.adapt_lambda(lambda, &invoke.signature);
            }
            _ => {
                if let Some(typed) = self.type_of(self.meaning_of(giver)) {
                    self.use_as(typed.ty, expected, giver.site());
                }
            }
        }
    }

    fn adapt_lambda(&mut self, lambda: &LambdaTerm, expected: &Signature) {
        let own = &lambda.signature;
        for (&own, &expected) in own.params.iter().zip(&expected.params) {
            match (own, expected) {
                (Source::Inferred(slot), Source::Known(ty)) => {
                    self.state(slot, Fact::Exact(ty), lambda.site)
                }
                _ => self.pass(Giver::Source(expected, lambda.site), own),
            }
        }
        match own.result {
            Source::Inferred(_) => self.pass(Giver::Term(lambda.body), expected.result),
            written => self.pass(Giver::Source(written, lambda.site), expected.result),
        }
    }

    /// Using a value as a protocol or functor counts as a call of each method that it requires.
    pub(super) fn use_as(&mut self, actual: Ty, expected: Ty, site: Site) {
        if let (Ty::Vector(actual), Ty::Vector(expected)) = (actual, expected) {
            return self.use_as(*actual, *expected, site);
        }
        if actual == expected
            || !expected.is_structural()
            || !self.connected.insert((actual, expected))
        {
            return;
        }
        if let (Ty::Class(class), Ty::Protocol(protocol)) = (actual, expected)
            && self.world.is_wide(protocol)
            && let Conformance { holds: true, has_met_slots: false, .. } =
                self.world.conformance(class, protocol)
        {
            return;
        }
        let requirements: Vec<(Name, Cow<'_, Signature>)> = match expected {
            Ty::Callables(all) => {
                all.iter().map(|it| (Name::INVOKE, Cow::Borrowed(it.get()))).collect()
            }
            _ => (self.world.requirements(expected).into_iter())
                .map(|(name, method)| (name, method.signature))
                .collect(),
        };
        for (name, required) in requirements {
            match actual {
                Ty::Callables(all) if name == Name::INVOKE => {
                    all.iter().for_each(|found| self.stand_in(found, &required, site));
                }
                _ => match self.world.method(actual, name).found() {
                    Some(found) => self.stand_in(&found.signature, &required, site),
                    None => self.excuse([required.result], site),
                },
            }
        }
    }

    fn stand_in(&mut self, found: &Signature, required: &Signature, site: Site) {
        if found.params.len() != required.params.len() {
            return self.excuse(found.params.iter().copied().chain([required.result]), site);
        }
        for (&found, &required) in found.params.iter().zip(&required.params) {
            self.pass(Giver::Source(required, site), found);
        }
        self.pass(Giver::Source(found.result, site), required.result);
    }

    /// Carries a want back from a use to the slots that the value may have come from.
    pub(super) fn want(&mut self, term: TermId, want: Want, cause: Cause) {
        match self.summary.terms[term] {
            Term::Known(_) => {}
            Term::Slot(slot) => self.want_of_slot(slot, want, cause),
            _ => self.want_of_parts(term, want, cause),
        }
    }

    fn want_of_parts(&mut self, term: TermId, want: Want, cause: Cause) {
        let mut pending: SmallVec<[_; 4]> = smallvec![(term, want)];
        while let Some((term, want)) = pending.pop() {
            match self.meaning_at(term) {
                Meaning::Slot(slot) => self.want_of_slot(slot, want, cause),
                // A variable can be reached along exponentially many ways.
                Meaning::Same(inner) if self.passed_wants.insert((term, want)) => {
                    pending.push((inner, want))
                }
                Meaning::Same(_) | Meaning::Typed(_) | Meaning::Unjoined => {}
            }
            match &self.summary.terms[term] {
                Term::Branches(branches) => {
                    pending.extend(branches.iter().map(|it| (it.term, want)))
                }
                Term::Vector(elements) if let Some(inner) = want.of_elements() => {
                    pending.extend(elements.iter().map(|it| (it.term, inner)));
                }
                Term::Element(collection) | Term::Indexed(collection) => {
                    pending.extend(want.of_collection().map(|outer| (collection.term, outer)));
                }
                _ => {}
            }
        }
    }

    fn want_of_slot(&mut self, slot: Slot, want: Want, cause: Cause) {
        // A slot that wanted its own protocol would be held to the methods that it has so far.
        let is_own = matches!(
            want,
            Want::Type(Ty::Synthesised(protocol)) | Want::Hint(Ty::Synthesised(protocol))
                if protocol.slot == slot
        );
        if !is_own {
            self.state(slot, Fact::Want(want), cause);
        }
    }
}

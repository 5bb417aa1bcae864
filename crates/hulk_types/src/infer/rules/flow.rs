//! What follows when a value goes to a place: its type goes forward, and the place's wants come back.
//!
//! ```text
//! function show(item) => print(item.name());
//! function log(entry) => show(entry);
//! ```
//!
//! `entry` goes to `item`. So `item` is *given* whatever type `entry` gets, and `entry` *wants* a
//! method `name`, because `item` does. A want goes back through variables, branches and elements,
//! to every slot that the value may have come from.

use hulk_hir::build::Lookup;
use hulk_hir::collect::Site;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Signature, Source, Ty};
use smallvec::{SmallVec, smallvec};

use super::evaluate::{Evaluator, Meaning};
use super::fact::{Fact, Want};
use super::{Cause, Epoch, Round};
use crate::infer::summary::{LambdaTerm, Operand, Term, TermId};

/// A value on its way to a parameter, a result, or a place that is assigned.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Term(Operand),
    /// A parameter or result, where a method implements another and no expression stands for it.
    Source(Source, Site),
}

impl Argument {
    fn site(self) -> Site {
        match self {
            Argument::Term(operand) => operand.site,
            Argument::Source(_, site) => site,
        }
    }
}

/// The place that an [`Argument`] goes to.
#[derive(Clone, Copy)]
struct Destination<'a> {
    /// What the value will be used as, once that is known.
    ty: Option<Ty>,
    /// Whether `ty` depends on no caller.
    is_firm: bool,
    wants: &'a [Want],
    /// The slot that the wants come from.
    via: Option<Slot>,
    /// The parameter whose type the value helps to decide, unless a demand has decided it.
    open_param: Option<Slot>,
}

impl<R: Round> Evaluator<'_, R> {
    /// Passes a value for a parameter, or to a place with a written type.
    pub(super) fn pass(&mut self, argument: Argument, to: Source) {
        match to {
            Source::Known(ty) => {
                let demand = Want::demand(ty);
                let wants = demand.as_slice();
                self.deliver(
                    argument,
                    Destination { ty: Some(ty), is_firm: true, wants, via: None, open_param: None },
                );
            }
            Source::Inferred(slot) if slot.is_parameter_like() => {
                let value = self.round.read_wants(slot);
                let destination = Destination {
                    ty: value.ty,
                    is_firm: value.is_firm(),
                    wants: &value.wants(),
                    via: Some(slot),
                    open_param: (!value.is_firm()).then_some(slot),
                };
                self.deliver(argument, destination);
            }
            Source::Inferred(_) => self.assign(argument, to.into()),
        }
    }

    /// Stores a value in a place whose type it has no say in, such as a variable.
    ///
    /// That is a demand only if no caller can change the place's type, and otherwise a hint. A
    /// demand for a type that the place has for just one round could settle the value's slot, which
    /// could in turn keep the place from ever widening.
    pub(super) fn assign(&mut self, argument: Argument, place: Meaning) {
        let typed = self.type_of(place);
        let is_open = |ty: Ty| matches!(ty.innermost().0, Ty::Callables(_));
        let is_firm = typed.is_some_and(|it| it.is_firm && !is_open(it.ty));
        let ty = typed.map(|it| it.ty);
        let mut wants: SmallVec<[Want; 4]> = SmallVec::new();
        wants.extend(ty.and_then(if is_firm { Want::demand } else { Want::hint }));
        let via = self.slot_of(place);
        if let Some(slot) = via.filter(|slot| !is_firm && slot.takes_wants()) {
            wants.extend(self.round.read_wants(slot).wants());
        }
        self.deliver(argument, Destination { ty, is_firm, wants: &wants, via, open_param: None });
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

    /// Each branch of an `if` goes to the destination by itself, so they need no common parent.
    fn deliver(&mut self, argument: Argument, to: Destination<'_>) {
        match argument {
            Argument::Term(operand)
                if matches!(self.summary.terms[operand.term], Term::Branches(_)) =>
            {
                for branch in self.branches(operand) {
                    self.deliver_one(Argument::Term(branch), to);
                }
            }
            _ => self.deliver_one(argument, to),
        }
    }

    fn meaning_of(&self, argument: Argument) -> Meaning {
        match argument {
            Argument::Term(operand) => Meaning::Same(operand.term),
            Argument::Source(source, _) => source.into(),
        }
    }

    fn deliver_one(&mut self, argument: Argument, to: Destination<'_>) {
        let (from, cause) =
            (self.slot_of(self.meaning_of(argument)), Cause::new(argument.site(), to.via));
        // A recursive call that passes a parameter on to itself tells nothing about it.
        if from.is_some() && from == to.via {
            return;
        }
        // In `f(node) => f(node.next())`, what `next` returns goes back into `node`. So it has the
        // protocol of `node` itself, and not a new one with another `next`.
        if let (Some(from), Some(ty @ Ty::Synthesised(protocol))) = (from, to.ty)
            && from.is_synthesised()
            && from != protocol.slot
            && from.root() == protocol.slot.root()
        {
            self.state(from, Fact::Want(Want::Type(ty)), cause);
        } else {
            for &want in to.wants {
                match (argument, from) {
                    (Argument::Term(operand), _) => self.want(operand.term, want, cause),
                    (Argument::Source(..), Some(slot)) if slot.takes_wants() => {
                        self.want_of_slot(slot, want, cause)
                    }
                    (Argument::Source(..), _) => {}
                }
            }
            if let Some(slot) = to.open_param
                && self.round.has_reached(Epoch::Callers)
            {
                self.give(argument, slot);
                if to.wants.iter().any(|it| matches!(it, Want::Method { name: Name::INVOKE, .. })) {
                    self.give_functor(argument, slot, cause);
                }
                if let Some(from) = from {
                    self.wish_to_fit(from, slot, cause);
                }
            }
        }
        if let Some(expected) = to.ty.filter(|ty| ty.is_structural() || matches!(ty, Ty::Vector(_)))
        {
            self.adapt(argument, expected, to.is_firm);
        }
    }

    /// An `invoke` without annotations seems to fit every function type, so a function among the
    /// arguments would become the type of `param`. This tells what the object can really take.
    fn give_functor(&mut self, argument: Argument, param: Slot, cause: Cause) {
        let given = self.type_of(self.meaning_of(argument)).map(|it| it.ty);
        let Some(class @ Ty::Class(_)) = given else { return };
        let Lookup::Found(invoke) = self.world.method(class, Name::INVOKE) else { return };
        let demanded = |&source: &Source| match self.type_of(source.into()) {
            Some(typed) if typed.is_firm => typed.ty,
            _ => Ty::Error,
        };
        let functor = Ty::function(invoke.signature.params.iter().map(demanded), Ty::Error);
        self.state(param, Fact::GivenFunctor(functor), cause);
    }

    /// Code that nothing calls must not widen a parameter to `Object` for those that do call it. So
    /// an argument without a type wishes for the one that the other callers have given.
    fn wish_to_fit(&mut self, argument: Slot, param: Slot, cause: Cause) {
        if self.is_uncalled(argument)
            && let Some(demand) = self.round.type_by_callers(param).and_then(Want::demand)
        {
            self.want_of_slot(argument, demand.as_wish(), cause);
        }
    }

    /// States that `slot` is given the type of the value, if that has one yet.
    pub(super) fn give(&mut self, argument: Argument, slot: Slot) {
        let meaning = self.meaning_of(argument);
        if let Some(typed) = self.type_of(meaning) {
            let cause = Cause::new(argument.site(), self.slot_of(meaning));
            self.state(slot, Fact::Given(typed.ty), cause);
            if let Argument::Term(operand) = argument
                && let Term::Vector(elements) = &self.summary.terms[operand.term]
                && elements.is_empty()
            {
                self.state(slot, Fact::EmptyVector, cause);
            }
        }
    }

    /// The value goes where a vector, protocol or function is expected. A vector literal or a lambda
    /// takes the types of its parts from that. Any other value has to fit as it is.
    fn adapt(&mut self, argument: Argument, expected: Ty, is_firm: bool) {
        let literal = match argument {
            Argument::Term(operand) => Some(&self.summary.terms[operand.term]),
            Argument::Source(..) => None,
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
                                open_param: None,
                            };
                            self.deliver(Argument::Term(operand), to);
                        }
                        _ => self.pass(Argument::Term(operand), element),
                    }
                }
            }
            Some(Term::Vector(elements)) if elements.is_empty() => {
                self.use_as(Ty::vector(Ty::Object), expected, argument.site());
            }
            Some(Term::Lambda(lambda))
                if is_firm
                    && let Lookup::Found(invoke) = self.world.method(expected, Name::INVOKE)
                    && invoke.signature.params.len() == lambda.signature.params.len() =>
            {
                self.adapt_lambda(lambda, &invoke.signature);
            }
            _ => {
                if let Some(typed) = self.type_of(self.meaning_of(argument)) {
                    self.use_as(typed.ty, expected, argument.site());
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
                _ => self.pass(Argument::Source(expected, lambda.site), own),
            }
        }
        match own.result {
            Source::Inferred(_) => self.pass(Argument::Term(lambda.body), expected.result),
            written => self.pass(Argument::Source(written, lambda.site), expected.result),
        }
    }

    /// Carries a want back from a use to the slots that the value may have come from.
    pub(super) fn want(&mut self, term: TermId, want: Want, cause: Cause) {
        match self.summary.terms[term] {
            Term::Known(_) => {}
            Term::Slot(slot) => self.want_of_slot(slot, want, cause),
            _ => self.want_of_parts(term, want, cause),
        }
    }

    /// It keeps a list and does not recurse, since a chain of variables can be very long.
    fn want_of_parts(&mut self, term: TermId, want: Want, cause: Cause) {
        let mut pending: SmallVec<[_; 4]> = smallvec![(term, want)];
        while let Some((term, want)) = pending.pop() {
            match self.meaning_at(term) {
                Meaning::Slot(slot) => self.want_of_slot(slot, want, cause),
                // A variable can be reached along exponentially many ways.
                Meaning::Same(inner) if self.followed_wants.insert((term, want)) => {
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

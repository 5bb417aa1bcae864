//! Goes through one summary, and states what follows from the types that the slots have so far.
//!
//! First each term gets a [`Meaning`], in order. Then each use is followed, and last the body's own
//! result. This file has the meanings, and the files beside it the rules for the rest.
//!
//! A meaning is lazy: that of a parameter is "whatever this slot is", and the slot is read only
//! where its type matters. Every read is a reason to evaluate the summary again, and `n + 1`, for
//! one, need never know what `n` has become.

use hulk_hir::build::World;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Source, Ty};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::fact::{Fact, Want};
use super::flow::Argument;
use super::{Cause, Epoch, Round};
use crate::infer::summary::{Summary, Term, TermId, Use};

/// An inferred vector that nests deeper is an `Object`. That ends `function f(x) => f([x])`.
const DEEPEST_VECTOR: usize = 100;
/// Working a type out on demand recurses through the terms that it is made of, which in a summary
/// with more terms could fill the stack. Such a summary has every term typed, in order.
const LONGEST_LAZY_SUMMARY: usize = 20_000;

#[derive(Clone, Copy)]
pub(super) struct Typed {
    pub(super) ty: Ty,
    /// Whether the type depends on no caller, so that no later argument can widen it.
    pub(super) is_firm: bool,
}

/// Where to find the type of a term.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// `None` while it waits for a slot that has no type yet.
    Typed(Option<Typed>),
    Slot(Slot),
    /// It has the type of another term, as a variable or a call of `print` does.
    Same(TermId),
    /// It has branches or elements, and nothing has needed their join yet.
    Unjoined,
}

impl Meaning {
    pub(super) const ERROR: Meaning = Meaning::firm(Ty::Error);
    pub(super) const OPEN: Meaning = Meaning::Typed(None);

    const fn firm(ty: Ty) -> Meaning {
        Meaning::Typed(Some(Typed { ty, is_firm: true }))
    }

    /// An element's type is only as firm as that of its collection.
    pub(super) fn element_of(collection: Typed, element: Option<Source>) -> Meaning {
        match element {
            Some(Source::Known(ty)) => Meaning::Typed(Some(Typed { ty, ..collection })),
            Some(inferred) => inferred.into(),
            None => Meaning::ERROR,
        }
    }
}

impl From<Source> for Meaning {
    fn from(source: Source) -> Meaning {
        match source {
            Source::Known(ty) => Meaning::firm(ty),
            Source::Inferred(slot) => Meaning::Slot(slot),
        }
    }
}

pub(super) struct Evaluator<'a, R> {
    pub(super) world: &'a World<'a>,
    pub(super) summary: &'a Summary,
    pub(super) round: &'a mut R,
    /// One for each term so far.
    meanings: SmallVec<[Meaning; 32]>,
    /// The wants that have gone through a variable already.
    pub(super) followed_wants: FxHashSet<(TermId, Want)>,
    /// The pairs for which [`Evaluator::use_as`] has run, which ends recursive protocols.
    pub(super) followed_uses: FxHashSet<(Ty, Ty)>,
    /// The type that a protocol's summary is speaking for just now.
    pub(super) implementer: Option<Ty>,
}

pub(crate) fn evaluate(world: &World<'_>, summary: &Summary, round: &mut impl Round) {
    let mut evaluator = Evaluator {
        world,
        summary,
        round,
        meanings: SmallVec::with_capacity(summary.terms.len()),
        followed_wants: FxHashSet::default(),
        followed_uses: FxHashSet::default(),
        implementer: None,
    };
    for (id, term) in summary.terms.iter() {
        let meaning = evaluator.meaning(term);
        evaluator.meanings.push(meaning);
        if summary.terms.len() > LONGEST_LAZY_SUMMARY {
            evaluator.typed(id);
        }
    }
    for &usage in &summary.uses {
        evaluator.follow(usage);
    }
    if let Some(result) = summary.result {
        evaluator.own_result(result);
    }
}

impl<R: Round> Evaluator<'_, R> {
    fn meaning(&mut self, term: &Term) -> Meaning {
        match term {
            Term::Known(ty) => Meaning::firm(*ty),
            Term::Slot(slot) => Meaning::Slot(*slot),
            Term::Lambda(lambda) => {
                if let Source::Inferred(slot) = lambda.signature.result {
                    self.give_result(slot, lambda.body, lambda.site);
                }
                Meaning::firm(lambda.ty)
            }
            Term::Variable(initialiser) => Meaning::Same(*initialiser),
            Term::Branches(_) | Term::Vector(_) | Term::SkippedLoop(_) => Meaning::Unjoined,
            Term::MethodCall(call) => self.method_call(call),
            Term::Element(iterable) => self.loop_variable(*iterable),
            Term::Indexed(vector) => {
                self.want(vector.term, Want::Index, vector.site.into());
                let Some(vector) = self.typed(vector.term) else { return Meaning::OPEN };
                Meaning::element_of(vector, self.world.vector_element(vector.ty).found())
            }
        }
    }

    fn follow(&mut self, usage: Use) {
        match usage {
            Use::Passed { value, to } => self.pass(Argument::Term(value), to),
            Use::Assigned { value, place } => {
                self.assign(Argument::Term(value), Meaning::Same(place))
            }
            Use::AttributeRead { value, owner } => {
                self.want(value.term, Want::Hint(Ty::Class(owner)), value.site.into())
            }
            Use::WrongArity { param, site } => self.mark_as_error([Source::Inferred(param)], site),
            Use::Annotated { param, ty, site } => self.state(param, Fact::Exact(ty), site),
            Use::Implementers { protocol } => self.speak_for_implementers(protocol),
        }
    }

    pub(super) fn state(&mut self, slot: Slot, fact: Fact, cause: impl Into<Cause>) {
        self.round.state(slot, fact, Cause { implementer: self.implementer, ..cause.into() });
    }

    pub(super) fn meaning_at(&self, term: TermId) -> Meaning {
        self.meanings[term.into_raw().into_u32() as usize]
    }

    /// The type of a term, or `None` while it waits for a slot.
    pub(super) fn typed(&mut self, term: TermId) -> Option<Typed> {
        match self.meaning_at(term) {
            Meaning::Unjoined => {
                let typed = self.join(term);
                self.meanings[term.into_raw().into_u32() as usize] = Meaning::Typed(typed);
                typed
            }
            meaning => self.type_of(meaning),
        }
    }

    pub(super) fn type_of(&mut self, meaning: Meaning) -> Option<Typed> {
        match meaning {
            Meaning::Typed(typed) => typed,
            Meaning::Slot(slot) => self.type_of_slot(slot),
            Meaning::Same(term) => self.typed(term),
            Meaning::Unjoined => None,
        }
    }

    /// A slot that nothing has settled by its deadline counts as having its default type.
    fn type_of_slot(&mut self, slot: Slot) -> Option<Typed> {
        let mut value = self.round.read_type(slot);
        if value.ty.is_none() {
            let deadline = if slot.is_parameter_like() { Epoch::Defaults } else { Epoch::GiveUp };
            value.ty = self.round.has_reached(deadline).then(|| slot.default_type());
        }
        Some(Typed { ty: value.ty?, is_firm: value.is_firm() })
    }

    /// Whether it is time for wishes, and neither a use nor a caller has settled `slot`.
    pub(super) fn is_uncalled(&mut self, slot: Slot) -> bool {
        // For a slot that has a type early, the answer stays no for as long as it keeps one. Not
        // asking about the epoch then spares nearly every summary an evaluation.
        let is_settled = self.round.is_before(Epoch::Wishes) && self.type_of_slot(slot).is_some();
        !is_settled
            && self.round.has_reached(Epoch::Wishes)
            && self.round.type_by_callers(slot).is_none()
    }

    /// The slot that a meaning stands for, if it is a plain slot or a variable that holds one.
    pub(super) fn slot_of(&self, mut meaning: Meaning) -> Option<Slot> {
        loop {
            match meaning {
                Meaning::Slot(slot) => return Some(slot),
                Meaning::Same(term) => meaning = self.meaning_at(term),
                Meaning::Typed(_) | Meaning::Unjoined => return None,
            }
        }
    }

    /// Parts without a type are passed over. That is how `if (n < 1) 1 else f(n - 1)` gives `f` a
    /// type, although one branch waits for that very type.
    pub(super) fn join_all(&self, parts: &[Option<Typed>]) -> Option<Typed> {
        let is_firm = parts.iter().all(|part| part.is_some_and(|it| it.is_firm));
        let has_type = parts.is_empty() || parts.iter().any(Option::is_some);
        has_type
            .then(|| Typed { ty: self.world.join(parts.iter().flatten().map(|it| it.ty)), is_firm })
    }

    /// The type of a term whose meaning is [`Meaning::Unjoined`].
    fn join(&mut self, term: TermId) -> Option<Typed> {
        let parts = match &self.summary.terms[term] {
            Term::Branches(parts) | Term::Vector(parts) => parts,
            Term::SkippedLoop(body) => return self.typed(*body).or_else(|| self.skipped_loop()),
            _ => return None,
        };
        let types: SmallVec<[_; 4]> = parts.iter().map(|part| self.typed(part.term)).collect();
        let mut joined = self.join_all(&types)?;
        // If the join is a protocol, each part is used as one. A set of functions needs no such
        // step, since a call of it reaches each of them directly.
        if !matches!(joined.ty, Ty::Callables(_)) {
            for (part, typed) in parts.iter().zip(types) {
                self.use_as(typed.map_or(Ty::Error, |it| it.ty), joined.ty, part.site);
            }
        }
        if matches!(self.summary.terms[term], Term::Vector(_)) {
            let is_too_deep = joined.ty.innermost().1 >= DEEPEST_VECTOR;
            joined.ty = if is_too_deep { Ty::Object } else { Ty::vector(joined.ty) };
        }
        Some(joined)
    }

    fn skipped_loop(&mut self) -> Option<Typed> {
        self.round.has_reached(Epoch::Loops).then_some(Typed { ty: Ty::Object, is_firm: false })
    }
}

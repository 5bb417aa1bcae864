//! Gives each term of a summary its meaning, from the state of the slots at one time.
//!
//! A slot is read only where its type matters, since every read is a reason to evaluate again.

use hulk_hir::build::{Iteration, Lookup, World};
use hulk_hir::collect::Site;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Signature, Source, Ty};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cells::Cells;
use super::evaluation::{Cause, Evaluation, Statement};
use super::fact::{Fact, Value, Want};
use super::flow::Giver;
use super::summary::{MethodCall, Namesake, Operand, Summary, Term, TermId, Use};
use super::time::{Epoch, Time, earliest};
use super::unit::Link;

/// An inferred vector that nests deeper is an `Object`, which ends types that grow without bound.
const DEEPEST_VECTOR: usize = 100;
/// A summary with more terms is typed in order. On demand, a chain of them could fill the stack.
const LONGEST_LAZY_SUMMARY: usize = 20_000;

/// A type, and whether it depends on no caller.
#[derive(Clone, Copy)]
pub(super) struct Typed {
    pub(super) ty: Ty,
    pub(super) is_firm: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    /// `None` while something that it depends on is open.
    Typed(Option<Typed>),
    Slot(Slot),
    /// A variable, or a call of `print`.
    Same(TermId),
    /// Branches or elements that nothing has needed to join yet.
    Unjoined,
}

impl Meaning {
    const ERROR: Meaning = Meaning::firm(Ty::Error);
    const OPEN: Meaning = Meaning::Typed(None);

    const fn firm(ty: Ty) -> Meaning {
        Meaning::Typed(Some(Typed { ty, is_firm: true }))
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

pub(super) struct Evaluator<'a> {
    pub(super) world: &'a World<'a>,
    pub(super) summary: &'a Summary,
    cells: &'a Cells,
    time: Time,
    /// Wants that have passed through a variable, and pairs of types that have been connected.
    pub(super) passed_wants: FxHashSet<(TermId, Want)>,
    pub(super) connected: FxHashSet<(Ty, Ty)>,
    evaluation: &'a mut Evaluation,
}

/// Overwrites `evaluation`, whose buffers thus serve one body after another.
pub(super) fn evaluate(
    world: &World<'_>,
    summary: &Summary,
    cells: &Cells,
    time: Time,
    evaluation: &mut Evaluation,
) {
    evaluation.clear();
    let mut evaluator = Evaluator {
        world,
        summary,
        cells,
        time,
        passed_wants: FxHashSet::default(),
        connected: FxHashSet::default(),
        evaluation,
    };
    for (id, term) in summary.terms.iter() {
        let meaning = evaluator.meaning(term);
        evaluator.evaluation.meanings.push(meaning);
        if summary.terms.len() > LONGEST_LAZY_SUMMARY {
            evaluator.typed(id);
        }
    }
    summary.uses.iter().for_each(|&usage| evaluator.follow(usage));
    summary.result.into_iter().for_each(|result| evaluator.own_result(result));
}

impl Evaluator<'_> {
    /// If not, the summary is evaluated again when it has. Whatever goes by the clock must ask this,
    /// or the outcome would depend on when the summary happens to be woken.
    pub(super) fn has_reached(&mut self, epoch: Epoch) -> bool {
        let has_reached = self.time >= epoch.start();
        if !has_reached {
            self.evaluation.expires = earliest(self.evaluation.expires, Some(epoch.start()));
        }
        has_reached
    }

    pub(super) fn state(&mut self, slot: Slot, fact: Fact, cause: impl Into<Cause>) {
        self.evaluation.state(Statement { slot, fact }, cause.into());
    }

    pub(super) fn meaning_at(&self, term: TermId) -> Meaning {
        self.evaluation.meanings[term.into_raw().into_u32() as usize]
    }

    fn look_at(&mut self, slot: Slot, link: Link) -> Value {
        let (value, expires) = self.cells.value_at(slot, self.time);
        self.evaluation.read(slot, link);
        self.evaluation.expires = earliest(self.evaluation.expires, expires);
        value
    }

    pub(super) fn read_wants(&mut self, slot: Slot) -> Value {
        self.look_at(slot, Link::ReadsWants).for_givers()
    }

    fn read_type(&mut self, slot: Slot) -> Option<Typed> {
        let mut value = self.look_at(slot, Link::ReadsType);
        if value.ty.is_none() {
            let deadline = if slot.is_parameter_like() { Epoch::Defaults } else { Epoch::GiveUp };
            value.ty = self.has_reached(deadline).then(|| slot.default_type());
        }
        Some(Typed { ty: value.ty?, is_firm: value.is_firm() })
    }

    /// Whether it is time for wishes, and neither a use nor a caller has settled `slot`.
    pub(super) fn is_uncalled(&mut self, slot: Slot) -> bool {
        // One that has a type before then keeps it, or wakes its readers.
        let is_settled = self.time < Epoch::Wishes.start() && self.read_type(slot).is_some();
        !is_settled && self.has_reached(Epoch::Wishes) && self.type_by_callers(slot).is_none()
    }

    pub(super) fn type_by_callers(&mut self, slot: Slot) -> Option<Ty> {
        self.evaluation.read(slot, Link::ReadsType);
        self.cells.get(slot)?.type_by_callers()
    }

    pub(super) fn typed(&mut self, term: TermId) -> Option<Typed> {
        match self.meaning_at(term) {
            Meaning::Unjoined => {
                let typed = self.join(term);
                self.evaluation.meanings[term.into_raw().into_u32() as usize] =
                    Meaning::Typed(typed);
                typed
            }
            meaning => self.type_of(meaning),
        }
    }

    pub(super) fn type_of(&mut self, meaning: Meaning) -> Option<Typed> {
        match meaning {
            Meaning::Typed(typed) => typed,
            Meaning::Slot(slot) => self.read_type(slot),
            Meaning::Same(term) => self.typed(term),
            Meaning::Unjoined => None,
        }
    }

    /// The slot whose type a term has, if it is just that.
    pub(super) fn slot_of(&self, mut meaning: Meaning) -> Option<Slot> {
        loop {
            match meaning {
                Meaning::Slot(slot) => return Some(slot),
                Meaning::Same(term) => meaning = self.meaning_at(term),
                Meaning::Typed(_) | Meaning::Unjoined => return None,
            }
        }
    }

    /// Open parts are passed over, which is what gives a recursion its least type.
    fn join_all(&self, parts: &[Option<Typed>]) -> Option<Typed> {
        let is_firm = parts.iter().all(|part| part.is_some_and(|it| it.is_firm));
        let has_type = parts.is_empty() || parts.iter().any(Option::is_some);
        has_type
            .then(|| Typed { ty: self.world.join(parts.iter().flatten().map(|it| it.ty)), is_firm })
    }

    fn join(&mut self, term: TermId) -> Option<Typed> {
        let parts = match &self.summary.terms[term] {
            Term::Branches(parts) | Term::Vector(parts) => parts,
            Term::SkippedLoop(body) => return self.typed(*body).or_else(|| self.skipped_loop()),
            _ => return None,
        };
        let types: SmallVec<[_; 4]> = parts.iter().map(|part| self.typed(part.term)).collect();
        let mut joined = self.join_all(&types)?;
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
        self.has_reached(Epoch::Loops).then_some(Typed { ty: Ty::Object, is_firm: false })
    }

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
            Term::Element(iterable) => self.element(*iterable),
            Term::Indexed(vector) => {
                self.want(vector.term, Want::Index, vector.site.into());
                let Some(vector) = self.typed(vector.term) else { return Meaning::OPEN };
                part_of(vector, self.world.vector_element(vector.ty).found())
            }
        }
    }

    fn follow(&mut self, usage: Use) {
        match usage {
            Use::Passed { value, to } => self.pass(Giver::Term(value), to),
            Use::Assigned { value, place } => {
                self.assign(Giver::Term(value), self.meaning_at(place), Some(place))
            }
            Use::Opened { value, owner } => {
                self.want(value.term, Want::Hint(Ty::Class(owner)), value.site.into())
            }
            Use::Miscalled { param, site } => self.excuse([Source::Inferred(param)], site),
            Use::Annotated { param, ty, site } => self.state(param, Fact::Exact(ty), site),
        }
    }

    fn method_call(&mut self, call: &MethodCall) -> Meaning {
        let MethodCall { receiver, name, site, .. } = *call;
        let typed = self.typed(receiver.term);
        match (call.namesake.as_deref(), typed, &call.args[..]) {
            (Some(_), None, _) => return Meaning::OPEN,
            (Some(Namesake::Print), Some(it), [only]) if it.ty.is_primitive() => {
                return Meaning::Same(only.term);
            }
            (Some(Namesake::Function(signature)), Some(it), _) if it.ty.is_primitive() => {
                return self.apply(signature, call);
            }
            _ => {}
        }
        let (arity, def) = (call.args.len() as u32, self.summary.def);
        self.want(receiver.term, Want::Method { name, arity }, site.into());
        if let Some(owner) = def.owner().filter(|_| call.may_call_attribute) {
            self.want(receiver.term, Want::OrAttribute { owner, name }, site.into());
        }
        let Some(receiver) = typed else { return Meaning::OPEN };
        if call.may_call_attribute
            && let Lookup::Found(attribute) = self.world.called_attribute(receiver.ty, name, def)
        {
            if let Source::Inferred(slot) = attribute {
                self.state(slot, Fact::Want(Want::Method { name: Name::INVOKE, arity }), site);
            }
            let functor = self.type_of(attribute.into());
            return functor.map_or(Meaning::OPEN, |it| self.send(it, Name::INVOKE, call));
        }
        self.send(receiver, name, call)
    }

    fn send(&mut self, receiver: Typed, name: Name, call: &MethodCall) -> Meaning {
        if let (Ty::Callables(callables), Name::INVOKE) = (receiver.ty, name)
            && callables.len() > 1
        {
            let results = callables.iter().map(|signature| {
                let result = self.apply(signature, call);
                self.type_of(result)
            });
            let results: SmallVec<[_; 4]> = results.collect();
            return Meaning::Typed(
                self.join_all(&results).map(|it| Typed { is_firm: false, ..it }),
            );
        }
        let Lookup::Found(method) = self.world.method(receiver.ty, name) else {
            return Meaning::ERROR;
        };
        let result = self.apply(&method.signature, call);
        match receiver.ty {
            Ty::Vector(_) if name != Name::SIZE => part_of(receiver, Some(method.signature.result)),
            _ => result,
        }
    }

    fn apply(&mut self, signature: &Signature, call: &MethodCall) -> Meaning {
        if signature.params.len() == call.args.len() {
            for (&arg, &param) in call.args.iter().zip(&signature.params) {
                self.pass(Giver::Term(arg), param);
            }
        } else {
            self.excuse(signature.params.iter().copied(), call.site);
        }
        signature.result.into()
    }

    /// Checking will report this use. The parameters must not default to `Object` because of it,
    /// or more errors would follow.
    pub(super) fn excuse(&mut self, params: impl IntoIterator<Item = Source>, site: Site) {
        for slot in params.into_iter().filter_map(Source::slot).filter(|it| it.is_parameter_like())
        {
            self.state(slot, Fact::Given(Ty::Error), site);
        }
    }

    fn element(&mut self, iterable: Operand) -> Meaning {
        self.want(iterable.term, Want::Iterate, iterable.site.into());
        let Some(mut iterator) = self.typed(iterable.term) else { return Meaning::OPEN };
        if let Lookup::Found(Iteration::Indirect { iterator: source }) =
            self.world.iteration(iterator.ty)
        {
            if let Source::Inferred(slot) = source {
                self.state(slot, Fact::Want(Want::Iterate), iterable.site);
            }
            let Some(inner) = self.type_of(source.into()) else { return Meaning::OPEN };
            iterator = inner;
        }
        let Lookup::Found(Iteration::Direct { next, current }) = self.world.iteration(iterator.ty)
        else {
            return Meaning::ERROR;
        };
        self.pass(Giver::Source(next, iterable.site), Source::Known(Ty::Boolean));
        part_of(iterator, Some(current))
    }
}

/// An element is as firm as its collection.
fn part_of(collection: Typed, part: Option<Source>) -> Meaning {
    match part {
        Some(Source::Known(ty)) => Meaning::Typed(Some(Typed { ty, ..collection })),
        Some(inferred) => inferred.into(),
        None => Meaning::ERROR,
    }
}

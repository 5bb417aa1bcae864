//! Gives each term of a summary its meaning, from the state of the slots at one time.
//!
//! A slot is read only where its type matters, since every read is a reason to evaluate again.

use la_arena::ArenaMap;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::cell::Cells;
use super::fact::{Fact, Value, Want, default_type};
use super::flow::Giver;
use super::summary::{Call, LambdaTerm, Operand, Summary, Target, Term, TermId, Use};
use super::time::{Epoch, Time, earliest};
use super::unit::Link;
use crate::build::{Callee, Global, Iteration, Lookup, World};
use crate::collect::Site;
use crate::def::{Def, LambdaId, Part, Position, Slot};
use crate::name::Name;
use crate::ty::{Signature, Source, Ty, TypeRef};

/// An inferred vector that nests deeper is an `Object`, which ends types that grow without bound.
const DEEPEST_VECTOR: usize = 100;
/// A summary with more terms is typed in order. On demand, a chain of them could fill the stack.
const LONGEST_LAZY_SUMMARY: usize = 20_000;

/// A fact, with what a diagnostic needs in order to say where it came from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Statement {
    pub(super) slot: Slot,
    pub(super) fact: Fact,
    pub(super) cause: Cause,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Cause {
    pub(super) site: Site,
    /// The slot that the type or the want was copied from.
    pub(super) via: Option<Slot>,
}

impl From<Site> for Cause {
    fn from(site: Site) -> Cause {
        Cause { site, via: None }
    }
}

#[derive(Default)]
pub(super) struct Evaluation {
    pub(super) statements: Vec<Statement>,
    pub(super) reads: Vec<(Slot, Link)>,
    /// The first later time at which the outcome may differ, as far as is known now.
    pub(super) expires: Option<Time>,
}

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
    pub(super) meanings: ArenaMap<TermId, Meaning>,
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
    evaluation.statements.clear();
    evaluation.reads.clear();
    evaluation.expires = None;
    let mut evaluator = Evaluator {
        world,
        summary,
        cells,
        time,
        meanings: ArenaMap::with_capacity(summary.terms.len()),
        passed_wants: FxHashSet::default(),
        connected: FxHashSet::default(),
        evaluation,
    };
    for (id, term) in summary.terms.iter() {
        let meaning = evaluator.meaning(term);
        evaluator.meanings.insert(id, meaning);
        if summary.terms.len() > LONGEST_LAZY_SUMMARY {
            evaluator.typed(id);
        }
    }
    for usage in &summary.uses {
        match *usage {
            Use::Typed { value, ty } => {
                evaluator.pass(Giver::Term(value), Source::Known(world.resolve(ty)))
            }
            Use::Assigned { value, place } => {
                evaluator.assign(Giver::Term(value), evaluator.meanings[place], Some(place));
            }
        }
    }
    evaluator.own_signature();
}

impl Evaluator<'_> {
    pub(super) fn epoch(&self) -> Epoch {
        self.time.epoch()
    }

    pub(super) fn wait_for(&mut self, epoch: Epoch) {
        if self.epoch() < epoch {
            self.evaluation.expires = earliest(self.evaluation.expires, Some(epoch.start()));
        }
    }

    /// In the first round no slot has a type, so a body states only what it settles by itself, and
    /// leaves its calls for the next.
    fn is_put_off(&mut self) -> bool {
        if self.time == Time::START {
            self.evaluation.expires = Some(Time::START.next());
        }
        self.time == Time::START
    }

    pub(super) fn state(&mut self, slot: Slot, fact: Fact, cause: impl Into<Cause>) {
        self.evaluation.statements.push(Statement { slot, fact, cause: cause.into() });
    }

    fn look_at(&mut self, slot: Slot, link: Link) -> Value {
        if self.is_put_off() {
            return Value::default();
        }
        let (value, expires) =
            self.cells.get(slot).map(|cell| cell.value_at(self.time)).unwrap_or_default();
        self.evaluation.reads.push((slot, link));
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
            self.wait_for(deadline);
            value.ty = (self.epoch() >= deadline).then(|| default_type(slot));
        }
        Some(Typed { ty: value.ty?, is_firm: value.is_firm() })
    }

    /// Whether it is time for wishes, and neither a use nor a caller has settled `slot`.
    pub(super) fn is_uncalled(&mut self, slot: Slot) -> bool {
        if self.epoch() < Epoch::Wishes {
            if self.read_type(slot).is_none() {
                self.wait_for(Epoch::Wishes);
            }
            return false;
        }
        self.type_by_callers(slot).is_none()
    }

    pub(super) fn type_by_callers(&mut self, slot: Slot) -> Option<Ty> {
        self.evaluation.reads.push((slot, Link::ReadsType));
        self.cells.get(slot)?.type_by_callers()
    }

    pub(super) fn typed(&mut self, term: TermId) -> Option<Typed> {
        match self.meanings[term] {
            Meaning::Unjoined => {
                let typed = self.join(term);
                self.meanings[term] = Meaning::Typed(typed);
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
                Meaning::Same(term) => meaning = self.meanings[term],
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
        self.wait_for(Epoch::Loops);
        (self.epoch() >= Epoch::Loops).then_some(Typed { ty: Ty::Object, is_firm: false })
    }

    fn meaning(&mut self, term: &Term) -> Meaning {
        let (world, def) = (self.world, self.summary.def);
        match term {
            Term::Known(ty) => Meaning::firm(*ty),
            Term::Written(ty) => Meaning::firm(world.resolve(*ty)),
            Term::Receiver => Meaning::firm(world.receiver(def)),
            Term::Param(index) => (world.signature(def.parameter_owner()))
                .and_then(|signature| signature.params.get(*index as usize))
                .map_or(Meaning::ERROR, |&source| source.into()),
            Term::LambdaParam(id, index) => {
                self.lambda_part(*id, Position::Param(*index), None).into()
            }
            Term::Lambda(lambda) => {
                let signature = self.lambda_signature(lambda);
                if let Source::Inferred(slot) = signature.result {
                    self.give_result(slot, lambda.body, lambda.site);
                }
                Meaning::firm(Ty::callable(signature))
            }
            Term::Global(name) => Meaning::firm(match world.global(*name) {
                Global::Function(name) => {
                    world.signature(Def::Function(name)).cloned().map_or(Ty::Error, Ty::callable)
                }
                Global::Constant(_) => Ty::Number,
                Global::Macro | Global::Unknowable | Global::Undefined => Ty::Error,
            }),
            Term::Variable(initialiser) => Meaning::Same(*initialiser),
            Term::Branches(_) | Term::Vector(_) | Term::SkippedLoop(_) => Meaning::Unjoined,
            Term::Call(_) if self.is_put_off() => Meaning::OPEN,
            Term::Call(call) => self.call(call),
            Term::Attribute(receiver, name) => self.attribute(*receiver, *name),
            Term::Element(iterable) => self.element(*iterable),
            Term::Indexed(vector) => {
                self.want(vector.term, Want::Index, vector.site.into());
                let Some(vector) = self.typed(vector.term) else { return Meaning::OPEN };
                part_of(vector, world.vector_element(vector.ty).found())
            }
        }
    }

    fn lambda_part(&self, id: LambdaId, position: Position, written: Option<TypeRef>) -> Source {
        match written {
            Some(written) => Source::Known(self.world.resolve(written)),
            None if self.world.is_declared_once(self.summary.def) => {
                Source::Inferred(Slot::new(self.summary.def, Part::Lambda(id, position)))
            }
            None => Source::Known(Ty::Error),
        }
    }

    pub(super) fn lambda_signature(&self, lambda: &LambdaTerm) -> Signature {
        let param = |(index, written): (u32, &Option<TypeRef>)| {
            self.lambda_part(lambda.id, Position::Param(index), *written)
        };
        Signature {
            params: (0..).zip(&lambda.params).map(param).collect(),
            result: self.lambda_part(lambda.id, Position::Result, lambda.result),
        }
    }

    fn call(&mut self, call: &Call) -> Meaning {
        let world = self.world;
        match call.target {
            Target::Global(name) => self.call_global(name, call),
            Target::Local(local, name) => {
                if !matches!(world.callee(name, self.summary.def), Callee::Other(_)) {
                    match self.typed(local.term) {
                        None => return Meaning::OPEN,
                        Some(it) if it.ty.is_primitive() => return self.call_global(name, call),
                        Some(_) => {}
                    }
                }
                self.call_method(local, Name::INVOKE, call)
            }
            Target::Method(receiver, name) => self.call_method(receiver, name, call),
            Target::New(name) => match world.type_named(name) {
                Some(ty @ Ty::Class(class)) => {
                    self.apply(world.signature(Def::Type(class)), call);
                    Meaning::firm(ty)
                }
                Some(Ty::Object) => Meaning::firm(Ty::Object),
                _ => Meaning::ERROR,
            },
            Target::Parent => {
                let own = world.declared_type(self.summary.def.name());
                self.apply(
                    own.and_then(|_| world.parent_constructor(self.summary.def.name())),
                    call,
                )
            }
        }
    }

    fn call_global(&mut self, name: Name, call: &Call) -> Meaning {
        match (self.world.callee(name, self.summary.def), &call.args[..]) {
            (Callee::Print, [only]) => Meaning::Same(only.term),
            (Callee::Direct(_, signature), _) => self.apply(Some(signature), call),
            (Callee::Print | Callee::Other(_), _) => Meaning::ERROR,
        }
    }

    fn call_method(&mut self, receiver: Operand, name: Name, call: &Call) -> Meaning {
        let want = Want::Method { name, arity: call.args.len() as u32 };
        self.want(receiver.term, want, call.site.into());
        let Some(receiver) = self.typed(receiver.term) else { return Meaning::OPEN };
        match receiver.ty {
            Ty::Callables(callables) if name == Name::INVOKE && callables.len() > 1 => {
                let results = callables.iter().map(|signature| {
                    let result = self.apply(Some(signature), call);
                    self.type_of(result)
                });
                let results: SmallVec<[_; 4]> = results.collect();
                Meaning::Typed(self.join_all(&results).map(|it| Typed { is_firm: false, ..it }))
            }
            ty => {
                let method = self.world.method(ty, name).found();
                let signature = method.as_ref().map(|method| &*method.signature);
                let result = self.apply(signature, call);
                match ty {
                    Ty::Vector(_) if name != Name::SIZE => {
                        part_of(receiver, signature.map(|it| it.result))
                    }
                    _ => result,
                }
            }
        }
    }

    fn apply(&mut self, signature: Option<&Signature>, call: &Call) -> Meaning {
        let Some(signature) = signature else { return Meaning::ERROR };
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

    fn attribute(&mut self, receiver: Operand, name: Name) -> Meaning {
        let (world, def) = (self.world, self.summary.def);
        // Only a value of the enclosing type can have an attribute that this body reaches.
        let owner = world.receiver(def);
        let Lookup::Found(attribute) = world.attribute(owner, name, def) else {
            return Meaning::ERROR;
        };
        if !matches!(self.summary.terms[receiver.term], Term::Receiver) {
            self.want(receiver.term, Want::Hint(owner), receiver.site.into());
        }
        attribute.into()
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

//! From the facts about one slot to its type.
//!
//! A result or attribute is the join of what it is given. A parameter goes by the first of the four
//! rules of `docs/language.md` that applies:
//!
//! | Rule | Facts | Type |
//! |---|---|---|
//! | 1 | Must be a `Number`; is given a `String` | `Number`, and the checker reports the argument |
//! | 2 | Needs `name()`; is given a `Cat` and a `Dog` | `Animal`, if that has `name` |
//! | 3 | The same, if their join lacks `name` | A synthesised protocol, `{ name(): ... }` |
//! | 4 | None | `Object` |

use hulk_hir::build::{Iteration, Lookup, World};
use hulk_hir::interned::Interned;
use hulk_hir::name::Name;
use hulk_hir::slot::Slot;
use hulk_hir::ty::{Shape, Synthesised, Ty};
use smallvec::SmallVec;

use super::Epoch;
use super::fact::{Fact, Firmness, Value, Want, WantList, Wants};

pub(crate) struct Settled {
    pub(crate) value: Value,
    /// The uses demand types that nothing has at once.
    pub(crate) is_conflict: bool,
}

/// `facts` are sorted. If the outcome has a type, the same facts give it in every later epoch too.
pub(crate) fn settle(world: &World<'_>, slot: Slot, facts: &[Fact], epoch: Epoch) -> Settled {
    if let [Fact::Implementer(_), ..] = facts {
        return implementers(facts);
    }
    let given = facts.iter().filter_map(|fact| match fact {
        Fact::Given(ty) => Some(*ty),
        _ => None,
    });
    let wants = facts.iter().filter_map(|fact| match fact {
        Fact::Want(want) => Some(*want),
        _ => None,
    });
    let is_given_empty_vector = facts.contains(&Fact::EmptyVector);
    let parameter = Parameter {
        world,
        slot,
        given: given.collect(),
        wants: wants.collect(),
        is_given_empty_vector,
        facts,
    };
    let exact = facts.iter().find_map(|fact| match fact {
        Fact::Exact(ty) => Some(*ty),
        _ => None,
    });
    if !slot.is_parameter_like() {
        let ty = parameter.callers_join();
        let shows_wants = slot.takes_wants() || facts.contains(&Fact::Uncalled);
        let wants = shows_wants.then(|| parameter.open(ty).value.wants).flatten();
        let firmness = if facts.contains(&Fact::Firm) { Firmness::Firm } else { Firmness::Open };
        let value = Value { ty, wants, firmness };
        return Settled { value, is_conflict: false };
    }
    exact.map_or_else(|| parameter.settle(epoch), demanded)
}

/// A protocol's slot has no type. It only passes the list of implementers on, as its wants.
fn implementers(facts: &[Fact]) -> Settled {
    let types = facts.iter().filter_map(|fact| match fact {
        Fact::Implementer(ty) => Some(Want::Type(*ty)),
        _ => None,
    });
    let wants = Some(Interned::new(WantList(types.collect())));
    Settled { value: Value { wants, ..Value::default() }, is_conflict: false }
}

fn demanded(ty: Ty) -> Settled {
    Settled {
        value: Value { ty: Some(ty), wants: None, firmness: Firmness::Demanded },
        is_conflict: false,
    }
}

/// The facts about one slot, by kind.
struct Parameter<'a> {
    world: &'a World<'a>,
    slot: Slot,
    given: SmallVec<[Ty; 4]>,
    wants: Wants,
    is_given_empty_vector: bool,
    /// All of them, for the kinds that are seldom needed.
    facts: &'a [Fact],
}

impl Parameter<'_> {
    fn settle(&self, epoch: Epoch) -> Settled {
        let demands = self.world.most_specific(self.wants.iter().filter_map(|want| match want {
            Want::Type(ty) => Some(*ty),
            _ => None,
        }));
        let has_no_subtype = |ty: &Ty| ty.is_primitive() || matches!(ty, Ty::Vector(_));
        let classes = || demands.iter().copied().filter(|ty| matches!(ty, Ty::Class(_)));
        // Rule 1. No type meets two demands, unless one is a protocol.
        match demands[..] {
            [only] if has_no_subtype(&only) || self.suffices(only) => return demanded(only),
            [_, _, ..] if demands.iter().any(has_no_subtype) || classes().count() > 1 => {
                return self.conflict(&demands);
            }
            _ => {}
        }

        // No single demand meets every want, but what the callers pass may. So it waits for them.
        if epoch == Epoch::Demands || self.given.is_empty() && epoch < Epoch::Defaults {
            return self.open(None);
        }
        // All its arguments have mistakes in them. A protocol would be a guess, and cause more errors.
        if self.given[..] == [Ty::Error]
            && !self.is_given_empty_vector
            && !self.slot.is_synthesised()
        {
            return self.open(Some(Ty::Error));
        }
        if let Some(ty) = self.by_wishes() {
            return self.open(Some(ty));
        }
        // Rule 2.
        if let Some(ty) = self.by_callers() {
            return self.open(Some(ty));
        }
        // No protocol conforms to a class, so the checker is left to report the want that it fails.
        if classes().next().is_some() {
            return match demands[..] {
                [only] => self.open(Some(only)),
                _ => self.conflict(&demands),
            };
        }
        // Nothing is needed of it. Without arguments it stays open, and rule 4 is the default.
        if self.wants.iter().all(|want| matches!(want, Want::Hint(_) | Want::Wish(_))) {
            return self.open(self.callers_join());
        }
        // Rule 3.
        let protocol = self.synthesise(&demands);
        if demands.iter().all(|&demand| self.world.conforms(protocol, demand)) {
            self.open(Some(protocol))
        } else {
            self.conflict(&demands)
        }
    }

    /// An outcome that another caller may yet change.
    fn open(&self, ty: Option<Ty>) -> Settled {
        let wants = (!self.wants.is_empty()).then(|| Interned::new(WantList(self.wants.clone())));
        Settled { value: Value { ty, wants, firmness: Firmness::Open }, is_conflict: false }
    }

    /// A conflict is reported at the parameter. A part of a synthesised protocol has no place in the
    /// text, so it takes one of the demands, and the checker reports whatever does not fit that.
    fn conflict(&self, demands: &[Ty]) -> Settled {
        if self.slot.is_synthesised() {
            let is_met =
                |demand: &Ty| self.given.iter().all(|&it| self.world.conforms(it, *demand));
            return self.open(Some(demands.iter().copied().find(is_met).unwrap_or(demands[0])));
        }
        Settled { is_conflict: true, ..demanded(Ty::Error) }
    }

    fn callers_join(&self) -> Option<Ty> {
        (!self.given.is_empty()).then(|| self.world.join(self.given.iter().copied()))
    }

    /// The join of the arguments or, if that is not what the uses hint at, a hint that they all
    /// conform to.
    fn by_callers(&self) -> Option<Ty> {
        let hints = self.world.most_specific(self.wants.iter().filter_map(|want| match want {
            Want::Hint(ty) => Some(*ty),
            _ => None,
        }));
        let join = self.callers_join().filter(|&ty| ty != Ty::Error && self.suffices(ty));
        let join = join.filter(|&ty| self.covers_functors(ty));
        let follows_hints = |ty: &Ty| hints.iter().all(|&hint| self.world.conforms(*ty, hint));
        let takes_callers = |hint: &Ty| self.given.iter().all(|&it| self.world.conforms(it, *hint));
        (join.filter(follows_hints))
            .or_else(|| {
                hints.iter().copied().find(|hint| takes_callers(hint) && self.suffices(*hint))
            })
            .or(join)
    }

    /// False for a function type with a parameter that some given object's `invoke` cannot take.
    fn covers_functors(&self, ty: Ty) -> bool {
        let fits = |fact: &Fact| match (*fact, ty) {
            (Fact::GivenFunctor(functor), Ty::Function(_)) => self.world.conforms(functor, ty),
            _ => true,
        };
        self.facts.iter().all(fits)
    }

    /// For a slot without callers: the type that it would have if its wishes were real wants,
    /// provided that this type meets the real ones.
    fn by_wishes(&self) -> Option<Ty> {
        if !self.given.is_empty() || !self.wants.iter().any(|want| matches!(want, Want::Wish(_))) {
            return None;
        }
        let granted =
            self.wants.iter().map(|&want| if let Want::Wish(inner) = want { *inner } else { want });
        let granted = Parameter { given: SmallVec::new(), wants: granted.collect(), ..*self };
        granted.settle(Epoch::Defaults).value.ty.filter(|&ty| ty != Ty::Error && self.suffices(ty))
    }

    /// Whether `ty` meets every want.
    fn suffices(&self, ty: Ty) -> bool {
        self.wants.iter().all(|&want| meets(self.world, ty, want) || self.calls_attribute(ty, want))
    }

    /// Whether `ty` meets a wanted method by an attribute of that name. That counts only if some
    /// argument lacks the method, since a protocol would do otherwise.
    fn calls_attribute(&self, ty: Ty, want: Want) -> bool {
        let Want::Method { name: method, .. } = want else { return false };
        let is_reached = |other: &Want| {
            matches!(*other, Want::OrAttribute { owner, name }
                if name == method && self.world.conforms(ty, Ty::Class(owner)))
        };
        self.wants.iter().any(is_reached)
            && self.given.iter().any(|&it| self.world.method(it, method).is_missing())
    }

    /// The protocol that has just what the uses need. The types in its methods are new slots.
    fn synthesise(&self, demands: &[Ty]) -> Ty {
        let mut protocol = Synthesised {
            slot: self.slot,
            extends: Vec::new(),
            methods: SmallVec::new(),
            shape: Shape::Plain,
        };
        for &demand in demands {
            match demand {
                // Copied, not extended, or two that flow into each other would nest without end.
                Ty::Synthesised(other) => {
                    protocol.extends.extend(&other.extends);
                    protocol.methods.extend(other.methods.iter().copied());
                    protocol.shape = protocol.shape.max(other.shape);
                }
                named => protocol.extends.push(named),
            }
        }
        for &want in &self.wants {
            match want {
                Want::Method { name, arity } => protocol.methods.push((name, arity)),
                Want::Index => protocol.shape = Shape::Vector,
                Want::Iterate if self.iterates_through_iter() => {
                    protocol.methods.push((Name::ITER, 0))
                }
                Want::Iterate => protocol.shape = protocol.shape.max(Shape::Iterable),
                Want::Type(_)
                | Want::OrAttribute { .. }
                | Want::Element(_)
                | Want::Hint(_)
                | Want::Wish(_) => {}
            }
        }
        if protocol.shape == Shape::Vector {
            // Every vector is an `Iterable`. Extending that would only make the elements `Object`s.
            protocol.extends.retain(|&it| !self.world.conforms(Ty::vector(Ty::Object), it));
        }
        protocol.extends = self.world.most_specific(protocol.extends).into_vec();
        protocol.methods.sort_unstable();
        protocol.methods.dedup_by_key(|(name, _)| *name);
        Ty::Synthesised(Interned::new(protocol))
    }

    /// Whether some argument has `iter`, and not `next` and `current` of its own.
    fn iterates_through_iter(&self) -> bool {
        let is_indirect = |&ty: &Ty| {
            matches!(self.world.iteration(ty), Lookup::Found(Iteration::Indirect { .. }))
        };
        self.given.iter().any(is_indirect)
    }
}

fn meets(world: &World<'_>, ty: Ty, want: Want) -> bool {
    match want {
        Want::Type(demanded) => world.conforms(ty, demanded),
        Want::Method { name, arity } => match world.method(ty, name) {
            Lookup::Found(method) => method.signature.params.len() == arity as usize,
            lookup => !lookup.is_missing(),
        },
        Want::Iterate => !world.iteration(ty).is_missing(),
        Want::Index => !world.vector_element(ty).is_missing(),
        Want::Element(inner) => match ty {
            Ty::Vector(element) | Ty::Iterable(element) => meets(world, *element, *inner),
            _ => true,
        },
        Want::OrAttribute { .. } | Want::Hint(_) | Want::Wish(_) => true,
    }
}

//! What a body can say about a slot, and what the slot concludes from it.

use hulk_hir::interned::{Interned, internable};
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use smallvec::SmallVec;

internable!(Want, WantList);

pub(crate) type Wants = SmallVec<[Want; 4]>;

/// A wrapper, since only a type of this crate can implement the trait for interning.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) struct WantList(pub(crate) Wants);

/// What a summary states about one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fact {
    /// It receives a value of this type: an argument for a parameter, or a branch for a result.
    Given(Ty),
    /// It receives an object whose `invoke` has these parameters by demand. The error type stands
    /// for every other part of the function type.
    GivenFunctor(Ty),
    /// It receives a `[]`. That has the error type, but is no mistake if the slot gets a type.
    EmptyVector,
    /// It has just this type, by an override's annotation or by the type expected of a lambda.
    Exact(Ty),
    Want(Want),
    /// The result depends on no caller.
    Firm,
    /// The result comes from a slot that no caller has settled, so its body listens to wishes.
    Uncalled,
    /// The result has no type although all parameters have one, as in `function f() => f()`.
    Stuck,
    /// This type is used as the very wide protocol that the slot belongs to.
    Implementer(Ty),
}

/// What a use asks of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Want {
    /// A demand: it settles the type, whatever the callers pass.
    Type(Ty),
    /// `x.name(...)`, or `x(...)` for `invoke`.
    Method { name: Name, arity: u32 },
    /// Goes with a [`Want::Method`], inside a type `owner` whose attribute `name` can be called. An
    /// instance of `owner` would do then, although it has no such method.
    OrAttribute { owner: Name, name: Name },
    /// `for (_ in x)`.
    Iterate,
    /// `x[i]`.
    Index,
    /// What is wanted of its elements.
    Element(Interned<Want>),
    /// A type that the use would accept, as `other.x` does the enclosing type. It counts only where
    /// the callers give nothing better.
    Hint(Ty),
    /// What is wanted of a result that the value becomes, or suits a parameter that it is passed to.
    /// It counts only if the slot has no caller at all, so that unused code breaks no other.
    Wish(Interned<Want>),
}

impl Want {
    /// A walk such as `node := node[0]` would otherwise nest wants without end.
    const DEEPEST: usize = 3;

    /// Every value is an `Object`, so that is no demand.
    pub(crate) fn demand(ty: Ty) -> Option<Want> {
        (!matches!(ty, Ty::Error | Ty::Object)).then_some(Want::Type(ty))
    }

    pub(crate) fn hint(ty: Ty) -> Option<Want> {
        Want::demand(ty).map(|_| Want::Hint(ty))
    }

    pub(crate) fn as_wish(self) -> Want {
        if matches!(self, Want::Wish(_)) { self } else { Want::Wish(Interned::new(self)) }
    }

    /// If this is wanted of `v[i]`, what is wanted of `v`.
    pub(crate) fn of_collection(self) -> Option<Want> {
        if let Want::Wish(inner) = self {
            return inner.of_collection().map(Want::as_wish);
        }
        let nested = std::iter::successors(Some(self), |want| match want {
            Want::Element(inner) => Some(**inner),
            _ => None,
        });
        let is_kept = !matches!(self, Want::Hint(_)) && nested.count() <= Want::DEEPEST;
        is_kept.then(|| Want::Element(Interned::new(self)))
    }

    /// If this is wanted of `[a, b]`, what is wanted of `a` and `b`.
    pub(crate) fn of_elements(self) -> Option<Want> {
        match self {
            Want::Type(Ty::Vector(element) | Ty::Iterable(element)) => Want::demand(*element),
            Want::Hint(Ty::Vector(element) | Ty::Iterable(element)) => Want::hint(*element),
            Want::Element(inner) => Some(*inner),
            Want::Wish(inner) => inner.of_elements().map(Want::as_wish),
            _ => None,
        }
    }
}

/// What a slot has concluded from its facts, at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Value {
    /// `None` while nothing has settled it.
    pub(crate) ty: Option<Ty>,
    /// What its uses want. A demanded type meets all of that, so there it is left out.
    pub(crate) wants: Option<Interned<WantList>>,
    pub(crate) firmness: Firmness,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Firmness {
    /// A caller may yet change the type.
    #[default]
    Open,
    /// A result that depends on no caller.
    Firm,
    /// A parameter that its uses have settled.
    Demanded,
}

impl Value {
    pub(crate) fn is_firm(&self) -> bool {
        self.firmness != Firmness::Open
    }

    /// The part that matters to the slot's arguments, so that a parameter which merely widens does
    /// not wake all its callers.
    ///
    /// The type matters only if it is demanded, or is one that arguments adapt to. They do not adapt
    /// to a set of functions, since calls of the slot reach each of those directly.
    pub(crate) fn for_arguments(self) -> Value {
        let matters = |ty: &Ty| {
            let adapts = ty.is_structural() || matches!(ty, Ty::Vector(_));
            self.firmness == Firmness::Demanded
                || adapts && !matches!(ty.innermost().0, Ty::Callables(_))
        };
        Value { ty: self.ty.filter(matters), ..self }
    }

    /// What is wanted of each value that the slot is given.
    pub(crate) fn wants(&self) -> Wants {
        match (self.firmness, self.wants) {
            (Firmness::Demanded, _) => self.ty.and_then(Want::demand).into_iter().collect(),
            (_, wants) => SmallVec::from_slice(wants.map_or(&[], |wants| &wants.get().0)),
        }
    }
}

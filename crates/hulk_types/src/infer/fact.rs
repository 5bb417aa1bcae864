//! What a body can say about a slot, and what the slot concludes from it.

use hulk_hir::interned::{Interned, internable};
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use smallvec::SmallVec;

internable!(Want, WantList);

pub(super) type Wants = SmallVec<[Want; 4]>;

/// Only a type of this crate can be given a pool to be interned in.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) struct WantList(pub(super) Wants);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fact {
    /// An argument for a parameter, or one branch of a body for its result.
    Given(Ty),
    /// A `[]`, which is given as the error type but is no mistake if the slot can give it a type.
    EmptyVector,
    /// From an override's annotation, or from the type expected of a lambda.
    Exact(Ty),
    Want(Want),
    /// The result depends on no caller.
    Firm,
    /// The result comes from a slot that no caller settled, so its body takes wishes.
    Uncalled,
    /// The result had no type once all parameters had one.
    Stuck,
}

/// What a use asks of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Want {
    /// A demand: it settles the type, whatever the callers pass.
    Type(Ty),
    Method {
        name: Name,
        arity: u32,
    },
    /// Beside a wanted method: an instance of `owner` would do too, by its attribute `name`.
    OrAttribute {
        owner: Name,
        name: Name,
    },
    Iterate,
    Index,
    /// Asked of the elements.
    Element(Interned<Want>),
    /// What the use would accept. It counts only where the callers give nothing better.
    Hint(Ty),
    /// Not of this value, but of a result that it becomes or a parameter that it joins. It counts
    /// only where there is no caller at all, so that code which nothing calls breaks no other.
    Wish(Interned<Want>),
}

impl Want {
    /// A walk such as `node := node[0]` would otherwise nest wants without end.
    const DEEPEST: usize = 3;

    /// Every value is an `Object`, so that is no demand.
    pub(super) fn demand(ty: Ty) -> Option<Want> {
        (!matches!(ty, Ty::Error | Ty::Object)).then_some(Want::Type(ty))
    }

    pub(super) fn hint(ty: Ty) -> Option<Want> {
        Want::demand(ty).map(|_| Want::Hint(ty))
    }

    pub(super) fn as_wish(self) -> Want {
        if matches!(self, Want::Wish(_)) { self } else { Want::Wish(Interned::new(self)) }
    }

    /// What this, asked of an element, asks of the collection.
    pub(super) fn of_collection(self) -> Option<Want> {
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

    /// What this, asked of a vector literal, asks of its elements.
    pub(super) fn of_elements(self) -> Option<Want> {
        match self {
            Want::Type(Ty::Vector(element) | Ty::Iterable(element)) => Want::demand(*element),
            Want::Hint(Ty::Vector(element) | Ty::Iterable(element)) => Want::hint(*element),
            Want::Element(inner) => Some(*inner),
            Want::Wish(inner) => inner.of_elements().map(Want::as_wish),
            _ => None,
        }
    }
}

/// The state of a slot at one time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Value {
    /// `None` while nothing has settled it.
    pub(super) ty: Option<Ty>,
    /// What its uses want, where that is more than its firm type says.
    pub(super) wants: Option<Interned<WantList>>,
    pub(super) firmness: Firmness,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Firmness {
    /// A caller may yet change the type.
    #[default]
    Open,
    /// A result that depends on no caller.
    Firm,
    /// A parameter that its uses have settled.
    Demanded,
}

impl Value {
    pub(super) fn is_firm(&self) -> bool {
        self.firmness != Firmness::Open
    }

    /// Without a type that makes no difference to the values that the slot is given. A set of
    /// callables is one: calls of the slot reach each of them directly.
    pub(super) fn for_givers(self) -> Value {
        let matters = |ty: &Ty| {
            let adapts = ty.is_structural() || matches!(ty, Ty::Vector(_));
            self.firmness == Firmness::Demanded
                || adapts && !matches!(ty.innermost().0, Ty::Callables(_))
        };
        Value { ty: self.ty.filter(matters), ..self }
    }

    /// What passes on to each value that the slot is given.
    pub(super) fn wants(&self) -> Wants {
        match (self.firmness, self.wants) {
            (Firmness::Demanded, _) => self.ty.and_then(Want::demand).into_iter().collect(),
            (_, wants) => SmallVec::from_slice(wants.map_or(&[], |wants| &wants.get().0)),
        }
    }
}

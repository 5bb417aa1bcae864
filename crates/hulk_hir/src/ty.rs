//! Types, as written and as resolved, and the signatures made of them.

use smallvec::SmallVec;

use crate::interned::{Interned, internable};
use crate::name::Name;
use crate::slot::Slot;

internable!(TypeRef, (Vec<TypeRef>, TypeRef), Ty, Signature, Vec<Interned<Signature>>, Synthesised);

/// An annotation, before its names are looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeRef {
    /// The annotation has a syntax error, which the parser has reported.
    Missing,
    Named(Name),
    Vector(Interned<TypeRef>),
    Iterable(Interned<TypeRef>),
    Function(Interned<(Vec<TypeRef>, TypeRef)>),
}

impl TypeRef {
    pub fn vector(element: TypeRef) -> TypeRef {
        TypeRef::Vector(Interned::new(element))
    }

    /// One of the four types that a program cannot declare again, so no lookup is needed.
    pub fn as_fixed(self) -> Option<Ty> {
        match self {
            TypeRef::Named(Name::OBJECT) => Some(Ty::Object),
            TypeRef::Named(Name::NUMBER) => Some(Ty::Number),
            TypeRef::Named(Name::STRING) => Some(Ty::String),
            TypeRef::Named(Name::BOOLEAN) => Some(Ty::Boolean),
            _ => None,
        }
    }

    pub fn mentions(self, is_wanted: &impl Fn(Name) -> bool) -> bool {
        match self {
            TypeRef::Missing => false,
            TypeRef::Named(name) => is_wanted(name),
            TypeRef::Vector(element) | TypeRef::Iterable(element) => element.mentions(is_wanted),
            TypeRef::Function(function) => {
                let (params, result) = function.get();
                params.iter().chain([result]).any(|part| part.mentions(is_wanted))
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Ty {
    /// Stands where a mistake has been reported. It fits everywhere, so nothing follows from it.
    Error,
    Object,
    Number,
    String,
    Boolean,
    /// Declared with `type`.
    Class(Name),
    Protocol(Name),
    /// `T[]`
    Vector(Interned<Ty>),
    /// `T*`
    Iterable(Interned<Ty>),
    /// `(A, B) -> R`. Its parts are known types, except that one which contains the function type
    /// itself stays a slot.
    Function(Interned<Signature>),
    Synthesised(Interned<Synthesised>),
    /// Used only during inference: the value is one of these functions or lambdas, whose signatures
    /// may still have slots. They have the same number of parameters, and are sorted.
    Callables(Interned<Vec<Interned<Signature>>>),
}

impl Ty {
    pub fn vector(element: Ty) -> Ty {
        if element == Ty::Error { Ty::Error } else { Ty::Vector(Interned::new(element)) }
    }

    pub fn iterable(element: Ty) -> Ty {
        Ty::Iterable(Interned::new(element))
    }

    pub fn function(params: impl IntoIterator<Item = Ty>, result: Ty) -> Ty {
        Ty::Function(Interned::new(Signature::known(params, result)))
    }

    /// The type of a function or lambda as a value, while inference is under way.
    pub fn callable(signature: Signature) -> Ty {
        if signature.slots().next().is_none() {
            Ty::Function(Interned::new(signature))
        } else {
            Ty::Callables(Interned::new(vec![Interned::new(signature)]))
        }
    }

    pub fn is_primitive(self) -> bool {
        matches!(self, Ty::Number | Ty::String | Ty::Boolean)
    }

    /// Whether a value conforms to it just by having the right methods, and not by inheritance.
    pub fn is_structural(self) -> bool {
        matches!(
            self,
            Ty::Protocol(_)
                | Ty::Iterable(_)
                | Ty::Function(_)
                | Ty::Synthesised(_)
                | Ty::Callables(_)
        )
    }

    /// The innermost element of nested vectors, and how many vectors are around it.
    pub fn innermost(self) -> (Ty, usize) {
        let (mut element, mut depth) = (self, 0);
        while let Ty::Vector(inner) = element {
            (element, depth) = (*inner, depth + 1);
        }
        (element, depth)
    }
}

/// Where the type of a parameter or result comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Source {
    Known(Ty),
    Inferred(Slot),
}

impl Source {
    pub fn slot(self) -> Option<Slot> {
        match self {
            Source::Known(_) => None,
            Source::Inferred(slot) => Some(slot),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signature {
    pub params: SmallVec<[Source; 2]>,
    pub result: Source,
}

impl Signature {
    pub fn known(params: impl IntoIterator<Item = Ty>, result: Ty) -> Signature {
        Signature {
            params: params.into_iter().map(Source::Known).collect(),
            result: Source::Known(result),
        }
    }

    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        self.params.iter().chain([&self.result]).filter_map(|source| source.slot())
    }
}

/// The protocol made for a parameter from what its body does with it.
///
/// The types of its methods are slots of their own, so it can be recursive.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Synthesised {
    pub slot: Slot,
    /// Protocols that the uses demand, when none of them includes the others.
    pub extends: Vec<Ty>,
    /// Names and arities, in alphabetical order.
    pub methods: SmallVec<[(Name, u32); 2]>,
    pub shape: Shape,
}

/// What a synthesised protocol asks for beside its named methods.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shape {
    Plain,
    /// A `for` loop drives its `next` and `current`.
    Iterable,
    /// It is indexed, so its final type is a vector of what `current` returns.
    Vector,
}

//! The methods and attributes of each kind of type.

use std::borrow::Cow;

use super::{Declared, Global, World};
use crate::collect::Header;
use crate::def::Def;
use crate::name::Name;
use crate::slot::Position;
use crate::ty::{Shape, Signature, Source, Synthesised, Ty};

#[derive(Clone, Debug)]
pub enum Lookup<T> {
    Found(T),
    /// A mistake that is reported elsewhere hides the answer, so no error should follow.
    Unknowable,
    Missing,
}

impl<T> Lookup<T> {
    pub fn map<U>(self, convert: impl FnOnce(T) -> U) -> Lookup<U> {
        match self {
            Lookup::Found(found) => Lookup::Found(convert(found)),
            Lookup::Unknowable => Lookup::Unknowable,
            Lookup::Missing => Lookup::Missing,
        }
    }

    pub fn is_missing(&self) -> bool {
        matches!(self, Lookup::Missing)
    }

    pub fn found(self) -> Option<T> {
        match self {
            Lookup::Found(found) => Some(found),
            Lookup::Unknowable | Lookup::Missing => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Method<'db> {
    /// `None` for a method of a vector, functor, `T*` or synthesised protocol.
    pub def: Option<Def>,
    pub signature: Cow<'db, Signature>,
}

impl<'db> Method<'db> {
    fn declared(def: Def, signature: Option<&'db Signature>) -> Lookup<Self> {
        signature.map_or(Lookup::Unknowable, |signature| {
            Lookup::Found(Method { def: Some(def), signature: Cow::Borrowed(signature) })
        })
    }

    fn undeclared(signature: Signature) -> Lookup<Self> {
        Lookup::Found(Method { def: None, signature: Cow::Owned(signature) })
    }

    fn returning(result: Ty) -> Lookup<Self> {
        Method::undeclared(Signature::known([], result))
    }
}

/// How a `for` loop gets elements out of a value.
#[derive(Clone, Copy, Debug)]
pub enum Iteration {
    /// Through its own `next` and `current`.
    Direct { next: Source, current: Source },
    /// Through what its `iter` returns.
    Indirect { iterator: Source },
}

const VECTOR_METHODS: [Name; 4] = [Name::CURRENT, Name::ITER, Name::NEXT, Name::SIZE];

impl<'db> World<'db> {
    pub fn method(&self, receiver: Ty, name: Name) -> Lookup<Method<'db>> {
        match (receiver, name) {
            (Ty::Error, _) => Lookup::Unknowable,
            (Ty::Class(class), _) => match self.class_method(class, name) {
                Some((def, signature)) => Method::declared(def, signature),
                None if self.lineage(class).is_broken => Lookup::Unknowable,
                None if self.has_swallowed_method(class, name) => Lookup::Unknowable,
                None => Lookup::Missing,
            },
            (Ty::Protocol(protocol), _) => {
                let all = self.protocol_methods(protocol);
                let first = all.methods.partition_point(|(method, _)| *method < name);
                let versions =
                    all.methods[first..].iter().take_while(|(method, _)| *method == name);
                let versions =
                    versions.map(|&(_, owner)| self.declared_method(Def::Method { owner, name }));
                let absent = if all.is_broken { Lookup::Unknowable } else { Lookup::Missing };
                self.narrowest(versions).unwrap_or(absent)
            }
            (Ty::Vector(_) | Ty::Iterable(_), Name::NEXT) => Method::returning(Ty::Boolean),
            (Ty::Vector(it) | Ty::Iterable(it), Name::CURRENT) => Method::returning(*it),
            (Ty::Vector(_), Name::SIZE) => Method::returning(Ty::Number),
            (Ty::Vector(element), Name::ITER) => Method::returning(Ty::Iterable(element)),
            (Ty::Function(signature), Name::INVOKE) => {
                Lookup::Found(Method { def: None, signature: Cow::Borrowed(signature.get()) })
            }
            (Ty::Callables(callables), Name::INVOKE) => Method::undeclared(match &callables[..] {
                [only] => Signature::clone(only),
                many => Signature::known(many[0].params.iter().map(|_| Ty::Error), Ty::Error),
            }),
            (Ty::Synthesised(protocol), _) => self.synthesised_method(receiver, &protocol, name),
            _ => Lookup::Missing,
        }
    }

    /// Where a protocol inherits several versions of a method, picks one that can stand in for the
    /// others: its parameters are no narrower, and its result no wider.
    ///
    /// Parts that are protocols are only tested for equality, since testing them for conformance
    /// could look this very method up again, without end.
    fn narrowest(
        &self,
        versions: impl Iterator<Item = Lookup<Method<'db>>>,
    ) -> Option<Lookup<Method<'db>>> {
        let fits = |from: &Source, to: &Source| {
            let (from, to) = (self.ty(*from), self.ty(*to));
            from == to || !to.innermost().0.is_structural() && self.conforms(from, to)
        };
        versions.reduce(|best, next| match (&best, &next) {
            (
                Lookup::Found(Method { signature: old, .. }),
                Lookup::Found(Method { signature: new, .. }),
            ) if old != new
                && fits(&new.result, &old.result)
                && old.params.iter().zip(&new.params).all(|(old, new)| fits(old, new)) =>
            {
                next
            }
            _ => best,
        })
    }

    pub(crate) fn declared_method(&self, def: Def) -> Lookup<Method<'db>> {
        Method::declared(def, self.signature(def))
    }

    fn synthesised_method(
        &self,
        ty: Ty,
        protocol: &Synthesised,
        name: Name,
    ) -> Lookup<Method<'db>> {
        let demanded = protocol.extends.iter().map(|&parent| self.method(parent, name));
        if let Some(found) = self.narrowest(demanded.filter(|lookup| !lookup.is_missing())) {
            return found;
        }
        let open = |arity| {
            let source = |position| Source::Inferred(protocol.slot.member(name, position));
            let params = (0..arity).map(|index| source(Position::Param(index))).collect();
            Method::undeclared(Signature { params, result: source(Position::Result) })
        };
        match (protocol.shape, name) {
            (Shape::Iterable | Shape::Vector, Name::NEXT) => Method::returning(Ty::Boolean),
            (Shape::Iterable | Shape::Vector, Name::CURRENT) => open(0),
            (Shape::Vector, Name::SIZE) => Method::returning(Ty::Number),
            (Shape::Vector, Name::ITER) => Method::returning(ty),
            _ => match protocol.methods.binary_search_by_key(&name, |(method, _)| *method) {
                Ok(position) => open(protocol.methods[position].1),
                Err(_) => Lookup::Missing,
            },
        }
    }

    /// Whether `class` or an ancestor has a method `name` that was parsed as the body of another
    /// member. That is an error there, and so need not be one at each call.
    fn has_swallowed_method(&self, class: Name, name: Name) -> bool {
        let lists_it = |ancestor: Name| {
            let header = self.declared(Def::Type(ancestor)).header();
            matches!(header, Some(Header::Type(it)) if it.swallowed_methods.contains(&name))
        };
        self.lineage(class).ancestors().any(|it| lists_it(it.name))
            && self.global(name) != Global::Macro
    }

    /// The version of `method` in the nearest ancestor of its type.
    pub fn overridden(&self, method: Def) -> Lookup<Method<'db>> {
        let Some(Ty::Class(class)) = method.owner().and_then(|it| self.declared_type(it)) else {
            return Lookup::Unknowable;
        };
        let lineage = self.lineage(class);
        match &lineage.parent {
            Some(parent) => self.method(Ty::Class(parent.name), method.name()),
            None if lineage.is_broken => Lookup::Unknowable,
            None => Lookup::Missing,
        }
    }

    /// What a value must have to conform to the structural type `ty`, in alphabetical order.
    pub fn requirements(&self, ty: Ty) -> Vec<(Name, Method<'db>)> {
        match ty {
            Ty::Protocol(protocol) => (self.protocol_methods(protocol).methods.iter())
                .filter_map(|&(name, owner)| {
                    Some((name, self.declared_method(Def::Method { owner, name }).found()?))
                })
                .collect(),
            _ => (self.method_names(ty).into_iter())
                .filter_map(|name| Some((name, self.method(ty, name).found()?)))
                .collect(),
        }
    }

    /// Every method that a value of type `ty` has, in alphabetical order.
    pub fn method_names(&self, ty: Ty) -> Vec<Name> {
        let mut names: Vec<Name> = match ty {
            Ty::Error | Ty::Object | Ty::Number | Ty::String | Ty::Boolean => return Vec::new(),
            Ty::Vector(_) => return VECTOR_METHODS.into(),
            Ty::Iterable(_) => return vec![Name::CURRENT, Name::NEXT],
            Ty::Function(_) | Ty::Callables(_) => return vec![Name::INVOKE],
            Ty::Class(class) => (self.lineage(class).ancestors())
                .flat_map(|ancestor| self.own_methods(ancestor.name).iter())
                .collect(),
            Ty::Protocol(name) => {
                self.protocol_methods(name).methods.iter().map(|it| it.0).collect()
            }
            Ty::Synthesised(protocol) => {
                let implied: &[Name] = match protocol.shape {
                    Shape::Plain => &[],
                    Shape::Iterable | Shape::Vector => &[Name::CURRENT, Name::NEXT],
                };
                (protocol.extends.iter().flat_map(|&parent| self.method_names(parent)))
                    .chain(protocol.methods.iter().map(|(name, _)| *name))
                    .chain(implied.iter().copied())
                    .collect()
            }
        };
        names.sort_unstable();
        names.dedup();
        names
    }

    pub fn iteration(&self, ty: Ty) -> Lookup<Iteration> {
        let result_of = |name| match self.method(ty, name) {
            Lookup::Found(it) if it.signature.params.is_empty() => {
                Lookup::Found(it.signature.result)
            }
            Lookup::Found(_) | Lookup::Missing => Lookup::Missing,
            Lookup::Unknowable => Lookup::Unknowable,
        };
        match (result_of(Name::NEXT), result_of(Name::CURRENT)) {
            (Lookup::Found(next), Lookup::Found(current)) => {
                Lookup::Found(Iteration::Direct { next, current })
            }
            (Lookup::Unknowable, _) | (_, Lookup::Unknowable) => Lookup::Unknowable,
            _ => result_of(Name::ITER).map(|iterator| Iteration::Indirect { iterator }),
        }
    }

    /// The type of the variable of a loop over `ty`.
    pub fn loop_element(&self, ty: Ty) -> Lookup<Source> {
        let iteration = match self.iteration(ty) {
            Lookup::Found(Iteration::Indirect { iterator }) => self.iteration(self.ty(iterator)),
            direct => direct,
        };
        match iteration {
            Lookup::Found(Iteration::Direct { next, current })
                if self.conforms(self.ty(next), Ty::Boolean) =>
            {
                Lookup::Found(current)
            }
            Lookup::Found(_) | Lookup::Missing => Lookup::Missing,
            Lookup::Unknowable => Lookup::Unknowable,
        }
    }

    /// The element type of a vector, or of a parameter that is being inferred to be one.
    pub fn vector_element(&self, ty: Ty) -> Lookup<Source> {
        match ty {
            Ty::Error => Lookup::Unknowable,
            Ty::Vector(element) => Lookup::Found(Source::Known(*element)),
            Ty::Synthesised(protocol) if protocol.shape == Shape::Vector => self.current(ty),
            _ => Lookup::Missing,
        }
    }

    /// The element type that a vector literal takes where `expected` is wanted.
    pub fn expected_element(&self, expected: Ty) -> Option<Source> {
        let is_for_vectors = matches!(expected, Ty::Vector(_)) || expected.is_structural();
        if is_for_vectors { self.current(expected).found() } else { None }
    }

    fn current(&self, ty: Ty) -> Lookup<Source> {
        self.method(ty, Name::CURRENT).map(|method| method.signature.result)
    }

    /// The nearest attribute of that name that a value of type `receiver` has, private or not.
    pub fn attribute_anywhere(&self, receiver: Ty, name: Name) -> Lookup<Def> {
        let Ty::Class(class) = receiver else { return Lookup::Missing };
        let lineage = self.lineage(class);
        let mut candidates = lineage.ancestors().map(|it| Def::Attribute { owner: it.name, name });
        match candidates.find(|&def| *self.declared(def) != Declared::No) {
            Some(def) => Lookup::Found(def),
            None if lineage.is_broken => Lookup::Unknowable,
            None => Lookup::Missing,
        }
    }

    /// The type of `receiver.name` in the body of `reader`. Only the declaring type's methods
    /// reach an attribute.
    pub fn attribute(&self, receiver: Ty, name: Name, reader: Def) -> Lookup<Source> {
        let (Ty::Class(class), Some(owner)) = (receiver, reader.owner()) else {
            return if receiver == Ty::Error { Lookup::Unknowable } else { Lookup::Missing };
        };
        match self.declared_signature(Def::Attribute { owner, name }) {
            Lookup::Missing => Lookup::Missing,
            _ if class != owner && !self.conforms(receiver, Ty::Class(owner)) => Lookup::Missing,
            signature => signature.map(|it| it.result),
        }
    }
}

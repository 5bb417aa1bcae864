//! Whether one type may stand in for another, and if not, why.

use hulk_source::Db;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::world::Knowledge;
use super::{Entry, Lookup, World};
use crate::def::Def;
use crate::name::{Name, NameSet};
use crate::ty::{Signature, Ty};

/// Up to this many methods, comparing a type with a protocol costs less than asking a query.
const MOST_METHODS_COMPARED_AGAIN: usize = 4;

/// Why a type does not conform to a protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortfall {
    pub method: Name,
    /// Where the protocol asks for the method, and where the type has it.
    pub required_by: Option<Def>,
    pub provided_by: Option<Def>,
    /// `None` if the method is missing.
    pub misfit: Option<Misfit>,
}

/// How one signature fails to stand in for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    Arity { required: usize, found: usize },
    Param { index: usize, required: Ty, found: Ty },
    Result { required: Ty, found: Ty },
}

/// Pairs that are being compared, or have been. Recursive protocols are assumed to conform
/// meanwhile; any failure fails the whole comparison, so an assumption never has to be undone.
type Assumed = FxHashSet<(Ty, Ty)>;

/// The outcome of comparing a type or protocol with a wide protocol.
#[derive(PartialEq, Eq)]
pub struct Conformance {
    /// `None` if it conforms.
    pub shortfall: Option<Shortfall>,
    /// Whether one of the methods that were compared lacks an annotation.
    pub has_met_slots: bool,
    pub(super) consulted: NameSet,
}

#[salsa::interned(revisions = usize::MAX)]
pub(super) struct TypeAndProtocol<'db> {
    #[returns(copy)]
    class: Entry,
    #[returns(copy)]
    protocol: Name,
    #[returns(copy)]
    knowledge: Knowledge,
}

#[salsa::tracked]
pub(super) fn conformance<'db>(db: &'db dyn Db, pair: TypeAndProtocol<'db>) -> Conformance {
    let (class, protocol, knowledge) = (pair.class(db), pair.protocol(db), pair.knowledge(db));
    let world = World::new(db, class.index(db));
    let world = if knowledge == Knowledge::Inferred { world.with_inferred_types() } else { world };
    let from = world.declared_type(class.def(db).name()).unwrap_or(Ty::Error);
    let shortfall = world.compare_methods(from, Ty::Protocol(protocol));
    Conformance {
        shortfall,
        has_met_slots: world.has_met_slots(),
        consulted: world.take_consulted(),
    }
}

impl World<'_> {
    pub fn conforms(&self, from: Ty, to: Ty) -> bool {
        from == to
            || match self.remembered_conformance(from, to) {
                Some(conformance) => conformance.shortfall.is_none(),
                None => self.conforms_assuming(from, to, &mut Assumed::default()),
            }
    }

    /// The answer of a query, if `to` is a protocol with so many methods that one is worth asking.
    pub fn remembered_conformance(&self, from: Ty, to: Ty) -> Option<&Conformance> {
        match (from, to) {
            (Ty::Class(name) | Ty::Protocol(name), Ty::Protocol(it)) if self.is_wide(it) => {
                Some(self.conformance(name, it))
            }
            _ => None,
        }
    }

    fn is_wide(&self, protocol: Name) -> bool {
        self.protocol_methods(protocol).methods.len() > MOST_METHODS_COMPARED_AGAIN
    }

    /// Whether the two are one type under different spellings, as `Iterable` and `Object*` are.
    pub fn is_same(&self, a: Ty, b: Ty) -> bool {
        self.is_same_assuming(a, b, &mut Assumed::default())
    }

    /// The first method of the structural type `to` that `from` lacks, or has in a form that does
    /// not fit.
    pub fn shortfall(&self, from: Ty, to: Ty) -> Option<Shortfall> {
        match self.remembered_conformance(from, to) {
            Some(conformance) => conformance.shortfall,
            None => self.compare_methods(from, to),
        }
    }

    fn compare_methods(&self, from: Ty, to: Ty) -> Option<Shortfall> {
        self.shortfall_assuming(from, to, &mut Assumed::from_iter([(from, to)]))
    }

    /// Parameters may be wider, and the result narrower.
    pub fn misfit(&self, found: &Signature, required: &Signature) -> Option<Misfit> {
        self.misfit_assuming(found, required, &mut Assumed::default())
    }

    fn conforms_assuming(&self, from: Ty, to: Ty, assumed: &mut Assumed) -> bool {
        match (from, to) {
            _ if from == to => true,
            (Ty::Error, _) | (_, Ty::Error | Ty::Object) => true,
            (Ty::Class(class), Ty::Class(ancestor)) => {
                let lineage = self.lineage(class);
                lineage.is_broken || lineage.descends_from(ancestor)
            }
            (Ty::Vector(a), Ty::Vector(b)) => self.is_same_assuming(*a, *b, assumed),
            _ if to.is_structural() => {
                !assumed.insert((from, to)) || self.shortfall_assuming(from, to, assumed).is_none()
            }
            _ => false,
        }
    }

    fn is_same_assuming(&self, a: Ty, b: Ty, assumed: &mut Assumed) -> bool {
        match (a, b) {
            (Ty::Vector(a), Ty::Vector(b)) => self.is_same_assuming(*a, *b, assumed),
            _ => self.conforms_assuming(a, b, assumed) && self.conforms_assuming(b, a, assumed),
        }
    }

    fn shortfall_assuming(&self, from: Ty, to: Ty, assumed: &mut Assumed) -> Option<Shortfall> {
        self.requirements(to).into_iter().find_map(|(method, required)| {
            // Lookup finds one version of a method, and a protocol may inherit several.
            if let (Ty::Protocol(protocol), Some(Def::Method { owner, .. })) = (from, required.def)
                && self.protocol_methods(protocol).methods.binary_search(&(method, owner)).is_ok()
            {
                return None;
            }
            let (provided_by, misfit) = match self.method(from, method) {
                Lookup::Unknowable => return None,
                Lookup::Missing => (None, None),
                Lookup::Found(it) => (
                    it.def,
                    Some(self.misfit_assuming(&it.signature, &required.signature, assumed)?),
                ),
            };
            Some(Shortfall { method, required_by: required.def, provided_by, misfit })
        })
    }

    fn misfit_assuming(
        &self,
        found: &Signature,
        required: &Signature,
        assumed: &mut Assumed,
    ) -> Option<Misfit> {
        if found.params.len() != required.params.len() {
            return Some(Misfit::Arity {
                required: required.params.len(),
                found: found.params.len(),
            });
        }
        for (index, (&found, &required)) in found.params.iter().zip(&required.params).enumerate() {
            let (found, required) = (self.ty(found), self.ty(required));
            if !self.conforms_assuming(required, found, assumed) {
                return Some(Misfit::Param { index, required, found });
            }
        }
        let (found, required) = (self.ty(found.result), self.ty(required.result));
        (!self.conforms_assuming(found, required, assumed))
            .then_some(Misfit::Result { required, found })
    }

    /// Those of `types` that no other one is narrower than, in a stable order.
    pub fn most_specific(&self, types: impl IntoIterator<Item = Ty>) -> SmallVec<[Ty; 2]> {
        let mut types: SmallVec<[Ty; 2]> = types.into_iter().collect();
        if types.len() < 2 {
            return types;
        }
        types.sort_unstable();
        let mut kept = SmallVec::<[Ty; 2]>::new();
        for ty in types {
            if !kept.iter().any(|&narrow| self.conforms(narrow, ty)) {
                kept.retain(|wide| !self.conforms(ty, *wide));
                kept.push(ty);
            }
        }
        kept
    }
}

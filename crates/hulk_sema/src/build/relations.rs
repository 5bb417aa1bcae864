//! Conformance and joins.

use hulk_source::Db;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::world::Knowledge;
use super::{Entry, Lookup, World};
use crate::def::Def;
use crate::name::{Name, NameSet};
use crate::shared::Shared;
use crate::ty::{Signature, Ty};

/// Why a type does not conform to a protocol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shortfall {
    pub(crate) method: Name,
    /// Where the protocol asks for the method, and where the type has it.
    pub(crate) required_by: Option<Def>,
    pub(crate) provided_by: Option<Def>,
    /// `None` if the method is missing.
    pub(crate) misfit: Option<Misfit>,
}

/// How one signature fails to stand in for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    Arity { required: usize, found: usize },
    Param { index: usize, required: Ty, found: Ty },
    Result { required: Ty, found: Ty },
}

/// Pairs that are being compared, or have been. Recursive protocols are assumed to conform
/// meanwhile; any failure fails the whole comparison, so an assumption never has to be undone.
type Assumed = FxHashSet<(Ty, Ty)>;

#[derive(PartialEq, Eq)]
pub(crate) struct Conformance {
    pub(crate) holds: bool,
    pub(crate) has_met_slots: bool,
    pub(super) consulted: NameSet,
}

#[salsa::tracked]
pub(super) fn conformance(
    db: &dyn Db,
    class: Entry,
    protocol: Name,
    knowledge: Knowledge,
) -> Conformance {
    let world = World::new(db, class.index(db));
    let world = if knowledge == Knowledge::Inferred { world.with_inferred_types() } else { world };
    let holds = world.shortfall(Ty::Class(class.def(db).name()), Ty::Protocol(protocol)).is_none();
    Conformance { holds, has_met_slots: world.has_met_slots(), consulted: world.take_consulted() }
}

impl World<'_> {
    pub(crate) fn conforms(&self, from: Ty, to: Ty) -> bool {
        match (from, to) {
            (Ty::Class(class), Ty::Protocol(protocol)) if self.is_wide(protocol) => {
                self.conformance(class, protocol).holds
            }
            _ => from == to || self.conforms_assuming(from, to, &mut Assumed::default()),
        }
    }

    /// Whether comparing a type with it again costs more than a query does.
    pub(crate) fn is_wide(&self, protocol: Name) -> bool {
        self.protocol_methods(protocol).methods.len() > 4
    }

    /// Whether the two are one type under different spellings, as `Iterable` and `Object*` are.
    pub(crate) fn is_same(&self, a: Ty, b: Ty) -> bool {
        self.is_same_assuming(a, b, &mut Assumed::default())
    }

    pub(crate) fn shortfall(&self, from: Ty, to: Ty) -> Option<Shortfall> {
        self.shortfall_assuming(from, to, &mut Assumed::from_iter([(from, to)]))
    }

    /// Parameters may be wider, and the result narrower.
    pub(crate) fn misfit(&self, found: &Signature, required: &Signature) -> Option<Misfit> {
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
                && self.protocol_methods(protocol).methods.contains(&(method, owner))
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

    /// The join of all of `types` at once, as it is not associative once protocols take part.
    /// Their order does not matter. The error type is passed over.
    pub(crate) fn join(&self, types: impl IntoIterator<Item = Ty>) -> Ty {
        let mut types: SmallVec<[Ty; 4]> =
            types.into_iter().filter(|it| *it != Ty::Error).collect();
        types.sort_unstable();
        types.dedup();
        match types[..] {
            [] => Ty::Error,
            [only] => only,
            _ => (self.common_class(&types))
                .or_else(|| join_callables(&types))
                .or_else(|| self.common_vector(&types))
                .or_else(|| self.common_protocol(&types))
                .unwrap_or(Ty::Object),
        }
    }

    fn common_class(&self, types: &[Ty]) -> Option<Ty> {
        let mut lineages = types.iter().map(|ty| match ty {
            Ty::Class(class) => Some(&**self.lineage(*class)),
            _ => None,
        });
        let first = lineages.next()??;
        let common = lineages.try_fold(first, |common, next| common.common_ancestor(next?));
        let is_broken = |ty: &Ty| matches!(ty, Ty::Class(it) if self.lineage(*it).is_broken);
        match common {
            Some(common) => Some(Ty::Class(common.name)),
            None => types.iter().any(is_broken).then_some(Ty::Error),
        }
    }

    fn common_vector(&self, types: &[Ty]) -> Option<Ty> {
        let elements = types.iter().map(|ty| match ty {
            Ty::Vector(element) => Some(**element),
            _ => None,
        });
        let elements: Vec<Ty> = elements.collect::<Option<_>>()?;
        let joined = self.join(elements.iter().copied());
        elements.iter().all(|&it| self.is_same(it, joined)).then(|| Ty::vector(joined))
    }

    fn common_protocol(&self, types: &[Ty]) -> Option<Ty> {
        let is_candidate = |ty: &Ty| ty.is_structural() && !matches!(ty, Ty::Callables(_));
        types
            .iter()
            .copied()
            .filter(is_candidate)
            .find(|&it| types.iter().all(|&ty| self.conforms(ty, it)))
    }

    /// Those of `types` that no other one is narrower than, in a stable order.
    pub(crate) fn most_specific(&self, types: impl IntoIterator<Item = Ty>) -> SmallVec<[Ty; 2]> {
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

/// While a signature among them is open, callables of one arity stay a set, so that a call can
/// still reach the parameters of each.
fn join_callables(types: &[Ty]) -> Option<Ty> {
    types.iter().find(|ty| matches!(ty, Ty::Callables(_)))?;
    let mut all = Vec::new();
    for ty in types {
        match ty {
            Ty::Callables(callables) => all.extend_from_slice(callables),
            Ty::Function(signature) => all.push(*signature),
            _ => return None,
        }
    }
    all.sort_unstable();
    all.dedup();
    let arity = all[0].params.len();
    all.iter().all(|it| it.params.len() == arity).then(|| Ty::Callables(Shared::new(all)))
}

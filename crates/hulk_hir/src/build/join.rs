//! The narrowest type that several types all conform to.

use smallvec::SmallVec;

use super::World;
use crate::interned::Interned;
use crate::ty::Ty;

impl World<'_> {
    /// The type of an `if` whose branches have `types`, in any order. The error type is passed over.
    ///
    /// It takes all at once, since with protocols among them joining two at a time can give another
    /// result: `A` and `B` join as `Object`, but with a protocol that both conform to they join as that.
    pub fn join(&self, types: impl IntoIterator<Item = Ty>) -> Ty {
        let mut types: SmallVec<[Ty; 4]> =
            types.into_iter().filter(|it| *it != Ty::Error).collect();
        types.dedup();
        match types[..] {
            [] => Ty::Error,
            [only] => only,
            _ if let Some(class) = self.common_class(&types) => class,
            _ => {
                types.sort_unstable();
                types.dedup();
                (join_callables(&types).or_else(|| self.common_vector(&types)))
                    .or_else(|| self.common_protocol(&types))
                    .unwrap_or(Ty::Object)
            }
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
}

/// During inference, functions with the same number of parameters join as the set of them all, if
/// any still has a slot. The arguments of a call can then flow into the parameters of each.
fn join_callables(types: &[Ty]) -> Option<Ty> {
    if !types.iter().any(|ty| matches!(ty, Ty::Callables(_))) {
        return None;
    }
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
    all.iter().all(|it| it.params.len() == arity).then(|| Ty::Callables(Interned::new(all)))
}

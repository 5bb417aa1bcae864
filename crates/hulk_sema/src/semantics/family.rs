//! Finds the *family* of a method: all those that must keep one name if any is renamed.
//!
//! An override goes with the method that it overrides. Conformance is structural, so a protocol's
//! method also goes with that of every type that conforms to the protocol, whether or not the program
//! ever uses the one as the other.
//!
//! ```text
//! protocol Shape { area(): Number; }     one family: Square conforms to Shape,
//! type Square { area() => 4; }           and Cube overrides Square
//! type Cube inherits Square { area() => 24; }
//! type Town { area() => "north"; }       a family of its own: it does not conform
//! ```
//!
//! So we search a graph. Its nodes are the types that have a method of that name, and an edge joins
//! two if one conforms to the other. Testing an edge takes as many steps as the shallower type nests
//! protocols. Two things keep that from making the search quadratic: it always goes on from the
//! shallowest type found so far, and [`Depths`] rules most deep pairs out without comparing them.

mod depths;

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use depths::Depths;
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::ty::Ty;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Identity, Occurrence, Semantics, Symbol};

/// Comparing with a protocol that nests no deeper than this is quicker than ruling it out.
const SHALLOW: u32 = 4;
/// Up to this depth, a debug build compares the pairs that were ruled out all the same.
const DEEPEST_VERIFIED: u32 = 32;

pub(super) struct Family<'a> {
    semantics: &'a Semantics<'a>,
    /// Each stands for itself and for all its overrides.
    originals: FxHashSet<Identity>,
    original_of: FxHashMap<Def, Def>,
}

/// A type that has a method of the name in question.
struct Owner {
    ty: Ty,
    original: Identity,
    /// How deeply it nests protocols. A class counts as deepest, as it may conform to any.
    depth: u32,
}

impl<'a> Family<'a> {
    /// `namesakes` are the occurrences of the method's name, which lead to the synthesised protocols.
    pub(super) fn of(
        semantics: &'a Semantics<'a>,
        method: Symbol,
        namesakes: &[Occurrence],
    ) -> Family<'a> {
        let mut family = Family {
            semantics,
            originals: FxHashSet::default(),
            original_of: FxHashMap::default(),
        };
        let mut depths = Depths::new(semantics.view.world());
        let owners = family.owners(method.name, namesakes, &mut depths);
        let start = family.original(method.identity);
        family.search(start, &owners, &mut depths);
        family
    }

    pub(super) fn contains(&mut self, method: Symbol) -> bool {
        let original = self.original(method.identity);
        self.originals.contains(&original)
    }

    /// The method that this one overrides, directly or not, and that overrides no other.
    fn original(&mut self, method: Identity) -> Identity {
        let Identity::Declared(mut def) = method else { return method };
        let mut overrides = Vec::new();
        while !self.original_of.contains_key(&def) {
            match self.semantics.view.world().overridden(def).found().and_then(|it| it.def) {
                Some(overridden) => overrides.push(std::mem::replace(&mut def, overridden)),
                None => _ = self.original_of.insert(def, def),
            }
        }
        let original = self.original_of[&def];
        self.original_of.extend(overrides.into_iter().map(|def| (def, original)));
        Identity::Declared(original)
    }

    /// The shallowest first.
    fn owners(
        &mut self,
        name: Name,
        namesakes: &[Occurrence],
        depths: &mut Depths<'_>,
    ) -> Vec<Owner> {
        let view = &self.semantics.view;
        let declared = view.declarations.defs().filter_map(|def| match def {
            Def::Type(name) => view.world().declared_type(name),
            _ => None,
        });
        let synthesised = namesakes.iter().filter_map(|it| match it.symbol.identity {
            Identity::Undeclared(ty @ Ty::Synthesised(_), _) => Some(ty),
            _ => None,
        });
        let mut owners = Vec::new();
        for ty in FxHashSet::from_iter(declared.chain(synthesised)) {
            let Some(method) = self.semantics.method(ty, name) else { continue };
            let depth = if ty.is_structural() { depths.nesting(ty) } else { u32::MAX };
            owners.push(Owner { ty, original: self.original(method.identity), depth });
        }
        owners.sort_by_key(|owner| owner.depth);
        owners
    }

    fn search(&mut self, start: Identity, owners: &[Owner], depths: &mut Depths<'_>) {
        let world = self.semantics.view.world();
        let mut conforms = |from: &Owner, to: &Owner| {
            if !to.ty.is_structural() {
                return false;
            }
            debug_assert!(
                to.depth > DEEPEST_VERIFIED
                    || depths.may_conform(from.ty, to.ty)
                    || !world.conforms(from.ty, to.ty),
                "a pair that conforms was ruled out"
            );
            (to.depth <= SHALLOW || depths.may_conform(from.ty, to.ty))
                && world.conforms(from.ty, to.ty)
        };
        let mut owners_of = FxHashMap::<Identity, Vec<usize>>::default();
        for (index, owner) in owners.iter().enumerate() {
            owners_of.entry(owner.original).or_default().push(index);
        }
        let protocols = owners.partition_point(|owner| owner.ty.is_structural());

        let mut unreached = BTreeSet::from_iter(0..owners.len());
        // Each reached owner, with the first of the others that it has not been compared with.
        let mut pending = BinaryHeap::new();
        let mut found = Some(start);
        loop {
            if let Some(original) = found.take() {
                self.originals.insert(original);
                for index in owners_of.remove(&original).unwrap_or_default() {
                    unreached.remove(&index);
                    pending.push(Reverse((index, 0)));
                }
            }
            let Some(Reverse((index, next))) = pending.pop() else { return };
            // No class conforms to another by its methods.
            let end = if index < protocols { owners.len() } else { protocols };
            let owner = &owners[index];
            let mut others = unreached.range(next..end).map(|&other| (other, &owners[other]));
            if let Some((at, other)) =
                others.find(|(_, it)| conforms(owner, it) || conforms(it, owner))
            {
                pending.push(Reverse((index, at + 1)));
                found = Some(other.original);
            }
        }
    }
}

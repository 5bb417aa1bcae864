//! A quick test that one type cannot conform to another, however deeply both nest.
//!
//! A type allows chains of calls, such as `x.next().next().size()`. A type that conforms to a protocol
//! allows every chain that the protocol does, and where one ends in `Number`, so does its own. So for
//! each method name and each primitive type, we note the first and the last step of any chain at which
//! it occurs. The conforming type's steps must span the protocol's.
//!
//! ```text
//! protocol One { f(): Number; }     `f` at step 1,        Number at step 2
//! protocol Two { f(): One; }        `f` at steps 1 to 2,  Number at step 3
//! ```
//!
//! `One` lacks `f` at step 2, and `Two` lacks `Number` at step 2, so neither conforms to the other.
//! Parameters are not followed.

use std::hash::BuildHasher;

use hulk_hir::build::{Lookup, World};
use hulk_hir::name::Name;
use hulk_hir::ty::{Shape, Ty};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The first three are the primitive types'. Names share the rest by their hash, which only lets a
/// few more pairs through.
const BUCKETS: usize = 32;

/// For each bucket, the first and the last step at which it occurs.
#[derive(Clone, Copy)]
struct Steps {
    first: [u32; BUCKETS],
    last: [u32; BUCKETS],
}

impl Steps {
    const NONE: Steps = Steps { first: [u32::MAX; BUCKETS], last: [0; BUCKETS] };
    const ANY: Steps = Steps { first: [1; BUCKETS], last: [u32::MAX; BUCKETS] };

    fn add_at_first_step(&mut self, bucket: usize) {
        (self.first[bucket], self.last[bucket]) = (1, self.last[bucket].max(1));
    }

    fn add_one_step_later(&mut self, result: &Steps) {
        for bucket in (0..BUCKETS).filter(|&bucket| result.last[bucket] > 0) {
            self.first[bucket] = self.first[bucket].min(result.first[bucket] + 1);
            self.last[bucket] = self.last[bucket].max(result.last[bucket].saturating_add(1));
        }
    }
}

/// The side of a comparison that a type is on. In doubt, we take a type to provide everything and to
/// require nothing, so that no pair is ruled out wrongly.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Provides,
    Requires,
}

pub(super) struct Depths<'a> {
    world: &'a World<'a>,
    known: FxHashMap<(Ty, Side), Steps>,
    /// Only a type whose methods an error has hidden may have a method of this name.
    impossible_method: Name,
}

impl<'a> Depths<'a> {
    pub(super) fn new(world: &'a World<'a>) -> Depths<'a> {
        Depths { world, known: FxHashMap::default(), impossible_method: Name::new("no method") }
    }

    /// The length of the longest chain that a protocol requires, without going round a cycle.
    pub(super) fn nesting(&mut self, protocol: Ty) -> u32 {
        self.steps(protocol, Side::Requires).last.into_iter().max().unwrap_or_default()
    }

    /// `false` only if `from` does not conform to `to`.
    pub(super) fn may_conform(&mut self, from: Ty, to: Ty) -> bool {
        let (has, needs) = (self.steps(from, Side::Provides), self.steps(to, Side::Requires));
        (0..BUCKETS).all(|it| has.first[it] <= needs.first[it] && has.last[it] >= needs.last[it])
    }

    fn steps(&mut self, ty: Ty, side: Side) -> Steps {
        if let Some(known) = self.known.get(&(ty, side)) {
            return *known;
        }
        let in_doubt = if side == Side::Provides { Steps::ANY } else { Steps::NONE };
        // A chain that comes back to `ty` meanwhile finds this.
        self.known.insert((ty, side), in_doubt);
        let mut steps = Steps::NONE;
        match ty {
            Ty::Number => steps.add_at_first_step(0),
            Ty::String => steps.add_at_first_step(1),
            Ty::Boolean => steps.add_at_first_step(2),
            _ if side == Side::Requires && !ty.is_structural() => {}
            _ if side == Side::Provides && self.has_unlisted_methods(ty) => return in_doubt,
            _ => {
                for (name, method) in self.world.requirements(ty) {
                    let hash = FxBuildHasher.hash_one(name.as_str()) as usize;
                    steps.add_at_first_step(3 + hash % (BUCKETS - 3));
                    let result = self.steps(self.world.ty(method.signature.result), side);
                    steps.add_one_step_later(&result);
                }
            }
        }
        self.known.insert((ty, side), steps);
        steps
    }

    /// Whether it may pass for having a method that `World::requirements` leaves out.
    fn has_unlisted_methods(&self, ty: Ty) -> bool {
        let mut names = self.world.method_names(ty).into_iter().chain([self.impossible_method]);
        matches!(ty, Ty::Synthesised(protocol) if protocol.shape == Shape::Vector)
            || names.any(|name| matches!(self.world.method(ty, name), Lookup::Unknowable))
    }
}

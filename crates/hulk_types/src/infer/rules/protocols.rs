//! What follows when a value is used as a protocol or as a function type.
//!
//! ```text
//! protocol Scalable { scale(by: Number): Object; }
//! type Square { scale(by) => ...; }
//! let s: Scalable = new Square() in ...
//! ```
//!
//! Nothing calls `Square.scale` by name, but whoever holds a `Scalable` may. So the use counts as a
//! call of each method of the protocol, and `by` is given a `Number`.
//!
//! That costs as much as the protocol has methods, at each use. For a very wide protocol a use
//! therefore only states that its type is an *implementer*, and the protocol's own summary makes the
//! calls, once for each type.

use std::borrow::Cow;

use hulk_hir::build::World;
use hulk_hir::collect::{Item, Site};
use hulk_hir::def::Def;
use hulk_hir::name::Name;
use hulk_hir::slot::{Part, Position, Slot};
use hulk_hir::ty::{Signature, Ty};

use super::Round;
use super::evaluate::Evaluator;
use super::fact::{Fact, Want};
use super::flow::Argument;

/// A protocol with more methods than this gathers its implementers.
const MOST_METHODS_CALLED_AT_EACH_USE: usize = 64;

fn is_very_wide(world: &World<'_>, protocol: Name) -> bool {
    world.protocol_methods(protocol).methods.len() > MOST_METHODS_CALLED_AT_EACH_USE
}

/// Whether `item` is a protocol that needs a summary, though it has no body.
pub(crate) fn gathers_implementers(world: &World<'_>, item: &Item) -> bool {
    let name = item.def.name();
    item.header.is_protocol()
        && world.declared_type(name) == Some(Ty::Protocol(name))
        && is_very_wide(world, name)
}

/// The slot that gathers them. It would be the result of the protocol's constructor, if it had one.
pub(crate) fn implementers_slot(protocol: Name) -> Slot {
    Slot::own(Def::Type(protocol), Position::Result)
}

pub(crate) fn is_implementers_slot(slot: Slot) -> bool {
    matches!((slot.def, slot.part), (Def::Type(_), Part::Own(Position::Result)))
}

impl<R: Round> Evaluator<'_, R> {
    /// A value of type `actual` goes where `expected` is wanted.
    pub(super) fn use_as(&mut self, actual: Ty, expected: Ty, site: Site) {
        if let (Ty::Vector(actual), Ty::Vector(expected)) = (actual, expected) {
            return self.use_as(*actual, *expected, site);
        }
        if actual == expected
            || !expected.is_structural()
            || !self.followed_uses.insert((actual, expected))
        {
            return;
        }
        if let Some(conformance) = self.world.remembered_conformance(actual, expected)
            && let Ty::Protocol(protocol) = expected
        {
            // Between annotated methods that fit, there is nothing to infer.
            if conformance.shortfall.is_none() && !conformance.has_met_slots {
                return;
            }
            if self.implementer.is_none() && is_very_wide(self.world, protocol) {
                return self.state(implementers_slot(protocol), Fact::Implementer(actual), site);
            }
        }
        self.call_required_methods(actual, expected, site);
    }

    pub(super) fn speak_for_implementers(&mut self, protocol: Name) {
        for want in self.round.read_wants(implementers_slot(protocol)).wants() {
            if let Want::Type(implementer) = want {
                self.implementer = Some(implementer);
                self.use_as(implementer, Ty::Protocol(protocol), Site::NAME);
            }
        }
        self.implementer = None;
    }

    fn call_required_methods(&mut self, actual: Ty, expected: Ty, site: Site) {
        let requirements: Vec<(Name, Cow<'_, Signature>)> = match expected {
            Ty::Callables(all) => {
                all.iter().map(|it| (Name::INVOKE, Cow::Borrowed(it.get()))).collect()
            }
            _ => (self.world.requirements(expected).into_iter())
                .map(|(name, method)| (name, method.signature))
                .collect(),
        };
        for (name, required) in requirements {
            match actual {
                Ty::Callables(all) if name == Name::INVOKE => {
                    for found in all.iter() {
                        self.implement(found, &required, site);
                    }
                }
                _ => match self.world.method(actual, name).found() {
                    Some(found) => self.implement(&found.signature, &required, site),
                    None => self.mark_as_error([required.result], site),
                },
            }
        }
    }

    /// A call of `required` will run `found`. Arguments go from the first to the second, and the
    /// result comes back.
    fn implement(&mut self, found: &Signature, required: &Signature, site: Site) {
        if found.params.len() != required.params.len() {
            return self.mark_as_error(found.params.iter().copied().chain([required.result]), site);
        }
        for (&found, &required) in found.params.iter().zip(&required.params) {
            self.pass(Argument::Source(required, site), found);
        }
        self.pass(Argument::Source(found.result, site), required.result);
    }
}

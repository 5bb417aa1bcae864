//! The ancestors of a type or protocol, and the methods that it inherits from them.

use std::sync::Arc;

use hulk_source::Db;
use rustc_hash::FxHashSet;

use super::{Entry, World};
use crate::collect::Header;
use crate::def::Def;
use crate::name::{Name, NameSet};
use crate::ty::Ty;

/// A type with its ancestors. Subtypes share the chain, so a deep hierarchy takes linear space.
#[derive(Debug, PartialEq, Eq)]
pub struct Lineage {
    pub name: Name,
    pub parent: Option<Arc<Lineage>>,
    depth: u32,
    /// An ancestor is undefined, invalid, unfinished or in a cycle. Nothing that the type seems to lack
    /// is then reported, since it might have been inherited.
    pub is_broken: bool,
}

impl Lineage {
    /// The type itself, then its parent, and so on. `Object` is left out.
    pub fn ancestors(&self) -> impl Iterator<Item = &Lineage> {
        std::iter::successors(Some(self), |lineage| lineage.parent.as_deref())
    }

    pub(crate) fn descends_from(&self, ancestor: Name) -> bool {
        self.ancestors().any(|lineage| lineage.name == ancestor)
    }

    pub fn common_ancestor<'a>(&'a self, other: &'a Lineage) -> Option<&'a Lineage> {
        let depth = self.depth.min(other.depth);
        let level = |it: &'a Lineage| it.ancestors().skip((it.depth - depth) as usize);
        level(self).zip(level(other)).find(|(a, b)| a.name == b.name).map(|(found, _)| found)
    }
}

#[salsa::tracked]
pub(super) fn lineage(db: &dyn Db, entry: Entry) -> Arc<Lineage> {
    let world = World::new(db, entry.index(db));
    let name = entry.def(db).name();
    let written = entry.declared(db).header().and_then(|header| header.parents().first());
    let is_unfinished =
        matches!(entry.declared(db).header(), Some(Header::Type(it)) if it.is_unfinished);
    let root = |is_broken| Lineage { name, parent: None, depth: 0, is_broken };
    Arc::new(match written.map(|&parent| world.type_named(parent)) {
        None | Some(Some(Ty::Object)) => root(is_unfinished),
        Some(Some(Ty::Class(parent))) if entry.cycle(db).is_none() => {
            let parent = Arc::clone(world.lineage(parent));
            Lineage {
                name,
                depth: parent.depth + 1,
                is_broken: parent.is_broken || is_unfinished,
                parent: Some(parent),
            }
        }
        Some(_) => root(true),
    })
}

/// The methods of each type in a [`Lineage`]. It is a query of its own so that a new method leaves
/// the lineage equal, and what only tested for a subtype need not run again.
#[derive(Debug, PartialEq, Eq)]
struct MethodChain {
    owner: Name,
    methods: NameSet,
    parent: Option<Arc<MethodChain>>,
}

#[salsa::tracked]
fn method_chain(db: &dyn Db, entry: Entry) -> Arc<MethodChain> {
    let parent = lineage(db, entry).parent.as_ref().map(|parent| {
        Arc::clone(method_chain(db, entry.index(db).entry(db, Def::Type(parent.name))))
    });
    Arc::new(MethodChain {
        owner: entry.def(db).name(),
        methods: entry.methods(db).clone(),
        parent,
    })
}

#[salsa::interned(revisions = usize::MAX)]
pub(super) struct MethodOfType<'db> {
    #[returns(copy)]
    class: Entry,
    #[returns(copy)]
    method: Name,
}

/// The nearest type, from the given one up, that declares the method.
#[salsa::tracked(returns(copy))]
pub(super) fn method_owner<'db>(db: &'db dyn Db, wanted: MethodOfType<'db>) -> Option<Name> {
    let (entry, method) = (wanted.class(db), wanted.method(db));
    std::iter::successors(Some(&**method_chain(db, entry)), |chain| chain.parent.as_deref())
        .find(|chain| chain.methods.contains(method))
        .map(|chain| chain.owner)
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct ProtocolMethods {
    /// Each method's name and the protocol that declares it, in alphabetical order. A restated
    /// method is the restatement; one that two parents bring is here twice.
    pub methods: Vec<(Name, Name)>,
    /// A parent is undefined, invalid or in a cycle, so there may be more methods than these.
    pub is_broken: bool,
}

#[salsa::tracked]
pub(super) fn protocol_methods(db: &dyn Db, entry: Entry) -> ProtocolMethods {
    let world = World::new(db, entry.index(db));
    let (protocol, own) = (entry.def(db).name(), entry.methods(db));
    let mut methods: FxHashSet<_> = own.iter().map(|name| (name, protocol)).collect();
    let mut is_broken = false;
    for &parent in entry.declared(db).header().map_or(&[][..], Header::parents) {
        match world.type_named(parent) {
            Some(Ty::Protocol(parent)) if entry.cycle(db).is_none() => {
                let inherited = world.protocol_methods(parent);
                is_broken |= inherited.is_broken;
                let kept = inherited.methods.iter().filter(|it| !own.contains(it.0));
                methods.extend(kept);
            }
            _ => is_broken = true,
        }
    }
    let mut methods: Vec<_> = methods.into_iter().collect();
    methods.sort_unstable();
    ProtocolMethods { methods, is_broken }
}

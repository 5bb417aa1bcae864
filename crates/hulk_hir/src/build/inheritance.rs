//! The inheritance graph seen from above: the subtypes of each type, and the cycles among them.
//!
//! A header names only the parents. But when a type changes, it is its subtypes that change with it.

use std::sync::Arc;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Declared;
use crate::collect::Header;
use crate::name::Name;

/// Protocols that extend others are in it too.
#[derive(Default)]
pub(super) struct Inheritance {
    /// By the parent's name, whether or not that is declared.
    subtypes: FxHashMap<Name, FxHashSet<Name>>,
}

impl Inheritance {
    /// Records that the declaration of the type `name` has gone from `old` to `new`.
    pub(super) fn update(&mut self, name: Name, old: &Declared, new: &Declared) {
        for &parent in old.parents() {
            self.subtypes.entry(parent).or_default().remove(&name);
        }
        for &parent in new.parents() {
            self.subtypes.entry(parent).or_default().insert(name);
        }
    }

    /// The direct ones, in no order.
    pub(super) fn subtypes(&self, parent: Name) -> impl Iterator<Item = Name> {
        self.subtypes.get(&parent).into_iter().flatten().copied()
    }

    /// Every type that has a parent.
    pub(super) fn all_subtypes(&self) -> FxHashSet<Name> {
        self.subtypes.values().flatten().copied().collect()
    }

    pub(super) fn add_descendants(&self, types: &mut FxHashSet<Name>) {
        let mut pending: Vec<Name> = types.iter().copied().collect();
        while let Some(parent) = pending.pop() {
            pending.extend(self.subtypes(parent).filter(|&subtype| types.insert(subtype)));
        }
    }
}

/// Maps each of `types` that is on a cycle to all the members of that cycle, in alphabetical order.
///
/// `types` must include their own descendants. A cycle is then wholly among them or not at all.
pub(super) fn cycles_among<'a>(
    types: &FxHashSet<Name>,
    header_of: impl Fn(Name) -> Option<&'a Header>,
) -> FxHashMap<Name, Arc<[Name]>> {
    let mut graph = DiGraphMap::<Name, (), FxBuildHasher>::default();
    for (&subtype, header) in types.iter().filter_map(|it| Some((it, header_of(*it)?))) {
        for &parent in header.parents().iter().filter(|parent| types.contains(parent)) {
            // A parent of the wrong kind is an error of its own, and is not followed.
            if header_of(parent).is_some_and(|it| it.is_protocol() == header.is_protocol()) {
                graph.add_edge(subtype, parent, ());
            }
        }
    }
    let mut cycles = FxHashMap::default();
    for mut members in kosaraju_scc(&graph) {
        if members.len() > 1 || graph.contains_edge(members[0], members[0]) {
            members.sort_unstable();
            let members: Arc<[Name]> = members.into();
            cycles.extend(members.iter().map(|&name| (name, Arc::clone(&members))));
        }
    }
    cycles
}

//! A set of names as a tree of their letters, in lower case.
//!
//! Names with the same start share a path, so a search can rule out all of them at once:
//!
//! ```text
//! ┬ a ─ r ┬ e ─ a    area, Area
//! │       └ m        arm
//! └ s ─ u ─ m        sum
//! ```
//!
//! To find the names within one edit of `aera`, we go down the tree with one row of the usual
//! edit-distance table for each letter. At `su` every cell of the row is above 1 already, so nothing
//! below it is looked at.

use hulk_hir::name::Name;
use hulk_source::tolerated_distance;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type NodeId = u32;

const ROOT: NodeId = 0;

pub(crate) struct Trie {
    nodes: Vec<Node>,
    /// The names that end at a node, in alphabetical order. They differ only in letter case.
    names: FxHashMap<NodeId, SmallVec<[Name; 1]>>,
}

struct Node {
    letter: char,
    first_child: Option<NodeId>,
    /// Siblings are in alphabetical order.
    next_sibling: Option<NodeId>,
}

impl Default for Trie {
    fn default() -> Trie {
        let root = Node { letter: '\0', first_child: None, next_sibling: None };
        Trie { nodes: vec![root], names: FxHashMap::default() }
    }
}

fn letters(text: &str) -> impl Iterator<Item = char> {
    text.chars().flat_map(char::to_lowercase)
}

impl Trie {
    pub(crate) fn insert(&mut self, name: Name) {
        let node = letters(name.as_str()).fold(ROOT, |node, letter| self.add_child(node, letter));
        let names = self.names.entry(node).or_default();
        if let Err(position) = names.binary_search(&name) {
            names.insert(position, name);
        }
    }

    /// Its nodes stay, as the name is likely to be typed again.
    pub(crate) fn remove(&mut self, name: Name) {
        if let Some(names) = self.find(name.as_str()).and_then(|node| self.names.get_mut(&node)) {
            names.retain(|it| *it != name);
        }
    }

    /// In any letter case, and in alphabetical order.
    pub(crate) fn starting_with(&self, prefix: &str) -> impl Iterator<Item = Name> + use<'_> {
        let start = self.find(prefix);
        let mut pending = Vec::from_iter(start);
        let preorder = std::iter::from_fn(move || {
            let id = pending.pop()?;
            pending.extend(self.node(id).next_sibling.filter(|_| Some(id) != start));
            pending.extend(self.node(id).first_child);
            Some(id)
        });
        preorder.flat_map(|node| self.names_at(node))
    }

    /// Some names among which is the one that [`hulk_source::closest_name`] would choose of all.
    pub(crate) fn candidates_for(&self, wrong: Name) -> Vec<Name> {
        let Some(tolerated) = tolerated_distance(wrong.as_str()) else { return Vec::new() };
        let wanted: Vec<char> = letters(wrong.as_str()).collect();
        // Most slips are of one or two edits, and a narrow search is far quicker than a wide one.
        let mut bounds = vec![1.min(tolerated), 2.min(tolerated), tolerated];
        bounds.dedup();
        for bound in bounds {
            let (path, table) = (Vec::new(), (0..=wanted.len()).collect());
            let mut search = Search {
                trie: self,
                wrong,
                wanted: &wanted,
                bound,
                path,
                table,
                found: Vec::new(),
            };
            search.visit_children(ROOT);
            if !search.found.is_empty() {
                return search.found;
            }
        }
        Vec::new()
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    fn names_at(&self, node: NodeId) -> impl Iterator<Item = Name> {
        self.names.get(&node).into_iter().flatten().copied()
    }

    fn children(&self, parent: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self.node(parent).first_child, |&id| self.node(id).next_sibling)
    }

    fn find(&self, text: &str) -> Option<NodeId> {
        letters(text).try_fold(ROOT, |node, letter| {
            self.children(node).find(|&child| self.node(child).letter == letter)
        })
    }

    /// Returns the child for `letter`, which may have been there before.
    fn add_child(&mut self, parent: NodeId, letter: char) -> NodeId {
        let before = self.children(parent).take_while(|&it| self.node(it).letter <= letter).last();
        let new = self.nodes.len() as NodeId;
        let link = match before {
            Some(child) if self.node(child).letter == letter => return child,
            Some(child) => &mut self.nodes[child as usize].next_sibling,
            None => &mut self.nodes[parent as usize].first_child,
        };
        let next_sibling = link.replace(new);
        self.nodes.push(Node { letter, first_child: None, next_sibling });
        new
    }
}

/// A search for the names that are at most `bound` edits from `wrong`.
struct Search<'a> {
    trie: &'a Trie,
    wrong: Name,
    /// The letters of `wrong`.
    wanted: &'a [char],
    /// It narrows to the distance of the closest name so far.
    bound: usize,
    /// The letters from the root to the current node.
    path: Vec<char>,
    /// Row by row, the distance from each prefix of `path` to each prefix of `wanted`.
    table: Vec<usize>,
    found: Vec<Name>,
}

impl Search<'_> {
    fn visit_children(&mut self, parent: NodeId) {
        let (trie, row_start) = (self.trie, self.table.len());
        for child in trie.children(parent) {
            self.push_row(trie.node(child).letter);
            let row = &self.table[row_start..];
            let (distance, least) = (row[row.len() - 1], row.iter().copied().min());
            if distance <= self.bound {
                for name in trie.names_at(child).filter(|name| *name != self.wrong) {
                    self.found.push(name);
                    self.bound = distance;
                }
            }
            if least.is_some_and(|least| least <= self.bound) {
                self.visit_children(child);
            }
            self.table.truncate(row_start);
            self.path.pop();
        }
    }

    /// An edit inserts, deletes or replaces a letter, or swaps two neighbours.
    fn push_row(&mut self, letter: char) {
        let (width, previous) = (self.wanted.len() + 1, self.path.last().copied());
        self.path.push(letter);
        self.table.push(self.path.len());
        for (column, &wanted) in self.wanted.iter().enumerate() {
            let (table, here) = (&self.table, self.table.len());
            let replaced = table[here - width - 1] + usize::from(wanted != letter);
            let mut distance = replaced.min(table[here - width] + 1).min(table[here - 1] + 1);
            if column > 0 && previous == Some(wanted) && self.wanted[column - 1] == letter {
                distance = distance.min(table[here - 2 * width - 2] + 1);
            }
            self.table.push(distance);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;
    use hulk_hir::name::Name;
    use hulk_source::closest_name;
    use hulk_testing::for_each_seed;

    use super::Trie;

    /// Over few letters, so that names are often close to each other.
    fn random_name(rng: &mut Rng) -> Name {
        let letters = (0..rng.usize(1..13)).filter_map(|_| rng.choice(['a', 'b', 'A', 'ñ', '1']));
        Name::new(&letters.collect::<String>())
    }

    #[test]
    fn property_searches_find_what_a_scan_of_all_names_does() {
        for_each_seed(5, |rng| {
            let (mut trie, mut all) = (Trie::default(), BTreeSet::new());
            for _ in 0..150 {
                let name = random_name(rng);
                let closest = |names: Vec<Name>| {
                    closest_name(name.as_str(), names.into_iter().map(Name::as_str))
                };
                let scanned = closest(all.iter().copied().collect());
                assert_eq!(closest(trie.candidates_for(name)), scanned, "for {name}");

                let prefix: String = name.as_str().chars().take(rng.usize(..3)).collect();
                let lower = |name: &Name| name.as_str().to_lowercase();
                let mut expected: Vec<Name> = all.iter().copied().collect();
                expected.retain(|it| lower(it).starts_with(&prefix.to_lowercase()));
                expected.sort_by_key(lower);
                assert_eq!(trie.starting_with(&prefix).collect::<Vec<_>>(), expected);

                trie.insert(name);
                all.insert(name);
                if let Some(gone) = rng.choice(&all).copied().filter(|_| rng.u8(..4) == 0) {
                    trie.remove(gone);
                    all.remove(&gone);
                }
            }
        });
    }
}

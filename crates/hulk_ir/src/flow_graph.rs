//! The edges between a function's blocks, and which blocks dominate which.

use std::ops::Range;

use smallvec::SmallVec;

use crate::{BlockId, Function};

pub struct FlowGraph {
    /// For each block, the source of each edge into it, and that edge's position in its source.
    pub predecessors: Vec<SmallVec<[(BlockId, usize); 2]>>,
}

impl FlowGraph {
    pub fn new(function: &Function) -> FlowGraph {
        let mut predecessors = vec![SmallVec::new(); function.blocks.len()];
        for block in function.block_ids() {
            for (position, edge) in function.blocks[block].terminator.edges().iter().enumerate() {
                predecessors[edge.target].push((block, position));
            }
        }
        FlowGraph { predecessors }
    }
}

/// The reachable blocks, each before its successors except along a loop's way back. The first edge
/// of a branch is laid out first.
pub(crate) fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let mut order = Vec::with_capacity(function.blocks.len());
    let mut seen = vec![false; function.blocks.len()];
    let mut stack = vec![(BlockId::ENTRY, 0)];
    seen[BlockId::ENTRY] = true;
    while let Some((block, visited)) = stack.pop() {
        match function.blocks[block].terminator.edges().iter().rev().nth(visited) {
            Some(edge) => {
                stack.push((block, visited + 1));
                if !std::mem::replace(&mut seen[edge.target], true) {
                    stack.push((edge.target, 0));
                }
            }
            None => order.push(block),
        }
    }
    order.reverse();
    order
}

/// The dominator tree of a function whose blocks are in order: see [`Function::blocks`].
pub struct Dominators {
    parent: Vec<BlockId>,
    subtrees: Vec<Subtree>,
}

/// A block's position in a preorder walk of the tree, and how many blocks it dominates.
#[derive(Clone, Copy)]
struct Subtree {
    start: u32,
    size: u32,
}

impl Dominators {
    pub fn new(graph: &FlowGraph) -> Dominators {
        let parent = nearest_dominators(graph);
        Dominators { subtrees: number_subtrees(&parent), parent }
    }

    /// The nearest other block that every path to `block` passes; the entry for the entry.
    pub fn parent(&self, block: BlockId) -> BlockId {
        self.parent[block]
    }

    /// The positions, in a preorder walk of the tree, of a block and of those that it dominates.
    pub(crate) fn subtree(&self, block: BlockId) -> Range<u32> {
        let Subtree { start, size } = self.subtrees[block];
        start..start + size
    }

    /// For each block, the joins where its dominance ends.
    pub(crate) fn frontiers(&self, graph: &FlowGraph) -> Vec<SmallVec<[BlockId; 2]>> {
        let mut frontiers = vec![SmallVec::new(); self.parent.len()];
        for join in BlockId::all(self.parent.len()) {
            for &(mut block, _) in &graph.predecessors[join] {
                while block != self.parent[join] && frontiers[block].last() != Some(&join) {
                    frontiers[block].push(join);
                    block = self.parent[block];
                }
            }
        }
        frontiers
    }

    /// Whether every path to `block` passes `ancestor`. A block dominates itself.
    pub fn dominates(&self, ancestor: BlockId, block: BlockId) -> bool {
        let Subtree { start, size } = self.subtrees[ancestor];
        self.subtrees[block].start.wrapping_sub(start) < size
    }
}

/// By the iteration of Cooper, Harvey and Kennedy.
fn nearest_dominators(graph: &FlowGraph) -> Vec<BlockId> {
    let count = graph.predecessors.len();
    let mut parent = vec![BlockId::ENTRY; count];
    let (mut first_round, mut changed) = (true, true);
    while std::mem::take(&mut changed) {
        for block in BlockId::all(count).skip(1) {
            // From the last source to the first, a long `elif` chain is climbed only once.
            let sources = graph.predecessors[block].iter().rev().map(|&(source, _)| source);
            let known = sources.filter(|&source| !first_round || source < block);
            let common = known.reduce(|mut left, mut right| {
                while left != right {
                    let later = if left > right { &mut left } else { &mut right };
                    *later = parent[*later];
                }
                left
            });
            let common = common.unwrap_or(BlockId::ENTRY);
            changed |= std::mem::replace(&mut parent[block], common) != common;
        }
        first_round = false;
    }
    parent
}

/// A block stands after its parent, so sizes add up backward and positions are dealt out forward.
fn number_subtrees(parents: &[BlockId]) -> Vec<Subtree> {
    let mut subtrees = vec![Subtree { start: 0, size: 1 }; parents.len()];
    for (block, &parent) in parents.iter().enumerate().skip(1).rev() {
        subtrees[parent].size += subtrees[block].size;
    }
    let mut next_child = vec![1; parents.len()];
    for (block, &parent) in parents.iter().enumerate().skip(1) {
        subtrees[block].start = next_child[parent];
        next_child[parent] += subtrees[block].size;
        next_child[block] = subtrees[block].start + 1;
    }
    subtrees
}

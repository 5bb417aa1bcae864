//! Which loop each block is in. A loop is named by its header, the one block that enters it.

use crate::{BlockId, Dominators, FlowGraph, Function};

/// The shape of a function's control flow.
pub(super) struct Loops {
    pub(super) graph: FlowGraph,
    pub(super) dominators: Dominators,
    innermost: Vec<Option<BlockId>>,
    /// For a header, the loop around its own.
    outer: Vec<Option<BlockId>>,
}

impl Loops {
    pub(super) fn new(function: &Function) -> Loops {
        let graph = FlowGraph::new(function);
        let dominators = Dominators::new(&graph);
        let count = function.blocks.len();
        let (mut innermost, mut outer) = (vec![None; count], vec![None; count]);
        // Leads from a block toward the outermost loop found around it so far.
        let mut around: Vec<BlockId> = function.block_ids().collect();
        let sources = |block: BlockId| graph.predecessors[block].iter().map(|&(source, _)| source);
        let mut pending = Vec::new();
        for header in function.block_ids().rev() {
            pending.extend(sources(header).filter(|&source| source >= header));
            if !pending.is_empty() {
                innermost[header] = Some(header);
            }
            while let Some(mut block) = pending.pop() {
                while around[block] != block {
                    around[block] = around[around[block]];
                    block = around[block];
                }
                if block != header {
                    match innermost[block] {
                        // It is the header of an inner loop.
                        Some(_) => outer[block] = Some(header),
                        None => innermost[block] = Some(header),
                    }
                    around[block] = header;
                    pending.extend(sources(block));
                }
            }
        }
        Loops { graph, dominators, innermost, outer }
    }

    pub(super) fn innermost(&self, block: BlockId) -> Option<BlockId> {
        self.innermost[block]
    }

    pub(super) fn outer(&self, header: BlockId) -> Option<BlockId> {
        self.outer[header]
    }

    /// The edges into a block from itself or a later one.
    pub(super) fn back_edges(&self, block: BlockId) -> impl Iterator<Item = (BlockId, usize)> {
        self.graph.predecessors[block].iter().copied().filter(move |&(source, _)| source >= block)
    }

    pub(super) fn is_header(&self, block: BlockId) -> bool {
        self.innermost[block] == Some(block)
    }
}

pub(super) fn has_loops(function: &Function) -> bool {
    let goes_back =
        |id: BlockId| function.blocks[id].terminator.edges().iter().any(|edge| edge.target <= id);
    function.block_ids().any(goes_back)
}

/// Whether each block is in a loop.
pub(super) fn looping_blocks(function: &Function) -> Vec<bool> {
    if !has_loops(function) {
        return vec![false; function.blocks.len()];
    }
    Loops::new(function).innermost.iter().map(Option::is_some).collect()
}

//! A function's loops. Each has one way in, its *header*, which stands before its other blocks.

use hulk_ir::{BlockId, FlowGraph};

pub(super) struct Loops {
    /// For each block, the header of the innermost loop that it is in.
    innermost: Vec<Option<BlockId>>,
    /// For each header, that of the loop around its own.
    parents: Vec<Option<BlockId>>,
}

impl Loops {
    pub(super) fn new(graph: &FlowGraph) -> Loops {
        let count = graph.predecessors.len();
        let mut loops = Loops { innermost: vec![None; count], parents: vec![None; count] };
        let sources = |block: BlockId| graph.predecessors[block].iter().map(|&(source, _)| source);
        // Inner loops first, each by a walk back from the edges that close it.
        for header in BlockId::all(count).rev() {
            let mut pending: Vec<BlockId> =
                sources(header).filter(|&from| from >= header).collect();
            if !pending.is_empty() {
                loops.innermost[header] = Some(header);
            }
            while let Some(block) = pending.pop() {
                match loops.around(block).last() {
                    None => {
                        loops.innermost[block] = Some(header);
                        pending.extend(sources(block));
                    }
                    Some(inner) if inner != header => {
                        loops.parents[inner] = Some(header);
                        pending.extend(sources(inner));
                    }
                    Some(_) => {}
                }
            }
        }
        loops
    }

    /// The headers of the loops that a block is in, innermost first.
    pub(super) fn around(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        std::iter::successors(self.innermost[block], |&header| self.parents[header])
    }

    pub(super) fn is_header(&self, block: BlockId) -> bool {
        self.innermost[block] == Some(block)
    }

    /// Whether an edge leaves the innermost loop that it starts in.
    pub(super) fn is_exit(&self, from: BlockId, to: BlockId) -> bool {
        let Some(own) = self.innermost[from] else { return false };
        self.around(to).find(|&header| header <= own) != Some(own)
    }

    /// The outermost loop around `user` that `definition`, which dominates it, is not in.
    pub(super) fn entered_between(&self, definition: BlockId, user: BlockId) -> Option<BlockId> {
        self.around(user).take_while(|&header| header > definition).last()
    }
}

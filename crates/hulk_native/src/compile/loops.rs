//! Where a function's loops are, as stretches of its blocks, which stand in reverse postorder.

use hulk_ir::{BlockId, Function};

pub(super) struct Loops {
    /// For each block, the last block of the outermost loop that it is in.
    ends: Vec<Option<BlockId>>,
    /// For each block, how many loops start at it or before it.
    started: Vec<u32>,
}

impl Loops {
    pub(super) fn new(function: &Function) -> Loops {
        let mut ends = vec![None; function.blocks.len()];
        for block in function.block_ids() {
            for edge in function.blocks[block].terminator.edges() {
                if edge.target <= block {
                    ends[edge.target] = Some(block);
                }
            }
        }
        let mut started = Vec::with_capacity(ends.len());
        let (mut count, mut open) = (0, None);
        for block in function.block_ids() {
            count += u32::from(ends[block].is_some());
            started.push(count);
            open = ends[block].max(open.filter(|&end| end >= block));
            ends[block] = open;
        }
        // Loops that overlap count as one.
        for block in (1..ends.len()).rev() {
            if ends[block - 1].is_some_and(|end| end.index() >= block) {
                ends[block - 1] = ends[block];
            }
        }
        Loops { ends, started }
    }

    pub(super) fn end_around(&self, block: BlockId) -> Option<BlockId> {
        self.ends[block]
    }

    /// Whether a loop starts after the block `after`, and no later than `up_to`.
    pub(super) fn start_between(&self, after: BlockId, up_to: BlockId) -> bool {
        self.started[up_to] > self.started[after]
    }

    /// Whether an edge leads back to the block.
    pub(super) fn starts_at(&self, block: BlockId) -> bool {
        block != BlockId::ENTRY && self.start_between(BlockId(block.0 - 1), block)
    }
}

//! Sends an edge past a branch whose condition that edge supplies as a constant. That is what `&`
//! and `|` in a condition look like, and an inlined function that returns true or false.

use super::duplicate::Duplicator;
use crate::{BlockId, Constant, FlowGraph, Function, Instruction, Operation, Terminator};

/// The most instructions before the branch, all of which are copied.
const LONGEST_BLOCK: usize = 4;

/// The position of the parameter that a block branches on.
fn deciding_parameter(function: &Function, id: BlockId) -> Option<usize> {
    let block = &function.blocks[id];
    let Terminator::Branch(condition, _) = block.terminator else { return None };
    let position = block.parameters.iter().position(|&parameter| parameter == condition);
    position.filter(|_| id != BlockId::ENTRY && block.instructions.len() <= LONGEST_BLOCK)
}

pub(super) fn thread_jumps(function: &mut Function) -> bool {
    if !function.block_ids().any(|block| deciding_parameter(function, block).is_some()) {
        return false;
    }
    let truth = |definition: Option<&Instruction>| match definition?.operation {
        Operation::Constant(Constant::Bool(truth)) => Some(truth),
        _ => None,
    };
    let truths: Vec<Option<bool>> = function.definitions().into_iter().map(truth).collect();
    let (mut graph, count) = (FlowGraph::new(function), function.blocks.len());
    // Passing a loop's header would give the loop a second way in.
    let is_header =
        |block: BlockId| graph.predecessors[block].iter().any(|&(from, _)| from >= block);
    let candidates: Vec<BlockId> =
        function.block_ids().filter(|&block| !is_header(block)).collect();
    let mut duplicator = Duplicator::default();
    for block in candidates {
        let Some(position) = deciding_parameter(function, block) else { continue };
        let mut copies = [None; 2];
        for (source, edge) in std::mem::take(&mut graph.predecessors[block]) {
            let argument = function.edge((source, edge)).arguments[position];
            let Some(truth) = truths.get(argument.index()).copied().flatten() else { continue };
            let taken = usize::from(!truth);
            let copy = *copies[taken].get_or_insert_with(|| {
                let copy = duplicator.copy(function, block);
                let onward = function.edge((copy, taken)).clone();
                graph.predecessors[onward.target].push((copy, 0));
                function.blocks[copy].terminator = Terminator::Jump(onward);
                copy
            });
            function.blocks[source].terminator.edges_mut()[edge].target = copy;
        }
    }
    let changed = function.blocks.len() > count;
    if changed {
        duplicator.finish(function);
    }
    changed
}

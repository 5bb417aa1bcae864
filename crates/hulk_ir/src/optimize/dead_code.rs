//! Removes the instructions and block parameters that nothing needs.
//!
//! Allocations stay. A loop that only builds an ever longer list must still fill the heap.

use crate::simplify_flow::retain_parameters;
use crate::{BlockId, Effect, FlowGraph, Function, Instruction, Value};

fn is_removable(instruction: &Instruction) -> bool {
    matches!(instruction.operation.effect(), Effect::Pure | Effect::Reads)
}

pub(super) fn remove_dead_code(function: &mut Function) {
    let (graph, definitions) = (FlowGraph::new(function), function.definitions());
    let mut homes: Vec<(BlockId, usize)> = vec![(BlockId::ENTRY, 0); function.types.len()];
    let mut pending: Vec<Value> = function.parameters().to_vec();
    for (id, block) in function.block_ids().zip(&function.blocks) {
        for (position, &parameter) in block.parameters.iter().enumerate() {
            homes[parameter] = (id, position);
        }
        let kept = block.instructions.iter().filter(|instruction| !is_removable(instruction));
        pending.extend(kept.flat_map(|instruction| &instruction.operands));
        pending.extend(block.terminator.operand());
    }
    let mut is_live = vec![false; function.types.len()];
    while let Some(value) = pending.pop() {
        if std::mem::replace(&mut is_live[value], true) {
            continue;
        }
        match definitions[value] {
            Some(instruction) => pending.extend(&instruction.operands),
            None => {
                let (block, position) = homes[value];
                let incoming = graph.predecessors[block].iter();
                pending.extend(incoming.map(|&edge| function.edge(edge).arguments[position]));
            }
        }
    }
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| {
            !is_removable(instruction) || instruction.result.is_some_and(|result| is_live[result])
        });
    }
    retain_parameters(function, |parameter| is_live[parameter]);
}

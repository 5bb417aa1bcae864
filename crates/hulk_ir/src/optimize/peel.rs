//! Copies the first pass of a loop out in front of it. Whatever does not change between passes is
//! then already computed, loaded or checked, and `simplify` drops it from the loop.
//!
//! Unlike hoisting, this runs nothing that the program would not, and keeps errors in their order.

use rustc_hash::FxHashMap;

use super::Context;
use super::duplicate::Duplicator;
use super::loops::{Loops, has_loops};
use super::memory::Places;
use crate::{BlockId, Effect, Function, Operation};

/// In a larger loop, what is saved is a small part of a pass.
const LARGEST_LOOP: usize = 80;

pub(super) fn peel_loops(context: &Context, function: &mut Function) -> bool {
    if !has_loops(function) {
        return false;
    }
    let loops = Loops::new(function);
    let written = Places::written_in_loops(context, function, &loops);
    let mut bodies = vec![Vec::new(); function.blocks.len()];
    let mut loop_of_value = vec![None; function.types.len()];
    for block in function.block_ids() {
        let Some(header) = loops.innermost(block) else { continue };
        bodies[header].push(block);
        function.blocks[block].definitions().for_each(|value| loop_of_value[value] = Some(header));
    }
    // Only innermost loops are peeled.
    for outer in function.block_ids().filter_map(|block| loops.outer(block)) {
        bodies[outer].clear();
    }

    let has_invariant = |header: BlockId| {
        let always_runs = |&&block: &&BlockId| {
            loops.back_edges(header).all(|(latch, _)| loops.dominators.dominates(block, latch))
        };
        let blocks = bodies[header].iter().filter(always_runs);
        blocks.flat_map(|&block| &function.blocks[block].instructions).any(|instruction| {
            let operation = instruction.operation;
            let is_stable =
                operation.effect() == Effect::Reads && !written[header].changes(operation);
            // A class is tested as quickly as the result of the test.
            (is_stable || context.is_repeatable(operation))
                && !matches!(operation, Operation::HasClass(_))
                && instruction
                    .operands
                    .iter()
                    .all(|&operand| loop_of_value[operand] != Some(header))
        })
    };
    let size = |header: BlockId| -> usize {
        bodies[header].iter().map(|&block| 1 + function.blocks[block].instructions.len()).sum()
    };
    let is_chosen = |&header: &BlockId| size(header) <= LARGEST_LOOP && has_invariant(header);
    let chosen: Vec<BlockId> = function.block_ids().filter(is_chosen).collect();
    if chosen.is_empty() {
        return false;
    }

    let mut duplicator = Duplicator::default();
    // A loop may leave straight to the header of the next, so the later one is peeled first.
    for &header in chosen.iter().rev() {
        peel(function, &mut duplicator, &loops, header, &bodies[header]);
    }
    duplicator.finish(function);
    true
}

fn peel(
    function: &mut Function,
    duplicator: &mut Duplicator,
    loops: &Loops,
    header: BlockId,
    body: &[BlockId],
) {
    let copies: FxHashMap<BlockId, BlockId> =
        body.iter().map(|&block| (block, duplicator.copy(function, block))).collect();
    for &copy in copies.values() {
        let edges = function.blocks[copy].terminator.edges_mut();
        for edge in edges.iter_mut().filter(|edge| edge.target != header) {
            edge.target = copies.get(&edge.target).copied().unwrap_or(edge.target);
        }
    }
    let entries = loops.graph.predecessors[header].iter().filter(|(from, _)| *from < header);
    for &(source, edge) in entries {
        function.blocks[source].terminator.edges_mut()[edge].target = copies[&header];
    }
}

//! Saves most of the calls of a recursive function. They are near the leaves, and do little.

use super::inline::{inline, is_shallow, size_within};
use super::loops::has_loops;
use crate::simplify_flow::order_blocks;
use crate::{
    Block, BlockId, Edge, Effect, Function, FunctionId, Instruction, Module, Operation, Terminator,
};

/// The most instructions that inlining a whole body may add, and then inlining its base cases.
const UNROLLED: usize = 60;
const BASE_CASES: usize = 120;
/// Base cases that take more than this would not be much quicker without the call.
const LARGEST_BASE_CASES: usize = 20;

pub(super) fn unroll_recursion(
    module: &mut Module,
    id: FunctionId,
    function: &mut Function,
) -> bool {
    if function.calls_of(id) == 0 || !is_shallow(module, function, None) {
        return false;
    }
    let base_cases = base_cases(id, function);
    let whole = (!has_loops(function)).then(|| function.clone());
    let mut changed = false;
    for (body, budget) in [(whole, UNROLLED), (base_cases, BASE_CASES)] {
        let share = budget / function.calls_of(id);
        let Some(body) = body.filter(|body| size_within(body, share).is_some()) else { continue };
        for block in function.block_ids() {
            for position in (0..function.blocks[block].instructions.len()).rev() {
                if function.blocks[block].instructions[position].operation == Operation::Call(id) {
                    inline(&mut module.sites, function, block, position, &body);
                }
            }
        }
        changed = true;
    }
    order_blocks(function);
    changed
}

/// A function that does the same: it returns where the original can without a call or a loop, and
/// otherwise calls the original, before it has done anything that shows.
fn base_cases(id: FunctionId, original: &Function) -> Option<Function> {
    let mut function = original.clone();
    let count = function.blocks.len();
    let (mut only_returns, mut is_kept) = (vec![false; count], vec![false; count]);
    for block in function.block_ids().rev() {
        let Block { instructions, terminator, .. } = &function.blocks[block];
        let effects = || instructions.iter().map(|instruction| instruction.operation.effect());
        let targets = || terminator.edges().iter().map(|edge| edge.target);
        only_returns[block] = effects().all(|effect| effect != Effect::Calls)
            && targets().all(|next| only_returns[next]);
        let only_decides = effects().all(|effect| matches!(effect, Effect::Pure | Effect::Reads))
            && targets().all(|next| next > block)
            && targets().any(|next| is_kept[next]);
        is_kept[block] = only_returns[block] || only_decides;
    }
    if !is_kept[BlockId::ENTRY] {
        return None;
    }
    // With no site, the call takes that of the one that it is inlined at, and adds no frame.
    let result = function.new_value(function.result);
    let instructions = vec![Instruction::new(result, Operation::Call(id), function.parameters())];
    let call = Block { instructions, terminator: Terminator::Return(result), ..Block::default() };
    let call = BlockId::push(&mut function.blocks, call);
    for edge in function.blocks.iter_mut().flat_map(|block| block.terminator.edges_mut()) {
        if !is_kept[edge.target] {
            *edge = Edge::to(call);
        }
    }
    order_blocks(&mut function);
    size_within(&function, LARGEST_BASE_CASES).map(|_| function)
}

//! Drops the check of an index that is not negative, where a test has found it below the length.

use super::loops::Loops;
use super::whole_numbers::find_bounds;
use crate::Primitive::{CheckIntIndex, IntLess, Length};
use crate::simplify_flow::Aliases;
use crate::{BlockId, Function, Instruction, Operation, Terminator, Value};

pub(super) fn remove_index_checks(function: &mut Function) {
    if !function.instructions().any(|each| each.primitive() == Some(CheckIntIndex)) {
        return;
    }
    let loops = Loops::new(function);
    let (bounds, definitions) =
        (find_bounds(function, &loops, vec![None; function.types.len()]), function.definitions());
    // For an index, the block where it is last known to be below a limit, and that limit.
    let mut below: Vec<Option<(BlockId, Value)>> = vec![None; function.types.len()];
    let mut aliases = Aliases::default();
    for block in function.block_ids() {
        if let [(source, 0)] = loops.graph.predecessors[block][..]
            && let Terminator::Branch(condition, _) = function.blocks[source].terminator
            && let Some(test) =
                definitions[condition].filter(|test| test.primitive() == Some(IntLess))
        {
            below[test.operands[0]] = Some((block, test.operands[1]));
        }
        for check in &function.blocks[block].instructions {
            if let (Some(CheckIntIndex), Some(result), &[vector, index]) =
                (check.primitive(), check.result, &check.operands[..])
                && bounds[index].is_some_and(|bounds| bounds.least >= 0)
                && let Some((tested, limit)) = below[index]
                && loops.dominators.dominates(tested, block)
                && is_length(&definitions, limit, vector)
            {
                aliases.set(result, index);
            }
        }
    }
    for block in &mut function.blocks {
        block.instructions.retain(|each| each.result.is_none_or(|own| aliases.resolve(own) == own));
    }
    aliases.apply(function);
}

fn is_length(definitions: &[Option<&Instruction>], length: Value, vector: Value) -> bool {
    let first_operand = |value: Value, is_expected: fn(Operation) -> bool| {
        definitions[value.index()]
            .filter(|each| is_expected(each.operation))
            .map(|each| each.operands[0])
    };
    first_operand(length, |operation| operation == Operation::Primitive(Length)) == Some(vector)
        || first_operand(vector, |operation| matches!(operation, Operation::NewVector(_)))
            == Some(length)
}

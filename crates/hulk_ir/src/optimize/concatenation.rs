//! Makes a chain of concatenations one, which allocates once.

use super::classes::{Classes, Kinds};
use super::loops::Loops;
use crate::{BlockId, Builtin, Effect, Function, Instruction, Operation, Value, Values};

const CONCATENATE: Operation = Operation::Builtin(Builtin::Concatenate);

/// A concatenation that a later one may take in.
#[derive(Clone)]
struct Link {
    block: BlockId,
    /// How many instructions that can change a vector came before it.
    writes_before: usize,
    /// The text of a vector must be taken before the vector changes.
    may_read_vector: bool,
    parts: Values,
    is_absorbed: bool,
}

pub(super) fn join_chains(function: &mut Function, classes: &[Classes]) -> bool {
    if function.instructions().filter(|each| each.operation == CONCATENATE).nth(1).is_none() {
        return false;
    }
    let links = find_links(function, classes);
    let absorbed = |value: Value| links[value].as_ref().filter(|link| link.is_absorbed);
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| instruction.result.and_then(absorbed).is_none());
        for instruction in
            block.instructions.iter_mut().filter(|each| each.operation == CONCATENATE)
        {
            let mut pending: Vec<Value> = instruction.operands.drain(..).rev().collect();
            while let Some(part) = pending.pop() {
                match absorbed(part) {
                    Some(link) => pending.extend(link.parts.iter().rev()),
                    None => instruction.operands.push(part),
                }
            }
        }
    }
    links.iter().flatten().any(|link| link.is_absorbed)
}

fn find_links(function: &Function, classes: &[Classes]) -> Vec<Option<Link>> {
    let (use_counts, loops) = (function.use_counts(), Loops::new(function));
    let mut links: Vec<Option<Link>> = vec![None; function.types.len()];
    let mut writes_before = 0;
    for block in function.block_ids() {
        for Instruction { result, operation, operands, .. } in &function.blocks[block].instructions
        {
            writes_before +=
                usize::from(matches!(operation.effect(), Effect::Writes | Effect::Calls));
            let Some(result) = result.filter(|_| *operation == CONCATENATE) else { continue };
            let mut may_read_vector = false;
            for &part in operands {
                may_read_vector |= classes[part.index()].may_be(Kinds::VECTOR);
                let Some(link) = links[part].as_mut().filter(|_| use_counts[part] == 1) else {
                    continue;
                };
                let is_undisturbed = (link.block, link.writes_before) == (block, writes_before);
                let runs_as_often = loops.innermost(link.block) == loops.innermost(block);
                link.is_absorbed = is_undisturbed || (runs_as_often && !link.may_read_vector);
                may_read_vector |= link.is_absorbed && link.may_read_vector;
            }
            let parts = operands.clone();
            links[result] =
                Some(Link { block, writes_before, may_read_vector, parts, is_absorbed: false });
        }
    }
    links
}

//! Uses the classes that reach each value: makes calls direct, and drops checks and tests.

use super::Context;
use super::classes::{Classes, Kinds};
use crate::{ClassSetId, Constant, Function, Instruction, Operation, Primitive};

pub(super) fn specialize(context: &Context, function: &mut Function, classes: &[Classes]) -> bool {
    let mut changed = false;
    for block in &mut function.blocks {
        block.instructions.retain_mut(|instruction| {
            let operand = |position: usize| &classes[instruction.operands[position].index()];
            if matches!(instruction.operation, Operation::CheckSet(_)) {
                let may_fail = operand(0).may_be(Kinds::UNSET);
                changed |= !may_fail;
                return may_fail;
            }
            if let Some(operation) = narrower(context, instruction, classes) {
                if let Operation::Constant(_) = operation {
                    instruction.operands.clear();
                }
                (instruction.operation, changed) = (operation, true);
            }
            true
        });
    }
    changed
}

fn narrower(
    context: &Context,
    instruction: &Instruction,
    classes: &[Classes],
) -> Option<Operation> {
    let operand = |position: usize| &classes[instruction.operands[position].index()];
    let truth = |truth| Operation::Constant(Constant::Bool(truth));
    match instruction.operation {
        Operation::CallMethod { selector, within } => {
            let targets = operand(0).targets(&context.hierarchy, selector, within)?;
            let &(_, first) = targets.first()?;
            targets.iter().all(|&(_, method)| method == first).then_some(Operation::Call(first))
        }
        Operation::Primitive(Primitive::IsUnset) => {
            (!operand(0).may_be(Kinds::UNSET)).then_some(truth(false))
        }
        Operation::Primitive(Primitive::Equal) => {
            let by_value = |position| operand(position).may_be(Kinds::COMPARED_BY_VALUE);
            (!by_value(0) || !by_value(1)).then_some(Operation::Primitive(Primitive::Identical))
        }
        Operation::HasClass(set) => membership(context, operand(0), set).map(truth),
        Operation::IsInstance(set) => match membership(context, operand(0), set) {
            Some(false) => Some(truth(false)),
            _ if operand(0).may_be(Kinds::UNSET) => None,
            Some(true) => Some(truth(true)),
            None => (!operand(0).may_be(Kinds::IMMEDIATE)).then_some(Operation::HasClass(set)),
        },
        _ => None,
    }
}

/// Whether all the classes are in the set, or none, if it is one of the two.
fn membership(context: &Context, classes: &Classes, set: ClassSetId) -> Option<bool> {
    let tags = classes.tags()?;
    let inside = tags.iter().filter(|&&tag| context.is_in_set(tag, set)).count();
    (inside == 0 || inside == tags.len()).then_some(inside > 0)
}

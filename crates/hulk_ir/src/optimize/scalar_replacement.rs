//! Replaces an object that never leaves its function with a variable for each field. After
//! inlining, that is most iterators and many closures.

use rustc_hash::FxHashMap;

use super::Context;
use crate::simplify_flow::Aliases;
use crate::variables::{Variable, Variables};
use crate::{ClassId, Constant, FieldId, Function, Instruction, Operation, Value};

pub(super) fn replace_objects(context: &Context, function: &mut Function) -> bool {
    let objects = local_objects(context, function);
    if objects.is_empty() {
        return false;
    }
    let mut variables = Variables::default();
    let mut declare = |fields: Vec<FieldId>| -> Vec<(FieldId, Variable)> {
        fields
            .into_iter()
            .map(|field| (field, variables.declare(context.module.fields[field].ty)))
            .collect()
    };
    let objects: FxHashMap<Value, _> =
        objects.into_iter().map(|(object, fields)| (object, declare(fields))).collect();
    let mut aliases = Aliases::default();
    for block in function.block_ids() {
        let mut kept = Vec::new();
        for instruction in std::mem::take(&mut function.blocks[block].instructions) {
            let Instruction { result, operation, ref operands, .. } = instruction;
            let variable_of = |field| {
                let fields = objects.get(&operands[0])?;
                fields.iter().find(|&&(own, _)| own == field).map(|&(_, variable)| variable)
            };
            if let Operation::GetField(field) = operation
                && let Some((result, variable)) = result.zip(variable_of(field))
            {
                aliases.set(result, variables.get(function, block, variable));
            } else if let Operation::SetField(field) = operation
                && let Some(variable) = variable_of(field)
            {
                variables.set(block, variable, operands[1]);
            } else if let Some(fields) = result.and_then(|result| objects.get(&result)) {
                for &(field, variable) in fields {
                    let given = operands.get(context.hierarchy.field_position(field) as usize);
                    let value = given.copied().unwrap_or_else(|| {
                        let zero = function.new_value(variable.ty);
                        kept.push(Instruction::new(
                            zero,
                            Operation::Constant(Constant::zero(variable.ty)),
                            &[],
                        ));
                        zero
                    });
                    variables.set(block, variable, value);
                }
            } else {
                kept.push(instruction);
            }
        }
        function.blocks[block].instructions = kept;
    }
    variables.resolve(function, aliases);
    true
}

/// The objects whose every use is an access to a field, with the fields that are accessed.
fn local_objects(context: &Context, function: &Function) -> Vec<(Value, Vec<FieldId>)> {
    let mut objects: FxHashMap<Value, (ClassId, Vec<FieldId>)> = FxHashMap::default();
    for block in &function.blocks {
        for Instruction { result, operation, operands, .. } in &block.instructions {
            let mut escaping = &operands[..];
            if let Operation::GetField(field) | Operation::SetField(field) = *operation
                && let Some((class, fields)) = objects.get_mut(&operands[0])
                && context.has_field(*class, field)
            {
                escaping = &operands[1..];
                if !fields.contains(&field) {
                    fields.push(field);
                }
            }
            if !objects.is_empty() {
                for operand in escaping {
                    objects.remove(operand);
                }
            }
            if let (Some(object), Operation::New(class)) = (*result, *operation) {
                objects.insert(object, (class, Vec::new()));
            }
        }
        for operand in block.terminator.uses() {
            objects.remove(&operand);
        }
    }
    objects.into_iter().map(|(object, (_, fields))| (object, fields)).collect()
}

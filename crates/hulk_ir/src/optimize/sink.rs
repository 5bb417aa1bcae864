//! Moves a conversion, or another primitive of one operand, down to the one block that uses it,
//! so that it runs on fewer paths and passes.

use super::loops::Loops;
use crate::{BlockId, Effect, Function, Instruction, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Users {
    None,
    OnlyIn(BlockId),
    InSeveralBlocks,
}

pub(super) fn sink_conversions(function: &mut Function) {
    if function.blocks.len() == 1 {
        return;
    }
    let loops = Loops::new(function);
    let mut users = vec![Users::None; function.types.len()];
    let note = |users: &mut Users, block| {
        let is_alone = [Users::None, Users::OnlyIn(block)].contains(users);
        *users = if is_alone { Users::OnlyIn(block) } else { Users::InSeveralBlocks };
    };
    // What arrives in each block, last first. Going backwards, users move before their operands.
    let mut arrivals: Vec<Vec<Instruction>> = vec![Vec::new(); function.blocks.len()];
    for id in function.block_ids().rev() {
        let block = &mut function.blocks[id];
        block.terminator.uses().for_each(|value| note(&mut users[value], id));
        let own_loop = loops.innermost(id);
        let allowed = [own_loop, own_loop.and_then(|header| loops.outer(header))];
        for instruction in std::mem::take(&mut block.instructions).into_iter().rev() {
            // Moving a use of a reference down would keep its object alive for longer.
            let is_pure = instruction.primitive().is_some_and(|each| {
                each.effect() == Effect::Pure && each.parameters()[0] != Type::Any
            });
            // With a second operand, two values would stay live in place of one.
            let home = match instruction.result.map(|result| users[result]) {
                Some(Users::OnlyIn(user))
                    if is_pure
                        && instruction.operands.len() == 1
                        && allowed.contains(&loops.innermost(user)) =>
                {
                    user
                }
                _ => id,
            };
            instruction.operands.iter().for_each(|&operand| note(&mut users[operand], home));
            arrivals[home].push(instruction);
        }
    }
    for (block, arrived) in function.blocks.iter_mut().zip(arrivals) {
        block.instructions = arrived.into_iter().rev().collect();
    }
}

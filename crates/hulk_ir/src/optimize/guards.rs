//! Turns a method call with a few targets into tests of the class and direct calls, which can then
//! be inlined.

use std::cmp::Reverse;

use super::Context;
use super::classes::{Classes, Kinds};
use super::inline::{Heat, is_worth_a_guard};
use super::loops::looping_blocks;
use crate::simplify_flow::order_blocks;
use crate::{
    Block, BlockId, ClassId, ClassSet, ClassSetId, Edge, Function, FunctionId, Instruction,
    Operation, Terminator, Type,
};

/// A longer chain of tests is slower than a call through the table.
const MOST_CASES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Guards {
    None,
    WhereHot,
}

/// The class that declares a method, and the method.
type Case = (ClassId, FunctionId);

pub(super) fn guard_calls(
    context: &mut Context,
    function: &mut Function,
    classes: &[Classes],
    heat: Heat,
) -> bool {
    let block_count = function.blocks.len();
    for (id, is_in_loop) in function.block_ids().zip(looping_blocks(function)) {
        if !is_in_loop && heat == Heat::Cold {
            continue;
        }
        // From the last call to the first, so that each split moves few instructions.
        for position in (0..function.blocks[id].instructions.len()).rev() {
            if let Some(cases) =
                cases(context, &function.blocks[id].instructions[position], classes)
            {
                let (call, join) = function.split_at_call(id, position);
                dispatch(context, function, id, &call, &cases, join);
            }
        }
    }
    let changed = function.blocks.len() > block_count;
    if changed {
        order_blocks(function);
    }
    changed
}

/// In the order to test them in: a class before its ancestors.
fn cases(context: &Context, call: &Instruction, classes: &[Classes]) -> Option<Vec<Case>> {
    let Operation::CallMethod { selector, within } = call.operation else { return None };
    let (module, hierarchy) = (&*context.module, &context.hierarchy);
    let receivers =
        Some(&classes[call.operands[0].index()]).filter(|all| !all.may_be(Kinds::IMMEDIATE))?;
    let case = |&(tag, method): &(u32, FunctionId)| {
        let declares =
            |&class: &ClassId| module.classes[class].methods.contains(&(selector, method));
        Some((module.ancestry(hierarchy.class_with_tag(tag)).find(declares)?, method))
    };
    let targets = receivers.targets(hierarchy, selector, within)?;
    let mut cases: Vec<Case> = targets.iter().map(case).collect::<Option<_>>()?;
    cases.sort_by_key(|&(class, _)| Reverse(hierarchy.tag(class)));
    cases.dedup();
    let gains = cases.iter().any(|&(_, method)| is_worth_a_guard(&module.functions[method]));
    (gains && (2..=MOST_CASES).contains(&cases.len())).then_some(cases)
}

/// Ends `block` with the tests. The last case needs none.
fn dispatch(
    context: &mut Context,
    function: &mut Function,
    mut block: BlockId,
    call: &Instruction,
    cases: &[Case],
    join: BlockId,
) {
    for (number, &(class, method)) in cases.iter().enumerate() {
        let mut chosen = block;
        if number + 1 < cases.len() {
            let set = *context.guard_sets.entry(class).or_insert_with(|| {
                ClassSetId::push(&mut context.module.class_sets, ClassSet { roots: vec![class] })
            });
            let fits = function.new_value(Type::Bool);
            let [yes, no] = [(); 2].map(|()| BlockId::push(&mut function.blocks, Block::default()));
            let test = Instruction::new(fits, Operation::HasClass(set), &call.operands[..1]);
            function.blocks[block].instructions.push(test);
            function.blocks[block].terminator = Terminator::Branch(fits, [yes, no].map(Edge::to));
            (chosen, block) = (yes, no);
        }
        let result = call.result.map(|result| function.new_value(function.types[result]));
        let direct = Instruction { result, operation: Operation::Call(method), ..call.clone() };
        function.blocks[chosen].instructions.push(direct);
        let edge = Edge { target: join, arguments: result.into_iter().collect() };
        function.blocks[chosen].terminator = Terminator::Jump(edge);
    }
}

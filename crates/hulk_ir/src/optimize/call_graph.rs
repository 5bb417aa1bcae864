//! Who may call whom: what is reachable, what runs often, and how deep calls can nest.

use super::inline::Heat;
use super::loops::looping_blocks;
use crate::{Function, FunctionId, Hierarchy, MAX_CALL_DEPTH, Module, Operation, SelectorId};

/// Its nodes are the functions and then the selectors, each of which calls all its methods.
pub(super) struct CallGraph {
    /// The reachable functions, each after those that it calls, except in a recursion.
    pub(super) callees_first: Vec<FunctionId>,
    is_hot: Vec<bool>,
    is_dispatched: Vec<bool>,
    /// The greatest depth that a node runs at, unless a recursion leads to it.
    deepest: Vec<Option<u32>>,
}

struct Call {
    callee: usize,
    weight: u32,
    is_in_loop: bool,
}

impl CallGraph {
    pub(super) fn new(module: &Module, hierarchy: &Hierarchy) -> CallGraph {
        let (functions, entry) = (module.functions.len(), module.entry.index());
        let count = functions + module.selectors.len();
        let mut calls: Vec<Option<Vec<Call>>> = (0..count).map(|_| None).collect();
        let (mut order, mut stack) = (Vec::new(), vec![(entry, 0)]);
        while let Some((node, visited)) = stack.pop() {
            let own = calls[node].get_or_insert_with(|| calls_of(module, hierarchy, node));
            match own.get(visited).map(|call| call.callee) {
                Some(callee) => {
                    stack.push((node, visited + 1));
                    if calls[callee].is_none() {
                        stack.push((callee, 0));
                    }
                }
                None => order.push(node),
            }
        }

        let calls_from = |node: usize| calls[node].iter().flatten();
        let mut callers = vec![0_u32; count];
        (0..count).flat_map(calls_from).for_each(|call| callers[call.callee] += 1);
        let (mut is_hot, mut depths, mut deepest) =
            (vec![false; count], vec![0; count], vec![None; count]);
        // A node that still has a caller to hear from is in a recursion, or below one.
        for &node in order.iter().rev() {
            if callers[node] > 0 {
                is_hot[node] = true;
                continue;
            }
            deepest[node] = Some(depths[node]);
            for &Call { callee, weight, is_in_loop } in calls_from(node) {
                callers[callee] -= 1;
                depths[callee] = weight.saturating_add(depths[node]).max(depths[callee]);
                is_hot[callee] |= is_hot[node] || is_in_loop;
            }
        }
        let callees_first = order.into_iter().filter(|&node| node < functions).map(FunctionId::new);
        let mut is_dispatched = vec![false; functions];
        (functions..count).flat_map(calls_from).for_each(|call| is_dispatched[call.callee] = true);
        CallGraph { callees_first: callees_first.collect(), is_hot, is_dispatched, deepest }
    }

    pub(super) fn heat(&self, function: FunctionId) -> Heat {
        if self.is_hot[function] { Heat::Hot } else { Heat::Cold }
    }

    /// Whether a method call may run the function, besides the calls that name it.
    pub(super) fn is_dispatched(&self, function: FunctionId) -> bool {
        self.is_dispatched[function]
    }

    /// Drops the checks that no chain of calls is long enough to fail.
    pub(super) fn remove_depth_checks(
        &self,
        module: &Module,
        id: FunctionId,
        function: &mut Function,
    ) {
        let Some(room) = self.deepest[id].and_then(|depth| MAX_CALL_DEPTH.checked_sub(depth))
        else {
            return;
        };
        for block in &mut function.blocks {
            block.instructions.retain(|instruction| {
                instruction.operation != Operation::CheckDepth
                    || module.call_weight(instruction.site) > room
            });
        }
    }

    /// Drops the functions that nothing calls, and renumbers the rest.
    pub(super) fn remove_unreachable(&self, module: &mut Module) {
        let mut kept = self.callees_first.clone();
        kept.sort_unstable();
        let mut renamed = vec![None; module.functions.len()];
        for (position, &function) in kept.iter().enumerate() {
            renamed[function] = Some(FunctionId::new(position));
        }
        let mut fates = renamed.iter();
        module.functions.retain(|_| fates.next().is_some_and(Option::is_some));
        let rename = |function: &mut FunctionId| renamed[*function].map(|new| *function = new);
        rename(&mut module.entry);
        for class in &mut module.classes {
            class.methods.retain_mut(|(_, method)| rename(method).is_some());
        }
        let blocks = module.functions.iter_mut().flat_map(|function| &mut function.blocks);
        for instruction in blocks.flat_map(|block| &mut block.instructions) {
            if let Operation::Call(callee) = &mut instruction.operation {
                rename(callee);
            }
        }
    }
}

fn calls_of(module: &Module, hierarchy: &Hierarchy, node: usize) -> Vec<Call> {
    let first_selector = module.functions.len();
    let Some(function) = module.functions.get(node) else {
        let methods = hierarchy.implementations(SelectorId::new(node - first_selector), None);
        let call = |(_, method): &(_, FunctionId)| Call {
            callee: method.index(),
            weight: 0,
            is_in_loop: false,
        };
        return methods.iter().map(call).collect();
    };
    let mut calls = Vec::new();
    for (block, is_in_loop) in function.blocks.iter().zip(looping_blocks(function)) {
        for instruction in &block.instructions {
            let callee = match instruction.operation {
                Operation::Call(callee) => callee.index(),
                Operation::CallMethod { selector, .. } => first_selector + selector.index(),
                _ => continue,
            };
            calls.push(Call { callee, weight: module.call_weight(instruction.site), is_in_loop });
        }
    }
    calls
}

//! Who calls whom: which functions can run, how often, and how deep in the stack.

use hulk_ir::{
    ClassId, FlowGraph, FunctionId, Hierarchy, Instruction, Module, Operation, SelectorId,
};

use super::loops::Loops;

/// A function without loops that runs no more often than this is not worth optimising.
const FEW_RUNS: u32 = 64;

pub(super) enum Callee {
    Known(FunctionId),
    /// One of several methods, for a receiver under the class if one is given.
    Method(SelectorId, Option<ClassId>),
}

impl Callee {
    pub(super) fn of(instruction: &Instruction, hierarchy: &Hierarchy) -> Option<Callee> {
        match instruction.operation {
            Operation::Call(function) => Some(Callee::Known(function)),
            Operation::CallMethod { selector, within } => {
                Some(match hierarchy.implementations(selector, within) {
                    &[(_, only)] => Callee::Known(only),
                    _ => Callee::Method(selector, within),
                })
            }
            _ => None,
        }
    }
}

/// What is known of a function that can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Usage {
    /// The greatest call depth at which it runs, unless a recursion leads to it.
    pub(super) deepest: Option<u32>,
    /// Whether any of its code may run many times.
    pub(super) is_hot: bool,
}

/// A function, or a selector, which stands between its callers and its methods.
#[derive(Clone, Default)]
struct Node {
    calls: Vec<Call>,
    is_reached: bool,
    has_loop: bool,
    /// The calls to it that `runs` and `deepest` do not count yet.
    pending_calls: u32,
    runs: u32,
    deepest: u32,
}

#[derive(Clone, Copy)]
struct Call {
    target: usize,
    weight: u32,
    is_in_loop: bool,
}

/// The functions that can run, in the module's order.
pub(super) fn reachable(module: &Module, hierarchy: &Hierarchy) -> Vec<(FunctionId, Usage)> {
    let mut nodes = explore(module, hierarchy);
    // In topological order, which never gets to a cycle or past it.
    let entry = module.entry.index();
    nodes[entry].runs = 1;
    let mut ready = Vec::from_iter((nodes[entry].pending_calls == 0).then_some(entry));
    while let Some(caller) = ready.pop() {
        let Node { runs, deepest, .. } = nodes[caller];
        for call in std::mem::take(&mut nodes[caller].calls) {
            let callee = &mut nodes[call.target];
            callee.runs = callee.runs.saturating_add(if call.is_in_loop { u32::MAX } else { runs });
            callee.deepest = callee.deepest.max(deepest.saturating_add(call.weight));
            callee.pending_calls -= 1;
            if callee.pending_calls == 0 {
                ready.push(call.target);
            }
        }
    }
    let usage = |node: &Node| {
        let deepest = (node.pending_calls == 0).then_some(node.deepest);
        Usage { deepest, is_hot: deepest.is_none() || node.has_loop || node.runs > FEW_RUNS }
    };
    let functions = FunctionId::all(module.functions.len()).zip(&nodes);
    functions.filter(|(_, node)| node.is_reached).map(|(id, node)| (id, usage(node))).collect()
}

/// A node for each function, then one for each selector.
fn explore(module: &Module, hierarchy: &Hierarchy) -> Vec<Node> {
    let first_selector = module.functions.len();
    let mut nodes = vec![Node::default(); first_selector + module.selectors.len()];
    let mut pending = vec![module.entry.index()];
    nodes[module.entry.index()].is_reached = true;
    while let Some(caller) = pending.pop() {
        let mut calls = Vec::new();
        if let Some(function) = module.functions.get(caller) {
            let loops = Loops::new(&FlowGraph::new(function));
            for block in function.block_ids() {
                let is_in_loop = loops.around(block).next().is_some();
                nodes[caller].has_loop |= is_in_loop;
                for instruction in &function.blocks[block].instructions {
                    let target = match Callee::of(instruction, hierarchy) {
                        Some(Callee::Known(function)) => function.index(),
                        Some(Callee::Method(selector, _)) => first_selector + selector.index(),
                        None => continue,
                    };
                    let weight = module.call_weight(instruction.site);
                    calls.push(Call { target, weight, is_in_loop });
                }
            }
        } else {
            let methods = hierarchy.implementations(SelectorId::new(caller - first_selector), None);
            let call =
                |method: FunctionId| Call { target: method.index(), weight: 0, is_in_loop: false };
            calls.extend(methods.iter().map(|&(_, method)| call(method)));
        }
        for call in &calls {
            nodes[call.target].pending_calls += 1;
            if !std::mem::replace(&mut nodes[call.target].is_reached, true) {
                pending.push(call.target);
            }
        }
        nodes[caller].calls = calls;
    }
    nodes
}

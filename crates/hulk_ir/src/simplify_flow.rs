//! Tidies a function's blocks and values. Building a function and each pass end with it.

use rustc_hash::FxHashMap;

use crate::flow_graph::reverse_postorder;
use crate::{BlockId, FlowGraph, Function, Terminator, Value, Values};

/// Values that stand for other values.
#[derive(Default)]
pub(crate) struct Aliases(Vec<Value>);

impl Aliases {
    pub(crate) fn set(&mut self, value: Value, target: Value) {
        let known = self.0.len();
        self.0.extend((known..=value.index()).map(Value::new));
        self.0[value] = target;
    }

    pub(crate) fn resolve(&mut self, value: Value) -> Value {
        let mut root = value;
        while let Some(&next) = self.0.get(root.index()).filter(|&&next| next != root) {
            root = next;
        }
        let mut step = value;
        while step != root {
            step = std::mem::replace(&mut self.0[step], root);
        }
        root
    }

    pub(crate) fn apply(&mut self, function: &mut Function) {
        if !self.0.is_empty() {
            function.for_each_use_mut(|value| *value = self.resolve(*value));
        }
    }
}

pub(crate) fn simplify_flow(function: &mut Function) {
    order_blocks(function);
    remove_redundant_parameters(function);
    if skip_empty_blocks(function) {
        order_blocks(function);
    }
    if merge_blocks(function) {
        order_blocks(function);
    }
    renumber_values(function);
}

/// Drops unreachable blocks and puts the rest in reverse postorder. Gives each block's new id.
pub(crate) fn order_blocks(function: &mut Function) -> Vec<Option<BlockId>> {
    arrange_blocks(function, &reverse_postorder(function))
}

/// Keeps the blocks in `order`, which must have all that are reachable. Gives each block's new id.
pub(crate) fn arrange_blocks(function: &mut Function, order: &[BlockId]) -> Vec<Option<BlockId>> {
    let mut renamed = vec![None; function.blocks.len()];
    for (position, &block) in order.iter().enumerate() {
        renamed[block] = Some(BlockId::new(position));
    }
    let mut blocks: Vec<_> =
        order.iter().map(|&block| std::mem::take(&mut function.blocks[block])).collect();
    for edge in blocks.iter_mut().flat_map(|block| block.terminator.edges_mut()) {
        edge.target = renamed[edge.target].expect("a reachable block's successor is reachable");
    }
    function.blocks = blocks;
    renamed
}

/// Removes the block parameters that `keep` rejects, with their arguments.
pub(crate) fn retain_parameters(function: &mut Function, mut keep: impl FnMut(Value) -> bool) {
    let kept: Vec<bool> = Value::all(function.types.len()).map(&mut keep).collect();
    for block in function.block_ids() {
        let mut terminator = std::mem::take(&mut function.blocks[block].terminator);
        for edge in terminator.edges_mut() {
            let mut parameters = function.blocks[edge.target].parameters.iter();
            edge.arguments.retain(|_| parameters.next().is_some_and(|&parameter| kept[parameter]));
        }
        function.blocks[block].terminator = terminator;
    }
    for block in &mut function.blocks[1..] {
        block.parameters.retain(|parameter| kept[*parameter]);
    }
}

/// Replaces each block parameter that only ever receives one value, or always the same as another.
fn remove_redundant_parameters(function: &mut Function) {
    if function.blocks[1..].iter().all(|block| block.parameters.is_empty()) {
        return;
    }
    let graph = FlowGraph::new(function);
    let mut aliases = Aliases::default();
    let mut order: Vec<BlockId> = function.block_ids().skip(1).collect();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &order {
            for (position, &parameter) in function.blocks[block].parameters.iter().enumerate() {
                if aliases.resolve(parameter) != parameter {
                    continue;
                }
                let mut incoming = graph.predecessors[block]
                    .iter()
                    .map(|&(source, edge)| &function.blocks[source].terminator.edges()[edge])
                    .map(|edge| aliases.resolve(edge.arguments[position]))
                    .filter(|&argument| argument != parameter);
                if let Some(only) = incoming.next()
                    && incoming.all(|argument| argument == only)
                {
                    aliases.set(parameter, only);
                    changed = true;
                }
            }
        }
        // Joins settle from the front, nested loops from the back.
        order.reverse();
    }
    for block in function.block_ids().skip(1) {
        let parameters = &function.blocks[block].parameters;
        let mut seen = FxHashMap::default();
        for (position, &parameter) in parameters.iter().enumerate().filter(|_| parameters.len() > 1)
        {
            if aliases.resolve(parameter) == parameter {
                let incoming = graph.predecessors[block].iter();
                let argument = |&edge| aliases.resolve(function.edge(edge).arguments[position]);
                let arguments: Values = incoming.map(argument).collect();
                aliases.set(parameter, *seen.entry(arguments).or_insert(parameter));
            }
        }
    }
    retain_parameters(function, |value| aliases.resolve(value) == value);
    aliases.apply(function);
}

/// Sends edges past blocks that only jump on.
fn skip_empty_blocks(function: &mut Function) -> bool {
    let mut changed = false;
    for block in function.block_ids().rev() {
        for position in 0..function.blocks[block].terminator.edges().len() {
            let target = function.blocks[block].terminator.edges()[position].target;
            let next = &function.blocks[target];
            if let Terminator::Jump(onward) = &next.terminator
                && next.instructions.is_empty()
                && next.parameters.is_empty()
                && onward.target != target
            {
                function.blocks[block].terminator.edges_mut()[position] = onward.clone();
                changed = true;
            }
        }
    }
    changed
}

/// Appends a block to the one that jumps to it, if no other does.
fn merge_blocks(function: &mut Function) -> bool {
    let graph = FlowGraph::new(function);
    let mut aliases = Aliases::default();
    let mut changed = false;
    for block in function.block_ids() {
        while let Terminator::Jump(edge) = &function.blocks[block].terminator
            && graph.predecessors[edge.target].len() == 1
        {
            let edge = edge.clone();
            let next = std::mem::take(&mut function.blocks[edge.target]);
            for (parameter, argument) in next.parameters.into_iter().zip(edge.arguments) {
                aliases.set(parameter, argument);
            }
            function.blocks[block].instructions.extend(next.instructions);
            function.blocks[block].terminator = next.terminator;
            changed = true;
        }
    }
    aliases.apply(function);
    changed
}

/// Numbers the values in the order of their definitions, leaving no gaps.
fn renumber_values(function: &mut Function) {
    let old_types = std::mem::take(&mut function.types);
    let mut renamed = vec![Value(u32::MAX); old_types.len()];
    for block in &mut function.blocks {
        block.for_each_definition_mut(|value| {
            renamed[*value] = Value::push(&mut function.types, old_types[*value]);
            *value = renamed[*value];
        });
    }
    function.for_each_use_mut(|value| *value = renamed[*value]);
}

//! Turns a front end's mutable variables into values and block parameters.

use rustc_hash::FxHashMap;

use crate::simplify_flow::{Aliases, order_blocks};
use crate::{BlockId, Constant, Dominators, FlowGraph, Function, Instruction, Operation};
use crate::{Type, Value};

/// A mutable local. It is zero, false or unset until it is first set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    index: usize,
    pub ty: Type,
}

#[derive(Clone, Copy)]
enum Assignments {
    None,
    One(BlockId, Value),
    Several,
}

#[derive(Default)]
pub(super) struct Variables {
    assignments: Vec<Assignments>,
    /// What each variable holds at the end of a block, as far as the block has been built.
    latest: FxHashMap<(BlockId, Variable), Value>,
    /// Values that stand for what a variable holds at the start of a block.
    pending: Vec<(BlockId, Variable, Value)>,
}

impl Variables {
    pub(super) fn declare(&mut self, ty: Type) -> Variable {
        self.assignments.push(Assignments::None);
        Variable { index: self.assignments.len() - 1, ty }
    }

    pub(super) fn set(&mut self, block: BlockId, variable: Variable, value: Value) {
        let assignments = &mut self.assignments[variable.index];
        *assignments = match assignments {
            Assignments::None => Assignments::One(block, value),
            _ => Assignments::Several,
        };
        self.latest.insert((block, variable), value);
    }

    pub(super) fn get(
        &mut self,
        function: &mut Function,
        block: BlockId,
        variable: Variable,
    ) -> Value {
        *self.latest.entry((block, variable)).or_insert_with(|| {
            let value = function.new_value(variable.ty);
            self.pending.push((block, variable, value));
            value
        })
    }

    /// Defines the pending values, now that all edges are known.
    pub(super) fn resolve(mut self, function: &mut Function) {
        let ordered = order_blocks(function);
        let mut original = vec![BlockId::ENTRY; function.blocks.len()];
        for block in BlockId::all(ordered.len()) {
            if let Some(renamed) = ordered[block] {
                original[renamed] = block;
            }
        }
        let graph = FlowGraph::new(function);
        let dominators = Dominators::new(&graph);
        let mut aliases = Aliases::default();
        let mut zeros = Vec::new();
        while let Some((block, variable, value)) = self.pending.pop() {
            let Some(block) = ordered[block] else { continue };
            // Most variables are set once, and need no walk through the blocks on the way.
            if let Assignments::One(home, only) = self.assignments[variable.index]
                && ordered[home]
                    .is_some_and(|home| home != block && dominators.dominates(home, block))
            {
                aliases.set(value, only);
                continue;
            }
            match &graph.predecessors[block][..] {
                [] => {
                    let zero = Operation::Constant(Constant::zero(variable.ty));
                    zeros.push(Instruction::new(value, zero, &[]));
                }
                [(source, _)] => {
                    aliases.set(value, self.get(function, original[*source], variable))
                }
                sources => {
                    function.blocks[block].parameters.push(value);
                    for &(source, edge) in sources {
                        let argument = self.get(function, original[source], variable);
                        let edges = function.blocks[source].terminator.edges_mut();
                        edges[edge].arguments.push(argument);
                    }
                }
            }
        }
        function.blocks[BlockId::ENTRY].instructions.splice(0..0, zeros);
        aliases.apply(function);
    }
}

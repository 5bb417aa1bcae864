//! Turns mutable variables into values and block parameters, for front ends and for passes.
//!
//! A variable may need a parameter at the iterated dominance frontier of its assignments, and gets
//! one where a read reaches it. The work for a variable does not depend on the blocks in between.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::nested_ranges::flatten;
use crate::simplify_flow::{Aliases, order_blocks};
use crate::{BlockId, Constant, Dominators, FlowGraph, Function, Instruction, Operation};
use crate::{Type, Value};

/// A mutable local. It is zero, false or unset until it is first set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable {
    index: u32,
    pub ty: Type,
}

#[derive(Default)]
pub(crate) struct Variables {
    count: u32,
    /// What each variable holds at the end of a block, as far as the block has been built.
    latest: FxHashMap<(BlockId, Variable), Value>,
    /// In order, so that a block's last one counts.
    assignments: Vec<Mention>,
    /// Values that stand for what a variable holds at the start of a block.
    reads: Vec<Mention>,
}

#[derive(Clone, Copy)]
struct Mention {
    variable: Variable,
    block: BlockId,
    value: Value,
}

impl Variables {
    pub(crate) fn declare(&mut self, ty: Type) -> Variable {
        self.count += 1;
        Variable { index: self.count, ty }
    }

    pub(crate) fn set(&mut self, block: BlockId, variable: Variable, value: Value) {
        self.assignments.push(Mention { variable, block, value });
        self.latest.insert((block, variable), value);
    }

    pub(crate) fn get(
        &mut self,
        function: &mut Function,
        block: BlockId,
        variable: Variable,
    ) -> Value {
        *self.latest.entry((block, variable)).or_insert_with(|| {
            let value = function.new_value(variable.ty);
            self.reads.push(Mention { variable, block, value });
            value
        })
    }

    /// Defines the values read, now that all edges are known, and puts the blocks in order.
    /// `aliases` are applied with them.
    pub(crate) fn resolve(mut self, function: &mut Function, mut aliases: Aliases) {
        let ordered = order_blocks(function);
        if self.reads.is_empty() {
            return aliases.apply(function);
        }
        for mentions in [&mut self.assignments, &mut self.reads] {
            mentions.retain_mut(|each| ordered[each.block].map(|new| each.block = new).is_some());
            mentions.sort_by_key(|mention| mention.variable.index);
        }
        let graph = FlowGraph::new(function);
        let dominators = Dominators::new(&graph);
        let frontiers = dominators.frontiers(&graph);
        let mut resolver = Resolver {
            function,
            graph,
            dominators,
            frontiers,
            sources: FxHashMap::default(),
            nearest: Vec::new(),
            unfilled: Vec::new(),
            zeros: Vec::new(),
        };
        for reads in self.reads.chunk_by(|left, right| left.variable == right.variable) {
            let Variable { index, ty } = reads[0].variable;
            let from = |index| self.assignments.partition_point(|each| each.variable.index < index);
            resolver.place(&self.assignments[from(index)..from(index + 1)], reads);
            reads
                .iter()
                .for_each(|read| aliases.set(read.value, resolver.at_start(read.block, ty)));
            resolver.fill_parameters();
        }
        let zeros = resolver.zeros;
        function.blocks[BlockId::ENTRY].instructions.splice(0..0, zeros);
        aliases.apply(function);
    }
}

/// How a block can give the variable a new value.
#[derive(Default)]
struct Source {
    is_join: bool,
    parameter: Option<Value>,
    assigned: Option<Value>,
}

/// Resolves one variable at a time.
struct Resolver<'a> {
    function: &'a mut Function,
    graph: FlowGraph,
    dominators: Dominators,
    frontiers: Vec<SmallVec<[BlockId; 2]>>,
    sources: FxHashMap<BlockId, Source>,
    /// The nearest source that dominates each position of the dominator tree.
    nearest: Vec<(Range<u32>, BlockId)>,
    /// Parameters that their blocks and edges do not have yet.
    unfilled: Vec<(BlockId, Value)>,
    zeros: Vec<Instruction>,
}

impl Resolver<'_> {
    fn place(&mut self, assignments: &[Mention], reads: &[Mention]) {
        self.sources = FxHashMap::default();
        for assignment in assignments {
            self.sources.entry(assignment.block).or_default().assigned = Some(assignment.value);
        }
        let mut pending: Vec<BlockId> = self.sources.keys().copied().collect();
        // Usually a first assignment dominates the reads, and nothing outside its scope matters.
        let is_inside = |scope, block| scope != block && self.dominators.dominates(scope, block);
        let first = pending.iter().copied().min();
        let scope = first.filter(|&first| reads.iter().all(|read| is_inside(first, read.block)));
        while let Some(block) = pending.pop() {
            for &join in &self.frontiers[block] {
                if scope.is_none_or(|scope| is_inside(scope, join))
                    && !std::mem::replace(&mut self.sources.entry(join).or_default().is_join, true)
                {
                    pending.push(join);
                }
            }
        }
        let subtree = |&block: &BlockId| (self.dominators.subtree(block), block);
        let mut subtrees: Vec<_> = self.sources.keys().map(subtree).collect();
        subtrees.sort_unstable_by_key(|(subtree, _)| std::cmp::Reverse(subtree.start));
        self.nearest = flatten(subtrees);
    }

    fn at_start(&mut self, block: BlockId, ty: Type) -> Value {
        match self.sources.get_mut(&block).filter(|source| source.is_join) {
            Some(source) => *source.parameter.get_or_insert_with(|| {
                let parameter = self.function.new_value(ty);
                self.unfilled.push((block, parameter));
                parameter
            }),
            None if block == BlockId::ENTRY => self.zero(ty),
            None => self.at_end(self.dominators.parent(block), ty),
        }
    }

    fn at_end(&mut self, block: BlockId, ty: Type) -> Value {
        let position = self.dominators.subtree(block).start;
        let run = self.nearest.get(self.nearest.partition_point(|(run, _)| run.end <= position));
        match run.filter(|(run, _)| run.contains(&position)) {
            Some(&(_, source)) => {
                self.sources[&source].assigned.unwrap_or_else(|| self.at_start(source, ty))
            }
            None => self.zero(ty),
        }
    }

    fn zero(&mut self, ty: Type) -> Value {
        let zero = Operation::Constant(Constant::zero(ty));
        let known = self.zeros.iter().find(|each| each.operation == zero);
        known.and_then(|known| known.result).unwrap_or_else(|| {
            let value = self.function.new_value(ty);
            self.zeros.push(Instruction::new(value, zero, &[]));
            value
        })
    }

    fn fill_parameters(&mut self) {
        while let Some((block, parameter)) = self.unfilled.pop() {
            self.function.blocks[block].parameters.push(parameter);
            for (source, edge) in self.graph.predecessors[block].clone() {
                let argument = self.at_end(source, self.function.types[parameter]);
                self.function.blocks[source].terminator.edges_mut()[edge].arguments.push(argument);
            }
        }
    }
}

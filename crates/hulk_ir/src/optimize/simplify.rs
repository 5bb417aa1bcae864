//! One walk forward through a function that folds constants and branches, and reuses whatever a
//! dominating instruction has already computed, loaded or checked.
//!
//! It leaves each constant once, in the entry block, and much dead code.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Context;
use super::fold::Folded;
use super::loops::Loops;
use super::memory::{Expression, Memory, Places};
use crate::simplify_flow::{Aliases, order_blocks};
use crate::{
    BlockId, Constant, Effect, Function, Instruction, Operation, Primitive, Terminator, Value,
};

/// What is known of a value. A fact with a block holds wherever that block dominates.
#[derive(Clone, Copy, Default)]
struct Facts {
    constant: Option<Constant>,
    /// The block and the position of its instruction.
    definition: Option<(BlockId, u32)>,
    truth: Option<(BlockId, bool)>,
    set_in: Option<BlockId>,
}

pub(super) struct Simplifier<'a> {
    pub(super) context: &'a Context<'a>,
    pub(super) function: &'a mut Function,
    pub(super) loops: Loops,
    block: BlockId,
    aliases: Aliases,
    facts: Vec<Facts>,
    constants: FxHashMap<Constant, Value>,
    constant_instructions: Vec<Instruction>,
    available: FxHashMap<Expression, (BlockId, Value)>,
    memory: Memory,
    /// The greatest weight that a call or a check on every path here has been allowed.
    checked_depth: u32,
}

pub(super) fn simplify(context: &Context, function: &mut Function) {
    let (loops, count) = (Loops::new(function), function.blocks.len());
    let written_in_loops = Places::written_in_loops(context, function, &loops);
    let mut simplifier = Simplifier {
        context,
        facts: vec![Facts::default(); function.types.len()],
        function,
        loops,
        block: BlockId::ENTRY,
        aliases: Aliases::default(),
        constants: FxHashMap::default(),
        constant_instructions: Vec::new(),
        available: FxHashMap::default(),
        memory: Memory::default(),
        checked_depth: 0,
    };
    // The edges from earlier blocks that are left after folding, and the state along each.
    let mut incoming = vec![SmallVec::<[(BlockId, usize); 2]>::new(); count];
    let mut exits = vec![(Memory::default(), 0); count];
    for block in BlockId::all(count) {
        simplifier.block = block;
        if let Some((&(first, _), others)) = incoming[block].split_first() {
            (simplifier.memory, simplifier.checked_depth) = exits[first].clone();
            for (memory, checked_depth) in others.iter().map(|&(source, _)| &exits[source]) {
                simplifier.memory.meet(memory);
                simplifier.checked_depth = simplifier.checked_depth.min(*checked_depth);
            }
            simplifier.memory.forget(written_in_loops[block]);
            simplifier.enter(&incoming[block]);
        } else if block != BlockId::ENTRY {
            continue;
        }
        simplifier.instructions();
        simplifier.terminator();
        exits[block] = (std::mem::take(&mut simplifier.memory), simplifier.checked_depth);
        let edges = simplifier.function.blocks[block].terminator.edges();
        for (position, edge) in edges.iter().enumerate() {
            incoming[edge.target].push((block, position));
        }
    }
    let constants = simplifier.constant_instructions;
    function.blocks[BlockId::ENTRY].instructions.splice(0..0, constants);
    order_blocks(function);
}

impl Simplifier<'_> {
    pub(super) fn constant(&self, value: Value) -> Option<Constant> {
        self.facts[value].constant
    }

    pub(super) fn definition(&self, value: Value) -> Option<(Operation, &[Value])> {
        let Some((block, position)) = self.facts[value].definition else {
            return Some((Operation::Constant(self.constant(value)?), &[]));
        };
        let instruction = &self.function.blocks[block].instructions[position as usize];
        Some((instruction.operation, &instruction.operands))
    }

    fn holds_here(&self, block: BlockId) -> bool {
        self.loops.dominators.dominates(block, self.block)
    }

    pub(super) fn truth(&self, condition: Value) -> Option<bool> {
        match self.facts[condition] {
            Facts { constant: Some(Constant::Bool(truth)), .. } => Some(truth),
            Facts { truth: Some((block, truth)), .. } if self.holds_here(block) => Some(truth),
            _ => None,
        }
    }

    pub(super) fn is_set(&self, value: Value) -> bool {
        self.facts[value].set_in.is_some_and(|block| self.holds_here(block))
            || self.class(value).is_some()
    }

    /// The value of an expression that has been computed on every path here.
    pub(super) fn available(&self, operation: Operation, operands: &[Value]) -> Option<Value> {
        let &(block, value) = self.available.get(&Expression::new(operation, operands))?;
        self.holds_here(block).then_some(value)
    }

    fn value_of(&mut self, constant: Constant) -> Value {
        *self.constants.entry(constant).or_insert_with(|| {
            let value = self.function.new_value(constant.ty());
            self.facts.push(Facts { constant: Some(constant), ..Facts::default() });
            self.constant_instructions.push(Instruction::new(
                value,
                Operation::Constant(constant),
                &[],
            ));
            value
        })
    }

    /// Learns what the edges into the block have in common.
    fn enter(&mut self, incoming: &[(BlockId, usize)]) {
        if let [(source, edge)] = *incoming
            && let Terminator::Branch(condition, _) = self.function.blocks[source].terminator
        {
            self.assume(condition, edge == 0);
        }
        if self.loops.is_header(self.block) {
            return;
        }
        for (position, &parameter) in self.function.blocks[self.block].parameters.iter().enumerate()
        {
            let mut arguments =
                incoming.iter().map(|&edge| self.function.edge(edge).arguments[position]);
            if let Some(only) =
                arguments.next().filter(|&first| arguments.all(|other| other == first))
            {
                self.aliases.set(parameter, only);
            }
        }
    }

    fn assume(&mut self, condition: Value, truth: bool) {
        self.facts[condition].truth = Some((self.block, truth));
        if let (Some((Operation::IsInstance(_), &[value])), true)
        | (Some((Operation::Primitive(Primitive::IsUnset), &[value])), false) =
            (self.definition(condition), truth)
        {
            self.assume_set(value);
        }
    }

    /// Says whether that is news.
    fn assume_set(&mut self, value: Value) -> bool {
        let is_news = !self.is_set(value);
        if is_news {
            self.facts[value].set_in = Some(self.block);
        }
        is_news
    }

    fn instructions(&mut self) {
        let own = &mut self.function.blocks[self.block].instructions;
        for mut instruction in std::mem::replace(own, Vec::with_capacity(own.len())) {
            instruction.operands.iter_mut().for_each(|each| *each = self.aliases.resolve(*each));
            match (self.replacement(&mut instruction), instruction.result) {
                (Some(known), Some(result)) => self.aliases.set(result, known),
                _ if self.is_needed(&instruction) => self.keep(instruction),
                _ => {}
            }
        }
    }

    /// An existing value that equals the result. Without one, the instruction may still be changed.
    fn replacement(&mut self, instruction: &mut Instruction) -> Option<Value> {
        while let Some(folded) = self.fold(instruction.operation, &instruction.operands) {
            match folded {
                Folded::Value(value) => return Some(value),
                Folded::Constant(constant) => return Some(self.value_of(constant)),
                Folded::Operation(operation, operands) => {
                    (instruction.operation, instruction.operands) = (operation, operands);
                }
                Folded::WithConstant(primitive, left, right) => {
                    instruction.operation = Operation::Primitive(primitive);
                    instruction.operands = [left, self.value_of(right)][..].into();
                }
            }
        }
        let (operation, result) = (instruction.operation, instruction.result?);
        if self.context.is_repeatable(operation) {
            let known = self.available(operation, &instruction.operands);
            if known.is_none() {
                let expression = Expression::new(operation, &instruction.operands);
                self.available.insert(expression, (self.block, result));
            }
            return known;
        }
        if operation.effect() != Effect::Reads {
            return None;
        }
        let load = Expression::new(operation, &instruction.operands);
        let known = self.memory.find(load);
        if known.is_none() {
            self.memory.learn(load, result);
        }
        known
    }

    /// False for a check that cannot fail.
    fn is_needed(&mut self, instruction: &Instruction) -> bool {
        match instruction.operation {
            Operation::CheckSet(_) => self.assume_set(instruction.operands[0]),
            operation @ (Operation::CheckDepth
            | Operation::Call(_)
            | Operation::CallMethod { .. }) => {
                let weight = self.context.module.call_weight(instruction.site);
                let is_deeper = weight > self.checked_depth;
                self.checked_depth = self.checked_depth.max(weight);
                is_deeper || operation != Operation::CheckDepth
            }
            _ => true,
        }
    }

    fn keep(&mut self, instruction: Instruction) {
        self.memory.update(self.context, &instruction);
        let own = &mut self.function.blocks[self.block].instructions;
        if let Some(result) = instruction.result {
            self.facts[result].definition = Some((self.block, own.len() as u32));
        }
        own.push(instruction);
    }

    fn terminator(&mut self) {
        let mut terminator = std::mem::take(&mut self.function.blocks[self.block].terminator);
        terminator.for_each_use_mut(|value| *value = self.aliases.resolve(*value));
        if let Terminator::Branch(condition, edges) = &mut terminator {
            loop {
                for (edge, truth) in edges.iter_mut().zip([true, false]) {
                    for argument in edge.arguments.iter_mut().filter(|each| **each == *condition) {
                        *argument = self.value_of(Constant::Bool(truth));
                    }
                }
                let Some((Operation::Primitive(Primitive::Not), &[operand])) =
                    self.definition(*condition)
                else {
                    break;
                };
                *condition = operand;
                edges.reverse();
            }
            if let Some(truth) = self.truth(*condition).or((edges[0] == edges[1]).then_some(true)) {
                terminator = Terminator::Jump(edges[usize::from(!truth)].clone());
            }
        }
        self.function.blocks[self.block].terminator = terminator;
    }
}

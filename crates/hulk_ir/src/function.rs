//! A function: blocks with parameters, whose instructions define each value once.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::{BlockId, ErrorCode, FunctionId, Operation, Primitive, SiteId, Type, Value};

pub type Values = SmallVec<[Value; 4]>;

#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: Arc<str>,
    pub result: Type,
    /// In a finished module every block is reachable, and every edge leads to a later block unless
    /// it goes back to the header of a loop that it is in. So a block stands after those that
    /// dominate it. Nothing more holds: a loop's exit may stand before its body, for one.
    pub blocks: Vec<Block>,
    /// The type of each value.
    pub types: Vec<Type>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Block {
    pub parameters: Values,
    pub instructions: Vec<Instruction>,
    pub terminator: Terminator,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Instruction {
    pub result: Option<Value>,
    pub operation: Operation,
    pub operands: Values,
    pub site: Option<SiteId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Edge {
    pub target: BlockId,
    pub arguments: Values,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Terminator {
    Jump(Edge),
    /// Takes the first edge if the condition holds, and otherwise the second.
    Branch(Value, [Edge; 2]),
    Return(Value),
    /// A run-time error, whose message is the text form of an `Any`.
    Fail {
        code: ErrorCode,
        message: Value,
        site: Option<SiteId>,
    },
    /// No run gets here.
    #[default]
    Unreachable,
}

impl Function {
    /// A function with an empty entry block.
    pub(crate) fn new(name: Arc<str>, parameters: &[Type], result: Type) -> Function {
        let entry =
            Block { parameters: Value::all(parameters.len()).collect(), ..Block::default() };
        Function { name, result, blocks: vec![entry], types: parameters.to_vec() }
    }

    pub fn parameters(&self) -> &[Value] {
        &self.blocks[BlockId::ENTRY].parameters
    }

    pub fn parameter_types(&self) -> impl Iterator<Item = Type> {
        self.parameters().iter().map(|&parameter| self.types[parameter])
    }

    pub fn block_ids(&self) -> impl DoubleEndedIterator<Item = BlockId> + Clone + use<> {
        BlockId::all(self.blocks.len())
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub(crate) fn new_value(&mut self, ty: Type) -> Value {
        Value::push(&mut self.types, ty)
    }

    /// The instruction that defines each value; none for a parameter.
    pub(crate) fn definitions(&self) -> Vec<Option<&Instruction>> {
        let mut definitions = vec![None; self.types.len()];
        for instruction in self.instructions() {
            if let Some(result) = instruction.result {
                definitions[result] = Some(instruction);
            }
        }
        definitions
    }

    pub fn use_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.types.len()];
        self.blocks.iter().flat_map(Block::uses).for_each(|value| counts[value] += 1);
        counts
    }

    /// How many of its instructions call `callee` directly.
    pub(crate) fn calls_of(&self, callee: FunctionId) -> usize {
        self.instructions().filter(|each| each.operation == Operation::Call(callee)).count()
    }

    /// An edge, by its source and its position there.
    pub(crate) fn edge(&self, (source, position): (BlockId, usize)) -> &Edge {
        &self.blocks[source].terminator.edges()[position]
    }

    /// Takes a call out of its block, which is left without a terminator. What followed the call
    /// goes to a new block, with the call's result as its parameter.
    pub(crate) fn split_at_call(
        &mut self,
        block: BlockId,
        position: usize,
    ) -> (Instruction, BlockId) {
        let block = &mut self.blocks[block];
        let instructions = block.instructions.split_off(position + 1);
        let (call, terminator) =
            (block.instructions.remove(position), std::mem::take(&mut block.terminator));
        let rest =
            Block { parameters: call.result.into_iter().collect(), instructions, terminator };
        (call, BlockId::push(&mut self.blocks, rest))
    }

    /// Visits every use of a value.
    pub(crate) fn for_each_use_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        for block in &mut self.blocks {
            block.for_each_use_mut(&mut visit);
        }
    }
}

impl Block {
    /// Every value that its instructions and its terminator read.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        let operands = self.instructions.iter().flat_map(|instruction| &instruction.operands);
        operands.copied().chain(self.terminator.uses())
    }

    /// Its parameters and the results of its instructions.
    pub fn definitions(&self) -> impl Iterator<Item = Value> {
        let results = self.instructions.iter().filter_map(|instruction| instruction.result);
        self.parameters.iter().copied().chain(results)
    }

    pub(crate) fn for_each_definition_mut(&mut self, visit: impl FnMut(&mut Value)) {
        let results = self.instructions.iter_mut().filter_map(|each| each.result.as_mut());
        self.parameters.iter_mut().chain(results).for_each(visit);
    }

    pub(crate) fn for_each_use_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        for instruction in &mut self.instructions {
            instruction.operands.iter_mut().for_each(&mut visit);
        }
        self.terminator.for_each_use_mut(visit);
    }
}

impl Instruction {
    /// An instruction that has a result and cannot fail.
    pub(crate) fn new(result: Value, operation: Operation, operands: &[Value]) -> Instruction {
        Instruction { result: Some(result), operation, operands: operands.into(), site: None }
    }

    pub(crate) fn primitive(&self) -> Option<Primitive> {
        match self.operation {
            Operation::Primitive(primitive) => Some(primitive),
            _ => None,
        }
    }
}

impl Edge {
    pub(crate) fn to(target: BlockId) -> Edge {
        Edge { target, arguments: Values::new() }
    }
}

impl Terminator {
    pub fn edges(&self) -> &[Edge] {
        match self {
            Terminator::Jump(edge) => std::slice::from_ref(edge),
            Terminator::Branch(_, edges) => edges,
            _ => &[],
        }
    }

    pub(crate) fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Terminator::Jump(edge) => std::slice::from_mut(edge),
            Terminator::Branch(_, edges) => edges,
            _ => &mut [],
        }
    }

    /// The value that it reads apart from the arguments of its edges.
    pub fn operand(&self) -> Option<Value> {
        match self {
            Terminator::Branch(value, _)
            | Terminator::Return(value)
            | Terminator::Fail { message: value, .. } => Some(*value),
            Terminator::Jump(_) | Terminator::Unreachable => None,
        }
    }

    pub fn uses(&self) -> impl Iterator<Item = Value> {
        let arguments = self.edges().iter().flat_map(|edge| &edge.arguments);
        self.operand().into_iter().chain(arguments.copied())
    }

    pub(crate) fn for_each_use_mut(&mut self, mut visit: impl FnMut(&mut Value)) {
        if let Terminator::Branch(value, _)
        | Terminator::Return(value)
        | Terminator::Fail { message: value, .. } = self
        {
            visit(value);
        }
        self.edges_mut().iter_mut().flat_map(|edge| &mut edge.arguments).for_each(visit);
    }
}

//! Counts with integers where floats would give the same: for indices, remainders, and counters
//! that only count.
//!
//! A float that is worth it gets an integer *twin*. What can use the twin does, and the float is
//! left to die if nothing else needs it.

use super::loops::Loops;
use super::whole_numbers::{Bounds, find_bounds};
use crate::Primitive::*;
use crate::{BlockId, Constant, Function, Instruction, Operation, Primitive, Type, Value};

pub(super) fn use_integers(function: &mut Function, given: Vec<Option<Bounds>>) -> bool {
    let loops = Loops::new(function);
    let bounds = find_bounds(function, &loops, given);
    let is_wanted = wanted_values(function, &loops, &bounds);
    if !is_wanted.contains(&true) {
        return false;
    }
    let mut homes = vec![BlockId::ENTRY; function.types.len()];
    for id in function.block_ids() {
        function.blocks[id].definitions().for_each(|value| homes[value] = id);
    }
    let twins = vec![None; function.types.len()];
    let mut narrower = Narrower { function, loops, bounds, homes, twins, output: Vec::new() };
    for block in narrower.function.block_ids() {
        narrower.block(block, &is_wanted);
    }
    let twins = narrower.twins;
    for id in function.block_ids() {
        let mut terminator = std::mem::take(&mut function.blocks[id].terminator);
        for edge in terminator.edges_mut() {
            for (argument, &parameter) in
                edge.arguments.iter_mut().zip(&function.blocks[edge.target].parameters)
            {
                if function.types[parameter] != function.types[*argument] {
                    *argument =
                        twins[*argument].expect("the arguments of a wanted parameter are wanted");
                }
            }
        }
        function.blocks[id].terminator = terminator;
    }
    true
}

/// Whether a value comes from elsewhere, so that its twin takes a conversion.
fn is_foreign(definition: &Instruction) -> bool {
    matches!(definition.operation, Operation::Call(_) | Operation::GetField(_))
}

/// Where the conversions run that a value's twin needs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    Free,
    BeforeLoop,
    InLoop,
}

/// The whole floats that are better as integers, and all that they are computed from.
fn wanted_values(function: &Function, loops: &Loops, bounds: &[Option<Bounds>]) -> Vec<bool> {
    let is_whole =
        |value: Value| function.types[value] == Type::Float && bounds[value.index()].is_some();
    let (definitions, mut float_uses) = (function.definitions(), function.use_counts());
    let (mut homes, mut costs) =
        (vec![None; function.types.len()], vec![Cost::Free; function.types.len()]);
    let mut candidates = Vec::new();
    for (id, block) in function.block_ids().zip(&function.blocks) {
        let is_in_loop = loops.innermost(id).is_some();
        let conversion = if is_in_loop { Cost::InLoop } else { Cost::BeforeLoop };
        for (position, &parameter) in block.parameters.iter().enumerate() {
            homes[parameter] = Some((id, position));
            let incoming = loops.graph.predecessors[id].iter();
            let arguments = incoming.map(|&edge| costs[function.edge(edge).arguments[position]]);
            costs[parameter] = arguments.max().unwrap_or(conversion);
        }
        for instruction in &block.instructions {
            let (Some(result), operands) = (instruction.result, &instruction.operands) else {
                continue;
            };
            costs[result] = match instruction.primitive() {
                _ if is_foreign(instruction) => conversion,
                Some(IntToFloat) => Cost::Free,
                _ => operands.iter().map(|&operand| costs[operand]).max().unwrap_or(Cost::Free),
            };
            match instruction.primitive() {
                Some(CheckFloatIndex) => candidates.push((operands[1], is_in_loop)),
                Some(FloatRemainder) => candidates.push((result, is_in_loop)),
                Some(FloatLess | FloatLessEqual) => float_uses[operands[0]] -= 1,
                _ => {}
            }
        }
    }
    let headers = function.block_ids().filter(|&block| loops.is_header(block));
    let counters = headers.flat_map(|header| &function.blocks[header].parameters);
    // Such a counter's one other use is its step.
    candidates.extend(counters.filter(|&&each| float_uses[each] == 1).map(|&each| (each, true)));
    let pays = |&(value, is_in_loop): &(Value, bool)| {
        costs[value] == Cost::Free || (costs[value] == Cost::BeforeLoop && is_in_loop)
    };
    let mut pending: Vec<Value> =
        candidates.into_iter().filter(pays).map(|(value, _)| value).collect();
    let mut is_wanted = vec![false; function.types.len()];
    while let Some(value) = pending.pop() {
        if !is_whole(value) || std::mem::replace(&mut is_wanted[value], true) {
            continue;
        }
        let computed = definitions[value].filter(|definition| !is_foreign(definition));
        pending.extend(computed.iter().flat_map(|definition| &definition.operands));
        if let Some((block, position)) = homes[value] {
            let incoming = loops.graph.predecessors[block].iter();
            pending.extend(incoming.map(|&edge| function.edge(edge).arguments[position]));
        }
    }
    is_wanted
}

struct Narrower<'a> {
    function: &'a mut Function,
    loops: Loops,
    bounds: Vec<Option<Bounds>>,
    homes: Vec<BlockId>,
    twins: Vec<Option<Value>>,
    output: Vec<Instruction>,
}

impl Narrower<'_> {
    fn emit(&mut self, operation: Operation, ty: Type, operands: &[Value]) -> Value {
        let result = self.function.new_value(ty);
        self.output.push(Instruction::new(result, operation, operands));
        result
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Value]) -> Value {
        let ty = primitive.result().expect("every primitive has a result");
        self.emit(Operation::Primitive(primitive), ty, operands)
    }

    fn convert(&mut self, float: Value, twin: Value) {
        self.output.push(Instruction::new(float, Operation::Primitive(IntToFloat), &[twin]));
    }

    fn block(&mut self, block: BlockId, is_wanted: &[bool]) {
        for position in 0..self.function.blocks[block].parameters.len() {
            let parameter = self.function.blocks[block].parameters[position];
            if is_wanted[parameter.index()] && block == BlockId::ENTRY {
                self.twins[parameter] = Some(self.primitive(FloatTruncate, &[parameter]));
            } else if is_wanted[parameter.index()] {
                let twin = *self.twins[parameter].insert(self.function.new_value(Type::Int));
                self.function.blocks[block].parameters[position] = twin;
                self.convert(parameter, twin);
            }
        }
        for mut instruction in std::mem::take(&mut self.function.blocks[block].instructions) {
            if let Some(result) = instruction.result {
                if is_foreign(&instruction) {
                    self.output.push(instruction);
                    let twin =
                        is_wanted[result.index()].then(|| self.primitive(FloatTruncate, &[result]));
                    self.twins[result] = twin;
                    continue;
                }
                self.twins[result] = self.twin(result, &instruction);
                if let Some(twin) = self.twins[result].filter(|_| is_wanted[result.index()]) {
                    self.convert(result, twin);
                    continue;
                }
                if let Some((primitive, operands)) = self.with_twins(block, &instruction) {
                    instruction.operation = Operation::Primitive(primitive);
                    instruction.operands = operands[..].into();
                }
            }
            self.output.push(instruction);
        }
        self.function.blocks[block].instructions = std::mem::take(&mut self.output);
    }

    /// Makes the twin of a whole float whose operands have twins. Most die unused.
    fn twin(&mut self, result: Value, instruction: &Instruction) -> Option<Value> {
        let bounds = self.bounds[result].filter(|_| self.function.types[result] == Type::Float)?;
        let primitive = match instruction.primitive() {
            None => {
                let constant = Operation::Constant(Constant::Int(bounds.least));
                return Some(self.emit(constant, Type::Int, &[]));
            }
            Some(IntToFloat) => return Some(instruction.operands[0]),
            Some(FloatAdd) => IntAdd,
            Some(FloatSubtract) => IntSubtract,
            Some(FloatMultiply) => IntMultiply,
            Some(FloatRemainder) => IntRemainder,
            Some(other) => unreachable!("the result of {other:?} is not known to be whole"),
        };
        let operands = [self.twins[instruction.operands[0]]?, self.twins[instruction.operands[1]]?];
        Some(self.primitive(primitive, &operands))
    }

    /// The same instruction on integers.
    fn with_twins(
        &mut self,
        block: BlockId,
        instruction: &Instruction,
    ) -> Option<(Primitive, [Value; 2])> {
        let primitive = instruction.primitive()?;
        let &[left, right] = &instruction.operands[..] else { return None };
        let narrowed = match primitive {
            CheckFloatIndex => return Some((CheckIntIndex, [left, self.twins[right]?])),
            FloatEqual => IntEqual,
            FloatLess => IntLess,
            FloatLessEqual => IntLessEqual,
            _ => return None,
        };
        let counter = self.twins[left]?;
        if let Some(limit) = self.twins[right] {
            return Some((narrowed, [counter, limit]));
        }
        let header = self.loops.innermost(block).filter(|&header| self.homes[left] >= header)?;
        (primitive != FloatEqual && self.homes[right] < header)
            .then(|| (IntLess, [counter, self.first_to_fail(primitive, right, header)]))
    }

    /// The least integer that fails a comparison with `limit`, computed before the loop.
    fn first_to_fail(&mut self, comparison: Primitive, limit: Value, header: BlockId) -> Value {
        let start = self.output.len();
        let truncated = self.primitive(FloatTruncate, &[limit]);
        let passes = if self.bounds[limit].is_some() {
            let is_inclusive = Constant::Bool(comparison == FloatLessEqual);
            self.emit(Operation::Constant(is_inclusive), Type::Bool, &[])
        } else {
            let as_float = self.primitive(IntToFloat, &[truncated]);
            self.primitive(comparison, &[as_float, limit])
        };
        let extra = self.primitive(BoolToInt, &[passes]);
        let first = self.primitive(IntAdd, &[truncated, extra]);
        let before = &mut self.function.blocks[self.loops.dominators.parent(header)];
        before.instructions.extend(self.output.drain(start..));
        first
    }
}

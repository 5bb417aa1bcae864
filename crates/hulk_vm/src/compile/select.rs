//! Chooses the instructions for a function's operations.
//!
//! It works backwards, so it meets every use of a value before the definition. A pure operation
//! that its users have folded into themselves is then simply not needed.

use hulk_ir::{
    self as ir, BlockId, Constant, Effect, Function, Operation, Primitive, Terminator, Type, Value,
};
use hulk_runtime::layout::{CURSOR, FIELDS, WORD, object_size};
use rustc_hash::FxHashMap;

use super::{Argument, Compiler, Selected, SelectedBlock, SelectedEdge, Step, load};
use crate::instruction::Instruction;
use crate::operand::{Call, INLINE_ARGUMENTS, List, Offset, Read, Target, Write};

pub(super) struct Selector<'a, 'm> {
    pub(super) compiler: &'a mut Compiler<'m>,
    pub(super) function: &'a Function,
    definitions: Vec<Option<(BlockId, &'a ir::Instruction)>>,
    use_counts: Vec<u32>,
    is_needed: Vec<bool>,
    is_reference: Vec<bool>,
    block: BlockId,
    is_in_loop: bool,
    /// The constants that loops read from registers, which are loaded once on entry.
    preloaded: FxHashMap<Constant, u32>,
    /// What must run before the instruction being selected, in order.
    prelude: Vec<Instruction>,
}

pub(super) fn select(compiler: &mut Compiler<'_>, function: &Function) -> Selected {
    let mut selector = Selector::new(compiler, function);
    let mut blocks = Vec::with_capacity(function.blocks.len());
    let mut loop_start = BlockId(u32::MAX);
    for id in function.block_ids().rev() {
        let block = &function.blocks[id];
        let targets = block.terminator.edges().iter().map(|edge| edge.target);
        loop_start = targets.fold(loop_start, BlockId::min);
        selector.block = id;
        selector.is_in_loop = loop_start <= id && !block.terminator.edges().is_empty();
        blocks.push(selector.block(block));
    }
    blocks.reverse();
    let loads = selector.preloaded.iter().map(|(&constant, &value)| load(Write(value), constant));
    blocks[BlockId::ENTRY].steps.splice(0..0, loads.map(Step::infallible));
    Selected { blocks, is_reference: selector.is_reference }
}

impl Step {
    pub(super) fn infallible(instruction: Instruction) -> Step {
        Step { instruction, may_fail: false, site: None }
    }
}

impl<'a, 'm> Selector<'a, 'm> {
    fn new(compiler: &'a mut Compiler<'m>, function: &'a Function) -> Selector<'a, 'm> {
        let count = function.types.len();
        let mut definitions = vec![None; count];
        for id in function.block_ids() {
            for instruction in &function.blocks[id].instructions {
                if let Some(result) = instruction.result {
                    definitions[result] = Some((id, instruction));
                }
            }
        }
        Selector {
            compiler,
            function,
            definitions,
            use_counts: function.use_counts(),
            is_needed: vec![false; count],
            is_reference: function.types.iter().map(|&ty| ty == Type::Any).collect(),
            block: BlockId::ENTRY,
            is_in_loop: false,
            preloaded: FxHashMap::default(),
            prelude: Vec::new(),
        }
    }

    pub(super) fn constant(&self, value: Value) -> Option<Constant> {
        match self.definitions[value]?.1.operation {
            Operation::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    pub(super) fn definition(&self, value: Value) -> Option<(Operation, &'a [Value])> {
        self.definitions[value].map(|(_, each)| (each.operation, &each.operands[..]))
    }

    /// The definition of a value, if it is in this block, where repeating it runs it no more often.
    pub(super) fn nearby(&self, value: Value) -> Option<(Operation, &'a [Value])> {
        self.definition(value)
            .filter(|_| self.definitions[value].is_some_and(|(home, _)| home == self.block))
    }

    /// The primitive that defines a value for this one use.
    pub(super) fn foldable(&self, value: Value) -> Option<(Primitive, &'a [Value])> {
        match self.nearby(value).filter(|_| self.use_counts[value] == 1)? {
            (Operation::Primitive(primitive), operands) => Some((primitive, operands)),
            _ => None,
        }
    }

    /// Whether reading these values here takes no instruction to load a constant.
    pub(super) fn are_free_to_read(&self, values: &[Value]) -> bool {
        self.is_in_loop || values.iter().all(|&value| self.constant(value).is_none())
    }

    fn temporary(&mut self) -> u32 {
        Value::push(&mut self.is_reference, false).0
    }

    pub(super) fn read(&mut self, value: Value) -> Read {
        let Some(constant) = self.constant(value) else {
            self.is_needed[value] = true;
            return Read(value.0);
        };
        if let Some(&register) = self.preloaded.get(&constant).filter(|_| self.is_in_loop) {
            return Read(register);
        }
        let register = self.temporary();
        if self.is_in_loop {
            self.preloaded.insert(constant, register);
        } else {
            self.prelude.push(load(Write(register), constant));
        }
        Read(register)
    }

    fn list(&mut self, values: &[Value]) -> List {
        let start = self.compiler.program.lists.len() as u32;
        for &value in values {
            let read = self.read(value);
            self.compiler.program.lists.push(read);
        }
        List { start, count: values.len() as u32 }
    }

    fn block(&mut self, block: &ir::Block) -> SelectedBlock {
        let edges = block.terminator.edges().iter().map(|edge| self.edge(edge)).collect();
        let instruction = self.terminator(&block.terminator);
        let mut steps = vec![match block.terminator {
            Terminator::Fail { site, .. } => Step { instruction, may_fail: true, site },
            _ => Step::infallible(instruction),
        }];
        // The index whose check the next instruction that is not pure repeats, and that step.
        let mut repeated_check: Option<(Value, usize)> = None;
        for source in block.instructions.iter().rev() {
            steps.extend(self.prelude.drain(..).rev().map(Step::infallible));
            let (effect, site) = (source.operation.effect(), source.site);
            let is_needed = source.result.is_some_and(|result| self.is_needed[result]);
            if !is_needed && matches!(effect, Effect::Pure | Effect::Reads) {
                continue;
            }
            if let Some((index, step)) = repeated_check.take_if(|_| effect != Effect::Pure)
                && source.result == Some(index)
                && !is_needed
            {
                (steps[step].may_fail, steps[step].site) = (true, site);
                continue;
            }
            if let Operation::GetElement(_) | Operation::SetElement(_) = source.operation
                && self.unchecked_index(&source.operands).is_some()
            {
                repeated_check = Some((source.operands[1], steps.len()));
            }
            let instruction = self.instruction(source);
            steps.push(Step { instruction, may_fail: source.operation.may_fail(), site });
        }
        steps.extend(self.prelude.drain(..).rev().map(Step::infallible));
        steps.reverse();
        SelectedBlock { parameters: block.parameters.to_vec(), steps, edges }
    }

    fn edge(&mut self, edge: &ir::Edge) -> SelectedEdge {
        let argument = |&value: &Value| match self.constant(value) {
            Some(constant) => Argument::Constant(constant),
            None => Argument::Value(Value(self.read(value).0)),
        };
        SelectedEdge {
            target: edge.target,
            arguments: edge.arguments.iter().map(argument).collect(),
        }
    }

    fn instruction(&mut self, source: &ir::Instruction) -> Instruction {
        let (module, hierarchy) = (self.compiler.module, self.compiler.hierarchy);
        let operands = &source.operands[..];
        let to = Write(source.result.map_or_else(|| self.temporary(), |result| result.0));
        let offset = |field| Offset(FIELDS as u32 + WORD as u32 * hierarchy.field_position(field));
        let cursor = Offset(CURSOR as u32);
        match source.operation {
            Operation::Constant(constant) => load(to, constant),
            Operation::Primitive(primitive) => self.primitive(to, primitive, operands),
            Operation::Builtin(builtin) => {
                Instruction::Builtin { to, builtin, operands: self.list(operands) }
            }
            Operation::Call(function) => {
                let entry = Target(function.0 as i32);
                Instruction::CallFunction { call: self.call(to, source), entry }
            }
            Operation::CallMethod { selector, .. } => {
                Instruction::CallMethod { call: self.call(to, source), selector }
            }
            Operation::New(class) => {
                let size = object_size(hierarchy.field_count(class)) as u32;
                Instruction::New {
                    to,
                    tag: hierarchy.tag(class),
                    size,
                    fields: self.list(operands),
                }
            }
            Operation::NewVector(class) => {
                let (length, element) = (self.read(operands[0]), self.read(operands[1]));
                Instruction::NewVector { to, class, length, element }
            }
            Operation::VectorOf(class) => {
                Instruction::VectorOf { to, class, elements: self.list(operands) }
            }
            Operation::GetField(field) => {
                Instruction::Get { to, object: self.read(operands[0]), offset: offset(field) }
            }
            Operation::GetCursor => {
                Instruction::Get { to, object: self.read(operands[0]), offset: cursor }
            }
            Operation::SetField(field) => self.store(offset(field), operands),
            Operation::SetCursor => self.store(cursor, operands),
            Operation::GetElement(_) | Operation::SetElement(_) => self.element(to, source),
            Operation::GetGlobal(global) => Instruction::GetGlobal { to, global },
            Operation::SetGlobal(global) => {
                Instruction::SetGlobal { global, value: self.read(operands[0]) }
            }
            Operation::IsInstance(set) | Operation::HasClass(set) => {
                let tags = self.compiler.tags(set);
                Instruction::IsInstance { to, from: self.read(operands[0]), tags }
            }
            Operation::CheckSet(usage) => {
                Instruction::CheckSet { value: self.read(operands[0]), usage }
            }
            Operation::CheckDepth => {
                Instruction::CheckDepth { weight: module.call_weight(source.site) }
            }
        }
    }

    fn call(&mut self, to: Write, source: &ir::Instruction) -> Call {
        let mut arguments = [Read(0); INLINE_ARGUMENTS];
        for (position, &operand) in source.operands.iter().enumerate() {
            let from = self.read(operand);
            match arguments.get_mut(position) {
                Some(argument) => *argument = from,
                None => self.prelude.push(Instruction::Pass { position: position as u32, from }),
            }
        }
        let weight = self.compiler.module.call_weight(source.site);
        let weight = u16::try_from(weight).expect("the inliner bounds the depth of a site");
        let count = source.operands.len().min(INLINE_ARGUMENTS) as u16;
        Call { to, shift: 0, weight, count, arguments }
    }

    /// Whether storing a value needs the write barrier.
    fn may_be_young(&self, value: Value) -> bool {
        self.function.types[value] == Type::Any && self.constant(value).is_none()
    }

    fn store(&mut self, offset: Offset, operands: &[Value]) -> Instruction {
        let (object, value) = (self.read(operands[0]), self.read(operands[1]));
        match self.may_be_young(operands[1]) {
            true => Instruction::SetAny { object, offset, value },
            false => Instruction::Set { object, offset, value },
        }
    }

    /// The index of an element access as it was before its check.
    fn unchecked_index(&self, operands: &[Value]) -> Option<Value> {
        let (_, check) = self.definitions[operands[1]]?;
        let checks = [Primitive::CheckIntIndex, Primitive::CheckFloatIndex];
        let is_check = checks.map(Operation::Primitive).contains(&check.operation);
        (is_check && check.operands[0] == operands[0]).then(|| check.operands[1])
    }

    fn element(&mut self, to: Write, source: &ir::Instruction) -> Instruction {
        let operands = &source.operands;
        let index = self.unchecked_index(operands).unwrap_or(operands[1]);
        let is_float = self.function.types[index] == Type::Float;
        let (vector, index) = (self.read(operands[0]), self.read(index));
        let Operation::SetElement(element) = source.operation else {
            return match (source.operation == Operation::GetElement(Type::Bool), is_float) {
                (false, false) => Instruction::GetAtInt { to, vector, index },
                (false, true) => Instruction::GetAtFloat { to, vector, index },
                (true, false) => Instruction::GetBoolAtInt { to, vector, index },
                (true, true) => Instruction::GetBoolAtFloat { to, vector, index },
            };
        };
        let value = self.read(operands[2]);
        match (element, self.may_be_young(operands[2]), is_float) {
            (Type::Bool, _, false) => Instruction::SetBoolAtInt { vector, index, value },
            (Type::Bool, _, true) => Instruction::SetBoolAtFloat { vector, index, value },
            (_, true, false) => Instruction::SetAnyAtInt { vector, index, value },
            (_, true, true) => Instruction::SetAnyAtFloat { vector, index, value },
            (_, false, false) => Instruction::SetAtInt { vector, index, value },
            (_, false, true) => Instruction::SetAtFloat { vector, index, value },
        }
    }
}

//! Lays out a function's code: turns edges into moves and jumps, then shortens the paths.

use std::cell::OnceCell;

use hulk_ir::{BlockId, Constant, FunctionId, Value};
use rustc_hash::FxHashMap;

use super::liveness::Liveness;
use super::registers::Registers;
use super::{Argument, Selected, SelectedEdge, load};
use crate::instruction::Instruction;
use crate::operand::{Read, Target, Write};
use crate::program::{CompiledFunction, LINK_WORDS, Point, Program};

struct Emitter<'a> {
    program: &'a mut Program,
    id: FunctionId,
    function: &'a Selected,
    liveness: &'a Liveness,
    registers: &'a Registers,
    /// The index of each block's first instruction, then that of each edge's moves.
    labels: Vec<usize>,
}

/// Gives the number of instructions before the entry block, which clear registers.
pub(super) fn emit(
    program: &mut Program,
    id: FunctionId,
    function: &Selected,
    liveness: &Liveness,
    registers: &Registers,
) -> usize {
    let start = program.code.len();
    let parameters = &function.blocks[BlockId::ENTRY].parameters;
    for &value in &liveness.live_everywhere {
        if function.is_reference[value] && !parameters.contains(&value) {
            program.code.push(load(Write(registers.assigned[value]), Constant::Unset));
        }
    }
    let prologue = program.code.len() - start;
    let labels = vec![0; function.blocks.len()];
    let mut emitter = Emitter { program, id, function, liveness, registers, labels };
    BlockId::all(function.blocks.len()).for_each(|block| emitter.block(block));
    let (register_count, labels) = (emitter.register_count(), emitter.labels);
    for instruction in &mut program.code[start..] {
        if !matches!(instruction, Instruction::CallFunction { .. }) {
            instruction.for_each_target(|target| target.0 = labels[target.0 as usize] as i32);
        }
    }
    shorten_paths(&mut program.code, start);

    let references = Value::all(function.is_reference.len())
        .filter(|&value| function.is_reference[value])
        .flat_map(|value| {
            let ranges = liveness.values[value].iter();
            ranges.map(move |range| (range.clone(), registers.assigned[value]))
        });
    let (code, references) = (start..program.code.len(), references.collect());
    program.functions.push(CompiledFunction { code, register_count, references });
    prologue
}

impl Emitter<'_> {
    /// One more than the values have, for breaking a cycle of moves.
    fn register_count(&self) -> u32 {
        self.registers.count + 1
    }

    fn block(&mut self, id: BlockId) {
        self.labels[id] = self.program.code.len();
        let block = &self.function.blocks[id];
        let shift = self.register_count() + LINK_WORDS;
        for (index, step) in block.steps.iter().enumerate() {
            let mut instruction = step.instruction;
            instruction.for_each_register(&mut self.program.lists, |value, _| {
                *value = self.registers.assigned[*value as usize];
            });
            match &mut instruction {
                Instruction::Jump { .. } => {
                    let moves = edge_moves(self.function, self.registers, &block.edges[0]);
                    return self.leave(id, moves, block.edges[0].target);
                }
                Instruction::Move { to, from } if to.0 == from.0 => continue,
                Instruction::Pass { position, .. } => *position += shift,
                Instruction::CallFunction { call, .. } | Instruction::CallMethod { call, .. } => {
                    call.shift = shift;
                }
                _ => {}
            }
            if step.may_fail {
                // `New` reads its operands after it has allocated. The others are done with theirs.
                let reads = self.liveness.position(id, index);
                let last = reads + u32::from(!matches!(instruction, Instruction::New { .. }));
                self.program.points.push(Point {
                    instruction: self.program.code.len(),
                    site: step.site,
                    function: self.id,
                    positions: reads..last + 1,
                    roots: OnceCell::new(),
                });
            }
            self.program.code.push(instruction);
        }
        if let [yes, no] = &block.edges[..] {
            self.branch(id, [yes, no]);
        }
    }

    /// Gives the branch just emitted its labels, and puts each edge's moves after it.
    fn branch(&mut self, block: BlockId, edges: [&SelectedEdge; 2]) {
        let branch = self.program.code.len() - 1;
        let mut labels = edges.map(|edge| edge.target.index());
        let mut open = None;
        // The first edge's target usually comes next, so its moves go last.
        for (label, edge) in labels.iter_mut().zip(edges).rev() {
            let moves = edge_moves(self.function, self.registers, edge);
            if !moves.is_empty() {
                let earlier = open.replace(edge.target);
                self.program.code.extend(earlier.map(jump));
                *label = self.labels.len();
                self.labels.push(self.program.code.len());
                self.program.code.extend(moves);
            }
        }
        if let Some(target) = open {
            self.leave(block, Vec::new(), target);
        }
        self.program.code[branch].for_each_target(|edge| edge.0 = labels[edge.0 as usize] as i32);
    }

    fn leave(&mut self, block: BlockId, moves: Vec<Instruction>, target: BlockId) {
        self.program.code.extend(moves);
        if target.0 != block.0 + 1 {
            self.program.code.push(jump(target));
        }
    }
}

/// What puts an edge's arguments in its target's parameters, as if all at once.
pub(super) fn edge_moves(
    function: &Selected,
    registers: &Registers,
    edge: &SelectedEdge,
) -> Vec<Instruction> {
    let (mut copies, mut loads) = (Vec::new(), Vec::new());
    let parameters = &function.blocks[edge.target].parameters;
    for (&parameter, &argument) in parameters.iter().zip(&edge.arguments) {
        let to = registers.assigned[parameter];
        match argument {
            Argument::Constant(constant) => loads.push(load(Write(to), constant)),
            Argument::Value(value) if registers.assigned[value] == to => {}
            Argument::Value(value) => copies.push((to, registers.assigned[value])),
        }
    }
    let mut moves = in_sequence(&copies, registers.count);
    moves.extend(loads);
    moves
}

fn jump(target: BlockId) -> Instruction {
    Instruction::Jump { target: Target(target.0 as i32) }
}

/// Orders simultaneous copies, each `(to, from)`, so that none overwrites what another still needs.
fn in_sequence(copies: &[(u32, u32)], spare: u32) -> Vec<Instruction> {
    let copy = |to, from| Instruction::Move { to: Write(to), from: Read(from) };
    let mut sources: FxHashMap<u32, u32> = copies.iter().copied().collect();
    let mut readers = FxHashMap::<u32, usize>::default();
    copies.iter().for_each(|&(_, from)| *readers.entry(from).or_default() += 1);
    let mut moves = Vec::new();
    for &(mut to, _) in copies {
        while readers.get(&to).is_none_or(|&count| count == 0)
            && let Some(from) = sources.remove(&to)
        {
            moves.push(copy(to, from));
            readers.entry(from).and_modify(|count| *count -= 1);
            to = from;
        }
    }
    // Only cycles are left.
    for &(first, _) in copies {
        if sources.contains_key(&first) {
            moves.push(copy(spare, first));
        }
        let mut to = first;
        while let Some(from) = sources.remove(&to) {
            moves.push(copy(to, if from == first { spare } else { from }));
            to = from;
        }
    }
    moves
}

/// Replaces a jump with the test or return that it leads to, so a loop ends in its own test. Then
/// joins that test with the step of the loop's counter. Every instruction keeps its index.
fn shorten_paths(code: &mut [Instruction], start: usize) {
    for index in (start..code.len()).rev() {
        if let Instruction::Jump { target } = code[index]
            && code[target.0 as usize].only_transfers_control()
        {
            code[index] = code[target.0 as usize];
        }
        let mut instruction = code[index];
        if !matches!(instruction, Instruction::CallFunction { .. }) {
            instruction.for_each_target(|target| {
                if let Instruction::Jump { target: onward } = code[target.0 as usize] {
                    *target = onward;
                }
            });
            code[index] = instruction;
        }
    }
    for index in start + 1..code.len() {
        use Instruction::*;
        code[index - 1] = match (code[index - 1], code[index]) {
            (IntAddConstant { to, left: counter, right: 1 }, test) if to.0 == counter.0 => {
                match test {
                    IfIntLess { left, right: limit, branch } if left == counter => {
                        StepInt { counter, limit, branch }
                    }
                    IfIntLessConstant { left, right: limit, branch } if left == counter => {
                        StepIntToConstant { counter, limit, branch }
                    }
                    _ => continue,
                }
            }
            (
                FloatAddConstant { to, left: counter, right: 1.0 },
                IfFloatLess { left, right: limit, branch },
            ) if to.0 == counter.0 && left == counter => StepFloat { counter, limit, branch },
            (Move { to, from }, Return { value }) if to.0 == value.0 => Return { value: from },
            (Load { to, bits }, Return { value }) if to.0 == value.0 => ReturnConstant { bits },
            _ => continue,
        };
    }
}

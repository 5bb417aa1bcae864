//! Describes a function's use of its registers to the [frame checker](hulk_runtime::frame_checker).
//!
//! The registers, the moves on the edges and the roots are those that the program will run with.
//! Nothing comes from the liveness analysis, which is what is being checked.

use hulk_ir::{BlockId, FunctionId, Operation, Value};
use hulk_runtime::frame_checker::Location::Register;
use hulk_runtime::frame_checker::{Event, EventBlock, check_frame};

use super::emit::edge_moves;
use super::registers::Registers;
use super::{Argument, Selected, SelectedEdge};
use crate::instruction::{Access, Instruction};
use crate::operand::Read;
use crate::program::Program;

/// `function` has just been emitted, after `prologue` instructions that clear registers. `lists`
/// are the program's lists of operands while they still named values.
pub(super) fn check(
    program: &Program,
    id: FunctionId,
    function: &Selected,
    registers: &Registers,
    prologue: usize,
    lists: &mut [Read],
) -> Result<(), String> {
    let mut blocks = vec![EventBlock::default(); function.blocks.len()];
    let start = program.functions[id].code.start;
    for (register, &parameter) in (0..).zip(&function.blocks[BlockId::ENTRY].parameters) {
        blocks[0].events.push(Event::Write(Register(register), parameter));
    }
    for instruction in &program.code[start..start + prologue] {
        if let Instruction::Load { to, .. } = instruction {
            blocks[0].events.push(Event::Clear(Register(to.0)));
        }
    }

    let first_point = program.points.partition_point(|point| point.instruction < start);
    let mut points = program.points[first_point..].iter();
    for (index, block) in function.blocks.iter().enumerate() {
        for step in &block.steps {
            let (mut instruction, mut reads, mut write) = (step.instruction, Vec::new(), None);
            instruction.for_each_register(lists, |&mut value, access| {
                let (register, value) =
                    (Register(registers.assigned[value as usize]), Value(value));
                match access {
                    Access::Read => reads.push(Event::Read(register, value)),
                    Access::Write => write = Some(Event::Write(register, value)),
                }
            });
            let point = if step.may_fail { points.next() } else { None };
            let collection = may_collect(&instruction).then(|| {
                let roots = point.map_or(&[][..], |point| program.roots(point.instruction));
                Event::Collect(roots.iter().copied().map(Register).collect())
            });
            let events = &mut blocks[index].events;
            // Only `New` reads its operands after it has allocated.
            match instruction {
                Instruction::New { .. } => events.extend(collection.into_iter().chain(reads)),
                _ => events.extend(reads.into_iter().chain(collection)),
            }
            events.extend(write);
        }
    }
    check_frame(&with_edges(blocks, function, registers), &function.is_reference)
}

fn may_collect(instruction: &Instruction) -> bool {
    use Instruction::*;
    match *instruction {
        Builtin { builtin, .. } => Operation::Builtin(builtin).may_collect(),
        New { .. } | NewVector { .. } | VectorOf { .. } => true,
        CallFunction { .. } | CallMethod { .. } => true,
        _ => false,
    }
}

/// Puts a block for each edge after the edge's source, which is where the checker is quickest.
fn with_edges(
    bodies: Vec<EventBlock>,
    function: &Selected,
    registers: &Registers,
) -> Vec<EventBlock> {
    let mut positions = vec![0];
    for block in &function.blocks {
        positions.push(positions[positions.len() - 1] + 1 + block.edges.len());
    }
    let mut blocks = Vec::new();
    for (body, block) in bodies.into_iter().zip(&function.blocks) {
        let successors = (blocks.len() + 1..).take(block.edges.len()).collect();
        blocks.push(EventBlock { successors, ..body });
        blocks.extend(block.edges.iter().map(|edge| EventBlock {
            events: edge_events(function, registers, edge),
            successors: vec![positions[edge.target]],
        }));
    }
    blocks
}

/// After an edge's moves, each parameter's register must hold its argument, and takes its name.
fn edge_events(function: &Selected, registers: &Registers, edge: &SelectedEdge) -> Vec<Event> {
    let mut events = Vec::new();
    for instruction in edge_moves(function, registers, edge) {
        events.push(match instruction {
            Instruction::Move { to, from } => {
                Event::Copy { from: Register(from.0), to: Register(to.0) }
            }
            // It overwrites the register with a constant, which has no name until the end.
            Instruction::Load { to, .. } | Instruction::LoadString { to, .. } => {
                Event::Clear(Register(to.0))
            }
            other => unreachable!("{other:?} is no move"),
        });
    }
    let parameters = &function.blocks[edge.target].parameters;
    let register = |parameter: Value| Register(registers.assigned[parameter]);
    for (&parameter, &argument) in parameters.iter().zip(&edge.arguments) {
        if let Argument::Value(argument) = argument {
            events.push(Event::Read(register(parameter), argument));
        }
    }
    events.extend(parameters.iter().map(|&each| Event::Write(register(each), each)));
    events
}

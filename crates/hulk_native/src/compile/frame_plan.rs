//! Decides which values have a slot in the frame, where the collector can find and update them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hulk_ir::{BlockId, FlowGraph, Function, Value};

use super::liveness::{Safepoint, live_at_safepoints, references};
use super::loops::Loops;

/// Past this many instructions, Cranelift's time grows much faster than the function.
const LARGEST_IN_REGISTERS: usize = 20_000;
/// Liveness may take this many steps for each instruction.
const LIVENESS_STEPS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    /// Wherever Cranelift likes. The collector never needs it.
    Register,
    /// In a register, and in its slot only while an allocation collects.
    SavedOnDemand(u32),
    /// In a register, and from its definition on in its slot, from which it is read after a call.
    Saved(u32),
    /// In its slot alone.
    Slot(u32),
}

pub(super) enum Roots {
    /// The live references of each safepoint, in the order of the instructions.
    Live(Vec<Vec<Value>>),
    /// This many first slots, everywhere. They must start unset.
    FirstSlots(u32),
}

pub(super) struct FramePlan {
    pub(super) homes: Vec<Home>,
    pub(super) slot_count: u32,
    pub(super) roots: Roots,
}

impl FramePlan {
    pub(super) fn new(function: &Function, graph: &FlowGraph, loops: &Loops) -> FramePlan {
        let references = references(function);
        let lifetimes = lifetimes(function, loops);
        let size = super::size(function);
        let live = (size <= LARGEST_IN_REGISTERS)
            .then(|| live_at_safepoints(function, graph, &references, size * LIVENESS_STEPS));
        match live.flatten() {
            Some(live) => FramePlan::in_registers(function, &lifetimes, live),
            None => FramePlan::in_slots(&lifetimes, &references),
        }
    }

    fn in_registers(
        function: &Function,
        lifetimes: &[Lifetime],
        live: Vec<Vec<Value>>,
    ) -> FramePlan {
        let mut outlived = vec![None; function.types.len()];
        for (safepoint, live) in function.instructions().filter_map(Safepoint::of).zip(&live) {
            for &value in live {
                if outlived[value] != Some(Safepoint::Call) {
                    outlived[value] = Some(safepoint);
                }
            }
        }
        let mut homes = vec![Home::Register; function.types.len()];
        let saved = lifetimes.iter().filter(|lifetime| outlived[lifetime.value].is_some());
        let slot_count = share_slots(saved, |value, slot| {
            let is_saved = outlived[value] == Some(Safepoint::Call);
            homes[value] = if is_saved { Home::Saved(slot) } else { Home::SavedOnDemand(slot) };
        });
        FramePlan { homes, slot_count, roots: Roots::Live(live) }
    }

    /// No value stays in a register for long, so compiling takes linear time.
    fn in_slots(lifetimes: &[Lifetime], references: &[bool]) -> FramePlan {
        let mut homes = vec![Home::Register; references.len()];
        let long = |are_references: bool| {
            let long = lifetimes.iter().filter(|lifetime| lifetime.is_long);
            long.filter(move |lifetime| references[lifetime.value.index()] == are_references)
        };
        let roots = share_slots(long(true), |value, slot| homes[value] = Home::Slot(slot));
        let others =
            share_slots(long(false), |value, slot| homes[value] = Home::Slot(roots + slot));
        FramePlan { homes, slot_count: roots + others, roots: Roots::FirstSlots(roots) }
    }
}

/// A stretch of instructions outside which a value is dead.
struct Lifetime {
    value: Value,
    start: u32,
    end: u32,
    /// Whether it reaches another block, or past a safepoint.
    is_long: bool,
}

/// A point in the code.
#[derive(Clone, Copy)]
struct Point {
    block: BlockId,
    position: u32,
    /// How many blocks and safepoints come before.
    stretch: u32,
}

/// In the order of their starts. Constants have none: they are made where they are used.
fn lifetimes(function: &Function, loops: &Loops) -> Vec<Lifetime> {
    let mut now = Point { block: BlockId::ENTRY, position: 0, stretch: 0 };
    let mut definitions = Vec::with_capacity(function.types.len());
    let mut last_uses = vec![None; function.types.len()];
    let mut block_ends = Vec::with_capacity(function.blocks.len());
    for id in function.block_ids() {
        let block = &function.blocks[id];
        now = Point { block: id, position: now.position + 1, stretch: now.stretch + 1 };
        definitions.extend(block.parameters.iter().map(|&value| (value, now)));
        for instruction in &block.instructions {
            let safepoint = Safepoint::of(instruction);
            now.position += 1;
            now.stretch += u32::from(safepoint == Some(Safepoint::Allocation));
            instruction.operands.iter().for_each(|&value| last_uses[value] = Some(now));
            now.stretch += u32::from(safepoint == Some(Safepoint::Call));
            if !matches!(instruction.operation, hulk_ir::Operation::Constant(_)) {
                definitions.extend(instruction.result.map(|value| (value, now)));
            }
        }
        now.position += 1;
        block.terminator.uses().for_each(|value| last_uses[value] = Some(now));
        block_ends.push(now.position);
    }
    let lifetime = |(value, definition): (Value, Point)| {
        let last = last_uses[value].unwrap_or(definition);
        let enters_loop = loops.start_between(definition.block, last.block);
        let loop_end = loops.end_around(last.block).filter(|_| enters_loop);
        let end = loop_end.map_or(last.position, |block| block_ends[block]);
        let is_long = last.stretch != definition.stretch;
        Lifetime { value, start: definition.position, end, is_long }
    };
    definitions.into_iter().map(lifetime).collect()
}

/// Gives each value a slot that no other has during its lifetime. Returns the number of slots.
fn share_slots<'a>(
    lifetimes: impl Iterator<Item = &'a Lifetime>,
    mut assign: impl FnMut(Value, u32),
) -> u32 {
    let mut slots_by_end: BinaryHeap<Reverse<(u32, u32)>> = BinaryHeap::new();
    for lifetime in lifetimes {
        let slot = match slots_by_end.peek() {
            Some(&Reverse((end, slot))) if end < lifetime.start => {
                slots_by_end.pop();
                slot
            }
            _ => slots_by_end.len() as u32,
        };
        slots_by_end.push(Reverse((lifetime.end, slot)));
        assign(lifetime.value, slot);
    }
    slots_by_end.len() as u32
}

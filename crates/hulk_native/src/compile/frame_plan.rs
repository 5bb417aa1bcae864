//! Decides which values have a slot in the frame, and where they are stored to it.
//!
//! References need one for the collector. Other values get one across calls too: Cranelift would put
//! their stores and loads inside the loops nearby, or save registers on paths that make no call.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hulk_ir::{BlockId, Dominators, FlowGraph, Function, Type, Value};

use super::liveness::{Liveness, Safepoint, computed_result, references};
use super::loops::Loops;

/// Past this many instructions, Cranelift's time grows much faster than the function.
const LARGEST_IN_REGISTERS: usize = 20_000;
/// Liveness may take this many steps for each instruction.
const LIVENESS_STEPS: usize = 200;
/// An allocation that more references outlive is planned as a call. They would not fit the registers
/// anyway, and saving them all on each slow path makes the code quadratic.
const MOST_SAVED_ON_A_SLOW_PATH: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Home {
    /// Wherever Cranelift likes.
    Register,
    /// In a register, and in its slot across calls and while an allocation collects.
    Shared { slot: u32, is_saved_at_once: bool },
    /// In its slot alone.
    Slot(u32),
}

pub(super) enum Roots {
    /// Each safepoint with the values in slots that outlive it, in the order of the instructions.
    Live(Vec<(Safepoint, Vec<Value>)>),
    /// This many first slots, everywhere. They must start unset.
    FirstSlots(u32),
}

pub(super) struct FramePlan {
    pub(super) homes: Vec<Home>,
    pub(super) slot_count: u32,
    pub(super) roots: Roots,
    /// For each block, the values that it starts by storing to their slots.
    pub(super) saves: Vec<Vec<Value>>,
}

/// The shape of a function's control flow.
pub(super) struct Flow {
    pub(super) graph: FlowGraph,
    pub(super) dominators: Dominators,
    pub(super) loops: Loops,
}

impl Flow {
    pub(super) fn new(function: &Function) -> Flow {
        let graph = FlowGraph::new(function);
        Flow { dominators: Dominators::new(&graph), loops: Loops::new(&graph), graph }
    }
}

impl FramePlan {
    pub(super) fn new(function: &Function, flow: &Flow, treat_as_huge: bool) -> FramePlan {
        let references = references(function);
        let size = super::size(function);
        let is_huge = treat_as_huge || size > LARGEST_IN_REGISTERS;
        let budget = if is_huge { 0 } else { size * LIVENESS_STEPS };
        let liveness = Liveness::new(function, &flow.graph, budget);
        let lifetimes = lifetimes(function, &liveness);
        let mut tracked = vec![false; references.len()];
        for &Lifetime { value, .. } in &lifetimes {
            tracked[value] = references[value] || function.types[value] != Type::Any;
        }
        let live = if is_huge { None } else { liveness.at_safepoints(function, &tracked, budget) };
        match live {
            Some(live) => FramePlan::in_registers(function, flow, &lifetimes, live),
            None => FramePlan::in_slots(function, &lifetimes, &references),
        }
    }

    fn in_registers(
        function: &Function,
        Flow { dominators, loops, .. }: &Flow,
        lifetimes: &[Lifetime],
        live: Vec<Vec<Value>>,
    ) -> FramePlan {
        let mut needs_slot = vec![false; function.types.len()];
        // For each value, the last block that dominates every call that it outlives.
        let mut before_calls = vec![None; function.types.len()];
        let safepoints = function.block_ids().flat_map(|id| {
            let instructions = function.blocks[id].instructions.iter();
            instructions.filter_map(Safepoint::of).map(move |safepoint| (id, safepoint))
        });
        let mut roots = Vec::with_capacity(live.len());
        for ((block, mut safepoint), mut live) in safepoints.zip(live) {
            let is_reference = |value: &Value| function.types[*value] == Type::Any;
            if live.iter().copied().filter(is_reference).count() > MOST_SAVED_ON_A_SLOW_PATH {
                safepoint = Safepoint::Call;
            } else if safepoint == Safepoint::Allocation {
                live.retain(is_reference);
            }
            for &value in &live {
                needs_slot[value] = true;
                if safepoint == Safepoint::Call {
                    let before = before_calls[value].get_or_insert(block);
                    while !dominators.dominates(*before, block) {
                        *before = dominators.parent(*before);
                    }
                }
            }
            roots.push((safepoint, live));
        }
        let mut homes = vec![Home::Register; function.types.len()];
        let mut saves = vec![Vec::new(); function.blocks.len()];
        let with_slots = lifetimes.iter().filter(|lifetime| needs_slot[lifetime.value]);
        let slot_count = share_slots(with_slots, |&Lifetime { value, block: own, .. }, slot| {
            // As late as can be, so that a path without calls stores nothing, but never in a loop.
            let saver = before_calls[value].map(|mut block| {
                while let Some(header) = loops.entered_between(own, block) {
                    block = dominators.parent(header);
                }
                block
            });
            homes[value] = Home::Shared { slot, is_saved_at_once: saver == Some(own) };
            if let Some(block) = saver.filter(|&block| block != own) {
                saves[block].push(value);
            }
        });
        FramePlan { homes, slot_count, roots: Roots::Live(roots), saves }
    }

    /// No value stays in a register for long, so compiling takes linear time.
    fn in_slots(function: &Function, lifetimes: &[Lifetime], references: &[bool]) -> FramePlan {
        let mut homes = vec![Home::Register; references.len()];
        let long = |are_references: bool| {
            let long = lifetimes.iter().filter(|lifetime| lifetime.is_long);
            long.filter(move |lifetime| references[lifetime.value.index()] == are_references)
        };
        let roots = share_slots(long(true), |each, slot| homes[each.value] = Home::Slot(slot));
        let others =
            share_slots(long(false), |each, slot| homes[each.value] = Home::Slot(roots + slot));
        let saves = vec![Vec::new(); function.blocks.len()];
        FramePlan { homes, slot_count: roots + others, roots: Roots::FirstSlots(roots), saves }
    }
}

/// The positions from a value's definition to the last point where it is live. The blocks in
/// between need not all be on its paths, which costs a slot now and then but keeps sharing simple.
struct Lifetime {
    value: Value,
    /// The one that defines it.
    block: BlockId,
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
fn lifetimes(function: &Function, liveness: &Liveness) -> Vec<Lifetime> {
    let mut now = Point { block: BlockId::ENTRY, position: 0, stretch: 0 };
    let mut definitions = Vec::with_capacity(function.types.len());
    let mut last_uses = vec![None; function.types.len()];
    let mut live_until = vec![0; function.types.len()];
    for id in function.block_ids() {
        let block = &function.blocks[id];
        now = Point { block: id, position: now.position + 1, stretch: now.stretch + 1 };
        definitions.extend(block.parameters.iter().map(|&value| (value, now)));
        for instruction in &block.instructions {
            let safepoint = Safepoint::of(instruction);
            now.position += 1;
            now.stretch += u32::from(safepoint == Some(Safepoint::Allocation));
            for &value in &instruction.operands {
                last_uses[value] = Some(now);
            }
            now.stretch += u32::from(safepoint == Some(Safepoint::Call));
            definitions.extend(computed_result(instruction).map(|value| (value, now)));
        }
        now.position += 1;
        for value in block.terminator.uses() {
            last_uses[value] = Some(now);
        }
        for &value in &liveness.live_out[id] {
            live_until[value] = now.position;
        }
    }
    for &value in &liveness.unfinished {
        live_until[value] = now.position;
    }
    let lifetime = |(value, definition): (Value, Point)| {
        let last = last_uses[value].unwrap_or(definition);
        let (start, end) = (definition.position, last.position.max(live_until[value]));
        let is_long = last.stretch != definition.stretch;
        Lifetime { value, block: definition.block, start, end, is_long }
    };
    definitions.into_iter().map(lifetime).collect()
}

/// Gives each value a slot that no other has during its lifetime. Returns the number of slots.
fn share_slots<'a>(
    lifetimes: impl Iterator<Item = &'a Lifetime>,
    mut assign: impl FnMut(&Lifetime, u32),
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
        assign(lifetime, slot);
    }
    slots_by_end.len() as u32
}

//! Which values are live across calls and allocations.

use hulk_ir::{BlockId, FlowGraph, Function, Instruction, Operation, Primitive, Type, Value};

/// A vector literal of up to this many elements is allocated in line.
const SHORT_LITERAL: usize = 16;

/// An instruction at which objects may move.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Safepoint {
    /// It always calls out, and the callee looks after the operands.
    Call,
    /// It seldom calls out, and reads its operands afterwards.
    Allocation,
}

impl Safepoint {
    pub(super) fn of(instruction: &Instruction) -> Option<Safepoint> {
        match instruction.operation {
            Operation::New(_) => Some(Safepoint::Allocation),
            Operation::VectorOf(_) if instruction.operands.len() <= SHORT_LITERAL => {
                Some(Safepoint::Allocation)
            }
            operation => operation.may_collect().then_some(Safepoint::Call),
        }
    }
}

/// Whether its result is sure not to refer to an object that can move.
pub(super) fn makes_no_reference(instruction: &Instruction) -> bool {
    use Primitive::{BoxBool, BoxFloat, BoxInt};
    matches!(
        instruction.operation,
        Operation::Constant(_) | Operation::Primitive(BoxFloat | BoxInt | BoxBool)
    )
}

/// For each value, whether it may refer to an object that can move.
pub(super) fn references(function: &Function) -> Vec<bool> {
    let mut references: Vec<bool> = function.types.iter().map(|&ty| ty == Type::Any).collect();
    let others = function.instructions().filter(|instruction| makes_no_reference(instruction));
    others.filter_map(|instruction| instruction.result).for_each(|value| references[value] = false);
    references
}

/// The `tracked` values that outlive each safepoint, in the order of the instructions. `None` if that
/// takes more than `budget` steps, as it can be quadratic in the size of the function.
pub(super) fn live_at_safepoints(
    function: &Function,
    graph: &FlowGraph,
    tracked: &[bool],
    mut budget: usize,
) -> Option<Vec<Vec<Value>>> {
    let live_out = live_out(function, graph, tracked, &mut budget)?;
    let mut safepoints = Vec::new();
    let mut live = ValueSet { members: Vec::new(), positions: vec![None; tracked.len()] };
    for (block, live_out) in function.blocks.iter().zip(live_out).rev() {
        let is_tracked = |value: &Value| tracked[value.index()];
        live.clear();
        live.extend(live_out.into_iter().chain(block.terminator.uses().filter(is_tracked)));
        for instruction in block.instructions.iter().rev() {
            let operands = || instruction.operands.iter().copied().filter(is_tracked);
            instruction.result.into_iter().for_each(|result| live.remove(result));
            if let Some(safepoint) = Safepoint::of(instruction) {
                if safepoint == Safepoint::Allocation {
                    live.extend(operands());
                }
                budget = budget.checked_sub(live.members.len())?;
                safepoints.push(live.members.clone());
            }
            live.extend(operands());
        }
    }
    safepoints.reverse();
    Some(safepoints)
}

/// Walks back from each use of a value to its definition.
fn live_out(
    function: &Function,
    graph: &FlowGraph,
    tracked: &[bool],
    budget: &mut usize,
) -> Option<Vec<Vec<Value>>> {
    let mut homes = vec![BlockId::ENTRY; tracked.len()];
    let mut distant_uses = Vec::new();
    for id in function.block_ids() {
        let block = &function.blocks[id];
        block.definitions().for_each(|value| homes[value] = id);
        let uses = block.uses().filter(|&value| tracked[value.index()] && homes[value] != id);
        distant_uses.extend(uses.map(|value| (value, id)));
    }
    distant_uses.sort_unstable();
    let mut live_out: Vec<Vec<Value>> = vec![Vec::new(); function.blocks.len()];
    let mut last_live_in = vec![None; function.blocks.len()];
    let mut pending = Vec::new();
    for (value, user) in distant_uses {
        pending.push(user);
        while let Some(block) = pending.pop() {
            if block == homes[value] || last_live_in[block].replace(value) == Some(value) {
                continue;
            }
            for &(source, _) in &graph.predecessors[block] {
                *budget = budget.checked_sub(1)?;
                if live_out[source].last() != Some(&value) {
                    live_out[source].push(value);
                    pending.push(source);
                }
            }
        }
    }
    Some(live_out)
}

/// A set whose every operation takes time in proportion to the values that it touches.
struct ValueSet {
    members: Vec<Value>,
    positions: Vec<Option<u32>>,
}

impl ValueSet {
    fn extend(&mut self, values: impl Iterator<Item = Value>) {
        for value in values {
            if self.positions[value].is_none() {
                self.positions[value] = Some(self.members.len() as u32);
                self.members.push(value);
            }
        }
    }

    fn remove(&mut self, value: Value) {
        if let Some(position) = self.positions[value].take() {
            self.members.swap_remove(position as usize);
            if let Some(&moved) = self.members.get(position as usize) {
                self.positions[moved] = Some(position);
            }
        }
    }

    fn clear(&mut self) {
        self.members.drain(..).for_each(|value| self.positions[value] = None);
    }
}

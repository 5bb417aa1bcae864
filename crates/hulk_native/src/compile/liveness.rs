//! Finds where each value is *live*: where some path leads on to a use of it.
//!
//! The search walks back along the edges from each use to the value's definition, so the order in
//! which the blocks stand means nothing to it. In `while (n != 0) print(n); k`, the exit may stand
//! before the body, and `k` is live in the body all the same.

use hulk_ir::{BlockId, FlowGraph, Function, Instruction, Operation, Primitive, Type, Value};

/// A vector literal of up to this many elements is allocated in line.
const SHORT_LITERAL: usize = 16;
/// The search for each value may follow this many edges before it draws on the shared budget.
const STEPS_FOR_EACH_VALUE: usize = 32;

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

pub(super) struct Liveness {
    /// For each block, the values that a successor needs, apart from the arguments of the edges.
    /// Constants are never live: they are made where they are used.
    pub(super) live_out: Vec<Vec<Value>>,
    /// The values whose search ran out of steps, and which may be live in further blocks.
    pub(super) unfinished: Vec<Value>,
}

impl Liveness {
    /// A full search can be quadratic in the size of the function, so `budget` limits its steps.
    pub(super) fn new(function: &Function, graph: &FlowGraph, mut budget: usize) -> Liveness {
        let mut homes = vec![None; function.types.len()];
        for (id, block) in function.block_ids().zip(&function.blocks) {
            let results = block.instructions.iter().filter_map(computed_result);
            for value in block.parameters.iter().copied().chain(results) {
                homes[value] = Some(id);
            }
        }
        let mut distant_uses = Vec::new();
        for (id, block) in function.block_ids().zip(&function.blocks) {
            let uses = block.uses().filter(|&value| homes[value].is_some_and(|home| home != id));
            distant_uses.extend(uses.map(|value| (value, id)));
        }
        distant_uses.sort_unstable();

        let mut live_out: Vec<Vec<Value>> = vec![Vec::new(); function.blocks.len()];
        let mut unfinished = Vec::new();
        let mut last_live_in = vec![None; function.blocks.len()];
        let mut pending: Vec<BlockId> = Vec::new();
        for uses in distant_uses.chunk_by(|left, right| left.0 == right.0) {
            let value = uses[0].0;
            let mut steps_left = budget + STEPS_FOR_EACH_VALUE;
            pending.extend(uses.iter().map(|&(_, user)| user));
            while let Some(block) = pending.pop() {
                if homes[value] == Some(block) || last_live_in[block].replace(value) == Some(value)
                {
                    continue;
                }
                let predecessors = &graph.predecessors[block];
                if predecessors.len() > steps_left {
                    unfinished.push(value);
                    pending.clear();
                    break;
                }
                steps_left -= predecessors.len();
                for &(source, _) in predecessors {
                    if live_out[source].last() != Some(&value) {
                        live_out[source].push(value);
                        pending.push(source);
                    }
                }
            }
            budget = budget.min(steps_left);
        }
        Liveness { live_out, unfinished }
    }

    /// The `tracked` values that outlive each safepoint, in the order of the instructions. `None` if
    /// a search was cut short, or if the lists would have more than `budget` entries in all.
    pub(super) fn at_safepoints(
        &self,
        function: &Function,
        tracked: &[bool],
        mut budget: usize,
    ) -> Option<Vec<Vec<Value>>> {
        if !self.unfinished.is_empty() {
            return None;
        }
        let is_tracked = |value: &Value| tracked[value.index()];
        let mut safepoints = Vec::new();
        let mut live = ValueSet { members: Vec::new(), positions: vec![None; tracked.len()] };
        for (block, live_out) in function.blocks.iter().zip(&self.live_out).rev() {
            live.clear();
            live.extend(live_out.iter().copied().chain(block.terminator.uses()).filter(is_tracked));
            for instruction in block.instructions.iter().rev() {
                let operands = || instruction.operands.iter().copied().filter(is_tracked);
                if let Some(result) = instruction.result {
                    live.remove(result);
                }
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
}

/// The result of an instruction, unless it is a constant.
pub(super) fn computed_result(instruction: &Instruction) -> Option<Value> {
    instruction.result.filter(|_| !matches!(instruction.operation, Operation::Constant(_)))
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

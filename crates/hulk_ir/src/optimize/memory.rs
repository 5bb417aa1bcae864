//! What is known about mutable memory at a point, and which instructions end that knowledge.

use std::ops::BitOrAssign;

use super::Context;
use super::loops::Loops;
use crate::{Function, FunctionId, Instruction, Operation, Value};

/// Remembering more would make each block dearer, and rarely pays.
const MOST_FACTS: usize = 24;

/// A set of fields, globals and element types. Several share a bit, so it errs toward more.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Places(u64);

impl BitOrAssign for Places {
    fn bitor_assign(&mut self, other: Places) {
        self.0 |= other.0;
    }
}

impl Places {
    pub(super) const ALL: Places = Places(u64::MAX);

    /// Four bits are for the element types, one for cursors, 11 for globals and 48 for fields.
    fn read_by(load: Operation) -> Places {
        Places(match load {
            Operation::GetElement(ty) => 1 << ty as u32,
            Operation::GetCursor => 1 << 4,
            Operation::GetGlobal(global) => 1 << (5 + global.0 % 11),
            Operation::GetField(field) => 1 << (16 + field.0 % 48),
            _ => u64::MAX,
        })
    }

    pub(super) fn changes(self, load: Operation) -> bool {
        self.0 & Places::read_by(load).0 != 0
    }

    pub(super) fn written(context: &Context, operation: Operation) -> Places {
        match operation {
            Operation::Call(callee) => context.writes[callee],
            Operation::CallMethod { .. } => Places::ALL,
            _ => load_after(operation).map(Places::read_by).unwrap_or_default(),
        }
    }

    pub(super) fn written_by(context: &Context, id: FunctionId, function: &Function) -> Places {
        let mut places = Places::default();
        for instruction in
            function.instructions().filter(|each| each.operation != Operation::Call(id))
        {
            places |= Places::written(context, instruction.operation);
        }
        places
    }

    /// For each header, what its loop may write.
    pub(super) fn written_in_loops(
        context: &Context,
        function: &Function,
        loops: &Loops,
    ) -> Vec<Places> {
        let mut written = vec![Places::default(); function.blocks.len()];
        for block in function.block_ids().rev() {
            let Some(header) = loops.innermost(block) else { continue };
            for instruction in &function.blocks[block].instructions {
                written[header] |= Places::written(context, instruction.operation);
            }
            if let Some(outer) = loops.outer(block) {
                let inner = written[block];
                written[outer] |= inner;
            }
        }
        written
    }
}

/// The load that gives back what a store wrote. Its operands are the store's, but for the last.
fn load_after(store: Operation) -> Option<Operation> {
    match store {
        Operation::SetField(field) => Some(Operation::GetField(field)),
        Operation::SetElement(ty) => Some(Operation::GetElement(ty)),
        Operation::SetCursor => Some(Operation::GetCursor),
        Operation::SetGlobal(global) => Some(Operation::GetGlobal(global)),
        _ => None,
    }
}

/// An operation with at most two operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Expression(Operation, [Option<Value>; 2]);

impl Expression {
    pub(super) fn new(operation: Operation, operands: &[Value]) -> Expression {
        debug_assert!(operands.len() <= 2);
        Expression(operation, [operands.first().copied(), operands.get(1).copied()])
    }
}

/// The values that some loads would give, oldest first.
#[derive(Clone, Default)]
pub(super) struct Memory(Vec<(Expression, Value)>);

impl Memory {
    pub(super) fn find(&self, load: Expression) -> Option<Value> {
        self.0.iter().find(|(known, _)| *known == load).map(|&(_, value)| value)
    }

    pub(super) fn learn(&mut self, load: Expression, value: Value) {
        if self.0.len() == MOST_FACTS {
            self.0.remove(0);
        }
        self.0.push((load, value));
    }

    pub(super) fn forget(&mut self, places: Places) {
        if places != Places::default() {
            self.0.retain(|(load, _)| !places.changes(load.0));
        }
    }

    /// Keeps what holds on another path too.
    pub(super) fn meet(&mut self, other: &Memory) {
        self.0.retain(|fact| other.0.contains(fact));
    }

    /// Takes in what an instruction writes.
    pub(super) fn update(&mut self, context: &Context, instruction: &Instruction) {
        self.forget(Places::written(context, instruction.operation));
        if let Some(load) = load_after(instruction.operation)
            && let Some((&value, place)) = instruction.operands.split_last()
        {
            self.learn(Expression::new(load, place), value);
        }
    }
}

//! Finds the values that are always whole numbers within known bounds, small enough for floats and
//! integers to agree on them. A float among them is never negative zero.

use super::loops::Loops;
use crate::arithmetic::{LARGEST_EXACT_INTEGER, exact_integer};
use crate::{BlockId, Constant, Function, Instruction, Operation, Primitive, Terminator, Value};

/// No counter is taken to step more often, which would take days. Only beyond that could a float
/// begin to round where an integer does not.
pub(super) const MOST_STEPS: i64 = 1 << 49;
/// No heap has room for a longer vector.
const LONGEST_VECTOR: i64 = 1 << 44;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub(super) least: i64,
    pub(super) greatest: i64,
}

impl Bounds {
    pub(super) fn new(least: i64, greatest: i64) -> Option<Bounds> {
        (-LARGEST_EXACT_INTEGER <= least && greatest <= LARGEST_EXACT_INTEGER)
            .then_some(Bounds { least, greatest })
    }

    fn plus(self, other: Bounds) -> Option<Bounds> {
        Bounds::new(self.least + other.least, self.greatest + other.greatest)
    }

    pub(super) fn negated(self) -> Bounds {
        Bounds { least: -self.greatest, greatest: -self.least }
    }

    pub(super) fn union(self, other: Bounds) -> Bounds {
        Bounds { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }
}

struct Analysis<'a> {
    function: &'a Function,
    loops: &'a Loops,
    definitions: Vec<Option<&'a Instruction>>,
    bounds: Vec<Option<Bounds>>,
}

/// `given` has the bounds, by value, that are known from outside the function.
pub(super) fn find_bounds(
    function: &Function,
    loops: &Loops,
    given: Vec<Option<Bounds>>,
) -> Vec<Option<Bounds>> {
    let (definitions, bounds) = (function.definitions(), vec![None; function.types.len()]);
    let mut analysis = Analysis { function, loops, definitions, bounds };
    for (id, block) in function.block_ids().zip(&function.blocks) {
        for (position, &parameter) in block.parameters.iter().enumerate() {
            analysis.bounds[parameter] = analysis.parameter(id, position).or(given[parameter]);
        }
        for instruction in &block.instructions {
            if let Some(result) = instruction.result {
                analysis.bounds[result] = analysis.result(instruction).or(given[result]);
            }
        }
    }
    analysis.bounds
}

impl Analysis<'_> {
    fn result(&self, instruction: &Instruction) -> Option<Bounds> {
        use Primitive::*;
        let primitive = match instruction.operation {
            Operation::Constant(Constant::Int(number)) => return Bounds::new(number, number),
            Operation::Constant(Constant::Float(bits)) if bits != (-0.0_f64).to_bits() => {
                return exact_integer(f64::from_bits(bits))
                    .and_then(|whole| Bounds::new(whole, whole));
            }
            Operation::Primitive(primitive) => primitive,
            _ => return None,
        };
        let operand = |position: usize| self.bounds[instruction.operands[position]];
        let both = || operand(0).zip(operand(1));
        match primitive {
            Length => Bounds::new(0, LONGEST_VECTOR),
            IntToFloat | CheckLength => operand(0),
            FloatAdd | IntAdd => operand(0)?.plus(operand(1)?),
            FloatSubtract | IntSubtract => operand(0)?.plus(operand(1)?.negated()),
            // With a negative operand, these two can give negative zero.
            FloatMultiply => {
                let (left, right) =
                    both().filter(|(left, right)| left.least.min(right.least) >= 0)?;
                Bounds::new(
                    left.least.checked_mul(right.least)?,
                    left.greatest.checked_mul(right.greatest)?,
                )
            }
            FloatRemainder => {
                let (left, right) =
                    both().filter(|(left, right)| left.least >= 0 && right.least > 0)?;
                Bounds::new(0, left.greatest.min(right.greatest - 1))
            }
            _ => None,
        }
    }

    fn parameter(&self, block: BlockId, position: usize) -> Option<Bounds> {
        let parameter = self.function.blocks[block].parameters[position];
        let argument = |edge| self.function.edge(edge).arguments[position];
        let mut entries =
            self.loops.graph.predecessors[block].iter().filter(|(from, _)| *from < block);
        let first = self.bounds[argument(*entries.next()?)]?;
        let start =
            entries.try_fold(first, |all, &edge| Some(all.union(self.bounds[argument(edge)]?)))?;
        let mut bounds = start;
        for edge in self.loops.back_edges(block) {
            let step = self.step(parameter, argument(edge))?;
            let limit = self.limit(block, parameter).filter(|_| step.least >= 0);
            let rise = step
                .greatest
                .max(0)
                .checked_mul(MOST_STEPS)
                .map(|all| all.saturating_add(start.greatest));
            let greatest =
                limit.map(|limit| limit + step.greatest).into_iter().chain(rise).min()?;
            let least = start.least.checked_add(step.least.min(0).checked_mul(MOST_STEPS)?)?;
            bounds = bounds.union(Bounds::new(least, greatest)?);
        }
        // The value after the last step must be exact too.
        let is_exact = |edge| {
            let step = self.step(parameter, argument(edge));
            step.and_then(|step| bounds.plus(step)).is_some()
        };
        self.loops.back_edges(block).all(is_exact).then_some(bounds)
    }

    /// What a pass adds to a counter, if that is known before the loop.
    fn step(&self, counter: Value, next: Value) -> Option<Bounds> {
        use Primitive::*;
        if next == counter {
            return Bounds::new(0, 0);
        }
        let Instruction { operation: Operation::Primitive(primitive), operands, .. } =
            self.definitions[next]?
        else {
            return None;
        };
        match (primitive, &operands[..]) {
            (FloatAdd | IntAdd, &[left, right]) if left == counter => self.bounds[right],
            (FloatSubtract | IntSubtract, &[left, right]) if left == counter => {
                self.bounds[right].map(Bounds::negated)
            }
            _ => None,
        }
    }

    /// The greatest value with which the counter passes the test in its loop's header.
    fn limit(&self, header: BlockId, counter: Value) -> Option<i64> {
        let Terminator::Branch(condition, [_, exit]) = &self.function.blocks[header].terminator
        else {
            return None;
        };
        let Instruction { operation, operands, .. } = self.definitions[*condition]?;
        let tests = [Primitive::FloatLess, Primitive::FloatLessEqual].map(Operation::Primitive);
        let leaves = self.loops.innermost(exit.target).is_none_or(|other| other < header);
        let is_test = tests.contains(operation) && operands[0] == counter && leaves;
        is_test.then(|| self.bounds[operands[1]]).flatten().map(|limit| limit.greatest)
    }
}

//! A compiled module: its code, and the tables that calls, errors and the collector look in.

use std::cell::OnceCell;
use std::ops::Range;

use hulk_ir::{DispatchTable, FunctionId, SiteId};

use crate::instruction::Instruction;
use crate::operand::Read;

/// The words between a caller's registers and its callee's: the call, and the caller's frame.
pub(crate) const LINK_WORDS: u32 = 2;

pub(crate) struct Program {
    /// Starts with a call of the entry function.
    pub(crate) code: Vec<Instruction>,
    pub(crate) functions: Vec<CompiledFunction>,
    pub(crate) lists: Vec<Read>,
    /// For each set of classes that has gaps, whether each of its tags is a member.
    pub(crate) members: Vec<bool>,
    pub(crate) dispatch: DispatchTable,
    /// In the order of the code.
    pub(crate) points: Vec<Point>,
}

pub(crate) struct CompiledFunction {
    pub(crate) code: Range<usize>,
    pub(crate) register_count: u32,
    /// The positions over which a register holds a live `Any`.
    pub(crate) references: Vec<(Range<u32>, u32)>,
}

/// An instruction that can fail or collect.
pub(crate) struct Point {
    pub(crate) instruction: usize,
    pub(crate) site: Option<SiteId>,
    pub(crate) function: FunctionId,
    /// The roots are the references that are live over all these positions.
    pub(crate) positions: Range<u32>,
    /// Found at the first collection here. Most points never see one, and listing the roots of all
    /// would take quadratic time.
    pub(crate) roots: OnceCell<Vec<u32>>,
}

impl Program {
    pub(crate) fn point(&self, instruction: usize) -> Option<&Point> {
        let found = self.points.binary_search_by_key(&instruction, |point| point.instruction);
        found.ok().map(|index| &self.points[index])
    }

    /// The registers that the collector must see while an instruction runs.
    pub(crate) fn roots(&self, instruction: usize) -> &[u32] {
        let Some(point) = self.point(instruction) else { return &[] };
        point.roots.get_or_init(|| {
            let Range { start, end } = point.positions;
            let references = self.functions[point.function].references.iter();
            let live = references.filter(|(live, _)| live.start <= start && end <= live.end);
            live.map(|&(_, register)| register).collect()
        })
    }
}

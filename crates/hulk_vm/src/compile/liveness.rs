//! Finds where each value is live.
//!
//! A block has one position for its parameters, then two for each instruction: where it reads and
//! where it writes. So a result can take the register of an operand that dies.

use std::ops::Range;

use hulk_ir::{BlockId, Value};
use smallvec::SmallVec;

use super::{Argument, Selected};
use crate::instruction::Access;
use crate::operand::Read;

/// The blocks that the search may visit, for all of a function's values together. A value that
/// needs more than its share counts as live everywhere, which keeps the time linear.
const VISITS: usize = 4_000_000;
const LEAST_SHARE: usize = 32;

pub(super) type Ranges = SmallVec<[Range<u32>; 2]>;

pub(super) struct Liveness {
    /// The positions of each block.
    pub(super) blocks: Vec<Range<u32>>,
    /// For each value, sorted ranges that do not touch. None if nothing defines it.
    pub(super) values: Vec<Ranges>,
    /// The values that count as live even before their definition.
    pub(super) live_everywhere: Vec<Value>,
}

impl Liveness {
    /// The position where a step reads. It writes at the next.
    pub(super) fn position(&self, block: BlockId, step: usize) -> u32 {
        self.blocks[block].start + 1 + 2 * step as u32
    }
}

pub(super) fn analyse(
    function: &mut Selected,
    lists: &mut [Read],
    treat_as_huge: bool,
) -> Liveness {
    let value_count = function.is_reference.len();
    let mut definitions = vec![None; value_count];
    let mut uses: Vec<(u32, BlockId, u32)> = Vec::new();
    let mut predecessors = vec![SmallVec::<[BlockId; 2]>::new(); function.blocks.len()];
    let (mut blocks, mut position) = (Vec::new(), 0);
    for (id, block) in BlockId::all(function.blocks.len()).zip(&mut function.blocks) {
        let start = position;
        block.parameters.iter().for_each(|&parameter| definitions[parameter] = Some((id, start)));
        position += 1;
        for step in &mut block.steps {
            step.instruction.for_each_register(lists, |&mut value, access| match access {
                Access::Read => uses.push((value, id, position)),
                Access::Write => definitions[value as usize] = Some((id, position + 1)),
            });
            position += 2;
        }
        for edge in &block.edges {
            predecessors[edge.target].push(id);
            for argument in &edge.arguments {
                if let Argument::Value(value) = argument {
                    uses.push((value.0, id, position - 2));
                }
            }
        }
        blocks.push(start..position);
    }

    let at_definition = |found: &Option<_>| found.iter().map(|&(_, at)| at..at + 1).collect();
    let mut values: Vec<Ranges> = definitions.iter().map(at_definition).collect();
    let mut live_everywhere = Vec::new();
    let mut visitor = vec![None; blocks.len()];
    let mut pending = Vec::new();
    let visits = if treat_as_huge { 0 } else { VISITS };
    uses.sort_by_key(|&(value, ..)| value);
    for uses in uses.chunk_by(|left, right| left.0 == right.0) {
        let value = Value(uses[0].0);
        let (home, defined) = definitions[value].expect("a value that is read is defined");
        let ranges = &mut values[value];
        let mut share = (visits / value_count).max(LEAST_SHARE);
        pending.clear();
        pending.extend(uses.iter().map(|&(_, block, position)| (block, position + 1)));
        while let Some((block, end)) = pending.pop().filter(|_| share > 0) {
            ranges.push(if block == home { defined } else { blocks[block].start }..end);
            if block != home && visitor[block].replace(value) != Some(value) {
                share = share.saturating_sub(predecessors[block].len());
                pending.extend(predecessors[block].iter().map(|&from| (from, blocks[from].end)));
            }
        }
        if share == 0 {
            *ranges = std::iter::once(0..position).collect();
            live_everywhere.push(value);
        }
        ranges.sort_unstable_by_key(|range| range.start);
        ranges.dedup_by(|next, range| {
            let touches = next.start <= range.end;
            if touches {
                range.end = range.end.max(next.end);
            }
            touches
        });
    }
    Liveness { blocks, values, live_everywhere }
}

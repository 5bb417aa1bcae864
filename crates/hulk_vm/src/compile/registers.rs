//! Gives each value a register. There are as many as it takes, so the aims are that a block's
//! argument is already in its parameter's register, and that frames are small.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::Range;

use hulk_ir::{BlockId, Value};

use super::liveness::Liveness;
use super::{Argument, Selected};

pub(super) struct Registers {
    /// By value.
    pub(super) assigned: Vec<u32>,
    pub(super) count: u32,
}

/// Sets of values that share a register, because no two of them are live at once.
struct Groups<'a> {
    liveness: &'a Liveness,
    leaders: Vec<Value>,
    /// For a leader, the end of each range of its group by the start. Empty until it is needed.
    ranges: Vec<BTreeMap<u32, u32>>,
}

pub(super) fn allocate(function: &Selected, liveness: &Liveness) -> Registers {
    let value_count = liveness.values.len();
    let leaders = Value::all(value_count).collect();
    let mut groups = Groups { liveness, leaders, ranges: vec![BTreeMap::new(); value_count] };
    // A move on a loop's way back runs most often, so those edges choose first.
    for backward in [true, false] {
        for id in BlockId::all(function.blocks.len()).rev() {
            let edges = function.blocks[id].edges.iter();
            for edge in edges.filter(|edge| (edge.target <= id) == backward) {
                let parameters = &function.blocks[edge.target].parameters;
                for (&parameter, argument) in parameters.iter().zip(&edge.arguments) {
                    if let Argument::Value(argument) = *argument {
                        groups.try_to_join(parameter, argument);
                    }
                }
            }
        }
    }

    let mut spans: Vec<Option<Range<u32>>> = vec![None; value_count];
    for value in Value::all(value_count) {
        if let Some((first, last)) =
            liveness.values[value].first().zip(liveness.values[value].last())
        {
            let span = spans[groups.leader(value)].get_or_insert(first.clone());
            *span = span.start.min(first.start)..span.end.max(last.end);
        }
    }
    let mut order = Vec::with_capacity(value_count);
    // The function's parameters all start first, and so get the registers that calls fill.
    let parameters = function.blocks[BlockId::ENTRY].parameters.iter().copied();
    for value in parameters.chain(Value::all(value_count)) {
        let leader = groups.leader(value);
        order.extend(spans[leader].take().map(|span| (span, leader)));
    }
    order.sort_by_key(|(span, _)| span.start);

    let (mut assigned, mut count) = (vec![0; value_count], 0);
    let (mut busy, mut free) = (BinaryHeap::new(), BinaryHeap::new());
    for (span, leader) in order {
        while let Some(&Reverse((end, register))) = busy.peek()
            && end <= span.start
        {
            busy.pop();
            free.push(Reverse(register));
        }
        let Reverse(register) = free.pop().unwrap_or(Reverse(count));
        count = count.max(register + 1);
        busy.push(Reverse((span.end, register)));
        assigned[leader] = register;
    }
    let assigned = Value::all(value_count).map(|value| assigned[groups.leader(value)]).collect();
    Registers { assigned, count }
}

impl Groups<'_> {
    fn leader(&self, mut value: Value) -> Value {
        while self.leaders[value] != value {
            value = self.leaders[value];
        }
        value
    }

    fn try_to_join(&mut self, left: Value, right: Value) {
        let mut pair = [self.leader(left), self.leader(right)];
        if pair[0] == pair[1] {
            return;
        }
        for leader in pair {
            if self.ranges[leader].is_empty() {
                let own = self.liveness.values[leader].iter();
                self.ranges[leader] = own.map(|range| (range.start, range.end)).collect();
            }
        }
        // The smaller joins the larger, which keeps both the work and the chains of leaders short.
        pair.sort_by_key(|&leader| self.ranges[leader].len());
        let [smaller, larger] = pair;
        let overlaps = |(&start, &end): (&u32, &u32)| {
            self.ranges[larger].range(..end).next_back().is_some_and(|(_, &other)| other > start)
        };
        if !self.ranges[smaller].iter().any(overlaps) {
            let moved = std::mem::take(&mut self.ranges[smaller]);
            self.ranges[larger].extend(moved);
            self.leaders[smaller] = larger;
        }
    }
}

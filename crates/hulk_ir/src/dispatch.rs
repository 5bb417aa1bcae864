//! One table that finds any method in constant time. Each selector has a row indexed by tag, and
//! the rows overlap where they have gaps.

use std::ops::Range;

use crate::{FunctionId, Hierarchy, Module, Operation, SelectorId};

/// How many places a row tries among the earlier rows before it goes after them.
const ATTEMPTS: usize = 32;

/// The method for a receiver is `methods[offsets[selector] + tag]`.
pub struct DispatchTable {
    /// Only a selector that the module calls has a row.
    pub offsets: Vec<i32>,
    pub methods: Vec<Option<FunctionId>>,
}

impl DispatchTable {
    pub fn new(module: &Module, hierarchy: &Hierarchy) -> DispatchTable {
        let mut is_called = vec![false; module.selectors.len()];
        for instruction in module.functions.iter().flat_map(|function| function.instructions()) {
            if let Operation::CallMethod { selector, .. } = instruction.operation {
                is_called[selector] = true;
            }
        }
        let mut table = DispatchTable { offsets: vec![0; is_called.len()], methods: Vec::new() };
        let mut first_gap = 0;
        for selector in SelectorId::all(is_called.len()).filter(|&selector| is_called[selector]) {
            let row = hierarchy.implementations(selector, None);
            let Some(first_tag) = row.first().map(|(tags, _)| tags.start) else { continue };
            while table.methods.get(first_gap).is_some_and(Option::is_some) {
                first_gap += 1;
            }
            let is_free = |cell: usize| table.methods.get(cell).is_none_or(Option::is_none);
            let fits = |&start: &usize| cells(row, start).all(|(cell, _)| is_free(cell));
            let end = table.methods.len();
            let start = (first_gap..end).take(ATTEMPTS).find(fits).unwrap_or_else(|| {
                first_gap = end;
                end
            });
            for (cell, method) in cells(row, start) {
                table.methods.resize(table.methods.len().max(cell + 1), None);
                table.methods[cell] = Some(method);
            }
            table.offsets[selector] = start as i32 - first_tag as i32;
        }
        table
    }
}

/// The cells that a row fills if its first method goes to `start`.
fn cells(
    row: &[(Range<u32>, FunctionId)],
    start: usize,
) -> impl Iterator<Item = (usize, FunctionId)> {
    row.iter().flat_map(move |(tags, method)| {
        tags.clone().map(move |tag| (start + (tag - row[0].0.start) as usize, *method))
    })
}

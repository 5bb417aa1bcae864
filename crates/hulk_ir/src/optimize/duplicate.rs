//! Copies blocks within a function, and then gives each value that now has several definitions
//! the block parameters that it needs.

use rustc_hash::FxHashMap;

use crate::simplify_flow::Aliases;
use crate::variables::{Variable, Variables};
use crate::{BlockId, Function, Value};

#[derive(Default)]
pub(super) struct Duplicator {
    variables: Variables,
    /// For each value that has been copied, its own block and the variable that replaces it.
    originals: FxHashMap<Value, (BlockId, Variable)>,
}

impl Duplicator {
    /// Appends a copy of a block, with the same edges, and gives its id.
    pub(super) fn copy(&mut self, function: &mut Function, block: BlockId) -> BlockId {
        let (mut copy, id) = (function.blocks[block].clone(), BlockId::new(function.blocks.len()));
        let mut renamed = FxHashMap::default();
        copy.for_each_definition_mut(|value| {
            let ty = function.types[*value];
            let &mut (_, variable) = self.originals.entry(*value).or_insert_with(|| {
                let variable = self.variables.declare(ty);
                self.variables.set(block, variable, *value);
                (block, variable)
            });
            let new = function.new_value(ty);
            self.variables.set(id, variable, new);
            renamed.insert(std::mem::replace(value, new), new);
        });
        copy.for_each_use_mut(|value| *value = renamed.get(value).copied().unwrap_or(*value));
        BlockId::push(&mut function.blocks, copy)
    }

    /// Call this once the edges are as they should be. It puts the blocks in order.
    pub(super) fn finish(mut self, function: &mut Function) {
        for id in function.block_ids() {
            let mut block = std::mem::take(&mut function.blocks[id]);
            block.for_each_use_mut(|value| {
                if let Some(&(_, variable)) =
                    self.originals.get(value).filter(|&&(home, _)| home != id)
                {
                    *value = self.variables.get(function, id, variable);
                }
            });
            function.blocks[id] = block;
        }
        self.variables.resolve(function, Aliases::default());
    }
}

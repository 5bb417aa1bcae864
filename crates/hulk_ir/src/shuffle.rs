//! Puts blocks in a random order, for tests.
//!
//! The builder and the passes leave blocks in reverse postorder, which nearly always looks like the
//! source: a loop's blocks stand together, before its exit. Code that leans on that works until the
//! rare program where it does not hold. Here every order that [`Function::blocks`] allows can come
//! out, so such code fails on most programs.

use fastrand::Rng;

use crate::simplify_flow::arrange_blocks;
use crate::{BlockId, Function, Module};

/// Gives the blocks of each function another valid order. The program means the same.
pub fn shuffle_blocks(module: &mut Module, seed: u64) {
    let mut random = Rng::with_seed(seed);
    for function in &mut module.functions {
        shuffle_function(function, &mut random);
    }
}

/// A topological sort of the forward edges, which picks any of the blocks that are ready.
pub(crate) fn shuffle_function(function: &mut Function, random: &mut Rng) {
    let forward_targets = |block: BlockId| {
        let edges = function.blocks[block].terminator.edges().iter();
        edges.map(|edge| edge.target).filter(move |&target| target > block)
    };
    let mut unplaced_sources = vec![0; function.blocks.len()];
    for target in function.block_ids().flat_map(forward_targets) {
        unplaced_sources[target] += 1;
    }
    let (mut order, mut ready) = (Vec::new(), vec![BlockId::ENTRY]);
    while !ready.is_empty() {
        let block = ready.swap_remove(random.usize(..ready.len()));
        order.push(block);
        for target in forward_targets(block) {
            unplaced_sources[target] -= 1;
            if unplaced_sources[target] == 0 {
                ready.push(target);
            }
        }
    }
    arrange_blocks(function, &order);
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// The exit may stand before, between or after the two blocks of the body.
    #[test]
    fn every_valid_order_comes_out() {
        let text = "function f#0() -> any
              v0 = bool true
              jump block1
            block1:
              branch v0, block2, block4
            block2:
              jump block3
            block3:
              jump block1
            block4:
              unreachable";
        let shuffled = |seed| {
            let mut module: Module = text.parse().unwrap();
            shuffle_blocks(&mut module, seed);
            assert_eq!(crate::verify(&module), Ok(()));
            module.to_string()
        };
        assert_eq!(BTreeSet::from_iter((0..30).map(shuffled)).len(), 3);
    }
}

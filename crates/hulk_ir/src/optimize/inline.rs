//! Replaces calls with the bodies that they call.
//!
//! An inlined instruction keeps its place, and its site gains the call's as `inlined_at`. A
//! `CheckDepth` takes the place of the call. So errors and call stacks are what they were.

use rustc_hash::FxHashMap;

use super::loops::{has_loops, looping_blocks};
use crate::simplify_flow::order_blocks;
use crate::{
    Block, BlockId, Edge, Function, Instruction, Module, Operation, Site, SiteId, Terminator, Value,
};

/// The sizes, in instructions, up to which a callee is inlined: into any function with a loop, at a
/// call that runs often, and there if it is given a new object, whose class is then known.
const TINY: usize = 12;
const SMALL: usize = 50;
const MEDIUM: usize = 120;
/// A function may grow by its own size and this.
const GROWTH: usize = 600;
/// The longest chain of inlined calls.
const DEEPEST_SITE: u32 = 16;

/// Whether a loop or a recursion leads to a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Heat {
    Cold,
    Hot,
}

/// Stops counting past `limit`, as most callees are far from inlined.
pub(super) fn size_within(function: &Function, limit: usize) -> Option<usize> {
    let mut size = 0;
    // What leads only to an error does not run, and constants merge with the caller's.
    for block in function.blocks.iter().take(2 * limit + 1) {
        let is_counted = |each: &&Instruction| !matches!(each.operation, Operation::Constant(_));
        let own = block.instructions.iter().take(4 * limit).filter(is_counted).count();
        let fails = matches!(block.terminator, Terminator::Fail { .. });
        size += 1 + if fails { own / 4 } else { own };
        if size > limit || block.instructions.len() > 4 * limit {
            return None;
        }
    }
    // A function that is lent out has no blocks.
    (size > 0).then_some(size)
}

pub(super) fn is_worth_a_guard(method: &Function) -> bool {
    size_within(method, SMALL).is_some()
}

pub(super) fn budget(function: &Function) -> usize {
    GROWTH + function.blocks.iter().map(|block| block.instructions.len()).sum::<usize>()
}

pub(super) fn is_shallow(module: &Module, callee: &Function, call: Option<SiteId>) -> bool {
    let room = DEEPEST_SITE.saturating_sub(module.call_weight(call));
    callee.instructions().all(|instruction| module.call_weight(instruction.site) < room)
}

pub(super) fn inline_calls(
    module: &mut Module,
    function: &mut Function,
    heat: Heat,
    budget: &mut usize,
) -> bool {
    if heat == Heat::Cold && !has_loops(function) {
        return false;
    }
    let is_new = |each: &Option<&Instruction>| {
        each.is_some_and(|each| matches!(each.operation, Operation::New(_)))
    };
    let is_new: Vec<bool> = function.definitions().iter().map(is_new).collect();
    let mut blocks: Vec<_> = function.block_ids().zip(looping_blocks(function)).collect();
    // Loops get the budget first.
    blocks.sort_by_key(|&(_, is_in_loop)| !is_in_loop);
    let mut changed = false;
    for (block, is_in_loop) in blocks {
        // From the last call to the first, so that each split moves few instructions.
        for position in (0..function.blocks[block].instructions.len()).rev() {
            let call = &function.blocks[block].instructions[position];
            let Operation::Call(id) = call.operation else { continue };
            let limit = match call.operands.iter().any(|&operand| is_new[operand]) {
                _ if heat == Heat::Cold && !is_in_loop => TINY,
                true => MEDIUM,
                false => SMALL,
            };
            let callee = &module.functions[id];
            let Some(size) = size_within(callee, limit.min(*budget)) else { continue };
            if callee.calls_of(id) == 0 && is_shallow(module, callee, call.site) {
                *budget -= size;
                inline(&mut module.sites, function, block, position, callee);
                changed = true;
            }
        }
    }
    if changed {
        order_blocks(function);
    }
    changed
}

pub(super) fn inline(
    sites: &mut Vec<Site>,
    function: &mut Function,
    block: BlockId,
    position: usize,
    callee: &Function,
) {
    let (call, join) = function.split_at_call(block, position);
    let (first_block, first_value) =
        (BlockId::new(function.blocks.len()), function.types.len() as u32);
    let entry = Edge { target: first_block, arguments: call.operands };
    function.blocks[block].terminator = Terminator::Jump(entry);
    if call.site.is_some() {
        let check = Instruction {
            result: None,
            operation: Operation::CheckDepth,
            operands: Default::default(),
            site: call.site,
        };
        function.blocks[block].instructions.push(check);
    }
    function.types.extend(&callee.types);
    let mut resited = Resited { sites, call: call.site, known: FxHashMap::default() };
    for original in &callee.blocks {
        let mut copy: Block = original.clone();
        let shift = |value: &mut Value| value.0 += first_value;
        copy.for_each_definition_mut(shift);
        copy.for_each_use_mut(shift);
        for instruction in copy.instructions.iter_mut().filter(|each| each.operation.may_fail()) {
            instruction.site = resited.site(instruction.site);
        }
        copy.terminator.edges_mut().iter_mut().for_each(|edge| edge.target.0 += first_block.0);
        match &mut copy.terminator {
            Terminator::Fail { site, .. } => *site = resited.site(*site),
            &mut Terminator::Return(value) => {
                copy.terminator =
                    Terminator::Jump(Edge { target: join, arguments: [value][..].into() });
            }
            _ => {}
        }
        function.blocks.push(copy);
    }
}

/// The sites of a callee, as they are once it is inlined at `call`.
struct Resited<'a> {
    sites: &'a mut Vec<Site>,
    call: Option<SiteId>,
    known: FxHashMap<SiteId, SiteId>,
}

impl Resited<'_> {
    fn site(&mut self, own: Option<SiteId>) -> Option<SiteId> {
        let Some((own, call)) = own.zip(self.call) else { return own.or(self.call) };
        if let Some(&known) = self.known.get(&own) {
            return Some(known);
        }
        let site = self.sites[own];
        let (inlined_at, depth) = (self.site(site.inlined_at), site.depth + self.sites[call].depth);
        let new = SiteId::push(self.sites, Site { inlined_at, depth, ..site });
        self.known.insert(own, new);
        Some(new)
    }
}

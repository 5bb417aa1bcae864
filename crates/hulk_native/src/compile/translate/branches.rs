//! Control flow: terminators, checks, and the paths that seldom run.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, InstructionData};
use hulk_ir::{BlockId, Edge, Terminator};
use smallvec::SmallVec;

use super::Translator;
use crate::compile::abi::WORD;
use crate::machine::Service;

/// Ends code that never runs. A failure leaves through its service, not through a trap.
const UNREACHABLE: ir::TrapCode = ir::TrapCode::unwrap_user(1);
/// A branch that chooses more values than this stays a branch.
const MOST_SELECTS: usize = 2;

type Arguments = SmallVec<[ir::Value; 4]>;

fn passed(arguments: &[ir::Value]) -> SmallVec<[BlockArg; 4]> {
    arguments.iter().map(|&argument| argument.into()).collect()
}

impl Translator<'_, '_> {
    pub(super) fn is_cold(&self, block: BlockId) -> bool {
        matches!(
            self.function.blocks[block].terminator,
            Terminator::Fail { .. } | Terminator::Unreachable
        )
    }

    pub(super) fn terminator(&mut self, block: BlockId) {
        match self.function.blocks[block].terminator {
            Terminator::Jump(ref edge) => {
                let arguments = self.arguments(edge);
                self.reload_stale();
                self.builder.ins().jump(self.blocks[edge.target], &passed(&arguments));
            }
            Terminator::Branch(condition, ref edges) => {
                let condition = self.value(condition);
                self.branch(block, condition, edges);
            }
            Terminator::Return(value) => {
                let value = self.value(value);
                self.builder.ins().return_(&[value]);
            }
            Terminator::Fail { code, message, site } => {
                self.site = site;
                let arguments = [self.int(code.0.into()), self.value(message)];
                self.fail(Service::Fail, &arguments);
            }
            Terminator::Unreachable => {
                self.builder.ins().trap(UNREACHABLE);
            }
        }
        self.forget_stale();
    }

    fn arguments(&mut self, edge: &Edge) -> Arguments {
        edge.arguments.iter().map(|&argument| self.value(argument)).collect()
    }

    fn branch(&mut self, block: BlockId, mut condition: ir::Value, edges: &[Edge; 2]) {
        let mut arguments = edges.each_ref().map(|edge| self.arguments(edge));
        let mut targets = edges.each_ref().map(|edge| edge.target);
        self.reload_stale();
        if targets[0] == targets[1]
            && let Some(chosen) = self.select(condition, &arguments)
        {
            self.builder.ins().jump(self.blocks[targets[0]], &passed(&chosen));
            return;
        }
        // Cranelift puts the second target next, and its register allocator takes all that stands
        // between a loop's first block and its last to be in the loop.
        let [first, second] = targets;
        let stays_second = self.is_cold(second) || self.flow.loops.is_exit(block, first);
        if !stays_second || self.is_cold(first) {
            condition = self.negation(condition);
            arguments.reverse();
            targets.reverse();
        }
        let [yes, no] = targets.map(|target| self.blocks[target]);
        self.builder.ins().brif(condition, yes, &passed(&arguments[0]), no, &passed(&arguments[1]));
    }

    /// Chooses between two lists of values without a jump, where the processor can.
    fn select(&mut self, condition: ir::Value, [yes, no]: &[Arguments; 2]) -> Option<Arguments> {
        let pairs = || yes.iter().copied().zip(no.iter().copied());
        let is_cheap = |(yes, no): (ir::Value, ir::Value)| {
            // Of floats, it can only take the lesser or the greater. A boolean soon meets a branch.
            let is_extreme = matches!(
                self.instruction_of(condition),
                Some(InstructionData::FloatCompare { cond: FloatCC::LessThan, args, .. })
                    if args == [yes, no] || args == [no, yes]
            );
            is_extreme || self.builder.func.dfg.value_type(yes) == WORD
        };
        let choices = || pairs().filter(|(yes, no)| yes != no);
        if choices().count() > MOST_SELECTS || !choices().all(is_cheap) {
            return None;
        }
        let choose =
            |(yes, no)| if yes == no { yes } else { self.builder.ins().select(condition, yes, no) };
        Some(pairs().map(choose).collect())
    }

    fn instruction_of(&self, value: ir::Value) -> Option<InstructionData> {
        let graph = &self.builder.func.dfg;
        graph.value_def(value).inst().map(|instruction| graph.insts[instruction])
    }

    /// Turns a comparison around, so that a branch on the result is still one instruction.
    pub(super) fn negation(&mut self, condition: ir::Value) -> ir::Value {
        match self.instruction_of(condition) {
            Some(InstructionData::IntCompare { cond, args: [left, right], .. }) => {
                self.builder.ins().icmp(cond.complement(), left, right)
            }
            Some(InstructionData::FloatCompare { cond, args: [left, right], .. }) => {
                self.builder.ins().fcmp(cond.complement(), left, right)
            }
            _ => self.compare(IntCC::Equal, condition, 0),
        }
    }

    /// A block that is laid out after those that usually run.
    pub(super) fn cold_block(&mut self) -> ir::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block that nothing will jump to any more.
    pub(super) fn continue_in(&mut self, block: ir::Block) {
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
    }

    /// Goes on if `condition` is not zero, and jumps to `otherwise` if it is.
    pub(super) fn guard(&mut self, condition: ir::Value, otherwise: ir::Block) {
        let next = self.builder.create_block();
        self.builder.ins().brif(condition, next, &[], otherwise, &[]);
        self.continue_in(next);
    }

    /// Fails through `service` if any condition is zero. Only then are the arguments computed.
    pub(super) fn require(
        &mut self,
        conditions: &[ir::Value],
        service: Service,
        arguments: impl FnOnce(&mut Self) -> Vec<ir::Value>,
    ) {
        let (&last, others) = conditions.split_last().expect("there is a condition");
        let (next, failed) = (self.builder.create_block(), self.cold_block());
        others.iter().for_each(|&condition| self.guard(condition, failed));
        self.builder.ins().brif(last, next, &[], failed, &[]);
        self.continue_in(failed);
        let arguments = arguments(self);
        self.fail(service, &arguments);
        self.continue_in(next);
    }

    fn fail(&mut self, service: Service, arguments: &[ir::Value]) {
        self.call_service(service, arguments);
        self.builder.ins().trap(UNREACHABLE);
    }

    /// Ends the usual path with its result, lets `slow_path` fill the block `slow`, and joins them.
    pub(super) fn join_slow_path(
        &mut self,
        usual: ir::Value,
        slow: ir::Block,
        slow_path: impl FnOnce(&mut Self) -> ir::Value,
    ) -> ir::Value {
        let done = self.builder.create_block();
        let result = self.builder.append_block_param(done, self.builder.func.dfg.value_type(usual));
        self.builder.ins().jump(done, &[usual.into()]);
        self.continue_in(slow);
        let rare = slow_path(self);
        self.builder.ins().jump(done, &[rare.into()]);
        self.continue_in(done);
        result
    }
}

//! Translates one function to Cranelift's IR.

mod branches;
mod calls;
mod check;
mod classes;
mod heap;
mod numbers;
mod values;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, StackSlot};
use cranelift_frontend::FunctionBuilder;
use hulk_ir::{BlockId, Builtin, Function, Instruction, Operation, SiteId};
use hulk_runtime::layout;
use rustc_hash::FxHashMap;

use self::check::FrameLog;
use self::heap::Memory;
use self::values::Values;
use super::Program;
use super::abi::{self, Symbol, WORD};
use super::call_graph::Usage;
use super::frame_plan::{Flow, FramePlan, Roots};
use super::target::Effort;
use crate::image::CallSite;
use crate::machine::{Service, encode_unset_use};

/// What goes with a translated function.
pub(super) struct Translation {
    pub(super) effort: Effort,
    /// The slots of the frame plan.
    pub(super) frame: Option<StackSlot>,
    /// Indexed by the source location of the call instruction. No return offset is known yet.
    pub(super) calls: Vec<CallSite>,
    /// The slots that `calls` name.
    pub(super) roots: Vec<u32>,
}

struct Translator<'a, 'b> {
    program: &'a Program<'a>,
    function: &'a Function,
    flow: &'a Flow,
    builder: &'a mut FunctionBuilder<'b>,
    blocks: Vec<ir::Block>,
    values: Values<'a>,
    regions: [ir::AliasRegion; Memory::ALL.len()],
    callees: FxHashMap<Symbol, ir::FuncRef>,
    /// Where the operands of a built-in are laid out.
    operand_area: Option<StackSlot>,
    budget: ir::Value,
    /// How much call depth is sure to be left here.
    depth_left: u32,
    usage: Usage,
    effort: Effort,
    /// The site of the instruction being translated.
    site: Option<SiteId>,
    /// Whether objects can move in that instruction.
    may_collect: bool,
    calls: Vec<CallSite>,
    roots: Vec<u32>,
    frame_log: Option<FrameLog>,
}

pub(super) fn translate(
    program: &Program<'_>,
    function: &Function,
    usage: Usage,
    builder: &mut FunctionBuilder<'_>,
) -> Translation {
    let flow = &Flow::new(function);
    let plan = FramePlan::new(function, flow, program.treat_as_huge);
    let effort = match plan.roots {
        _ if !usage.is_hot => Effort::Least,
        Roots::FirstSlots(_) => Effort::Moderate,
        Roots::Live(_) => Effort::Full,
    };

    builder.func.signature = abi::function_signature(function.parameter_types(), function.result);
    let blocks: Vec<ir::Block> = function.blocks.iter().map(|_| builder.create_block()).collect();
    let budget = builder.append_block_param(blocks[BlockId::ENTRY], WORD);
    for (block, &translated) in function.blocks.iter().zip(&blocks) {
        for &parameter in &block.parameters {
            builder.append_block_param(translated, abi::machine_type(function.types[parameter]));
        }
    }
    let mut translator = Translator {
        program,
        function,
        flow,
        blocks,
        values: Values::new(function, plan, builder),
        regions: Memory::declare_regions(builder.func),
        builder,
        callees: FxHashMap::default(),
        operand_area: None,
        budget,
        depth_left: 0,
        usage,
        effort,
        site: None,
        may_collect: false,
        calls: Vec::new(),
        roots: Vec::new(),
        frame_log: FrameLog::new(function),
    };

    let at_entry = usage.deepest.map_or(0, |depth| hulk_ir::MAX_CALL_DEPTH.saturating_sub(depth));
    let mut depths_left = vec![at_entry; function.blocks.len()];
    for block in function.block_ids() {
        if !flow.loops.is_header(block) {
            translator.builder.seal_block(translator.blocks[block]);
        }
        translator.depth_left = depths_left[flow.dominators.parent(block)];
        translator.block(block);
        depths_left[block] = translator.depth_left;
    }
    translator.builder.seal_all_blocks();
    let Translator { values, calls, roots, frame_log, builder, .. } = translator;
    if let Some(log) = frame_log {
        assert_eq!(log.check(builder.func), Ok(()), "the frame of `{}`", function.name);
    }
    Translation { effort, frame: Some(values.frame), calls, roots }
}

impl Translator<'_, '_> {
    fn block(&mut self, id: BlockId) {
        let (block, translated) = (&self.function.blocks[id], self.blocks[id]);
        self.builder.switch_to_block(translated);
        if id == BlockId::ENTRY {
            self.clear_root_slots();
        } else if self.is_cold(id) {
            self.builder.set_cold_block(translated);
        }
        let after_budget = usize::from(id == BlockId::ENTRY);
        for (position, &parameter) in block.parameters.iter().enumerate() {
            self.define(parameter, self.builder.block_params(translated)[after_budget + position]);
        }
        self.save_at_start(id);
        for instruction in &block.instructions {
            self.site = instruction.site;
            self.may_collect = instruction.operation.may_collect();
            if let (Some(translated), Some(result)) =
                (self.instruction(instruction), instruction.result)
            {
                self.define(result, translated);
            }
        }
        self.terminator(id);
    }

    /// The result, unless there is none or it is made where it is used.
    fn instruction(&mut self, instruction: &Instruction) -> Option<ir::Value> {
        let operands = &instruction.operands[..];
        match instruction.operation {
            Operation::Constant(_) => None,
            Operation::Primitive(primitive) => Some(self.primitive(primitive, operands)),
            Operation::Builtin(Builtin::Random) => {
                let runtime = self.machine();
                self.call_service(Service::Random, &[runtime])
            }
            Operation::Builtin(builtin) => self.builtin(builtin, operands),
            Operation::Call(_) | Operation::CallMethod { .. } => Some(self.call(instruction)),
            Operation::New(class) => Some(self.new_object(class, operands)),
            Operation::NewVector(class) => self.new_vector(class, operands[0], operands[1]),
            Operation::VectorOf(class) => self.vector_of(class, instruction),
            Operation::GetField(field) => Some(self.get_field(field, operands[0])),
            Operation::SetField(field) => {
                self.set_field(field, operands[0], operands[1]);
                None
            }
            Operation::GetElement(ty) => Some(self.get_element(ty, operands[0], operands[1])),
            Operation::SetElement(ty) => {
                self.set_element(ty, operands[0], operands[1], operands[2]);
                None
            }
            Operation::GetCursor => {
                let vector = self.value(operands[0]);
                Some(self.load(Memory::Field, WORD, vector, layout::CURSOR))
            }
            Operation::SetCursor => {
                let (vector, cursor) = (self.value(operands[0]), self.value(operands[1]));
                self.store(Memory::Field, cursor, vector, layout::CURSOR);
                None
            }
            Operation::GetGlobal(global) => {
                let ty = abi::machine_type(self.program.module.globals[global].ty);
                let globals = self.machine_table(layout::GLOBALS);
                Some(self.load(Memory::Global, ty, globals, global.index() * layout::WORD))
            }
            Operation::SetGlobal(global) => {
                let (value, globals) =
                    (self.word(operands[0]), self.machine_table(layout::GLOBALS));
                self.store(Memory::Global, value, globals, global.index() * layout::WORD);
                None
            }
            Operation::IsInstance(set) => Some(self.is_instance(set, operands[0])),
            Operation::HasClass(set) => Some(self.has_class(set, operands[0])),
            Operation::CheckSet(usage) => {
                let value = self.value(operands[0]);
                self.require(&[value], Service::FailUnset, |this| {
                    vec![this.int(encode_unset_use(usage))]
                });
                None
            }
            Operation::CheckDepth => {
                self.check_depth();
                None
            }
        }
    }

    fn int(&mut self, number: i64) -> ir::Value {
        self.builder.ins().iconst(WORD, number)
    }

    fn compare(&mut self, condition: IntCC, left: ir::Value, right: u64) -> ir::Value {
        self.builder.ins().icmp_imm_u(condition, left, right as i64)
    }

    fn machine(&mut self) -> ir::Value {
        self.builder.ins().get_pinned_reg(WORD)
    }
}

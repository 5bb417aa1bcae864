//! Where each value is at each moment, and the saving and reloading of references around the
//! points where objects may move.
//!
//! Cranelift has stack maps of its own, but they keep a reference in memory for its whole life if
//! it outlives any call, even the rare one of an allocation.

use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{
    self, InstBuilder, MemFlagsData, StackSlot, StackSlotData, StackSlotKind,
};
use cranelift_frontend::{FunctionBuilder, Variable};
use hulk_ir::{BlockId, Constant, Function, Instruction, Operation, Type, Value};
use hulk_runtime::frame_checker::{Event, Location};
use hulk_runtime::layout;

use super::Translator;
use super::heap::Memory;
use crate::compile::abi::{WORD, machine_type};
use crate::compile::frame_plan::{FramePlan, Home, Roots};
use crate::compile::liveness::Safepoint;

pub(super) struct Values<'a> {
    pub(super) frame: StackSlot,
    pub(super) homes: Vec<Home>,
    /// What is left of the plan's roots: each safepoint takes the last.
    roots: Roots,
    saves: Vec<Vec<Value>>,
    definitions: Vec<Option<&'a Instruction>>,
    registers: Vec<Register>,
    /// The values that were saved across the last call in this block.
    maybe_stale: Vec<Value>,
}

#[derive(Clone, Copy)]
enum Register {
    None,
    Fixed(ir::Value),
    /// One that a call makes out of date.
    Movable {
        variable: Variable,
        is_stale: bool,
    },
}

impl<'a> Values<'a> {
    pub(super) fn new(
        function: &'a Function,
        plan: FramePlan,
        builder: &mut FunctionBuilder<'_>,
    ) -> Values<'a> {
        let FramePlan { homes, slot_count, mut roots, saves } = plan;
        if let Roots::Live(safepoints) = &mut roots {
            safepoints.reverse();
        }
        let mut definitions = vec![None; homes.len()];
        for instruction in function.instructions() {
            instruction
                .result
                .into_iter()
                .for_each(|result| definitions[result] = Some(instruction));
        }
        let frame = builder.create_sized_stack_slot(words(slot_count as usize));
        let registers = vec![Register::None; homes.len()];
        Values { frame, homes, roots, saves, definitions, registers, maybe_stale: Vec::new() }
    }

    fn slot(&self, value: Value) -> u32 {
        match self.homes[value] {
            Home::Shared { slot, .. } | Home::Slot(slot) => slot,
            Home::Register => unreachable!("only a value with a slot is saved or reloaded"),
        }
    }

    /// Says whether a value's register is out of date, and tells whether it was.
    fn set_stale(&mut self, value: Value, stale: bool) -> bool {
        match &mut self.registers[value] {
            Register::Movable { is_stale, .. } => std::mem::replace(is_stale, stale),
            Register::None | Register::Fixed(_) => false,
        }
    }
}

/// An area of the frame.
pub(super) fn words(count: usize) -> StackSlotData {
    let size = (count * layout::WORD) as u32;
    StackSlotData::new(StackSlotKind::ExplicitSlot, size, layout::WORD.ilog2() as u8)
}

impl<'a> Translator<'a, '_> {
    pub(super) fn define(&mut self, value: Value, translated: ir::Value) {
        self.log_access(value, Event::Write);
        let home = self.values.homes[value];
        if let Home::Shared { is_saved_at_once: true, .. } | Home::Slot(_) = home {
            self.save(value, translated);
        }
        self.values.registers[value] = match home {
            Home::Register => Register::Fixed(translated),
            Home::Slot(_) => Register::None,
            Home::Shared { .. } => {
                let variable = self.builder.declare_var(machine_type(self.function.types[value]));
                self.builder.def_var(variable, translated);
                Register::Movable { variable, is_stale: false }
            }
        };
    }

    pub(super) fn save_at_start(&mut self, block: BlockId) {
        for value in std::mem::take(&mut self.values.saves[block]) {
            let translated = self.value(value);
            self.save(value, translated);
        }
    }

    pub(super) fn value(&mut self, value: Value) -> ir::Value {
        if let Some(constant) = self.constant(value) {
            return self.materialise(constant);
        }
        let translated = match self.values.registers[value] {
            Register::Fixed(translated) => translated,
            Register::Movable { variable, is_stale: false } => self.builder.use_var(variable),
            Register::Movable { is_stale: true, .. } | Register::None => self.reload(value),
        };
        self.log_access(value, Event::Read);
        translated
    }

    /// A value as the 64 bits that the runtime knows it by.
    pub(super) fn word(&mut self, value: Value) -> ir::Value {
        if let Some(Constant::Float(bits)) = self.constant(value) {
            return self.int(bits as i64);
        }
        let translated = self.value(value);
        match self.function.types[value] {
            Type::Float => self.bits_of(translated),
            Type::Bool => self.builder.ins().uextend(WORD, translated),
            Type::Int | Type::Any => translated,
        }
    }

    pub(super) fn bits_of(&mut self, float: ir::Value) -> ir::Value {
        self.builder.ins().bitcast(WORD, MemFlagsData::new(), float)
    }

    pub(super) fn definition(&self, value: Value) -> Option<&'a Instruction> {
        self.values.definitions[value]
    }

    pub(super) fn constant(&self, value: Value) -> Option<Constant> {
        match self.definition(value)?.operation {
            Operation::Constant(constant) => Some(constant),
            _ => None,
        }
    }

    fn materialise(&mut self, constant: Constant) -> ir::Value {
        match constant {
            Constant::Float(bits) => self.float(f64::from_bits(bits)),
            Constant::Int(number) => self.int(number),
            Constant::Bool(truth) => self.builder.ins().iconst(ir::types::I8, i64::from(truth)),
            Constant::Unset | Constant::Placeholder => self.int(0),
            Constant::String(string) => {
                let strings = self.machine_table(layout::STRINGS);
                self.load(Memory::Fixed, WORD, strings, string.index() * layout::WORD)
            }
        }
    }

    fn slot_address(&mut self, value: Value) -> ir::Value {
        let offset = self.values.slot(value) * layout::WORD as u32;
        self.builder.ins().stack_addr(WORD, self.values.frame, offset as i32)
    }

    fn save(&mut self, value: Value, translated: ir::Value) {
        let address = self.slot_address(value);
        self.store(Memory::Frame, translated, address, 0);
        self.log_save(value);
    }

    fn reload(&mut self, value: Value) -> ir::Value {
        let address = self.slot_address(value);
        let loaded = self.load(Memory::Frame, machine_type(self.function.types[value]), address, 0);
        self.log_reload(value);
        if let Register::Movable { variable, is_stale } = &mut self.values.registers[value] {
            *is_stale = false;
            self.builder.def_var(*variable, loaded);
            // Or Cranelift would merge the load into its use, and keep the address in a register.
            self.builder.ins().sequence_point();
        }
        loaded
    }

    /// Where every slot is a root at every safepoint, none may start with garbage.
    pub(super) fn clear_root_slots(&mut self) {
        let Roots::FirstSlots(count @ 1..) = self.values.roots else { return };
        self.roots.extend(0..count);
        let (clear, done) = (self.builder.create_block(), self.builder.create_block());
        let end = self.builder.append_block_param(clear, WORD);
        let size = self.int(i64::from(count) * layout::WORD as i64);
        self.builder.ins().jump(clear, &[size.into()]);
        self.builder.switch_to_block(clear);
        let offset = self.builder.ins().iadd_imm_s(end, -(layout::WORD as i64));
        let first = self.builder.ins().stack_addr(WORD, self.values.frame, 0);
        let (address, unset) = (self.builder.ins().iadd(first, offset), self.int(0));
        self.store(Memory::Frame, unset, address, 0);
        let has_more = self.compare(IntCC::NotEqual, offset, 0);
        self.builder.ins().brif(has_more, clear, &[offset.into()], done, &[]);
        self.builder.seal_block(clear);
        self.continue_in(done);
        for slot in 0..count {
            self.log(|_| Event::Clear(Location::Slot(slot)));
        }
    }

    /// The values in registers that outlive the next safepoint, and its part of the roots.
    fn next_safepoint(&mut self) -> (Vec<Value>, Range<u32>) {
        match &mut self.values.roots {
            Roots::FirstSlots(count) => (Vec::new(), 0..*count),
            Roots::Live(safepoints) => {
                let (_, live) = safepoints.pop().expect("the plan has every safepoint");
                let start = self.roots.len() as u32;
                let references =
                    live.iter().filter(|&&value| self.function.types[value] == Type::Any);
                self.roots.extend(references.map(|&value| self.values.slot(value)));
                (live, start..self.roots.len() as u32)
            }
        }
    }

    /// Makes the call of a `Safepoint::Call`, whose operands have been read. Values are
    /// reloaded only when they are needed, so a run of calls reloads none.
    pub(super) fn at_call<R>(&mut self, call: impl FnOnce(&mut Self, Range<u32>) -> R) -> R {
        let (live, roots) = self.next_safepoint();
        let result = call(self, roots);
        self.forget_stale();
        for &value in &live {
            self.values.set_stale(value, true);
        }
        self.values.maybe_stale = live;
        result
    }

    /// Makes the call on the slow path of a `Safepoint::Allocation`. The usual path saves nothing.
    pub(super) fn at_rare_call<R>(&mut self, call: impl FnOnce(&mut Self, Range<u32>) -> R) -> R {
        if let Roots::Live(safepoints) = &self.values.roots
            && let Some((Safepoint::Call, _)) = safepoints.last()
        {
            // The plan has saved the values already, so after either path they are in their slots.
            return self.at_call(call);
        }
        let (mut live, roots) = self.next_safepoint();
        live.retain(|&value| {
            !matches!(self.values.registers[value], Register::Movable { is_stale: true, .. })
        });
        for &value in &live {
            let translated = self.value(value);
            self.save(value, translated);
        }
        let result = call(self, roots);
        for value in live {
            self.reload(value);
        }
        result
    }

    /// Brings the registers up to date for the blocks that follow. Cranelift drops unused loads.
    pub(super) fn reload_stale(&mut self) {
        for value in std::mem::take(&mut self.values.maybe_stale) {
            if self.values.set_stale(value, false) {
                self.reload(value);
            }
        }
    }

    pub(super) fn forget_stale(&mut self) {
        for value in std::mem::take(&mut self.values.maybe_stale) {
            self.values.set_stale(value, false);
        }
    }
}

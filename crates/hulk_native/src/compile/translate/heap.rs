//! Objects and vectors: allocation in line, loads, and stores with the write barrier.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, AliasRegion, AliasRegionData, InstBuilder, MemFlagsData, types};
use hulk_ir::{ClassId, FieldId, Instruction, Type, Value};
use hulk_runtime::layout;

use super::Translator;
use crate::compile::abi::{WORD, machine_type};
use crate::compile::liveness::{Safepoint, makes_no_reference};
use crate::machine::Service;

/// Kinds of memory that never overlap, so that a store to one keeps what is known of the others.
#[derive(Clone, Copy, Debug)]
pub(super) enum Memory {
    /// What is written once: headers, lengths and the machine's tables.
    Fixed,
    Field,
    Element,
    Global,
    /// The words of the machine that change.
    Machine,
    Frame,
}

impl Memory {
    pub(super) const ALL: [Memory; 6] = [
        Memory::Fixed,
        Memory::Field,
        Memory::Element,
        Memory::Global,
        Memory::Machine,
        Memory::Frame,
    ];

    pub(super) fn declare_regions(function: &mut ir::Function) -> [AliasRegion; Memory::ALL.len()] {
        Memory::ALL.map(|memory| {
            let region = AliasRegionData { user_id: memory as u32, description: "".into() };
            function.dfg.alias_regions.insert(region)
        })
    }
}

impl Translator<'_, '_> {
    pub(super) fn flags(&self, memory: Memory) -> MemFlagsData {
        MemFlagsData::trusted().with_alias_region(Some(self.regions[memory as usize]))
    }

    pub(super) fn load(
        &mut self,
        memory: Memory,
        ty: ir::Type,
        base: ir::Value,
        offset: usize,
    ) -> ir::Value {
        let flags = self.flags(memory);
        self.builder.ins().load(ty, flags, base, offset as i32)
    }

    pub(super) fn store(
        &mut self,
        memory: Memory,
        value: ir::Value,
        base: ir::Value,
        offset: usize,
    ) {
        let flags = self.flags(memory);
        self.builder.ins().store(flags, value, base, offset as i32);
    }

    /// The address of a table that the machine points to.
    pub(super) fn machine_table(&mut self, offset: usize) -> ir::Value {
        let machine = self.machine();
        self.load(Memory::Fixed, WORD, machine, offset)
    }

    /// The address of `size` new bytes, after `header`. Objects may move.
    fn allocate(&mut self, size: usize, header: u64) -> ir::Value {
        let machine = self.machine();
        let top = self.load(Memory::Machine, WORD, machine, layout::TOP);
        let end = self.builder.ins().iadd_imm_u(top, size as i64);
        let limit = self.load(Memory::Machine, WORD, machine, layout::LIMIT);
        let fits = self.builder.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        let slow = self.cold_block();
        self.guard(fits, slow);
        self.store(Memory::Machine, end, machine, layout::TOP);
        let object = self.join_slow_path(top, slow, |this| {
            this.at_rare_call(|this, roots| {
                let size = this.int(size as i64);
                let object = this.call_service_with_roots(Service::Allocate, &[size], roots);
                object.expect("the service has a result")
            })
        });
        let header = self.int(header as i64);
        self.store(Memory::Fixed, header, object, 0);
        object
    }

    pub(super) fn new_object(&mut self, class: ClassId, fields: &[Value]) -> ir::Value {
        let hierarchy = &self.program.hierarchy;
        let count = hierarchy.field_count(class);
        let object = self.allocate(layout::object_size(count), hierarchy.tag(class).into());
        for position in 0..count as usize {
            let value = match fields.get(position) {
                Some(&value) => self.field_contents(value),
                None => self.int(0),
            };
            self.store(Memory::Field, value, object, layout::FIELDS + position * layout::WORD);
        }
        object
    }

    /// A value as a whole word. A float stays in its register.
    fn field_contents(&mut self, value: Value) -> ir::Value {
        let is_computed_float =
            self.function.types[value] == Type::Float && self.constant(value).is_none();
        if is_computed_float { self.value(value) } else { self.word(value) }
    }

    pub(super) fn new_vector(
        &mut self,
        class: ClassId,
        length: Value,
        element: Value,
    ) -> Option<ir::Value> {
        let arguments = [self.int(class.0.into()), self.value(length), self.word(element)];
        self.call_collecting(Service::NewVector, &arguments)
    }

    pub(super) fn vector_of(
        &mut self,
        class: ClassId,
        instruction: &Instruction,
    ) -> Option<ir::Value> {
        let elements = &instruction.operands;
        if Safepoint::of(instruction) == Some(Safepoint::Call) {
            let [address, count] = self.lay_out(elements);
            let class = self.int(class.0.into());
            return self.call_collecting(Service::VectorOf, &[class, address, count]);
        }
        let ty = self.program.module.element_type(class).expect("it is a class of vectors");
        let header = layout::vector_header(self.program.hierarchy.tag(class), ty);
        let vector = self.allocate(layout::vector_size(ty, elements.len()), header);
        let (length, cursor) = (self.int(elements.len() as i64), self.int(0));
        self.store(Memory::Fixed, length, vector, layout::LENGTH);
        self.store(Memory::Field, cursor, vector, layout::CURSOR);
        for (position, &element) in elements.iter().enumerate() {
            let element =
                if ty == Type::Bool { self.value(element) } else { self.field_contents(element) };
            let offset = layout::ELEMENTS + position * layout::element_size(ty);
            self.store(Memory::Element, element, vector, offset);
        }
        Some(vector)
    }

    fn field_offset(&self, field: FieldId) -> usize {
        layout::FIELDS + self.program.hierarchy.field_position(field) as usize * layout::WORD
    }

    pub(super) fn get_field(&mut self, field: FieldId, object: Value) -> ir::Value {
        let (ty, object) = (machine_type(self.program.module.fields[field].ty), self.value(object));
        self.load(Memory::Field, ty, object, self.field_offset(field))
    }

    pub(super) fn set_field(&mut self, field: FieldId, object: Value, value: Value) {
        let (object, contents) = (self.value(object), self.field_contents(value));
        let offset = self.field_offset(field);
        self.store(Memory::Field, contents, object, offset);
        self.write_barrier(value, object, object, offset);
    }

    pub(super) fn length(&mut self, vector: ir::Value) -> ir::Value {
        self.load(Memory::Fixed, WORD, vector, layout::LENGTH)
    }

    /// The address of an element, less `layout::ELEMENTS`.
    fn element_base(&mut self, ty: Type, vector: ir::Value, index: Value) -> ir::Value {
        let mut offset = self.value(index);
        if let shift @ 1.. = layout::element_size(ty).ilog2() {
            offset = self.builder.ins().ishl_imm_u(offset, i64::from(shift));
        }
        self.builder.ins().iadd(vector, offset)
    }

    pub(super) fn get_element(&mut self, ty: Type, vector: Value, index: Value) -> ir::Value {
        let vector = self.value(vector);
        let base = self.element_base(ty, vector, index);
        self.load(Memory::Element, machine_type(ty), base, layout::ELEMENTS)
    }

    pub(super) fn set_element(&mut self, ty: Type, vector: Value, index: Value, value: Value) {
        let (vector, contents) = (self.value(vector), self.value(value));
        let base = self.element_base(ty, vector, index);
        self.store(Memory::Element, contents, base, layout::ELEMENTS);
        self.write_barrier(value, vector, base, layout::ELEMENTS);
    }

    /// Tells the collector if an old object may now refer to a young one.
    fn write_barrier(&mut self, stored: Value, object: ir::Value, base: ir::Value, offset: usize) {
        if self.function.types[stored] != Type::Any
            || self.definition(stored).is_some_and(makes_no_reference)
        {
            return;
        }
        let flags = self.load(Memory::Fixed, types::I8, object, layout::WATCHED_BYTE);
        let watched = self.builder.ins().band_imm_u(flags, 1);
        let is_unwatched = self.negation(watched);
        let (slow, done) = (self.cold_block(), self.builder.create_block());
        self.builder.ins().brif(is_unwatched, done, &[], slow, &[]);
        self.continue_in(slow);
        let slot = self.builder.ins().iadd_imm_u(base, offset as i64);
        self.call_service(Service::Remember, &[object, slot]);
        self.builder.ins().jump(done, &[]);
        self.continue_in(done);
    }
}

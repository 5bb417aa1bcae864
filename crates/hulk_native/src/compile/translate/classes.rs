//! What depends on the kind of value in an `Any`: its class, and its equality with another.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use hulk_ir::{ClassId, ClassSetId, SelectorId, Value};
use hulk_runtime::layout::{BOOL_TAG, FLOAT_OFFSET, IMMEDIATE_START, INT_TAG};

use super::Translator;
use super::heap::Memory;
use crate::compile::class_sets::TagTest;
use crate::machine::{Service, offsets};

impl Translator<'_, '_> {
    fn is_float(&mut self, value: ir::Value) -> ir::Value {
        self.compare(IntCC::UnsignedGreaterThanOrEqual, value, FLOAT_OFFSET)
    }

    /// Whether a value is a boxed integer or boolean, by which of the two tags is given.
    fn has_immediate_tag(&mut self, value: ir::Value, tag: u64) -> ir::Value {
        let high = self.builder.ins().ushr_imm_u(value, 32);
        self.compare(IntCC::Equal, high, tag >> 32)
    }

    fn tag(&mut self, object: ir::Value) -> ir::Value {
        let flags = self.flags(Memory::Fixed);
        self.builder.ins().uload32(flags, object, 0)
    }

    /// The tag in a value's header, or that of no class if it has no header.
    fn tag_if_any(&mut self, value: ir::Value) -> ir::Value {
        let below = self.builder.ins().iadd_imm_s(value, -1);
        let has_header = self.compare(IntCC::UnsignedLessThan, below, IMMEDIATE_START - 1);
        let machine = self.machine();
        let no_class = self.builder.ins().iadd_imm_u(machine, offsets::NO_CLASS as i64);
        let header = self.builder.ins().select(has_header, value, no_class);
        self.tag(header)
    }

    /// The tag of a receiver, which is set and answers the selector.
    pub(super) fn receiver_tag(
        &mut self,
        selector: SelectorId,
        within: Option<ClassId>,
        receiver: ir::Value,
    ) -> ir::Value {
        let hierarchy = &self.program.hierarchy;
        let possible_tag = |class| {
            let tag = hierarchy.tag(class);
            let is_within = within.is_none_or(|within| hierarchy.tags_under(within).contains(&tag));
            let answers = !hierarchy.implementations_for(selector, tag..tag + 1).is_empty();
            (is_within && answers).then_some(tag)
        };
        let immediates = [
            (ClassId::NUMBER, None),
            (ClassId::INTEGER, Some(INT_TAG)),
            (ClassId::BOOLEAN, Some(BOOL_TAG)),
        ];
        let immediates = immediates.map(|(class, marker)| Some((possible_tag(class)?, marker)));
        if immediates.iter().all(Option::is_none) {
            return self.tag(receiver);
        }
        let mut found = self.tag_if_any(receiver);
        for (tag, marker) in immediates.into_iter().flatten() {
            let is_this = match marker {
                Some(marker) => self.has_immediate_tag(receiver, marker),
                None => self.is_float(receiver),
            };
            let tag = self.int(tag.into());
            found = self.builder.ins().select(is_this, tag, found);
        }
        found
    }

    pub(super) fn is_instance(&mut self, set: ClassSetId, value: Value) -> ir::Value {
        let (test, value) = (&self.program.class_tests[set], self.value(value));
        let mut cases = Vec::new();
        if !matches!(&test.tags, TagTest::Runs(runs) if runs.is_empty()) {
            let tag = self.tag_if_any(value);
            cases.push(self.test_tag(&test.tags, tag));
        }
        cases.extend(test.has_floats.then(|| self.is_float(value)));
        cases.extend(test.has_integers.then(|| self.has_immediate_tag(value, INT_TAG)));
        cases.extend(test.has_booleans.then(|| self.has_immediate_tag(value, BOOL_TAG)));
        self.any_of(cases)
    }

    pub(super) fn has_class(&mut self, set: ClassSetId, object: Value) -> ir::Value {
        let object = self.value(object);
        let tag = self.tag(object);
        self.test_tag(&self.program.class_tests[set].tags, tag)
    }

    fn test_tag(&mut self, test: &TagTest, tag: ir::Value) -> ir::Value {
        match *test {
            TagTest::Runs(ref runs) => {
                let in_runs = runs.iter().map(|run| {
                    if run.len() == 1 {
                        return self.compare(IntCC::Equal, tag, run.start.into());
                    }
                    let position = self.builder.ins().iadd_imm_s(tag, -i64::from(run.start));
                    self.compare(IntCC::UnsignedLessThan, position, run.len() as u64)
                });
                let in_runs = in_runs.collect();
                self.any_of(in_runs)
            }
            TagTest::Row(row) => {
                let table = self.machine_table(offsets::CLASS_SETS);
                let word = self.builder.ins().ushr_imm_u(tag, i64::from(u32::BITS.ilog2()));
                let offset =
                    self.builder.ins().ishl_imm_u(word, i64::from(size_of::<u32>().ilog2()));
                let address = self.builder.ins().iadd(table, offset);
                let bits = self.load(Memory::Fixed, types::I32, address, row * size_of::<u32>());
                // A shift takes its amount modulo the width.
                let bits = self.builder.ins().ushr(bits, tag);
                let bit = self.builder.ins().band_imm_u(bits, 1);
                self.compare(IntCC::NotEqual, bit, 0)
            }
        }
    }

    fn any_of(&mut self, cases: Vec<ir::Value>) -> ir::Value {
        let any = cases.into_iter().reduce(|left, right| self.builder.ins().bor(left, right));
        any.unwrap_or_else(|| self.builder.ins().iconst(types::I8, 0))
    }

    pub(super) fn equal(&mut self, left: ir::Value, right: ir::Value) -> ir::Value {
        // The same bits are equal unless they are a NaN, which the runtime finds out.
        let slow = self.builder.create_block();
        let is_identical = self.builder.ins().icmp(IntCC::Equal, left, right);
        self.guard(is_identical, slow);
        let is_no_float = self.compare(IntCC::UnsignedLessThan, left, FLOAT_OFFSET);
        self.guard(is_no_float, slow);
        let truth = self.builder.ins().iconst(types::I8, 1);
        self.join_slow_path(truth, slow, |this| this.compute(Service::Equal, &[left, right]))
    }
}

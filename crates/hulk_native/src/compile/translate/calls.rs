//! Calls: of functions, of methods and of services, and the count that limits their depth.

use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, ExtFuncData, ExternalName, InstBuilder, SourceLoc, types};
use hulk_ir::{Builtin, FunctionId, Instruction, Operation, SelectorId, Type, Value};
use hulk_runtime::frame_checker::{Event, Location};
use hulk_runtime::layout;

use super::heap::Memory;
use super::{Translator, values};
use crate::compile::abi::{self, Symbol, WORD};
use crate::compile::call_graph::Callee;
use crate::compile::target::Effort;
use crate::image::CallSite;
use crate::machine::{HIDDEN_CALL_COST, Linkage, Service, offsets};

/// Among this many methods, comparisons find one sooner than an indirect call does.
const FEW_METHODS: usize = 8;

impl Translator<'_, '_> {
    pub(super) fn call(&mut self, instruction: &Instruction) -> ir::Value {
        let mut arguments = vec![self.callee_budget()];
        arguments.extend(instruction.operands.iter().map(|&operand| self.value(operand)));
        let hierarchy = &self.program.hierarchy;
        self.at_call(|this, roots| {
            match Callee::of(instruction, hierarchy).expect("it is a call") {
                Callee::Known(function) => this.call_directly(function, &arguments, roots),
                Callee::Method(selector, within) => {
                    let tag = this.receiver_tag(selector, within, arguments[1]);
                    let methods = hierarchy.implementations(selector, within);
                    if this.effort == Effort::Full && (1..=FEW_METHODS).contains(&methods.len()) {
                        let result =
                            abi::machine_type(this.program.module.selectors[selector].result);
                        let done = this.builder.create_block();
                        let result = this.builder.append_block_param(done, result);
                        this.call_by_search(methods, tag, &arguments, roots, done);
                        this.continue_in(done);
                        result
                    } else {
                        this.call_through_table(selector, tag, &arguments, roots)
                    }
                }
            }
        })
    }

    fn call_directly(
        &mut self,
        function: FunctionId,
        arguments: &[ir::Value],
        roots: Range<u32>,
    ) -> ir::Value {
        let callee = self.callee(Symbol::Function(function));
        let call = self.record(roots, |this| this.builder.ins().call(callee, arguments));
        self.builder.inst_results(call)[0]
    }

    /// Finds the tag among the runs by halving them, and jumps to `done` with its method's result.
    fn call_by_search(
        &mut self,
        methods: &[(Range<u32>, FunctionId)],
        tag: ir::Value,
        arguments: &[ir::Value],
        roots: Range<u32>,
        done: ir::Block,
    ) {
        if let &[(_, method)] = methods {
            let result = self.call_directly(method, arguments, roots);
            self.builder.ins().jump(done, &[result.into()]);
            return;
        }
        let (lower, upper) = methods.split_at(methods.len() / 2);
        let is_lower = self.compare(IntCC::UnsignedLessThan, tag, upper[0].0.start.into());
        let otherwise = self.builder.create_block();
        self.guard(is_lower, otherwise);
        self.call_by_search(lower, tag, arguments, roots.clone(), done);
        self.continue_in(otherwise);
        self.call_by_search(upper, tag, arguments, roots, done);
    }

    fn call_through_table(
        &mut self,
        selector: SelectorId,
        tag: ir::Value,
        arguments: &[ir::Value],
        roots: Range<u32>,
    ) -> ir::Value {
        let methods = self.machine_table(offsets::METHODS);
        let column = self.builder.ins().ishl_imm_u(tag, i64::from(layout::WORD.ilog2()));
        let cell = self.builder.ins().iadd(methods, column);
        let row = self.program.dispatch.offsets[selector] * layout::WORD as i32;
        let flags = self.flags(Memory::Fixed);
        let method = self.builder.ins().load(WORD, flags, cell, row);
        let selector = &self.program.module.selectors[selector];
        let signature =
            abi::function_signature(selector.parameters.iter().copied(), selector.result);
        let signature = self.builder.import_signature(signature);
        let call = self
            .record(roots, |this| this.builder.ins().call_indirect(signature, method, arguments));
        self.builder.inst_results(call)[0]
    }

    /// Fails if a call at the current site would nest too deeply.
    pub(super) fn check_depth(&mut self) {
        let weight = self.program.module.call_weight(self.site);
        // The budget never changes within a function, so one check serves all that it dominates.
        if weight > self.depth_left {
            let left = self.builder.ins().ireduce(types::I32, self.budget);
            let fits = self.compare(IntCC::SignedGreaterThanOrEqual, left, weight.into());
            self.require(&[fits], Service::FailDepth, |_| Vec::new());
            self.depth_left = weight;
        }
    }

    fn callee_budget(&mut self) -> ir::Value {
        self.check_depth();
        match self.program.module.call_weight(self.site) {
            0 if self.usage.deepest.is_some() => self.budget,
            0 => {
                let budget = self.builder.ins().iadd_imm_s(self.budget, -HIDDEN_CALL_COST);
                let fits = self.compare(IntCC::SignedGreaterThanOrEqual, budget, 0);
                self.require(&[fits], Service::FailDepth, |_| Vec::new());
                budget
            }
            weight => self.builder.ins().iadd_imm_s(self.budget, -i64::from(weight)),
        }
    }

    pub(super) fn builtin(&mut self, builtin: Builtin, operands: &[Value]) -> Option<ir::Value> {
        let [address, count] = self.lay_out(operands);
        if builtin == Builtin::Concatenate {
            return self.call_collecting(Service::Concatenate, &[address, count]);
        }
        let arguments = [self.int(builtin as i64), address, count];
        let bits = if Operation::Builtin(builtin).may_collect() {
            self.call_collecting(Service::Builtin, &arguments)?
        } else {
            self.call_service(Service::Builtin, &arguments)?
        };
        Some(match builtin.result()? {
            Type::Float => self.float_with_bits(bits),
            Type::Bool => self.builder.ins().ireduce(types::I8, bits),
            Type::Int | Type::Any => bits,
        })
    }

    /// Stores operands one after another in the frame. Gives their address and their number.
    pub(super) fn lay_out(&mut self, operands: &[Value]) -> [ir::Value; 2] {
        let area = *self
            .operand_area
            .get_or_insert_with(|| self.builder.create_sized_stack_slot(values::words(0)));
        let size = &mut self.builder.func.sized_stack_slots[area].size;
        *size = values::words(operands.len()).size.max(*size);
        for (position, &operand) in operands.iter().enumerate() {
            let word = self.word(operand);
            let address =
                self.builder.ins().stack_addr(WORD, area, (position * layout::WORD) as i32);
            self.store(Memory::Frame, word, address, 0);
        }
        [self.builder.ins().stack_addr(WORD, area, 0), self.int(operands.len() as i64)]
    }

    /// Calls a service that does not collect.
    pub(super) fn call_service(
        &mut self,
        service: Service,
        arguments: &[ir::Value],
    ) -> Option<ir::Value> {
        self.call_service_with_roots(service, arguments, 0..0)
    }

    /// Calls a service as the current instruction's `Safepoint::Call`.
    pub(super) fn call_collecting(
        &mut self,
        service: Service,
        arguments: &[ir::Value],
    ) -> Option<ir::Value> {
        self.at_call(|this, roots| this.call_service_with_roots(service, arguments, roots))
    }

    pub(super) fn call_service_with_roots(
        &mut self,
        service: Service,
        arguments: &[ir::Value],
        roots: Range<u32>,
    ) -> Option<ir::Value> {
        if service.linkage() == Linkage::Direct {
            return abi::call_address_of(
                self.builder,
                service,
                abi::service_signature(service),
                arguments,
            );
        }
        let (in_registers, in_machine) = match service.linkage() {
            Linkage::Stub => (arguments, &[][..]),
            _ => (&[][..], arguments),
        };
        for (position, &argument) in in_machine.iter().enumerate() {
            let machine = self.machine();
            self.store(
                Memory::Machine,
                argument,
                machine,
                offsets::EXCHANGE + position * layout::WORD,
            );
        }
        let stub = self.callee(Symbol::Stub(service));
        let call = self.record(roots, |this| this.builder.ins().call(stub, in_registers));
        let ty = abi::machine_type(service.result()?);
        Some(self.builder.inst_results(call).first().copied().unwrap_or_else(|| {
            let machine = self.machine();
            self.load(Memory::Machine, ty, machine, offsets::EXCHANGE)
        }))
    }

    /// Notes the site and the roots of the call that `emit` makes, for a walk of the stack.
    fn record(&mut self, roots: Range<u32>, emit: impl FnOnce(&mut Self) -> ir::Inst) -> ir::Inst {
        self.builder.set_srcloc(SourceLoc::new(self.calls.len() as u32));
        let call = emit(self);
        self.builder.set_srcloc(SourceLoc::default());
        let (roots_start, roots_end) = (roots.start, roots.end);
        if self.may_collect {
            self.log(|this| {
                let slots = &this.roots[roots_start as usize..roots_end as usize];
                Event::Collect(slots.iter().copied().map(Location::Slot).collect())
            });
        }
        self.calls.push(CallSite { return_offset: 0, site: self.site, roots_start, roots_end });
        call
    }

    fn callee(&mut self, symbol: Symbol) -> ir::FuncRef {
        *self.callees.entry(symbol).or_insert_with(|| {
            let signature = self.builder.import_signature(match symbol {
                Symbol::Function(function) => {
                    let function = &self.program.module.functions[function];
                    abi::function_signature(function.parameter_types(), function.result)
                }
                Symbol::Stub(service) => abi::service_signature(service),
            });
            let name =
                ExternalName::User(self.builder.func.declare_imported_user_function(symbol.name()));
            self.builder.import_function(ExtFuncData {
                name,
                signature,
                colocated: true,
                patchable: false,
            })
        })
    }
}

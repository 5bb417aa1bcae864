//! How compiled functions call each other and the services.

use cranelift_codegen::ir::{self, AbiParam, InstBuilder, MemFlagsData, Signature, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use hulk_ir::{FunctionId, Type};

use crate::machine::{Linkage, Service, offsets};

/// The type of addresses and of every `Any`.
pub(super) const WORD: ir::Type = types::I64;

/// A piece of code that a call can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Function(FunctionId),
    Stub(Service),
}

impl Symbol {
    pub(super) fn name(self) -> ir::UserExternalName {
        match self {
            Symbol::Function(function) => ir::UserExternalName::new(0, function.0),
            Symbol::Stub(service) => ir::UserExternalName::new(1, service as u32),
        }
    }

    pub(super) fn named(name: &ir::UserExternalName) -> Symbol {
        match name.namespace {
            0 => Symbol::Function(FunctionId(name.index)),
            _ => Symbol::Stub(Service::ALL[name.index as usize]),
        }
    }
}

pub(super) fn machine_type(ty: Type) -> ir::Type {
    match ty {
        Type::Float => types::F64,
        Type::Bool => types::I8,
        Type::Int | Type::Any => WORD,
    }
}

fn signature(
    call_conv: CallConv,
    parameters: impl IntoIterator<Item = Type>,
    result: Option<Type>,
) -> Signature {
    let passed = |ty| AbiParam::new(machine_type(ty));
    let params = parameters.into_iter().map(passed).collect();
    Signature { params, returns: result.map(passed).into_iter().collect(), call_conv }
}

/// A function of the module takes its budget of calls, then its parameters.
pub(super) fn function_signature(
    parameters: impl Iterator<Item = Type>,
    result: Type,
) -> Signature {
    signature(CallConv::SystemV, [Type::Int].into_iter().chain(parameters), Some(result))
}

/// The signature that the module's functions see: the stub's, if the service has one.
pub(super) fn service_signature(service: Service) -> Signature {
    let parameters = service.parameters().iter().copied();
    match service.linkage() {
        Linkage::Direct | Linkage::Stub => {
            signature(CallConv::SystemV, parameters, service.result())
        }
        Linkage::Rare => signature(CallConv::PreserveAll, [], None),
        Linkage::Fatal => signature(CallConv::SystemV, [], None),
    }
}

/// Calls the Rust function behind a service.
pub(super) fn call_address_of(
    builder: &mut FunctionBuilder<'_>,
    service: Service,
    signature: Signature,
    arguments: &[ir::Value],
) -> Option<ir::Value> {
    let machine = builder.ins().get_pinned_reg(WORD);
    let offset = offsets::SERVICES + service as usize * size_of::<usize>();
    let address = builder.ins().load(WORD, MemFlagsData::trusted(), machine, offset as i32);
    let signature = builder.import_signature(signature);
    let call = builder.ins().call_indirect(signature, address, arguments);
    builder.inst_results(call).first().copied()
}

/// Builds the stub of a service. Its frame is where a walk of the stack starts.
pub(super) fn build_stub(builder: &mut FunctionBuilder<'_>, service: Service) {
    builder.func.signature = service_signature(service);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    builder.seal_block(entry);
    let machine = builder.ins().get_pinned_reg(WORD);
    let mut arguments = vec![machine, builder.ins().get_frame_pointer(WORD)];
    if service.linkage() == Linkage::Stub {
        arguments.extend(builder.block_params(entry));
    } else {
        arguments.extend(service.parameters().iter().enumerate().map(|(position, &ty)| {
            let offset = offsets::EXCHANGE + position * size_of::<u64>();
            builder.ins().load(machine_type(ty), MemFlagsData::trusted(), machine, offset as i32)
        }));
    }
    let parameters = [Type::Any; 2].iter().chain(service.parameters()).copied();
    let signature = signature(CallConv::SystemV, parameters, service.result());
    let mut result = call_address_of(builder, service, signature, &arguments);
    if let Some(result) = result.take_if(|_| service.linkage() == Linkage::Rare) {
        let machine = builder.ins().get_pinned_reg(WORD);
        builder.ins().store(MemFlagsData::trusted(), result, machine, offsets::EXCHANGE as i32);
    }
    builder.ins().return_(result.as_slice());
}

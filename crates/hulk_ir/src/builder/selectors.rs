//! Gives each selector the narrowest signature that all its methods share.
//!
//! Front ends call methods with `Any` values and implement them with whatever types they like.
//! Here the calls get the conversions, and the odd methods the adapters, that make both agree.

use rustc_hash::FxHashMap;

use crate::{
    BlockId, Function, FunctionId, Instruction, Module, Operation, Primitive, Selector, Terminator,
    Type, Value,
};

pub(super) fn settle_signatures(module: &mut Module) {
    let Module { classes, selectors, functions, .. } = module;
    let mut settled = vec![false; selectors.len()];
    for &(id, function) in classes.iter().flat_map(|class| &class.methods) {
        let is_first = !std::mem::replace(&mut settled[id], true);
        let (selector, function) = (&mut selectors[id], &functions[function]);
        let shared = selector.parameters.iter_mut().zip(function.parameter_types()).skip(1);
        for (shared, own) in shared.chain([(&mut selector.result, function.result)]) {
            *shared = if is_first || *shared == own { own } else { Type::Any };
        }
    }
    for function in functions.iter_mut() {
        convert_at_calls(function, selectors);
    }
    let mut adapters = FxHashMap::default();
    for (id, method) in classes.iter_mut().flat_map(|class| &mut class.methods) {
        let (selector, function) = (&selectors[*id], &functions[*method]);
        let parameters = selector.parameters.iter().copied();
        if function.result != selector.result || !function.parameter_types().eq(parameters) {
            *method = *adapters.entry((*id, *method)).or_insert_with(|| {
                let adapter = adapter(selector, *method, &functions[*method]);
                FunctionId::push(functions, adapter)
            });
        }
    }
}

fn convert_at_calls(function: &mut Function, selectors: &[Selector]) {
    for block in function.block_ids() {
        let mut output = Vec::with_capacity(function.blocks[block].instructions.len());
        for instruction in std::mem::take(&mut function.blocks[block].instructions) {
            if let Operation::CallMethod { selector, .. } = instruction.operation {
                let Selector { parameters, result, .. } = &selectors[selector.index()];
                emit_converted_call(function, &mut output, instruction, parameters, *result);
            } else {
                output.push(instruction);
            }
        }
        function.blocks[block].instructions = output;
    }
}

/// Emits `call` with its `Any` operands unboxed, and its result boxed, as the callee needs.
fn emit_converted_call(
    function: &mut Function,
    output: &mut Vec<Instruction>,
    mut call: Instruction,
    parameters: &[Type],
    result: Type,
) {
    let convert = |to: Value, conversion: Option<Primitive>, from: Value| {
        let conversion = conversion.expect("only a type other than `Any` is converted");
        Instruction::new(to, Operation::Primitive(conversion), &[from])
    };
    for (operand, &ty) in call.operands.iter_mut().zip(parameters) {
        if function.types[*operand] != ty {
            let boxed = std::mem::replace(operand, function.new_value(ty));
            output.push(convert(*operand, ty.unboxing(), boxed));
        }
    }
    let boxing = call.result.filter(|&value| function.types[value] != result).map(|boxed| {
        let unboxed = *call.result.insert(function.new_value(result));
        convert(boxed, result.boxing(), unboxed)
    });
    output.push(call);
    output.extend(boxing);
}

/// A function with the selector's signature that calls `method`. It has no sites, so it neither
/// shows in a call stack nor counts toward its depth.
fn adapter(selector: &Selector, id: FunctionId, method: &Function) -> Function {
    let name = format!("{}.adapter", method.name).into();
    let mut adapter = Function::new(name, &selector.parameters, selector.result);
    let result = adapter.new_value(selector.result);
    let call = Instruction::new(result, Operation::Call(id), adapter.parameters());
    let parameters: Vec<Type> = method.parameter_types().collect();
    let mut instructions = Vec::new();
    emit_converted_call(&mut adapter, &mut instructions, call, &parameters, method.result);
    adapter.blocks[BlockId::ENTRY].instructions = instructions;
    adapter.blocks[BlockId::ENTRY].terminator = Terminator::Return(result);
    adapter
}

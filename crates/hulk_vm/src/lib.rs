//! The interpreter: compiles a module to register bytecode with typed instructions, and runs that
//! on a call stack of its own. `docs/runtime.md` is the manual.

mod compile;
mod disassemble;
mod instruction;
#[allow(unsafe_code, reason = "the bytecode is trusted, so its execution checks nothing twice")]
mod machine;
mod operand;
mod program;

use hulk_ir::{Hierarchy, Module};
use hulk_runtime::{Console, RunOptions, Runtime, RuntimeError};

/// Runs a module that passes [`hulk_ir::verify`].
pub fn run(
    module: &Module,
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    let mut runtime = Runtime::new(module, options, console)?;
    let program = compile::compile(module, runtime.hierarchy());
    let outcome = machine::execute(program, &mut runtime);
    runtime.finish(outcome)
}

/// The bytecode of a module, as text.
pub fn disassemble(module: &Module) -> String {
    let program = compile::compile(module, &Hierarchy::new(module));
    disassemble::Listing { module, program: &program }.to_string()
}

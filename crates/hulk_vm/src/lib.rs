//! The interpreter: compiles a module to register bytecode with typed instructions, and runs that
//! on a call stack of its own. `docs/runtime.md` is the manual.

mod compile;
mod disassemble;
mod instruction;
#[allow(unsafe_code, reason = "the bytecode is trusted, so its execution checks nothing twice")]
mod machine;
mod operand;
mod program;

use hulk_ir::{Hierarchy, Verified};
use hulk_runtime::{Console, RunOptions, Runtime, RuntimeError};

/// Compiles a module to bytecode, and runs it to its end or its first error.
pub fn run(
    module: Verified<'_>,
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    let mut runtime = Runtime::new(&module, options, console)?;
    let program = compile::compile(&module, runtime.hierarchy(), options.treat_as_huge);
    let outcome = machine::execute(program, &mut runtime);
    runtime.finish(outcome)
}

/// The bytecode of a module, as text.
pub fn disassemble(module: Verified<'_>) -> String {
    let program = compile::compile(&module, &Hierarchy::new(&module), false);
    disassemble::Listing { module: &module, program: &program }.to_string()
}

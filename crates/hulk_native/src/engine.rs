//! The crate's interface, on a host that has a native back end.

use hulk_ir::Module;
use hulk_runtime::{Console, RunOptions, RuntimeError};

use crate::compile::Processor;
use crate::{bundle, machine};

/// Whether the other functions may be called on this host.
pub fn is_supported() -> bool {
    true
}

/// Compiles and runs a module that passes [`hulk_ir::verify`].
pub fn run(
    module: &Module,
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    machine::run(
        &crate::compile::compile(module, Processor::of_this_host()),
        module,
        options,
        console,
    )
}

/// A whole program, for [`run_image`] of the same build of `hulk` on any host that it supports.
pub fn compile(module: &Module) -> Vec<u8> {
    bundle::pack(module, Processor::of_this_host())
}

/// Runs what [`compile`] made.
pub fn run_image(
    bytes: &[u8],
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    let unpacked = bundle::unpack(bytes, Processor::of_this_host());
    let (module, image) = unpacked.expect("the program in the executable is intact");
    machine::run(&image, &module, options, console)
}

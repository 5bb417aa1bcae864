//! The crate's interface, on a host that has a native back end.

#![allow(unsafe_code, reason = "running machine code")]

use hulk_ir::Verified;
use hulk_runtime::{Console, RunOptions, RuntimeError};

use crate::compile::Processor;
use crate::{bundle, machine};

/// Whether the other functions may be called on this host.
pub fn is_supported() -> bool {
    true
}

/// Compiles a module, and runs it to its end or its first error.
pub fn run(
    module: Verified<'_>,
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    let image = crate::compile::compile(module, Processor::of_this_host(), options.treat_as_huge);
    // SAFETY: the image has just been compiled from the module, for this processor.
    unsafe { machine::run(&image, &module, options, console) }
}

/// A whole program, for [`run_image`] of the same build of `hulk` on any host that it supports.
pub fn compile(module: Verified<'_>) -> Vec<u8> {
    bundle::pack(module, Processor::of_this_host())
}

/// Runs what [`compile`] made.
///
/// # Safety
///
/// `bytes` must be the unchanged result of [`compile`] in this same build. They hold machine code,
/// which nothing can verify, and which has this build's layout of the runtime compiled into it.
pub unsafe fn run_image(
    bytes: &[u8],
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    let unpacked = bundle::unpack(bytes, Processor::of_this_host());
    let (module, image) = unpacked.expect("the bytes are a whole bundle");
    // SAFETY: the caller vouches for the image, and `unpack` has chosen one for this processor.
    unsafe { machine::run(&image, &module, options, console) }
}

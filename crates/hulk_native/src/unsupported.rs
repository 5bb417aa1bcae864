//! The crate's interface, on a host that has no native back end and uses the interpreter.

use hulk_ir::Verified;
use hulk_runtime::{Console, RunOptions, RuntimeError};

pub fn is_supported() -> bool {
    false
}

pub fn run(_: Verified<'_>, _: &RunOptions, _: Console<'_>) -> Result<(), RuntimeError> {
    unreachable!("callers ask `is_supported` first")
}

pub fn compile(_: Verified<'_>) -> Vec<u8> {
    unreachable!("callers ask `is_supported` first")
}

/// # Safety
///
/// The bytes must come from [`compile`].
#[allow(unsafe_code, reason = "the signature is that of the other hosts")]
pub unsafe fn run_image(_: &[u8], _: &RunOptions, _: Console<'_>) -> Result<(), RuntimeError> {
    unreachable!("only `compile` makes an image")
}

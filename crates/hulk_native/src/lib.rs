//! The native back end: compiles a module to machine code with Cranelift, and runs that code on the
//! shared runtime, at once or from a built executable. `docs/native.md` is the manual.

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod bundle;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod compile;
#[cfg_attr(not(all(target_os = "linux", target_arch = "x86_64")), path = "unsupported.rs")]
mod engine;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod image;
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod machine;

pub use engine::{compile, is_supported, run, run_image};

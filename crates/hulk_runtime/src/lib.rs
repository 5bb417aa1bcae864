//! What a running program needs, whichever engine runs it: values, the heap and its collector,
//! strings, built-ins, input and output, and run-time errors. `docs/runtime.md` is the manual.
//!
//! # Safety
//!
//! The runtime trusts the IR's types, as the engines do. Every `unsafe fn` here has this contract,
//! besides what it says itself:
//!
//! - An [`Any`] that it takes was made by this runtime, and has been a root in every collection
//!   since. It is of the kind that the IR's operation calls for.
//! - Its [`Roots`] hold every `Any` that the caller will use afterwards.

#![allow(unsafe_code, reason = "the heap is raw memory")]
#![allow(clippy::missing_safety_doc, reason = "one contract, stated above, covers the crate")]

mod builtins;
mod console;
mod error;
mod fault;
pub mod frame_checker;
mod heap;
pub mod helpers;
pub mod layout;
mod object;
mod options;
mod region;
mod runtime;
mod strings;
mod text;
mod timely_output;
mod value;
mod vectors;

pub use console::Console;
pub use error::{Frame, RuntimeError};
pub use fault::{Failure, Fault};
pub use heap::Roots;
pub use options::RunOptions;
pub use region::Region;
pub use runtime::Runtime;
pub use value::Any;

/// The long form of each run-time error that all languages share.
pub const EXPLANATIONS: &str = include_str!("../explanations.md");

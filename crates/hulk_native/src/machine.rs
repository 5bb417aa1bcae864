//! Runs an image: maps its code, gives it a stack of its own, and holds the state that it shares
//! with the runtime.

#![allow(unsafe_code, reason = "running machine code")]

mod frames;
mod services;
mod switch;

use std::mem::offset_of;

use hulk_ir::{MAX_CALL_DEPTH, Module};
use hulk_runtime::{Console, Failure, Fault, Region, RunOptions, Runtime, RuntimeError};
use memmap2::{Mmap, MmapMut};

pub(crate) use services::{Linkage, Service, encode_unset_use};

use crate::image::{Image, StackNeeds};

/// How many calls without a site may be open at once. Only a bug in a front end gets there.
const MAX_HIDDEN_CALLS: u32 = 1_000_000;
/// The stack that the runtime's own functions may use, a panic's report included.
const RUNTIME_STACK: usize = 512 << 10;

/// Each function's first argument is its *budget*. The low half is the call depth that is left, and
/// the high half counts hidden calls down in steps of this.
pub(crate) const HIDDEN_CALL_COST: i64 = 1 << 32;

/// Compiled code has the address of this in its pinned register.
#[repr(C)]
struct Machine<'a> {
    /// First, so that the machine's address is the runtime's too.
    runtime: Runtime<'a>,
    services: [*const (); Service::ALL.len()],
    methods: *const *const u8,
    class_sets: *const u32,
    /// The operands of a rare or fatal service, and then its result.
    exchange: [u64; 2],
    /// Stands in for the header of a value that has none. It is the tag of no class.
    no_class: u64,
    code: frames::Code<'a>,
    /// The stack pointer to go back to when the run ends.
    host_stack: usize,
    /// Whether the stack has room for fewer calls than a program may nest.
    is_stack_short: bool,
    failure: Option<Failure>,
}

/// What compiled code reads of the machine, besides [`hulk_runtime::layout`].
pub(crate) mod offsets {
    use super::{Machine, offset_of};

    pub(crate) const SERVICES: usize = offset_of!(Machine, services);
    pub(crate) const METHODS: usize = offset_of!(Machine, methods);
    pub(crate) const CLASS_SETS: usize = offset_of!(Machine, class_sets);
    pub(crate) const EXCHANGE: usize = offset_of!(Machine, exchange);
    pub(crate) const NO_CLASS: usize = offset_of!(Machine, no_class);
}

/// # Safety
///
/// `image` must have been compiled for this processor from `module`, whose functions are not needed
/// any more.
pub(crate) unsafe fn run(
    image: &Image,
    module: &Module,
    options: &RunOptions,
    console: Console<'_>,
) -> Result<(), RuntimeError> {
    let stack = Stack::reserve(image.stack);
    let code = map_executable(&image.code);
    let runtime = Runtime::new(module, options, console)?;
    let (Some(stack), Ok(code)) = (stack, code) else {
        return runtime.finish(Err(Failure { fault: Fault::OutOfMemory, sites: Vec::new() }));
    };
    let address = |offset: u32| code.as_ptr().wrapping_add(offset as usize);
    let methods: Vec<*const u8> = image.methods.iter().copied().map(address).collect();
    let mut machine = Machine {
        runtime,
        services: Service::ALL.map(Service::address),
        methods: methods.as_ptr(),
        class_sets: image.class_sets.as_ptr(),
        exchange: [0; 2],
        no_class: module.classes.len() as u64,
        code: frames::Code { image, start: code.as_ptr().addr() },
        host_stack: 0,
        is_stack_short: stack.budget % HIDDEN_CALL_COST < MAX_CALL_DEPTH.into(),
        failure: None,
    };
    let top = stack.region.start().wrapping_add(stack.region.size() & !15);
    // SAFETY: the code was compiled for this machine and module, and the stack has room for the
    // deepest calls that the budget allows.
    unsafe { switch::enter(stack.budget, (&raw mut machine).cast(), address(image.entry), top) };
    machine.runtime.finish(machine.failure.map_or(Ok(()), Err))
}

fn map_executable(code: &[u8]) -> std::io::Result<Mmap> {
    let mut map = MmapMut::map_anon(code.len())?;
    map.copy_from_slice(code);
    map.make_exec()
}

struct Stack {
    region: Region,
    /// The entry function's budget: as many calls as are sure to fit.
    budget: i64,
}

impl Stack {
    fn reserve(needs: StackNeeds) -> Option<Stack> {
        let fixed = needs.fixed as usize + RUNTIME_STACK;
        let for_calls = MAX_CALL_DEPTH as usize * needs.per_call as usize;
        let for_hidden_calls = MAX_HIDDEN_CALLS as usize * needs.per_hidden_call as usize;
        let region = Region::reserve(fixed + for_calls + for_hidden_calls)?;
        // Where the system limits addresses, the budget is cut to what fits.
        let room = region.size().checked_sub(fixed)?;
        let fitting = |room: usize, frame: u32, limit: u32| {
            room.checked_div(frame as usize).unwrap_or(usize::MAX).min(limit as usize)
        };
        let hidden_room = room.saturating_sub(for_calls).max(room / 8).min(for_hidden_calls);
        let calls = fitting(room - hidden_room, needs.per_call, MAX_CALL_DEPTH);
        let hidden_calls = fitting(hidden_room, needs.per_hidden_call, MAX_HIDDEN_CALLS);
        Some(Stack { region, budget: calls as i64 + hidden_calls as i64 * HIDDEN_CALL_COST })
    }
}

//! The way into compiled code, on a stack of its own, and the way out from any depth.

use std::arch::naked_asm;
use std::mem::offset_of;

use super::Machine;

/// Calls `entry(budget)` on the stack that ends at `stack_top`, with `machine` in the pinned
/// register and a null frame pointer, at which a walk of the frames stops.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn enter(
    budget: i64,
    machine: *mut (),
    entry: *const u8,
    stack_top: *mut u8,
) {
    naked_asm!(
        "push rbp",
        "push rbx",
        "push r12",
        "push r13",
        "push r14",
        "push r15",
        "mov r15, rsi",
        "mov [r15 + {host_stack}], rsp",
        "mov rsp, rcx",
        "xor ebp, ebp",
        "call rdx",
        "mov rdi, r15",
        "jmp {leave}",
        host_stack = const offset_of!(Machine, host_stack),
        leave = sym leave,
    )
}

/// Returns from [`enter`]. The frames in between are abandoned, so none may own anything.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn leave(machine: *mut ()) -> ! {
    naked_asm!(
        "mov rsp, [rdi + {host_stack}]",
        "pop r15",
        "pop r14",
        "pop r13",
        "pop r12",
        "pop rbx",
        "pop rbp",
        "ret",
        host_stack = const offset_of!(Machine, host_stack),
    )
}

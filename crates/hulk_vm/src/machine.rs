//! Loads a program and runs it.
//!
//! Nothing here checks what the verifier and the compiler have made sure of: that a register is in
//! its frame and holds the type that the instruction expects, and that a target is an instruction.
//! Every `unsafe fn` in this module relies on that.

mod frame;
mod heap;
mod interpret;

use hulk_ir::{FunctionId, MAX_CALL_DEPTH, SelectorId};
use hulk_runtime::layout::WORD;
use hulk_runtime::{Any, Failure, Fault, Region, Roots, Runtime};

use self::frame::Frame;
use crate::instruction::Instruction;
use crate::operand::{INLINE_ARGUMENTS, Tags};
use crate::program::{LINK_WORDS, Program};

/// Calls without a site add no depth, so the stack has room for this many frames for each level.
const FRAMES_PER_LEVEL: usize = 8;
/// A recursion whose frames need more than this overflows before it reaches the full depth.
const LARGEST_STACK: usize = 1 << 31;

/// All that the interpreter's loop needs, apart from what it keeps in the processor's registers.
struct Machine<'a, 'r> {
    program: Program,
    runtime: &'a mut Runtime<'r>,
    /// The entries of the methods in the dispatch table.
    methods: Vec<*const Instruction>,
    /// The frame of the code that calls the entry function.
    bottom: Frame,
    /// No frame may start above this.
    highest: Frame,
    /// The operands of a built-in, side by side.
    operands: Vec<u64>,
}

/// An instruction that is running, and its frame.
#[derive(Clone, Copy)]
struct Position {
    instruction: *const Instruction,
    frame: Frame,
}

pub(crate) fn execute(mut program: Program, runtime: &mut Runtime<'_>) -> Result<(), Failure> {
    for (index, instruction) in program.code.iter_mut().enumerate() {
        instruction.for_each_target(|target| {
            let distance = (target.0 - index as i32).checked_mul(size_of::<Instruction>() as i32);
            target.0 = distance.expect("a program has less than 2 GB of code");
        });
    }
    let most_registers = program.functions.iter().map(|function| function.register_count).max();
    let largest_frame =
        WORD * (INLINE_ARGUMENTS + (most_registers.unwrap_or(0) + LINK_WORDS) as usize);
    // The last frame has its registers above the limit, and the arguments it passes above those.
    let margin = 3 * largest_frame;
    let wanted = largest_frame.saturating_mul(FRAMES_PER_LEVEL * MAX_CALL_DEPTH as usize);
    let stack = Region::reserve(wanted.min(LARGEST_STACK)).filter(|stack| stack.size() > margin);
    let stack = stack.ok_or(Failure { fault: Fault::OutOfMemory, sites: Vec::new() })?;

    let entry_of = |method: FunctionId| {
        program.code.as_ptr().wrapping_add(program.functions[method].code.start)
    };
    let methods = program.dispatch.methods.iter();
    let mut machine = Machine {
        methods: methods.map(|&method| method.map_or(std::ptr::null(), entry_of)).collect(),
        program,
        runtime,
        bottom: Frame(stack.start().cast()),
        highest: Frame(stack.start().wrapping_add(stack.size() - margin).cast()),
        operands: Vec::new(),
    };
    // SAFETY: the program was compiled from a verified module, and the stack outlives the run.
    unsafe { machine.interpret() }
}

impl Machine<'_, '_> {
    #[cold]
    #[inline(never)]
    unsafe fn failure(&self, fault: Fault, at: Position) -> Failure {
        let stack = Stack { program: &self.program, bottom: self.bottom, top: at };
        let site = |(instruction, _)| self.program.point(instruction)?.site;
        Failure { fault, sites: stack.frames().filter_map(site).collect() }
    }

    #[inline(always)]
    unsafe fn method(&self, selector: SelectorId, receiver: Any) -> *const Instruction {
        // SAFETY: the receiver is set, and its class has the method.
        unsafe {
            let tag = self.runtime.tag_of(receiver).unwrap_unchecked();
            let row = *self.program.dispatch.offsets.get_unchecked(selector.index());
            *self.methods.get_unchecked(tag.wrapping_add_signed(row) as usize)
        }
    }

    #[inline(always)]
    unsafe fn is_instance(&self, value: Any, tags: Tags) -> bool {
        // SAFETY: the value is live.
        unsafe { self.runtime.tag_of(value) }.is_some_and(|tag| {
            let index = tag.wrapping_sub(tags.first);
            index < tags.count
                && (tags.members == Tags::ALL
                    || self.program.members[(tags.members + index) as usize])
        })
    }
}

/// The open calls of a program that is stopped at `top`.
struct Stack<'a> {
    program: &'a Program,
    bottom: Frame,
    top: Position,
}

impl Stack<'_> {
    /// Each frame, innermost first, with the index of the instruction that it is running.
    fn frames(&self) -> impl Iterator<Item = (usize, Frame)> {
        // SAFETY: a call made every frame but the bottom one.
        let caller =
            |at: &Position| (at.frame != self.bottom).then(|| unsafe { at.frame.caller() });
        std::iter::successors(Some(self.top), caller).map(|at| {
            let offset = at.instruction.addr() - self.program.code.as_ptr().addr();
            (offset / size_of::<Instruction>(), at.frame)
        })
    }
}

impl Roots for Stack<'_> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Any)) {
        let (mut known, mut roots) = (usize::MAX, &[][..]);
        for (instruction, frame) in self.frames() {
            if instruction != known {
                (known, roots) = (instruction, self.program.roots(instruction));
            }
            for &register in roots {
                // SAFETY: the register is in the frame, and holds a live `Any`.
                visit(unsafe { &mut *frame.0.add(register as usize).cast() });
            }
        }
    }

    fn depth(&self) -> usize {
        const USUAL_FRAME: usize = 8 * WORD;
        (self.top.frame.0.addr() - self.bottom.0.addr()) / USUAL_FRAME
    }
}

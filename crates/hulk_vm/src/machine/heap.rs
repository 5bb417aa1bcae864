//! The instructions that allocate or call a built-in.

use std::ptr::with_exposed_provenance_mut;

use hulk_runtime::layout::FIELDS;
use hulk_runtime::{Any, Fault, Roots, Runtime};

use super::{Frame, Machine, Position, Stack};
use crate::instruction::Instruction;
use crate::operand::List;

const NO_OPERANDS: List = List { start: 0, count: 0 };

#[inline(always)]
pub(super) fn inside<T>(object: Any, offset: usize) -> *mut T {
    with_exposed_provenance_mut(object.0 as usize + offset)
}

impl Machine<'_, '_> {
    /// Calls the runtime with the values of `operands` and with the stack's roots.
    #[inline(always)]
    unsafe fn in_runtime<T>(
        &mut self,
        at: Position,
        operands: List,
        work: impl FnOnce(&mut Runtime<'_>, &[u64], &mut dyn Roots) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.operands.clear();
        let registers = self.program.lists[operands.range()].iter();
        // SAFETY: the registers are in the frame.
        self.operands.extend(registers.map(|&register| unsafe { at.frame.bits(register) }));
        let mut stack = Stack { program: &self.program, bottom: self.bottom, top: at };
        work(self.runtime, &self.operands, &mut stack)
    }

    #[cold]
    #[inline(never)]
    pub(super) unsafe fn allocate(&mut self, at: Position, size: usize) -> Result<Any, Fault> {
        // SAFETY: the stack's roots are complete.
        unsafe {
            self.in_runtime(at, NO_OPERANDS, |runtime, _, roots| runtime.allocate(size, roots))
        }
    }

    /// Writes a new object's header and fields. Those past the list are zero.
    #[inline(always)]
    pub(super) unsafe fn initialise(
        &self,
        object: Any,
        tag: u32,
        size: usize,
        frame: Frame,
        fields: List,
    ) {
        // SAFETY: the object has `size` bytes, and at least as many fields as the list.
        unsafe {
            *inside(object, 0) = u64::from(tag);
            // Volatile, or the compiler readies both loops for hundreds of fields.
            let mut field = inside::<u64>(object, FIELDS);
            for &register in self.program.lists.get_unchecked(fields.range()) {
                field.write_volatile(frame.bits(register));
                field = field.add(1);
            }
            while field < inside(object, size) {
                field.write_volatile(0);
                field = field.add(1);
            }
        }
    }

    /// Runs an instruction whose work is the runtime's.
    #[inline(never)]
    pub(super) unsafe fn delegate(&mut self, at: Position) -> Result<(), Fault> {
        // SAFETY: the operands have the types that the runtime expects, and the roots are complete.
        unsafe {
            let (to, bits) = match *at.instruction {
                Instruction::NewVector { to, class, length, element } => {
                    let (length, element) = (at.frame.int(length), at.frame.bits(element));
                    let vector = self.in_runtime(at, NO_OPERANDS, |runtime, _, roots| {
                        runtime.new_vector(class, length, element, roots)
                    });
                    (to, vector?.0)
                }
                Instruction::VectorOf { to, class, elements } => {
                    let vector = self.in_runtime(at, elements, |runtime, elements, roots| {
                        runtime.vector_of(class, elements, roots)
                    });
                    (to, vector?.0)
                }
                Instruction::Builtin { to, builtin, operands } => {
                    let result = self.in_runtime(at, operands, |runtime, operands, roots| {
                        runtime.builtin(builtin, operands, roots)
                    });
                    (to, result?)
                }
                other => unreachable!("{other:?} is not the runtime's work"),
            };
            at.frame.set_bits(to, bits);
        }
        Ok(())
    }
}

//! The state of one run, from its start to its result.

use hulk_ir::{ClassId, ErrorCode, GlobalId, Hierarchy, Module, StringId, Type};

use crate::heap::Heap;
use crate::layout::WATCHED;
use crate::object::{Object, Shapes};
use crate::strings::Constants;
use crate::text::TextForms;
use crate::value::Unpacked;
use crate::{Any, Console, Failure, Fault, Roots, RunOptions, RuntimeError};

/// Compiled code reads and writes the first fields, at the offsets in [`crate::layout`].
#[repr(C)]
pub struct Runtime<'a> {
    pub(crate) globals: *mut u64,
    pub(crate) strings: *const Any,
    pub(crate) heap: Heap,
    pub(crate) classes: Classes<'a>,
    pub(crate) console: Console<'a>,
    pub(crate) random: fastrand::Rng,
    /// Text on its way into a string.
    pub(crate) scratch: Vec<u8>,
    /// Where each of several texts ends in `scratch`.
    pub(crate) scratch_ends: Vec<usize>,
    /// What `globals` points into.
    _global_words: Vec<u64>,
    /// What `strings` points into.
    constants: Constants,
}

pub(crate) struct Classes<'a> {
    pub(crate) module: &'a Module,
    pub(crate) hierarchy: Hierarchy,
}

impl Classes<'_> {
    pub(crate) fn name(&self, tag: u32) -> &str {
        &self.module.classes[self.hierarchy.class_with_tag(tag)].name
    }
}

impl<'a> Runtime<'a> {
    /// Reads none of the module's functions. Fails only if the system has no memory to give.
    pub fn new(
        module: &'a Module,
        options: &RunOptions,
        console: Console<'a>,
    ) -> Result<Runtime<'a>, RuntimeError> {
        let hierarchy = Hierarchy::new(module);
        let shapes = Shapes::new(module, &hierarchy);
        let heap = Heap::new(shapes, options.heap_limit(), options.collect_always)
            .map_err(|fault| RuntimeError::new(module, &fault, &[]))?;
        let mut globals = vec![0; module.globals.len()];
        let constants = Constants::new(&module.strings, hierarchy.tag(ClassId::STRING));
        Ok(Runtime {
            globals: globals.as_mut_ptr(),
            strings: constants.values.as_ptr(),
            heap,
            classes: Classes { module, hierarchy },
            console,
            random: options.seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed),
            scratch: Vec::new(),
            scratch_ends: Vec::new(),
            _global_words: globals,
            constants,
        })
    }

    /// Ends the run: writes what is left of the output, and words the failure if there is one. A
    /// reader that has closed its pipe is no failure. A caught panic goes on from here.
    pub fn finish(mut self, outcome: Result<(), Failure>) -> Result<(), RuntimeError> {
        let flushed = self.console.flush().map_err(|fault| Failure { fault, sites: Vec::new() });
        match outcome.and(flushed) {
            Ok(()) | Err(Failure { fault: Fault::OutputClosed, .. }) => Ok(()),
            Err(Failure { fault: Fault::Panic(payload), .. }) => std::panic::resume_unwind(payload),
            Err(Failure { fault, sites }) => {
                Err(RuntimeError::new(self.classes.module, &fault, &sites))
            }
        }
    }

    pub fn hierarchy(&self) -> &Hierarchy {
        &self.classes.hierarchy
    }

    /// A string constant, which never moves and needs no root.
    #[inline]
    pub fn string(&self, string: StringId) -> Any {
        self.constants.values[string]
    }

    /// Where a global is, for the whole run. Storing there needs no barrier.
    #[inline]
    pub fn global(&self, global: GlobalId) -> *mut u64 {
        self.globals.wrapping_add(global.index())
    }

    /// The tag of a value's class; `None` if it is unset.
    #[inline]
    pub unsafe fn tag_of(&self, value: Any) -> Option<u32> {
        let class = match value.unpack() {
            // SAFETY: the value is live.
            Unpacked::Object(object) => return Some(unsafe { object.tag() }),
            Unpacked::Unset => return None,
            Unpacked::Float(_) => ClassId::NUMBER,
            Unpacked::Int(_) => ClassId::INTEGER,
            Unpacked::Bool(_) => ClassId::BOOLEAN,
        };
        Some(self.classes.hierarchy.tag(class))
    }

    /// The fault of a `Fail` terminator.
    pub unsafe fn raise(&self, code: ErrorCode, message: Any) -> Fault {
        let mut text = Vec::new();
        let forms = TextForms { classes: &self.classes };
        // SAFETY: the message is live.
        match unsafe { forms.write_within(message, &mut text, self.heap.capacity()) } {
            Ok(()) => Fault::Raised { code, message: String::from_utf8_lossy(&text).into() },
            Err(fault) => fault,
        }
    }

    /// The address of `size` bytes, a multiple of a word, if they need no collection.
    #[inline(always)]
    pub fn try_allocate(&mut self, size: usize) -> Option<Any> {
        self.heap.bump(size).map(Object::any)
    }

    /// The address of `size` bytes, a multiple of a word. The caller must write the header and
    /// every field before it allocates again, and needs no barrier to do so.
    pub unsafe fn allocate(&mut self, size: usize, roots: &mut dyn Roots) -> Result<Any, Fault> {
        // SAFETY: the roots are complete.
        unsafe { self.allocate_holding(size, &mut [], roots).map(Object::any) }
    }

    /// Like [`Runtime::allocate`], with `held` as further roots.
    #[inline(always)]
    pub(crate) unsafe fn allocate_holding(
        &mut self,
        size: usize,
        held: &mut [Any],
        engine: &mut dyn Roots,
    ) -> Result<Object, Fault> {
        if let Some(object) = self.heap.bump(size) {
            return Ok(object);
        }
        let mut roots =
            AllRoots { module: self.classes.module, globals: self.globals, held, engine };
        // SAFETY: these are all the roots there are.
        unsafe { self.heap.allocate_slowly(size, &mut roots) }
    }

    /// Stores an `Any` at an offset in an object or a vector, with the write barrier.
    #[inline(always)]
    pub unsafe fn store_any(&mut self, object: Any, offset: usize, value: Any) {
        let object = object.object();
        // SAFETY: the object is live and has this slot.
        unsafe {
            object.set(offset, value.0);
            if object.header() & WATCHED != 0 {
                crate::helpers::remember(self, object.any(), object.pointer(offset));
            }
        }
    }
}

struct AllRoots<'a> {
    module: &'a Module,
    globals: *mut u64,
    held: &'a mut [Any],
    engine: &'a mut dyn Roots,
}

impl Roots for AllRoots<'_> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Any)) {
        for (index, global) in self.module.globals.iter().enumerate() {
            if global.ty == Type::Any {
                // SAFETY: there is a word for each global, and the program is not running.
                visit(unsafe { &mut *self.globals.add(index).cast() });
            }
        }
        self.held.iter_mut().for_each(&mut *visit);
        self.engine.visit(visit);
    }

    fn depth(&self) -> usize {
        self.engine.depth()
    }
}

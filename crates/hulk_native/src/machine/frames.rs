//! Walks the frames of compiled code by their frame pointers, for roots and for call stacks.

use hulk_ir::SiteId;
use hulk_runtime::{Any, Roots};

use crate::image::{CallSite, Image};

/// How many return addresses a walk remembers. A deep stack repeats a few of them.
const REMEMBERED: usize = 16;

/// What a frame pointer points to.
#[repr(C)]
pub(super) struct FrameRecord {
    caller: *mut FrameRecord,
    return_address: usize,
}

/// An image, and where its code is mapped.
#[derive(Clone, Copy)]
pub(super) struct Code<'a> {
    pub(super) image: &'a Image,
    pub(super) start: usize,
}

/// The open calls of a program that is waiting for a service.
pub(super) struct Frames<'a> {
    code: Code<'a>,
    /// The frame of the stub that called the service.
    innermost: *mut FrameRecord,
    /// How many frames the last walk found.
    count: usize,
}

impl<'a> Frames<'a> {
    /// # Safety
    ///
    /// `innermost` must be the frame of a stub in `code`, and stay open while this is used.
    pub(super) unsafe fn new(code: Code<'a>, innermost: *mut FrameRecord) -> Frames<'a> {
        Frames { code, innermost, count: 0 }
    }

    /// Each function's frame and the call that it waits in, innermost first.
    fn walk(&self) -> impl Iterator<Item = (*mut FrameRecord, &'a CallSite)> + use<'a> {
        let Code { image, start } = self.code;
        let mut callee = self.innermost;
        let mut remembered: [Option<&CallSite>; REMEMBERED] = [None; REMEMBERED];
        std::iter::from_fn(move || {
            // SAFETY: every frame keeps its caller's, up to the entry's, which keeps null.
            let FrameRecord { caller, return_address } = unsafe { callee.read() };
            if caller.is_null() {
                return None;
            }
            callee = caller;
            let offset = (return_address - start) as u32;
            let known = &mut remembered[offset as usize % REMEMBERED];
            let call = known.filter(|call| call.return_offset == offset).unwrap_or_else(|| {
                let found = image.calls.binary_search_by_key(&offset, |call| call.return_offset);
                &image.calls[found.expect("every call that may collect or fail is recorded")]
            });
            Some((caller, *known.insert(call)))
        })
    }

    pub(super) fn sites(&self) -> Vec<SiteId> {
        self.walk().filter_map(|(_, call)| call.site).collect()
    }
}

impl Roots for Frames<'_> {
    fn visit(&mut self, visit: &mut dyn FnMut(&mut Any)) {
        self.count = 0;
        for (frame, call) in self.walk() {
            self.count += 1;
            let roots = call.roots_start as usize..call.roots_end as usize;
            for &distance in &self.code.image.roots[roots] {
                // SAFETY: during this call, that slot of the frame holds an `Any`.
                visit(unsafe { &mut *frame.byte_sub(distance as usize).cast() });
            }
        }
    }

    fn depth(&self) -> usize {
        self.count
    }
}

//! What compiled code calls directly. None of these collects, fails or panics.

use crate::layout::FLOAT_OFFSET;
use crate::{Any, Runtime, strings};

/// The write barrier's slow path: an `Any` was just stored at `slot`, in an object whose header
/// has [`crate::layout::WATCHED`].
#[inline(never)]
pub unsafe extern "C" fn remember(runtime: &mut Runtime<'_>, object: Any, slot: *mut Any) {
    // SAFETY: the object is live, and the slot is in it.
    unsafe { runtime.heap.remember(object.object(), slot) }
}

/// Numbers, booleans and strings by value, everything else by identity.
#[inline]
pub unsafe extern "C" fn equal(left: Any, right: Any) -> bool {
    if left.0 >= FLOAT_OFFSET && right.0 >= FLOAT_OFFSET {
        return left.to_float() == right.to_float();
    }
    // SAFETY: both are live.
    left == right || unsafe { strings::have_same_text(left, right) }
}

/// A number in [0, 1).
pub extern "C" fn random(runtime: &mut Runtime<'_>) -> f64 {
    runtime.random.f64()
}

//! Tries the fixes of diagnostics, and applies those that work.
//!
//! Whoever words a diagnostic sees only its surroundings, so the fix that it offers can be wrong:
//!
//! ```text
//! let total = "none" in print(totl + 1);
//!                             ^^^^ did you mean `total`?
//! ```
//!
//! With `total`, that line adds a number to a string. Checking again takes about a millisecond, so
//! we need not reason about a fix: we make its edits in a [`Draft`], a private copy of the program,
//! and compare the diagnostics before and after. [`Draft::proves`] does that for one fix, which an
//! editor is about to offer. [`Draft::mend`] goes on applying fixes until none is left, which is
//! `hulk fix`. Neither touches a file, or the database that the program came from.

mod comments;
mod draft;
mod mend;
mod patch;
mod trial;

pub use draft::Draft;
pub use mend::{Mended, Repair, Scope};
pub use patch::apply;

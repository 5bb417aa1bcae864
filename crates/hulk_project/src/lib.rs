//! Finding programs on disk, applying file changes and watching.
//!
//! A [`Workspace`] owns the database. It is told which paths to look at and which have changed, and
//! gives a [`Report`]. A [`Watcher`] feeds it the file system's events.

mod hints;
mod identity;
mod interrupter;
mod layout;
mod messages;
mod program;
mod read;
mod report;
mod watch;
mod workspace;

pub use hulk_fix::Draft;
pub use hulk_languages::{Compiled, EvaluationError, Language, MAX_ERRORS, Stage, evaluate};
pub use interrupter::Interrupter;
pub use layout::{Listing, MANIFEST, list_sources};
pub use messages::{Problem, explanations};
pub use program::{Program, ProgramKind};
pub use read::{Unreadable, read_source, read_stream};
pub use report::{FileDiagnostics, Report};
pub use watch::{Notice, Round, Sensing, Watcher};
pub use workspace::{Change, ChangeKind, Mending, Rewrite, Workspace};

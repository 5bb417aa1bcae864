//! Source files, positions and diagnostics, for any language.

mod database;
mod diagnostic;
mod file;
mod parallel;
mod spelling;

pub use database::{Activity, Database, Db, Execution, Interrupt, Interrupted};
pub use diagnostic::{Code, Diagnostic, Label, Phase, Severity, Suggestion};
pub use file::{SourceFile, Span};
pub use parallel::{STACK_SIZE, par_map, with_deep_stack};
pub use spelling::closest_name;
pub use text_size::{TextRange, TextSize};

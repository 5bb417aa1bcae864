//! The table of languages, and one way to check, dump and compile a program in any of them.
//!
//! Whoever has source text, from a disk, an editor or a web page, puts it into a database and gives
//! the files to a [`Compilation`]. Nothing here reads a file or waits for an event.
//!
//! ```text
//! let mut compilation = Compilation::new(Language::Hulk);
//! compilation.update_file(SourceFile::new(&db, "main.hulk".into(), "print(1);".into()));
//! if compilation.check(&mut db)?.is_empty() {
//!     let code = compilation.compile(&db);
//! }
//! ```

mod compilation;
mod language;
mod stages;

pub use compilation::Compilation;
pub use hulk_lis::{RunError as EvaluationError, run as evaluate};
pub use hulk_report::{FileReport, Report, Wording};
pub use hulk_syntax::MAX_ERRORS;
pub use language::{FrontEnd, Language, explanations};
pub use stages::{Compiled, Stage};

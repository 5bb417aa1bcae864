//! LIS, a small imperative language whose types are checked as it runs, from tokens to results.
//!
//! Its values are dynamically typed and its integers unbounded, so it has an evaluator of its own
//! and no IR. A program is one body: `check_body` runs again when anything but its layout changes.

mod body;
mod check;
mod collect;
mod dump;
mod index;
mod messages;
mod run;
mod syntax;

#[rustfmt::skip]
#[allow(dead_code, unreachable_pub, reason = "every token gets an accessor, needed or not")]
mod generated {
    pub(crate) mod kinds;
    pub(crate) mod nodes;
}

use hulk_language_kit::Report;
use hulk_source::{Db, Diagnostic, SourceFile};

pub use dump::{dump_syntax, dump_tokens, dump_types};
pub use index::EDITOR_SUPPORT;
pub use run::{RunError, run};
pub use syntax::looks_like;

/// The long form of each diagnostic.
pub const EXPLANATIONS: &str = include_str!("../explanations.md");

/// Every error and warning of a file, in order of position. Only syntax can be an error.
pub fn check(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    diagnostics(db, file)
}

#[salsa::tracked(returns(clone))]
fn diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    // Any command can change what any other does, so the file is one section.
    let mut report = Report::new(db, file, syntax::parse_file(db, file), &[]);
    let (body, map) = collect::placed_body(db, file);
    for (spot, doubt) in &check::check_body(db, file).doubts {
        report.add(map[*spot], |report, site| Some(messages::doubt(report, site, body, *doubt)));
    }
    report.finish()
}

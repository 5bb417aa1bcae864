//! P, an imperative language with assertions and progress functions, from tokens to IR.
//!
//! Each edit runs `parse_file` and `items` again, which hold positions. `body`, `signature` and
//! `program_variable` each pick one fact from those, without positions. `check_body` reads only
//! such facts, so it runs again only for a subprogram that changed or that uses a changed one.

mod body;
mod check;
mod collect;
mod dump;
mod index;
mod items;
mod lower;
mod messages;
mod scope;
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
pub use lower::lower;
pub use syntax::looks_like;

use crate::messages::Wording;

/// The long form of each diagnostic.
pub const EXPLANATIONS: &str = include_str!("../explanations.md");

/// Every error and warning of a file, in order of position.
pub fn check(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    diagnostics(db, file)
}

#[salsa::tracked(returns(clone))]
fn diagnostics(db: &dyn Db, file: SourceFile) -> Vec<Diagnostic> {
    let items = items::items(db, file);
    let mut report = Report::new(db, file, syntax::parse_file(db, file), &items.boundaries);
    for placed in &items.bodies {
        if placed.has_damaged_header(&report) {
            continue;
        }
        let wording = Wording { items, placed };
        for (spot, problem) in &placed.typed(db, file).problems {
            report.add(placed.map[*spot], |report, site| wording.word(report, site, problem));
        }
    }
    report.finish()
}

//! YAPL, a class-based language derived from COOL, from tokens to IR.
//!
//! Each edit runs `parse_file` and `items` again, which hold positions. `hierarchy`, `member`,
//! `method` and `attribute` each pick one fact from those, without positions. `check_body` reads
//! only such facts, so it runs again only for a member that changed or that uses a changed one.

mod check;
mod class_table;
mod collect;
mod declarations;
mod dump;
mod hierarchy;
mod index;
mod items;
mod joined;
mod lower;
mod member;
mod messages;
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
pub use joined::Joined;
pub use lower::lower;
pub use syntax::looks_like;

use crate::check::Problem;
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
    let wording = Wording::new(db, file);
    for (range, problem) in declarations::check_declarations(db, file) {
        report.add(range, |report, site| wording.declaration(report, site, &problem));
    }
    // One `inherits IO` mends every call of a class, so only the first is pointed out.
    let mut told_to_inherit = None;
    for (_, placed) in items.written_members() {
        let Some(typed) = check::check_body(db, items.key(db, file, placed)) else { continue };
        for (spot, problem) in &typed.problems {
            if *problem == Problem::IoWithoutInheriting
                && told_to_inherit.replace(placed.class) == Some(placed.class)
            {
                continue;
            }
            report
                .add(placed.map[*spot], |report, site| wording.body(report, site, placed, problem));
        }
    }
    report.finish()
}

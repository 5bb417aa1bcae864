//! Turns what the stages found wrong into diagnostics: one for each mistake, worded and placed.
//!
//! The checker lists *problems*, as data. One mistake often causes several, so a report takes three
//! steps:
//!
//! | Step | Module | Looks at | Gives |
//! |---|---|---|---|
//! | Examine | `finding` | One problem and its surroundings | A *finding*: where it is, what caused it, and what it spoils |
//! | Reduce | `mistakes` | All findings | The *mistakes*: consequences are dropped, and findings with one cause are gathered |
//! | Word | `reporter`, and a module for each topic | One mistake | A [`Diagnostic`] with its advice and fixes |
//!
//! ```text
//! { total := 0; total := total + 1; }     three problems: `total` is undefined
//!                                         three findings, each caused by the variable `total`
//!                                         one mistake: "declare it with `let`", and "here too" twice
//! ```
//!
//! Where several findings point at one declaration, the mistake stands there (`suspects`). Fixes are
//! written with the tools in `rewrite`, and are never tried here: `hulk_fix` does that.
//!
//! People keep saving while errors stand. So the first and last steps, which ask about the program,
//! are [tracked](hulk_sema::Tracked), and `standing` keeps their results until an answer changes.
//! For that to hold, they must learn everything through the [`View`].

mod accessors;
mod advice;
mod cache;
mod calls;
mod casts;
mod causes;
mod culprits;
mod declarations;
mod dialects;
mod finding;
mod generics;
mod habits;
mod holders;
mod macros;
mod members;
mod mismatch;
mod misspellings;
mod mistakes;
mod miswritten;
mod names;
mod operands;
mod origin;
mod program;
mod protocols;
mod report;
mod reporter;
mod results;
mod rewrite;
mod standing;
mod surroundings;
mod suspects;
mod vectors;
mod walls;
mod whole_program;
mod words;

use hulk_hir::slot::Slot;
use hulk_sema::View;
use hulk_source::{Code, Diagnostic, Label, Phase, Span};
use hulk_types::problem::codes;
pub use program::ReportedProgram;
pub use report::{Counts, FileReport, Report, Wording};
use reporter::{At, Decorate, Reporter};

/// The long form of each semantic diagnostic.
pub const EXPLANATIONS: &str = include_str!("../explanations.md");

/// Whether a declaration in another file could mend it. Its primary span is then the name.
pub fn undefined_name(diagnostic: &Diagnostic) -> bool {
    // A second label shows what the name was meant to be, or who uses it, in this very program.
    codes::UNDEFINED_NAMES.contains(&diagnostic.code) && diagnostic.secondary.is_empty()
}

/// Why a slot has the type that was inferred for it.
pub struct TypeOrigin {
    pub notes: Vec<String>,
    /// The places that had a say. Each message speaks of its place as "this".
    pub places: Vec<Label>,
}

/// Explains the type of `slot`, which is mentioned at `mention`, as an error about it would.
pub fn type_origin(view: &View<'_>, slot: Slot, mention: Span) -> TypeOrigin {
    // A label is dropped where the diagnostic already stands, and an empty span is nowhere.
    let nowhere = Span::new(mention.file, Default::default());
    let blank = Diagnostic::error(Code(""), Phase::Semantic, nowhere, "");
    let account = Reporter::new(view).with_slot_origin(blank, slot);
    TypeOrigin { notes: account.notes, places: account.secondary }
}

//! Finds a type for every *slot*: a parameter, result or attribute that has no annotation.
//!
//! HULK has subtypes and no generics, so a slot has one type for the whole program, and any body
//! may have a say in it. Here `x` gets its type from its own body, and `y` from a caller:
//!
//! ```text
//! function half(x) => x / 2;      `/` demands a Number, so x is one
//! function same(y) => y;          nothing is demanded of y ...
//! same(half(8));                  ... so it takes what it is given: the result of half, a Number
//! ```
//!
//! No order of the bodies suits every program, since types flow both from callers to callees and
//! back. So inference looks for a fixpoint:
//!
//! 1. [`body_summary`] reduces each body to a `summary` of where its values come from and go.
//! 2. The `rules` of the language say which *facts* a summary states about slots, such as "`x` must
//!    be a `Number`", and which type a slot gets from its facts.
//! 3. The `engine` applies those rules in *rounds*, until nothing changes. It keeps the history of
//!    the rounds, so that after an edit it replays only the part that comes out differently.
//!
//! The rules know nothing of edits or threads, and the engine knows nothing of HULK's constructs.
//! `hulk dump inference FILE` prints the `trace` of all three steps, and `docs/inference.md` walks
//! through one.

mod engine;
mod rules;
mod summary;
mod trace;

use std::sync::Arc;

pub use engine::{
    Evidence, Explainer, FailedSlots, History, Published, Reason, SlotEvidence, Solver, Unit,
    UnitId, UnsettledCycle,
};
use hulk_hir::build::{Declaration, DeclarationPlace};
use hulk_hir::expand::expanded;
use hulk_hir::name::NameSet;
use hulk_source::Db;
pub use rules::Want;
pub(crate) use rules::gathers_implementers;
use smallvec::SmallVec;
use summary::Summary;
pub use trace::Tracer;

#[derive(Debug, PartialEq, Eq)]
pub struct Summarised {
    /// None if the body can tell inference nothing, and several if it is large.
    summaries: SmallVec<[Arc<Summary>; 1]>,
    pub consulted: NameSet,
}

impl Summarised {
    /// What the [`Solver`] needs to know of the body, which is at `place`.
    pub fn units(&self, place: DeclarationPlace) -> impl Iterator<Item = Unit> {
        self.summaries.iter().map(move |summary| Unit::new(Arc::clone(summary), place))
    }
}

#[salsa::tracked]
pub fn body_summary<'db>(db: &'db dyn Db, declaration: Declaration<'db>) -> Summarised {
    let world = declaration.world(db);
    let item = declaration.item(db);
    let summary = (!item.header.is_macro())
        .then(|| summary::summarise(&world, item, expanded(&world, declaration, item).body))
        .filter(|summary| !summary.is_idle());
    let summaries = summary.map(summary::split).unwrap_or_default();
    Summarised { summaries, consulted: world.take_consulted() }
}

//! The third stage: a type for every slot, which is a place that has no annotation.
//!
//! [`body_summary`] boils each body down to a [`Summary`]. The [`Solver`] then runs rounds until
//! nothing changes: summaries state facts about slots (`evaluate`), and each slot gets its type
//! from its facts (`settle`). `docs/inference.md` describes the rules and why they end.

mod cell;
mod cells;
mod dependents;
mod evaluate;
mod evaluation;
mod explain;
mod fact;
mod flow;
mod page;
mod publish;
mod result;
mod settle;
mod solver;
mod summarise;
mod summary;
mod time;
mod unit;
mod units;

use std::sync::Arc;

pub use explain::{Evidence, Explainer, FailedSlots, Reason, SlotEvidence, UnsettledCycle};
pub use fact::Want;
use hulk_hir::build::Declaration;
use hulk_hir::expand::expanded;
use hulk_hir::name::NameSet;
use hulk_source::Db;
pub use publish::Published;
pub use solver::Solver;
pub use summary::Summary;
pub use unit::{Unit, UnitId};

#[derive(Debug, PartialEq, Eq)]
pub struct Summarised {
    /// `None` if the body can tell inference nothing.
    pub summary: Option<Arc<Summary>>,
    pub consulted: NameSet,
}

#[salsa::tracked]
pub fn body_summary<'db>(db: &'db dyn Db, declaration: Declaration<'db>) -> Summarised {
    let world = declaration.world(db);
    let item = declaration.item(db);
    let summary = (!item.header.is_macro())
        .then(|| summarise::summarise(&world, item, expanded(&world, declaration, item).body))
        .filter(|summary| !summary.is_idle());
    Summarised { summary: summary.map(Arc::new), consulted: world.take_consulted() }
}

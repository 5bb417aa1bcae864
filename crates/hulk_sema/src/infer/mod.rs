//! The third stage: a type for every slot, which is a place that has no annotation.
//!
//! [`infer_body`] boils each body down to a [`Summary`]. The [`Solver`] then runs rounds until
//! nothing changes: summaries state facts about slots (`evaluate`), and each slot gets its type
//! from its facts (`settle`). `docs/inference.md` describes the rules and why they end.

mod cell;
mod cells;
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

use hulk_source::Db;

pub(crate) use explain::{Evidence, Explainer, Failure, Reason};
pub(crate) use fact::Want;
pub(crate) use publish::Inferred;
pub(crate) use solver::Solver;
use summary::Summary;
pub(crate) use unit::{Home, Unit, UnitId};

use crate::collect::Declaration;
use crate::expand::expanded;
use crate::name::NameSet;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Summarised {
    /// `None` if the body can tell inference nothing.
    pub(crate) summary: Option<Arc<Summary>>,
    pub(crate) consulted: NameSet,
}

#[salsa::tracked]
pub(crate) fn infer_body<'db>(db: &'db dyn Db, declaration: Declaration<'db>) -> Summarised {
    let world = declaration.world(db);
    let item = declaration.item(db);
    let summary = (!item.header.is_macro())
        .then(|| summarise::summarise(&world, item, expanded(&world, declaration, item).body))
        .filter(|summary| !summary.is_idle());
    Summarised { summary: summary.map(Arc::new), consulted: world.take_consulted() }
}

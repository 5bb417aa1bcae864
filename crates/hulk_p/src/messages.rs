//! The wording of every P diagnostic.

mod bodies;
mod mismatch;
mod names;
pub(crate) mod run_time;
mod syntax;

use hulk_language_kit::{Site, Spot, quote};

use crate::body::Type;
use crate::items::{Items, PlacedBody};

/// Words the problems of one body.
pub(crate) struct Wording<'db> {
    pub(crate) items: &'db Items,
    pub(crate) placed: &'db PlacedBody,
}

impl Wording<'_> {
    fn at<'a>(&self, site: Site<'a>, spot: Spot) -> Site<'a> {
        site.at(self.placed.map[spot])
    }
}

fn type_name(ty: Type) -> String {
    quote(ty.name())
}

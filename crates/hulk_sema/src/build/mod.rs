//! The second stage: hierarchies and written signatures, and the questions they answer.

mod entry_table;
mod hierarchy;
mod index;
mod join;
mod members;
mod prelude;
mod relations;
mod signature;
mod world;

pub(crate) use index::{Declared, Entry, Index, Membership, Written, membership};
pub(crate) use members::{Iteration, Lookup, Method};
pub(crate) use prelude::{built_in_item, built_in_items};
pub(crate) use relations::{Conformance, Misfit, Shortfall};
pub(crate) use signature::plain_signature;
pub(crate) use world::{Callee, Global, World};

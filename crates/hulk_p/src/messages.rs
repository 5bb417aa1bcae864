//! The wording of every P diagnostic.

mod bodies;
pub(crate) mod run_time;
mod syntax;

pub(crate) use bodies::Wording;

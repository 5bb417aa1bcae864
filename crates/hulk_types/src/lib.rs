//! The types of a HULK program.
//!
//! [`infer`] finds a type for every place that has no annotation, looking at the whole program.
//! [`check`] then takes one body at a time, treats those types as if they were written, and lists
//! what does not fit as [`problem`]s. It trusts nothing that inference concluded, so a program that
//! passes is sound whatever the solver did.

pub mod check;
pub mod infer;
pub mod problem;

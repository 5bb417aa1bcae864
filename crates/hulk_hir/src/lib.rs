//! The names, declarations and bodies of a HULK program: its high-level intermediate
//! representation, which is all that inference and checking see of it.
//!
//! | Stage | From | To |
//! |---|---|---|
//! | [`collect`] | The text of a file | An [`Item`](collect::Item) for each declaration, without positions |
//! | [`build`] | The items of all files | Signatures and hierarchies, behind a [`World`](build::World) |
//! | [`expand`] | A body that calls macros | The same body with those calls replaced |
//!
//! The other modules are the vocabulary that these stages share. Every stage recurses over
//! expressions, so it needs a stack of [`hulk_source::STACK_SIZE`].

pub mod build;
pub mod collect;
pub mod def;
mod def_map;
pub mod expand;
pub mod files_by_name;
pub mod interned;
mod interner;
pub mod name;
pub mod operators;
pub mod prefetch;
pub mod slot;
pub mod ty;

//! The second stage: from the items of all files to what one body may know about the others.
//!
//! To check `area(s) + 1` we need the signature of `area`, but not its body, its file or its
//! position. So each declared name gets an [`Entry`], a salsa input that holds only the
//! declaration's header, and the [`Indexer`] sets it only when that header differs. Editing the
//! body of `area` then changes no input that its callers have read.
//!
//! ```text
//! items of each file ──► Declarations ──► Index: an Entry for each name ──► World
//!                        who declares     the only inputs that a body       signatures, methods,
//!                        what, and where  reads of other declarations       conformance, joins
//! ```
//!
//! Inference, checking and lowering never read an entry themselves. They ask a [`World`], which
//! resolves annotations and follows inheritance.

mod calls;
mod changes;
mod declaration;
mod declarations;
mod entry;
mod first_entries;
mod hierarchy;
mod index;
mod indexer;
mod inferred;
mod inheritance;
mod join;
mod members;
mod prefetched;
mod prelude;
mod relations;
mod signature;
mod type_text;
mod world;

pub use calls::{CallTarget, CalledMember};
pub use changes::DeclarationChanges;
pub use declaration::{Declaration, ProgramFile, file_declarations};
pub use declarations::{DeclarationPlace, Declarations};
pub use entry::{Declared, Entry};
pub use index::Index;
pub use indexer::Indexer;
pub use inferred::RevisedTypes;
pub use members::{Iteration, Lookup, Method};
pub use prefetched::prefetched_declarations;
pub use prelude::{built_in_item, built_in_items};
pub use relations::{Conformance, Misfit, Shortfall};
pub use type_text::type_text;
pub use world::{Callee, Global, World};

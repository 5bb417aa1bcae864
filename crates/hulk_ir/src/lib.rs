//! A small typed intermediate representation in SSA form, for any language and any engine.
//!
//! Front ends make a [`Module`] with a [`ModuleBuilder`]; `docs/ir.md` is the manual.

pub mod arithmetic;
mod builder;
mod dispatch;
mod flow_graph;
mod function;
mod hierarchy;
mod ids;
mod module;
mod nested_ranges;
mod operation;
mod optimize;
mod shuffle;
mod simplify_flow;
mod text;
mod variables;
mod verify;

pub use builder::{Collector, FileId, FunctionBuilder, ModuleBuilder, VectorClass};
pub use dispatch::DispatchTable;
pub use flow_graph::{Dominators, FlowGraph};
pub use function::{Block, Edge, Function, Instruction, Terminator, Values};
pub use hierarchy::Hierarchy;
pub use ids::{
    BlockId, ClassId, ClassSetId, FieldId, FunctionId, GlobalId, PlaceId, SelectorId, SiteId,
    StringId, Value,
};
pub use module::{
    Class, ClassKind, ClassSet, ErrorCode, Field, Global, MAX_CALL_DEPTH, Module, Place, Selector,
    Site, Type,
};
pub use operation::{Builtin, Constant, Effect, Operation, Primitive, UnsetUse};
pub use optimize::{optimize, optimize_shuffled};
pub use shuffle::shuffle_blocks;
pub use text::ParseError;
pub use variables::Variable;
pub use verify::{Verified, VerifyError, verify};

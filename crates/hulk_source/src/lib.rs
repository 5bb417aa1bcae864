//! Source files, positions and diagnostics, for any language.

mod database;
mod diagnostic;
mod difference;
mod encoding;
mod explanation;
mod file;
mod fix;
mod parallel;
mod position;
mod spelling;
mod symbol;

pub use database::{Activity, Database, Db, Execution, Interrupt, Interrupted};
pub use diagnostic::{Code, Diagnostic, Label, Phase, Severity};
pub use difference::common_ends;
pub use encoding::{Decoded, Encoding, Undecodable, decode};
pub use explanation::{Example, Explanation, Passage, Verdict, parse_explanations};
pub use file::{SourceFile, Span};
pub use fix::{Certainty, Edit, Fix};
pub use parallel::{
    STACK_SIZE, among_workers, join, par_map, par_map_mut, par_map_to_the_end, with_deep_stack,
};
pub use position::{LineIndex, Position, line_index, with_line_ends_of};
pub use spelling::{closest_name, tolerated_distance};
pub use symbol::{Role, SymbolKind};
pub use text_size::{TextRange, TextSize};

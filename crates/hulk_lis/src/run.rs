//! Runs a program, and prints its final state.

mod evaluate;
mod integer;
mod print;
mod value;

use std::io::{self, BufWriter, Write};

use hulk_language_kit::{Report, Spot};
use hulk_source::{Db, Diagnostic, SourceFile};
use la_arena::Idx;

use self::evaluate::Machine;
use crate::body::{Shape, Type, Use};
use crate::collect::placed_body;
use crate::messages;
use crate::syntax::parse_file;

#[derive(Debug)]
pub enum RunError {
    /// A run-time error of the program. Nothing was written.
    Failed(Box<Diagnostic>),
    Output(io::Error),
}

/// A run-time error.
#[derive(Clone, Copy)]
pub(crate) enum Failure {
    UndefinedVariable,
    DivisionByZero,
    WrongType { usage: Use, found: Type },
    NoSuchField(Idx<Shape>),
    SwapOfDifferentTypes([(Spot, Type); 2]),
    OutOfMemory { limit: usize },
}

/// Runs a file in which [`check`](crate::check()) found no error. Its integers and objects may take
/// `max_heap` bytes.
pub fn run(
    db: &dyn Db,
    file: SourceFile,
    max_heap: usize,
    output: &mut dyn Write,
) -> Result<(), RunError> {
    let (body, map) = placed_body(db, file);
    let mut machine = Machine::new(body, max_heap);
    if let Err(stop) = machine.block(&body.block) {
        let (report, (spot, failure)) = (Report::new(db, file, parse_file(db, file), &[]), *stop);
        let defined = machine.state().map(|(name, _)| name).collect();
        let wording = messages::RunTime { report: &report, body, map, defined };
        return Err(RunError::Failed(Box::new(wording.word(report.site(map[spot]), failure))));
    }
    let mut output = BufWriter::new(output);
    let mut state = machine.state();
    let written =
        state.try_for_each(|(name, value)| print::variable(&mut output, body, name, value));
    written.and_then(|()| output.flush()).map_err(RunError::Output)
}

//! `hulk lsp`: the language server, on standard input and output.

use std::io::{self, BufReader, BufWriter};

use hulk_lsp::{Ending, Options};

use crate::arguments::Shared;
use crate::exit::{Exit, Failure};

pub(super) fn execute(shared: &Shared) -> Result<Exit, Failure> {
    let options = Options { strict: shared.strict, language: shared.language };
    let (input, output) = (BufReader::new(io::stdin()), BufWriter::new(io::stdout().lock()));
    match hulk_lsp::serve(input, output, options) {
        Ok(Ending::AfterShutdown) => Ok(Exit::Success),
        // The protocol asks for exit code 1.
        Ok(Ending::Abrupt) => Ok(Exit::Difference),
        Err(error) => Err(Failure::of_output(&error)),
    }
}

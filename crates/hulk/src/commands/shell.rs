//! What a shell and `man` are told about `hulk`, both made from the command line's definition.

use std::path::Path;

use clap::CommandFactory;

use crate::arguments::Arguments;
use crate::exit::{Exit, Failure};
use crate::output::Stream;

pub(super) fn completions(shell: clap_complete::Shell) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hulk", &mut script);
    Stream::Output.write(&script)?;
    Ok(Exit::Success)
}

pub(super) fn manual(directory: &Path) -> Result<Exit, Failure> {
    std::fs::create_dir_all(directory)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), directory))
        .map_err(|error| Failure::cannot_write(directory, &error))?;
    Ok(Exit::Success)
}

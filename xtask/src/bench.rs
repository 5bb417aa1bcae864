//! `cargo xtask bench`: speed, always as a ratio to a baseline measured in the same run.

mod measure;
mod run;
mod table;

use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The executable to measure
    #[arg(long, value_name = "FILE")]
    hulk: PathBuf,
    #[command(flatten)]
    run: run::Options,
}

pub(crate) fn run(options: &Options) -> anyhow::Result<()> {
    run::benchmark(&options.hulk, &options.run)
}

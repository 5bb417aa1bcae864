//! Code generation, benchmarks and other development tasks.

mod bench;
mod codegen;

use std::path::Path;

use clap::Parser;

/// Development tasks, run as `cargo xtask TASK`.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write each language's syntax kinds and typed tree from its ungrammar file
    Codegen,
    /// Measure speed and memory beside their baselines
    Bench(bench::Options),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Codegen => codegen::run(),
        Task::Bench(options) => bench::run(&options),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

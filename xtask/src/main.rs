//! Code generation, benchmarks and other development tasks.

mod codegen;

use std::path::Path;

use clap::Parser;

/// Development tasks, run as `cargo xtask TASK`.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write each language's syntax kinds and typed tree from its ungrammar file
    Codegen,
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Codegen => codegen::run(),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

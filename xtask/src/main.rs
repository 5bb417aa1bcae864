//! Code generation, benchmarks and other development tasks.

mod bench;
mod codegen;
mod dist;
mod fuzz;
mod project;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::Parser;

/// Development tasks, run as `cargo xtask TASK`.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Write each language's syntax kinds and typed tree, and `docs/errors.md`
    Codegen,
    /// Measure speed and memory beside their baselines
    Bench(bench::Options),
    /// Write one of the benchmark's projects into a directory, for profiling
    Generate(project::Options),
    /// Run the property tests for a long time
    Fuzz(fuzz::Options),
    /// Pack a release archive into `target/dist`
    Dist(dist::Options),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Codegen => codegen::run(),
        Task::Bench(options) => bench::run(&options),
        Task::Generate(options) => project::run(&options),
        Task::Fuzz(options) => fuzz::run(&options),
        Task::Dist(options) => dist::run(&options),
    }
}

fn workspace_root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

fn target_directory() -> PathBuf {
    let configured = std::env::var_os("CARGO_TARGET_DIR").map(std::path::absolute);
    configured.and_then(Result::ok).unwrap_or_else(|| workspace_root().join("target"))
}

fn cargo() -> Command {
    Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// The path of `hulk`: the given one, or else that of a build as it is released.
fn given_or_release(hulk: Option<&Path>) -> Result<PathBuf> {
    if let Some(hulk) = hulk {
        return Ok(std::path::absolute(hulk)?);
    }
    execute(cargo().args(["build", "--release", "--package", "hulk"]))?;
    Ok(target_directory().join(format!("release/hulk{}", std::env::consts::EXE_SUFFIX)))
}

/// Runs a command, which must succeed.
fn execute(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} ended with {status}");
    Ok(())
}

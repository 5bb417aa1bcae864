//! `cargo xtask bench`: speed, always as a ratio to a baseline measured in the same run.

mod broken;
mod chains;
mod check;
mod editor;
mod edits;
mod measure;
mod run;
mod session;
mod table;
mod typing;

use std::cell::LazyCell;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use clap::ValueEnum;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Measure only these parts
    #[arg(value_name = "PART")]
    parts: Vec<Part>,
    /// The executable to measure [default: a new release build]
    #[arg(long, value_name = "FILE")]
    hulk: Option<PathBuf>,
    /// TypeScript 7's native compiler [default: installed below `target` with npm]
    #[arg(long, value_name = "FILE")]
    tsc: Option<PathBuf>,
    /// The size of the generated project
    #[arg(long, value_name = "N", default_value_t = 100_000)]
    lines: usize,
    #[command(flatten)]
    run: run::Options,
}

#[derive(Clone, Copy, ValueEnum)]
enum Part {
    /// Cold checks, beside `tsc`
    Cold,
    /// The time from a save to its report, beside `tsc --watch`
    Edits,
    /// Saves and cold checks while errors stand
    Broken,
    /// The same saves at ten times the size
    BrokenScale,
    /// Typing a function, a method and a call, with a save after each character
    Typing,
    /// Hover and completion in the language server, right after an edit
    Editor,
    /// Projects of a tenth and of ten times the size
    Scale,
    /// A file of ten lines, and one of 10,000
    Files,
    /// Long chains and a cycle of unannotated functions
    Chains,
    /// The watcher's memory after 10,000 edits
    Endurance,
    /// Running programs, beside C and Lua
    Run,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let hulk = &crate::given_or_release(options.hulk.as_deref())?;
    let tsc = LazyCell::new(|| {
        let tsc = options.tsc.as_ref().and_then(|tsc| std::path::absolute(tsc).ok());
        let tsc = tsc.or_else(install_typescript);
        if tsc.is_none() {
            println!("`npm install typescript@7` failed, so the comparison with it is skipped.\n");
        }
        tsc
    });
    let parts = if options.parts.is_empty() { Part::value_variants() } else { &options.parts };
    for part in parts {
        match part {
            Part::Cold => println!("{}", check::cold(hulk, tsc.as_deref(), options.lines)?),
            Part::Edits => println!("{}", check::edits(hulk, tsc.as_deref(), options.lines)?),
            Part::Broken => println!("{}", broken::standing(hulk, options.lines)?),
            Part::BrokenScale => println!("{}", broken::growth(hulk, options.lines)?),
            Part::Typing => println!("{}", typing::benchmark(hulk, options.lines)?),
            Part::Editor => println!("{}", editor::benchmark(hulk, options.lines)?),
            Part::Scale => println!("{}", check::scale(hulk, options.lines)?),
            Part::Files => println!("{}", check::files(hulk)?),
            Part::Chains => println!("{}", chains::benchmark(hulk)?),
            Part::Endurance => println!("{}", check::endurance(hulk, options.lines)?),
            Part::Run => run::benchmark(hulk, &options.run)?,
        }
    }
    Ok(())
}

/// The native executable itself: its launcher would add the start-up of Node.js to every time.
fn install_typescript() -> Option<PathBuf> {
    let prefix = crate::target_directory().join("typescript");
    let find = || {
        let packages = std::fs::read_dir(prefix.join("node_modules/@typescript")).ok()?;
        let name = format!("lib/tsc{}", std::env::consts::EXE_SUFFIX);
        packages.flatten().map(|package| package.path().join(&name)).find(|tsc| tsc.is_file())
    };
    find().or_else(|| {
        let mut npm = Command::new("npm");
        npm.args(["install", "typescript@7", "--prefix"]).arg(&prefix).output().ok()?;
        find()
    })
}

/// Its name has no leading dot, so that no tool takes it for a hidden directory.
fn scratch() -> std::io::Result<tempfile::TempDir> {
    tempfile::TempDir::with_prefix("hulk-bench-")
}

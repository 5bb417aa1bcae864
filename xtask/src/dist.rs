//! `cargo xtask dist`: the release archive, with the binary, completions, manual pages and licence.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::execute;

/// Each shell, and where it looks for completions below an installation's prefix.
const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "share/bash-completion/completions/hulk"),
    ("zsh", "share/zsh/site-functions/_hulk"),
    ("fish", "share/fish/vendor_completions.d/hulk.fish"),
    ("powershell", "share/powershell/hulk.ps1"),
];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The executable to pack [default: a new release build]
    #[arg(long, value_name = "FILE")]
    hulk: Option<PathBuf>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let hulk = crate::given_or_release(options.hulk.as_deref())?;
    let name = format!("hulk-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let staging = tempfile::tempdir()?;
    // Laid out as a prefix, so that unpacking it into `~/.local` installs it.
    let place = |path: &str| -> Result<PathBuf> {
        let path = staging.path().join(&name).join(path);
        fs::create_dir_all(path.parent().context("a file has a directory")?)?;
        Ok(path)
    };

    fs::copy(&hulk, place(&format!("bin/hulk{EXE_SUFFIX}"))?)?;
    for document in ["LICENSE", "README.md"] {
        let copy = place(&format!("share/doc/hulk/{document}"))?;
        fs::copy(crate::workspace_root().join(document), copy).context(document)?;
    }
    for (shell, path) in COMPLETIONS {
        let script = File::create(place(path)?)?;
        execute(Command::new(&hulk).args(["completions", shell]).stdout(script))?;
    }
    execute(Command::new(&hulk).arg("manual").arg(place("share/man/man1")?))?;

    let directory = crate::target_directory().join("dist");
    fs::create_dir_all(&directory)?;
    let archive = directory.join(format!("{name}.tar.gz"));
    execute(Command::new("tar").arg("-czf").arg(&archive).arg(&name).current_dir(staging.path()))?;
    println!("wrote {}", archive.display());
    Ok(())
}

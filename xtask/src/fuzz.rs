//! `cargo xtask fuzz`: the long mode of the property tests, with a new seed each time.

use anyhow::{Context, Result};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run only the tests whose names go on like this after `property_`
    #[arg(default_value = "")]
    name: String,
    /// Run only the tests of this crate
    #[arg(long, short, value_name = "CRATE")]
    package: Option<String>,
    /// How long each test runs
    #[arg(long, value_name = "N", default_value_t = 60)]
    seconds: u64,
    /// Repeat an earlier run [default: a random one]
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// The Cargo profile to build the tests in
    #[arg(long, default_value = "fuzz")]
    profile: String,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let seed = options.seed.unwrap_or_else(|| fastrand::u32(..));
    println!("fuzzing with `--seed {seed}`");
    let mut cargo = crate::cargo();
    cargo.args(["test", "--no-fail-fast", "--profile", &options.profile]);
    match &options.package {
        Some(package) => cargo.args(["--package", package]),
        None => cargo.arg("--workspace"),
    };
    cargo.arg("--tests").arg(format!("property_{}", options.name));
    // One at a time, so that each one's count of rounds follows its name.
    cargo.args(["--", "--nocapture", "--test-threads", "1"]);
    cargo.env("HULK_FUZZ_SECONDS", options.seconds.to_string());
    crate::execute(cargo.env("HULK_FUZZ_SEED", seed.to_string()))
        .with_context(|| format!("repeat this run with `--seed {seed}`"))
}

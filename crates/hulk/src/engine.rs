//! Runs a compiled program on the chosen engine, and reports how it ended.

use std::io::{self, BufWriter, Write};

use hulk_ir::{ErrorCode, Module};
use hulk_project::EvaluationError;
use hulk_runtime::{Console, RunOptions, RuntimeError};
use hulk_source::{Db, Phase, SourceFile};

use crate::exit::{Exit, Failure};
use crate::render::{Message, Reporter};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Engine {
    Vm,
    Native,
}

impl Engine {
    /// The one that was asked for, or else the fastest that this computer has.
    pub(crate) fn or_default(engine: Option<Engine>) -> Result<Engine, Failure> {
        match (engine, hulk_native::is_supported()) {
            (None | Some(Engine::Native), true) => Ok(Engine::Native),
            (Some(Engine::Native), false) => {
                Err(Failure::usage("`hulk` cannot make machine code for this kind of computer")
                    .with_help("pass `--engine vm`"))
            }
            (None | Some(Engine::Vm), _) => Ok(Engine::Vm),
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Limits {
    /// Make `rand()` give the same numbers on every run
    #[arg(long, value_name = "N")]
    pub(crate) seed: Option<u64>,
    /// Such as 500M or 2G [default: half of the machine's memory]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub(crate) max_heap: Option<u64>,
    /// Collect garbage at every allocation
    #[arg(long, hide = true)]
    pub(crate) gc_stress: bool,
}

impl Limits {
    pub(crate) fn options(&self) -> RunOptions {
        RunOptions { seed: self.seed, max_heap: self.max_heap, collect_always: self.gc_stress }
    }
}

pub(crate) fn run_module(
    module: &Module,
    engine: Option<Engine>,
    limits: &Limits,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let run = match Engine::or_default(engine)? {
        Engine::Native => hulk_native::run,
        Engine::Vm => hulk_vm::run,
    };
    conclude(run(module, &limits.options(), Console::standard()), reporter)
}

pub(crate) fn conclude(
    outcome: Result<(), RuntimeError>,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    match outcome {
        Ok(()) => Ok(Exit::Success),
        Err(error) => {
            let is_stream = error.code == ErrorCode::INPUT_OUTPUT;
            let exit = if is_stream { Exit::File } else { Exit::Error(Phase::Runtime) };
            fail(&Message::of_runtime_error(&error), exit, reporter)
        }
    }
}

pub(crate) fn run_script(
    db: &dyn Db,
    file: SourceFile,
    limits: &Limits,
    reporter: &Reporter,
) -> Result<Exit, Failure> {
    let max_heap = limits.options().heap_limit();
    let mut output = BufWriter::new(io::stdout().lock());
    let outcome = hulk_project::evaluate(db, file, max_heap, &mut output);
    match outcome.and_then(|()| output.flush().map_err(EvaluationError::Output)) {
        Ok(()) => Ok(Exit::Success),
        Err(EvaluationError::Output(error)) => Err(Failure::of_output(&error)),
        Err(EvaluationError::Failed(error)) => {
            fail(&Message::of_diagnostic(db, &error), Exit::Error(Phase::Runtime), reporter)
        }
    }
}

fn fail(message: &Message<'_>, exit: Exit, reporter: &Reporter) -> Result<Exit, Failure> {
    reporter.message(message).map_err(|failure| failure.or_verdict(exit))?;
    Ok(exit)
}

/// `64M`, `64MB` and `64MiB` are all 64 times 2^20 bytes.
fn parse_size(text: &str) -> Result<u64, &'static str> {
    const ADVICE: &str = "expected a size such as 65536, 500M or 1.5G";
    let unit_start = text.find(char::is_alphabetic).unwrap_or(text.len());
    let (number, unit) = text.split_at(unit_start);
    let power = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => 0,
        "k" | "kb" | "kib" => 1,
        "m" | "mb" | "mib" => 2,
        "g" | "gb" | "gib" => 3,
        "t" | "tb" | "tib" => 4,
        _ => return Err(ADVICE),
    };
    let bytes = number.trim().parse::<f64>().map_err(|_| ADVICE)? * 1024f64.powi(power);
    if bytes >= 1.0 { Ok(bytes as u64) } else { Err(ADVICE) }
}

#[cfg(test)]
mod tests {
    use super::parse_size;

    #[test]
    fn sizes_take_the_usual_units() {
        let sizes = ["4096", "2k", "64MB", "64 MiB", "1.5G"].map(|text| parse_size(text).unwrap());
        assert_eq!(sizes, [4096, 2048, 64 << 20, 64 << 20, 3 << 29]);
        for wrong in ["", "M", "0", "-1M", "1,5G", "12 apples", "inf", "1e3"] {
            assert!(parse_size(wrong).is_err(), "{wrong}");
        }
    }
}

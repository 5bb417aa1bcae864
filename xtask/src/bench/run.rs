//! The run-time benchmark: each program in `xtask/workloads` beside its twins in C and Lua.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use super::measure::{Measurement, is_installed, measure, side_by_side};
use super::table::{Table, at_most, megabytes, milliseconds};

const WORKLOADS: [&str; 8] = [
    "recursion",
    "floats",
    "virtual_calls",
    "trees",
    "strings",
    "vectors",
    "closures",
    "protocols",
];

/// A process that takes a millisecond needs many more runs for a steady median.
const START_UP_ROUNDS: usize = 101;

#[derive(clap::Args)]
#[group(id = "run-time")]
pub(crate) struct Options {
    /// Time only these workloads
    #[arg(long, value_name = "NAME", value_parser = WORKLOADS)]
    workload: Vec<String>,
    /// Time only this engine
    #[arg(long)]
    engine: Option<Engine>,
    /// How many times each workload runs
    #[arg(long, value_name = "N", default_value_t = 3)]
    workload_runs: usize,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Engine {
    Native,
    Vm,
}

/// An engine, the language that it is measured against, and the targets for the ratio of times.
struct Contest {
    engine: Engine,
    engine_name: &'static str,
    rival: Rival,
    mean_target: f64,
    worst_target: f64,
}

const CONTESTS: [Contest; 2] = [
    Contest {
        engine: Engine::Native,
        engine_name: "native",
        rival: Rival::C,
        mean_target: 1.3,
        worst_target: 2.5,
    },
    Contest {
        engine: Engine::Vm,
        engine_name: "vm",
        rival: Rival::Lua,
        mean_target: 0.8,
        worst_target: 1.5,
    },
];

#[derive(Clone, Copy, Debug)]
enum Rival {
    C,
    Lua,
}

impl Rival {
    fn tool(self) -> &'static str {
        match self {
            Rival::C => "gcc",
            Rival::Lua => "lua5.4",
        }
    }
}

pub(crate) fn benchmark(hulk: &Path, options: &Options) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let bench = Bench { hulk, options, scratch: scratch.path() };
    for contest in &CONTESTS {
        if options.engine.is_some_and(|engine| engine != contest.engine) {
            continue;
        }
        let tool = contest.rival.tool();
        if is_installed(tool, "-v") {
            println!("{}", bench.speed(contest)?);
        } else {
            println!("`{tool}` is not installed, so the comparison with it is skipped.\n");
        }
        if options.workload.is_empty() {
            println!("{}", bench.overheads(contest)?);
        }
    }
    Ok(())
}

struct Bench<'a> {
    hulk: &'a Path,
    options: &'a Options,
    scratch: &'a Path,
}

impl Bench<'_> {
    fn speed(&self, contest: &Contest) -> Result<Table> {
        let heading = format!("`--engine {}`, compiling included", contest.engine_name);
        let rival_name = format!("{:?}", contest.rival);
        let mut table = Table::new(&[&heading, "HULK", &rival_name, "Ratio", "Target"]);
        let chosen = &self.options.workload;
        let mut ratios = Vec::new();
        for name in WORKLOADS {
            if !chosen.is_empty() && !chosen.iter().any(|chosen| chosen == name) {
                continue;
            }
            let (ours, theirs) = self.race(name, contest, contest.rival)?;
            let ratio = ours.time_over(&theirs);
            let (ours, theirs) = (milliseconds(ours.time), milliseconds(theirs.time));
            table.row([name.to_owned(), ours, theirs, format!("{ratio:.2}"), String::new()]);
            ratios.push(ratio);
        }
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        let worst = ratios.iter().copied().fold(0.0, f64::max);
        for (name, ratio, target) in
            [("geometric mean", mean, contest.mean_target), ("worst", worst, contest.worst_target)]
        {
            let (ratio, target) = (format!("{ratio:.2}"), at_most(ratio, target));
            table.row([name.to_owned(), String::new(), String::new(), ratio, target]);
        }
        Ok(table)
    }

    /// Memory, start-up and printing.
    fn overheads(&self, contest: &Contest) -> Result<Table> {
        let heading = format!("`--engine {}`", contest.engine_name);
        let mut table = Table::new(&[&heading, "HULK", "Baseline", "Ratio", "Target"]);

        let peak = measure(&mut self.hulk_run("churn", contest))?.peak_bytes;
        table.row([
            "peak memory: allocates 5 GB, keeps 10 MB".to_owned(),
            megabytes(peak),
            String::new(),
            String::new(),
            at_most(peak as f64 / 1e6, 100.0),
        ]);

        let mut compare = |name: &str, ours: &Measurement, theirs: &Measurement, target| {
            let ratio = ours.time_over(theirs);
            let target = Option::map_or(target, String::new(), |limit| at_most(ratio, limit));
            let (ours, theirs) = (milliseconds(ours.time), milliseconds(theirs.time));
            table.row([name.to_owned(), ours, theirs, format!("{ratio:.2}"), target]);
        };
        let mut version = Command::new(self.hulk);
        version.arg("--version");
        let runs = side_by_side(&mut [self.hulk_run("hello", contest), version], START_UP_ROUNDS)?;
        compare("Hello World, over `hulk --version`", &runs[0], &runs[1], Some(3.0));
        if is_installed(Rival::C.tool(), "-v") {
            let (ours, theirs) = self.race("lines", contest, Rival::C)?;
            compare("a million lines to a pipe, over C", &ours, &theirs, None);
        }
        Ok(table)
    }

    /// Times a workload and its twin, which must print the same.
    fn race(
        &self,
        name: &str,
        contest: &Contest,
        rival: Rival,
    ) -> Result<(Measurement, Measurement)> {
        let mut commands = [self.hulk_run(name, contest), self.twin(name, rival)?];
        let mut runs = side_by_side(&mut commands, self.options.workload_runs)?;
        let (theirs, ours) = (runs.remove(1), runs.remove(0));
        ensure!(
            ours.output == theirs.output,
            "`{name}` and its twin in {rival:?} print different things:\n{:.500}\n{:.500}",
            String::from_utf8_lossy(&ours.output),
            String::from_utf8_lossy(&theirs.output),
        );
        Ok((ours, theirs))
    }

    fn hulk_run(&self, name: &str, contest: &Contest) -> Command {
        let mut command = Command::new(self.hulk);
        command.args(["run", "--engine", contest.engine_name]).arg(source(name, "hulk"));
        command
    }

    fn twin(&self, name: &str, rival: Rival) -> Result<Command> {
        let mut tool = Command::new(rival.tool());
        match rival {
            Rival::C => {
                let executable = self.scratch.join(name);
                measure(
                    tool.arg("-O2").arg(source(name, "c")).arg("-o").arg(&executable).arg("-lm"),
                )?;
                Ok(Command::new(executable))
            }
            Rival::Lua => {
                tool.arg(source(name, "lua"));
                Ok(tool)
            }
        }
    }
}

fn source(name: &str, extension: &str) -> PathBuf {
    crate::workspace_root().join("xtask/workloads").join(name).with_extension(extension)
}

//! Finds the bugs in another HULK compiler, by comparing what it does with what HULK says.
//!
//! | Step | Modules |
//! |---|---|
//! | Take cases from suites, and make more | [`suite`], [`generate`], [`mistakes`] |
//! | Admit only what every correct compiler treats alike | [`fair`] |
//! | Run each compiler on each case | [`trials`], [`compiler`] |
//! | Tell whether what happened is a fault, and of which kind | [`difference`] |
//! | Cut each difference down, and group like ones | [`shrink`], [`findings`] |
//! | Show and save them | [`report`], [`save`] |
//!
//! The expected output comes from `hulk_walker`, and not from this project's engines. So `hulk`
//! itself is a compiler like any other here.

mod case;
mod compiler;
mod difference;
mod fair;
mod findings;
mod generate;
mod mistakes;
mod parallel;
mod report;
mod rewrite;
mod save;
mod selection;
mod shrink;
mod suite;
mod tidy;
mod trials;

use std::io;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub use case::{Case, Expected};
pub use compiler::{Compiler, Interface, Place};
pub use hulk_generator::Features;
pub use report::Report;
pub use selection::parse_features;

/// What to compare, and how.
pub struct Comparison<'a> {
    pub compilers: Vec<Compiler>,
    /// `None` for the built-in suite.
    pub suite: Option<Vec<Case>>,
    /// How many programs to generate.
    pub generated: usize,
    pub seed: u64,
    pub features: Features,
    /// For one run of a compiler, and for one of its output.
    pub timeout: Duration,
    pub jobs: NonZero<usize>,
    /// Goes on shrinking differences of a kind, even when they keep coming out alike.
    pub shrinks_all: bool,
    /// Once this is set, all processes are ended and their directories removed.
    pub interrupted: &'a AtomicBool,
    pub on_progress: &'a (dyn Fn(Progress) + Sync),
}

#[derive(Clone, Copy, Debug)]
pub enum Progress {
    Running {
        done: usize,
        total: usize,
        differences: usize,
    },
    /// `total` is at most that many, and falls as differences turn out alike.
    Shrinking {
        done: usize,
        total: usize,
    },
}

/// Why there is no report. What a compiler does wrong is never an error, but a finding.
#[derive(Debug)]
pub enum Error {
    Interrupted,
    CannotRun {
        compiler: PathBuf,
        cause: io::Error,
    },
    CannotWrite {
        path: PathBuf,
        cause: io::Error,
    },
    /// An earlier run was killed, and left the user's own `output` under this name.
    SetAsideAlready {
        path: PathBuf,
    },
}

impl Comparison<'_> {
    pub fn run(&self) -> Result<Report, Error> {
        let given = self.suite.as_deref();
        let suite = given
            .map_or_else(|| suite::built_in(self.features), |it| suite::within(it, self.features));
        let trials = trials::run(self, &suite)?;
        let findings = findings::gather(self, &trials)?;
        let left_out = given.map_or(0, |given| given.len() - suite.len());
        Ok(Report::new(self, trials, findings, left_out))
    }
}

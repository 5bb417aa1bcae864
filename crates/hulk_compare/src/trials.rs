//! Runs every compiler on every case, and keeps the score and the differences.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use crate::case::{Case, Topic};
use crate::compiler::Limit;
use crate::difference::{Difference, Fault};
use crate::{Comparison, Error, Progress, generate, parallel};

/// A compiler that runs out of time on all of the first so many cases is given no more.
const FIRST_CASES: usize = 6;

/// What came of one compiler.
#[derive(Default)]
pub(crate) struct Trials {
    pub(crate) scores: BTreeMap<Topic, Score>,
    /// By the position of their case.
    pub(crate) differences: BTreeMap<usize, Difference>,
    /// The number and the total time of the runs that ended by themselves.
    finished_runs: (u32, Duration),
    pub(crate) was_given_up: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Score {
    pub(crate) passed: usize,
    pub(crate) total: usize,
}

impl Trials {
    pub(crate) fn usual_time(&self) -> Duration {
        self.finished_runs.1 / self.finished_runs.0.max(1)
    }

    pub(crate) fn total(&self) -> Score {
        let (passed, total) =
            self.scores.values().fold((0, 0), |sum, it| (sum.0 + it.passed, sum.1 + it.total));
        Score { passed, total }
    }
}

/// One for each compiler. A generated case is made when its turn comes, and kept only if it fails.
pub(crate) fn run(comparison: &Comparison<'_>, suite: &[Case]) -> Result<Vec<Trials>, Error> {
    let total = suite.len().saturating_add(comparison.generated);
    let all_trials =
        Mutex::new(comparison.compilers.iter().map(|_| Trials::default()).collect::<Vec<_>>());
    let lock = || all_trials.lock().expect("no worker panics with the lock");
    let limit = Limit { time: comparison.timeout, interrupted: comparison.interrupted };

    let run_case = |position: usize| {
        let generate =
            || generate::case(comparison.seed, position - suite.len(), comparison.features);
        let case = suite.get(position).cloned().unwrap_or_else(generate);
        let count = comparison.compilers.len();
        // Workers start with different compilers, since one in its own directory runs one at a time.
        for index in
            (0..count).map(|it| (it + position) % count).filter(|&it| !lock()[it].was_given_up)
        {
            let observation = comparison.compilers[index].observe(&case, limit)?;
            let elapsed = observation.outcome.elapsed;
            let difference = Difference::between(&case, observation, comparison.features);

            let mut all_trials = lock();
            let trials = &mut all_trials[index];
            let score = trials.scores.entry(case.topic).or_default();
            score.total += 1;
            score.passed += usize::from(difference.is_none());
            if elapsed < comparison.timeout {
                let (count, time) = trials.finished_runs;
                trials.finished_runs = (count.saturating_add(1), time + elapsed);
            }
            trials.differences.extend(difference.map(|it| (position, it)));
            let done = all_trials.iter().map(|it| it.total().total).max().unwrap_or(0);
            let differences = all_trials.iter().map(|it| it.differences.len()).sum();
            (comparison.on_progress)(Progress::Running { done, total, differences });
        }
        Ok(())
    };

    let first = FIRST_CASES.min(total);
    parallel::map(first, comparison.jobs, run_case)?;
    for trials in lock().iter_mut() {
        let timeouts = trials.differences.values().filter(|it| it.fault == Fault::Timeout);
        trials.was_given_up = total > first && timeouts.count() == first;
    }
    if lock().iter().any(|it| !it.was_given_up) {
        parallel::map(total - first, comparison.jobs, |index| run_case(first + index))?;
    }
    Ok(all_trials.into_inner().expect("no worker panics with the lock"))
}

//! `hulk check`: every static error, on standard output.

use std::time::Instant;

use super::watch::{Keyboard, Watch};
use crate::arguments::{Check, Shared};
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

pub(super) fn execute(options: &Check, shared: &Shared) -> Result<Exit, Failure> {
    let reporter = Reporter::new(&shared.display, Stream::Output);
    if options.watch {
        let mut workspace = super::watch::open(&options.paths, shared)?;
        if options.together {
            workspace.join_programs();
        }
        let mut watch = Watch::new(workspace, &options.watching, shared, reporter, Keyboard::Ours);
        loop {
            let round = watch.next_round();
            watch.show(&round)?;
        }
    }
    let started = Instant::now();
    let workspace = super::until_exit(super::open(&options.paths, shared));
    if options.together {
        workspace.join_programs();
    }
    workspace.word_at_most(reporter.most_shown);
    let report = super::check(workspace, shared);
    let verdict = Exit::of_report(&report);
    reporter
        .report(workspace.db(), &report, started)
        .map_err(|failure| failure.or_verdict(verdict))?;
    Ok(verdict)
}

//! `hulk check`: every static error, on standard output.

use std::time::Instant;

use super::watch::Screen;
use crate::arguments::{Check, Shared};
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

pub(super) fn execute(options: &Check, shared: &Shared) -> Result<Exit, Failure> {
    let reporter = Reporter::new(&shared.display, Stream::Output);
    if options.watch {
        let workspace = super::watch::open(&options.paths, shared)?;
        let mut screen = Screen::new(workspace, &options.watching, shared, reporter);
        loop {
            let round = screen.next_round();
            screen.show(&round)?;
        }
    }
    let started = Instant::now();
    let workspace = super::until_exit(super::open(&options.paths, shared));
    let report = super::check(workspace, shared);
    let verdict = Exit::of_report(&report);
    reporter
        .report(workspace.db(), &report, started)
        .map_err(|failure| failure.or_verdict(verdict))?;
    Ok(verdict)
}

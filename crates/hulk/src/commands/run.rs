//! `hulk run`: check, then run, once or after each change.

use std::process::Child;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use hulk_project::Compiled;
use hulk_render::{Format, Tone, duration};

use super::Warnings;
use super::watch::{Keyboard, Watch};
use crate::arguments::{Run, Shared};
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};
use crate::{child, engine};

/// How often a running program is asked whether it has ended.
const GLANCE: Duration = Duration::from_millis(10);

pub(super) fn execute(options: &Run, shared: &Shared) -> Result<Exit, Failure> {
    let reporter = Reporter::new(&shared.display, Stream::Error);
    if options.watch {
        return watch(options, shared, reporter);
    }
    if options.supervised {
        child::follow_parent();
    }
    let warnings = if options.supervised { Warnings::Hide } else { Warnings::Show };
    let (workspace, program) = super::check_program(&options.paths, shared, warnings)?;
    let execution = &options.execution;
    match super::compile(workspace, program, execution.no_optimize) {
        Compiled::Module(module) => {
            engine::run_module(&module, execution.engine, &execution.limits, &reporter)
        }
        Compiled::Script(file) => {
            engine::run_script(workspace.db(), file, &execution.limits, &reporter)
        }
    }
}

fn watch(options: &Run, shared: &Shared, reporter: Reporter) -> Result<Exit, Failure> {
    let mut workspace = super::watch::open(&options.paths, shared)?;
    super::want_one_program(&mut workspace, &options.paths);
    let mut watch =
        Watch::new(workspace, &options.watching, shared, reporter, Keyboard::SharedWithProgram);
    let mut running = None;
    // By its name, since it may be deleted and made again.
    let directory = std::env::current_dir().map_err(child::cannot_start)?;
    loop {
        let round = watch.next_round();
        // Stopped even if the change does not check, or its output would bury the errors.
        drop(running.take());
        watch.show(&round)?;
        if round.report.is_none_or(|report| report.errors() > 0) {
            continue;
        }
        let started =
            super::refuse_several_programs(watch.workspace(), &options.paths).and_then(|()| {
                let command = child::run_command(&options.paths, shared, &options.execution);
                command
                    .and_then(|mut command| command.current_dir(&directory).spawn())
                    .map_err(child::cannot_start)
            });
        match started {
            Ok(child) => running = Some(Running::new(child, reporter)),
            Err(failure) => drop(reporter.failure(failure)),
        }
    }
}

/// A program in its own process. Dropping this stops it.
struct Running {
    stop: Sender<()>,
    supervisor: Option<JoinHandle<()>>,
}

impl Running {
    fn new(mut child: Child, reporter: Reporter) -> Running {
        let (stop, stopped) = mpsc::channel();
        let started = Instant::now();
        let supervisor = std::thread::spawn(move || {
            while stopped.recv_timeout(GLANCE) == Err(RecvTimeoutError::Timeout) {
                let Ok(Some(status)) = child.try_wait() else { continue };
                if reporter.format != Format::Json {
                    let (ending, time) = (child::describe_ending(status), started.elapsed());
                    let mut page = reporter.page();
                    let line = format!("{ending} after {} · waiting for a change", duration(time));
                    page.line(Tone::Faint, &line);
                    // The next report finds out if nobody is listening.
                    let _ = reporter.send(&page);
                }
                return;
            }
            // These fail only if it has just ended by itself.
            let _ = child.kill();
            let _ = child.wait();
        });
        Running { stop, supervisor: Some(supervisor) }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // The supervisor is gone if the program ended first.
        let _ = self.stop.send(());
        let _ = self.supervisor.take().map(JoinHandle::join);
    }
}

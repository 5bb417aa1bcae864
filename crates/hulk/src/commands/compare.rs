//! `hulk compare`: reads the suites, shows progress, and leaves the rest to `hulk_compare`.

use std::hash::{BuildHasher, RandomState};
use std::io::ErrorKind;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use hulk_compare::{Case, Comparison, Compiler, Error, Expected, Interface, Place, Progress};
use hulk_project::{Language, Problem, read_source};
use hulk_render::{Format, count};

use super::test;
use crate::arguments::{Compare, Shared};
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream, terminal_takes_escapes};

/// Of each compiler, unless `--max-errors` says otherwise.
const FINDINGS_SHOWN: usize = 10;
const CLEAR_LINE: &str = "\r\x1B[K";

pub(super) fn execute(options: &Compare, shared: &Shared) -> Result<Exit, Failure> {
    let interface = if options.interpreter { Interface::Interpreter } else { Interface::Compiler };
    let place = if options.own_directory { Place::BesideExecutable } else { Place::Scratch };
    let compilers = Compiler::find_all(&options.compilers, interface, place).map_err(failure)?;
    let suite =
        (!options.suites.is_empty()).then(|| read_suites(&options.suites, shared)).transpose()?;
    // A long run must not end in the news that it cannot be saved.
    if let Some(directory) = &options.out {
        let writable =
            std::fs::create_dir_all(directory).and_then(|()| tempfile::tempfile_in(directory));
        writable.map_err(|error| Failure::cannot_write(directory, &error))?;
    }

    let shows_progress = Stream::Error.is_terminal() && terminal_takes_escapes();
    let draw = |line: &str| {
        // The report does not depend on it.
        let _ =
            shows_progress.then(|| Stream::Error.write(format!("{CLEAR_LINE}{line}").as_bytes()));
    };
    let signals = HeldSignals::new();
    let comparison = Comparison {
        compilers,
        suite,
        generated: options.generate,
        seed: options.seed.unwrap_or_else(|| RandomState::new().hash_one(()) % 1_000_000),
        features: options.features,
        timeout: options.timeout,
        jobs: options
            .jobs
            .or(std::thread::available_parallelism().ok())
            .unwrap_or(NonZero::<usize>::MIN),
        shrinks_all: options.shrink_all,
        interrupted: &signals.interrupted,
        on_progress: &|progress| draw(&progress_line(progress)),
    };
    let report = comparison.run();
    draw("");
    signals.release();
    let report = report.map_err(failure)?;
    if report.cases_run() == 0 {
        return Err(Failure::new(Exit::File, "there is no case to run")
            .with_help("every case of the suites uses more than `--features` allows"));
    }

    let saved = options.out.as_ref().map_or(Ok(()), |directory| report.save(directory));
    let reporter = Reporter::new(&shared.display, Stream::Output);
    let mut page = reporter.page();
    match (reporter.format, shared.display.max_errors) {
        (Format::Json, _) => report.add_json_to(&mut page),
        (_, Some(0)) => report.add_to(&mut page, usize::MAX),
        (_, most) => report.add_to(&mut page, most.unwrap_or(FINDINGS_SHOWN)),
    }
    let verdict = if report.has_differences() { Exit::Difference } else { Exit::Success };
    reporter.send(&page).map_err(|failure| failure.or_verdict(verdict))?;
    saved.map_err(failure)?;
    Ok(verdict)
}

/// The tests that `hulk test` would find, as far as they are single HULK files.
fn read_suites(paths: &[PathBuf], shared: &Shared) -> Result<Vec<Case>, Failure> {
    let mut cases = Vec::new();
    for found in test::find(paths, shared)? {
        let path = &found.name;
        if !path.is_file() || Language::of_path(path).is_some_and(|it| it != Language::Hulk) {
            continue;
        }
        let source =
            read_source(path).map_err(|why| Failure::from(&Problem::unreadable(path, why)))?;
        let wanted = found.expectation().map_err(|reason| Failure::new(Exit::File, reason))?;
        let expected = Expected { exit_code: wanted.exit_code, output: wanted.output };
        let input = Some(wanted.input).filter(|input| !input.is_empty());
        cases.push(Case::from_file(path.display().to_string(), source.text, expected, input));
    }
    if cases.is_empty() {
        return Err(Failure::new(Exit::File, "the suites hold no test that is one HULK file"));
    }
    Ok(cases)
}

fn progress_line(progress: Progress) -> String {
    const WIDTH: usize = 24;
    let (activity, done, total, news) = match progress {
        Progress::Running { done, total, differences } => {
            ("running", done, total, format!(" · {}", count(differences, "difference")))
        }
        Progress::Shrinking { done, total } => ("shrinking", done, total, String::new()),
    };
    let bar = "=".repeat(WIDTH * done / total.max(1));
    format!("{activity:>9} [{bar:WIDTH$}] {done}/{total}{news}")
}

fn failure(error: Error) -> Failure {
    match error {
        Error::Interrupted => Failure::new(Exit::File, "the comparison was interrupted"),
        Error::CannotWrite { path, cause } => Failure::cannot_write(&path, &cause),
        Error::SetAsideAlready { path } => {
            Failure::new(Exit::File, format!("`{}` is in the way", path.display())).with_help(
                "it is your own `output`, set aside by a comparison that is still running or was killed; \
                 rename or remove it",
            )
        }
        Error::CannotRun { compiler, cause } => {
            let help = match cause.kind() {
                ErrorKind::PermissionDenied => "make it executable, as with `chmod +x`",
                _ => "a compiler is one executable file; to give it arguments, write a script that starts with `#!/bin/sh`",
            };
            let reason = if cause.kind() == ErrorKind::NotFound {
                "no such file, or no such interpreter in its `#!` line".to_owned()
            } else {
                cause.to_string()
            };
            Failure::new(Exit::File, format!("cannot run `{}`: {reason}", compiler.display())).with_help(help)
        }
    }
}

/// The compilers lead process groups of their own, which Ctrl-C does not reach. So a signal waits
/// until they have been ended and their directories removed.
#[derive(Default)]
struct HeldSignals {
    interrupted: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
    is_released: Arc<AtomicBool>,
}

impl HeldSignals {
    fn new() -> HeldSignals {
        use signal_hook::flag;
        let held = HeldSignals::default();
        let mut signals = signal_hook::consts::TERM_SIGNALS.to_vec();
        signals.extend(cfg_select! { unix => [signal_hook::consts::SIGHUP], _ => [0; 0] });
        for signal in signals {
            // Where a handler is refused, the signal ends us at once, as it would have.
            let _ = flag::register_conditional_default(signal, held.is_released.clone())
                .and_then(|_| flag::register_usize(signal, held.signal.clone(), signal as usize))
                .and_then(|_| flag::register(signal, held.interrupted.clone()));
        }
        held
    }

    fn release(&self) {
        self.is_released.store(true, Ordering::SeqCst);
        if self.interrupted.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(
                self.signal.load(Ordering::SeqCst) as i32,
            );
        }
    }
}

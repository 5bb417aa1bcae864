//! The `hulk` command: a toolchain for the HULK teaching language.
//!
//! `arguments` says what can be asked, each module of `commands` does one thing, and all that they
//! have to say goes through `output`.

mod arguments;
mod child;
mod commands;
mod engine;
mod executable;
mod exit;
mod files;
mod guess;
mod output;
mod own_file;

use clap::Parser;
use hulk_source::with_deep_stack;

use crate::arguments::{Arguments, Display, ProgramArguments};
use crate::exit::{Exit, Failure};
use crate::output::{Reporter, Stream};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    exit::report_panics_as_bugs();
    if let Some(payload) = executable::own_payload() {
        let arguments = ProgramArguments::try_parse().unwrap_or_else(|error| refuse(error));
        let reporter = Reporter::new(&arguments.display, Stream::Error);
        finish(&reporter, || payload.run(&arguments.limits, &reporter));
    }
    let mut arguments = Arguments::try_parse().unwrap_or_else(|error| {
        match error.use_stderr().then(guess::correction).flatten() {
            Some(correction) => {
                Reporter::new(&Display::default(), Stream::Error).failure(correction).now()
            }
            None => refuse(error),
        }
    });
    if arguments.file.is_some() {
        arguments.shared.display.format.get_or_insert(hulk_render::Format::Course);
    }
    let reporter = Reporter::new(&arguments.shared.display, Stream::Error);
    finish(&reporter, || commands::dispatch(&arguments));
}

/// Prints clap's complaint, or the help that was asked for.
fn refuse(mut error: clap::Error) -> ! {
    guess::drop_hidden_tips(&mut error);
    // Nobody is left to tell if this cannot be written.
    let _ = error.print();
    let exit = if error.use_stderr() { Exit::Usage } else { Exit::Success };
    exit.now()
}

/// Runs a command and ends the process with its outcome.
fn finish(reporter: &Reporter, command: impl FnOnce() -> Result<Exit, Failure> + Send) -> ! {
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        with_deep_stack(|| command().unwrap_or_else(|failure| reporter.failure(failure)).now())
    }));
    outcome.unwrap_or(Exit::Bug).now()
}

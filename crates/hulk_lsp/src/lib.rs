//! The language server: the protocol, on top of a `hulk_project` workspace and `hulk_ide`.
//!
//! One thread reads messages, and interrupts a check as soon as an edit makes it stale. The other
//! handles them in order, and publishes diagnostics whenever none is waiting. A request checks
//! first, which costs what the edits since the last check do.

mod capabilities;
mod checked;
mod diagnostics;
mod documents;
mod edits;
mod positions;
mod project;
mod prover;
mod published;
mod requests;
mod server;
mod transport;
mod uri;

use std::io::{self, BufRead, Write};

use hulk_project::Language;

#[derive(Clone, Copy)]
pub struct Options {
    /// Make errors of the relaxed forms.
    pub strict: bool,
    /// For files whose ending does not tell.
    pub language: Option<Language>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    AfterShutdown,
    /// The client left without asking for a shutdown.
    Abrupt,
}

/// Serves one client until it leaves. Only a failure to write is an error.
///
/// It needs a stack of [`hulk_source::STACK_SIZE`].
pub fn serve(
    input: impl BufRead + Send + 'static,
    mut output: impl Write,
    options: Options,
) -> io::Result<Ending> {
    let project = project::Project::new(options);
    let inbox = transport::Inbox::new(input, project.interrupt().clone());
    server::Server::new(project, inbox, transport::Outbox(&mut output)).run()
}

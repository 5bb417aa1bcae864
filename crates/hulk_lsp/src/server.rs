//! The main loop: the life of a session, notifications, and when to check.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use gen_lsp_types::{
    DidChangeTextDocumentNotification, DidChangeWatchedFilesNotification,
    DidChangeWorkspaceFoldersNotification, DidCloseTextDocumentNotification,
    DidOpenTextDocumentNotification, LogMessageNotification, LogMessageParams, MessageType,
    PublishDiagnosticsNotification, ShowMessageNotification, ShowMessageParams,
};
use hulk_source::Interrupted;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::Value;

use crate::capabilities::{self, Client};
use crate::diagnostics::Published;
use crate::project::Project;
use crate::requests::{self, Refusal};
use crate::transport::{Inbox, Incoming, Outbox};
use crate::{Ending, uri};

/// After so long without a message the user has paused, and does not feel a new database.
const IDLE: Duration = Duration::from_secs(2);
const BUG: &str = "a bug in `hulk` stopped this; please report it with the server's log";

enum Phase {
    Starting,
    Serving(Client),
    ShutDown,
}

/// What there is to do when no message is waiting.
#[derive(Clone, Copy)]
enum Chore {
    Publish,
    CollectGarbage,
    Nothing,
}

pub(crate) struct Server<'a> {
    project: Project,
    inbox: Inbox,
    outbox: Outbox<'a>,
    phase: Phase,
    chore: Chore,
    published: Published,
    requests_sent: i32,
}

impl<'a> Server<'a> {
    pub(crate) fn new(project: Project, inbox: Inbox, outbox: Outbox<'a>) -> Server<'a> {
        let (phase, chore, published) = (Phase::Starting, Chore::Nothing, Published::default());
        Server { project, inbox, outbox, phase, chore, published, requests_sent: 0 }
    }

    pub(crate) fn run(mut self) -> io::Result<Ending> {
        loop {
            // Cleared before looking for messages: an edit that comes later raises it again.
            self.project.interrupt().clear();
            let patience = match self.chore {
                Chore::Publish => Duration::ZERO,
                Chore::CollectGarbage => IDLE,
                Chore::Nothing => Duration::MAX,
            };
            match self.inbox.next(patience) {
                None => self.do_chore()?,
                Some(Incoming::End) => break,
                Some(Incoming::Malformed(malformed)) => self.outbox.reject(malformed)?,
                Some(Incoming::Message(message)) => match message {
                    Message::Notification(it) if it.method == "exit" => break,
                    Message::Notification(it) => self.notification(it)?,
                    Message::Request(it) => self.request(it)?,
                    Message::Response(_) => {}
                },
            }
        }
        Ok(if matches!(self.phase, Phase::ShutDown) {
            Ending::AfterShutdown
        } else {
            Ending::Abrupt
        })
    }

    /// `None` after a panic, which costs the database but not the session.
    fn guarded<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> Option<R> {
        let outcome = catch_unwind(AssertUnwindSafe(|| work(self))).ok();
        if outcome.is_none() {
            self.project.change().restart();
        }
        outcome
    }

    fn do_chore(&mut self) -> io::Result<()> {
        match std::mem::replace(&mut self.chore, Chore::Nothing) {
            Chore::Publish => return self.publish(),
            Chore::CollectGarbage => _ = self.guarded(|it| it.project.collect_garbage()),
            Chore::Nothing => {}
        }
        Ok(())
    }

    fn publish(&mut self) -> io::Result<()> {
        match self.guarded(|it| Ok(it.published.update(&it.project.checked()?))) {
            Some(Ok(changes)) => {
                self.chore = Chore::CollectGarbage;
                for params in changes {
                    self.outbox.notify::<PublishDiagnosticsNotification>(params)?;
                }
                self.ask_to_refresh()
            }
            Some(Err(Interrupted)) => {
                self.chore = Chore::Publish;
                Ok(())
            }
            None => self.outbox.notify::<ShowMessageNotification>(ShowMessageParams {
                kind: MessageType::Error,
                message: BUG.to_owned(),
            }),
        }
    }

    /// An edit in one document can change the types that are shown in another.
    fn ask_to_refresh(&mut self) -> io::Result<()> {
        let Phase::Serving(client) = &self.phase else { return Ok(()) };
        if self.published.open_documents() < 2 {
            return Ok(());
        }
        client.refreshes.clone().into_iter().try_for_each(|method| self.ask(method, Value::Null))
    }

    /// No answer matters to the server.
    fn ask(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.outbox.send(Request::new(self.requests_sent.into(), method.to_owned(), params))
    }

    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let refuse = |code, message: &str| Err(Refusal { code, message: message.to_owned() });
        let answer = match (&self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                let client = Client::new(&params);
                client.folders.iter().for_each(|folder| self.project.change().add_root(folder));
                self.phase = Phase::Serving(client);
                Ok(capabilities::initialize_result())
            }
            (Phase::Starting, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (_, "initialize") => refuse(ErrorCode::InvalidRequest, "`initialize` came twice"),
            (_, "shutdown") => {
                (self.phase, self.chore) = (Phase::ShutDown, Chore::Nothing);
                Ok(Value::Null)
            }
            // It is answered for the text as it was when it was sent, whatever edits have followed.
            _ => loop {
                self.project.interrupt().clear();
                if self.inbox.is_cancelled(&id) {
                    break refuse(ErrorCode::RequestCanceled, "the client has cancelled it");
                }
                match self
                    .guarded(|it| Ok(requests::answer(&it.project.checked()?, &method, &params)))
                {
                    Some(Ok(answer)) => break answer,
                    Some(Err(Interrupted)) => {}
                    None => break refuse(ErrorCode::InternalError, BUG),
                }
            },
        };
        self.outbox.send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        })
    }

    fn notification(&mut self, notification: Notification) -> io::Result<()> {
        let Phase::Serving(client) = &self.phase else { return Ok(()) };
        let Notification { method, params } = notification;
        let project = &mut self.project;
        let outcome = match method.as_str() {
            "initialized" if client.watches_files => {
                self.ask("client/registerCapability", capabilities::watch_registration())?;
                Ok(())
            }
            "initialized" => Ok(()),
            "textDocument/didOpen" => parse::<DidOpenTextDocumentNotification>(params)
                .map(|it| project.open(it.text_document)),
            "textDocument/didChange" => {
                parse::<DidChangeTextDocumentNotification>(params).map(|it| project.edit(it))
            }
            "textDocument/didClose" => parse::<DidCloseTextDocumentNotification>(params)
                .map(|it| project.close(&it.text_document.uri)),
            // With such a client, a save is when changes by other programs are looked for.
            "textDocument/didSave" if !client.watches_files => {
                project.change().rescan();
                Ok(())
            }
            "workspace/didChangeWatchedFiles" => parse::<DidChangeWatchedFilesNotification>(params)
                .map(|it| {
                    let paths = it.changes.iter().filter_map(|change| uri::to_path(&change.uri));
                    paths.for_each(|path| project.change().path_changed(&path));
                }),
            "workspace/didChangeWorkspaceFolders" => {
                parse::<DidChangeWorkspaceFoldersNotification>(params).map(|it| {
                    let path = |folder: &gen_lsp_types::WorkspaceFolder| uri::to_path(&folder.uri);
                    let (removed, added) = (it.event.removed.iter(), it.event.added.iter());
                    removed.filter_map(path).for_each(|it| project.change().remove_root(&it));
                    added.filter_map(path).for_each(|it| project.change().add_root(&it));
                })
            }
            _ => return Ok(()),
        };
        self.chore = Chore::Publish;
        let Err(error) = outcome else { return Ok(()) };
        let message = format!("`{method}` was ignored: {error}");
        self.outbox.notify::<LogMessageNotification>(LogMessageParams {
            kind: MessageType::Error,
            message,
        })
    }
}

fn parse<N: gen_lsp_types::Notification>(params: Value) -> serde_json::Result<N::Params> {
    serde_json::from_value(params)
}

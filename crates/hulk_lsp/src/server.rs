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
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use crate::capabilities::{self, Client};
use crate::project::Project;
use crate::published::Published;
use crate::requests::{self, APPLY_EDIT_COMMAND, Refusal};
use crate::transport::{Inbox, Incoming, Outbox};
use crate::{Ending, uri};

/// After so long without a message the user has paused, and does not feel a new database.
const IDLE: Duration = Duration::from_secs(2);
const BUG: &str = "a bug in `hulk` stopped this; please report it with the server's log";

enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// What there is to do when no message is waiting.
#[derive(Clone, Copy)]
enum Chore {
    Publish,
    UseIdleTime,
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
                Chore::UseIdleTime => IDLE,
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
            self.project.restart();
            self.published.forget_files();
        }
        outcome
    }

    fn do_chore(&mut self) -> io::Result<()> {
        match std::mem::replace(&mut self.chore, Chore::Nothing) {
            Chore::Publish => return self.publish(),
            Chore::UseIdleTime => {
                if self.guarded(|it| it.project.use_idle_time()) == Some(true) {
                    self.published.forget_files();
                }
            }
            Chore::Nothing => {}
        }
        Ok(())
    }

    fn publish(&mut self) -> io::Result<()> {
        match self.guarded(|it| it.project.publish(&mut it.published)) {
            Some(Ok(changes)) => {
                self.chore = Chore::UseIdleTime;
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
        if self.published.open_documents() > 1 {
            for method in self.project.client.refreshes.clone() {
                self.ask(method, Value::Null)?;
            }
        }
        Ok(())
    }

    /// No answer matters to the server.
    fn ask(&mut self, method: &str, params: Value) -> io::Result<()> {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        self.outbox.send(Request::new(self.requests_sent.into(), method.to_owned(), params))
    }

    fn request(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let answer = match (&self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                let client = Client::new(&params);
                for folder in &client.folders {
                    self.project.change().add_root(folder);
                }
                (self.phase, self.project.client) = (Phase::Serving, client);
                Ok(capabilities::initialize_result(&self.project.client))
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
            (_, "workspace/executeCommand") => self.execute_command(&params)?,
            _ => self.answer(&id, &method, &params),
        };
        self.outbox.send(match answer {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        })
    }

    /// Answers for the text as it was when the request was sent, whatever edits have followed.
    ///
    /// A client that promises to report changes on disk may still miss some, and an edit made for a
    /// text that is gone would damage the file. So no edit rests on the client's word.
    fn answer(&mut self, id: &RequestId, method: &str, params: &Value) -> Result<Value, Refusal> {
        // Any file may have gained a use of the name.
        let mut has_looked_at_disk = method == "textDocument/rename";
        if has_looked_at_disk {
            self.look_at_disk();
        }
        loop {
            self.project.interrupt().clear();
            if self.inbox.is_cancelled(id) {
                return refuse(ErrorCode::RequestCanceled, "the client has cancelled it");
            }
            let outcome = self.guarded(|it| {
                let mut checked = it.project.checked()?;
                let answer = requests::answer(&mut checked, method, params);
                Ok((answer, checked.has_edited_a_closed_file.get()))
            });
            match outcome {
                Some(Ok((_, true))) if !has_looked_at_disk => {
                    self.look_at_disk();
                    has_looked_at_disk = true;
                }
                Some(Ok((answer, _))) => return answer,
                Some(Err(Interrupted)) => {}
                None => return refuse(ErrorCode::InternalError, BUG),
            }
        }
    }

    fn look_at_disk(&mut self) {
        self.project.change().rescan();
        self.chore = Chore::Publish;
    }

    fn execute_command(&mut self, params: &Value) -> io::Result<Result<Value, Refusal>> {
        let (edit, revision) = (&params["arguments"][0], &params["arguments"][1]);
        if params["command"] != APPLY_EDIT_COMMAND || !edit.is_object() {
            return Ok(refuse(ErrorCode::InvalidParams, "this is no command of the server's"));
        }
        if *revision != self.project.documents().revision() {
            return Ok(refuse(ErrorCode::ContentModified, "the text has changed since the offer"));
        }
        self.ask("workspace/applyEdit", json!({ "edit": edit }))?;
        Ok(Ok(Value::Null))
    }

    fn notification(&mut self, notification: Notification) -> io::Result<()> {
        let Phase::Serving = self.phase else { return Ok(()) };
        let Notification { method, params } = notification;
        let project = &mut self.project;
        let outcome = match method.as_str() {
            "initialized" if project.client.watches_files => {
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
            // Even a client that watches files misses some, such as those outside its folders.
            "textDocument/didSave" => {
                self.look_at_disk();
                Ok(())
            }
            "workspace/didChangeWatchedFiles" => {
                match parse::<DidChangeWatchedFilesNotification>(params) {
                    Ok(it) if !project.hear(&it.changes) => return Ok(()),
                    outcome => outcome.map(drop),
                }
            }
            "workspace/didChangeWorkspaceFolders" => {
                parse::<DidChangeWorkspaceFoldersNotification>(params).map(|it| {
                    let path = |folder: &gen_lsp_types::WorkspaceFolder| uri::to_path(&folder.uri);
                    let (removed, added) = (it.event.removed.iter(), it.event.added.iter());
                    for folder in removed.filter_map(path) {
                        project.change().remove_root(&folder);
                    }
                    for folder in added.filter_map(path) {
                        project.change().add_root(&folder);
                    }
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

fn refuse(code: ErrorCode, message: &str) -> Result<Value, Refusal> {
    Err(Refusal { code, message: message.to_owned() })
}

fn parse<N: gen_lsp_types::Notification>(params: Value) -> serde_json::Result<N::Params> {
    serde_json::from_value(params)
}

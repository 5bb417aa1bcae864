//! Messages in and out. The reader of `lsp-server` gives up at the first malformed one, and
//! allocates whatever length a header claims, so the framing is read here.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use gen_lsp_types::{CancelNotification, DidChangeTextDocumentNotification, Notification};
use hulk_source::Interrupt;
use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::{Value, json};

const LENGTH_HEADER: &str = "content-length:";
/// The largest source file, with room for its escapes.
const LONGEST_MESSAGE: u64 = 512 << 20;

pub(crate) enum Incoming {
    Message(Message),
    Malformed(Malformed),
    End,
}

pub(crate) struct Malformed {
    /// Null if it cannot be told.
    id: Value,
    code: ErrorCode,
    reason: String,
}

pub(crate) struct Inbox {
    receiver: Receiver<Incoming>,
    /// Taken from the receiver while looking ahead.
    waiting: VecDeque<Incoming>,
}

impl Inbox {
    /// Starts the thread that reads. It raises `interrupt` at each edit.
    pub(crate) fn new(mut input: impl BufRead + Send + 'static, interrupt: Interrupt) -> Inbox {
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(incoming)) = read(&mut input) {
                let is_edit = matches!(&incoming, Incoming::Message(Message::Notification(it))
                    if it.method == DidChangeTextDocumentNotification::METHOD.as_str());
                if sender.send(incoming).is_err() {
                    break;
                }
                // After sending, so that whoever is interrupted finds the reason.
                if is_edit {
                    interrupt.raise();
                }
            }
        });
        Inbox { receiver, waiting: VecDeque::new() }
    }

    /// `None` if nothing comes in time.
    pub(crate) fn next(&mut self, patience: Duration) -> Option<Incoming> {
        self.waiting.pop_front().or_else(|| match self.receiver.recv_timeout(patience) {
            Ok(incoming) => Some(incoming),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Incoming::End),
        })
    }

    /// Whether a message that has already come withdraws this request.
    pub(crate) fn is_cancelled(&mut self, id: &RequestId) -> bool {
        self.waiting.extend(self.receiver.try_iter());
        let id = json!(id);
        self.waiting.iter().any(|incoming| {
            matches!(incoming, Incoming::Message(Message::Notification(it))
                if it.method == CancelNotification::METHOD.as_str() && it.params["id"] == id)
        })
    }
}

/// `None` at the end of the input.
fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a message without a proper length, the next header follows its text on one line.
        match line.rsplit_once(LENGTH_HEADER) {
            Some((_, number)) => length = number.trim().parse::<u64>().ok(),
            None if line.trim().is_empty() => break,
            None => {}
        }
    }
    let malformed = |id, code, reason| Incoming::Malformed(Malformed { id, code, reason });
    let Some(length) = length.filter(|length| *length <= LONGEST_MESSAGE) else {
        let reason = "the message has no valid Content-Length".to_owned();
        return Ok(Some(malformed(Value::Null, ErrorCode::ParseError, reason)));
    };
    let mut text = Vec::new();
    input.take(length).read_to_end(&mut text)?;
    replace_lone_surrogates(&mut text);
    let value: Value = match serde_json::from_slice(&text) {
        Ok(value) => value,
        Err(error) => {
            return Ok(Some(malformed(Value::Null, ErrorCode::ParseError, error.to_string())));
        }
    };
    let id = value["id"].clone();
    Ok(Some(match serde_json::from_value(value) {
        // A request whose id is of no valid kind passes for a notification.
        Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => {
            Incoming::Message(message)
        }
        _ => malformed(id, ErrorCode::InvalidRequest, "this is no valid request".to_owned()),
    }))
}

/// An editor can hold half an emoji, which no Rust string can. Dropping that edit would put every
/// later one in the wrong place, so the half becomes U+FFFD, which is as long.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit_at = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(br"\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(distance) = json.iter().skip(at).position(|&byte| byte == b'\\') {
        at += distance;
        match (unit_at(json, at), unit_at(json, at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => at += 6,
            (Some(0xD800..=0xDFFF), _) => json[at + 2..at + 6].copy_from_slice(b"FFFD"),
            _ => {}
        }
        at += 2;
    }
}

pub(crate) struct Outbox<'a>(pub(crate) &'a mut dyn Write);

impl Outbox<'_> {
    pub(crate) fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.0)
    }

    pub(crate) fn notify<N: Notification>(&mut self, params: N::Params) -> io::Result<()> {
        self.send(lsp_server::Notification::new(N::METHOD.as_str().to_owned(), params))
    }

    /// By hand, since a `Response` cannot have a null id.
    pub(crate) fn reject(&mut self, Malformed { id, code, reason }: Malformed) -> io::Result<()> {
        let error = json!({ "code": code as i32, "message": reason });
        let text = json!({ "jsonrpc": "2.0", "id": id, "error": error }).to_string();
        write!(self.0, "Content-Length: {}\r\n\r\n{text}", text.len())?;
        self.0.flush()
    }
}

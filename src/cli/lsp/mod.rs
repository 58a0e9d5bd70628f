//! `--lsp`: the language server protocol, on standard input and output. The answers come from `editor`.
//!
//! One thread reads messages, so that this one can see whether more are waiting. Diagnostics are published
//! only when none is, and so a burst of keystrokes costs one analysis.

mod diagnostics;
mod documents;
mod positions;
mod requests;
mod uri;

use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use self::diagnostics::Publisher;
use self::documents::Documents;
use self::requests::Refusal;
use super::disk::Disk;
use super::status::{self, Outcome, Status};

pub fn run() -> Outcome {
    let inbox = start_reading();
    let mut server = Server {
        documents: Documents::new(&Disk),
        publisher: Publisher::default(),
        phase: Phase::Starting,
    };
    while let Some(message) = server.next_message(&inbox) {
        match message {
            Message::Request(request) => send(server.respond(request)),
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => server.note(&notification),
            Message::Response(_) => {}
        }
    }
    // The protocol asks for status 1 if the end comes without warning.
    Ok(if server.phase == Phase::ShutDown { Status::Done } else { Status::No })
}

fn start_reading() -> Receiver<Message> {
    let (sender, inbox) = mpsc::channel();
    thread::spawn(move || {
        loop {
            match Message::read(&mut io::stdin().lock()) {
                Ok(Some(message)) => {
                    // It fails only while the server ends.
                    let _ = sender.send(message);
                }
                Err(error) if error.kind() == io::ErrorKind::InvalidData => {
                    status::say("letc: a message is malformed, and is passed over");
                }
                _ => return,
            }
        }
    });
    inbox
}

/// If the editor has gone, so has the input, and the server ends for that.
fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

struct Server {
    documents: Documents<'static>,
    publisher: Publisher,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

impl Server {
    fn next_message(&mut self, inbox: &Receiver<Message>) -> Option<Message> {
        if let Ok(message) = inbox.try_recv() {
            return Some(message);
        }
        self.publish();
        inbox.recv().ok()
    }

    fn publish(&mut self) {
        for params in surviving(|| self.publisher.news(&mut self.documents)).unwrap_or_default() {
            send(Notification::new("textDocument/publishDiagnostics".into(), params));
        }
    }

    fn note(&mut self, Notification { method, params }: &Notification) {
        match &**method {
            _ if self.phase != Phase::Running => {}
            "textDocument/didOpen" => self.documents.open(params),
            "textDocument/didChange" => self.documents.change(params),
            "textDocument/didClose" => self.documents.close(params),
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => {
                self.documents.forget_analyses()
            }
            _ => {}
        }
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        // An answer is about the same text as the diagnostics before it. Completion analyses a text of
        // its own, and the user is waiting for it, so it goes first.
        if method != "textDocument/completion" {
            self.publish();
        }
        match self.answer(&method, &params) {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal { code, why }) => Response::new_err(id, code as i32, why),
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                self.documents.set_roots(params);
                let about = json!({ "name": "letc", "version": env!("CARGO_PKG_VERSION") });
                Ok(json!({ "capabilities": requests::capabilities(), "serverInfo": about }))
            }
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server is shut down"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                surviving(|| requests::answer(method, params, &self.documents)).unwrap_or(Err(
                    Refusal::new(ErrorCode::InternalError, "letc has found a fault in itself"),
                ))
            }
        }
    }
}

/// A fault in letc costs the user one answer, and not the session. Its report goes to standard error.
fn surviving<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}

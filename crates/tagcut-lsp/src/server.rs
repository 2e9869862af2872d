//! Takes each message of an editor in turn.

use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};
use tagcut_project::internal::{Disk, FileSource, Settings};

use crate::desk::Desk;
use crate::disk::Lookout;
use crate::features::{self, Question};
use crate::inbox::{Event, Inbox};
use crate::project::Overtaken;
use crate::projects::Projects;
use crate::protocol::{Abilities, DocumentParams, introduction};
use crate::publish::Published;
use crate::uri;

const FAULT: &str = "tagcut has a fault, which its standard error describes";

/// How a conversation with an editor ended.
#[derive(Debug, PartialEq, Eq)]
pub enum Ending {
    /// The editor sent `shutdown` first.
    Orderly,
    /// It did not.
    Abrupt,
}

/// Serves one editor until it says `exit`, or its input ends.
pub fn run(
    settings: Settings,
    input: impl Read + Send + 'static,
    mut output: impl Write,
) -> io::Result<Ending> {
    let inbox = Inbox::reading(input)?;
    let Some(initialize) = await_initialize(&inbox, &mut output)? else {
        return Ok(Ending::Abrupt);
    };
    let mut server = Server::new(settings, &initialize.params, &inbox, &mut output)?;
    server.send(Response::new_ok(initialize.id, introduction()))?;
    loop {
        match inbox.next() {
            Event::InputEnded => break,
            Event::Message(Message::Notification(it)) if it.method == "exit" => break,
            Event::Message(Message::Notification(it)) => server.take_note(it)?,
            Event::Message(Message::Request(request)) => server.respond(request)?,
            Event::Message(Message::Response(_)) => {}
            Event::Malformed(reason) => server.log(&format!("a message is malformed: {reason}"))?,
            Event::ChangedOnDisk(paths) => server.follow_disk(&paths),
        }
        if !server.is_shut_down && !inbox.has_change() {
            server.catch_up(&|| inbox.has_change())?;
        }
    }
    Ok(if server.is_shut_down {
        Ending::Orderly
    } else {
        Ending::Abrupt
    })
}

fn await_initialize(inbox: &Inbox, output: &mut impl Write) -> io::Result<Option<Request>> {
    loop {
        match inbox.next() {
            Event::InputEnded => return Ok(None),
            Event::Message(Message::Notification(it)) if it.method == "exit" => return Ok(None),
            Event::Message(Message::Request(it)) if it.method == "initialize" => {
                return Ok(Some(it));
            }
            Event::Message(Message::Request(it)) => {
                let code = ErrorCode::ServerNotInitialized;
                Message::from(refusal(it.id, code, "send `initialize` first")).write(output)?;
            }
            _ => {}
        }
    }
}

struct Server<'a> {
    inbox: &'a Inbox,
    output: &'a mut dyn Write,
    abilities: Abilities,
    desk: Desk,
    projects: Projects,
    lookout: Lookout,
    published: Published,
    /// Whether something has changed since the projects were analyzed.
    is_stale: bool,
    /// Whether the editor has yet to hear of the latest analyses.
    has_news: bool,
    are_hints_stale: bool,
    requests_sent: i32,
    is_shut_down: bool,
}

impl<'a> Server<'a> {
    fn new(
        mut settings: Settings,
        initialize: &Value,
        inbox: &'a Inbox,
        output: &'a mut dyn Write,
    ) -> io::Result<Self> {
        // The paths of the command line start from the current folder, and not from the editor's.
        let here = Disk::here();
        settings.config = settings.config.map(|path| here.folder().join(path));
        let mut folders = folders_in(&initialize["workspaceFolders"]);
        if folders.is_empty() {
            folders.extend(initialize["rootUri"].as_str().and_then(uri::to_path));
        }
        let root = folders.first().map_or(here.folder(), PathBuf::as_path);
        let desk = Desk::new(root.to_owned());
        Ok(Self {
            inbox,
            output,
            abilities: Abilities::of(initialize),
            lookout: Lookout::start(desk.disk.clone(), inbox.sender())?,
            desk,
            projects: Projects::new(settings, folders),
            published: Published::default(),
            is_stale: true,
            has_news: false,
            are_hints_stale: false,
            requests_sent: 0,
            is_shut_down: false,
        })
    }

    fn take_note(&mut self, notification: Notification) -> io::Result<()> {
        let Notification { method, params } = notification;
        match method.as_str() {
            "workspace/didChangeWatchedFiles" => self.follow_disk(&self.desk.disk.changed_paths()),
            "workspace/didChangeWorkspaceFolders" => {
                let removed = folders_in(&params["event"]["removed"]);
                let folders = &mut self.projects.folders;
                folders.retain(|folder| !removed.contains(folder));
                folders.extend(folders_in(&params["event"]["added"]));
                self.is_stale = true;
            }
            _ if method.starts_with("textDocument/did") => match serde_json::from_value(params) {
                Ok(params) => self.follow_document(&method, params),
                Err(error) => self.log(&format!("`{method}` is malformed: {error}"))?,
            },
            _ => {}
        }
        Ok(())
    }

    fn follow_document(&mut self, method: &str, params: DocumentParams) {
        let document = params.text_document;
        if method == "textDocument/didChange" {
            let changes = params.content_changes;
            if let Some(file) = self.desk.change(&document.uri, document.version, changes) {
                for project in self.projects.iter_mut() {
                    project.note_edit(&file);
                }
                self.is_stale = true;
            }
            return;
        }
        self.published.doubt(&document.uri);
        match (method, document.text) {
            ("textDocument/didOpen", Some(text)) => {
                self.desk.open(document.uri, document.version, text);
            }
            ("textDocument/didClose", _) => self.desk.close(&document.uri),
            ("textDocument/didSave", _) => {
                let file = self.desk.file_at(&document.uri);
                for project in self.projects.iter_mut() {
                    project.note_save(&file);
                }
            }
            _ => {}
        }
        // The watcher may not have seen yet what the editor has just written.
        self.follow_disk(&self.desk.disk.changed_paths());
    }

    fn follow_disk(&mut self, changed: &[PathBuf]) {
        if !changed.is_empty() {
            self.desk.disk.forget(changed);
        }
        for project in self.projects.iter_mut() {
            project.note_any_change();
        }
        self.is_stale = true;
    }

    /// Analyzes what has changed, and publishes it unless there is a newer text by then.
    fn catch_up(&mut self, is_overtaken: &dyn Fn() -> bool) -> io::Result<()> {
        // Freeing these takes a while, so it comes after publishing.
        let mut replaced = Vec::new();
        if self.is_stale {
            let refresh = || self.projects.refresh(&self.desk, is_overtaken);
            match catch_unwind(AssertUnwindSafe(refresh)) {
                Ok(Ok(analyses)) => replaced = analyses,
                Ok(Err(Overtaken)) => return Ok(()),
                Err(_) => {
                    self.projects.clear();
                    self.notify("window/showMessage", json!({ "type": 1, "message": FAULT }))?;
                }
            }
            self.is_stale = false;
            self.are_hints_stale |= !replaced.is_empty();
            self.has_news = true;
        }
        if self.has_news && !self.inbox.has_change() {
            self.has_news = false;
            self.publish()?;
        }
        self.lookout.catch_up();
        Ok(())
    }

    fn publish(&mut self) -> io::Result<()> {
        for params in self.published.update(&self.desk, &self.projects) {
            self.notify("textDocument/publishDiagnostics", params)?;
        }
        // An edit of one file can change the hints of any other.
        if std::mem::take(&mut self.are_hints_stale) && self.abilities.refreshes_hints {
            self.requests_sent = self.requests_sent.wrapping_add(1);
            let method = "workspace/inlayHint/refresh".to_owned();
            self.send(Request::new(self.requests_sent.into(), method, ()))?;
        }
        Ok(())
    }

    fn respond(&mut self, request: Request) -> io::Result<()> {
        let Request { id, method, params } = request;
        if self.is_shut_down || method == "initialize" {
            let reason = format!("it is too late for `{method}`");
            return self.send(refusal(id, ErrorCode::InvalidRequest, &reason));
        }
        if method == "shutdown" {
            self.is_shut_down = true;
            return self.send(Response::new_ok(id, ()));
        }
        let Some(feature) = features::find(&method) else {
            let reason = format!("tagcut does not answer `{method}`");
            return self.send(refusal(id, ErrorCode::MethodNotFound, &reason));
        };
        let params: DocumentParams = match serde_json::from_value(params) {
            Ok(params) => params,
            Err(error) => {
                return self.send(refusal(id, ErrorCode::InvalidParams, &error.to_string()));
            }
        };

        let inbox = self.inbox;
        let is_unwanted = || inbox.has_cancelled(&id) || (feature.expires && inbox.has_change());
        if !is_unwanted() {
            self.catch_up(&is_unwanted)?;
        }
        let answer = || {
            let (desk, projects) = (&self.desk, &self.projects);
            let question = Question::new(desk, projects, &params, self.abilities, &is_unwanted)?;
            (feature.answer)(&question)
        };
        let answer = (!is_unwanted()).then(|| catch_unwind(AssertUnwindSafe(answer)));
        let response = match answer {
            Some(Err(_)) => refusal(id, ErrorCode::InternalError, FAULT),
            Some(Ok(answer)) if !is_unwanted() => Response::new_ok(id, answer),
            _ if inbox.has_cancelled(&id) => refusal(id, ErrorCode::RequestCanceled, "cancelled"),
            _ => refusal(id, ErrorCode::ContentModified, "the text has changed"),
        };
        self.send(response)
    }

    fn log(&mut self, message: &str) -> io::Result<()> {
        self.notify(
            "window/logMessage",
            json!({ "type": 1, "message": message }),
        )
    }

    fn notify(&mut self, method: &str, params: Value) -> io::Result<()> {
        let method = method.to_owned();
        self.send(Notification { method, params })
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

fn refusal(id: RequestId, code: ErrorCode, reason: &str) -> Response {
    Response::new_err(id, code as i32, reason.to_owned())
}

fn folders_in(list: &Value) -> Vec<PathBuf> {
    let folders = list.as_array().into_iter().flatten();
    let uris = folders.filter_map(|folder| folder["uri"].as_str());
    uris.filter_map(uri::to_path).collect()
}

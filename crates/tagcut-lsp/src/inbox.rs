//! The events that wait for the server. A look ahead at them tells which work is no longer wanted.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::io::{BufReader, Read};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use lsp_server::{Message, RequestId};

use crate::transport;

pub(crate) enum Event {
    Message(Message),
    /// With the reason.
    Malformed(String),
    ChangedOnDisk(Vec<PathBuf>),
    InputEnded,
}

pub(crate) struct Inbox {
    sender: Sender<Event>,
    receiver: Receiver<Event>,
    seen: RefCell<VecDeque<Event>>,
}

impl Inbox {
    pub(crate) fn reading(input: impl Read + Send + 'static) -> std::io::Result<Self> {
        let (sender, receiver) = mpsc::channel();
        let for_messages = sender.clone();
        thread::Builder::new().spawn(move || forward(input, &for_messages))?;
        Ok(Self {
            sender,
            receiver,
            seen: RefCell::default(),
        })
    }

    pub(crate) fn sender(&self) -> Sender<Event> {
        self.sender.clone()
    }

    /// Waits for the next event.
    pub(crate) fn next(&self) -> Event {
        let seen = self.seen.borrow_mut().pop_front();
        seen.unwrap_or_else(|| self.receiver.recv().unwrap_or(Event::InputEnded))
    }

    /// Whether some text is already newer than the one that is being worked on.
    pub(crate) fn has_change(&self) -> bool {
        self.has(|event| match event {
            Event::Message(Message::Notification(it)) => matches!(
                it.method.as_str(),
                "textDocument/didOpen" | "textDocument/didChange" | "textDocument/didClose"
            ),
            Event::ChangedOnDisk(_) => true,
            _ => false,
        })
    }

    pub(crate) fn has_cancelled(&self, id: &RequestId) -> bool {
        let id = serde_json::json!(id);
        self.has(|event| match event {
            Event::Message(Message::Notification(it)) => {
                it.method == "$/cancelRequest" && it.params["id"] == id
            }
            _ => false,
        })
    }

    fn has(&self, is_wanted: impl Fn(&Event) -> bool) -> bool {
        let mut seen = self.seen.borrow_mut();
        seen.extend(self.receiver.try_iter());
        seen.iter().any(is_wanted)
    }
}

fn forward(input: impl Read, sender: &Sender<Event>) {
    let mut input = BufReader::new(input);
    while let Some(message) = transport::read(&mut input) {
        let event = match message {
            Ok(message) => Event::Message(message),
            Err(error) => Event::Malformed(error.to_string()),
        };
        if sender.send(event).is_err() {
            return;
        }
    }
    let _ = sender.send(Event::InputEnded);
}

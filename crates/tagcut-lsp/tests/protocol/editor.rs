//! A small editor. It counts positions by itself, so that the server's are checked against others.

use std::collections::BTreeMap;
use std::io::{BufReader, PipeWriter, Write, pipe};
use std::sync::mpsc::{self, Receiver};
use std::thread::{self, JoinHandle};
use std::time::Duration;
use std::{fs, path::PathBuf};

use lsp_server::{Message, Response};
use serde_json::{Value, json};
use tagcut_lsp::internal::{Ending, run};
use tagcut_project::internal::Settings;
use tempfile::TempDir;

/// Only so that a server which hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub(crate) struct Editor {
    folder: TempDir,
    input: PipeWriter,
    messages: Receiver<Message>,
    server: JoinHandle<Ending>,
    buffers: BTreeMap<String, String>,
    /// The version of the latest edit, and the ID of the latest request.
    pub counter: i32,
    /// The parameters of every `publishDiagnostics`.
    pub published: Vec<Value>,
}

impl Editor {
    pub(crate) fn start(files: &[(&str, &str)]) -> Self {
        Self::start_with(Settings::default(), files)
    }

    pub(crate) fn start_with(settings: Settings, files: &[(&str, &str)]) -> Self {
        let (from_editor, input) = pipe().unwrap();
        let (from_server, output) = pipe().unwrap();
        let (sender, messages) = mpsc::channel();
        thread::spawn(move || {
            let mut from_server = BufReader::new(from_server);
            while let Some(message) = Message::read(&mut from_server).unwrap() {
                let _ = sender.send(message);
            }
        });
        let mut editor = Self {
            folder: tempfile::Builder::new().prefix("a b").tempdir().unwrap(),
            input,
            messages,
            server: thread::spawn(|| run(settings, from_editor, output).unwrap_or(Ending::Abrupt)),
            buffers: BTreeMap::new(),
            counter: 0,
            published: Vec::new(),
        };
        for (name, text) in files {
            editor.write(name, text);
        }
        let params = json!({ "rootUri": editor.uri(""), "capabilities": {} });
        editor.request("initialize", params);
        editor.notify("initialized", json!({}));
        editor
    }

    pub(crate) fn exit(mut self) -> Ending {
        self.notify("exit", Value::Null);
        self.server.join().unwrap()
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.to_owned();
        }
        let path = self.path(name).display().to_string().replace('\\', "/");
        format!(
            "file:///{}",
            path.trim_start_matches('/').replace(' ', "%20")
        )
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    pub(crate) fn text(&self, name: &str) -> String {
        let saved = || {
            fs::read_to_string(self.path(name))
                .unwrap()
                .replace('\u{feff}', "")
        };
        self.buffers.get(name).cloned().unwrap_or_else(saved)
    }

    pub(crate) fn open(&mut self, name: &str) {
        self.open_with(name, &self.text(name));
    }

    pub(crate) fn open_with(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), text.to_owned());
        let document = json!({ "uri": self.uri(name), "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub(crate) fn save(&mut self, name: &str) {
        self.write(name, &self.text(name));
        self.notify("textDocument/didSave", self.about(name));
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", self.about(name));
    }

    /// Replaces the first `old`, in a file that is opened if need be.
    pub(crate) fn replace(&mut self, name: &str, old: &str, new: &str) {
        let text = self.text(name);
        let start = text.find(old).unwrap();
        let (start, end) = (position(&text, start), position(&text, start + old.len()));
        self.edit(name, &json!({ "start": start, "end": end }), new);
    }

    fn edit(&mut self, name: &str, range: &Value, new: &str) {
        if !self.buffers.contains_key(name) {
            self.open(name);
        }
        let text = self.buffers.get_mut(name).unwrap();
        text.replace_range(
            offset(text, &range["start"])..offset(text, &range["end"]),
            new,
        );
        self.counter += 1;
        let params = json!({
            "textDocument": { "uri": self.uri(name), "version": self.counter },
            "contentChanges": [{ "range": range, "text": new }],
        });
        self.notify("textDocument/didChange", params);
    }

    pub(crate) fn apply(&mut self, action: &Value) {
        for (uri, edits) in action["edit"]["changes"].as_object().unwrap() {
            let name = self.name_of(uri);
            let text = self.text(&name);
            let mut edits = edits.as_array().unwrap().clone();
            edits.sort_by_key(|edit| offset(&text, &edit["range"]["start"]));
            for edit in edits.iter().rev() {
                self.edit(&name, &edit["range"], edit["newText"].as_str().unwrap());
            }
        }
    }

    /// Asks about a place in a file: some of its text, in which `|` is the cursor.
    pub(crate) fn ask(&mut self, method: &str, name: &str, place: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&place.replace('|', "")).unwrap();
        let cursor = position(&text, start + place.find('|').unwrap());
        let mut params = self.about(name);
        params["range"] = json!({ "start": cursor, "end": cursor });
        params["position"] = cursor;
        if method == "inlayHint" {
            params["range"]["end"] = position(&text, text.len());
        }
        self.request(&format!("textDocument/{method}"), params)
    }

    pub(crate) fn hover(&mut self, name: &str, place: &str) -> String {
        let hover = self.ask("hover", name, place);
        hover["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// Each as `file: CODE at text`, once the server has caught up.
    pub(crate) fn diagnostics(&mut self) -> Vec<String> {
        self.request("textDocument/documentSymbol", self.about("none"));
        let mut lines = Vec::new();
        for (name, diagnostic) in self.shown() {
            let code = diagnostic["code"].as_str().unwrap_or_default();
            let text = self.slice(&name, &diagnostic["range"]);
            lines.push(format!("{name}: {code} at {text}"));
        }
        lines
    }

    /// Each diagnostic that an editor would be showing, with its file.
    pub(crate) fn shown(&self) -> Vec<(String, Value)> {
        let mut latest = BTreeMap::new();
        for params in &self.published {
            latest.insert(params["uri"].as_str().unwrap(), &params["diagnostics"]);
        }
        let mut shown = Vec::new();
        for (uri, diagnostics) in latest {
            for diagnostic in diagnostics.as_array().unwrap() {
                shown.push((self.name_of(uri), diagnostic.clone()));
            }
        }
        shown
    }

    /// Sends nothing, so it is for the server to notice a change.
    pub(crate) fn await_codes(&mut self, codes: &[&str]) {
        while !self.shown().iter().map(|(_, it)| &it["code"]).eq(codes) {
            self.receive();
        }
    }

    pub(crate) fn name_of(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap_or(uri).to_owned()
    }

    pub(crate) fn slice(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].to_owned()
    }

    pub(crate) fn about(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        self.try_request(method, params).unwrap()
    }

    /// The error is the protocol's code.
    pub(crate) fn try_request(&mut self, method: &str, params: Value) -> Result<Value, i32> {
        self.counter += 1;
        let request = json!({ "id": self.counter, "method": method, "params": params });
        self.send(&request.to_string());
        loop {
            if let Some(response) = self.receive() {
                assert_eq!(response.id, self.counter.into());
                return response.response_result.map_err(|error| error.code);
            }
        }
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "method": method, "params": params }).to_string());
    }

    pub(crate) fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub(crate) fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.write_all(bytes).unwrap();
    }

    fn receive(&mut self) -> Option<Response> {
        match self.messages.recv_timeout(PATIENCE).unwrap() {
            Message::Response(response) => return Some(response),
            Message::Notification(it) if it.method == "textDocument/publishDiagnostics" => {
                self.published.push(it.params);
            }
            // The server shows a message only after a panic.
            Message::Notification(it) => assert_ne!(it.method, "window/showMessage"),
            Message::Request(_) => {}
        }
        None
    }
}

pub(crate) fn position(text: &str, offset: usize) -> Value {
    let lines: Vec<_> = text[..offset].split('\n').collect();
    let character = lines[lines.len() - 1].encode_utf16().count();
    json!({ "line": lines.len() - 1, "character": character })
}

fn offset(text: &str, wanted: &Value) -> usize {
    let line = wanted["line"].as_u64().unwrap() as usize;
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let mut offsets = (start..=text.len()).filter(|&it| text.is_char_boundary(it));
    offsets.find(|&it| position(text, it) == *wanted).unwrap()
}

/// One member of each object in a list.
pub(crate) fn each<'a>(list: &'a Value, member: &str) -> Vec<&'a str> {
    let items = list.as_array().unwrap().iter();
    items.map(|item| item[member].as_str().unwrap()).collect()
}

//! A config may name a server. The one here is a mock on loopback, which counts its connections.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use serde_json::json;
use tagcut_project::internal::Settings;

use crate::{CATALOG, Editor, STOCK, YAML};

/// A project whose subgraph `stock` is behind a mock that answers with this status.
fn with_a_server(may_fetch: bool, status: u16) -> (Editor, Arc<AtomicUsize>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/one", listener.local_addr().unwrap());
    let connections = Arc::new(AtomicUsize::new(0));
    let counter = connections.clone();
    thread::spawn(move || {
        for stream in listener.incoming() {
            counter.fetch_add(1, Ordering::SeqCst);
            answer(&stream.unwrap(), status);
        }
    });
    let yaml = YAML.replace("file: stock.graphql", &format!("subgraph_url: \"{url}\""));
    let settings = Settings {
        may_fetch,
        ..Settings::default()
    };
    let files = [("supergraph.yaml", &*yaml), ("catalog.graphql", CATALOG)];
    (Editor::start_with(settings, &files), connections)
}

fn answer(mut stream: &TcpStream, status: u16) {
    let mut request = BufReader::new(stream);
    let mut length = 0;
    let lines = request.by_ref().lines().map(Result::unwrap);
    for line in lines.take_while(|line| !line.is_empty()) {
        if let Some(number) = line.to_lowercase().strip_prefix("content-length:") {
            length = number.trim().parse().unwrap();
        }
    }
    request.read_exact(&mut vec![0; length]).unwrap();
    let body = json!({ "data": { "_service": { "sdl": STOCK } } }).to_string();
    let head = format!("HTTP/1.1 {status} -\r\nContent-Length: {}", body.len());
    write!(stream, "{head}\r\nConnection: close\r\n\r\n{body}").unwrap();
}

fn type_a_little(editor: &mut Editor) {
    for _ in 0..3 {
        editor.replace("catalog.graphql", "LARGE", "LARGE ");
        editor.diagnostics();
        editor.save("catalog.graphql");
    }
}

#[test]
fn nothing_is_sent_unless_the_server_was_started_with_fetching_on() {
    let (mut editor, connections) = with_a_server(false, 200);
    // A workspace's own settings can reach the server this way.
    let settings = json!({ "settings": { "tagcut": { "fetch": true } } });
    editor.notify("workspace/didChangeConfiguration", settings);
    editor.open("supergraph.yaml");
    editor.save("supergraph.yaml");
    type_a_little(&mut editor);
    let found = editor.diagnostics();
    assert!(
        found[0].starts_with("supergraph.yaml: FETCHING_IS_OFF"),
        "{found:?}"
    );
    assert!(
        editor
            .hover("catalog.graphql", "|LARGE")
            .contains("Size.LARGE")
    );
    assert_eq!(connections.load(Ordering::SeqCst), 0);
}

#[test]
fn a_server_is_asked_once_whether_it_answers_or_fails() {
    for (status, diagnostics) in [(200, 0), (503, 1)] {
        let (mut editor, connections) = with_a_server(true, status);
        type_a_little(&mut editor);
        assert_eq!(editor.diagnostics().len(), diagnostics);
        assert_eq!(connections.load(Ordering::SeqCst), 1);
        editor.save("supergraph.yaml");
        editor.diagnostics();
        assert_eq!(connections.load(Ordering::SeqCst), 2);
    }
}

#[test]
fn a_url_is_not_fetched_while_it_is_typed() {
    let (mut editor, connections) = with_a_server(true, 200);
    editor.diagnostics();
    editor.replace("supergraph.yaml", "/one", "/two");
    assert!(editor.diagnostics()[0].contains("FETCHING_IS_OFF"));
    assert_eq!(connections.load(Ordering::SeqCst), 1);
    editor.save("supergraph.yaml");
    assert_eq!(editor.diagnostics().len(), 0);
    assert_eq!(connections.load(Ordering::SeqCst), 2);
}

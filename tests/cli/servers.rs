//! Schemas that are read from servers, which each test starts on the loopback.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::{Arc, Barrier, Mutex};

use serde_json::{Value, json};
use tagcut_project::internal::{Answers, Disk, Failure, Settings, Workspace};

use crate::{Folder, PUBLIC, SCHEMA, run};

struct Server {
    url: String,
    /// Each with its head and its body.
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// `respond` gives all the bytes of a response.
    fn start(respond: impl Fn(&str) -> String + Send + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("http://{}/graphql", listener.local_addr().unwrap());
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = requests.clone();
        std::thread::spawn(move || {
            for mut stream in listener.incoming().flatten() {
                let request = read_request(&stream);
                log.lock().unwrap().push(request.clone());
                let _ = stream.write_all(respond(&request).as_bytes());
            }
        });
        Self { url, requests }
    }

    fn of_subgraph(sdl: &'static str) -> Self {
        Self::start(move |_| service(sdl))
    }

    fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

fn read_request(stream: &TcpStream) -> String {
    let mut reader = BufReader::new(stream);
    let mut request = String::new();
    while !request.ends_with("\r\n\r\n") && reader.read_line(&mut request).unwrap() > 0 {}
    let length = request
        .lines()
        .find_map(|it| it.strip_prefix("content-length: "));
    let mut body = reader.take(length.unwrap().parse().unwrap());
    body.read_to_string(&mut request).unwrap();
    request
}

fn response(status: u16, body: &Value) -> String {
    let body = body.to_string();
    format!(
        "HTTP/1.1 {status} -\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    )
}

fn service(sdl: &str) -> String {
    response(200, &json!({ "data": { "_service": { "sdl": sdl } } }))
}

fn refusal(status: u16, message: &str) -> String {
    response(status, &json!({ "errors": [{ "message": message }] }))
}

/// Of a server whose introspection has deprecated arguments, and no other newer field.
fn introspection(field: &str, arguments: &[&str]) -> String {
    let string = json!({ "kind": "SCALAR", "name": "String" });
    let arguments = arguments
        .iter()
        .map(|name| json!({ "name": name, "type": string }));
    let field = json!({ "name": field, "args": arguments.collect::<Vec<_>>(), "type": string });
    let is_deprecated = json!({ "name": "isDeprecated", "type": string });
    let types = json!([
        { "kind": "OBJECT", "name": "Query", "fields": [field] },
        { "kind": "OBJECT", "name": "__InputValue", "fields": [is_deprecated] },
    ]);
    let schema = json!({ "queryType": { "name": "Query" }, "types": types });
    response(200, &json!({ "data": { "__schema": schema } }))
}

/// All on one line, so that any diagnostic would quote the header.
fn project(servers: &[&Server]) -> Folder {
    let mut subgraphs = json!({});
    for (number, server) in servers.iter().enumerate() {
        let headers = json!({ "Authorization": "Bearer s3cret" });
        let schema = json!({ "subgraph_url": server.url, "introspection_headers": headers });
        subgraphs[format!("s{number}")] = json!({ "schema": schema });
    }
    let folder = Folder::new();
    folder.write(
        "supergraph.yaml",
        json!({ "subgraphs": subgraphs }).to_string(),
    );
    folder
}

#[test]
fn a_url_is_a_schema_with_its_tags() {
    let server = Server::of_subgraph(SCHEMA);
    let folder = Folder::new();
    let arguments = format!(
        "filter {} --exclude internal --header Key:${{env.KEY}}",
        server.url
    );
    let ran = run(folder.tagcut(&arguments).env("KEY", "k1"));
    assert_eq!(ran.output, PUBLIC, "{ran:?}");
    assert!(server.requests()[0].contains("key: k1\r\n"));
}

#[test]
fn a_header_for_one_side_of_a_diff_does_not_go_to_the_other() {
    for sides in ["URL supergraph.yaml", "supergraph.yaml URL"] {
        let [named, listed] = [SCHEMA; 2].map(Server::of_subgraph);
        let sides = sides.replace("URL", &named.url);
        project(&[&listed]).run(&format!("diff {sides} --header Key:k1"));
        assert!(named.requests()[0].contains("key: k1"), "{sides}");
        assert!(!listed.requests()[0].contains("key: k1"), "{sides}");
    }
}

#[test]
fn subgraphs_are_asked_side_by_side() {
    // Neither answers until both have been asked.
    let barrier = Arc::new(Barrier::new(2));
    let [first, second] = ["type Query { a: Int }", "type Query { b: Int }"].map(|sdl| {
        let barrier = barrier.clone();
        Server::start(move |_| {
            barrier.wait();
            service(sdl)
        })
    });
    let ran = project(&[&first, &second]).run("compose");
    ran.expect(0, &format!("url: \"{}\"", second.url));
    assert!(first.requests()[0].contains("authorization: Bearer s3cret\r\n"));
}

#[test]
fn an_older_server_loses_no_deprecated_argument() {
    let server = Server::start(|request| {
        // Like graphql-js 15.4, it does not take the argument for those of directives.
        let lacking = ["_service", "isOneOf", "specifiedBy", "locations args("];
        if lacking.iter().any(|field| request.contains(field)) {
            refusal(400, "not valid")
        } else if request.contains("args(includeDeprecated") {
            introspection("name", &["old"])
        } else {
            introspection("name", &[])
        }
    });
    let ran = Folder::new().run(&format!("filter {}", server.url));
    ran.expect(0, "name(old: String): String");
}

#[test]
fn a_passing_fault_does_not_pass_for_an_older_server() {
    let server = Server::start(|request| {
        if request.contains("_service") || request.contains("isOneOf") {
            refusal(400, "not valid")
        } else if request.contains("args(includeDeprecated") {
            refusal(200, "slow down")
        } else {
            introspection("name", &[])
        }
    });
    let ran = Folder::new().run(&format!("filter {}", server.url));
    ran.expect(2, "slow down");
}

#[test]
fn a_subgraph_that_fails_is_not_introspected_instead() {
    let server = Server::start(|request| match request.contains("_service") {
        true => refusal(200, "not now"),
        false => introspection("_service", &[]),
    });
    let ran = Folder::new().run(&format!("filter {}", server.url));
    ran.expect(2, "not now");
}

#[test]
fn every_failure_is_an_error_that_shows_no_header() {
    let elsewhere = Server::of_subgraph(SCHEMA);
    let whole = service(SCHEMA);
    let partial = json!({ "data": { "_service": { "sdl": SCHEMA } }, "errors": [{}] });
    let redirect = format!("HTTP/1.1 307 -\r\nlocation: {}\r\n\r\n", elsewhere.url);
    for (answer, cause) in [
        (refusal(401, "the token s3cret has expired"), "has expired"),
        (refusal(200, "Bearer s3cret may not"), "may not"),
        (response(503, &json!("s3cret")), "status 503"),
        (
            response(200, &json!("s3cret")),
            "not that of a GraphQL server",
        ),
        (response(200, &partial), "with the error"),
        (service(" "), "is empty"),
        (whole[..whole.len() - 9].to_owned(), "cannot read"),
        (String::new(), "cannot read"),
        (redirect, "another host"),
    ] {
        let good = Server::of_subgraph("type Query { a: Int }");
        let bad = Server::start(move |_| answer.clone());
        let ran = project(&[&good, &bad]).run("filter").expect(2, cause);
        assert!(
            ran.output.is_empty() && !ran.errors.contains("s3cret"),
            "{ran:?}"
        );
    }
    assert!(elsewhere.requests().is_empty());
}

#[test]
fn a_malformed_config_shows_no_header() {
    let toml = "[subgraphs.a]\nschema = [\"a\"]\n";
    for (name, text) in [
        (
            "a.yaml",
            "subgraphs: { a: { schema: { introspection_headers: { K: s3cret ] ".to_owned(),
        ),
        (
            "a.yaml",
            "subgraphs: { a: { schema: { introspection_header: { K: s3cret } } } }".into(),
        ),
        (
            "a.yaml",
            "subgraphs: [{ name: a, introspection: { headers: [s3cret] } }]".into(),
        ),
        ("a.toml", format!("{toml}headers = \"K: s3cret\"")),
        ("a.toml", format!("{toml}[subgraphs.a.headers]\nK = s3cret")),
    ] {
        let folder = Folder::new();
        folder.write(name, text);
        let ran = folder.run(&format!("check --offline --config {name}"));
        let ran = ran.expect(2, "INVALID_CONFIG");
        assert!(!ran.errors.contains("s3cret"), "{ran:?}");
    }
}

#[test]
fn a_replacement_and_the_config_keep_their_own_headers() {
    let [kept, replaced, mine] = [SCHEMA; 3].map(Server::of_subgraph);
    let arguments = format!("check --subgraph s1={} --header Mine:m1", mine.url);
    project(&[&kept, &replaced])
        .run(&arguments)
        .expect(0, "valid");
    assert!(replaced.requests().is_empty());
    assert!(!kept.requests()[0].contains("mine: m1"));
    assert!(mine.requests()[0].contains("mine: m1") && !mine.requests()[0].contains("s3cret"));
}

#[test]
fn either_config_can_come_on_standard_input() {
    let folder = Folder::with_schema(SCHEMA);
    let yaml = b"subgraphs: { a: { schema: { file: schema.graphql } } }";
    for config in [&yaml[..], b"schema = [\"schema.graphql\"]"] {
        let ran = folder.run_with_input("filter --config - --exclude internal", config);
        assert_eq!(ran.output, PUBLIC, "{ran:?}");
    }
}

#[test]
fn a_workspace_fetches_only_if_it_may_and_can_keep_the_answers() {
    let server = Server::of_subgraph(SCHEMA);
    let folder = project(&[&server]);
    let answers = Answers::default();
    let load = |may_fetch| {
        let settings = Settings {
            may_fetch,
            answers: Some(answers.clone()),
            ..Settings::default()
        };
        Workspace::open(settings, Arc::new(Disk::at(folder.path(""))))?.load()
    };
    let Err(Failure::CannotRun(fault)) = load(Settings::default().may_fetch) else {
        panic!("it was loaded");
    };
    assert_eq!(fault.code().name(), "FETCHING_IS_OFF");
    assert!(server.requests().is_empty());

    for may_fetch in [true, true, false] {
        load(may_fetch).unwrap();
    }
    assert_eq!(server.requests().len(), 1);
    answers.clear();
    load(true).unwrap();
    assert_eq!(server.requests().len(), 2);
}

//! Asks one server for its schema: as a subgraph, and failing that by introspection.

use serde_json::{Value, json};
use tagcut::syntax::Quoted;

use super::Server;
use super::query::{Features, has_field};
use crate::fetch::Fetch;

const MOST_BYTES: usize = 64 << 20;
const LONGEST_QUOTE: usize = 200;

enum Reply {
    /// It has `data`, and no errors.
    Whole(Value),
    /// The server did not run the query, as happens when it lacks a field. With the reason.
    Refused(String),
}

/// SDL, or the JSON of an introspection result.
pub(super) fn schema_of(server: &Server) -> Result<String, String> {
    let refusal = match ask(server, "query SubgraphIntrospectQuery { _service { sdl } }")? {
        Reply::Whole(answer) => match &answer["data"]["_service"]["sdl"] {
            Value::String(sdl) if !sdl.trim().is_empty() => return Ok(sdl.clone()),
            // A server that gives the same answer to every query.
            _ if answer["data"]["__schema"].is_object() => "it gave no `_service`".to_owned(),
            _ => return Err("its `_service.sdl` is empty".to_owned()),
        },
        Reply::Refused(reason) => reason,
    };
    let answer = introspect(server)?;
    let schema = &answer["data"]["__schema"];
    let root = schema["queryType"]["name"].as_str().unwrap_or("Query");
    // It is a subgraph after all, and introspection would lose its keys and tags.
    if has_field(schema, root, "_service") {
        return Err(refusal);
    }
    if schema["types"].as_array().is_none_or(Vec::is_empty) {
        return Err("its introspection is empty".to_owned());
    }
    Ok(answer.to_string())
}

fn introspect(server: &Server) -> Result<Value, String> {
    let first_refusal = match ask(server, &Features::ALL.query())? {
        Reply::Whole(answer) => return Ok(answer),
        Reply::Refused(reason) => reason,
    };
    let oldest = match ask(server, &Features::default().query())? {
        Reply::Whole(answer) => answer,
        Reply::Refused(reason) => return Err(reason),
    };
    // That answer says which of the newer fields the server has, and none of those may be lost.
    let listed = Features::listed_in(&oldest["data"]["__schema"]);
    let mut attempts = vec![listed, listed.essential()];
    attempts.dedup();
    attempts.retain(|features| *features != Features::default());
    for features in attempts {
        let reason = match ask(server, &features.query())? {
            Reply::Whole(answer) => return Ok(answer),
            Reply::Refused(reason) => reason,
        };
        // A gateway may refuse what its server lists. Any other fault must not shrink the schema.
        let is_of_the_query = reason == first_refusal || reason.contains("Deprecated");
        if !is_of_the_query {
            return Err(reason);
        }
    }
    Ok(oldest)
}

fn ask(server: &Server, query: &str) -> Result<Reply, String> {
    let fetch = Fetch {
        url: &server.url,
        headers: &server.headers,
        json: Some(&json!({ "query": query }).to_string()),
        most_bytes: MOST_BYTES,
    };
    let (status, body) = fetch.send_for_any_status()?;
    let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body);
    let answer: Value = serde_json::from_slice(body).unwrap_or_default();
    let is_success = (200..300).contains(&status);
    let Some(error) = answer["errors"].get(0) else {
        return match &answer["data"] {
            _ if !is_success => Err(format!("the server answered with status {status}")),
            Value::Object(_) => Ok(Reply::Whole(answer)),
            _ if body.is_empty() => Err("its answer is empty".to_owned()),
            _ => Err("its answer is not that of a GraphQL server".to_owned()),
        };
    };
    let message = quoted(error["message"].as_str().unwrap_or_default(), server);
    let reason = if is_success {
        format!("the server answered with the error {message}")
    } else {
        format!("the server answered with status {status} and the error {message}")
    };
    let has_run = answer["data"].is_object() || error["path"].get(0).is_some_and(is_asked_for);
    let is_about_the_query = is_success || matches!(status, 400 | 422);
    // Express-graphql and others report a query that is not valid as their own fault.
    let names_a_field = status == 500 && message.contains("field");
    if !has_run && (is_about_the_query || names_a_field) {
        return Ok(Reply::Refused(reason));
    }
    Err(reason)
}

/// An error's path starts at such a field only if the server has it. Some give other paths to
/// errors of validation.
fn is_asked_for(step: &Value) -> bool {
    step == "_service" || step == "__schema"
}

/// A server's words, without any part of a secret that it may repeat.
fn quoted(message: &str, server: &Server) -> String {
    let mut secrets: Vec<&str> = Vec::new();
    let query = server.url.split_once('?').map_or("", |(_, query)| query);
    let values = server.headers.iter().map(|(_, value)| value.as_str());
    for value in values.chain([query]) {
        secrets.push(value);
        let parts = value.split([' ', '=', ';', ',', '&', '"']);
        secrets.extend(parts.filter(|part| part.len() > 2));
    }
    secrets.retain(|secret| !secret.is_empty());
    secrets.sort_by_key(|secret| std::cmp::Reverse(secret.len()));
    let mut message = message.to_owned();
    for secret in secrets {
        message = message.replace(secret, "…");
    }
    Quoted(&message[..message.floor_char_boundary(LONGEST_QUOTE)]).to_string()
}

//! <https://github.com/jaydenseric/graphql-multipart-request-spec>. The form is written anew, and its
//! files are streamed.

use std::collections::HashMap;
use std::io;

use bytes::Bytes;
use http_body_util::BodyExt;
use hyper::header::{ACCEPT, CONTENT_TYPE};
use hyper::{Method, StatusCode};
use multer::{Constraints, Field, Multipart, SizeLimit};
use tagcut_enforce::{OperationKind, Request};
use tokio::sync::mpsc::Sender;
use tokio::time::{sleep, timeout};

use super::reply::Reply;
use super::{exchange, needs_a_stream};
use crate::call::Call;
use crate::generation::Limits;
use crate::http::{self, Accepted, Problem, Received};
use crate::routes::Grant;

/// From the name of each file's part to the places that it takes.
type FileMap = HashMap<String, Vec<String>>;

pub(super) async fn answer(
    call: &Call,
    grant: &Grant,
    accepted: Accepted,
    body: Received,
) -> Result<Reply, Problem> {
    let limits = &call.generation.limits;
    let mut form = open_form(call, body)?;
    let operations = text_of(&mut form, "operations", limits).await?;
    let map = text_of(&mut form, "map", limits).await?;
    let map: FileMap = serde_json::from_str(&map).map_err(|_| malformed())?;

    let mut request = Request::from_json(&operations);
    for path in map.values().flatten() {
        request = request.map(|request| request.with_file_at(path));
    }
    let checked = match call.check(&grant.audience, request) {
        Ok((_, checked)) if checked.kind() == OperationKind::Subscription => {
            return Err(needs_a_stream());
        }
        Ok((_, checked)) => checked,
        Err(refused) => return Ok(Reply::of_refusal(refused, accepted)),
    };
    if let Some(json) = call.own_answer(&checked) {
        return Ok(Reply::own(StatusCode::OK, json));
    }

    // It stays a form, so that the server's own defence against other sites still applies.
    let (sender, body) = http::channel();
    let writer = FormWriter {
        sender,
        boundary: new_boundary()?,
        limits,
    };
    let mut request = call.to_server(Method::POST, body);
    let content_type = format!("multipart/form-data; boundary={}", writer.boundary);
    request.headers_mut().insert(
        CONTENT_TYPE,
        content_type.parse().map_err(Problem::bad_gateway)?,
    );
    request.headers_mut().insert(ACCEPT, accepted.for_server());
    let exchange = async {
        let response = call.generation.upstream.send_alone(request).await?;
        exchange::screened(call, &grant.audience, &checked, response).await
    };
    let upload = async {
        writer.write_form(checked.to_json(), map, form).await?;
        sleep(limits.server_time).await;
        Err(Problem::slow_server())
    };
    tokio::select! {
        biased;
        failure = upload => failure,
        reply = exchange => reply,
    }
}

fn open_form(call: &Call, body: Received) -> Result<Multipart<'static>, Problem> {
    let limits = &call.generation.limits;
    let boundary =
        multer::parse_boundary(http::media_type(&call.head.headers).1).map_err(|_| malformed())?;
    let sizes = SizeLimit::new()
        .whole_stream(limits.upload_bytes as u64)
        .for_field("operations", limits.request_bytes as u64)
        .for_field("map", limits.request_bytes as u64);
    Ok(Multipart::with_constraints(
        body.into_data_stream(),
        boundary,
        Constraints::new().size_limit(sizes),
    ))
}

async fn text_of(
    form: &mut Multipart<'static>,
    name: &str,
    limits: &Limits,
) -> Result<String, Problem> {
    let field = from_client(form.next_field(), limits).await?;
    let field = field
        .filter(|field| field.name() == Some(name))
        .ok_or_else(malformed)?;
    String::from_utf8(from_client(field.bytes(), limits).await?.into()).map_err(|_| malformed())
}

async fn from_client<T>(
    read: impl Future<Output = multer::Result<T>>,
    limits: &Limits,
) -> Result<T, Problem> {
    match timeout(limits.client_time, read).await {
        Ok(Ok(value)) => Ok(value),
        Ok(Err(
            multer::Error::FieldSizeExceeded { .. } | multer::Error::StreamSizeExceeded { .. },
        )) => Err(Problem::too_large()),
        Ok(Err(_)) => Err(malformed()),
        Err(_) => Err(Problem::slow_client()),
    }
}

fn malformed() -> Problem {
    Problem::bad_request(
        "an upload is a form with `operations`, then `map`, then the files that it names",
    )
}

/// A client that could guess it could end its file early, and add parts that were never checked.
fn new_boundary() -> Result<String, Problem> {
    let mut bytes = [0; 16];
    aws_lc_rs::rand::fill(&mut bytes).map_err(|_| Problem::bad_answer("there is no randomness"))?;
    Ok(format!("tagcut{:032x}", u128::from_le_bytes(bytes)))
}

struct FormWriter<'a> {
    sender: Sender<io::Result<Bytes>>,
    boundary: String,
    limits: &'a Limits,
}

impl FormWriter<'_> {
    /// The parts get numbers for names, so that none can pass for `operations` or `query`.
    async fn write_form(
        self,
        operations: String,
        map: FileMap,
        mut form: Multipart<'static>,
    ) -> Result<(), Problem> {
        let mut numbers = HashMap::new();
        let mut new_map = FileMap::new();
        for (number, (name, paths)) in map.into_iter().enumerate() {
            numbers.insert(name, number);
            new_map.insert(number.to_string(), paths);
        }
        let new_map = serde_json::to_string(&new_map).unwrap_or_default();
        for (name, json) in [("operations", operations), ("map", new_map)] {
            self.send(format!("{}\r\n\r\n{json}\r\n", self.opening(name)))
                .await?;
        }
        while let Some(file) = from_client(form.next_field(), self.limits).await? {
            let number = file
                .name()
                .and_then(|name| numbers.remove(name))
                .ok_or_else(malformed)?;
            self.write_file(number, file).await?;
        }
        self.send(format!("--{}--\r\n", self.boundary)).await
    }

    async fn write_file(&self, number: usize, mut file: Field<'static>) -> Result<(), Problem> {
        let is_unsafe = |letter: char| letter.is_control() || matches!(letter, '"' | '\\');
        let name = file
            .file_name()
            .filter(|name| !name.is_empty())
            .unwrap_or("blob")
            .replace(is_unsafe, "_");
        let kind = file
            .content_type()
            .map_or("application/octet-stream", |it| it.essence_str());
        // Some servers would look for further parts inside.
        let kind = if kind.starts_with("multipart/") {
            "application/octet-stream"
        } else {
            kind
        };
        let opening = self.opening(&number.to_string());
        self.send(format!(
            "{opening}; filename=\"{name}\"\r\nContent-Type: {kind}\r\n\r\n"
        ))
        .await?;
        while let Some(chunk) = from_client(file.chunk(), self.limits).await? {
            self.send(chunk).await?;
        }
        self.send("\r\n").await
    }

    fn opening(&self, name: &str) -> String {
        format!(
            "--{}\r\nContent-Disposition: form-data; name=\"{name}\"",
            self.boundary
        )
    }

    /// A server that has stopped reading may still have an answer, so that is no error here.
    async fn send(&self, bytes: impl Into<Bytes>) -> Result<(), Problem> {
        let sent = timeout(self.limits.server_time, self.sender.send(Ok(bytes.into()))).await;
        sent.map(drop).map_err(|_| Problem::slow_server())
    }
}

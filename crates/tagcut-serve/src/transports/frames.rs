//! Splits a server's stream into its results, and frames results for a client.

use hyper::HeaderMap;
use hyper::header::HeaderValue;
use memchr::memmem;
use tagcut_enforce::internal::members;

use crate::http::{self, Framing};

pub(super) fn content_type(framing: Framing) -> HeaderValue {
    HeaderValue::from_static(match framing {
        Framing::Events => "text/event-stream; charset=utf-8",
        Framing::Payloads => "multipart/mixed; boundary=\"graphql\"; subscriptionSpec=1.0",
        Framing::Parts => "multipart/mixed; boundary=\"graphql\"",
    })
}

/// The `Accept` header for a client's own kind of stream, and then for the other kind, whose results
/// can be framed anew. Some servers know a kind only by exactly these words.
pub(super) fn offers(framing: Framing) -> [HeaderValue; 2] {
    const EVENTS: &str = "text/event-stream";
    const PAYLOADS: &str = "multipart/mixed;subscriptionSpec=\"1.0\", application/json";
    let offers = match framing {
        Framing::Events => [EVENTS, PAYLOADS],
        Framing::Payloads => [PAYLOADS, EVENTS],
        Framing::Parts => ["multipart/mixed, application/json;q=0.5", EVENTS],
    };
    offers.map(HeaderValue::from_static)
}

pub(super) fn opening(framing: Framing) -> &'static str {
    if framing == Framing::Events {
        ":\n\n"
    } else {
        "\r\n--graphql"
    }
}

pub(super) fn closing(framing: Framing) -> &'static str {
    if framing == Framing::Events {
        "event: complete\ndata:\n\n"
    } else {
        "--\r\n"
    }
}

/// Keeps an idle stream open, and finds out whether its client is still there.
pub(super) fn heartbeat(framing: Framing) -> String {
    match framing {
        Framing::Events => ":\n\n".to_owned(),
        Framing::Payloads => part("{}"),
        Framing::Parts => String::new(),
    }
}

pub(super) fn result(framing: Framing, json: &str) -> String {
    // In JSON, a line break is only ever white space.
    let json = json.replace(['\n', '\r'], " ");
    match framing {
        Framing::Events => format!("event: next\ndata: {json}\n\n"),
        Framing::Payloads => part(&format!("{{\"payload\":{json}}}")),
        Framing::Parts => part(&json),
    }
}

/// The boundary follows at once, since a client takes a part only when it sees the next one.
fn part(json: &str) -> String {
    format!("\r\nContent-Type: application/json\r\n\r\n{json}\r\n--graphql")
}

pub(super) enum Frame {
    Result(Vec<u8>),
    Complete,
}

pub(super) struct Splitter {
    /// What comes before each part, or `None` for server-sent events.
    delimiter: Option<Vec<u8>>,
    buffer: Vec<u8>,
    /// How much of the buffer has been taken, and how much of the rest has no end of a frame in it.
    taken: usize,
    searched: usize,
    /// Of the event so far.
    name: Vec<u8>,
    data: Vec<u8>,
}

impl Splitter {
    /// `None` if the response is no stream.
    pub(super) fn new(headers: &HeaderMap) -> Option<Self> {
        let (name, whole) = http::media_type(headers);
        let mut buffer = Vec::new();
        let mut delimiter = None;
        if name.eq_ignore_ascii_case("multipart/mixed") {
            let boundary = http::parameter(whole, "boundary").unwrap_or("-");
            delimiter = Some(format!("\r\n--{boundary}").into_bytes());
            // The first delimiter needs no line break before it.
            buffer.extend(b"\r\n");
        } else if !name.eq_ignore_ascii_case("text/event-stream") {
            return None;
        }
        Some(Self {
            delimiter,
            buffer,
            taken: 0,
            searched: 0,
            name: Vec::new(),
            data: Vec::new(),
        })
    }

    /// Returns how many bytes now wait for the end of their frame.
    pub(super) fn push(&mut self, chunk: &[u8]) -> usize {
        self.buffer.drain(..std::mem::take(&mut self.taken));
        self.buffer.extend_from_slice(chunk);
        self.buffer.len() + self.data.len()
    }

    pub(super) fn next(&mut self) -> Option<Frame> {
        let Some(delimiter) = self.delimiter.clone() else {
            return self.next_event();
        };
        loop {
            if self.buffer[self.taken..].starts_with(b"--") {
                return Some(Frame::Complete);
            }
            let part = self.take_until(&delimiter)?;
            if let Some(result) = body_of(&part).and_then(result_in_part) {
                return Some(Frame::Result(result.to_vec()));
            }
        }
    }

    fn next_event(&mut self) -> Option<Frame> {
        loop {
            let line = self.take_until(b"\n")?;
            let line = line.strip_suffix(b"\r").unwrap_or(&line);
            if let Some(data) = line.strip_prefix(b"data:") {
                self.data.extend(data);
                self.data.push(b'\n');
            } else if let Some(name) = line.strip_prefix(b"event:") {
                self.name = name.trim_ascii().to_vec();
            } else if line.is_empty() {
                let (name, data) = (
                    std::mem::take(&mut self.name),
                    std::mem::take(&mut self.data),
                );
                match &name[..] {
                    b"complete" => return Some(Frame::Complete),
                    b"" | b"next" | b"message" if !data.trim_ascii().is_empty() => {
                        return Some(Frame::Result(data));
                    }
                    _ => {}
                }
            }
        }
    }

    fn take_until(&mut self, end: &[u8]) -> Option<Vec<u8>> {
        let rest = &self.buffer[self.taken..];
        let Some(found) = memmem::find(&rest[self.searched..], end) else {
            self.searched = rest.len().saturating_sub(end.len());
            return None;
        };
        let length = std::mem::take(&mut self.searched) + found;
        self.taken += length + end.len();
        Some(rest[..length].to_vec())
    }
}

/// A part may have no headers. Strawberry's first one has no boundary before it, only a line break.
fn body_of(part: &[u8]) -> Option<&[u8]> {
    let part = part.trim_ascii_start();
    if part.starts_with(b"{") {
        return Some(part);
    }
    memmem::find(part, b"\r\n\r\n").map(|end| &part[end + 4..])
}

/// `None` for a heartbeat. A part whose `payload` is null has errors beside that, and is a result too.
fn result_in_part(body: &[u8]) -> Option<&[u8]> {
    let Some(members) = str::from_utf8(body).ok().and_then(members) else {
        return Some(body).filter(|body| !body.trim_ascii().is_empty());
    };
    let payload = members
        .iter()
        .find(|(name, value)| name == "payload" && *value != "null");
    match payload {
        Some((_, payload)) => Some(payload.as_bytes()),
        None => members
            .iter()
            .any(|(name, _)| name == "data" || name == "errors")
            .then_some(body),
    }
}

#[cfg(test)]
mod tests {
    use super::{
        Frame, Framing, HeaderMap, Splitter, closing, content_type, heartbeat, opening, result,
    };

    #[test]
    fn frames_are_found_wherever_the_chunks_end() {
        const RESULT: &str = r#"{"data":{"text":"--graphql\n\ndata:"}}"#;
        for framing in [Framing::Events, Framing::Payloads, Framing::Parts] {
            let frame = result(framing, RESULT);
            let stream = [
                opening(framing),
                &frame,
                &heartbeat(framing),
                &frame,
                closing(framing),
            ]
            .concat();
            let headers =
                HeaderMap::from_iter([(hyper::header::CONTENT_TYPE, content_type(framing))]);
            for size in 1..stream.len() {
                let mut splitter = Splitter::new(&headers).unwrap();
                let mut found = Vec::new();
                'chunks: for chunk in stream.as_bytes().chunks(size) {
                    splitter.push(chunk);
                    while let Some(frame) = splitter.next() {
                        let Frame::Result(json) = frame else {
                            found.push("complete".to_owned());
                            break 'chunks;
                        };
                        found.push(String::from_utf8(json).unwrap().trim().to_owned());
                    }
                }
                assert_eq!(found, [RESULT, RESULT, "complete"], "in chunks of {size}");
            }
        }
    }
}

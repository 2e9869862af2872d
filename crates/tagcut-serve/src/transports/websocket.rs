//! <https://github.com/enisdenjo/graphql-ws/blob/master/PROTOCOL.md>. Every message is written anew.

use std::collections::HashMap;
use std::time::Duration;

use futures_util::{SinkExt, StreamExt};
use tagcut_enforce::Request;
use tagcut_enforce::internal::{error_json, members, quoted, string};
use tokio::time::{Instant, sleep_until, timeout};
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::protocol::CloseFrame;

use super::socket::Socket;
use super::subscription::{Interruption, Interruptions, Subscription};
use crate::call::Call;
use crate::http::Problem;
use crate::routes::Grant;

pub(super) const PROTOCOL: &str = "graphql-transport-ws";
const LONGEST_ID: usize = 256;
/// A ping finds out whether a silent client is still there.
const PING_EVERY: Duration = Duration::from_secs(30);

/// Why a socket is closed. The server's own words never pass, since they may be an error's.
struct Close(u16, &'static str);

const BAD_MESSAGE: Close = Close(4400, "Bad request");
const GONE: Close = Close(1001, "Going away");
/// It is "try again later", since graphql-ws before 5.16 does not reconnect after 1014.
const BAD_GATEWAY: Close = Close(1013, "Bad gateway");

struct Session {
    call: Call,
    client: Socket,
    server: Socket,
    /// `None` until `connection_init`.
    grant: Option<Grant>,
    credentials: Option<String>,
    is_acknowledged: bool,
    /// By the numbers that the server knows them by. A client may use an ID again while events of its
    /// earlier operation are still on their way, and those must not be screened as the new one's.
    open: HashMap<u64, (String, Subscription)>,
    numbers: HashMap<String, u64>,
    next_number: u64,
}

/// The members of a message. `payload` is JSON.
pub(super) struct Envelope<'a> {
    pub kind: String,
    id: Option<String>,
    pub payload: Option<&'a str>,
}

impl<'a> Envelope<'a> {
    pub(super) fn read(text: &'a str) -> Option<Self> {
        let members = members(text)?;
        let member = |name: &str| {
            members
                .iter()
                .find(|(key, _)| key == name)
                .map(|&(_, value)| value)
        };
        Some(Self {
            kind: string(member("type")?)?.into_owned(),
            id: member("id").and_then(string).map(String::from),
            payload: member("payload").filter(|payload| *payload != "null"),
        })
    }

    /// What clients put into `connection_init` in place of the header.
    pub(super) fn credentials(&self) -> Option<String> {
        let find = |json: &'a str, name: &str| {
            members(json)?
                .into_iter()
                .find(|(key, _)| key.eq_ignore_ascii_case(name))
                .map(|(_, value)| value)
        };
        let payload = self.payload?;
        let value = find(payload, "authorization")
            .or_else(|| find(find(payload, "headers")?, "authorization"));
        string(value?).map(String::from)
    }
}

pub(super) async fn relay(call: Call, client: Socket, server: Socket) {
    let mut session = Session {
        call,
        client,
        server,
        grant: None,
        credentials: None,
        is_acknowledged: false,
        open: HashMap::new(),
        numbers: HashMap::new(),
        next_number: 0,
    };
    let Err(Close(code, reason)) = session.run().await;
    let frame = CloseFrame {
        code: code.into(),
        reason: reason.into(),
    };
    let to_client = close(&mut session.client, Some(frame));
    let closing = async { tokio::join!(to_client, close(&mut session.server, None)) };
    // Either end may have gone already.
    let _ = timeout(Duration::from_secs(1), closing).await;
}

async fn close(socket: &mut Socket, frame: Option<CloseFrame>) {
    // If the other end has closed first, the reply to that is waiting to be sent.
    if socket.close(frame).await.is_err() {
        let _ = socket.flush().await;
    }
}

impl Session {
    async fn run(&mut self) -> Result<std::convert::Infallible, Close> {
        let mut interruptions = Interruptions::new(&self.call);
        let mut deadline = Instant::now() + self.call.generation.limits.client_time;
        loop {
            tokio::select! {
                biased;
                interruption = interruptions.next(&mut self.call, self.grant.as_ref()) => {
                    self.weather(interruption).await?;
                }
                () = sleep_until(deadline) => {
                    if self.grant.is_none() {
                        return Err(Close(4408, "Connection initialisation timeout"));
                    }
                    self.client.send(Message::Ping("".into())).await.map_err(|_| GONE)?;
                    deadline = Instant::now() + PING_EVERY;
                }
                message = self.client.next() => match message {
                    Some(Ok(Message::Text(text))) => self.hear_client(&text).await?,
                    Some(Ok(Message::Ping(_) | Message::Pong(_))) => {}
                    Some(Ok(Message::Close(_))) | None => return Err(Close(1000, "")),
                    _ => return Err(BAD_MESSAGE),
                },
                message = self.server.next() => match message {
                    Some(Ok(Message::Text(text))) => self.hear_server(&text).await?,
                    Some(Ok(Message::Ping(_) | Message::Pong(_))) => {}
                    Some(Ok(Message::Close(Some(frame)))) => return Err(Close(frame.code.into(), "")),
                    _ => return Err(BAD_GATEWAY),
                },
            }
        }
    }

    async fn hear_client(&mut self, text: &str) -> Result<(), Close> {
        let envelope = Envelope::read(text).ok_or(BAD_MESSAGE)?;
        match (envelope.kind.as_str(), &envelope.id) {
            ("connection_init", _) if self.grant.is_some() => {
                Err(Close(4429, "Too many initialisation requests"))
            }
            ("connection_init", _) => {
                self.credentials = envelope.credentials();
                self.ask_for_grant().await?;
                self.tell_server(message("connection_init", None, envelope.payload))
                    .await
            }
            ("subscribe", Some(id)) if id.len() <= LONGEST_ID => {
                self.subscribe(id, envelope.payload.ok_or(BAD_MESSAGE)?)
                    .await
            }
            ("complete", Some(id)) => match self.numbers.get(id) {
                Some(&number) => self.end_on_server(number).await,
                None => Ok(()),
            },
            (kind @ ("ping" | "pong"), _) => {
                self.tell_server(message(kind, None, envelope.payload))
                    .await
            }
            _ => Err(BAD_MESSAGE),
        }
    }

    async fn subscribe(&mut self, id: &str, payload: &str) -> Result<(), Close> {
        let Some(grant) = self.grant.as_ref().filter(|_| self.is_acknowledged) else {
            return Err(Close(4401, "Unauthorized"));
        };
        if self.numbers.contains_key(id) {
            return Err(Close(4409, "Subscriber already exists"));
        }
        if self.open.len() >= self.call.generation.limits.subscriptions {
            return self
                .fail(
                    id,
                    &error_json(
                        "this socket has too many open operations",
                        "REQUEST_TOO_COMPLEX",
                    ),
                )
                .await;
        }
        let (request, checked) = match self
            .call
            .check(&grant.audience, Request::from_json(payload))
        {
            Ok(valid) => valid,
            Err(refused) => return self.fail(id, &refused.json).await,
        };
        if let Some(json) = self.call.own_answer(&checked) {
            self.tell_client(message("next", Some(id), Some(&json)))
                .await?;
            return self.tell_client(message("complete", Some(id), None)).await;
        }
        let number = self.next_number;
        self.next_number += 1;
        let forwarded = message(
            "subscribe",
            Some(&number.to_string()),
            Some(&checked.to_json()),
        );
        self.open.insert(
            number,
            (
                id.to_owned(),
                Subscription::new(&self.call, request, checked),
            ),
        );
        self.numbers.insert(id.to_owned(), number);
        self.tell_server(forwarded).await
    }

    async fn hear_server(&mut self, text: &str) -> Result<(), Close> {
        let Envelope { kind, id, payload } = Envelope::read(text).ok_or(BAD_GATEWAY)?;
        if matches!(kind.as_str(), "connection_ack" | "ping" | "pong") {
            self.is_acknowledged |= kind == "connection_ack";
            return self.tell_client(message(&kind, None, payload)).await;
        }
        let number = id.and_then(|id| id.parse().ok());
        let open =
            number.and_then(|number| Some((number, self.open.get(&number)?, self.grant.as_ref()?)));
        let Some((number, (id, subscription), grant)) = open else {
            return Ok(());
        };
        let id = id.clone();
        let screen = |json: &str| {
            self.call
                .screen(&grant.audience, &subscription.checked, json.as_bytes())
        };
        let screened = match (kind.as_str(), payload) {
            ("next", Some(json)) => screen(json),
            // The payload is a list of errors, or with some servers just one.
            ("error", Some(errors)) if errors.starts_with('[') => {
                screen(&format!("{{\"errors\":{errors}}}"))
            }
            ("error", error) => screen(&format!("{{\"errors\":[{}]}}", error.unwrap_or("{}"))),
            ("complete", _) => {
                self.forget(number);
                return self.tell_client(message("complete", Some(&id), None)).await;
            }
            _ => return Err(BAD_GATEWAY),
        };
        match screened.map_err(Problem::from) {
            Ok(json) if kind == "next" => {
                self.tell_client(message("next", Some(&id), Some(&json)))
                    .await
            }
            Ok(json) => {
                self.forget(number);
                self.fail(&id, &json).await
            }
            Err(problem) => {
                self.call.report(&problem);
                self.end_on_server(number).await?;
                self.fail(&id, &problem.to_json()).await
            }
        }
    }

    async fn weather(&mut self, interruption: Interruption) -> Result<(), Close> {
        match interruption {
            Interruption::Stop => return Err(GONE),
            Interruption::Expiry => return Err(Close(4403, "Forbidden")),
            Interruption::Reload if self.grant.is_none() => return Ok(()),
            Interruption::Reload => {}
        }
        let grant = self.ask_for_grant().await?;
        let mut ended = Vec::new();
        for (&number, (id, subscription)) in &mut self.open {
            if let Err(json) = subscription.renew(&self.call, &grant.audience) {
                ended.push((number, id.clone(), json));
            }
        }
        for (number, id, json) in ended {
            self.end_on_server(number).await?;
            self.fail(&id, &json).await?;
        }
        Ok(())
    }

    async fn ask_for_grant(&mut self) -> Result<Grant, Close> {
        match self.call.grant(self.credentials.as_deref()).await {
            Ok(grant) => Ok(self.grant.insert(grant).clone()),
            Err(problem) => {
                self.call.report(&problem);
                Err(Close(4403, "Forbidden"))
            }
        }
    }

    fn forget(&mut self, number: u64) {
        if let Some((id, _)) = self.open.remove(&number) {
            self.numbers.remove(&id);
        }
    }

    async fn end_on_server(&mut self, number: u64) -> Result<(), Close> {
        self.forget(number);
        self.tell_server(message("complete", Some(&number.to_string()), None))
            .await
    }

    /// Ends an operation with the errors of a response.
    async fn fail(&mut self, id: &str, response: &str) -> Result<(), Close> {
        let members = members(response).unwrap_or_default();
        let errors = members
            .iter()
            .find(|(name, _)| name == "errors")
            .map(|&(_, errors)| errors);
        self.tell_client(message("error", Some(id), errors)).await
    }

    async fn tell_client(&mut self, message: Message) -> Result<(), Close> {
        self.client.send(message).await.map_err(|_| GONE)
    }

    async fn tell_server(&mut self, message: Message) -> Result<(), Close> {
        let sent = timeout(
            self.call.generation.limits.server_time,
            self.server.send(message),
        )
        .await;
        sent.map_err(|_| BAD_GATEWAY)?.map_err(|_| BAD_GATEWAY)
    }
}

fn message(kind: &str, id: Option<&str>, payload: Option<&str>) -> Message {
    let mut json = format!("{{\"type\":\"{kind}\"");
    if let Some(id) = id {
        json.extend([",\"id\":", &quoted(id)]);
    }
    if let Some(payload) = payload {
        json.extend([",\"payload\":", payload]);
    }
    Message::text(json + "}")
}

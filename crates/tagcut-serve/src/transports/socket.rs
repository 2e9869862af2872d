//! Opens a WebSocket to the server, and only then accepts the client's.

use hyper::header::{
    CONNECTION, HeaderValue, SEC_WEBSOCKET_ACCEPT, SEC_WEBSOCKET_KEY, SEC_WEBSOCKET_PROTOCOL,
    SEC_WEBSOCKET_VERSION, UPGRADE,
};
use hyper::upgrade::{OnUpgrade, Upgraded};
use hyper::{HeaderMap, Method, Response, StatusCode};
use hyper_util::rt::TokioIo;
use tokio::time::timeout;
use tokio_tungstenite::WebSocketStream;
use tokio_tungstenite::tungstenite::handshake::client::generate_key;
use tokio_tungstenite::tungstenite::handshake::derive_accept_key;
use tokio_tungstenite::tungstenite::protocol::{Role, WebSocketConfig};

use super::exchange::turned_away;
use super::reply::Reply;
use crate::call::Call;
use crate::http::{self, Body, Problem};

/// The library's default would be most of the memory that an idle subscription takes.
const BUFFER_BYTES: usize = 4 << 10;

pub(super) type Socket = WebSocketStream<TokioIo<Upgraded>>;

/// The server has accepted.
pub(super) struct Opening {
    headers: HeaderMap,
    client: OnUpgrade,
    server: Box<Socket>,
}

/// `protocol` is the one that is understood here. Without it, the two ends agree on any.
pub(super) async fn open(
    call: &mut Call,
    protocol: Option<&'static str>,
) -> Result<Opening, Reply> {
    let client = call.head.extensions.remove::<OnUpgrade>();
    let call = &*call;
    let opened = timeout(
        call.generation.limits.server_time,
        handshake(call, client, protocol),
    )
    .await;
    opened
        .unwrap_or(Err(Problem::slow_server()))
        .unwrap_or_else(|it| Err(Reply::of_problem(call, &it)))
}

/// The inner error is the server's own refusal.
async fn handshake(
    call: &Call,
    client: Option<OnUpgrade>,
    protocol: Option<&'static str>,
) -> Result<Result<Opening, Reply>, Problem> {
    let asked = &call.head.headers;
    let is_version_13 = asked
        .get(SEC_WEBSOCKET_VERSION)
        .is_some_and(|version| version == "13");
    let (Some(client), Some(key), true) = (client, asked.get(SEC_WEBSOCKET_KEY), is_version_13)
    else {
        return Err(Problem::bad_request(
            "this is no valid opening of a WebSocket",
        ));
    };
    let offered = protocols_to_offer(call, protocol).await?;
    let mut request = call.to_server(Method::GET, http::whole(""));
    let headers = request.headers_mut();
    ask_to_upgrade(headers);
    headers.insert(SEC_WEBSOCKET_VERSION, HeaderValue::from_static("13"));
    headers.insert(
        SEC_WEBSOCKET_KEY,
        generate_key().parse().map_err(Problem::bad_gateway)?,
    );
    for value in offered {
        headers.append(SEC_WEBSOCKET_PROTOCOL, value);
    }
    let mut response = call.generation.upstream.send_alone(request).await?;
    let status = response.status();
    let agreed = response.headers().get(SEC_WEBSOCKET_PROTOCOL).cloned();
    let mut headers = http::headers_for_client(std::mem::take(response.headers_mut()));
    if status != StatusCode::SWITCHING_PROTOCOLS {
        return Ok(Err(Reply {
            status,
            headers: Some(headers),
            json: turned_away(status)?,
        }));
    }
    if protocol.is_some_and(|protocol| agreed.as_ref().is_none_or(|agreed| agreed != protocol)) {
        return Err(Problem::bad_answer(
            "the server does not speak `graphql-transport-ws`",
        ));
    }

    let upgraded = hyper::upgrade::on(response)
        .await
        .map_err(Problem::bad_gateway)?;
    let server = Box::new(
        socket(
            upgraded,
            Role::Client,
            call.generation.limits.response_bytes,
        )
        .await,
    );
    ask_to_upgrade(&mut headers);
    headers.insert(
        SEC_WEBSOCKET_ACCEPT,
        derive_accept_key(key.as_bytes())
            .parse()
            .map_err(Problem::bad_gateway)?,
    );
    headers.extend(agreed.map(|agreed| (SEC_WEBSOCKET_PROTOCOL, agreed)));
    Ok(Ok(Opening {
        headers,
        client,
        server,
    }))
}

async fn protocols_to_offer(
    call: &Call,
    protocol: Option<&'static str>,
) -> Result<Vec<HeaderValue>, Problem> {
    let offered = call.head.headers.get_all(SEC_WEBSOCKET_PROTOCOL);
    let Some(protocol) = protocol else {
        return Ok(offered.iter().cloned().collect());
    };
    let mut names = offered
        .iter()
        .filter_map(|it| it.to_str().ok())
        .flat_map(|it| it.split(','));
    if !names.any(|name| name.trim() == protocol) {
        let message = "use the WebSocket protocol `graphql-transport-ws`; the legacy `graphql-ws` \
                       is not served";
        return Err(Problem::bad_request(message));
    }
    // A token may still come in the first message, but a wrong header is refused at once.
    match call.grant(None).await {
        Err(problem) if problem.reason != "NO_TOKEN" => Err(problem),
        _ => Ok(vec![HeaderValue::from_static(protocol)]),
    }
}

impl Opening {
    /// `relay` gets the client's socket and then the server's.
    pub(super) fn accept<F: Future<Output = ()> + Send + 'static>(
        self,
        call: Call,
        relay: fn(Call, Socket, Socket) -> F,
    ) -> Response<Body> {
        let Self {
            headers,
            client,
            server,
        } = self;
        tokio::spawn(async move {
            if let Ok(upgraded) = client.await {
                let client =
                    socket(upgraded, Role::Server, call.generation.limits.request_bytes).await;
                relay(call, client, *server).await;
            }
        });
        http::response(StatusCode::SWITCHING_PROTOCOLS, headers, http::whole(""))
    }
}

fn ask_to_upgrade(headers: &mut HeaderMap) {
    headers.insert(CONNECTION, HeaderValue::from_static("Upgrade"));
    headers.insert(UPGRADE, HeaderValue::from_static("websocket"));
}

async fn socket(upgraded: Upgraded, role: Role, most_bytes: usize) -> Socket {
    let config = WebSocketConfig::default()
        .read_buffer_size(BUFFER_BYTES)
        .write_buffer_size(0)
        .max_message_size(Some(most_bytes))
        .max_frame_size(Some(most_bytes));
    WebSocketStream::from_raw_socket(TokioIo::new(upgraded), role, Some(config)).await
}

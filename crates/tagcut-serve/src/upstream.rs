//! The server behind the proxy, and the connections to it.

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use hyper::body::Incoming;
use hyper::client::conn::http1::{SendRequest, handshake};
use hyper::header::HeaderValue;
use hyper::{Request, Response, Uri};
use hyper_util::rt::TokioIo;
use rustls::pki_types::ServerName;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::TcpStream;
use tokio_rustls::TlsConnector;

use crate::http::{Body, Problem};
use crate::{lock, tls};

/// Node.js closes an idle connection after 5 s and Gunicorn after 2 s. What cannot be sent twice must
/// not meet that moment.
const SURELY_OPEN: Duration = Duration::from_secs(1);
/// A firewall may forget an idle connection without a word.
const LONGEST_IDLE: Duration = Duration::from_secs(30);
const MOST_IDLE: usize = 256;

pub(crate) struct Upstream {
    /// The path and any query of its URL.
    pub target: Uri,
    pub host_header: HeaderValue,
    host: String,
    port: u16,
    tls: Option<(TlsConnector, ServerName<'static>)>,
}

impl Upstream {
    pub(crate) fn new(url: &str, authorities: Option<&str>) -> Result<Self, String> {
        const EXAMPLE: &str = "write a URL such as http://127.0.0.1:4000/graphql";
        let url: Uri = url.parse().map_err(|_| EXAMPLE)?;
        let (Some(scheme @ ("http" | "https")), Some(authority)) =
            (url.scheme_str(), url.authority())
        else {
            return Err(EXAMPLE.to_owned());
        };
        if authority.as_str().contains('@') {
            return Err(
                "its URL has a user name, but only clients' own credentials are sent".to_owned(),
            );
        }
        let host = authority.host().trim_matches(['[', ']']).to_owned();
        let mut tls = None;
        if scheme == "https" {
            let name = ServerName::try_from(host.clone()).map_err(|_| EXAMPLE)?;
            tls = Some((tls::connector(authorities)?, name));
        }
        let query = url
            .query()
            .map(|query| format!("?{query}"))
            .unwrap_or_default();
        Ok(Self {
            target: format!("{}{query}", url.path())
                .parse()
                .map_err(|_| EXAMPLE)?,
            host_header: authority.as_str().parse().map_err(|_| EXAMPLE)?,
            port: authority
                .port_u16()
                .unwrap_or(if tls.is_some() { 443 } else { 80 }),
            host,
            tls,
        })
    }

    /// Whether its requests would plainly arrive at a listener with this address.
    pub(crate) fn is_at(&self, address: &str) -> bool {
        let with_numbers = |it: &str| it.replace("localhost", &Ipv4Addr::LOCALHOST.to_string());
        let (Ok(listener), Ok(host)) = (
            with_numbers(address).parse::<SocketAddr>(),
            with_numbers(&self.host).parse::<IpAddr>(),
        ) else {
            return false;
        };
        let is_here =
            host == listener.ip() || (host.is_loopback() && listener.ip().is_unspecified());
        // Port 0 stands for any free one.
        is_here && self.port == listener.port() && self.port != 0
    }

    /// Sends one request on a connection of its own, as for a stream or an upload.
    pub(crate) async fn send_alone(
        &self,
        request: Request<Body>,
    ) -> Result<Response<Incoming>, Problem> {
        self.connect()
            .await?
            .send_request(request)
            .await
            .map_err(Problem::bad_gateway)
    }

    async fn connect(&self) -> Result<SendRequest<Body>, Problem> {
        let stream = TcpStream::connect((self.host.as_str(), self.port)).await;
        let stream = stream.map_err(Problem::bad_gateway)?;
        stream.set_nodelay(true).map_err(Problem::bad_gateway)?;
        let Some((connector, name)) = &self.tls else {
            return speak_http(stream).await;
        };
        speak_http(
            connector
                .connect(name.clone(), stream)
                .await
                .map_err(Problem::bad_gateway)?,
        )
        .await
    }
}

async fn speak_http(
    stream: impl AsyncRead + AsyncWrite + Send + Unpin + 'static,
) -> Result<SendRequest<Body>, Problem> {
    let (sender, connection) = handshake(TokioIo::new(stream))
        .await
        .map_err(Problem::bad_gateway)?;
    // Its errors reach whoever is waiting for a response.
    tokio::spawn(connection.with_upgrades());
    Ok(sender)
}

/// The idle connections of one thread.
#[derive(Default)]
pub(crate) struct Pool {
    /// The newest is last.
    idle: Mutex<Vec<Lease>>,
}

/// A connection. Give it back once its response has been read whole; dropping it closes it.
pub(crate) struct Lease {
    sender: SendRequest<Body>,
    upstream: Arc<Upstream>,
    since: Instant,
}

impl Pool {
    /// If an idle connection turns out to be closed, a request that `may_repeat` is sent once more.
    pub(crate) async fn send(
        &self,
        upstream: &Arc<Upstream>,
        request: impl Fn() -> Request<Body>,
        may_repeat: bool,
    ) -> Result<(Response<Incoming>, Lease), Problem> {
        let longest_idle = if may_repeat {
            LONGEST_IDLE
        } else {
            SURELY_OPEN
        };
        while let Some(mut lease) = self.take(upstream, longest_idle) {
            if lease.sender.ready().await.is_err() {
                continue;
            }
            match lease.sender.try_send_request(request()).await {
                Ok(response) => return Ok((response, lease)),
                Err(failure) if may_repeat || failure.message().is_some() => break,
                Err(failure) => return Err(Problem::bad_gateway(failure.into_error())),
            }
        }
        let mut sender = Box::pin(upstream.connect()).await?;
        let response = sender
            .send_request(request())
            .await
            .map_err(Problem::bad_gateway)?;
        Ok((
            response,
            Lease {
                sender,
                upstream: upstream.clone(),
                since: Instant::now(),
            },
        ))
    }

    pub(crate) fn give_back(&self, lease: Lease) {
        let mut idle = lock(&self.idle);
        if idle.len() < MOST_IDLE {
            idle.push(Lease {
                since: Instant::now(),
                ..lease
            });
        }
    }

    fn take(&self, upstream: &Arc<Upstream>, longest_idle: Duration) -> Option<Lease> {
        let mut idle = lock(&self.idle);
        while let Some(lease) = idle.pop() {
            if Arc::ptr_eq(&lease.upstream, upstream) && lease.since.elapsed() < longest_idle {
                return Some(lease);
            }
        }
        None
    }
}

#[test]
fn it_knows_when_it_is_the_proxy_itself() {
    for (url, address, is_at) in [
        ("http://localhost:8080/graphql", "127.0.0.1:8080", true),
        ("http://127.0.0.1:8080/graphql", "0.0.0.0:8080", true),
        ("http://[::1]/", "[::1]:80", true),
        ("http://127.0.0.1:4000/graphql", "127.0.0.1:8080", false),
        ("http://127.0.0.2:8080/graphql", "127.0.0.1:8080", false),
        ("http://server:8080/graphql", "0.0.0.0:8080", false),
    ] {
        assert_eq!(
            Upstream::new(url, None).unwrap().is_at(address),
            is_at,
            "{url}"
        );
    }
}
